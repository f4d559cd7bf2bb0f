//! What each language prints of a random value reads back as a value that prints the same.

use deferent::{Engine, Language, Value};
use rand::rngs::Xoshiro256PlusPlus as Rng;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

const ROUNDS: usize = 2000;

fn integer(rng: &mut Rng) -> i64 {
    match rng.random_range(0..8) {
        0 => *[i64::MIN, i64::MAX, 0].choose(rng).unwrap(),
        _ => rng.random::<i64>() >> rng.random_range(0..64),
    }
}

/// Of any size, but most often of a size at which printers change their notation.
fn double(rng: &mut Rng) -> f64 {
    let reach = if rng.random() { 9 } else { 300 };
    let digits = *[1.0, 9.999_999_999_999_99, rng.random_range(1.0..10.0)].choose(rng).unwrap();
    digits * 10_f64.powi(rng.random_range(-reach..reach)) * if rng.random() { 1.0 } else { -1.0 }
}

fn text(rng: &mut Rng, alphabet: &str) -> String {
    let alphabet: Vec<char> = alphabet.chars().collect();
    (0..rng.random_range(0..5)).map(|_| alphabet.choose(rng).unwrap()).collect()
}

const ANY_TEXT: &str = "an0 \"'\\\n\r\t\0\u{7f}$%{}(),;=/*é😀";

fn several<T>(rng: &mut Rng, make: impl Fn(&mut Rng) -> T) -> Vec<T> {
    (0..rng.random_range(1..4)).map(|_| make(rng)).collect()
}

/// `shape` settles the type, since the elements of an array must share one.
fn ptolemy(rng: &mut Rng, shape: u32) -> Value {
    match shape % 12 {
        0 => (integer(rng) as i32).into(),
        1 => integer(rng).into(),
        2 => (integer(rng) as i16).into(),
        3 => rng.random::<u8>().into(),
        4 => double(rng).into(),
        5 => rng.random_range(-1e3..1e3_f32).into(),
        6 => Value::complex(double(rng), double(rng)),
        7 => text(rng, ANY_TEXT).into(),
        8 => Value::matrix(2, 1, [double(rng), double(rng)]).unwrap(),
        9 | 10 => several(rng, |rng| ptolemy(rng, shape / 12)).into(),
        _ => {
            let labels = several(&mut Rng::seed_from_u64(shape.into()), |rng| text(rng, ANY_TEXT));
            Value::record(labels.into_iter().map(|label| (label, ptolemy(rng, shape / 12))))
        }
    }
}

fn mworks(rng: &mut Rng) -> Value {
    match rng.random_range(0..7) {
        0 => integer(rng).into(),
        1 => double(rng).into(),
        2 => rng.random::<bool>().into(),
        3 | 4 => text(rng, ANY_TEXT).into(),
        5 => several(rng, mworks).into(),
        _ => Value::dictionary(several(rng, |rng| (text(rng, ANY_TEXT), mworks(rng)))),
    }
}

fn ftm(rng: &mut Rng) -> Value {
    match rng.random_range(0..5) {
        0 => integer(rng).into(),
        1 => double(rng).into(),
        // FTM has no way to write a quote in a symbol, and prints bare a symbol that looks like a number.
        2 | 3 => text(rng, "an \"\\$#{}()[],;=+.é").into(),
        _ => several(rng, ftm).into(),
    }
}

/// `variable` is how the language reads the variable `x`.
fn check(language: Language, variable: &str, make: impl Fn(&mut Rng) -> Value) {
    let (mut engine, mut rng) = (Engine::with_language(language), Rng::seed_from_u64(5));
    for _ in 0..ROUNDS {
        engine.set("x", make(&mut rng)).unwrap();
        let printed = engine.eval(variable).unwrap().to_string();
        assert_eq!(engine.eval(&printed).unwrap().to_string(), printed);
    }
}

#[test]
fn in_ptolemy() {
    check(Language::Ptolemy, "x", |rng| {
        let shape = rng.random();
        ptolemy(rng, shape)
    });
}

#[test]
fn in_mworks() {
    // A string is quoted only inside a list.
    check(Language::MWorks, "[x]", mworks);
}

#[test]
fn in_ftm() {
    check(Language::Ftm, "{$x}", ftm);
}

#[test]
fn in_spice() {
    let (mut engine, mut rng) = (Engine::with_language(Language::Spice), Rng::seed_from_u64(5));
    let mut shown = |source: &str| {
        let printed = engine.eval(source).unwrap().to_string();
        printed.rsplit(" = ").next().unwrap().to_owned()
    };
    for _ in 0..ROUNDS {
        let (x, y) = (double(&mut rng), double(&mut rng));
        let sources = [format!("{x:e}"), format!("({x:e},{y:e})"), format!("{x:e}*1V"), format!("{x:e}*1Hz")];
        let printed = shown(sources.choose(&mut rng).unwrap());
        assert_eq!(shown(&printed), printed);
    }
}
