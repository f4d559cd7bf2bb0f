//! Polynomials through a few neighbouring points.

const HIGHEST_DEGREE: usize = 7;

/// The values at `targets`, which run in the same direction as `xs`. Fails as `fit` does.
pub(super) fn resample(
    xs: &[f64],
    ys: &[f64],
    targets: &[f64],
    degree: usize,
    direction: f64,
) -> Result<Vec<f64>, f64> {
    let mut reached = 0;
    let value_at = |&target: &f64| {
        reached += xs[reached..].iter().take_while(|&&x| direction * x < direction * target).count();
        if reached == 0 || xs.get(reached).is_none_or(|&x| x == target) {
            return Ok(ys[reached.min(ys.len() - 1)]);
        }
        let window = reached.saturating_sub(degree)..=reached.max(degree);
        Ok(fit(&xs[window.clone()], &ys[window], target)?.value)
    };
    targets.iter().map(value_at).collect()
}

/// The degree that was asked for, or the highest that `len` points determine.
pub(super) fn usable_degree(wanted: usize, len: usize) -> usize {
    wanted.clamp(1, HIGHEST_DEGREE).min(len - 1)
}

#[derive(Debug, PartialEq)]
pub(super) struct Fit {
    pub value: f64,
    pub slope: f64,
}

/// The polynomial through the points, at `x`, by Newton's divided differences. Fails with a repeated point.
#[inline]
pub(super) fn fit(xs: &[f64], ys: &[f64], x: f64) -> Result<Fit, f64> {
    let mut differences = [0.0; HIGHEST_DEGREE + 1];
    let mut fit = Fit { value: 0.0, slope: 0.0 };
    // The product of the distances from `x` to the points so far, and its derivative.
    let (mut product, mut product_slope) = (1.0, 0.0);
    for (newest, (&point, &y)) in xs.iter().zip(ys).enumerate() {
        differences[newest] = y;
        for earlier in (0..newest).rev() {
            if point == xs[earlier] {
                return Err(point);
            }
            differences[earlier] = (differences[earlier + 1] - differences[earlier]) / (point - xs[earlier]);
        }
        fit.value += differences[0] * product;
        if newest > 0 {
            fit.slope += differences[0] * product_slope;
        }
        (product, product_slope) = (product * (x - point), product_slope * (x - point) + product);
    }
    Ok(fit)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_fit_recovers_a_cubic() {
        let xs = [0.0, 1.0, 2.0, 4.0];
        assert_eq!(fit(&xs, &xs.map(|x| x * x * x), 3.0), Ok(Fit { value: 27.0, slope: 27.0 }));
        assert_eq!(fit(&[0.0, 1.0, 1.0], &[0.0; 3], 0.5), Err(1.0));
    }

    #[test]
    fn the_end_values_hold_outside_a_falling_scale() {
        let values = resample(&[2.0, 1.0, 0.0], &[4.0, 1.0, 0.0], &[3.0, 1.5, 1.0, -1.0], 1, -1.0);
        assert_eq!(values, Ok(vec![4.0, 2.5, 1.0, 0.0]));
    }
}
