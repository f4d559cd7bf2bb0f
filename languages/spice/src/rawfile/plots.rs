//! Walks through a file, plot by plot.

use std::sync::Arc;

use deferent_core::{Result, counted, excerpt};

use super::account::{Account, Allowance};
use super::column::{Column, Place};
use super::cursor::Cursor;
use super::dialect::{Dialect, Format};
use super::file::RawFile;
use super::header::{self, Header, Variable};
use super::{RawPlot, RawTrace, binary, text};

pub(super) fn read(account: &mut dyn Account, file: &Arc<RawFile>) -> Result<Vec<RawPlot>> {
    let mut reader = Reader {
        file,
        cursor: Cursor::new(file),
        allowance: Allowance::new(account),
        dialect: Dialect::default(),
        title: String::new(),
        date: String::new(),
    };
    reader.check_start()?;
    let mut plots = Vec::new();
    while reader.find_header()? {
        match Header::read(&mut reader.cursor, &mut reader.allowance)? {
            Some(header) => plots.extend(reader.plot(header)?),
            None if plots.is_empty() => {
                return Err(reader.cursor.damage(file.size(), "it ends before `Values:` or `Binary:`"));
            }
            None => reader.warn("it ends within the header of a plot, which is left out"),
        }
    }
    if plots.is_empty() {
        return Err(reader.cursor.damage(file.size(), "it ends without one whole point"));
    }
    Ok(plots)
}

struct Reader<'a> {
    file: &'a Arc<RawFile>,
    cursor: Cursor<'a>,
    allowance: Allowance<'a>,
    // A plot may leave these to be taken from the one before.
    dialect: Dialect,
    title: String,
    date: String,
}

impl Reader<'_> {
    fn warn(&mut self, cause: impl std::fmt::Display) {
        self.allowance.account.warn(self.file.warning(cause));
    }

    fn check_start(&mut self) -> Result<()> {
        match self.cursor.skip_separators()? {
            [] => Err(self.file.error("it is empty")),
            start if header::opens_header(start) => Ok(()),
            _ => Err(self.cursor.damage(self.cursor.offset(), "it is not a rawfile: expected `Title:`")),
        }
    }

    /// Moves to the next header, if there is one, past any other text. Xyce appends tables, for one.
    fn find_header(&mut self) -> Result<bool> {
        let data_end = self.cursor.offset();
        let mut is_first = true;
        loop {
            let ahead = self.cursor.skip_separators()?;
            if ahead.is_empty() || header::opens_header(ahead) || header::is_cut_opening(ahead) {
                return Ok(!ahead.is_empty());
            }
            let line = self.cursor.line()?.text;
            self.allowance.charge_for_bytes(line.len() as u64)?;
            if line.contains(|c: char| c.is_ascii_control() && !c.is_ascii_whitespace()) {
                self.warn(format_args!("what follows byte {data_end} belongs to no plot, and is left out"));
                return Ok(false);
            } else if std::mem::take(&mut is_first)
                && line.starts_with(|c: char| c.is_ascii_digit() || c == '-')
            {
                self.warn(format_args!(
                    "the numbers after byte {data_end} are past `No. Points`, and are left out"
                ));
            }
        }
    }

    /// The plot whose data are at the cursor, unless it has no whole point.
    fn plot(&mut self, header: Header) -> Result<Option<RawPlot>> {
        self.dialect = Dialect::of(&header, self.file.is_wide, self.dialect);
        for (known, given) in [(&mut self.title, &header.title), (&mut self.date, &header.date)] {
            given.iter().for_each(|given| known.clone_from(given));
        }
        self.allowance.keep(self.title.len() + self.date.len())?;
        self.check_padding(&header)?;
        let formats = self.dialect.formats(&header);
        let (points, places) = self.survey(&header, &formats)?;
        let points = usize::try_from(points).map_err(|_| self.file.error("a plot has too many points"))?;
        self.warn_if_unfinished(&header, points);
        if points == 0 {
            return Ok(None);
        }
        let columns = formats.into_iter().zip(places).enumerate().map(|(index, (format, place))| Column {
            file: self.file.clone(),
            format,
            repair: self.dialect.repair(&header, index),
            place,
        });
        let columns: Vec<Column> = columns.collect();
        let dims = self.plot_dims(&header, &columns[0], points)?;
        self.allowance.keep(size_of_val(&dims[..]).saturating_mul(columns.len()))?;
        let traces = header.variables.into_iter().zip(columns);
        Ok(Some(RawPlot {
            title: self.title.clone(),
            date: self.date.clone(),
            description: header.description,
            traces: traces.map(|(variable, column)| trace(variable, column, points, &dims)).collect(),
        }))
    }

    fn survey(&mut self, header: &Header, formats: &[Format]) -> Result<(u64, Vec<Place>)> {
        let Self { cursor, allowance, dialect, .. } = self;
        Ok(if header.is_binary {
            let (points, places) = binary::survey(cursor, allowance, header, *dialect, formats)?;
            (points, places.into_iter().map(Place::Binary).collect())
        } else {
            let (points, places) = text::survey(cursor, allowance, header, formats)?;
            (points, places.into_iter().map(Place::Text).collect())
        })
    }

    /// Without padding, points shrink as the shorter variables run out.
    fn check_padding(&self, header: &Header) -> Result<()> {
        let is_short = |variable: &Variable| {
            product(&variable.dims).zip(header.points).is_some_and(|(len, points)| (len as u64) < points)
        };
        if header.has_flag("unpadded") && header.variables.iter().any(is_short) {
            let cause = "`unpadded` variables of different lengths are not supported";
            return Err(self
                .cursor
                .damage(self.cursor.offset(), cause)
                .with_help("write it after `unset nopadding`"));
        }
        Ok(())
    }

    fn warn_if_unfinished(&mut self, header: &Header, points: usize) {
        let (name, found) = (excerpt(&header.description), counted(points, "whole point"));
        match header.points {
            Some(promised) if promised == points as u64 => {}
            Some(promised) => {
                self.warn(format_args!("the plot `{name}` is cut short: it has {found} of {promised}"))
            }
            None => {
                self.warn(format_args!("the plot `{name}` is unfinished: it gives no count, and has {found}"))
            }
        }
    }

    fn plot_dims(&mut self, header: &Header, scale: &Column, points: usize) -> Result<Vec<usize>> {
        Ok(if product(&header.dims) == Some(points) {
            header.dims.clone()
        } else if header.has_flag("stepped") {
            scale.even_runs(self.allowance.account, points)?.map(Vec::from).unwrap_or_default()
        } else {
            Vec::new()
        })
    }
}

/// A variable with dimensions of its own may be shorter than its plot; the rest is padding.
fn trace(variable: Variable, column: Column, points: usize, plot_dims: &[usize]) -> RawTrace {
    let Variable { name, kind, dims, scale } = variable;
    let (len, dims) = match product(&dims) {
        Some(len) if len <= points => (len, dims),
        _ => (points, plot_dims.to_vec()),
    };
    let dims = if dims.len() > 1 { dims } else { Vec::new() };
    RawTrace { name, kind, len, is_complex: column.format == Format::Complex, dims, scale, column }
}

/// `None` if there are no dimensions, or if they overflow.
fn product(dims: &[usize]) -> Option<usize> {
    let (&first, rest) = dims.split_first()?;
    rest.iter().try_fold(first, |product, &size| product.checked_mul(size))
}
