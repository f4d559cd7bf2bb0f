//! FTM, as a host uses it.

use std::sync::{Arc, Mutex};

use deferent::{Backend, Engine, ErrorKind, Language, Value, ftm};

fn engine(statements: &[&str]) -> Engine {
    let mut engine = Engine::with_language(Language::Ftm);
    statements.iter().for_each(|statement| drop(engine.eval(statement).unwrap()));
    engine
}

fn text(engine: &mut Engine, source: &str) -> String {
    engine.eval(source).unwrap().to_string()
}

#[test]
fn a_box_keeps_its_registers() {
    let mut counter = engine(&[]).message_box("($2 += $1), rest $*2", "0 10, *2 = a b").unwrap();
    assert_eq!(counter.call(&[1.into()]).unwrap().to_string(), "11, rest a b");
    let messages = ftm::messages(&counter.call(&[]).unwrap());
    assert_eq!((messages[0][0].to_string(), messages[1].len()), ("12".into(), 3));
}

#[test]
fn numeric_boxes_reach_the_kernel_and_agree_with_the_evaluator() {
    let sources = [
        "($1 * 2 + (sin $2) / 3)",
        "(($1 % $2) - ($1 > $2))",
        "(pow (abs $1) (clip $2 0 2))",
        "((log $1) + (midi2hz $2))",
        "((int $1) << 3 | (int $2) >> 1)",
        "($1 ** 2. + (round $2))",
    ];
    let numbers = ["0", "-7", "3", "2.5", "-0.5", "0."].map(ftm::atom);
    for backend in [Backend::Native, Backend::Portable] {
        let mut engine = engine(&[]);
        engine.set_backend(backend);
        assert!(engine.message_box(sources[0], "").unwrap().backend().is_some());
        for source in sources {
            let mut compiled = engine.message_box(source, "").unwrap();
            for arguments in numbers.iter().flat_map(|a| numbers.iter().map(|b| [a.clone(), b.clone()])) {
                engine.set_arguments(&arguments).unwrap();
                assert_eq!(
                    compiled.call(&arguments).unwrap().to_json(),
                    engine.eval(source).unwrap().to_json(),
                    "{source} {arguments:?}"
                );
            }
        }
    }
}

#[test]
fn a_box_sees_variables_and_objects_change() {
    let mut engine = engine(&["var gain = 2", "const m = fmat 1 1 1"]);
    let mut scaled = engine.message_box("($1 * $gain * $m[0])", "").unwrap();
    engine.eval("($gain = 3) ($m fill 5)").unwrap();
    assert_eq!(scaled.call(&[2.into()]).unwrap().to_string(), "30.");
}

#[test]
fn a_failed_redefinition_changes_nothing() {
    let mut engine = engine(&["const n = 4", "const half = ($n >> 1)"]);
    assert_eq!(engine.eval("const n = 4.5").unwrap_err().file(), Some("the definition of half"));
    assert_eq!(text(&mut engine, "$n $half"), "4 2");
}

#[test]
fn objects_may_contain_themselves_and_be_their_own_operands() {
    let mut engine = engine(&[
        "const d = dict",
        "const c = mat 1 1",
        "const m = fmat 2 1 1 2",
        "($d[self] = {$d}) ($c[0 0] = $c) ($d := $d) ($m += $m) ($m append $m)",
    ]);
    assert_eq!(text(&mut engine, "(list $d) ($c equals $c) (list $m)"), "self {<dict>} 1 2. 4. 2. 4.");
    assert_eq!(engine.eval("$d").unwrap().to_json(), "\"<dict>\"");
}

#[test]
fn a_long_chain_of_objects_is_dropped() {
    let mut engine =
        engine(&["var link = 0", "((new fmat 30000) fill (new expr '($link = (new mat 1 1 $link)); 0'))"]);
    assert_eq!(text(&mut engine, "($link = 0)"), "0");
}

#[test]
fn objects_count_against_the_memory_limit_until_they_go() {
    let mut engine = engine(&["var a = 0", "var b = 0"]);
    engine.set_limits(engine.limits().with_memory(1_000_000));
    engine.eval("($a = (new fmat 150000))").unwrap();
    assert_eq!(engine.eval("($b = (new fmat 150000))").unwrap_err().kind(), ErrorKind::Limit);
    engine.eval("($a = 0)").unwrap();
    engine.eval("($b = (new fmat 150000))").unwrap();
}

#[test]
fn endless_work_meets_a_limit() {
    let mut engine = engine(&["const e = expr '($e eval)'", "var t = {1}"]);
    engine.set_limits(engine.limits().with_steps(1_000_000));
    let doubling = "($t = {$t $t});".repeat(64);
    for source in [
        "($e eval)",
        "(new fmat 1e9 1e9)",
        "(new mat 1e18 2)",
        &doubling,
        &"(".repeat(5000),
        &"{".repeat(5000),
        &"a[".repeat(5000),
    ] {
        assert_eq!(engine.eval(source).unwrap_err().kind(), ErrorKind::Limit, "{source:.20}");
    }
}

#[test]
fn hosts_give_values_and_hear_the_console() {
    let (mut engine, lines) = (engine(&[]), Arc::new(Mutex::new(Vec::new())));
    let heard = lines.clone();
    engine.on_console(move |line| heard.lock().unwrap().push(line.to_owned()));
    engine.set("m", Value::matrix(1, 2, vec![1.0, 2.5]).unwrap()).unwrap();
    engine.set("t", vec![true, false]).unwrap();
    engine.eval("(print ($m sum) $t)").unwrap();
    assert_eq!(*lines.lock().unwrap(), ["3.5 {1 0}"]);
}
