//! Dataflow runs, and the tokens that they give.

use std::fmt;
use std::sync::Arc;

use deferent_core::{self as core, Host};
use deferent_model as inner;

use super::{Model, environment};
use crate::world::World;
use crate::{Error, Result, Value};

/// Running
impl Model {
    /// Resolves the types and the schedule of a single-rate dataflow model. `iterations` replaces the top-level
    /// director's count, and 0 is no limit. The run has its own copy of the parameters.
    pub fn run(&self, iterations: Option<u64>) -> Result<Run> {
        let inner = inner::Run::new(self.inner.clone(), &environment(&self.world), iterations)
            .map_err(Error::in_file)?;
        let paths = inner.sinks().iter().map(|sink| sink.path.as_str().into()).collect();
        Ok(Run { inner, world: self.world.clone(), paths, has_ended: false })
    }
}

/// A run of a model. [`Model::run`] starts one.
pub struct Run {
    inner: inner::Run,
    world: World,
    paths: Vec<Arc<str>>,
    has_ended: bool,
}

impl Run {
    /// Does one iteration, and appends the tokens that reached a sink in it, even if it then failed.
    /// Gives false once the run is over, as it is after an error. The limits hold for each firing by itself.
    pub fn step(&mut self, tokens: &mut Vec<Token>) -> Result<bool> {
        if std::mem::replace(&mut self.has_ended, true) {
            return Ok(false);
        }
        if self.world.grants.is_cancelled() {
            return Err(Error::in_file(core::Error::cancelled()));
        }
        let mut arrived = Vec::new();
        let outcome = self.inner.step(&environment(&self.world), &mut arrived);
        for inner::Token { sink, channel, iteration, value } in arrived {
            let x = self.inner.sinks()[sink].plot.map(|(start, step)| start + step * iteration as f64);
            let value = self.world.hand_over(value)?;
            tokens.push(Token { path: self.paths[sink].clone(), channel, iteration, x, value });
        }
        outcome.inspect(|goes_on| self.has_ended = !goes_on).map_err(Error::in_file)
    }
}

impl fmt::Debug for Run {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Run").field("sinks", &self.paths).finish_non_exhaustive()
    }
}

/// A value that reached a sink.
#[derive(Clone, Debug)]
pub struct Token {
    path: Arc<str>,
    channel: usize,
    iteration: u64,
    x: Option<f64>,
    value: Value,
}

impl Token {
    /// The sink's path.
    pub fn path(&self) -> &str {
        &self.path
    }

    /// The channel of the sink's input, counted from 0.
    pub fn channel(&self) -> usize {
        self.channel
    }

    /// The iteration, counted from 0.
    pub fn iteration(&self) -> u64 {
        self.iteration
    }

    /// If the sink is a plotter: where it puts this token on the horizontal axis.
    pub fn x(&self) -> Option<f64> {
        self.x
    }

    /// The value, in the type of the sink's input.
    pub fn value(&self) -> &Value {
        &self.value
    }
}
