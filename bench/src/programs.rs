//! The general evaluator, against rhai.

use anyhow::{Context, Result, anyhow, ensure};
use deferent::Engine;

use crate::contest::{Table, repeating};

/// Each program is a heading, then its Ptolemy statements, then `--`, and then the same work in rhai.
const PROGRAMS: &str = include_str!("../programs.txt");

pub fn run() -> Result<Table> {
    let (mut table, mut peer) = (Table::default(), rhai::Engine::new());
    peer.set_max_call_levels(1000).set_max_expr_depths(0, 0);
    for program in PROGRAMS.split("\n# ").skip(1) {
        let (name, texts) = program.split_once('\n').context("a program has no text")?;
        let (ours, theirs) = texts.split_once("\n--\n").context("a program has no rhai")?;
        let (definitions, last) = ours.rsplit_once('\n').unwrap_or(("", ours));
        let mut engine = Engine::new();
        definitions.lines().try_for_each(|line| engine.eval(line).map(drop))?;
        let (program, script) = (engine.compile_with_inputs(last, &["n"])?, peer.compile(theirs)?);
        // The size is an input, so that neither engine can work out the result ahead.
        let ours = || program.eval(&[1000.into()]);
        let theirs = || peer.eval_ast_with_scope::<i64>(rhai::Scope::new().push("n", 1000_i64), &script);
        let (wanted, found) = (theirs().map_err(|error| anyhow!("{name}: {error}"))?, ours()?.to::<i64>()?);
        ensure!(wanted == found, "{name} gives {found}, but {wanted} in rhai");
        table.race(name, vec![repeating("deferent", ours), repeating("rhai", theirs)]);
    }
    Ok(table)
}
