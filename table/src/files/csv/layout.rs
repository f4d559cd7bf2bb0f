//! Finds the table in a file: its delimiter, and the line of its header.

use deferent_core::{Error, Result, excerpt};

use super::cutter::Cutter;
use super::number::is_number;
use super::scanner::{Scanner, reach};
use crate::files::options::{Notify, ReadOptions};

/// Of those that fit equally well, the one that is least likely to be part of a cell comes first.
const DELIMITERS: [u8; 4] = [b'\t', b';', b',', b'|'];
const SAMPLE_RECORDS: usize = 1000;

/// Moves `cutter` to the header, and gives the delimiter.
pub fn find_table(
    cutter: &mut Cutter,
    name: &str,
    is_tsv: bool,
    options: &ReadOptions,
    notify: &Notify,
) -> Result<u8> {
    let declared = declared_delimiter(cutter.sample()?);
    let given = options.delimiter.or(declared);
    if given.is_some_and(|delimiter| !delimiter.is_ascii() || b"\"\r\n".contains(&delimiter)) {
        return Err(Error::bad_value("the delimiter must be ASCII, and not a quote or a line end"));
    }
    let above = options.header_line.unwrap_or(0).saturating_sub(1) as u64;
    cutter.skip_to(above.max(u64::from(declared.is_some())))?;
    let (before, sample) = (cutter.lines_before, cutter.sample()?);
    if above > 0 && sample.trim_ascii().is_empty() {
        return Err(Error::bad_value(format!("{name} has no header at line {}", above + 1))
            .with_help("`--header-line` counts the lines of the file from 1"));
    }

    let read = |delimiter| Reading::of(sample, delimiter, options.header_line.is_none());
    let reading = given.map(read).unwrap_or_else(|| choose(sample, read, is_tsv, name, notify));
    let header = before + u64::from(reading.header_line);
    if reading.has_title {
        let first =
            sample.trim_ascii().split(|byte| matches!(byte, b'\n' | b'\r')).next().unwrap_or_default();
        let (line, title) = (header + 1, excerpt(&String::from_utf8_lossy(first)));
        notify(format!(
            "the header of {name} is taken to be line {line}, below `{title}`; `--header-line` names another"
        ));
        cutter.skip_to(header)?;
    }
    Ok(reading.delimiter)
}

/// Excel's first line, such as `sep=;`.
fn declared_delimiter(text: &[u8]) -> Option<u8> {
    let line = text.split(|byte| matches!(byte, b'\n' | b'\r')).next()?;
    let (key, rest) = line.strip_prefix(b"\"").unwrap_or(line).split_at_checked(4)?;
    let (&delimiter, rest) = rest.split_first()?;
    let is_alone = rest.iter().all(|byte| [delimiter, b'"', b' '].contains(byte));
    (key.eq_ignore_ascii_case(b"sep=") && is_alone).then_some(delimiter)
}

fn choose(sample: &[u8], read: impl Fn(u8) -> Reading, is_tsv: bool, name: &str, notify: &Notify) -> Reading {
    let present = DELIMITERS.into_iter().filter(|&delimiter| memchr::memchr(delimiter, sample).is_some());
    let mut readings: Vec<Reading> = present.map(&read).filter(|reading| reading.width > 1).collect();
    if is_tsv {
        // The name is believed, unless the file is plainly something else.
        let has_tabs = readings.iter().any(|reading| reading.delimiter == b'\t');
        readings.retain(|reading| if has_tabs { reading.delimiter == b'\t' } else { reading.fit == 1.0 });
    }
    readings.sort_by(|a, b| b.fit.total_cmp(&a.fit).then(a.header_line.cmp(&b.header_line)));
    if let [best, next, ..] = &readings[..]
        && (best.fit, best.header_line) == (next.fit, next.header_line)
    {
        let (best, next) = (char::from(best.delimiter), char::from(next.delimiter));
        notify(format!("{name} is split at {best:?}, though {next:?} fits too; `--delimiter` chooses"));
    }
    readings.into_iter().next().unwrap_or_else(|| read(if is_tsv { b'\t' } else { lone_delimiter(sample) }))
}

/// A file of one column shows no delimiter. If its commas are in numbers, it comes from a land of semicolons.
fn lone_delimiter(sample: &[u8]) -> u8 {
    let text = String::from_utf8_lossy(sample);
    let with_commas: Vec<&str> = text.split(['\n', '\r']).filter(|line| line.contains(',')).collect();
    let numbers = with_commas.iter().filter(|line| is_number(line)).count();
    if numbers * 2 > with_commas.len() { b';' } else { b',' }
}

/// What the sample is with one delimiter.
struct Reading {
    delimiter: u8,
    /// How many lines come before the header.
    header_line: u32,
    has_title: bool,
    width: usize,
    /// The share of the records that belong to the table.
    fit: f64,
}

impl Reading {
    fn of(sample: &[u8], delimiter: u8, may_have_title: bool) -> Self {
        let shapes = shapes(sample, delimiter);
        let index = if may_have_title { header_below_title(&shapes) } else { 0 };
        let (header_line, width) = shapes.get(index).map_or((0, 0), |header| (header.line, header.cells));
        let fit = fitting(&shapes[index..]) as f64 / shapes.len().max(1) as f64;
        Self { delimiter, header_line, has_title: index > 0, width, fit }
    }
}

/// What matters of a record that is not blank.
struct Shape {
    line: u32,
    cells: usize,
    reach: usize,
    filled: usize,
    numbers: usize,
    follows_blank: bool,
    is_flawed: bool,
    /// Whether it starts with `#`, and whether with `# `.
    has_hash: bool,
    has_spaced_hash: bool,
}

fn shapes(sample: &[u8], delimiter: u8) -> Vec<Shape> {
    let mut scanner = Scanner::new(sample.to_vec(), delimiter);
    let (mut shapes, mut cells, mut follows_blank) = (Vec::new(), Vec::new(), false);
    while let Some(record) = scanner.next(&mut cells).filter(|_| shapes.len() < SAMPLE_RECORDS) {
        let (reach, first) = (reach(&cells), scanner.content(cells[0]));
        if reach > 0 {
            shapes.push(Shape {
                line: record.line,
                cells: cells.len(),
                reach,
                filled: cells.iter().filter(|cell| !cell.is_empty()).count(),
                numbers: cells.iter().filter(|&&cell| is_number(scanner.content(cell))).count(),
                follows_blank,
                is_flawed: record.flaw.is_some(),
                has_hash: first.starts_with('#'),
                has_spaced_hash: first.starts_with("# "),
            });
        }
        follows_blank = reach == 0;
        cells.clear();
    }
    shapes
}

/// How many records fit under the first, itself included.
fn fitting(table: &[Shape]) -> usize {
    let fits = |row: &&Shape| !row.is_flawed && row.cells >= table[0].reach && row.reach <= table[0].cells;
    table.iter().filter(fits).count()
}

/// Which record is the header. It is the first unless there is good reason, as a wrong guess loses rows.
fn header_below_title(shapes: &[Shape]) -> usize {
    let comments = count_comments(shapes);
    let rest = &shapes[comments..];
    comments + first_wide(rest).filter(|&index| is_header(rest, index)).or(above_numbers(rest)).unwrap_or(0)
}

/// A header can start with `#` too, as in `#,name` and `# of items,price`, but then data follows it.
fn count_comments(shapes: &[Shape]) -> usize {
    let count = shapes.iter().take_while(|shape| shape.has_hash).count();
    let (Some(last), Some(next)) = (shapes[..count].last(), shapes.get(count)) else { return 0 };
    let is_prose = (last.has_spaced_hash || last.filled == 1) && next.numbers == 0;
    match (last.cells == next.cells && !is_prose, last.numbers) {
        (false, _) => count,
        (true, 0) if shapes[..count - 1].iter().all(|shape| shape.cells != next.cells) => count - 1,
        (true, _) => 0,
    }
}

/// The first record that is as wide as most of those with several cells.
fn first_wide(shapes: &[Shape]) -> Option<usize> {
    let mut reaches: Vec<usize> = shapes.iter().map(|shape| shape.reach).filter(|&reach| reach > 1).collect();
    reaches.sort_unstable();
    let usual = *reaches.get(reaches.len() / 2)?;
    shapes.iter().position(|shape| shape.reach >= usual)
}

fn is_header(shapes: &[Shape], index: usize) -> bool {
    let (above, table) = shapes.split_at(index);
    let (header, rows) = (&table[0], &table[1..]);
    if above.is_empty() {
        return true;
    }
    if rows.is_empty() || fitting(table) * 2 <= table.len() {
        return false;
    }
    // Some names may be numbers, such as years, if nothing above could be the header.
    if header.follows_blank || above.iter().all(|shape| shape.cells == 1) {
        return header.numbers < header.filled;
    }
    header.numbers == 0 && (above.iter().all(|shape| shape.filled == 1) || rows[0].numbers > 0)
}

/// Where widths tell nothing: the record that has a blank line above it, and the first numbers below.
fn above_numbers(shapes: &[Shape]) -> Option<usize> {
    let index = shapes.iter().position(|shape| shape.numbers > 0)?.checked_sub(1)?;
    (shapes[index].follows_blank && !shapes[index + 1].follows_blank).then_some(index)
}
