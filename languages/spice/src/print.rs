//! How values are shown: a number with its suffix and unit, or a table over the scale.

use std::borrow::Cow;
use std::fmt::Write;

use deferent_core::{Array, Complex, Context, Extent, Object, Result, Value, printf};

use crate::scale;
use crate::syntax::{Cursor, SUFFIXES};
use crate::vector::Vector;
use crate::workspace::{Heading, Settings, Workspace};

const INDEX_WIDTH: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Layout {
    /// A table, unless every vector is one number.
    Fitting,
    Table,
    Line,
}

/// The result of a statement: vectors, and all that it takes to print or export them.
#[derive(Clone, Debug)]
pub(crate) struct Shown {
    /// Each with the text of its expression, and with its scale only if that fits. There is at least one.
    pub columns: Vec<(String, Vector)>,
    pub heading: Heading,
    layout: Layout,
    decimals: usize,
}

impl Shown {
    pub fn of(cx: &mut Context, columns: Vec<(&str, Vector)>, layout: Layout) -> Result<Value> {
        let workspace = Workspace::of(cx.scope);
        let mut complete = |(caption, vector): (&str, Vector)| {
            let scale =
                if vector.len() > 1 || vector.scale.is_some() { scale::fitting(cx, &vector)? } else { None };
            Ok((caption.to_owned(), Vector { scale, ..vector }))
        };
        let columns = columns.into_iter().map(&mut complete).collect::<Result<_>>()?;
        Ok(Value::object(Self {
            columns,
            heading: workspace.current().heading.clone(),
            layout,
            decimals: workspace.settings.numdgt,
        }))
    }

    /// How a value that is neither nil nor text is shown.
    pub fn view(value: &Value) -> Cow<'_, Self> {
        value.downcast().map_or_else(|| Cow::Owned(Self::bare(value)), Cow::Borrowed)
    }

    /// The vector that a statement's or an expression's result stands for.
    pub fn first_vector(value: &Value) -> Vector {
        value.downcast::<Self>().map_or_else(|| Vector::of(value), |shown| shown.columns[0].1.clone())
    }

    /// A vector that is no statement's result.
    fn bare(value: &Value) -> Self {
        let mut vector = Vector::of(value);
        vector.scale.take_if(|scale| scale.numbers.len() != vector.numbers.len());
        Self {
            columns: vec![(String::new(), vector)],
            heading: Heading::default(),
            layout: Layout::Fitting,
            decimals: Settings::DEFAULT.numdgt,
        }
    }

    fn is_table(&self) -> bool {
        self.layout == Layout::Table
            || (self.layout == Layout::Fitting && self.columns.iter().any(|(_, vector)| vector.len() > 1))
    }

    fn rows(&self) -> usize {
        self.columns.iter().map(|(_, vector)| vector.len()).max().unwrap_or(0)
    }

    fn width(&self, is_complex: bool) -> usize {
        (self.decimals + 10) * (1 + usize::from(is_complex))
    }

    /// The most bytes that it prints as. A table pads each row to its full width, however short some columns are.
    fn printed_size(&self) -> usize {
        let shared_rows = self.is_table().then(|| self.rows());
        let column = |(caption, vector): &(String, Vector)| {
            shared_rows
                .unwrap_or(vector.len())
                .saturating_mul(self.width(vector.is_complex()))
                .saturating_add(caption.len())
        };
        let index_and_scale = shared_rows.unwrap_or(0) * (INDEX_WIDTH + self.width(false));
        self.columns.iter().map(column).fold(index_and_scale, usize::saturating_add)
    }

    fn print(&self, out: &mut String) {
        if self.is_table() {
            return self.table(out);
        }
        for (position, (caption, vector)) in self.columns.iter().enumerate() {
            out.push_str(if position > 0 { "\n" } else { "" });
            let mut cursor = Cursor::new(caption);
            cursor.number();
            if !cursor.is_at_end() {
                _ = write!(out, "{} = ", inert(caption));
            }
            if vector.len() == 1 { self.scalar(vector, out) } else { self.line(vector, out) }
        }
    }

    fn scalar(&self, vector: &Vector, out: &mut String) {
        let Complex { re, im } = vector.first();
        out.push_str(&suffixed(re, self.decimals));
        if vector.is_complex() {
            _ = write!(out, ",{}", suffixed(im, self.decimals));
        }
        _ = write!(out, "{}", vector.unit);
    }

    fn line(&self, vector: &Vector, out: &mut String) {
        out.push('(');
        for number in vector.numbers.iter() {
            out.push(' ');
            self.cell(&number, ",", out);
        }
        out.push_str(" )");
    }

    fn cell(&self, number: &Value, comma: &str, out: &mut String) {
        let Complex { re, im } = number.to_complex().unwrap_or_default();
        out.push_str(&scientific(re, self.decimals));
        if matches!(number, Value::Complex(_)) {
            out.extend([comma, &scientific(im, self.decimals)]);
        }
    }

    fn table(&self, out: &mut String) {
        let rows = self.rows();
        let scale = self
            .columns
            .iter()
            .find(|(_, vector)| vector.len() == rows)
            .and_then(|(_, vector)| vector.scale.as_ref());
        let scale = scale
            .filter(|scale| !self.columns[0].0.eq_ignore_ascii_case(&scale.name))
            .map(|scale| (scale.name.clone(), Vector::sharing(scale.reals())));
        let columns: Vec<_> = scale
            .iter()
            .chain(&self.columns)
            .map(|(caption, vector)| (caption, vector, self.width(vector.is_complex())))
            .collect();
        let total = INDEX_WIDTH + columns.iter().map(|&(.., width)| width).sum::<usize>();
        self.heading(
            total,
            columns.iter().map(|&(caption, _, width)| format!("{:<width$}", inert(caption) + " ")).collect(),
            out,
        );
        for row in 0..rows {
            let mut column_start = out.len() + 1 + INDEX_WIDTH;
            _ = write!(out, "\n{row}");
            for (_, vector, width) in &columns {
                if let Some(number) = vector.numbers.get(row) {
                    out.extend(std::iter::repeat_n(' ', column_start.saturating_sub(out.len()).max(1)));
                    self.cell(&number, ", ", out);
                }
                column_start += width;
            }
        }
    }

    fn heading(&self, width: usize, captions: String, out: &mut String) {
        let Heading { title, description, date } = &self.heading;
        for line in [title, format!("{description}  {date}").trim()]
            .into_iter()
            .filter(|line: &&str| !line.is_empty())
        {
            _ = writeln!(out, "{}", inert(line));
        }
        let rule = "-".repeat(width);
        _ = write!(out, "{rule}\n{}\n{rule}", format!("{:<INDEX_WIDTH$}{captions}", "Index").trim_end());
    }
}

impl Object for Shown {
    fn extent(&self) -> Extent {
        self.columns.iter().fold(Extent::default(), |extent, (_, vector)| extent.beside(vector.extent()))
    }

    fn output_size(&self) -> usize {
        let as_data =
            self.columns.iter().map(|(_, vector)| vector.output_size()).fold(0, usize::saturating_add);
        as_data.max(self.printed_size())
    }

    fn to_plain(&self) -> Option<Value> {
        match &self.columns[..] {
            [(_, only)] => only.to_plain(),
            several => {
                Some(Array::new(several.iter().filter_map(|(_, vector)| vector.to_plain()).collect()).into())
            }
        }
    }
}

pub(crate) fn print(value: &Value, out: &mut String) {
    match value {
        Value::Nil => {}
        Value::Text(text) => out.push_str(text),
        _ => Shown::view(value).print(out),
    }
}

/// A file's text without the control characters that a terminal would obey.
pub(crate) fn inert(text: &str) -> String {
    text.replace(char::is_control, " ")
}

fn scientific(x: f64, decimals: usize) -> String {
    if x.is_finite() {
        format!("{}{}", if x < 0.0 { "-" } else { "" }, printf::scientific(x.abs(), decimals, false))
    } else {
        x.to_string().to_lowercase()
    }
}

/// `x` in `decimals + 1` digits, less trailing zeros, with an exponent that is a multiple of three or its suffix.
fn suffixed(x: f64, decimals: usize) -> String {
    let text = format!("{:.decimals$e}", x.abs());
    let Some((mantissa, Ok(exponent))) =
        text.split_once('e').map(|(mantissa, exponent)| (mantissa, exponent.parse::<i64>()))
    else {
        return scientific(x, decimals);
    };
    let digits = format!("{:0<3}", mantissa.replace('.', ""));
    let (whole, fraction) = digits.split_at(1 + exponent.rem_euclid(3) as usize);
    let number = format!("{}{whole}.{fraction}", if x < 0.0 { "-" } else { "" });
    let number = number.trim_end_matches('0').trim_end_matches('.');
    match exponent - exponent.rem_euclid(3) {
        0 => number.to_owned(),
        power
            if let Some((suffix, ..)) =
                SUFFIXES.iter().find(|suffix| (suffix.1, suffix.2) == (power, 1.0)) =>
        {
            format!("{number}{suffix}")
        }
        power => format!("{number}e{power}"),
    }
}
