//! Points out the traps that the languages keep for compatibility.

use crate::Engine;

impl Engine {
    /// The first few traps in a statement, each in one line with the spelling that was probably meant.
    ///
    /// Nothing is evaluated or changed, and names need not be known. Text that does not parse has no hints.
    ///
    /// ```
    /// let hints = deferent::Engine::new().hints("exp(-x^2)");
    /// assert_eq!(hints, ["`-x^2` is `(-x)^2`; write `-(x^2)` to negate the power"]);
    /// ```
    pub fn hints(&self, source: &str) -> Vec<String> {
        self.language().rules().hints(&mut self.world.context(), source)
    }
}
