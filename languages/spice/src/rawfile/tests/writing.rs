//! CSV, and rawfiles that are read back.

use deferent_core::Array;

use super::*;
use crate::rawfile::{Sheet, SheetColumn, write_csv, write_rawfile};

fn column(name: &str, elements: Elements) -> SheetColumn {
    SheetColumn { name: name.into(), kind: "notype", numbers: Arc::new(Array::new(elements)) }
}

fn real(name: &str, xs: &[f64]) -> SheetColumn {
    column(name, Elements::Double(xs.into()))
}

fn complex(name: &str, re: f64, im: f64) -> SheetColumn {
    column(name, Elements::Complex(vec![Complex::new(re, im)]))
}

fn sheet(columns: Vec<SheetColumn>) -> Sheet {
    Sheet { title: "t".into(), date: "d".into(), description: "p".into(), dims: Vec::new(), columns }
}

fn csv(sheets: &[Sheet]) -> String {
    let mut out = Vec::new();
    write_csv(sheets, &mut out).unwrap();
    String::from_utf8(out).unwrap()
}

fn rawfile(sheets: &[Sheet]) -> Vec<u8> {
    let mut out = Vec::new();
    write_rawfile(sheets, &mut out).unwrap();
    out
}

#[test]
fn csv_puts_sheets_side_by_side() {
    let sheets = [sheet(vec![complex("z", 0.1, -2.0)]), sheet(vec![real("x", &[1e-9, 1.0 / 3.0, 1e300])])];
    assert_eq!(csv(&sheets), "re(z),im(z),x\n0.1,-2,1e-9\n,,0.3333333333333333\n,,1e300\n");
}

#[test]
fn csv_headings_stay_text() {
    let columns = ["v(a,b)", "\"q\"", "-x", "=a\nb", "a;=b"].map(|name| real(name, &[]));
    assert_eq!(csv(&[sheet(columns.into())]), "\"v(a,b)\",\"\"\"q\"\"\",'-x,\"'=a\nb\",\"a;=b\"\n");
}

#[test]
fn rawfiles_read_back_exactly() {
    // These look much more likely in the other byte order.
    let odd = [1.0, 2.0, 3.0, 4.0].map(|x: f64| f64::from_bits(x.to_bits().swap_bytes()));
    let sheets = [
        Sheet { dims: vec![2, 2], ..sheet(vec![real("time", &odd), real("short", &odd[..1])]) },
        sheet(Vec::new()),
        sheet(vec![complex("frequency", 1.0, 2.0), real("x", &[f64::INFINITY])]),
    ];
    let plots = sound(&rawfile(&sheets));
    assert_eq!(table(&plots[0]), [&odd[..], &odd[..1]]);
    assert_eq!(plots[0].traces[0].dims, [2, 2]);
    assert_eq!(table(&plots[1]), [[1.0, 2.0], [f64::INFINITY, 0.0]]);
}

#[test]
fn names_become_unique_words() {
    let given = ["v(a, b) + 1", "a and\nb", "x", "X", "x_2", "", "2*x", "1,2", "a,b"];
    let plots = sound(&rawfile(&[sheet(given.map(|name| real(name, &[1.0])).into())]));
    let names: Vec<&str> = plots[0].traces.iter().map(|trace| &*trace.name).collect();
    assert_eq!(names, ["v(a,b)+1", "a_and_b", "x", "X_2", "x_2_2", "unnamed", "(2*x)", "(1,2)", "a_b"]);
}

#[test]
fn text_cannot_add_a_line_to_the_header() {
    for text in ["a\nCommand: x\r\0".into(), "é".repeat(252) + "Command: x"] {
        let columns = vec![real(&text, &[0.0])];
        let sheet = Sheet { title: text.clone(), date: text.clone(), description: text, ..sheet(columns) };
        let file = String::from_utf8(rawfile(&[sheet])).unwrap();
        assert_eq!(file.split(['\n', '\r']).count(), 10);
        assert!(file.lines().all(|line| line.len() < 500));
    }
}

#[test]
fn a_failed_write_is_reported() {
    for write in [write_csv, write_rawfile] {
        assert!(write(&[sheet(vec![real("x", &[1.0])])], &mut &mut [0u8; 2][..]).is_err());
    }
}
