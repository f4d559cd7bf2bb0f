//! One row a call, against ExprTk.

use std::hint::black_box;
use std::path::Path;

use anyhow::{Context, Result, anyhow, ensure};
use deferent::{Backend, Engine, Program};
use exprtk_rs::{Expression, SymbolTable};

use crate::contest::{Entrant, Table};

const NAMES: [&str; 7] = ["a", "b", "c", "x", "y", "z", "w"];
const FIRST: [f64; 7] = [1.1, 2.2, 3.3, 2.123456, 3.123456, 4.123456, 5.123456];
/// The two rows that are used in turn: `a` changes places with `b`, and `x` with `y`.
const ROWS: [[f64; 7]; 2] = [FIRST, [FIRST[1], FIRST[0], FIRST[2], FIRST[4], FIRST[3], FIRST[5], FIRST[6]]];
const EXCHANGED: [usize; 4] = [0, 1, 3, 4];

pub fn run(file: &Path) -> Result<Table> {
    let list = std::fs::read_to_string(file).with_context(|| format!("cannot read {}", file.display()))?;
    let sources: Vec<&str> =
        list.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with('#')).collect();
    ensure!(!sources.is_empty(), "{} has no expressions", file.display());
    let mut table = Table::default();
    for source in sources {
        let (native, portable, mut peer) =
            (compile(source, Backend::Native)?, compile(source, Backend::Portable)?, ExprTk::new(source)?);
        check(source, &native, &portable, &mut peer)?;
        let ours = |name, program: Program| entrant(name, move |row| program.call(row).unwrap_or(f64::NAN));
        table.race(
            source,
            vec![
                ours("deferent", native),
                ours("deferent-portable", portable),
                entrant("exprtk", move |row| peer.call(row)),
            ],
        );
    }
    Ok(table)
}

fn compile(source: &str, backend: Backend) -> Result<Program> {
    let mut engine = Engine::new();
    engine.set_backend(backend);
    engine.compile_with_inputs(source, &NAMES).with_context(|| format!("in {source}"))
}

fn entrant(name: &'static str, mut call: impl FnMut(&[f64; 7]) -> f64 + 'static) -> Entrant<'static> {
    (
        name,
        Box::new(move |repeats| {
            (0..repeats).for_each(|turn| _ = black_box(call(black_box(&ROWS[turn % 2]))))
        }),
    )
}

/// Our back ends must agree exactly. ExprTk is another language, in which `1/2` is 0.5, so there we only warn.
fn check(source: &str, native: &Program, portable: &Program, peer: &mut ExprTk) -> Result<()> {
    for row in &ROWS {
        let (ours, again, theirs) = (native.call(row)?, portable.call(row)?, peer.call(row));
        ensure!(
            ours.to_bits() == again.to_bits() || (ours.is_nan() && again.is_nan()),
            "the back ends disagree on {source}"
        );
        if (ours - theirs).abs() > 1e-9 * ours.abs().max(1.0) {
            eprintln!("warning: {source} is {ours}, but {theirs} in ExprTk");
        }
    }
    Ok(())
}

struct ExprTk(Expression);

impl ExprTk {
    fn new(source: &str) -> Result<Self> {
        let mut symbols = SymbolTable::new();
        symbols.add_pi();
        for (name, value) in NAMES.into_iter().zip(FIRST) {
            symbols.add_variable(name, value)?;
        }
        symbols.add_constant("e", std::f64::consts::E)?;
        let translated = source.replace("&&", " and ").replace("||", " or ");
        Expression::new(&translated, symbols)
            .map(Self)
            .map_err(|error| anyhow!("ExprTk refuses {source}: {error}"))
    }

    /// ExprTk reads its variables where they are kept, so only those that change are written.
    fn call(&mut self, row: &[f64; 7]) -> f64 {
        EXCHANGED.into_iter().for_each(|input| self.0.symbols().value_cell(input).set(row[input]));
        self.0.value()
    }
}
