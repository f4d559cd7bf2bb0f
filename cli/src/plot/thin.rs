//! Thins a curve of any length as it arrives, in bounded memory, and keeps its peaks.
//!
//! The curve is cut into cells of equal horizontal travel, and each cell keeps its ends and its extremes, in their
//! order. Where x only rises, a cell is a column of the picture, so the drawing hardly changes. A cell's width is
//! a power of two, so that each of a later and coarser cut is made of whole earlier ones.

use super::axis::Spacing;
use super::{Point, is_gap};

/// About as many cells as a picture has columns.
pub const CELLS: usize = 2048;

/// How many times more cells a curve gets if it turns back, and so crosses each column many times.
const TURNING_FACTOR: usize = 8;

/// How many points a cell keeps, at most.
const KEPT: usize = 6;

#[derive(Clone, Copy)]
struct Sample {
    point: Point,
    travel: f64,
}

pub struct Thinner {
    samples: Vec<Sample>,
    cells: usize,
    spacing: Spacing,
    /// The first and the latest place on the axis.
    ends: Option<(f64, f64)>,
    travel: f64,
}

impl Thinner {
    pub fn new(cells: usize, spacing: Spacing) -> Self {
        Self { samples: Vec::new(), cells, spacing, ends: None, travel: 0.0 }
    }

    pub fn push(&mut self, point: Point) {
        // A quarter, so that the way from one end of the doubles to the other is finite.
        let place = self.spacing.apply(point[0]) / 4.0;
        if place.is_finite() {
            let (first, latest) = self.ends.unwrap_or((place, place));
            self.travel = (self.travel + (place - latest).abs()).min(f64::MAX / 2.0);
            self.ends = Some((first, place));
        }
        self.samples.push(Sample { point, travel: self.travel });
        if self.samples.len() >= 2 * KEPT * TURNING_FACTOR * self.cells {
            self.thin();
        }
    }

    pub fn finish(mut self) -> Vec<Point> {
        if self.samples.len() > 2 * self.cells {
            self.thin();
        }
        self.samples.iter().map(|sample| sample.point).collect()
    }

    fn thin(&mut self) {
        let has_turned = self.ends.is_some_and(|(first, latest)| self.travel > 1.5 * (latest - first).abs());
        let cells = if has_turned { self.cells * TURNING_FACTOR } else { self.cells };
        let width = (self.travel / cells as f64).max(f64::MIN_POSITIVE).log2().ceil().exp2();
        let (mut kept, mut rest) = (Vec::new(), &self.samples[..]);
        while let Some(first) = rest.first() {
            let end = ((first.travel / width).floor() + 1.0) * width;
            let (cell, later) = rest.split_at(rest.partition_point(|sample| sample.travel < end).max(1));
            kept.extend(landmarks(cell).into_iter().map(|index| cell[index]));
            rest = later;
        }
        self.samples.clear();
        self.samples.extend(kept);
    }
}

/// The indices of a cell's ends, and of its extremes in x and in y.
fn landmarks(cell: &[Sample]) -> Vec<usize> {
    let mut indices: [usize; KEPT] = [0, 0, 0, 0, 0, cell.len() - 1];
    let (mut least, mut greatest) = ([f64::INFINITY; 2], [f64::NEG_INFINITY; 2]);
    for (index, Sample { point, .. }) in cell.iter().enumerate().filter(|(_, sample)| !is_gap(&sample.point))
    {
        for side in [0, 1] {
            if point[side] < least[side] {
                (least[side], indices[1 + side]) = (point[side], index);
            }
            if point[side] > greatest[side] {
                (greatest[side], indices[3 + side]) = (point[side], index);
            }
        }
    }
    let mut indices = indices.to_vec();
    indices.sort_unstable();
    indices.dedup();
    indices
}
