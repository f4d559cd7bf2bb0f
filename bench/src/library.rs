//! What it costs to reach `faer` and `rustfft` through the language.

use anyhow::{Context, Result, ensure};
use deferent::{Engine, Value};
use faer::MatRef;
use rustfft::FftPlanner;
use rustfft::num_complex::Complex64;

use crate::contest::{Entrant, Table, repeating};

const SIDE: usize = 512;
const POINTS: usize = 1 << 20;

pub fn run() -> Result<Table> {
    let mut table = Table::default();
    product(&mut table)?;
    fft(&mut table)?;
    Ok(table)
}

fn wave(len: usize, step: f64) -> Vec<f64> {
    (0..len).map(|k| (k as f64 * step).sin()).collect()
}

fn entrants<'a, T>(mut engine: Engine, source: &'a str, bare: impl Fn() -> T + 'a) -> Vec<Entrant<'a>> {
    vec![repeating("deferent", move || engine.eval(source)), repeating("library", bare)]
}

fn product(table: &mut Table) -> Result<()> {
    let (a, b, mut engine) = (wave(SIDE * SIDE, 0.7), wave(SIDE * SIDE, 1.3), Engine::new());
    engine.set("a", Value::matrix(SIDE, SIDE, a.clone())?)?;
    engine.set("b", Value::matrix(SIDE, SIDE, b.clone())?)?;
    let [a, b] = [&a, &b].map(|cells| MatRef::from_row_major_slice(cells, SIDE, SIDE).to_owned());
    let bare = || &a * &b;
    ensure!(
        (engine.eval("(a * b)(3, 5)")?.to::<f64>()? - bare()[(3, 5)]).abs() < 1e-9,
        "the products differ"
    );
    table.race("512 x 512 product", entrants(engine, "a * b", bare));
    Ok(())
}

/// Both sides keep their plan, and both leave their input as it was.
fn fft(table: &mut Table) -> Result<()> {
    let zs: Vec<Complex64> =
        wave(POINTS, 0.7).into_iter().zip(wave(POINTS, 1.3)).map(|(re, im)| Complex64::new(re, im)).collect();
    let (plan, mut engine) = (FftPlanner::new().plan_fft_forward(POINTS), Engine::new());
    engine.set("z", zs.iter().map(|z| Value::complex(z.re, z.im)).collect::<Value>())?;
    let bare = || {
        let mut spectrum = zs.clone();
        plan.process(&mut spectrum);
        spectrum
    };
    let (re, im) = engine.eval("FFT(z)(7)")?.as_complex().context("the transform is not complex")?;
    ensure!((Complex64::new(re, im) - bare()[7]).norm() < 1e-9, "the transforms differ");
    table.race("2^20-point FFT", entrants(engine, "FFT(z)", bare));
    Ok(())
}
