//! Random draws. The host supplies the seed.

use deferent_core::{Builtin, Context, Effect, Error, Grid, Library, Result, Slice};
use rand::RngExt;
use rand_distr::{Exp1, Poisson, StandardNormal};

use super::linear::cholesky;
use crate::checks::{room_for, room_for_matrix};

fn uniform(cx: &mut Context) -> f64 {
    cx.random().random()
}

fn gaussian(cx: &mut Context, mean: f64, deviation: f64) -> f64 {
    mean + deviation * cx.random().sample::<f64, _>(StandardNormal)
}

fn array(cx: &mut Context, len: i32, mut draw: impl FnMut(&mut Context) -> f64) -> Result<Vec<f64>> {
    Ok((0..room_for::<f64>(cx, 0, len)?).map(|_| draw(cx)).collect())
}

fn matrix(
    cx: &mut Context,
    rows: i32,
    columns: i32,
    mut draw: impl FnMut(&mut Context) -> f64,
) -> Result<Grid<f64>> {
    let (rows, columns) = room_for_matrix::<f64>(cx, rows, columns)?;
    Ok(Grid::from_fn(rows, columns, |_, _| draw(cx)))
}

fn gaussians(cx: &mut Context, mean: f64, deviation: f64, len: i32) -> Result<Vec<f64>> {
    array(cx, len, |cx| gaussian(cx, mean, deviation))
}

fn draw<'l>(library: &'l mut Library, name: &'static str, help: &'static str) -> &'l mut Builtin {
    library.declare(name, help).having(Effect::Impure)
}

pub(super) fn declare(library: &mut Library) {
    draw(
        library,
        "random",
        "A uniform draw from 0 up to 1; or an array of a length; or a matrix of rows and columns.",
    )
    .example("floor(random(2))", "{0.0, 0.0}")
    .with(uniform)
    .with(|cx: &mut Context, len: i32| array(cx, len, uniform))
    .with(|cx: &mut Context, rows: i32, columns: i32| matrix(cx, rows, columns, uniform));
    draw(
        library,
        "gaussian",
        "A normal draw of a mean and a deviation; or an array of a length; or a matrix of rows and columns.",
    )
    .example("gaussian(0, 1, 5).length()", "5")
    .with(gaussian)
    .with(gaussians)
    .with(|cx: &mut Context, mean: f64, deviation: f64, rows: i32, columns: i32| {
        matrix(cx, rows, columns, |cx| gaussian(cx, mean, deviation))
    });
    draw(library, "randomGaussian", "Normal draws, given the mean, the deviation and how many.")
        .example("randomGaussian(4, 0, 2)", "{4.0, 4.0}")
        .with(gaussians);
    draw(library, "randomUniform", "Uniform draws, given the two ends and how many.")
        .example("floor(randomUniform(3, 4, 2))", "{3.0, 3.0}")
        .with(|cx: &mut Context, low: f64, high: f64, len: i32| {
            array(cx, len, |cx| low + (high - low) * uniform(cx))
        });
    draw(library, "randomBernoulli", "Ones with a probability and otherwise zeros, given how many.")
        .example("randomBernoulli(1, 2)", "{1.0, 1.0}")
        .with(|cx: &mut Context, probability: f64, len: i32| {
            array(cx, len, |cx| f64::from(uniform(cx) < probability))
        });
    draw(library, "randomExponential", "Exponential draws, given the rate and how many.")
        .example("min(randomExponential(2, 9)) >= 0", "true")
        .with(|cx: &mut Context, rate: f64, len: i32| {
            array(cx, len, |cx| cx.random().sample::<f64, _>(Exp1) / rate)
        });
    draw(library, "randomPoisson", "Poisson draws, given the mean and how many.")
        .example("randomPoisson(3, 2) % 1", "{0.0, 0.0}")
        .with(poisson);
    draw(
        library,
        "multivariateGaussian",
        "One normal draw of several variables, given their means and their covariance matrix.",
    )
    .example("multivariateGaussian({0, 0}, [2, 1; 1, 2]).length()", "2")
    .with(multivariate_gaussian);
}

fn poisson(cx: &mut Context, mean: f64, len: i32) -> Result<Vec<f64>> {
    let distribution = (mean != 0.0).then(|| Poisson::new(mean)).transpose();
    let distribution = distribution
        .map_err(|_| Error::bad_value(format!("the mean must be from 0 to 1e19, but is {mean}")))?;
    array(cx, len, |cx| distribution.as_ref().map_or(0.0, |distribution| cx.random().sample(distribution)))
}

fn multivariate_gaussian(cx: &mut Context, means: Slice<f64>, covariance: Grid<f64>) -> Result<Vec<f64>> {
    let (size, (rows, columns)) = (means.len(), covariance.shape());
    if rows != size {
        return Err(Error::bad_value(format!(
            "{size} means need a {size}x{size} covariance matrix, but this is {rows}x{columns}"
        )));
    }
    let factor = cholesky(cx, covariance)?;
    let draws: Vec<f64> = (0..size).map(|_| gaussian(cx, 0.0, 1.0)).collect();
    Ok(means
        .iter()
        .zip(factor.cells.chunks(size))
        .map(|(mean, row)| mean + deferent_numeric::number::dot(row, &draws))
        .collect())
}
