//! Plots, for the terminal and as files.
//!
//! Values (`results`) and a model's tokens (`recording`) are thinned (`thin`) into a [`Chart`]. That is drawn in
//! braille (`terminal`), or laid out as lines and text (`figure`) for `svg` and `raster` to write.

mod axis;
mod figure;
mod label;
mod raster;
mod recording;
mod results;
mod svg;
mod terminal;
mod thin;

use std::io;
use std::path::Path;

use deferent::Value;

use crate::files::{has_extension, write_whole};

use axis::{Axis, Spacing};
use figure::Figure;
pub use recording::Recording;
pub use results::is_plottable;

const MOST_PANELS: usize = 32;

/// `[x, y]`. One that is not finite is a gap in its curve.
type Point = [f64; 2];

fn is_gap(point: &Point) -> bool {
    !(point[0].is_finite() && point[1].is_finite())
}

/// Panels, one above the other.
pub struct Chart {
    panels: Vec<Panel>,
}

/// The series that can honestly share a pair of axes.
struct Panel {
    frame: Frame,
    series: Vec<Series>,
}

/// What the axes of a panel measure.
#[derive(Clone, Default, PartialEq)]
struct Frame {
    x_name: String,
    x_unit: String,
    spacing: Spacing,
    y_unit: String,
}

/// One colour, and one entry of the legend.
struct Series {
    label: String,
    points: Vec<Point>,
}

impl Chart {
    /// Plots each expression's value, and passes over those that are no series.
    pub fn of_results(results: &[(String, Value)]) -> Result<Self, String> {
        Self::new(results::panels(results)?)
    }

    fn new(panels: Vec<Panel>) -> Result<Self, String> {
        check_panel_count(panels.len())?;
        if panels.iter().all(|panel| panel.points().next().is_none()) {
            return Err("there is no finite number to plot".to_owned());
        }
        Ok(Self { panels })
    }

    /// Lines of at most `width` columns, with no line end after the last. Each panel takes a few rows at least.
    pub fn to_terminal(&self, width: usize, height: usize, has_color: bool) -> String {
        terminal::draw(self, width, height, has_color)
    }

    /// Writes a PNG if the name says so, and otherwise an SVG. The file appears whole, or not at all.
    pub fn save(&self, path: &Path) -> io::Result<()> {
        let write = if has_extension(path, "png") { raster::write } else { svg::write };
        write_whole(path, |out| write(&Figure::of(self), out))
    }

    /// Panels over the same scale get the same range, so that they can be read against each other.
    fn x_axis(&self, frame: &Frame) -> Axis {
        let is_alike = |other: &Frame| {
            (&other.x_name, &other.x_unit, other.spacing) == (&frame.x_name, &frame.x_unit, frame.spacing)
        };
        let points = self.panels.iter().filter(|panel| is_alike(&panel.frame)).flat_map(Panel::points);
        Axis::over(points.map(|[x, _]| x), frame.spacing, &frame.x_unit)
    }
}

impl Panel {
    fn points(&self) -> impl Iterator<Item = Point> {
        self.series.iter().flat_map(Series::strokes).flatten().copied()
    }

    fn y_axis(&self) -> Axis {
        Axis::over(self.points().map(|[_, y]| y), Spacing::Linear, &self.frame.y_unit).with_margin()
    }
}

impl Series {
    /// The stretches between the gaps.
    fn strokes(&self) -> impl Iterator<Item = &[Point]> {
        self.points.split(is_gap).filter(|stroke| !stroke.is_empty())
    }
}

fn check_panel_count(count: usize) -> Result<(), String> {
    if count > MOST_PANELS {
        Err(format!("a plot has room for {MOST_PANELS} panels at most"))
    } else {
        Ok(())
    }
}
