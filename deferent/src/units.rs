//! Ptolemy's unit systems.

use deferent_ptolemy::units;

use crate::error::named;
use crate::{Engine, Language, Result, Statements};

/// Ptolemy's units
impl Engine {
    /// The names of the built-in unit systems.
    pub fn unit_systems() -> impl Iterator<Item = &'static str> {
        units::names()
    }

    /// Defines the units of a built-in system as variables.
    pub fn use_units(&mut self, system: &str) -> Result<()> {
        let systems = units::names().filter_map(|name| Some((name, units::script(name)?)));
        let script = named("unit system", system, systems)?;
        self.define_units(self.statements(system, script.as_bytes()))
    }

    /// Defines a unit system of one's own. `base NAME` declares a base unit, and any other statement is
    /// evaluated. Units print in the order of their bases. If a statement fails, nothing is defined.
    ///
    /// ```
    /// let mut engine = deferent::Engine::new();
    /// let script = "base bytes\nbase seconds\nkB = 1000 * bytes";
    /// engine.define_units(engine.statements("data", script.as_bytes()))?;
    /// assert_eq!(engine.eval("3 * kB / (2 * seconds)")?.to_string(), "1500.0 * bytes / seconds");
    /// # Ok::<(), deferent::Error>(())
    /// ```
    pub fn define_units(&mut self, script: Statements) -> Result<()> {
        self.world.require(Language::Ptolemy, "unit systems")?;
        let mut draft = self.clone();
        for statement in script {
            let statement = statement?;
            if let Some((name, unit)) = units::base(statement.text(), draft.base_units) {
                draft.base_units += 1;
                draft.store(name, unit);
            } else {
                draft.eval(statement.text()).map_err(|error| statement.locate(error))?;
            }
        }
        *self = draft;
        Ok(())
    }
}
