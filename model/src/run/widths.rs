//! How many channels each relation has.

use deferent_core::{Error, ErrorKind, Result};

use super::parts::{Kind, Part};
use crate::actors::World;
use crate::tree::{Id, Role, Tree};

/// The channels of all ports together, which bounds the memory that wiring takes.
const MOST_CHANNELS: usize = 1 << 21;

/// Relations that are linked to one another are one wire.
pub(super) struct Wires {
    /// By the index of each relation.
    wire_of: Vec<Option<usize>>,
    /// By wire; `None` while it is still to be inferred.
    widths: Vec<Option<usize>>,
}

/// A multiport of a composite, which has as many channels inside as outside.
struct Balance {
    /// The wire of each link, with 1 for the outside and -1 for the inside.
    links: Vec<(usize, i64)>,
    unknown_links: usize,
}

impl Wires {
    pub fn new(world: &mut World, parts: &[Part]) -> Result<Self> {
        let mut wires = Self { wire_of: vec![None; world.tree().len()], widths: Vec::new() };
        let ports = || parts.iter().flat_map(|part| &part.ports).copied();
        let is_old = predates_inferred_widths(world.tree());
        for relation in Vec::from_iter(ports().flat_map(|port| all_links(world.tree(), port))) {
            if wires.wire_of[relation.index()].is_none() {
                let relations = wires.claim(world.tree(), relation);
                wires.widths.push(written_width(world, &relations, is_old)?);
            }
        }
        let tree = world.tree();
        for relation in
            ports().filter(|&port| !tree.flag(port, "multiport")).flat_map(|port| all_links(tree, port))
        {
            let wire = wires.wire(relation);
            wires.widths[wire].get_or_insert(1);
        }
        let composites =
            parts.iter().filter(|part| part.parent.is_some() && !matches!(part.kind, Kind::Atomic(_)));
        let balances =
            composites.flat_map(|part| &part.ports).map(|&port| wires.balance(tree, port)).collect();
        wires.infer(balances);
        wires.check_size(world, ports()).map(|()| wires)
    }

    pub fn count(&self) -> usize {
        self.widths.len()
    }

    /// The wire of a relation that is linked to one of the parts.
    pub fn wire(&self, relation: Id) -> usize {
        self.wire_of[relation.index()].expect("every relation of the parts has been claimed")
    }

    pub fn width(&self, wire: usize) -> usize {
        self.widths[wire].unwrap_or(1)
    }

    /// Makes a new wire of `first` and all relations linked to it, and gives them.
    fn claim(&mut self, tree: &Tree, first: Id) -> Vec<Id> {
        let (mut relations, mut unvisited) = (Vec::new(), vec![first]);
        while let Some(id) = unvisited.pop() {
            if tree[id].role == Role::Relation && self.wire_of[id.index()].is_none() {
                self.wire_of[id.index()] = Some(self.widths.len());
                relations.push(id);
                unvisited.extend(&tree[id].links);
            }
        }
        relations
    }

    fn balance(&self, tree: &Tree, port: Id) -> Balance {
        let sides = [(&tree[port].links, 1), (&tree[port].inside_links, -1)];
        let links: Vec<_> = sides
            .iter()
            .flat_map(|&(links, sign)| links.iter().map(move |&id| (self.wire(id), sign)))
            .collect();
        Balance {
            unknown_links: links.iter().filter(|&&(wire, _)| self.widths[wire].is_none()).count(),
            links,
        }
    }

    /// Solves each balance that has one unknown link. When none has, the next unknown wire gets one channel.
    fn infer(&mut self, mut balances: Vec<Balance>) {
        let mut users = vec![Vec::new(); self.count()];
        for (position, balance) in balances.iter().enumerate() {
            balance.links.iter().for_each(|&(wire, _)| users[wire].push(position));
        }
        let (mut solvable, mut wires) = (Vec::from_iter(0..balances.len()), 0..self.count());
        loop {
            let solved =
                std::iter::from_fn(|| solvable.pop()).find_map(|position| self.solve(&balances[position]));
            let guessed = || wires.find(|&wire| self.widths[wire].is_none()).map(|wire| (wire, 1));
            let Some((wire, width)) = solved.or_else(guessed) else { return };
            self.widths[wire] = Some(width);
            for &position in &users[wire] {
                balances[position].unknown_links -= 1;
                solvable.push(position);
            }
        }
    }

    fn solve(&self, balance: &Balance) -> Option<(usize, usize)> {
        let links = (balance.unknown_links == 1).then_some(&balance.links)?;
        let &(wire, sign) = links.iter().find(|&&(wire, _)| self.widths[wire].is_none())?;
        let known: i64 = links.iter().map(|&(wire, sign)| sign * self.widths[wire].unwrap_or(0) as i64).sum();
        Some((wire, clamped(-sign * known)))
    }

    fn check_size(&self, world: &World, ports: impl Iterator<Item = Id>) -> Result<()> {
        let mut channels = 0;
        for relation in ports.flat_map(|port| all_links(world.tree(), port)) {
            channels += self.width(self.wire(relation));
            if channels > MOST_CHANNELS {
                let message = format!("the model has too many channels: the limit is {MOST_CHANNELS}");
                return Err(world.blame(relation, Error::new(ErrorKind::Limit, message)));
            }
        }
        Ok(())
    }
}

fn all_links(tree: &Tree, port: Id) -> impl Iterator<Item = Id> {
    tree[port].links.iter().chain(&tree[port].inside_links).copied()
}

/// Any width past the limit is as good as another, and this keeps sums from overflowing.
fn clamped(width: i64) -> usize {
    width.clamp(0, MOST_CHANNELS as i64 + 1) as usize
}

/// The width that the file gives a wire; `None` if it is to be inferred.
fn written_width(world: &mut World, relations: &[Id], is_old: bool) -> Result<Option<usize>> {
    let mut default = is_old.then_some(1);
    for &relation in relations {
        match world.integer(relation, "width")? {
            Some(-1) => default = None,
            Some(0) if is_old => default = None,
            Some(..0) => return Err(world.refusal(relation, "has a negative width")),
            Some(width) => return Ok(Some(clamped(width))),
            None => {}
        }
    }
    Ok(default)
}

/// Before version 7.2 a relation had one channel by default, and a width of 0 meant `Auto`.
fn predates_inferred_widths(tree: &Tree) -> bool {
    let Some(version) = tree.text(Id::TOP, "_createdBy") else { return false };
    let mut numbers = version.text.split(['.', '-', '_']).map(|number| number.trim().parse::<u32>().ok());
    numbers.next().flatten().is_some_and(|major| (major, numbers.next().flatten().unwrap_or(0)) < (7, 2))
}
