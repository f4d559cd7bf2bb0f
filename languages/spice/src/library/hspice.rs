//! The functions that WRspice takes from HSPICE. Each result is as long as the first argument.

use deferent_core::kernel::Function2::Pow;
use deferent_core::{Complex, Context, Effect, Error, Library, Result};
use deferent_numeric::complex;
use rand::RngExt;

use super::polar::magnitude;
use super::random::{Generator, normal};
use crate::vector::Vector;
use crate::workspace::settings;

pub(super) fn declare(library: &mut Library) {
    library
        .declare("pow", "`pow(x,y)`: x to the power of y, where a real y is truncated to a whole number.")
        .example("pow(2,3.9)", "8")
        .with(whole_power);
    library
        .declare("pwr", "`pwr(x,y)`: the modulus of x to the power of y, with the sign of x.")
        .example("pwr(-2,2)", "-4")
        .with(signed_power);
    library
        .declare("sign", "`sign(x,y)`: the size of x with the sign of y, part by part.")
        .example("sign(3,-1)", "-3")
        .with(|x: Vector, y: Vector| part_by_part(&x, &y, |x, y| if y >= 0.0 { x.abs() } else { -x.abs() }));
    declare_tolerances(library);
}

fn declare_tolerances(library: &mut Library) {
    library
        .declare("unif", "`unif(n,r)`: n, which after `set random` varies uniformly by up to the fraction r.")
        .example("unif(5,0.1)", "5")
        .having(Effect::Impure)
        .with(|cx: &mut Context, n: Vector, r: Vector| {
            varied(cx, n, &r, |random, n, r| n * (1.0 + uniform(random) * r))
        });
    library
        .declare("aunif", "`aunif(n,a)`: n, which after `set random` varies uniformly by up to a.")
        .example("aunif(5,1)", "5")
        .having(Effect::Impure)
        .with(|cx: &mut Context, n: Vector, a: Vector| {
            varied(cx, n, &a, |random, n, a| n + uniform(random) * a)
        });
    library
        .declare("gauss", "`gauss(n,r,s)`: as `agauss(n,n*r,s)`. Also `gauss(sd)` and `gauss(sd,mean)`.")
        .example("gauss(5,0.1,3)", "5")
        .having(Effect::Impure)
        .with(|cx: &mut Context, deviation: Vector| about_mean(cx, deviation, Vector::new(vec![0.0])))
        .with(about_mean)
        .with(|cx: &mut Context, n: Vector, r: Vector, s: Vector| {
            varied_normally(cx, "gauss", [n, r, s], |random, n, r| n * (1.0 + normal(random) * r))
        });
    library
        .declare(
            "agauss",
            "`agauss(n,a,s)`: n, which after `set random` varies normally, s deviations being a.",
        )
        .example("agauss(5,1,3)", "5")
        .having(Effect::Impure)
        .with(|cx: &mut Context, n: Vector, a: Vector, s: Vector| {
            varied_normally(cx, "agauss", [n, a, s], shifted_normally)
        });
    library
        .declare(
            "limit",
            "`limit(n,a)`: n, which after `set random` is n+a or n-a by chance. It does not clamp.",
        )
        .example("limit(5,1)", "5")
        .having(Effect::Impure)
        .with(|cx: &mut Context, n: Vector, a: Vector| {
            varied(cx, n, &a, |random, n, a| if random.random() { n + a } else { n - a })
        });
}

/// The numbers, and then the last of them for ever.
fn padded<T: Copy>(numbers: &[T]) -> impl Iterator<Item = T> {
    numbers.iter().chain(numbers.last().into_iter().cycle()).copied()
}

/// Combines each of `xs` with its partner in `ys`, which are padded or cut to fit.
fn paired<X: Copy, Y: Copy, T>(xs: &[X], ys: &[Y], mut combine: impl FnMut(X, Y) -> T) -> Vec<T> {
    let mut results = Vec::with_capacity(xs.len());
    results.extend(xs.iter().zip(padded(ys)).map(|(&x, y)| combine(x, y)));
    results
}

/// Combines each part of `x` with the same part of a complex `y`, or else with `y` itself.
fn part_by_part(x: &Vector, y: &Vector, mut combine: impl FnMut(f64, f64) -> f64) -> Vector {
    if let Some(xs) = x.as_reals() {
        return x.like(paired(xs, &y.real_parts(), combine));
    }
    let has_parts = y.is_complex();
    x.like(paired(&x.complexes(), &y.complexes(), |x, y| {
        Complex::new(combine(x.re, y.re), combine(x.im, if has_parts { y.im } else { y.re }))
    }))
}

fn whole_power(x: Vector, y: Vector) -> Vector {
    match (x.as_reals(), y.as_reals()) {
        (Some(xs), Some(ys)) => x.like(paired(xs, ys, |x, y| Pow.apply(x, y.trunc()))),
        (None, Some(ys)) => x.like(paired(&x.complexes(), ys, |x, y| complex::pow(x, y.trunc().into()))),
        (_, None) => x.like(paired(&x.complexes(), &y.complexes(), complex::pow)),
    }
}

fn signed_power(x: Vector, y: Vector) -> Vector {
    let power =
        |sign: f64, size: f64, y: f64| if sign < 0.0 { -Pow.apply(size, y) } else { Pow.apply(size, y) };
    x.like(match x.as_reals() {
        Some(xs) => paired(xs, &y.real_parts(), |x, y| power(x, x.abs(), y)),
        None => paired(&x.complexes(), &y.real_parts(), |x, y| power(x.re, magnitude(x), y)),
    })
}

/// Draws a value from a nominal one and its spread.
type Variation = fn(&mut Generator, f64, f64) -> f64;

fn varied(cx: &mut Context, nominal: Vector, spread: &Vector, vary: Variation) -> Vector {
    if !settings(cx).is_random {
        return nominal;
    }
    part_by_part(&nominal, spread, |nominal, spread| vary(cx.random(), nominal, spread))
}

/// As `varied`, for a spread that is some number of standard deviations.
fn varied_normally(cx: &mut Context, name: &str, arguments: [Vector; 3], vary: Variation) -> Result<Vector> {
    let [nominal, spread, deviations] = arguments;
    if !settings(cx).is_random {
        return Ok(nominal);
    }
    let deviations = deviations.real_parts();
    if deviations.iter().take(nominal.len()).any(|&count| count == 0.0) {
        return Err(Error::bad_value(format!("the number of deviations of `{name}` cannot be 0")));
    }
    let counts: Vec<f64> = padded(&deviations).take(nominal.len()).collect();
    let deviation = match spread.as_reals() {
        Some(spreads) => Vector::new(paired(&counts, spreads, |count, spread| spread / count)),
        None => Vector::new(paired(&counts, &spread.complexes(), |count, spread| spread / count)),
    };
    Ok(varied(cx, nominal, &deviation, vary))
}

fn about_mean(cx: &mut Context, deviation: Vector, mean: Vector) -> Vector {
    let is_random = settings(cx).is_random;
    part_by_part(&deviation, &mean, |deviation, mean| {
        if is_random { shifted_normally(cx.random(), mean, deviation) } else { mean }
    })
}

fn shifted_normally(random: &mut Generator, mean: f64, deviation: f64) -> f64 {
    mean + normal(random) * deviation
}

fn uniform(random: &mut Generator) -> f64 {
    random.random_range(-1.0..=1.0)
}
