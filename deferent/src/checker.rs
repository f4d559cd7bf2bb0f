//! Finds faults without evaluating.

use std::path::Path;

use crate::world::World;
use crate::{Engine, Error, ErrorKind, Language, Result, model};

impl Engine {
    /// Starts checking statements without evaluating them.
    pub fn checker(&self) -> Checker {
        Checker(self.world.clone())
    }
}

/// Parses statements and infers their types, and evaluates nothing. [`Engine::checker`] makes one.
///
/// ```
/// let mut checker = deferent::Engine::new().checker();
/// checker.check("x = {1, 2}")?;
/// assert_eq!(checker.check("x(0) / 0.5")?.as_deref(), Some("double"));
/// assert!(checker.check("sin(\"x\")").is_err());
/// # Ok::<(), deferent::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Checker(World);

impl Checker {
    /// Gives the name of the statement's type, if the language can infer one. Later statements see what it defines.
    pub fn check(&mut self, source: &str) -> Result<Option<String>> {
        let rules = self.0.language.rules();
        self.0.change(source, |session| rules.check(session, source))
    }

    /// Gives the faults in all the expressions of a file that [`Engine::load`] takes: the first 1000, and then their count.
    /// Later statements see what it defines. A model's parameters are evaluated, since their types depend on that.
    #[must_use]
    pub fn check_file(&mut self, path: impl AsRef<Path>) -> Vec<Error> {
        // To find the line of each takes a pass over the file.
        const MOST_FAULTS: usize = 1000;
        let mut faults = self.all_faults(path.as_ref());
        if faults.len() > MOST_FAULTS {
            let message = format!("there are {} faults, of which only these are listed", faults.len());
            faults.splice(MOST_FAULTS.., [Error::new(ErrorKind::Limit, message)]);
        }
        faults
    }

    fn all_faults(&mut self, path: &Path) -> Vec<Error> {
        let rules = self.0.language.rules();
        if self.0.language == Language::Ptolemy {
            return model::check(&mut self.0, path).unwrap_or_else(|error| vec![error]);
        }
        let faults = self.0.with_file(path, |session| Ok(rules.check_file(session, path)));
        faults.map_or_else(|error| vec![error], |faults| faults.into_iter().map(Error::in_file).collect())
    }
}
