//! What comes before the first result: parsing, compiling, and starting a process.

use std::hint::black_box;
use std::path::Path;
use std::process::{Command, Stdio};

use anyhow::{Result, anyhow, ensure};
use deferent::Engine;

use crate::contest::{Table, repeating};
use crate::dialect::Dialect;
use crate::formula::Formula;
use crate::peers::{self, NAMES, ROWS};
use crate::scalar::compare;

/// Each engine exists already, with its variables.
pub fn first_result(sources: &[String]) -> Result<Table> {
    let (mut engine, peer, mut scope) = (Engine::new(), rhai::Engine::new(), rhai::Scope::new());
    for (name, value) in NAMES.into_iter().zip(ROWS[0]) {
        engine.set(name, value)?;
        scope.push(name, value);
    }
    let mut table = Table::default();
    for source in sources {
        let translated = crate::dialect::bare(&Dialect::Rhai.write(&Formula::parse(source)?)).to_owned();
        let mut theirs =
            || peer.eval_expression_with_scope::<rhai::Dynamic>(&mut scope, black_box(&translated));
        let value = theirs().map_err(|error| anyhow!("rhai refuses {translated}: {error}"))?;
        compare(source, engine.eval(source)?.to().unwrap_or(0.0), "rhai", value.as_float().unwrap_or(0.0));
        table.race(
            source,
            vec![repeating("deferent", || engine.eval(black_box(source))), repeating("rhai", theirs)],
        );
    }
    Ok(table)
}

/// Each compiles and then frees.
pub fn compile(sources: &[String]) -> Result<Table> {
    let (engine, mut table) = (Engine::new(), Table::default());
    let peer = peers::exprtk_compiler();
    for source in sources {
        let translated = std::ffi::CString::new(peers::exprtk_text(source))?;
        ensure!(peer(&translated), "ExprTk refuses {source}");
        let ours = || engine.compile_with_inputs(black_box(source), &NAMES);
        ours()?;
        table.race(source, vec![repeating("deferent", ours), repeating("exprtk", || peer(&translated))]);
    }
    Ok(table)
}

pub fn start(command: &Path) -> Result<Table> {
    ensure!(
        Command::new(command).args(["eval", "1+1"]).output()?.stdout == b"2\n",
        "{} gives a wrong sum",
        command.display()
    );
    let run = |program: &Path| Command::new(program).args(["eval", "1+1"]).stdout(Stdio::null()).status();
    let mut table = Table::default();
    for _ in 0..10 {
        table.race(
            "eval 1+1",
            vec![repeating("deferent", || run(command)), repeating("true", || run(Path::new("/bin/true")))],
        );
    }
    Ok(table)
}
