//! Finds faults without evaluating.

use std::path::Path;

use crate::world::World;
use crate::{Engine, Error, Language, Result, model};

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

    /// Gives the faults in all the expressions of a file that [`Engine::load`] takes.
    /// Later statements see what it defines. A model's parameters are evaluated, since their types depend on that.
    #[must_use]
    pub fn check_file(&mut self, path: impl AsRef<Path>) -> Vec<Error> {
        let (rules, path) = (self.0.language.rules(), path.as_ref());
        if self.0.language == Language::Ptolemy {
            return model::check(&mut self.0, path).unwrap_or_else(|error| vec![error]);
        }
        let faults = self.0.with_file(path, |session| Ok(rules.check_file(session, path)));
        faults.map_or_else(|error| vec![error], |faults| faults.into_iter().map(Error::in_file).collect())
    }
}
