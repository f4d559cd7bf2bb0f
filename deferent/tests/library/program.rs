//! Compiling once and running often.

use deferent::{Backend, Engine, ErrorKind, Program, Value};

fn on_each_backend(source: &str, check: impl Fn(Program)) {
    for backend in [Backend::Native, Backend::Portable] {
        let mut engine = Engine::new();
        engine.set_backend(backend);
        check(engine.compile(source).unwrap());
    }
}

#[test]
fn variables_are_fixed_when_compiling() {
    let mut engine = Engine::new();
    engine.eval("gain = {2.0, 3.0}").unwrap();
    engine.eval("twice = function(t:double) t * gain(0)").unwrap();
    let program = engine.compile("twice(y) + gain(1) * x + eval(\"y\") * 0").unwrap();
    let numeric = engine.compile("twice(y) + gain(1) * x").unwrap();
    engine.eval("gain = 0").unwrap();
    assert!(program.inputs().eq(["y", "x"]));
    assert_eq!([program.call(&[1.0, 10.0]).unwrap(), numeric.call(&[1.0, 10.0]).unwrap()], [32.0, 32.0]);
    assert!(program.backend().is_none() && numeric.backend().is_some());
}

#[test]
fn the_portable_back_end_makes_no_machine_code() {
    let mut engine = Engine::new();
    engine.set_backend(Backend::Portable);
    assert_eq!(engine.compile("x + 1").unwrap().backend(), Some(Backend::Portable));
}

#[test]
fn named_inputs_hide_constants_and_may_be_applied() {
    let program = Engine::new().compile_with_inputs("e * v(i)", &["e", "v", "i"]).unwrap();
    assert_eq!(program.eval(&[2.into(), [1.5, 2.5].into(), 1.into()]).unwrap().to_string(), "5.0");
    assert_eq!(Engine::new().compile_with_inputs("x + y", &["x"]).unwrap_err().span(), Some(4..5));
    assert_eq!(Engine::new().compile("sine(x)").unwrap_err().help(), ["did you mean `sin`?"]);
}

#[test]
fn the_types_of_the_inputs_decide_the_arithmetic() {
    on_each_backend("a / b", |program| {
        let pairs: [[Value; 2]; 7] = [
            [7.into(), 2.into()],
            [7.0.into(), 2.into()],
            [7i64.into(), 2.into()],
            [7.into(), 2.0.into()],
            [7.into(), 2i64.into()],
            [7u8.into(), 2u8.into()],
            [[7, 8].into(), 2.into()],
        ];
        assert_eq!(
            pairs.map(|pair| program.eval(&pair).unwrap().to_string()),
            ["3", "3.5", "3L", "3.5", "3L", "3ub", "{3, 4}"]
        );
        assert_eq!(program.eval(&[7.into(), 0.into()]).unwrap_err().message(), "division by zero");
        assert_eq!(program.call(&[1.0]).unwrap_err().kind(), ErrorKind::Type);
    });
}

#[test]
fn only_the_arm_that_is_chosen_can_fail() {
    let (tops, bottoms) = ([6, 7, 8], [2, 0, 4]);
    on_each_backend("b == 0 ? -1 : a / b", |program| {
        assert_eq!(program.map(&[(&bottoms).into(), (&tops).into()]).unwrap().to_string(), "{3, -1, 2}");
    });
    on_each_backend("a / b", |program| {
        assert_eq!(
            program.map(&[(&tops).into(), (&bottoms).into()]).unwrap_err().message(),
            "row 1: division by zero"
        );
        assert_eq!(
            program.map_into(&[(&tops).into(), (&bottoms).into()], &mut [0.0; 3]).unwrap_err().message(),
            "row 1: division by zero"
        );
    });
}

#[test]
fn columns_need_not_be_numeric_but_must_have_one_length() {
    on_each_backend("\"#\" + (a + b)", |program| {
        assert_eq!(program.map(&[(&[1, 2]).into(), 10.into()]).unwrap().to_string(), "{\"#11\", \"#12\"}");
        assert_eq!(
            program.map(&[(&[1, 2]).into(), (&[1]).into()]).unwrap_err().message(),
            "a has 2 rows, but b has 1"
        );
    });
    on_each_backend("a + 1", |program| {
        assert_eq!(program.map(&[(&[0.0; 0]).into()]).unwrap().type_name(), "arrayType(double,0)")
    });
}

#[test]
fn threads_share_a_program() {
    on_each_backend("x > 0 ? sqrt(x) : 0", |program| {
        std::thread::scope(|scope| {
            let roots = [4.0, 9.0].map(|x| {
                let program = &program;
                scope.spawn(move || program.call(&[x]).unwrap())
            });
            assert_eq!(roots.map(|thread| thread.join().unwrap()), [2.0, 3.0]);
        });
    });
}
