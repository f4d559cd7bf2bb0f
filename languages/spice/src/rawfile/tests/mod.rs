//! Files are built in memory, in the manner of each simulator.

mod damage;
mod dialects;
mod writing;

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use deferent_core::{Complex, Elements, Error, ErrorKind, OpenFile, Result};

use super::account::Account;
use super::file::RawFile;
use super::{RawPlot, RawTrace, plots};

/// A file that is `start`, and then `filler` up to any size.
#[derive(Debug)]
struct Memory {
    start: Vec<u8>,
    filler: u8,
    size: u64,
    bytes_read: AtomicUsize,
}

impl Memory {
    fn new(start: &[u8], filler: u8, filled: u64) -> Arc<Self> {
        let size = start.len() as u64 + filled;
        Arc::new(Self { start: start.into(), filler, size, bytes_read: AtomicUsize::new(0) })
    }
}

impl OpenFile for Memory {
    fn size(&self) -> u64 {
        self.size
    }

    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> Result<()> {
        assert!(offset + buffer.len() as u64 <= self.size, "a read goes past the end");
        self.bytes_read.fetch_add(buffer.len(), Ordering::Relaxed);
        let stored = self.start.get(offset as usize..).unwrap_or_default();
        let (from_start, filled) = buffer.split_at_mut(stored.len().min(buffer.len()));
        from_start.copy_from_slice(&stored[..from_start.len()]);
        filled.fill(self.filler);
        Ok(())
    }
}

/// Tight limits, and the warnings given.
#[derive(Default)]
struct Ledger {
    steps: usize,
    warnings: Vec<String>,
}

fn within(amount: usize, limit: usize) -> Result<()> {
    if amount > limit { Err(Error::new(ErrorKind::Limit, "over the limit")) } else { Ok(()) }
}

impl Account for Ledger {
    fn charge(&mut self, steps: usize) -> Result<()> {
        self.steps += steps;
        within(self.steps, 1 << 20)
    }

    fn reserve(&self, bytes: usize) -> Result<()> {
        within(bytes, 16 << 20)
    }

    fn warn(&mut self, warning: Error) {
        self.warnings.push(warning.to_string());
    }
}

fn open(file: Arc<Memory>) -> Result<(Vec<RawPlot>, Vec<String>)> {
    let mut ledger = Ledger::default();
    let plots = plots::read(&mut ledger, &Arc::new(RawFile::new("x.raw".into(), file)?))?;
    Ok((plots, ledger.warnings))
}

fn load(bytes: &[u8]) -> Result<(Vec<RawPlot>, Vec<String>)> {
    open(Memory::new(bytes, 0, 0))
}

/// The plots of a file that gives no warning.
fn sound(bytes: &[u8]) -> Vec<RawPlot> {
    let (plots, warnings) = load(bytes).unwrap();
    assert_eq!(warnings, [""; 0]);
    plots
}

/// The numbers of a trace, two for each complex one.
fn numbers(trace: &RawTrace) -> Vec<f64> {
    let elements = trace.column.decode(&mut Ledger::default(), trace.len).unwrap();
    assert_eq!(elements.len(), trace.len);
    match elements {
        Elements::Double(xs) if !trace.is_complex => xs,
        Elements::Complex(zs) if trace.is_complex => {
            zs.iter().flat_map(|&Complex { re, im }| [re, im]).collect()
        }
        _ => panic!("`{}` is of the wrong type", trace.name),
    }
}

fn table(plot: &RawPlot) -> Vec<Vec<f64>> {
    plot.traces.iter().map(numbers).collect()
}

/// A header up to `Values:` or `Binary:`. More lines may follow the flags.
fn header(flags: &str, points: impl std::fmt::Display, variables: &[&str]) -> String {
    let list: String =
        variables.iter().enumerate().map(|(index, line)| format!("\t{index}\t{line}\n")).collect();
    let counts = format!("No. Variables: {}\nNo. Points: {points}", variables.len());
    format!("Title: t\nDate: d\nPlotname: p\nFlags: {flags}\n{counts}\nVariables:\n{list}")
}

fn text(header: &str, values: &str) -> Vec<u8> {
    format!("{header}Values:\n{values}").into()
}

fn binary(header: &str, values: &[f64]) -> Vec<u8> {
    [format!("{header}Binary:\n").into(), doubles(values)].concat()
}

fn doubles(values: &[f64]) -> Vec<u8> {
    values.iter().flat_map(|x| x.to_le_bytes()).collect()
}

fn singles(values: &[f32]) -> Vec<u8> {
    values.iter().flat_map(|x| x.to_le_bytes()).collect()
}

fn wide(text: &str) -> Vec<u8> {
    text.encode_utf16().flat_map(u16::to_le_bytes).collect()
}

fn ltspice(flags: &str, points: usize, data: &[Vec<u8>]) -> Vec<u8> {
    [wide(&(header(flags, points, &["time time", "V(µ) voltage"]) + "Binary:\n")), data.concat()].concat()
}
