//! The languages, and what they say of their built-ins.

use std::fmt;
use std::io::Read;
use std::str::FromStr;

use deferent_core::{self as core, Builtin};

use crate::error::named;
use crate::{Error, Result};

/// A language that Deferent speaks. It parses from, and prints as, its name in small letters.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Language {
    /// The expression language of Ptolemy II.
    #[default]
    Ptolemy,
    /// The expression language of MWorks.
    MWorks,
    /// The vector expressions of WRspice.
    Spice,
    /// The expressions of IRCAM's FTM.
    Ftm,
}

impl Language {
    /// Every language.
    pub const ALL: &[Self] = &[Self::Ptolemy, Self::MWorks, Self::Spice, Self::Ftm];

    fn entry(self) -> (&'static str, &'static dyn core::Language) {
        match self {
            Self::Ptolemy => ("ptolemy", &deferent_ptolemy::Ptolemy),
            Self::MWorks => ("mworks", &deferent_mworks::MWorks),
            Self::Spice => ("spice", &deferent_spice::Spice),
            Self::Ftm => ("ftm", &deferent_ftm::Ftm),
        }
    }

    pub(crate) fn rules(self) -> &'static dyn core::Language {
        self.entry().1
    }

    /// The language that a file for [`Engine::load`](crate::Engine::load) is of, going by its name and its first bytes.
    pub fn of_file(path: impl AsRef<std::path::Path>) -> Option<Self> {
        let (path, mut start) = (path.as_ref(), Vec::new());
        // A pipe is left alone, since it can be read only once. A file that cannot be read still has its name.
        if path.is_file() {
            _ = std::fs::File::open(path).and_then(|file| file.take(4096).read_to_end(&mut start));
        }
        let owner = Self::ALL.iter().copied().find(|language| language.rules().owns_file(path, &start));
        let is_model = path.extension().is_some_and(|extension| extension == "xml" || extension == "moml");
        owner.or(is_model.then_some(Self::Ptolemy))
    }

    /// Its name in small letters.
    pub fn name(self) -> &'static str {
        self.entry().0
    }

    /// The names of its built-in constants.
    pub fn constants(self) -> Vec<&'static str> {
        self.rules().constant_names()
    }

    /// Its functions and then its methods, topic by topic.
    pub fn built_ins(self) -> impl Iterator<Item = BuiltIn> {
        let libraries = [(self.rules().library(), false)]
            .into_iter()
            .chain(self.rules().methods().map(|methods| (methods, true)));
        libraries.flat_map(move |(library, is_method)| {
            library.iter().map(move |builtin| BuiltIn { language: self, builtin, is_method })
        })
    }

    /// The function and the method of this name. If there is neither, the error proposes the nearest name.
    pub fn built_ins_named(self, name: &str) -> Result<Vec<BuiltIn>> {
        // FTM's methods are named as `class.method`.
        let is_wanted =
            |known: &&str| *known == name || known.split_once('.').is_some_and(|(_, method)| method == name);
        let found: Vec<BuiltIn> = self
            .built_ins()
            .filter(|built_in| built_in.aliases().iter().chain([&built_in.name()]).any(is_wanted))
            .collect();
        if found.is_empty() {
            let error = core::Error::new(
                core::ErrorKind::Name,
                format!("there is no function or method `{}`", core::excerpt(name)),
            );
            return Err(Error::unplaced(
                error.suggesting(name, self.built_ins().map(|built_in| built_in.name())),
            ));
        }
        Ok(found)
    }
}

impl fmt::Display for Language {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl FromStr for Language {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        named("language", name, Self::ALL.iter().map(|&language| (language.name(), language)))
    }
}

/// The documentation of a built-in function or method.
#[derive(Clone, Copy, Debug)]
pub struct BuiltIn {
    language: Language,
    builtin: &'static Builtin,
    is_method: bool,
}

impl BuiltIn {
    /// Its name.
    pub fn name(&self) -> &'static str {
        self.builtin.name()
    }

    /// Its other names.
    pub fn aliases(&self) -> &'static [&'static str] {
        self.builtin.aliases()
    }

    /// Whether it is called on a value, and not by its name alone.
    pub fn is_method(&self) -> bool {
        self.is_method
    }

    /// The heading that it is listed under.
    pub fn topic(&self) -> &'static str {
        self.builtin.topic
    }

    /// What it does, in a line.
    pub fn help(&self) -> &'static str {
        self.builtin.help
    }

    /// What it takes and gives, such as `atan2(double, double) -> double`.
    pub fn signatures(&self) -> Vec<String> {
        self.builtin
            .overloads()
            .iter()
            .map(|overload| self.language.rules().signature(self.builtin, overload, self.is_method))
            .collect()
    }

    /// An expression that uses it, and the value as that prints.
    pub fn example(&self) -> (&'static str, &'static str) {
        (self.builtin.example.source, self.builtin.example.result)
    }
}
