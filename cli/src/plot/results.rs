//! From the values of expressions to series.

use deferent::{Language, Value, ValueKind, spice};

use super::axis::Spacing;
use super::thin::{CELLS, Thinner};
use super::{Frame, Panel, Point, Series, label};

const MOST_CURVES: usize = 1000;

/// A value with more curves than this has one colour for them all.
const MOST_NAMED_CURVES: usize = 8;

/// Numbers that make curves of one length.
struct Source {
    name: String,
    /// A plain array or matrix.
    numbers: Value,
    /// The doubles of the x axis, one for each number.
    scale: Option<Value>,
    frame: Frame,
    layout: Layout,
}

enum Layout {
    /// The dimensions, the last of which is one curve.
    Blocks(Vec<usize>),
    Columns {
        rows: usize,
        columns: usize,
    },
}

/// Whether a value has a series in it.
pub fn is_plottable(value: &Value) -> bool {
    !sources("", value).is_empty()
}

pub fn panels(results: &[(String, Value)]) -> Result<Vec<Panel>, String> {
    let sources: Vec<Source> = results.iter().flat_map(|(name, value)| sources(name, value)).collect();
    let count: usize = sources.iter().map(|source| source.layout.shape().0).sum();
    if count == 0 {
        return Err(
            "there is nothing to plot: it takes an array of numbers, a matrix or a SPICE vector".into()
        );
    } else if count > MOST_CURVES {
        return Err(format!("that is {count} curves, and a plot has room for {MOST_CURVES}"));
    }
    // A crowd of curves gets less detail, which keeps the file small.
    let cells = (32 * CELLS / count).clamp(CELLS / 16, CELLS);
    let mut panels: Vec<Panel> = Vec::new();
    for source in sources {
        let series = source.series(cells);
        match panels.iter_mut().find(|panel| panel.frame == source.frame) {
            Some(panel) => panel.series.extend(series),
            None => panels.push(Panel { frame: source.frame, series }),
        }
    }
    Ok(panels)
}

fn sources(name: &str, value: &Value) -> Vec<Source> {
    if value.language() == Language::Spice {
        return spice::traces(value).iter().filter_map(|trace| Source::of_trace(name, trace)).collect();
    }
    if let Some(source) = Source::of_array(name.to_owned(), value) {
        return vec![source];
    }
    let outer = value.to_plain();
    let rows =
        elements(&outer).enumerate().map(|(index, row)| Source::of_array(format!("{name}[{index}]"), &row));
    rows.collect::<Option<_>>().unwrap_or_default()
}

fn elements(array: &Value) -> impl Iterator<Item = Value> {
    (0..).map_while(|index| array.element(index))
}

/// The height of any number. A complex one has its magnitude, and nil is a gap.
fn height(element: &Value) -> Option<f64> {
    match element.kind() {
        ValueKind::Nil => Some(f64::NAN),
        ValueKind::Boolean => element.to::<bool>().ok().map(f64::from),
        ValueKind::Complex => element.as_complex().map(|(re, im)| re.hypot(im)),
        _ => element.to().ok(),
    }
}

fn by_index() -> Frame {
    Frame { x_name: "index".to_owned(), spacing: Spacing::Whole, ..Frame::default() }
}

impl Source {
    fn of_array(name: String, value: &Value) -> Option<Self> {
        let numbers = value.to_plain();
        let count = numbers.element_count().filter(|&count| count > 0)?;
        let layout = match numbers.shape() {
            Some((rows, columns)) if rows > 1 => Layout::Columns { rows, columns },
            _ => Layout::Blocks(vec![count]),
        };
        let is_numeric =
            numbers.as_doubles().is_some() || elements(&numbers).all(|element| height(&element).is_some());
        is_numeric.then(|| Self { name, numbers, scale: None, frame: by_index(), layout })
    }

    fn of_trace(expression: &str, trace: &spice::Trace) -> Option<Self> {
        let numbers = Some(trace.numbers()).filter(|numbers| numbers.element_count() > Some(1))?;
        let scale = trace.scale();
        let frame = scale.as_ref().map_or_else(by_index, |scale| Frame {
            x_name: scale.name().to_owned(),
            x_unit: label::unit(&scale.unit()),
            spacing: if scale.is_logarithmic() { Spacing::Logarithmic } else { Spacing::Linear },
            ..Frame::default()
        });
        Some(Self {
            name: if trace.name().is_empty() { expression } else { trace.name() }.to_owned(),
            numbers,
            scale: scale.map(|scale| scale.numbers()),
            frame: Frame { y_unit: label::unit(&trace.unit()), ..frame },
            layout: Layout::Blocks(trace.dimensions()),
        })
    }

    fn series(&self, cells: usize) -> Vec<Series> {
        let count = self.layout.shape().0;
        let is_complex = self.numbers.as_doubles().is_none()
            && elements(&self.numbers).any(|element| element.kind() == ValueKind::Complex);
        let name = if is_complex { format!("magnitude of {}", self.name) } else { self.name.clone() };
        let curves = (0..count).map(|curve| self.curve(curve, cells));
        if count > MOST_NAMED_CURVES {
            let points = curves.collect::<Vec<_>>().join(&[f64::NAN; 2]);
            return vec![Series { label: format!("{name} ({count} curves)"), points }];
        }
        let named =
            |(curve, points)| Series { label: format!("{name}{}", self.layout.suffix(curve)), points };
        curves.enumerate().map(named).collect()
    }

    fn curve(&self, curve: usize, cells: usize) -> Vec<Point> {
        let (count, length) = self.layout.shape();
        let (start, stride) = match self.layout {
            Layout::Blocks(_) => (curve * length, 1),
            Layout::Columns { .. } => (curve, count),
        };
        let (xs, ys) = (self.scale.as_ref().and_then(Value::as_doubles), self.numbers.as_doubles());
        let mut thinner = Thinner::new(cells, self.frame.spacing);
        for step in 0..length {
            let at = start + step * stride;
            let y = match ys {
                Some(ys) => ys[at],
                None => self.numbers.element(at).as_ref().and_then(height).unwrap_or(f64::NAN),
            };
            thinner.push([xs.map_or(step as f64, |xs| xs[at]), y]);
        }
        thinner.finish()
    }
}

impl Layout {
    /// The number of curves, and the length of each.
    fn shape(&self) -> (usize, usize) {
        match self {
            Self::Blocks(sizes) => {
                sizes.split_last().map_or((0, 0), |(&length, outer)| (outer.iter().product(), length))
            }
            Self::Columns { rows, columns } => (*columns, *rows),
        }
    }

    /// What tells one curve from the others in the legend.
    fn suffix(&self, mut curve: usize) -> String {
        match self {
            Self::Columns { columns: 1, .. } => String::new(),
            Self::Columns { .. } => format!(", column {curve}"),
            Self::Blocks(sizes) => sizes.iter().rev().skip(1).fold(String::new(), |inner, size| {
                let index = curve % size;
                curve /= size;
                format!("[{index}]{inner}")
            }),
        }
    }
}
