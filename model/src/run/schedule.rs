//! The order of firing, and the two faults of shape: a loop without a delay, and a graph in pieces.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use deferent_core::{Error, Result};

use super::graph::{Graph, Placed};
use super::nets::Nets;
use super::parts::{Kind, Part};
use super::queues::Queues;
use super::sets::Sets;
use crate::actors::World;

/// Each vertex after those that it needs a token from, and otherwise in the order of the file.
pub(super) fn order(world: &World, graph: &Graph, queues: &Queues) -> Result<Vec<usize>> {
    let (edges, len) = (edges(graph, queues), graph.vertices.len());
    let (mut followers, mut awaited) = (vec![Vec::new(); len], vec![0usize; len]);
    for &(before, after) in &edges {
        followers[before].push(after);
        awaited[after] += 1;
    }
    let mut ready: BinaryHeap<_> = (0..len).filter(|&vertex| awaited[vertex] == 0).map(Reverse).collect();
    let mut order = Vec::new();
    while let Some(Reverse(vertex)) = ready.pop() {
        order.push(vertex);
        for &follower in &followers[vertex] {
            awaited[follower] -= 1;
            ready.extend((awaited[follower] == 0).then_some(Reverse(follower)));
        }
    }
    let stuck: Vec<_> = edges.into_iter().filter(|&(before, _)| awaited[before] > 0).collect();
    if stuck.is_empty() { Ok(order) } else { Err(deadlock(world, graph, &stuck)) }
}

fn edges(graph: &Graph, queues: &Queues) -> Vec<(usize, usize)> {
    let undelayed = queues.connections().filter(|&(_, reader)| !queues.has_token(reader));
    let mut edges: Vec<_> =
        undelayed.map(|(from, to)| (graph.ends[from].vertex, graph.ends[to].vertex)).collect();
    for (position, vertex) in graph.vertices.iter().enumerate() {
        edges.extend(vertex.scope.entry.map(|entry| (entry, position)));
        edges.extend(vertex.scope.exit.map(|exit| (position, exit)));
    }
    edges
}

/// Names an actor that is on the loop, and not merely behind it.
fn deadlock(world: &World, graph: &Graph, stuck: &[(usize, usize)]) -> Error {
    let mut waits_for = vec![0; graph.vertices.len()];
    stuck.iter().for_each(|&(before, after)| waits_for[after] = before);
    let on_loop = (0..waits_for.len()).fold(stuck[0].0, |vertex, _| waits_for[vertex]);
    world
        .refusal(graph.vertices[on_loop].entity, "is on a loop that has no delay, so it can never fire")
        .with_help("a SampleDelay gives a loop its first token")
}

/// The actors under each director must hang together, unless it allows otherwise.
pub(super) fn check_connected(world: &World, parts: &[Part], graph: &Graph, nets: &mut Nets) -> Result<()> {
    let mut pieces = pieces(graph, nets);
    // For each part, the part whose director rules its contents; for each of those, the first actor under it.
    let (mut rulers, mut firsts) = (Vec::new(), vec![None; parts.len()]);
    for (position, (part, placed)) in parts.iter().zip(&graph.placed).enumerate() {
        let ruler = part.parent.map_or(position, |parent| rulers[parent]);
        rulers.push(if matches!(part.kind, Kind::Directed(_)) { position } else { ruler });
        let (Placed::Atomic(vertex) | Placed::Directed { entry: vertex, .. }) = *placed else { continue };
        if ruler == position
            || matches!(&parts[ruler].kind, Kind::Directed(director) if director.allows_pieces)
        {
            continue;
        }
        let first = *firsts[ruler].get_or_insert(vertex);
        if pieces.find(first) != pieces.find(vertex) {
            let fault = format!("is not connected to {}", world.name(graph.vertices[first].entity));
            return Err(world
                .refusal(part.entity, fault)
                .with_help("set the director's `allowDisconnectedGraphs` to run a model in several pieces"));
        }
    }
    Ok(())
}

/// Joins the vertices that share a bundle. A composite's entry stands for its outside, and its exit for its inside.
fn pieces(graph: &Graph, nets: &mut Nets) -> Sets {
    let len = graph.vertices.len();
    let mut pieces = Sets::new(len + nets.count());
    let (mut sides, mut is_grouping) = (Vec::from_iter((0..len).map(|vertex| [vertex; 2])), vec![false; len]);
    for placed in &graph.placed {
        match *placed {
            Placed::Directed { entry, exit } => (sides[entry], sides[exit]) = ([exit, entry], [entry, exit]),
            Placed::Grouping(Some(entry)) => is_grouping[entry] = true,
            _ => {}
        }
    }
    for end in &graph.ends {
        if let Some(net) = end.net {
            pieces.join(sides[end.vertex][usize::from(end.is_input)], len + nets.bundle(net));
        }
    }
    // What feeds a grouping's port parameters feeds its contents.
    for (position, vertex) in graph.vertices.iter().enumerate() {
        if let Some(entry) = vertex.scope.entry.filter(|&entry| is_grouping[entry]) {
            pieces.join(entry, position);
        }
    }
    pieces
}
