//! The whole hierarchy as one flat graph of things that fire.
//!
//! A composite with a director is two vertices around its contents: an entry that takes its inputs and an exit
//! that passes on its outputs. So it fires as one actor, and no depth of nesting needs recursion.

use deferent_core::{Result, Value};

use super::nets::Nets;
use super::parts::{Kind, Part};
use crate::actors::{Actor, Bound, Build, Declarations, Firing, Port, Setup, World};
use crate::tree::{Id, Tree};

pub(super) struct Vertex {
    pub entity: Id,
    pub actor: Box<dyn Actor>,
    /// See [`Firing::kept`].
    pub kept: Option<Value>,
    pub inputs: Vec<Port>,
    pub outputs: Vec<Port>,
    /// The connected inputs that feed port parameters, with those.
    pub parameters: Vec<(Port, Id)>,
    /// The positions of the composite's entry and exit that it fires between.
    pub scope: Scope,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Scope {
    pub entry: Option<usize>,
    pub exit: Option<usize>,
}

/// One channel of a port of a vertex.
pub(super) struct End {
    pub port: Id,
    pub vertex: usize,
    pub is_input: bool,
    /// `None` if the port is not connected.
    pub net: Option<usize>,
}

/// The vertices that stand for a part.
#[derive(Clone, Copy)]
pub(super) enum Placed {
    Atomic(usize),
    /// Only a grouping with port parameters has an entry.
    Grouping(Option<usize>),
    Directed {
        entry: usize,
        exit: usize,
    },
}

#[derive(Default)]
pub(super) struct Graph {
    pub vertices: Vec<Vertex>,
    /// By slot.
    pub ends: Vec<End>,
    /// By part.
    pub placed: Vec<Placed>,
    /// The inside and the outside of each output of a composite with a director, outermost first.
    pub exits: Vec<(Port, Port)>,
    pub declared: Declarations,
}

impl Graph {
    pub fn new(world: &mut World, parts: &[Part], nets: &mut Nets) -> Result<Self> {
        let mut builder = Builder { world: world.reborrow(), nets, graph: Self::default() };
        let mut inside: Vec<Scope> = Vec::new();
        for part in parts {
            let scope = part.parent.map_or(Scope::default(), |parent| inside[parent]);
            let placed = builder.add(part, scope)?;
            builder.graph.placed.push(placed);
            inside.push(match placed {
                Placed::Directed { entry, exit } => Scope { entry: Some(entry), exit: Some(exit) },
                Placed::Grouping(entry) => Scope { entry: entry.or(scope.entry), ..scope },
                Placed::Atomic(_) => scope,
            });
        }
        Ok(builder.graph)
    }
}

struct Builder<'a> {
    world: World<'a>,
    nets: &'a mut Nets,
    graph: Graph,
}

#[derive(Clone, Copy, PartialEq)]
enum Side {
    Outside,
    Inside,
}

impl Builder<'_> {
    fn add(&mut self, part: &Part, scope: Scope) -> Result<Placed> {
        let tree = self.world.tree();
        // The top level's own ports lead nowhere.
        let ports = part.ports.iter().copied().filter(|_| part.parent.is_some());
        let (outputs, mut inputs): (Vec<Id>, Vec<Id>) = ports.partition(|&port| tree.flag(port, "output"));
        let is_grouping = matches!(part.kind, Kind::Grouping);
        inputs.retain(|&port| {
            tree.port_parameter(port).is_some() || (!is_grouping && tree.flag(port, "input"))
        });
        let next = self.graph.vertices.len();
        let placed = match part.kind {
            Kind::Atomic(build) => {
                self.add_atomic(part.entity, build, &inputs, &outputs, scope)?;
                Placed::Atomic(next)
            }
            Kind::Grouping if inputs.iter().all(|&port| tree[port].links.is_empty()) => {
                Placed::Grouping(None)
            }
            Kind::Grouping => {
                let inputs = self.open(&inputs, Side::Outside, true)?;
                self.push(part.entity, relay(Vec::new()), inputs, Vec::new(), scope);
                Placed::Grouping(Some(next))
            }
            Kind::Directed(_) => {
                self.add_boundary(part.entity, &inputs, Side::Outside, scope)?;
                let exits = self.add_boundary(
                    part.entity,
                    &outputs,
                    Side::Inside,
                    Scope { entry: Some(next), ..scope },
                )?;
                self.graph.exits.extend(exits);
                Placed::Directed { entry: next, exit: next + 1 }
            }
        };
        // These come after the actor's own declarations, to replace them.
        for &port in inputs.iter().chain(outputs.iter().filter(|_| !is_grouping)) {
            self.graph.declared.types.extend(self.world.written_type(port)?.map(|ty| (port, ty)));
        }
        Ok(placed)
    }

    fn add_atomic(
        &mut self,
        entity: Id,
        build: Build,
        inputs: &[Id],
        outputs: &[Id],
        scope: Scope,
    ) -> Result<()> {
        let (inputs, outputs) =
            (self.open(inputs, Side::Outside, true)?, self.open(outputs, Side::Outside, false)?);
        let (world, declared) = (self.world.reborrow(), &mut self.graph.declared);
        let actor = build(&mut Setup { world, entity, inputs: &inputs, outputs: &outputs, declared })?;
        self.push(entity, actor, inputs, outputs, scope);
        Ok(())
    }

    /// Adds a vertex that carries tokens across `ports`, and gives the two sides of each.
    fn add_boundary(
        &mut self,
        entity: Id,
        ports: &[Id],
        from: Side,
        scope: Scope,
    ) -> Result<Vec<(Port, Port)>> {
        let to = if from == Side::Outside { Side::Inside } else { Side::Outside };
        let (inputs, outputs) = (self.open(ports, from, true)?, self.open(ports, to, false)?);
        let pairs: Vec<(Port, Port)> = inputs.iter().copied().zip(outputs.iter().copied()).collect();
        self.push(entity, relay(pairs.clone()), inputs, outputs, scope);
        Ok(pairs)
    }

    /// Gives slots to one side of some ports of the next vertex.
    fn open(&mut self, ports: &[Id], side: Side, is_input: bool) -> Result<Vec<Port>> {
        let (tree, vertex) = (self.world.tree(), self.graph.vertices.len());
        let open = |&port: &Id| {
            let nets = self.nets.of(links(tree, port, side));
            if nets.len() > 1 && !tree.flag(port, "multiport") {
                return Err(self
                    .world
                    .refusal(port, format!("has {} channels, but is no multiport", nets.len())));
            }
            let opened = Port { id: port, first_slot: self.graph.ends.len(), width: nets.len() };
            let end = |channel| End { port, vertex, is_input, net: nets.get(channel).copied() };
            self.graph.ends.extend((0..opened.slots().len()).map(end));
            Ok(opened)
        };
        ports.iter().map(open).collect()
    }

    fn push(
        &mut self,
        entity: Id,
        actor: Box<dyn Actor>,
        inputs: Vec<Port>,
        outputs: Vec<Port>,
        scope: Scope,
    ) {
        let fed = |&port: &Port| {
            Some((port, self.world.tree().port_parameter(port.id).filter(|_| port.width > 0)?))
        };
        let parameters: Vec<(Port, Id)> = inputs.iter().filter_map(fed).collect();
        for &(port, parameter) in &parameters {
            // A port parameter and its port have one type.
            let bounds = [(port.id, Bound::Parameter(parameter)), (parameter, Bound::Port(port.id))];
            self.graph.declared.bounds.extend(bounds);
        }
        self.graph.vertices.push(Vertex { entity, actor, kept: None, inputs, outputs, parameters, scope });
    }
}

fn links(tree: &Tree, port: Id, side: Side) -> &[Id] {
    if side == Side::Outside { &tree[port].links } else { &tree[port].inside_links }
}

fn relay(pairs: Vec<(Port, Port)>) -> Box<dyn Actor> {
    Box::new(move |firing: &mut Firing| {
        for (from, to, channel) in
            pairs.iter().flat_map(|&(from, to)| (0..from.width).map(move |n| (from, to, n)))
        {
            if let Some(token) = firing.token(from, channel) {
                firing.send_on(to, channel, token);
            }
        }
        Ok(())
    })
}
