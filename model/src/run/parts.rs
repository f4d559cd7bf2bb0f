//! The entities that take part in a run. Whatever cannot be run is refused here, by name.

use deferent_core::{Result, excerpt};

use crate::actors::{self, Build, World, machine};
use crate::facts;
use crate::tree::{Id, Role};

const COMPOSITES: [&str; 2] = [facts::COMPOSITE, "ptolemy.actor.CompositeActor"];
const SDF_DIRECTOR: &str = "ptolemy.domains.sdf.kernel.SDFDirector";

pub(super) struct Part {
    pub entity: Id,
    pub kind: Kind,
    /// The position of the composite around it; the top level is at 0, and has none.
    pub parent: Option<usize>,
    pub ports: Vec<Id>,
}

pub(super) enum Kind {
    Atomic(Build),
    /// A composite without a director.
    Grouping,
    Directed(Director),
}

pub(super) struct Director {
    /// 0 for no limit.
    pub iterations: u64,
    pub period: f64,
    pub allows_pieces: bool,
}

/// Each composite comes before its contents, and those in the order of the file.
pub(super) fn gather(world: &mut World) -> Result<Vec<Part>> {
    if world.tree()[Id::TOP].is_definition {
        return Err(world.refusal(Id::TOP, "is a class definition, which cannot be run"));
    }
    let (mut parts, mut unvisited) = (Vec::new(), vec![(Id::TOP, None)]);
    while let Some((entity, parent)) = unvisited.pop() {
        let (kind, tree) = (kind(world, entity)?, world.tree());
        if parent.is_none() && !matches!(kind, Kind::Directed(_)) {
            return Err(world
                .refusal(entity, "has no director")
                .with_help("a run needs an SDFDirector at the top"));
        }
        if !matches!(kind, Kind::Atomic(_)) {
            let inside: Vec<Id> =
                tree.children(entity, Role::Entity).filter(|&id| !tree[id].is_definition).collect();
            unvisited.extend(inside.into_iter().rev().map(|id| (id, Some(parts.len()))));
        }
        let ports: Vec<Id> = tree.children(entity, Role::Port).collect();
        ports.iter().try_for_each(|&port| check_port(world, port))?;
        parts.push(Part { entity, kind, parent, ports });
    }
    Ok(parts)
}

fn kind(world: &mut World, entity: Id) -> Result<Kind> {
    let node = &world.tree()[entity];
    if let Some(build) = actors::class(&node.class).map(|class| class.build).or(machine::builder(&node.class))
    {
        return Ok(Kind::Atomic(build));
    }
    if node.is_implied {
        return Err(world.refusal(entity, "is linked, but never declared"));
    }
    if !COMPOSITES.contains(&&*node.class) {
        let supported = Vec::from_iter(actors::class_names()).join(", ");
        return Err(unsupported(world, entity)
            .with_help(format!("the actors that can be run are {supported}, FSMActor and ModalModel")));
    }
    let tree = world.tree();
    match tree.children(entity, Role::Attribute).filter(|&id| tree[id].class.ends_with("Director")).last() {
        Some(id) if *tree[id].class == *SDF_DIRECTOR => director(world, id).map(Kind::Directed),
        Some(id) => Err(unsupported(world, id).with_help("the only director that can be run is SDFDirector")),
        None => Ok(Kind::Grouping),
    }
}

fn unsupported(world: &World, id: Id) -> deferent_core::Error {
    world.refusal(id, format!("is of the class `{}`, which cannot be run", excerpt(&world.tree()[id].class)))
}

fn director(world: &mut World, id: Id) -> Result<Director> {
    check_rate(world, id, "vectorizationFactor")?;
    Ok(Director {
        iterations: world.integer(id, "iterations")?.and_then(|count| count.try_into().ok()).unwrap_or(0),
        period: world.setting(id, "period").map_or(Ok(0.0), |period| world.real(period))?,
        allows_pieces: world.flag(id, "allowDisconnectedGraphs")?,
    })
}

fn check_port(world: &mut World, port: Id) -> Result<()> {
    if world.tree()[port].is_implied {
        return Err(world.refusal(port, "is linked, but its actor has no such port"));
    }
    ["tokenConsumptionRate", "tokenProductionRate"].iter().try_for_each(|rate| check_rate(world, port, rate))
}

fn check_rate(world: &mut World, owner: Id, name: &str) -> Result<()> {
    match world.integer(owner, name)? {
        None | Some(1) => Ok(()),
        Some(rate) => {
            Err(world
                .refusal(owner, format!("has a {name} of {rate}, but only single-rate models can be run")))
        }
    }
}
