//! Results as a binary rawfile.

use std::collections::{HashMap, HashSet};
use std::io::{self, BufWriter, Write};

use super::dialect::OUR_FLAG;
use super::{Sheet, SheetColumn};

/// SPICE reads a header into a buffer of 512 bytes, and takes what overflows for a line of its own.
const LONGEST_TEXT: usize = 400;
/// As many as SPICE has room for.
const MOST_DIMS: usize = 8;

/// Writes each sheet as a plot of a binary rawfile. A sheet with no numbers is left out.
pub(crate) fn write_rawfile(sheets: &[Sheet], out: &mut dyn Write) -> io::Result<()> {
    let mut out = BufWriter::with_capacity(64 << 10, out);
    for sheet in sheets {
        let columns: Vec<&SheetColumn> = sheet.columns.iter().filter(|column| column.len() > 0).collect();
        if let Some(points) = columns.iter().map(|column| column.len()).max() {
            let plot = Plot { is_complex: columns.iter().any(|column| column.is_complex()), columns, points };
            plot.write_header(sheet, &mut out)?;
            plot.write_variables(&mut out)?;
            plot.write_points(&mut out)?;
        }
    }
    out.flush()
}

struct Plot<'a> {
    columns: Vec<&'a SheetColumn>,
    points: usize,
    is_complex: bool,
}

impl Plot<'_> {
    fn write_header(&self, sheet: &Sheet, out: &mut impl Write) -> io::Result<()> {
        for (key, text) in [("Title", &sheet.title), ("Date", &sheet.date), ("Plotname", &sheet.description)]
        {
            writeln!(out, "{key}: {}", one_line(text))?;
        }
        writeln!(out, "Flags: {} {OUR_FLAG}", if self.is_complex { "complex" } else { "real" })?;
        writeln!(out, "No. Variables: {}\nNo. Points: {}", self.columns.len(), self.points)?;
        if (2..=MOST_DIMS).contains(&sheet.dims.len()) {
            let dims: Vec<String> = sheet.dims.iter().map(usize::to_string).collect();
            writeln!(out, "Dimensions: {}", dims.join(","))?;
        }
        Ok(())
    }

    fn write_variables(&self, out: &mut impl Write) -> io::Result<()> {
        writeln!(out, "Variables:")?;
        let mut names = Names::default();
        for (index, column) in self.columns.iter().enumerate() {
            write!(out, "\t{index}\t{}\t{}", names.unique(one_word(&column.name)), column.kind)?;
            if column.len() < self.points {
                write!(out, " dims={}", column.len())?;
            }
            writeln!(out)?;
        }
        Ok(())
    }

    fn write_points(&self, out: &mut impl Write) -> io::Result<()> {
        writeln!(out, "Binary:")?;
        for point in 0..self.points {
            for column in &self.columns {
                let z = column.get(point).unwrap_or_default();
                out.write_all(&z.re.to_le_bytes())?;
                if self.is_complex {
                    out.write_all(&z.im.to_le_bytes())?;
                }
            }
        }
        Ok(())
    }
}

/// The names of one plot. SPICE ignores their case.
#[derive(Default)]
struct Names {
    taken: HashSet<String>,
    last_suffix: HashMap<String, usize>,
}

impl Names {
    fn unique(&mut self, wanted: String) -> String {
        let suffix = self.last_suffix.entry(wanted.to_lowercase()).or_insert(1);
        let mut name = wanted.clone();
        while !self.taken.insert(name.to_lowercase()) {
            *suffix += 1;
            name = format!("{wanted}_{suffix}");
        }
        name
    }
}

fn is_blank(c: char) -> bool {
    c.is_control() || c.is_whitespace()
}

fn one_line(text: &str) -> String {
    text[..text.floor_char_boundary(LONGEST_TEXT)].replace(is_blank, " ").trim().into()
}

/// An expression as a name that every reader takes whole and leaves as it is.
fn one_word(text: &str) -> String {
    let mut word = String::new();
    for piece in one_line(text).split_whitespace() {
        if word.ends_with(char::is_alphanumeric) && piece.starts_with(char::is_alphanumeric) {
            word.push('_');
        }
        word.push_str(piece);
    }
    match word.chars().next() {
        None => "unnamed".into(),
        // A reader would take it for the number of a node.
        Some('0'..='9') => without_bare_commas(&format!("({word})")),
        Some(_) => without_bare_commas(&word),
    }
}

/// ngspice ends a name at a comma outside parentheses.
fn without_bare_commas(word: &str) -> String {
    let mut depth = 0;
    let replace = |c| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        if c == ',' && depth < 1 { '_' } else { c }
    };
    word.chars().map(replace).collect()
}
