//! Which channels are joined, through relations and through the ports of groupings.

use super::parts::{Kind, Part};
use super::sets::Sets;
use super::widths::Wires;
use crate::tree::{Id, Tree};

/// A net is all the channels that carry the same tokens.
pub(super) struct Nets {
    wires: Wires,
    /// The number of each wire's first channel, then the count of all.
    starts: Vec<usize>,
    joined: Sets,
    /// The nets that pass through one port of a grouping. They connect their actors, though no token crosses.
    bundles: Sets,
}

impl Nets {
    pub fn new(tree: &Tree, parts: &[Part], wires: Wires) -> Self {
        let mut starts = vec![0];
        (0..wires.count()).for_each(|wire| starts.push(starts[wire] + wires.width(wire)));
        let count = starts[wires.count()];
        let mut nets = Self { joined: Sets::new(count), bundles: Sets::new(count), wires, starts };
        let groupings = parts.iter().filter(|part| matches!(part.kind, Kind::Grouping));
        for &port in groupings.flat_map(|part| &part.ports) {
            let (outside, inside) = (nets.of(&tree[port].links), nets.of(&tree[port].inside_links));
            outside.iter().zip(&inside).for_each(|(&a, &b)| nets.joined.join(a, b));
            [outside, inside].concat().windows(2).for_each(|pair| nets.bundles.join(pair[0], pair[1]));
        }
        nets
    }

    /// One net that stands for all in the bundle of `net`.
    pub fn bundle(&mut self, net: usize) -> usize {
        self.bundles.find(net)
    }

    /// A number above that of every net.
    pub fn count(&self) -> usize {
        self.starts[self.wires.count()]
    }

    /// The net of each channel that these links give a port.
    pub fn of(&mut self, links: &[Id]) -> Vec<usize> {
        let wires = links.iter().map(|&relation| self.wires.wire(relation));
        wires
            .flat_map(|wire| self.starts[wire]..self.starts[wire + 1])
            .map(|channel| self.joined.find(channel))
            .collect()
    }
}
