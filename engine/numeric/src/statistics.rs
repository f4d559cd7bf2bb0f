//! Summaries of a sample. None of them takes an empty one.

use crate::elementary::Function::{Exp, Log, Log2};
use crate::elementary::Function2::Pow;
use crate::number::sum;

/// The arithmetic mean.
pub fn mean(xs: &[f64]) -> f64 {
    sum(xs.iter().copied()) / xs.len() as f64
}

/// The geometric mean.
pub fn geometric_mean(xs: &[f64]) -> f64 {
    let (product, count) = (xs.iter().product::<f64>(), xs.len() as f64);
    let is_out_of_range = !product.is_normal() && xs.iter().all(|&x| x > 0.0);
    if is_out_of_range {
        Exp.apply(sum(xs.iter().map(|&x| Log.apply(x))) / count)
    } else {
        Pow.apply(product, count.recip())
    }
}

/// The sum of the squared distances from the mean.
pub fn squared_deviations(xs: &[f64]) -> f64 {
    let mean = mean(xs);
    sum(xs.iter().map(|x| (x - mean).powi(2)))
}

/// The entropy of a distribution, in bits.
pub fn entropy(probabilities: &[f64]) -> f64 {
    0.0 - sum(probabilities.iter().filter(|&&p| p != 0.0).map(|&p| p * Log2.apply(p)))
}

/// The Kullback-Leibler divergence of the distribution `ps` from `qs`, in bits.
pub fn relative_entropy(ps: &[f64], qs: &[f64]) -> f64 {
    sum(ps.iter().zip(qs).filter(|&(&p, _)| p != 0.0).map(|(&p, &q)| p * Log2.apply(p / q)))
}
