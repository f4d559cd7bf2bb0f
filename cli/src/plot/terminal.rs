//! A chart in braille characters, each of which is two dots wide and four high.

use unicode_width::UnicodeWidthStr;

use super::axis::{Axis, Tick};
use super::label::{self, Entry, KEY_WIDTH};
use super::{Chart, Panel, Point, Series};

/// Of the terminal's own palette, so that they suit its background.
const COLORS: [u8; 8] = [34, 33, 32, 31, 35, 36, 94, 91];

/// The bit of each dot of a braille character, by column and row.
const DOTS: [[u8; 4]; 2] = [[0x01, 0x02, 0x04, 0x40], [0x08, 0x10, 0x20, 0x80]];

/// The rows of the x axis: its line, its ticks' labels and its name.
const AXIS_ROWS: usize = 3;
const LEAST_ROWS: usize = 5;
const LEAST_COLUMNS: usize = 8;

pub fn draw(chart: &Chart, width: usize, height: usize, has_color: bool) -> String {
    let height = height.min(500) / chart.panels.len();
    let y_ticks = |panel: &Panel| panel.y_axis().ticks((height.saturating_sub(AXIS_ROWS) / 2).clamp(5, 8));
    let ticks: Vec<Vec<Tick>> = chart.panels.iter().map(y_ticks).collect();
    let margin = ticks.iter().flatten().map(|tick| tick.label.width()).max().unwrap_or(0) + 1;
    let columns = width.saturating_sub(margin + 1).clamp(LEAST_COLUMNS, 1000);
    let page = Page { margin, columns, height, has_color };
    let panels = chart.panels.iter().zip(&ticks);
    let lines = panels.flat_map(|(panel, ticks)| page.panel(panel, &chart.x_axis(&panel.frame), ticks));
    lines.map(|line| line.trim_end().to_owned()).collect::<Vec<_>>().join("\n")
}

/// What all the panels have in common.
struct Page {
    /// The columns to the left of the y axis.
    margin: usize,
    /// Those to the right of it.
    columns: usize,
    height: usize,
    has_color: bool,
}

impl Page {
    fn panel(&self, panel: &Panel, x: &Axis, y_ticks: &[Tick]) -> Vec<String> {
        let is_lettered = !self.has_color && panel.series.len() > 1;
        let legend = label::legend(&panel.series, self.columns);
        let rows = self.height.saturating_sub(legend.len() + AXIS_ROWS).max(LEAST_ROWS);
        let grid = Grid::of(panel, x, [self.columns, rows], is_lettered);
        let mut lines: Vec<String> = legend.iter().map(|row| self.legend_row(row, is_lettered)).collect();
        for (row, cells) in grid.cells.chunks(self.columns).enumerate() {
            let tick = y_ticks.iter().find(|tick| dot(1.0 - tick.place, 4 * rows) / 4 == row);
            let (label, line) = tick.map_or(("", '│'), |tick| (&tick.label, '┤'));
            lines.push(format!("{label:>0$} {line}{1}", self.margin - 1, self.dots(cells)));
        }
        lines.extend(self.x_axis(x, &panel.frame.x_name));
        lines
    }

    fn legend_row(&self, entries: &[Entry], is_lettered: bool) -> String {
        let (mut line, mut end) = (" ".repeat(self.margin + 1), 0);
        for Entry { series, column, text } in entries {
            let key = match *series {
                Some(series) if is_lettered => format!("{}:", letter(series)),
                Some(series) => self.paint("──", series),
                None => "  ".to_owned(),
            };
            line += &format!("{}{key} {text}", " ".repeat(column - end));
            end = column + KEY_WIDTH + text.width();
        }
        line
    }

    fn dots(&self, cells: &[Cell]) -> String {
        let runs = cells.chunk_by(|a, b| a.series == b.series).map(|run| {
            let text: String = run.iter().map(Cell::character).collect();
            run[0].series.map_or_else(|| text.clone(), |series| self.paint(&text, series))
        });
        runs.collect()
    }

    fn paint(&self, text: &str, series: usize) -> String {
        if self.has_color {
            format!("\x1b[{}m{text}\x1b[0m", COLORS[series % COLORS.len()])
        } else {
            text.to_owned()
        }
    }

    fn x_axis(&self, x: &Axis, name: &str) -> [String; AXIS_ROWS] {
        let (indent, columns) = (" ".repeat(self.margin), self.columns);
        let (mut line, mut labels) = (vec!['─'; columns], String::new());
        for Tick { place, label } in x.ticks_across(columns) {
            let column = dot(place, 2 * columns) / 2;
            line[column] = '┬';
            let last_start = (self.margin + 1 + columns).saturating_sub(label.width());
            let start = (self.margin + 1 + column).saturating_sub(label.width() / 2).min(last_start);
            if labels.is_empty() || start > labels.width() {
                labels += &format!("{}{label}", " ".repeat(start - labels.width()));
            }
        }
        let name = format!("{indent} {:^columns$}", label::fit(name, columns / 2));
        [format!("{indent}└{}", String::from_iter(line)), labels, name]
    }
}

/// Which of `count` dots lies at a place from 0 to 1.
fn dot(place: f64, count: usize) -> usize {
    (place * (count - 1) as f64).round() as usize
}

fn letter(series: usize) -> char {
    char::from(b'A' + (series % 26) as u8)
}

#[derive(Clone, Default)]
struct Cell {
    dots: u8,
    /// The last series that was drawn here.
    series: Option<usize>,
    letter: Option<char>,
}

impl Cell {
    fn character(&self) -> char {
        let braille = char::from_u32(0x2800 + u32::from(self.dots)).filter(|_| self.dots != 0);
        self.letter.or(braille).unwrap_or(' ')
    }
}

struct Grid {
    cells: Vec<Cell>,
    columns: usize,
}

impl Grid {
    /// Where there is no colour to tell the series apart, each bears its letter, at a place of its own.
    fn of(panel: &Panel, x: &Axis, [columns, rows]: [usize; 2], is_lettered: bool) -> Self {
        let mut grid = Self { cells: vec![Cell::default(); columns * rows], columns };
        let y = panel.y_axis();
        let locate =
            |point: &Point| [dot(x.place(point[0]), 2 * columns), dot(1.0 - y.place(point[1]), 4 * rows)];
        for (index, series) in panel.series.iter().enumerate() {
            let drawn = grid.draw(series, index, locate);
            let wanted = columns * (index + 1) / (panel.series.len() + 1);
            let nearest = drawn.into_iter().min_by_key(|cell| (cell % columns).abs_diff(wanted));
            if let Some(cell) = nearest.filter(|_| is_lettered) {
                grid.cells[cell].letter = Some(letter(index));
            }
        }
        grid
    }

    /// Gives the cells that the series passes through.
    fn draw(&mut self, series: &Series, index: usize, locate: impl Fn(&Point) -> [usize; 2]) -> Vec<usize> {
        let mut drawn = Vec::new();
        for stroke in series.strokes() {
            let mut from = locate(&stroke[0]);
            for to in stroke.iter().map(&locate) {
                for [x, y] in line(from, to) {
                    let at = y / 4 * self.columns + x / 2;
                    self.cells[at].dots |= DOTS[x % 2][y % 4];
                    if self.cells[at].series.replace(index) != Some(index) {
                        drawn.push(at);
                    }
                }
                from = to;
            }
        }
        drawn
    }
}

fn line(from: [usize; 2], to: [usize; 2]) -> impl Iterator<Item = [usize; 2]> {
    let steps = from[0].abs_diff(to[0]).max(from[1].abs_diff(to[1])).max(1);
    (0..=steps).map(move |step| {
        [0, 1].map(|side| (from[side] * (steps - step) + to[side] * step + steps / 2) / steps)
    })
}
