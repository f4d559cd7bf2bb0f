//! Lays a chart out as lines and text, so that an SVG and a PNG are the same picture.

use unicode_width::UnicodeWidthStr;

use super::axis::{Axis, Tick};
use super::label::{self, Entry, KEY_WIDTH};
use super::{Chart, Panel, Point, Series};

pub type Color = [u8; 3];

pub const BACKGROUND: Color = [0xff; 3];
const INK: Color = [0x24, 0x29, 0x2f];
const SOFT_INK: Color = [0x57, 0x60, 0x6a];
const AXIS: Color = [0x8c, 0x95, 0x9f];
const GRID: Color = [0xdf, 0xe3, 0xe8];
const MINOR_GRID: Color = [0xf1, 0xf3, 0xf5];
const PALETTE: [Color; 8] = [
    [0x1f, 0x6f, 0xd0],
    [0xe8, 0x7a, 0x12],
    [0x12, 0x9a, 0x74],
    [0xd1, 0x34, 0x4b],
    [0x82, 0x50, 0xdf],
    [0x3f, 0xb5, 0xdc],
    [0x8c, 0x5a, 0x3c],
    [0xdb, 0x7f, 0xb8],
];

/// The font is monospaced, so text can be measured without knowing which one a viewer of the SVG has.
pub const FONT_SIZE: f64 = 13.0;
pub const COLUMN: f64 = FONT_SIZE * 0.602;
const ROW: f64 = 20.0;

const WIDTH: f64 = 800.0;
const PADDING: f64 = 14.0;

/// A series with so few points shows each of them.
const MOST_DOTS: usize = 40;

pub struct Figure {
    pub width: f64,
    pub height: f64,
    pub marks: Vec<Mark>,
}

pub enum Mark {
    /// With round ends and joints, so that a stroke of one point is a dot.
    Strokes { strokes: Vec<Vec<Point>>, color: Color, width: f64 },
    /// `at` is halfway up the text.
    Text { text: String, at: Point, anchor: Anchor, color: Color },
}

#[derive(Clone, Copy)]
pub enum Anchor {
    Start,
    Middle,
    End,
}

/// The rectangle of a panel's curves.
struct Area {
    left: f64,
    right: f64,
    top: f64,
    bottom: f64,
}

impl Area {
    fn x(&self, place: f64) -> f64 {
        self.left + place * (self.right - self.left)
    }

    fn y(&self, place: f64) -> f64 {
        self.bottom - place * (self.bottom - self.top)
    }

    fn upright(&self, place: f64) -> Vec<Point> {
        vec![[crisp(self.x(place)), self.top], [crisp(self.x(place)), self.bottom]]
    }

    fn level(&self, place: f64) -> Vec<Point> {
        vec![[self.left, crisp(self.y(place))], [self.right, crisp(self.y(place))]]
    }
}

/// The middle of a pixel, where a thin line is sharp.
fn crisp(coordinate: f64) -> f64 {
    coordinate.floor() + 0.5
}

fn width_of(text: &str) -> f64 {
    text.width() as f64 * COLUMN
}

impl Figure {
    pub fn of(chart: &Chart) -> Self {
        let (height, steps) = if chart.panels.len() == 1 { (260.0, 8) } else { (170.0, 6) };
        let y_ticks: Vec<Vec<Tick>> = chart.panels.iter().map(|panel| panel.y_axis().ticks(steps)).collect();
        let widest = y_ticks.iter().flatten().map(|tick| width_of(&tick.label)).fold(2.0 * COLUMN, f64::max);
        let (left, right) = (crisp(PADDING + widest + COLUMN), crisp(WIDTH - 2.5 * PADDING));
        let mut figure = Self { width: WIDTH, height: PADDING, marks: Vec::new() };
        for (panel, y_ticks) in chart.panels.iter().zip(&y_ticks) {
            figure.legend(&panel.series, left, right);
            let top = crisp(figure.height + ROW / 3.0);
            let (area, x) = (Area { left, right, top, bottom: top + height }, chart.x_axis(&panel.frame));
            figure.axes(&area, &x, &panel.frame.x_name, y_ticks);
            figure.curves(&area, &x, panel);
            figure.height = (area.bottom + 2.0 * ROW + PADDING).ceil();
        }
        figure
    }

    fn legend(&mut self, series: &[Series], left: f64, right: f64) {
        for row in label::legend(series, ((right - left) / COLUMN) as usize) {
            let y = self.height + ROW / 2.0;
            for Entry { series, column, text } in row {
                let x = left + column as f64 * COLUMN;
                if let Some(index) = series {
                    self.strokes(
                        vec![vec![[x + 1.0, y], [x + 2.0 * COLUMN, y]]],
                        PALETTE[index % PALETTE.len()],
                        3.0,
                    );
                }
                self.text(text, [x + KEY_WIDTH as f64 * COLUMN, y], Anchor::Start, INK);
            }
            self.height += ROW;
        }
    }

    fn axes(&mut self, area: &Area, x: &Axis, x_name: &str, y_ticks: &[Tick]) {
        let columns = ((area.right - area.left) / COLUMN) as usize;
        let x_ticks = x.ticks_across(columns);
        self.strokes(
            x.minor_places().into_iter().map(|place| area.upright(place)).collect(),
            MINOR_GRID,
            1.0,
        );
        let uprights = x_ticks.iter().map(|tick| area.upright(tick.place));
        self.strokes(uprights.chain(y_ticks.iter().map(|tick| area.level(tick.place))).collect(), GRID, 1.0);
        self.strokes(vec![area.upright(0.0), area.level(0.0)], AXIS, 1.0);
        for Tick { place, label } in y_ticks {
            self.text(label.clone(), [area.left - COLUMN, area.y(*place)], Anchor::End, SOFT_INK);
        }
        for Tick { place, label } in x_ticks {
            let inset = width_of(&label) / 2.0 + 2.0;
            let middle = area.x(place).min(WIDTH - inset).max(inset);
            self.text(label, [middle, area.bottom + 0.75 * ROW], Anchor::Middle, SOFT_INK);
        }
        self.text(label::fit(x_name, columns), [area.x(0.5), area.bottom + 1.75 * ROW], Anchor::Middle, INK);
    }

    fn curves(&mut self, area: &Area, x: &Axis, panel: &Panel) {
        let y = panel.y_axis();
        let locate = |point: &Point| [area.x(x.place(point[0])), area.y(y.place(point[1]))];
        for (series, &color) in panel.series.iter().zip(PALETTE.iter().cycle()) {
            let is_sparse = series.points.len() <= MOST_DOTS;
            let dots = series.strokes().filter(|stroke| is_sparse || stroke.len() == 1).flatten();
            let lines = series.strokes().filter(|stroke| stroke.len() > 1);
            self.strokes(lines.map(|stroke| stroke.iter().map(locate).collect()).collect(), color, 1.75);
            self.strokes(
                dots.map(|point| vec![locate(point)]).collect(),
                color,
                if is_sparse { 6.0 } else { 3.0 },
            );
        }
    }

    fn strokes(&mut self, strokes: Vec<Vec<Point>>, color: Color, width: f64) {
        if !strokes.is_empty() {
            self.marks.push(Mark::Strokes { strokes, color, width });
        }
    }

    fn text(&mut self, text: String, at: Point, anchor: Anchor, color: Color) {
        self.marks.push(Mark::Text { text, at, anchor, color });
    }
}
