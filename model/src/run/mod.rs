//! Runs a single-rate dataflow model.
//!
//! ```text
//! parts -> widths of relations -> nets -> graph of actors -> types -> initial tokens -> order of firing
//! ```

mod graph;
mod memory;
mod nets;
mod parts;
mod queues;
mod schedule;
mod sets;
mod types;
mod widths;

use deferent_core::{Result, Value};
use deferent_ptolemy::embedding::Type;

use crate::actors::{Bound, Clock, Firing, Formula, Port, Slot, World};
use crate::parameters::{Environment, Model};
use graph::{Graph, Vertex};
use memory::Crowded;
use nets::Nets;
use parts::{Director, Kind, Part};
use queues::Queues;
use widths::Wires;

/// A model that has been checked, typed and scheduled, and how far it has run.
pub struct Run {
    model: Model,
    vertices: Vec<Vertex>,
    order: Vec<usize>,
    queues: Queues,
    slots: Vec<Slot>,
    types: Vec<Type>,
    formulas: Vec<Formula>,
    sinks: Vec<Sink>,
    /// For each vertex that is a sink, its position among the sinks, and its input.
    reported: Vec<Option<(usize, Port)>>,
    clock: Clock,
    /// The iteration count at which the first director stops.
    limit: Option<u64>,
    is_over: bool,
}

/// An actor whose tokens are the results of a run.
#[derive(Clone, Debug, PartialEq)]
pub struct Sink {
    /// Its dotted path from the top level.
    pub path: String,
    /// The width of its input.
    pub channels: usize,
    /// A SequencePlotter's `xInit` and `xUnit`.
    pub plot: Option<(f64, f64)>,
}

/// A value that reached a sink.
#[derive(Clone, Debug)]
pub struct Token {
    /// The sink's position in [`Run::sinks`].
    pub sink: usize,
    /// The channel of the sink's input.
    pub channel: usize,
    /// The iteration, counted from 0.
    pub iteration: u64,
    /// The value, converted to the type of that input.
    pub value: Value,
}

impl Run {
    /// Prepares a run, or says why there can be none. `iterations` replaces the top director's; 0 is no limit.
    pub fn new(mut model: Model, env: &Environment, iterations: Option<u64>) -> Result<Self> {
        let world = &mut World { model: &mut model, env };
        let parts = parts::gather(world)?;
        let wires = Wires::new(world, &parts)?;
        let mut nets = Nets::new(world.tree(), &parts, wires);
        let mut graph = Graph::new(world, &parts, &mut nets)?;
        let mut queues = Queues::new(world, &graph.ends, nets.count())?;
        schedule::check_connected(world, &parts, &graph, &mut nets)?;
        let fed = |(from, to): (usize, usize)| (graph.ends[to].port, Bound::Port(graph.ends[from].port));
        graph.declared.bounds.extend(queues.connections().map(fed));
        let types = types::resolve(world, &mut graph.declared)?;
        queues.prime(world, &graph, &types)?;
        let order = schedule::order(world, &graph, &queues)?;
        let (sinks, reported) = sinks(world, &graph);
        let (period, limit) = timing(&parts, iterations);
        Ok(Self {
            model,
            vertices: graph.vertices,
            order,
            queues,
            slots: vec![Slot::default(); graph.ends.len()],
            types,
            formulas: graph.declared.formulas,
            sinks,
            reported,
            clock: Clock { period, ..Clock::default() },
            limit,
            is_over: false,
        })
    }

    /// The sinks, in the order of the file.
    pub fn sinks(&self) -> &[Sink] {
        &self.sinks
    }

    /// Of the Expression actors, guards and actions: how many have run in the kernel so far, and how many there are.
    pub fn formulas(&self) -> (usize, usize) {
        (self.formulas.iter().filter(|formula| formula.has_run_in_kernel()).count(), self.formulas.len())
    }

    /// Runs one iteration, and appends what reached the sinks, also before an error. An error ends the run.
    ///
    /// Gives `false`, and runs nothing, once the run is over and the Test actors have had all their tokens.
    pub fn step(&mut self, env: &Environment, tokens: &mut Vec<Token>) -> Result<bool> {
        if std::mem::replace(&mut self.is_over, true) {
            return Ok(false);
        }
        if self.clock.is_stopping || self.limit == Some(self.clock.iterations_done) {
            return self.finish(env).map(|()| false);
        }
        for position in 0..self.order.len() {
            let vertex = self.order[position];
            self.fire(env, vertex, tokens).map_err(|error| {
                let when = format!(", iteration {}", self.clock.iterations_done + 1);
                World { model: &mut self.model, env }.blame_at(self.vertices[vertex].entity, &when, error)
            })?;
        }
        self.clock.iterations_done += 1;
        self.is_over = false;
        Ok(true)
    }

    fn fire(&mut self, env: &Environment, position: usize, tokens: &mut Vec<Token>) -> Result<()> {
        let vertex = &mut self.vertices[position];
        self.queues.take(&vertex.inputs, &mut self.slots);
        // An evaluation among the parameters counts their values by itself.
        let beside_tokens = Crowded::new(env, self.queues.ledger.bytes());
        let env = &beside_tokens.environment();
        let beside_parameters = Crowded::new(env, self.model.bytes());
        let mut firing = Firing {
            world: World { model: &mut self.model, env },
            cx: beside_parameters.environment().context(),
            kept: vertex.kept.clone(),
            clock: &mut self.clock,
            slots: &mut self.slots,
            formulas: &mut self.formulas,
            types: &self.types,
        };
        for &(port, parameter) in &vertex.parameters {
            if let Some(token) = firing.token(port, 0) {
                firing.world.model.assign(env, parameter, token)?;
            }
        }
        if let Some((sink, port)) = self.reported[position] {
            let iteration = firing.clock.iterations_done;
            let token =
                |channel| Some(Token { sink, channel, iteration, value: firing.token(port, channel)? });
            tokens.extend((0..port.width).filter_map(token));
        }
        vertex.actor.fire(&mut firing)?;
        firing.kept.iter().for_each(|value| self.queues.ledger.hold(value));
        std::mem::replace(&mut vertex.kept, firing.kept)
            .into_iter()
            .for_each(|value| self.queues.ledger.release(value));
        self.queues.pass_on(&mut firing.cx, firing.types, &vertex.outputs, firing.slots)
    }

    fn finish(&mut self, env: &Environment) -> Result<()> {
        let world = World { model: &mut self.model, env };
        self.vertices.iter().try_for_each(|vertex| {
            vertex
                .actor
                .finish()
                .map_err(|error| world.blame_at(vertex.entity, ", at the end of the run", error))
        })
    }
}

fn sinks(world: &World, graph: &Graph) -> (Vec<Sink>, Vec<Option<(usize, Port)>>) {
    let (mut sinks, mut reported) = (Vec::new(), vec![None; graph.vertices.len()]);
    for &(port, plot) in &graph.declared.sinks {
        let vertex = graph.ends[port.first_slot].vertex;
        reported[vertex] = Some((sinks.len(), port));
        sinks.push(Sink {
            path: world.tree().path(graph.vertices[vertex].entity),
            channels: port.width,
            plot,
        });
    }
    (sinks, reported)
}

/// All directors keep in step. So the outermost period is the model's, and the least count ends the run.
fn timing(parts: &[Part], iterations: Option<u64>) -> (f64, Option<u64>) {
    let directors: Vec<&Director> = parts
        .iter()
        .filter_map(|part| if let Kind::Directed(director) = &part.kind { Some(director) } else { None })
        .collect();
    let period = directors.iter().map(|director| director.period).find(|&period| period != 0.0);
    let own = directors.iter().skip(usize::from(iterations.is_some())).map(|director| director.iterations);
    (period.unwrap_or(0.0), own.chain(iterations).filter(|&count| count > 0).min())
}
