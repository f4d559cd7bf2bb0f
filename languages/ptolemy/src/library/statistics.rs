//! Means, spreads, entropies and correlations.

use deferent_core::{Context, Error, Library, Result, Slice};
use deferent_numeric::{linear, number, statistics};

use crate::checks::{at_least, not_empty, same_length};

type Doubles = Slice<f64>;

pub(super) fn declare(library: &mut Library) {
    declare_summaries(library);
    declare_correlations(library);
}

fn declare_summaries(library: &mut Library) {
    library
        .declare("mean", "The arithmetic mean.")
        .example("mean({1, 2, 6})", "3.0")
        .with(|xs: Doubles| not_empty(&xs).map(statistics::mean));
    library
        .declare("geometricMean", "The n-th root of the product of n elements.")
        .example("geometricMean({2, 8})", "4.0")
        .with(|xs: Doubles| not_empty(&xs).map(statistics::geometric_mean));
    library
        .declare("sumOfElements", "The sum, which is 0 for no elements.")
        .example("sumOfElements({1, 2})", "3.0")
        .with(|xs: Doubles| number::sum(xs.iter().copied()));
    library
        .declare("productOfElements", "The product, which is 1 for no elements.")
        .example("productOfElements({2, 3})", "6.0")
        .with(|xs: Doubles| xs.iter().product::<f64>());
    library
        .declare(
            "variance",
            "The mean squared distance from the mean. With the flag true, the sum is divided by n - 1.",
        )
        .example("variance({1, 3}, true)", "2.0")
        .with(|xs: Doubles| variance(xs, false))
        .with(variance);
    library
        .declare("standardDeviation", "The square root of the variance.")
        .example("standardDeviation({1, 3})", "1.0")
        .with(|xs: Doubles| variance(xs, false).map(f64::sqrt))
        .with(|xs: Doubles, of_sample: bool| variance(xs, of_sample).map(f64::sqrt));
    library
        .declare("entropy", "The entropy of a distribution, in bits.")
        .example("entropy({0.5, 0.5})", "1.0")
        .with(|ps: Doubles| probabilities(&ps).map(statistics::entropy));
    library
        .declare(
            "relativeEntropy",
            "The Kullback-Leibler divergence of one distribution from another, in bits.",
        )
        .example("relativeEntropy({1, 0}, {0.5, 0.5})", "1.0")
        .with(|ps: Doubles, qs: Doubles| -> Result<f64> {
            same_length(ps.len(), qs.len())?;
            Ok(statistics::relative_entropy(probabilities(&ps)?, probabilities(&qs)?))
        });
}

fn variance(xs: Doubles, of_sample: bool) -> Result<f64> {
    let divisor = not_empty(&xs)?.len() - usize::from(of_sample);
    if divisor == 0 {
        return Err(Error::bad_value("the variance of a sample needs at least 2 elements"));
    }
    Ok(statistics::squared_deviations(&xs) / divisor as f64)
}

fn probabilities(ps: &[f64]) -> Result<&[f64]> {
    match not_empty(ps)?.iter().position(|&p| p < 0.0) {
        Some(index) => Err(Error::bad_value(format!(
            "a probability cannot be negative, but the one at index {index} is"
        ))),
        None => Ok(ps),
    }
}

fn declare_correlations(library: &mut Library) {
    library
        .declare("crossCorrelationAt", "Given x, y, n and a lag: the sum of x(k)*y(k + lag) for k below n.")
        .example("crossCorrelationAt({1, 2}, {3, 4}, 2, 1)", "4.0")
        .with(|xs: Doubles, ys: Doubles, count: i32, lag: i32| correlation_at(&xs, &ys, count, lag));
    library
        .declare("crossCorrelation", "`crossCorrelationAt` for each lag from a first to a last.")
        .example("crossCorrelation({1, 2}, {3, 4}, 2, -1, 1)", "{6.0, 11.0, 4.0}")
        .with(correlations);
    library
        .declare("autoCorrelationAt", "`crossCorrelationAt` of an array with itself.")
        .example("autoCorrelationAt({1, 2, 3}, 3, 1)", "8.0")
        .with(|xs: Doubles, count: i32, lag: i32| correlation_at(&xs, &xs, count, lag));
    library
        .declare("autoCorrelation", "`crossCorrelation` of an array with itself.")
        .example("autoCorrelation({1, 2, 3}, 3, 0, 1)", "{14.0, 8.0}")
        .with(|cx: &mut Context, xs: Doubles, count: i32, first: i32, last: i32| {
            correlations(cx, xs.clone(), xs, count, first, last)
        });
}

fn correlation_at(xs: &[f64], ys: &[f64], count: i32, lag: i32) -> Result<f64> {
    let count = at_least(0, count, "number of terms")?.min(xs.len());
    Ok(linear::correlation_at(&xs[..count], ys, lag.into()))
}

fn correlations(
    cx: &mut Context,
    xs: Doubles,
    ys: Doubles,
    count: i32,
    first: i32,
    last: i32,
) -> Result<Vec<f64>> {
    if last < first {
        return Err(Error::bad_value(format!("the last lag, {last}, is before the first, {first}")));
    }
    let lags = last.abs_diff(first) as usize + 1;
    cx.reserve::<f64>(lags)?;
    cx.charge(lags.saturating_mul(xs.len()))?;
    (first..=last).map(|lag| correlation_at(&xs, &ys, count, lag)).collect()
}
