//! MWorks from a host: selections, timers, warnings and the kernel.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use deferent::mworks::SelectionAction::{Accept, Next, Reject, Reset};
use deferent::{Backend, Engine, ErrorKind, Language, Value};

/// An engine with `mwel` loaded, and the spans of its warnings.
fn loaded(mwel: &str) -> (Engine, Heard) {
    let (mut engine, spans, file) = (
        Engine::with_language(Language::MWorks),
        Arc::<Mutex<Vec<_>>>::default(),
        tempfile::Builder::new().suffix(".mwel").tempfile().unwrap(),
    );
    std::fs::write(&file, mwel).unwrap();
    engine.load(&file).unwrap();
    let heard = spans.clone();
    engine.on_warning(move |warning| heard.lock().unwrap().push(warning.span()));
    (engine, spans)
}

#[test]
fn a_selection_follows_its_actions() {
    let (mut engine, warnings) = loaded("selection s (values = 10, 20, 30)");
    let program = engine.compile("[s, num_accepted('s')]").unwrap();
    assert_eq!(engine.get("s").unwrap().to_string(), "10");
    for (action, wanted) in [
        (Next, [20, 0]),
        (Accept, [20, 2]),
        (Next, [30, 2]),
        (Reject, [30, 2]),
        (Accept, [30, 3]),
        (Next, [30, 3]),
        (Reset, [10, 0]),
    ] {
        engine.select("s", action).unwrap();
        assert_eq!(program.eval(&[]).unwrap().to::<Vec<i64>>().unwrap(), wanted, "{action:?}");
    }
    assert_eq!(warnings.lock().unwrap().len(), 1);
    assert_eq!(engine.eval("s = 1").unwrap_err().kind(), ErrorKind::Type);
}

#[test]
fn draws_without_replacement_use_up_the_pool_and_repeat_with_a_seed() {
    let draws = |seed| {
        let (mut engine, _) = loaded(
            "selection s (values = 1:5; selection = random_without_replacement; nsamples = 2; advance_on_accept = true)",
        );
        engine.set_seed(seed);
        let draw = |_| {
            engine
                .select("s", Reject)
                .and_then(|()| engine.eval("s")?.to::<i64>())
                .inspect(|_| engine.select("s", Accept).unwrap())
                .unwrap()
        };
        (0..10).map(draw).collect::<Vec<_>>()
    };
    let mut sorted = draws(1);
    sorted.sort_unstable();
    assert!(sorted == [1, 1, 2, 2, 3, 3, 4, 4, 5, 5] && draws(1) == draws(1) && draws(1) != draws(2));
}

#[test]
fn a_timer_follows_the_hosts_clock() {
    let ((mut engine, _), now) =
        (loaded("protocol { start_timer (timer = t; duration = 1s) }"), Arc::new(AtomicU64::new(0)));
    let clock = now.clone();
    engine.set_clock(move || Duration::from_millis(clock.load(Ordering::Relaxed)));
    let expired = engine.compile("t").unwrap();
    assert_eq!(expired.call(&[]).unwrap(), 1.0);
    engine.eval("start_timer (timer = t; duration = 2; duration_units = ms)").unwrap();
    let at = |milliseconds| (now.store(milliseconds, Ordering::Relaxed), expired.call(&[]).unwrap()).1;
    assert_eq!([at(1), at(2)], [0.0, 1.0]);
}

#[test]
fn the_kernel_gives_the_evaluators_values_and_warnings() {
    let numbers = [0.0, -0.0, 0.5, -2.5, 3.0, 1e19, f64::INFINITY, f64::NAN]
        .map(Value::from)
        .into_iter()
        .chain([0, -7, i64::MIN].map(Value::from))
        .chain([true.into(), 3.into()]);
    let numbers: Vec<Value> = numbers.collect();
    for source in [
        "a + b * 2",
        "a / b",
        "a % b",
        "-a - 1ms",
        "a && b || !a",
        "(a < b) == (bool)b",
        "(int)a",
        "round(a) + abs(b)",
        "min(a, b)",
        "fmod(a, b) * pow(a, 2) + logn(b)",
    ] {
        for backend in [Backend::Native, Backend::Portable] {
            let (mut engine, warnings) = loaded("");
            engine.set_backend(backend);
            for (a, b) in numbers.iter().flat_map(|a| numbers.iter().map(move |b| (a, b))) {
                let outcome = |value: Value| {
                    (value.to_json(), value.type_name(), std::mem::take(&mut *warnings.lock().unwrap()))
                };
                let program = engine.compile_with_inputs(source, &["a", "b"]).unwrap();
                let compiled = outcome(program.eval(&[a.clone(), b.clone()]).unwrap());
                engine.set("a", a.clone()).and_then(|()| engine.set("b", b.clone())).unwrap();
                assert_eq!(
                    (program.backend().is_some(), compiled),
                    (true, outcome(engine.eval(source).unwrap())),
                    "{source} of {a} and {b}"
                );
            }
        }
    }
}

#[test]
fn a_warning_has_its_span() {
    let (mut engine, warnings) = loaded("var x = 0");
    assert_eq!(engine.eval("1 + 2 / x + cos('a')").unwrap().to_string(), "2");
    assert_eq!(*warnings.lock().unwrap(), [Some(4..9), Some(12..20)]);
}

#[test]
fn a_loaded_file_reaches_no_other_without_leave() {
    let (mut engine, folder) = (Engine::with_language(Language::MWorks), tempfile::tempdir().unwrap());
    std::fs::write(folder.path().join("main.mwel"), "var a = 1\n%include other\n").unwrap();
    std::fs::write(folder.path().join("other.mwel"), "var b = 2\n").unwrap();
    assert_eq!(engine.load(folder.path().join("main.mwel")).unwrap_err().kind(), ErrorKind::Denied);
    assert!(engine.variable_names().is_empty());
    assert_eq!(
        ["filenames('*')", "py_eval('1')"].map(|source| engine.eval(source).unwrap_err().kind()),
        [ErrorKind::Denied; 2]
    );
}

#[test]
fn recursive_macros_and_deep_brackets_are_refused() {
    let (mut engine, _) = loaded("%define f(x) g(x)\n%define g(x) f(x) + 1\n");
    assert_eq!(engine.eval("f(1)").unwrap_err().message(), "the macro `f` uses itself");
    for open in ["(", "[", "'$(", "{1:", "sin("] {
        assert_eq!(engine.eval(&open.repeat(100_000)).unwrap_err().kind(), ErrorKind::Limit, "{open}");
    }
    assert_eq!(engine.eval(&vec!["size('a')"; 100_000].join("+")).unwrap().to_string(), "100000");
}
/// The places of the warnings so far.
type Heard = Arc<Mutex<Vec<Option<std::ops::Range<usize>>>>>;
