//! Loading a rawfile and evaluating on it, beside ngspice doing the same.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use deferent::{Engine, Language};

use crate::contest::{Table, repeating};

const POINTS: usize = 1_000_000;
const TRACES: usize = 10;

/// A job's name, its expression, whether its file is complex, and whether that is binary.
const JOBS: [(&str, &str, bool, bool); 3] = [
    ("binary transient", "mean((v(n1)-v(n2))^2)", false, true),
    ("binary AC", "mean(db(v(n1)/v(n2)))", true, true),
    ("text transient", "mean((v(n1)-v(n2))^2)", false, false),
];

pub fn run() -> Result<Table> {
    let (folder, mut table) = (tempfile::tempdir()?, Table::default());
    let (file, deck) = (folder.path().join("data.raw"), folder.path().join("job.cir"));
    for (job, source, is_complex, is_binary) in JOBS {
        write_rawfile(&file, is_complex, is_binary)?;
        std::fs::write(
            &deck,
            format!("job\n.control\nload {}\nprint {source}\nquit\n.endc\n.end\n", file.display()),
        )?;
        let (ours, theirs) = (deferent(&file, source)?, ngspice(&deck)?);
        ensure!((ours - theirs).abs() <= 1e-5 * theirs.abs(), "{job}: {ours} is not {theirs}");
        let entrants =
            vec![repeating("deferent", || deferent(&file, source)), repeating("ngspice", || ngspice(&deck))];
        table.race(job, entrants);
    }
    Ok(table)
}

fn deferent(file: &Path, source: &str) -> Result<f64> {
    let mut engine = Engine::with_language(Language::Spice);
    engine.load(file)?;
    Ok(engine.eval(source)?.to()?)
}

fn ngspice(deck: &Path) -> Result<f64> {
    let output =
        Command::new("ngspice").args(["-b", "-n"]).arg(deck).output().context("ngspice must be installed")?;
    let text = String::from_utf8_lossy(&output.stdout);
    text.lines()
        .find_map(|line| line.strip_prefix("mean")?.rsplit_once(" = ")?.1.trim().parse().ok())
        .with_context(|| format!("ngspice printed {text}"))
}

fn write_rawfile(path: &Path, is_complex: bool, is_binary: bool) -> Result<()> {
    let mut out = BufWriter::new(File::create(path)?);
    let (plot, flag, scale) =
        if is_complex { ("AC", "complex", "frequency") } else { ("Transient", "real", "time") };
    write!(
        out,
        "Title: waves\nDate: today\nPlotname: {plot} Analysis\nFlags: {flag}\nNo. Variables: {TRACES}\nNo. Points: {POINTS}\n"
    )?;
    write!(out, "Variables:\n\t0\t{scale}\t{scale}\n")?;
    (1..TRACES).try_for_each(|trace| writeln!(out, "\t{trace}\tv(n{trace})\tvoltage"))?;
    writeln!(out, "{}", if is_binary { "Binary:" } else { "Values:" })?;
    for point in 0..POINTS {
        let x = (point + 1) as f64 * 1e-3;
        let mut numbers = (0..TRACES).map(|trace| {
            if trace == 0 { [x, 0.0] } else { [trace as f64 + 1.0 + x.sin(), (x * trace as f64).cos()] }
        });
        if is_binary {
            numbers.try_for_each(|parts| {
                parts[..1 + usize::from(is_complex)]
                    .iter()
                    .try_for_each(|part| out.write_all(&part.to_le_bytes()))
            })?;
        } else {
            write!(out, "{point}")?;
            numbers.try_for_each(|[number, _]| writeln!(out, "\t{number:.15e}"))?;
        }
    }
    Ok(out.flush()?)
}
