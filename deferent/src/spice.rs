//! Writes the results of SPICE expressions, with their scales.
//!
//! ```
//! use deferent::{Engine, Language, spice};
//!
//! let mut engine = Engine::with_language(Language::Spice);
//! engine.eval("setplot new")?;
//! engine.eval("compose time values 0 1m 2m")?;
//! let mut csv = Vec::new();
//! spice::write_csv(&[engine.eval("2k*time")?], &mut csv).unwrap();
//! assert_eq!(String::from_utf8(csv).unwrap().lines().collect::<Vec<_>>(), ["time,2k*time", "0,0", "0.001,2", "0.002,4"]);
//! # Ok::<(), deferent::Error>(())
//! ```

use std::io::{self, Write};

use crate::{Language, Value};

/// Writes results as CSV. Each is headed by its expression, and follows its scale. A complex one is two columns.
/// What is no SPICE vector, such as the result of a command, is passed over.
pub fn write_csv(results: &[Value], mut out: impl Write) -> io::Result<()> {
    deferent_spice::write_csv(&vectors(results), &mut out)
}

/// As [`write_csv`], but as a binary rawfile, with a plot for each scale.
pub fn write_rawfile(results: &[Value], mut out: impl Write) -> io::Result<()> {
    deferent_spice::write_rawfile(&vectors(results), &mut out)
}

/// Whether a value is one that the writers write.
pub fn is_vector(value: &Value) -> bool {
    value.language() == Language::Spice && !value.is_nil() && value.as_str().is_none()
}

fn vectors(results: &[Value]) -> Vec<deferent_core::Value> {
    results.iter().filter(|result| is_vector(result)).map(|result| result.inner().clone()).collect()
}
