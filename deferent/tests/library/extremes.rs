//! No built-in and no operator panics, whatever it is given, and what is printed reads back.

use deferent::{Engine, Language, Limits};
use rand::rngs::Xoshiro256PlusPlus as Rng;
use rand::{RngExt, SeedableRng};

/// Values of every type, by the word that signatures use for it.
const VALUES: &[(&str, &[&str])] = &[
    ("int", &["0", "1", "2", "3", "-1", "64", "MaxInt", "MinInt", "3ub", "-3s", "cast(int, nil)"]),
    ("long", &["0L", "-1L", "MaxLong", "MinLong"]),
    (
        "double",
        &[
            "0.0",
            "0.5",
            "-2.5",
            "NaN",
            "Infinity",
            "-Infinity",
            "MaxDouble",
            "MinDouble",
            "1.5f",
            "2*m",
            "smoothToken(1, {2})",
        ],
    ),
    ("complex", &["0i", "1 + 2i", "NaN*i", "1e300 + 1e300i", "i*m"]),
    ("boolean", &["true", "false"]),
    (
        "string",
        &["''", "'a'", "'é😀\\n x'", "'%s%5'", "'(a*)*\\\\'", "'$1${'", "'0x'", "'1 +'", "cast(string, nil)"],
    ),
    ("fixedpoint", &["fix(1.5, 8, 4)", "fix(-8, 4, 4)", "fix(0, 1, -5)", "fix(9, 2, 70)", "fixedpoint"]),
    (
        "{",
        &[
            "{}",
            "emptyArray(int)",
            "emptyArray(double)",
            "{1}",
            "{2, -1, 0}",
            "{0.5, NaN, Infinity}",
            "{1i, 0}",
            "{MinLong}",
            "{1, nil}",
            "{true}",
            "{'b', 'a'}",
            "{{1}, {2, 3}}",
            "{1L, 2.0, NaN}",
            "{m, sec}",
            "{[1]}",
            "arrayType(int)",
        ],
    ),
    (
        "[",
        &[
            "[1]",
            "[1, 2]",
            "[0, 0; 0, 0]",
            "[1.5, NaN; 2, Infinity]",
            "[4, 1; 1, 3.0]",
            "[1i; 2]",
            "[MinLong]",
            "[true, false]",
            "fix([1, 2; 3, 4], 8, 4)",
            "matrix",
        ],
    ),
    ("record", &["emptyRecord()", "{a = 1}", "[b = nil, a = {1}]"]),
    ("function", &["(function() 1)", "(function(x) x)", "(function(x, y) x + y)", "(function(x:int) x > 0)"]),
    ("other", &["nil", "general", "unknown", "scalar", "null", "{|a = 1|}", "date(0L)"]),
];

fn value(rng: &mut Rng, parameter: &str) -> &'static str {
    let fitting =
        VALUES.iter().find(|(word, _)| parameter.starts_with(word)).filter(|_| rng.random_ratio(5, 6));
    let (_, values) = fitting.unwrap_or(&VALUES[rng.random_range(0..VALUES.len())]);
    values[rng.random_range(0..values.len())]
}

/// Evaluates and describes. Any outcome but a panic will do, so this says which it was.
fn succeeds(engine: &mut Engine, source: &str) -> bool {
    let describe = std::panic::AssertUnwindSafe(|| {
        _ = engine.checker().check(source);
        engine
            .eval(source)
            .map(|value| (value.to_string(), value.type_name(), value.to_json()))
            .map_err(|error| error.report())
    });
    std::panic::catch_unwind(describe).unwrap_or_else(|_| panic!("{source} panicked")).is_ok()
}

fn engine() -> Engine {
    let mut engine = Engine::new();
    engine.use_units("basic").unwrap();
    engine.set_limits(Limits::default().with_steps(100_000).with_memory(1 << 20));
    engine
}

#[test]
fn built_ins_take_any_arguments() {
    let (mut engine, mut rng, mut outcomes) = (engine(), Rng::seed_from_u64(2), [0; 2]);
    for built_in in engine.language().built_ins() {
        let signatures = built_in.signatures();
        for signature in signatures.iter().cycle().take(60.max(8 * signatures.len())) {
            let (head, rest) = signature.split_once('(').unwrap();
            let parameters = rest.split_once(')').unwrap().0.split_terminator(", ");
            let arguments: Vec<&str> = parameters.map(|parameter| value(&mut rng, parameter)).collect();
            let receiver =
                if built_in.is_method() { format!("({}).", value(&mut rng, head)) } else { String::new() };
            outcomes[usize::from(succeeds(
                &mut engine,
                &format!("{receiver}{}({})", built_in.name(), arguments.join(", ")),
            ))] += 1;
        }
    }
    assert!(outcomes[1] > outcomes[0] / 2, "too few calls were well formed: {outcomes:?}");
}

/// Values of every type in the other languages, with ` | ` between them.
const OTHER_VALUES: [(Language, &str); 3] = [
    (
        Language::MWorks,
        "0 | 1 | -1 | 3 | 9223372036854775807 | (-9223372036854775807 - 1) | 0.5 | -1e308 | 5e-324 | (0.0/0.0) | (1.0/0.0) | true | \
         '' | 'a' | 'é%s%9' | [] | [1, 'a', [2]] | {} | {'a': 1, 2: []}",
    ),
    (
        Language::Spice,
        "0 | 1 | -1 | 3 | 0.5 | 1e308 | -1e308 | 5e-324 | 1e18 | (1e308*10) | (1e308*10*0) | (1,2) | (0,1e308) | vector(1) | \
         vector(8) | (-vector(5)) | j(vector(3)) | 2V",
    ),
    (
        Language::Ftm,
        "0 | 1 | -1 | 3 | 9223372036854775807 | -9223372036854775808 | 0.5 | -1e308 | 5e-324 | (sqrt -1) | (exp 1000) | a | '' | {} | \
         {1 a {2}} | (new fmat) | (new fmat 3 2) | (new mat 2 2) | (new dict) | (new sequence) | (new bpf)",
    ),
];

#[test]
fn the_built_ins_of_the_other_languages_take_any_arguments() {
    let mut rng = Rng::seed_from_u64(4);
    for (language, values) in OTHER_VALUES {
        let (mut engine, values) = (Engine::with_language(language), values.split(" | ").collect::<Vec<_>>());
        engine.set_limits(Limits::default().with_steps(100_000).with_memory(1 << 20));
        let mut successes = 0;
        for built_in in language.built_ins() {
            for count in [0].into_iter().chain([1, 1, 2, 2, 3, 4].into_iter().cycle().take(48)) {
                let arguments: Vec<&str> =
                    (0..count).map(|_| values[rng.random_range(0..values.len())]).collect();
                successes +=
                    usize::from(succeeds(&mut engine, &crate::call(language, &built_in, "", &arguments)));
            }
        }
        assert!(
            successes > 3 * language.built_ins().count(),
            "too few calls in {language} were well formed: {successes}"
        );
    }
}

#[test]
fn operators_take_any_operands() {
    const FORMS: [&str; 22] = [
        "A + B",
        "A - B",
        "A * B",
        "A / B",
        "A % B",
        "A ^ B",
        "A == B",
        "A < B",
        "A & B",
        "A >>> B",
        "-A",
        "~A",
        "A(B)",
        "{A, B}",
        "[A, B]",
        "[A:B:A]",
        "true ? A : B",
        "cast(A, B)",
        "function(x:A) x * B",
        "function(x) A + B",
        "{A}.append({B})",
        "sort({A, B, A})",
    ];
    let (mut engine, mut rng) = (engine(), Rng::seed_from_u64(3));
    for form in FORMS {
        let mut source = || {
            form.replace('A', "(#0)")
                .replace('B', "(#1)")
                .replace("#0", value(&mut rng, ""))
                .replace("#1", value(&mut rng, ""))
        };
        assert!((0..600).filter(|_| succeeds(&mut engine, &source())).count() > 0, "{form} never worked");
    }
}

#[test]
fn printed_values_read_back() {
    let mut engine = engine();
    // Printing keeps 13 decimals, and the others have no literal.
    let is_exact = |source: &&&str| {
        !["MaxDouble", "NaN*i", "i*m", "general", "unknown", "scalar", "matrix", "null"].contains(source)
    };
    for source in VALUES.iter().flat_map(|(_, values)| *values).filter(is_exact) {
        let printed = engine.eval(source).unwrap().to_string();
        assert_eq!(engine.eval(&printed).unwrap().to_string(), printed);
    }
}
