//! What each fuzz target does with its bytes. Any outcome will do but a panic, a hang or a disagreement.

use std::io::{Cursor, sink};

use deferent::table::{Formulas, Input, OnError, Output};
use deferent::{Backend, Engine, Language, Limits, Value};

fn engine(language: Language) -> Engine {
    let mut engine = Engine::with_language(language);
    engine.set_limits(Limits::default().with_steps(200_000).with_memory(4 << 20).with_output_size(1 << 20));
    engine.set_seed(1);
    engine.on_warning(|warning| drop(warning.report()));
    engine
}

fn describe(outcome: deferent::Result<Value>) {
    _ = outcome
        .map(|value| (value.to_string(), value.type_name(), value.to_json()))
        .map_err(|error| error.report());
}

/// Takes each line through all that the library can do with a statement.
pub fn statements(language: Language, bytes: &[u8]) {
    let mut engine = engine(language);
    for line in String::from_utf8_lossy(bytes).lines().take(16) {
        _ = (engine.hints(line), engine.checker().check(line), engine.explain(line));
        describe(engine.eval(line));
    }
}

/// Loads the bytes as a file of this name, and reads what it defines. A model is also run.
pub fn file(language: Language, name: &str, bytes: &[u8]) {
    thread_local!(static FOLDER: tempfile::TempDir = tempfile::tempdir().expect("a folder can be made"));
    let (mut engine, path) = (engine(language), FOLDER.with(|folder| folder.path().join(name)));
    std::fs::write(&path, bytes).expect("the file can be written");
    engine.checker().check_file(&path).iter().for_each(|fault| drop(fault.report()));
    if let Ok(mut run) = engine.read_model(&path).and_then(|model| model.run(Some(4))) {
        while run.step(&mut Vec::new()).is_ok_and(|goes_on| goes_on) {}
    }
    _ = engine.load(&path).map_err(|error| error.report());
    engine
        .variable_names()
        .iter()
        .take(16)
        .filter_map(|name| engine.get(name))
        .for_each(|value| describe(Ok(value)));
}

/// Reads the bytes as a table of whatever format they look like.
pub fn table(bytes: &[u8]) {
    let formulas = Formulas::new(&engine(Language::Ptolemy)).on_error(OnError::Nil).with_threads(1);
    for formulas in [formulas.clone(), formulas.with("sum", "a + b")] {
        let outcome =
            formulas.convert(Input::stream("fuzz", Cursor::new(bytes.to_vec())), Output::stream(sink()));
        _ = outcome.map_err(|error| error.report());
    }
}

/// The first byte chooses a language, the next 24 are `x`, `y` and `n`, and the rest is an expression.
/// Where the evaluator gives a number, each back end must give the same, for one row and for columns.
pub fn one_answer(bytes: &[u8]) {
    let Some((&[choice, ref numbers @ ..], text)) = bytes.split_first_chunk::<25>() else { return };
    let (Ok(source), &[x, y, n]) = (str::from_utf8(text), numbers.as_chunks().0) else { return };
    let (x, y, n) = (f64::from_le_bytes(x), f64::from_le_bytes(y), i64::from_le_bytes(n) as i32);
    let inputs: [Value; 3] = [x.into(), y.into(), n.into()];
    for backend in [Backend::Native, Backend::Portable] {
        let mut engine = engine(Language::ALL[usize::from(choice) % Language::ALL.len()]);
        engine.set_backend(backend);
        let Some(program) = engine
            .compile_with_inputs(source, &["x", "y", "n"])
            .ok()
            .filter(|program| program.backend().is_some())
        else {
            return;
        };
        ["x", "y", "n"]
            .iter()
            .zip(&inputs)
            .for_each(|(name, value)| engine.set(name, value.clone()).expect("it is a number"));
        // Any NaN prints as any other.
        let bits = |value: Value| value.to::<f64>().map_or_else(|_| value.to_json(), |x| format!("{x:?}"));
        let Some(wanted) = engine.eval(source).ok().filter(|value| value.to::<f64>().is_ok()).map(bits)
        else {
            return;
        };
        assert_eq!(
            program.eval(&inputs).map(bits).ok().as_ref(),
            Some(&wanted),
            "one row of {source} on {inputs:?}"
        );
        let mut out = [0.0; 17];
        program
            .map_into(&[(&[x; 17]).into(), y.into(), (&[n; 17]).into()], &mut out)
            .expect("the row works alone");
        assert!(out.iter().all(|&found| bits(found.into()) == wanted), "columns of {source} on {inputs:?}");
    }
}
