//! Magnitudes and phases of many complex numbers. Only extreme ones pay for `hypot` and `atan2`.

use std::f64::consts::{FRAC_PI_2, PI};
use std::sync::LazyLock;

use deferent_numeric::complex::{self, Complex};

/// The number of equal steps that the slopes from 0 to 1 are cut into.
const STEPS: usize = 16;

static ARCTANGENTS: LazyLock<[f64; STEPS + 1]> =
    LazyLock::new(|| std::array::from_fn(|step| libm::atan(step as f64 / STEPS as f64)));

/// Whether squaring its parts neither overflows nor loses digits that matter.
fn is_moderate(z: Complex) -> bool {
    (1e-280..1e280).contains(&z.norm_sqr())
}

#[inline]
pub(super) fn magnitude(z: Complex) -> f64 {
    if is_moderate(z) { z.norm_sqr().sqrt() } else { complex::magnitude(z) }
}

/// From -π to π. That of zero is 0, whatever the signs of its parts.
pub(super) fn phases(zs: &[Complex]) -> Vec<f64> {
    let arctangents = &*ARCTANGENTS;
    let phase = |&z: &Complex| match z {
        _ if is_moderate(z) => moderate_phase(z, arctangents),
        _ if z == Complex::ZERO => 0.0,
        _ => complex::angle(z),
    };
    zs.iter().map(phase).collect()
}

/// Folds `z` into the first octant and turns it back by the nearest tabulated angle. The slope left is
/// at most 1/32, where six terms of the arctangent's series reach full precision.
#[inline]
fn moderate_phase(z: Complex, arctangents: &[f64; STEPS + 1]) -> f64 {
    let (across, up) = (z.re.abs(), z.im.abs());
    let (long, short) = if up > across { (up, across) } else { (across, up) };
    let step = (short / long * STEPS as f64 + 0.5) as u8;
    let slope = f64::from(step) / STEPS as f64;
    let rest = (short - slope * long) / (long + slope * short);
    let square = rest * rest;
    let series = [9.0, -7.0, 5.0, -3.0].iter().fold(-1.0 / 11.0, |sum, odd| sum * square + 1.0 / odd);
    let in_octant = arctangents[usize::from(step)] + (rest + rest * square * series);
    let in_quadrant = if up > across { FRAC_PI_2 - in_octant } else { in_octant };
    (if z.re < 0.0 { PI - in_quadrant } else { in_quadrant }).copysign(z.im)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn they_agree_with_the_careful_functions() {
        for radius in [1e-300, 1e-9, 1.0, 7e20, 1e300] {
            let zs: Vec<_> = (-4000..4000).map(|k| complex::from_polar(radius, f64::from(k) / 1e3)).collect();
            let is_close = |a: f64, b: f64| (a - b).abs() <= 3.0 * f64::EPSILON * b.abs();
            for (&z, phase) in zs.iter().zip(phases(&zs)) {
                assert!(is_close(phase, complex::angle(z)), "{z}");
                assert!(is_close(magnitude(z), complex::magnitude(z)), "{z}");
            }
        }
    }

    #[test]
    fn the_axes_are_exact() {
        let zs = [(-1.0, 0.0), (-1.0, -0.0), (0.0, -2.0), (-0.0, 0.0)].map(|(re, im)| Complex::new(re, im));
        assert_eq!(phases(&zs), [PI, -PI, -FRAC_PI_2, 0.0]);
    }
}
