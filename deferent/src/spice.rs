//! The results of SPICE expressions, with their scales: to write to a file, or to draw.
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

fn is_vector(value: &Value) -> bool {
    value.language() == Language::Spice && !value.is_nil() && value.as_str().is_none()
}

fn vectors(results: &[Value]) -> Vec<deferent_core::Value> {
    results.iter().filter(|result| is_vector(result)).map(|result| result.inner().clone()).collect()
}

/// The vectors of a result, each with what it takes to draw it. `print` gives several, and what is no SPICE
/// vector has none. The numbers are shared, not copied.
///
/// ```
/// let mut engine = deferent::Engine::with_language(deferent::Language::Spice);
/// engine.eval("setplot new")?;
/// engine.eval("compose time values 0 1 2")?;
/// let trace = &deferent::spice::traces(&engine.eval("time * 2V")?)[0];
/// assert_eq!(trace.numbers().as_doubles(), Some(&[0.0, 2.0, 4.0][..]));
/// assert_eq!(trace.scale().unwrap().name(), "time");
/// # Ok::<(), deferent::Error>(())
/// ```
pub fn traces(value: &Value) -> Vec<Trace> {
    if !is_vector(value) {
        return Vec::new();
    }
    deferent_spice::Trace::all_of(value.inner()).into_iter().map(Trace).collect()
}

/// A vector of a result, or its scale. [`traces`] gives them.
#[derive(Clone, Debug)]
pub struct Trace(deferent_spice::Trace);

impl Trace {
    /// The text of its expression, or the name of a scale. It is empty for a vector that is no statement's result.
    pub fn name(&self) -> &str {
        self.0.name()
    }

    /// Its numbers, as one array of doubles or of complex numbers.
    pub fn numbers(&self) -> Value {
        Value::of(self.0.numbers())
    }

    /// Its unit as SPICE prints it, such as `V` or `V_S`. It is empty if there is none.
    pub fn unit(&self) -> String {
        self.0.unit()
    }

    /// The size of each dimension. There is at least one, and the last varies fastest.
    pub fn dimensions(&self) -> Vec<usize> {
        self.0.dimensions()
    }

    /// Its x axis, which has a double for each of its numbers.
    pub fn scale(&self) -> Option<Self> {
        self.0.scale().map(Self)
    }

    /// Whether a scale belongs on a logarithmic axis: its points are frequencies above zero, as in an AC analysis.
    pub fn is_logarithmic(&self) -> bool {
        self.0.is_logarithmic()
    }
}
