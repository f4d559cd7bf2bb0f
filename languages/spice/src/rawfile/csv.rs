//! Results as comma-separated values.

use std::io::{self, BufWriter, Write};

use deferent_core::csv;

use super::{Sheet, SheetColumn};

/// Writes the sheets side by side.
pub(crate) fn write_csv(sheets: &[Sheet], out: &mut dyn Write) -> io::Result<()> {
    let columns: Vec<&SheetColumn> = sheets.iter().flat_map(|sheet| &sheet.columns).collect();
    let Some(rows) = columns.iter().map(|column| column.len()).max() else { return Ok(()) };
    let mut out = BufWriter::new(out);
    let headings: Vec<String> = columns
        .iter()
        .flat_map(|column| headings(column))
        .map(|heading| csv::cell(&heading).into_owned())
        .collect();
    writeln!(out, "{}", headings.join(","))?;
    for row in 0..rows {
        let numbers = columns.iter().flat_map(|column| {
            let z = column.get(row);
            [z.map(|z| z.re), z.map(|z| z.im)].into_iter().take(if column.is_complex() { 2 } else { 1 })
        });
        write_row(numbers, &mut out)?;
    }
    out.flush()
}

fn headings(column: &SheetColumn) -> Vec<String> {
    let name = &column.name;
    if column.is_complex() { vec![format!("re({name})"), format!("im({name})")] } else { vec![name.clone()] }
}

fn write_row(numbers: impl Iterator<Item = Option<f64>>, out: &mut impl Write) -> io::Result<()> {
    for (position, number) in numbers.enumerate() {
        if position > 0 {
            out.write_all(b",")?;
        }
        // Both forms have the fewest digits that read back exactly.
        match number {
            Some(x) if x == 0.0 || (1e-4..1e16).contains(&x.abs()) => write!(out, "{x}")?,
            Some(x) => write!(out, "{x:e}")?,
            None => {}
        }
    }
    out.write_all(b"\n")
}
