//! SPICE vectors, as a host uses them.

use std::path::PathBuf;

use deferent::{Backend, Engine, ErrorKind, Language};

pub fn rawfile(name: &str) -> PathBuf {
    PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("../cli/tests/cases/spice/own").join(name)
}

fn engine() -> Engine {
    Engine::with_language(Language::Spice)
}

#[test]
fn hosts_set_and_get_vectors() {
    let mut engine = engine();
    engine.set("Gain", vec![vec![1.0, 2.0], vec![3.0, 4.0]]).unwrap();
    engine.eval("let row = Gain[1] * 2").unwrap();
    assert_eq!(engine.get("ROW").unwrap().to::<Vec<f64>>().unwrap(), [6.0, 8.0]);
    engine.load(rawfile("wr-tran.raw")).unwrap();
    assert_eq!(engine.get("v(in)").unwrap().to::<Vec<f64>>().unwrap()[8], 5.0);
    assert_eq!(engine.set("name", "text").unwrap_err().kind(), ErrorKind::Type);
    assert_eq!(engine.set("none", Vec::<f64>::new()).unwrap_err().kind(), ErrorKind::Type);
}

#[test]
fn programs_fail_where_the_evaluator_does() {
    let program = engine().compile("max(x, 0) + 1k/x + ln(x + 2)").unwrap();
    assert_eq!(program.call(&[-1.0]).unwrap(), -1000.0);
    assert_eq!(program.call(&[0.0]).unwrap_err().message(), "division by zero");
    assert_eq!(program.call(&[-3.0]).unwrap_err().kind(), ErrorKind::Value);
}

#[test]
fn a_fused_pass_gives_what_each_element_does() {
    let sources = [
        "x^2 - 3*x % 1.5",
        "abs(x)^0.3 + 2^x",
        "db(x) + ln(abs(x)) + ph(x) + im(x)",
        "(x > 1 | ~x) * sin(x) / (int(x) + 0.5)",
        "sgn(x) * pos(x) + tanh(x)",
    ];
    for backend in [Backend::Native, Backend::Portable] {
        let mut engine = engine();
        engine.set_backend(backend);
        engine.eval("let x = (vector(20000) - 10000) / 1000").unwrap();
        for source in sources {
            let fused: Vec<f64> = engine.eval(source).unwrap().to().unwrap();
            for k in (0..20000).step_by(500) {
                let single: f64 =
                    engine.eval(&source.replace('x', &format!("x[{k}]"))).unwrap().to().unwrap();
                assert_eq!(fused[k].to_bits(), single.to_bits(), "{source} at {k}");
            }
        }
        assert_eq!(engine.eval("sum(1/x)").unwrap_err().message(), "division by zero");
        assert_eq!(engine.eval("sqrt(x) + 1").unwrap().type_name(), "complex");
    }
}

#[test]
fn a_fused_pass_keeps_unit_dimensions_and_scale() {
    let mut engine = engine();
    for statement in ["let m[1][299] = 1V", "let t = vector(600) * 1S", "setscale m t"] {
        engine.eval(statement).unwrap();
    }
    let json: serde_json::Value =
        serde_json::from_str(&engine.eval("-abs(2 * m) / 4#A").unwrap().to_json()).unwrap();
    assert_eq!(
        (&json["dims"], &json["unit"], &json["scale"]["name"]),
        (&serde_json::json!([2, 300]), &"O".into(), &"t".into())
    );
}

#[test]
fn endless_work_meets_a_limit() {
    let mut engine = engine();
    engine.set_limits(engine.limits().with_steps(1_000_000));
    for statement in ["define loop(x) loop(x+1)", "define four(x) x+x+x+x"] {
        engine.eval(statement).unwrap();
    }
    let deep = ["(", "-", "~", "1,", "2^", "1?1:", "sin(", "pow(1,"]
        .map(|opening| opening.repeat(5000) + "1" + &")".repeat(5000));
    let doubled = "four(".repeat(40) + "1" + &")".repeat(40);
    let large = [
        "loop(1)",
        "vector(1e10)",
        "let a[1e18] = 1",
        "let m[1e9][1e9][1e9] = 1",
        "compose a lin=1e300",
        &doubled,
    ];
    for source in large.into_iter().chain(deep.iter().map(String::as_str)) {
        assert_eq!(engine.eval(source).unwrap_err().kind(), ErrorKind::Limit, "{source:.20}");
    }
}

#[test]
fn a_failed_let_changes_nothing() {
    let mut engine = engine();
    engine.eval("let a = 1").unwrap();
    engine.eval("let a = 2 b = 1/0").unwrap_err();
    assert_eq!(engine.eval("a").unwrap().to_string(), "a = 1");
}

#[test]
fn a_file_may_grow_after_loading_but_not_be_rewritten() {
    let path = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join("rewritten.raw");
    let mut bytes = std::fs::read(rawfile("wr-tran-bin.raw")).unwrap();
    std::fs::write(&path, &bytes).unwrap();
    let mut engine = engine();
    engine.load(&path).unwrap();
    bytes.push(0);
    std::fs::write(&path, &bytes).unwrap();
    engine.eval("mean(v(in))").unwrap();
    let last_loaded = bytes.len() - 2;
    bytes[last_loaded] ^= 1;
    std::fs::write(&path, &bytes).unwrap();
    assert!(
        engine
            .eval("mean(v(out))")
            .unwrap_err()
            .message()
            .ends_with("has been rewritten since it was loaded")
    );
}

#[test]
fn constants_can_be_given_a_scale() {
    let mut engine = engine();
    for statement in ["compose t values 0 2 4", "setscale t"] {
        engine.eval(statement).unwrap();
    }
    assert_eq!(engine.eval("integ(t)").unwrap().to::<Vec<f64>>().unwrap(), [0.0, 2.0, 8.0]);
}
