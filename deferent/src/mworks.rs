//! What a host supplies to MWorks expressions, and what it can do to an experiment's variables.
//!
//! ```
//! use std::time::Duration;
//! use deferent::{Engine, Language, mworks::Display};
//!
//! let mut engine = Engine::with_language(Language::MWorks);
//! engine.set_clock(|| Duration::from_millis(250));
//! engine.set_display(Display::new().with_size(40.0, 30.0, 20.0));
//! engine.start_timer("fixation", Duration::from_secs(1))?;
//! assert_eq!(engine.eval("[now(), fixation, display_bounds('right')]")?.to_string(), "[250000, false, 45]");
//! # Ok::<(), deferent::Error>(())
//! ```

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use deferent_mworks::{self as inner, Dictionary, PythonFault, Rig};

use crate::{Engine, Language, Result, Value};

/// A screen. What is not set comes from a loaded `#mainScreenInfo`; failing that, the bounds are ±26.57 and ±17.77
/// degrees, and the rate is 60 Hz.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Display(inner::Display);

impl Display {
    /// A display of which nothing is set.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets its width, its height and its distance from the eye, in any one unit.
    #[must_use]
    pub fn with_size(self, width: f64, height: f64, distance: f64) -> Self {
        Self(inner::Display { geometry: Some([width, height, distance]), ..self.0 })
    }

    /// Sets its frames in a second.
    #[must_use]
    pub fn with_refresh_rate(self, hertz: f64) -> Self {
        Self(inner::Display { refresh_rate: Some(hertz), ..self.0 })
    }
}

/// What a protocol can do to a selection variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SelectionAction {
    /// `next_selection`
    Next,
    /// `accept_selections`
    Accept,
    /// `reject_selections`
    Reject,
    /// `reset_selection`
    Reset,
}

/// What `py_eval` or `py_call` asks of the host's Python.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PythonCall<'a> {
    /// A Python expression.
    pub code: &'a str,
    /// For `py_call`: what to call the expression's value with.
    pub arguments: Option<Vec<Value>>,
    /// The loaded experiments' Python files, whose names the code may use.
    pub files: &'a [PathBuf],
}

/// Why the host's Python gave no value.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PythonError {
    /// The code raised an exception, or its result has no MWorks form. The call gives 0 and a warning.
    Exception(String),
    /// The code is no Python, or could not be run at all. The evaluation fails.
    Fatal(String),
}

/// MWorks
impl Engine {
    fn rig(&mut self) -> &mut Rig {
        Arc::make_mut(&mut self.world.variables).state_mut()
    }

    /// Sets the clock of `now()` and of timers. The default is the time since this process first read it.
    pub fn set_clock(&mut self, clock: impl Fn() -> Duration + Send + Sync + 'static) {
        self.world.grants.clock = Some(Arc::new(move || microseconds(clock())));
    }

    /// Describes the main display.
    pub fn set_display(&mut self, display: Display) {
        self.rig().main_display = Some(display.0);
    }

    /// Describes a display that expressions ask for by name.
    pub fn set_named_display(&mut self, name: &str, display: Display) {
        self.rig().named_displays.insert(name.to_owned(), display.0);
    }

    /// Lets `py_eval` and `py_call` run, through `python`. Python code can do all that this process can.
    pub fn set_python(
        &mut self,
        python: impl Fn(PythonCall) -> Result<Value, PythonError> + Send + Sync + 'static,
    ) {
        self.rig().python = Some(Arc::new(move |call: inner::PythonCall| {
            let arguments = call.arguments.map(|values| {
                values.iter().map(|value| Value::new(value.clone(), Language::MWorks)).collect()
            });
            python(PythonCall { code: call.code, arguments, files: call.files })
                .map(Value::into_inner)
                .map_err(|error| match error {
                    PythonError::Exception(message) => PythonFault::Exception(message),
                    PythonError::Fatal(message) => PythonFault::Fatal(message),
                })
        }));
    }

    /// Does an action to the selection variable of this name. Programs that read it see the change.
    pub fn select(&mut self, name: &str, action: SelectionAction) -> Result<()> {
        let action = match action {
            SelectionAction::Next => inner::SelectionAction::Next,
            SelectionAction::Accept => inner::SelectionAction::Accept,
            SelectionAction::Reject => inner::SelectionAction::Reject,
            SelectionAction::Reset => inner::SelectionAction::Reset,
        };
        self.world.evaluate("", |cx| inner::select(cx, name, action))
    }

    /// Starts the timer of this name, and makes it if there is none. Programs that read it see the change.
    pub fn start_timer(&mut self, name: &str, duration: Duration) -> Result<()> {
        self.world.change("", |session| inner::start_timer(session, name, microseconds(duration)))
    }
}

fn microseconds(duration: Duration) -> i64 {
    duration.as_micros().try_into().unwrap_or(i64::MAX)
}

impl Value {
    /// An MWorks dictionary, whose keys may be of any type.
    pub fn dictionary(entries: impl IntoIterator<Item = (impl Into<Self>, impl Into<Self>)>) -> Self {
        let entries =
            entries.into_iter().map(|(key, value)| (key.into().into_inner(), value.into().into_inner()));
        Self::new(deferent_core::Value::object(entries.collect::<Dictionary>()), Language::MWorks)
    }

    /// The keys and values of an MWorks dictionary.
    pub fn entries(&self) -> Option<Vec<(Self, Self)>> {
        Some(
            self.inner()
                .downcast::<Dictionary>()?
                .iter()
                .map(|(key, value)| (self.sibling(key.clone()), self.sibling(value.clone())))
                .collect(),
        )
    }
}
