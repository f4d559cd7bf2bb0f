//! Writes results with their scales. Results that share a scale stand side by side.

use std::io::{self, Write};

use deferent_core::{Element, Value};

use crate::print::Shown;
use crate::rawfile::{self, Sheet, SheetColumn};
use crate::vector::Vector;
use crate::workspace::Heading;

/// Writes results as CSV.
pub fn write_csv(results: &[Value], out: &mut dyn Write) -> io::Result<()> {
    rawfile::write_csv(&sheets(results), out)
}

/// Writes results as a binary rawfile, with a plot for each scale.
pub fn write_rawfile(results: &[Value], out: &mut dyn Write) -> io::Result<()> {
    rawfile::write_rawfile(&sheets(results), out)
}

fn sheets(results: &[Value]) -> Vec<Sheet> {
    let mut sheets = Vec::new();
    for result in results.iter().filter(|result| !matches!(result, Value::Nil | Value::Text(_))) {
        let shown = Shown::view(result);
        shown.columns.iter().for_each(|(caption, vector)| add(&mut sheets, &shown.heading, caption, vector));
    }
    sheets
}

fn add(sheets: &mut Vec<Sheet>, heading: &Heading, caption: &str, vector: &Vector) {
    let scale = scale_column(vector);
    let fits = |sheet: &Sheet| {
        let known = &sheet.columns[0];
        sheet.dims == vector.dims
            && known.name == scale.name
            && f64::slice(&known.numbers) == f64::slice(&scale.numbers)
    };
    let is_scale = caption.eq_ignore_ascii_case(&scale.name);
    let position = sheets.iter().position(fits).unwrap_or_else(|| {
        let Heading { title, description, date } = heading.clone();
        sheets.push(Sheet { title, date, description, dims: vector.dims.clone(), columns: vec![scale] });
        sheets.len() - 1
    });
    if !is_scale || vector.scale.is_none() {
        let name = if caption.is_empty() { "value" } else { caption }.to_owned();
        sheets[position].columns.push(SheetColumn {
            name,
            kind: vector.unit.kind(),
            numbers: vector.numbers.clone(),
        });
    }
}

/// The real parts of the vector's scale, or else its positions.
fn scale_column(vector: &Vector) -> SheetColumn {
    match &vector.scale {
        Some(scale) => {
            SheetColumn { name: scale.name.clone(), kind: scale.unit.kind(), numbers: scale.reals() }
        }
        None => SheetColumn {
            name: "index".into(),
            kind: "notype",
            numbers: Vector::new((0..vector.len()).map(|k| k as f64).collect()).numbers,
        },
    }
}
