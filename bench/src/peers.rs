//! The other engines, each as a function of one row.

use std::process::Command;

use anyhow::{Result, anyhow, ensure};
use exprtk_rs::{Expression, SymbolTable};
use fasteval::{Compiler, Evaler};

use crate::dialect::Dialect;
use crate::formula::Formula;

pub type Row = [f64; 7];

pub const NAMES: [&str; 7] = ["a", "b", "c", "x", "y", "z", "w"];
const FIRST: Row = [1.1, 2.2, 3.3, 2.123456, 3.123456, 4.123456, 5.123456];
/// The two rows that are used in turn: `a` changes places with `b`, and `x` with `y`.
pub const ROWS: [Row; 2] = [FIRST, [FIRST[1], FIRST[0], FIRST[2], FIRST[4], FIRST[3], FIRST[5], FIRST[6]]];
const EXCHANGED: [usize; 4] = [0, 1, 3, 4];

fn exprtk_symbols() -> Result<SymbolTable> {
    let mut symbols = SymbolTable::new();
    symbols.add_pi();
    for (name, value) in NAMES.into_iter().zip(FIRST) {
        symbols.add_variable(name, value)?;
    }
    symbols.add_constant("e", std::f64::consts::E)?;
    Ok(symbols)
}

pub fn exprtk_text(source: &str) -> String {
    source.replace("&&", " and ").replace("||", " or ")
}

/// ExprTk reads its variables where they are kept, so only those that change are written.
pub fn exprtk(source: &str) -> Result<impl FnMut(&Row) -> f64 + use<>> {
    let mut expression = Expression::new(&exprtk_text(source), exprtk_symbols()?)
        .map_err(|error| anyhow!("ExprTk refuses {source}: {error}"))?;
    Ok(move |row: &Row| {
        EXCHANGED.into_iter().for_each(|input| expression.symbols().value_cell(input).set(row[input]));
        expression.value()
    })
}

/// Says whether a text compiles. The safe binding would make a parser each time, which costs more than compiling.
#[allow(unsafe_code, reason = "ExprTk's C interface")]
pub fn exprtk_compiler() -> impl Fn(&std::ffi::CStr) -> bool {
    use exprtk_sys::*;
    // SAFETY: the parser, the table and the variables are never freed, and each expression is freed once.
    unsafe {
        let (parser, symbols) = (parser_new(), symbol_table_new());
        symbol_table_add_pi(symbols);
        for name in NAMES.into_iter().chain(["e"]).flat_map(std::ffi::CString::new) {
            symbol_table_add_variable(symbols, name.as_ptr(), Box::leak(Box::new(1.0)), false);
        }
        move |text| {
            let expression = expression_new();
            expression_register_symbol_table(expression, symbols);
            let is_compiled = parser_compile(parser, text.as_ptr(), expression);
            expression_destroy(expression);
            is_compiled
        }
    }
}

pub fn fasteval(formula: &Formula) -> Result<impl FnMut(&Row) -> f64 + use<>> {
    let mut slab = fasteval::Slab::with_capacity(1024);
    let parsed = fasteval::Parser::new().parse(&Dialect::Fasteval.write(formula), &mut slab.ps)?;
    let compiled = parsed.from(&slab.ps).compile(&slab.ps, &mut slab.cs);
    Ok(move |row: &Row| {
        let mut look_up = |name: &str, _: Vec<f64>| {
            Some(row[NAMES.iter().position(|known| known.as_bytes()[0] == name.as_bytes()[0])?])
        };
        compiled.eval(&slab, &mut look_up).unwrap_or(f64::NAN)
    })
}

/// Has `rustc` compile each formula as a function, in a library that then stays loaded.
#[allow(unsafe_code, reason = "loads the library that it has just built")]
pub fn rust(formulas: &[Formula]) -> Result<Vec<extern "C" fn(&Row) -> f64>> {
    let function = |(n, formula): (usize, &Formula)| {
        let (names, body) = (NAMES.join(", "), Dialect::Rust.write(formula));
        format!(
            "#[no_mangle] pub extern \"C\" fn f{n}(&[{names}]: &[f64; 7]) -> f64 {{ f64::from({body}) }}\n"
        )
    };
    let folder = tempfile::tempdir()?;
    let (source, built) = (folder.path().join("formulas.rs"), folder.path().join("formulas.so"));
    std::fs::write(&source, formulas.iter().enumerate().map(function).collect::<String>())?;
    let flags = ["-Copt-level=3", "-Ctarget-cpu=native", "-Awarnings", "--crate-type=cdylib", "-o"];
    ensure!(
        Command::new("rustc").args(flags).args([&built, &source]).status()?.success(),
        "rustc refuses the formulas"
    );
    // SAFETY: the library has only these functions, each of this type, and is never unloaded.
    unsafe {
        let library = Box::leak(Box::new(libloading::Library::new(&built)?));
        (0..formulas.len()).map(|n| Ok(*library.get(format!("f{n}").as_bytes())?)).collect()
    }
}
