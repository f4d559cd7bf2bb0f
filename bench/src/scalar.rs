//! One row a call.

use std::hint::black_box;

use anyhow::{Context, Result, ensure};
use deferent::{Backend, Engine, Language, Program};

use crate::contest::{Entrant, Table};
use crate::dialect::Dialect;
use crate::formula::Formula;
use crate::peers::{self, NAMES, ROWS, Row};

pub fn run(sources: &[String]) -> Result<Table> {
    let formulas: Vec<Formula> =
        sources.iter().map(|source| Formula::parse(source)).collect::<Result<_>>()?;
    let mut table = Table::default();
    for ((source, formula), in_rust) in sources.iter().zip(&formulas).zip(peers::rust(&formulas)?) {
        let [native, portable] =
            [Backend::Native, Backend::Portable].map(|backend| compile(Language::Ptolemy, source, backend));
        let (native, portable) = (native?, portable?);
        let wanted = [native.call(&ROWS[0])?, native.call(&ROWS[1])?];
        let is_same = |(row, wanted): (&Row, f64)| {
            portable.call(row).is_ok_and(|found| found.to_bits() == wanted.to_bits() || wanted.is_nan())
        };
        ensure!(ROWS.iter().zip(wanted).all(is_same), "the back ends disagree on {source}");
        let job = Job { source, wanted };
        let entrants = vec![
            job.ours("deferent", native),
            job.ours("deferent-portable", portable),
            job.entrant("exprtk", peers::exprtk(source)?),
            job.entrant("fasteval", peers::fasteval(formula)?),
            job.entrant("rust", move |row| in_rust(row)),
        ];
        table.race(source, entrants);
    }
    Ok(table)
}

/// The arithmetic formulas, in each of our languages.
pub fn in_each_language(sources: &[String]) -> Result<Table> {
    let mut table = Table::default();
    for source in sources {
        let Some(programs) = rewritten(source, &NAMES)? else { continue };
        let job = Job { source, wanted: [programs[0].1.call(&ROWS[0])?, programs[0].1.call(&ROWS[1])?] };
        table.race(source, programs.into_iter().map(|(name, program)| job.ours(name, program)).collect());
    }
    Ok(table)
}

/// If a formula is arithmetic: a program for it in each language, with Ptolemy's first.
pub fn rewritten(source: &str, inputs: &[&str]) -> Result<Option<Vec<(&'static str, Program)>>> {
    let formula = Formula::parse(source)?;
    let others = [
        (Language::MWorks, Dialect::Mworks),
        (Language::Ftm, Dialect::Ftm),
        (Language::Spice, Dialect::Spice),
    ];
    let texts = [(Language::Ptolemy, source.to_owned())]
        .into_iter()
        .chain(others.map(|(language, dialect)| (language, dialect.write(&formula))));
    let program = |(language, text): (Language, String)| {
        Ok((language.name(), Engine::with_language(language).compile_with_inputs(&text, inputs)?))
    };
    formula.is_arithmetic().then(|| texts.map(program).collect()).transpose()
}

fn compile(language: Language, source: &str, backend: Backend) -> Result<Program> {
    let mut engine = Engine::with_language(language);
    engine.set_backend(backend);
    engine.compile_with_inputs(source, &NAMES).with_context(|| format!("in {source}"))
}

struct Job<'a> {
    source: &'a str,
    wanted: [f64; 2],
}

impl Job<'_> {
    fn ours(&self, name: &'static str, program: Program) -> Entrant<'static> {
        self.entrant(
            name,
            #[inline(always)]
            move |row| program.call(row).unwrap_or(f64::NAN),
        )
    }

    fn entrant(&self, name: &'static str, mut call: impl FnMut(&Row) -> f64 + 'static) -> Entrant<'static> {
        ROWS.iter().zip(self.wanted).for_each(|(row, wanted)| compare(self.source, wanted, name, call(row)));
        (
            name,
            Box::new(move |repeats| {
                (0..repeats).for_each(|turn| _ = black_box(call(black_box(&ROWS[turn % 2]))))
            }),
        )
    }
}

/// A peer is another language, in which `1/2` may be 0.5, so a difference is only a warning.
pub fn compare(source: &str, ours: f64, peer: &str, theirs: f64) {
    if (ours - theirs).abs() > 1e-9 * ours.abs().max(1.0) || ours.is_nan() != theirs.is_nan() {
        eprintln!("warning: {source} is {ours}, but {theirs} in {peer}");
    }
}
