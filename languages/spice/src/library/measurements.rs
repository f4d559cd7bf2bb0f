//! Measurements: one real number from the samples of a vector between two points of its scale.

use deferent_core::{Context, Error, Library, Result};

use super::sweeps::{average, required_scale};
use crate::unit::Unit;
use crate::vector::Vector;

struct Measurement {
    name: &'static str,
    help: &'static str,
    example: [&'static str; 2],
    /// From the points and the values between the limits, of which there is at least one.
    measure: fn(&[f64], &[f64]) -> f64,
}

const MEASUREMENTS: &[Measurement] = &[
    Measurement {
        name: "mmin",
        help: "`mmin(vec,start,end)`: the least value between two points of the scale.",
        example: ["mmin(ifft(fft(vector(4))),1,2)", "1"],
        measure: |_, ys| least(ys),
    },
    Measurement {
        name: "mmax",
        help: "`mmax(vec,start,end)`: the greatest value between two points of the scale.",
        example: ["mmax(ifft(fft(vector(4))),1,2)", "2"],
        measure: |_, ys| greatest(ys),
    },
    Measurement {
        name: "mpp",
        help: "`mpp(vec,start,end)`: the greatest value less the least, between two points of the scale.",
        example: ["mpp(ifft(fft(vector(4))),1,3)", "2"],
        measure: |_, ys| greatest(ys) - least(ys),
    },
    Measurement {
        name: "mavg",
        help: "`mavg(vec,start,end)`: the average between two points of the scale, by the trapezoid rule.",
        example: ["mavg(ifft(fft(vector(4))),1,3)", "2"],
        measure: average,
    },
    Measurement {
        name: "mrms",
        help: "`mrms(vec,start,end)`: the root mean square between two points of the scale.",
        example: ["mrms(ifft(fft(-2*unitvec(4))),0,3)", "2"],
        measure: |xs, ys| average(xs, &ys.iter().map(|y| y * y).collect::<Vec<_>>()).sqrt(),
    },
    Measurement {
        name: "mpw",
        help: "`mpw(vec,start,end)`: the width of a pulse at half its height, or 0 if there is none.",
        example: ["mpw(ifft(fft(vector(4) = 1)),0,3)", "1"],
        measure: |xs, ys| pulse_width(xs, ys).unwrap_or(0.0),
    },
    Measurement {
        name: "mrft",
        help: "`mrft(vec,start,end)`: the time to rise or fall from 10% to 90% of the way to the last value.",
        example: ["int(10*mrft(ifft(fft(vector(4))),0,3))", "24"],
        measure: |xs, ys| edge_time(xs, ys, [0.1, 0.9]).unwrap_or(0.0),
    },
];

pub(super) fn declare(library: &mut Library) {
    for Measurement { name, help, example, measure } in MEASUREMENTS {
        library.declare(name, help).example(example[0], example[1]).with(
            move |cx: &mut Context, vector: Vector, start: Vector, end: Vector| {
                measured(cx, name, &vector, [start, end], measure)
            },
        );
    }
    library
        .declare(
            "mrft2",
            "`mrft2(vec,start,end,a,b)`: as `mrft`, from the fraction a of the way to the fraction b.",
        )
        .example("mrft2(ifft(fft(vector(4))),0,2,0.25,0.75)", "1")
        .with(|cx: &mut Context, vector: Vector, start: Vector, end: Vector, from: Vector, to: Vector| {
            let fractions = [from.first().re, to.first().re];
            measured(cx, "mrft2", &vector, [start, end], |xs, ys| edge_time(xs, ys, fractions).unwrap_or(0.0))
        });
}

/// Measures the real parts of the first sweep, between the samples that are nearest to the limits.
fn measured(
    cx: &mut Context,
    name: &str,
    vector: &Vector,
    limits: [Vector; 2],
    measure: impl Fn(&[f64], &[f64]) -> f64,
) -> Result<Vector> {
    let limits = limits.map(|limit| limit.first().re);
    if limits.iter().any(|limit| limit.is_nan()) {
        return Err(Error::bad_value(format!("a limit of `{name}` is NaN")));
    }
    let scale = required_scale(cx, name, vector)?;
    let (points, values) = (scale.points(), vector.real_parts());
    let [start, end] = limits.map(|limit| nearest(&points[..vector.sweep_len()], limit));
    let span = start.min(end)..=start.max(end);
    // One that is not in the vector's unit is a distance along the scale.
    let unit = if super::keeps_unit(name) { Unit::NONE } else { scale.unit };
    Ok(Vector { unit, ..Vector::new(vec![measure(&points[span.clone()], &values[span])]) })
}

/// The position of the first point that is nearest to `limit`.
fn nearest(points: &[f64], limit: f64) -> usize {
    // From far outside, all the distances would round to the same number.
    let limit = limit.max(least(points)).min(greatest(points));
    let distances = points.iter().map(|point| (point - limit).abs()).enumerate();
    distances.min_by(|(_, a), (_, b)| a.total_cmp(b)).map_or(0, |(position, _)| position)
}

fn least(ys: &[f64]) -> f64 {
    ys.iter().copied().fold(f64::NAN, f64::min)
}

fn greatest(ys: &[f64]) -> f64 {
    ys.iter().copied().fold(f64::NAN, f64::max)
}

fn pulse_width(xs: &[f64], ys: &[f64]) -> Option<f64> {
    let ends = [*ys.first()?, *ys.last()?];
    let (top, bottom, high, low) = (greatest(ys), least(ys), greatest(&ends), least(&ends));
    let points_up = top - high > low - bottom;
    let (peak, base) = if points_up { (top, high) } else { (bottom, low) };
    let level = (peak + base) / 2.0;
    let is_in_pulse = |y: f64| if points_up { y >= level } else { y <= level };
    let mut crossings = (1..ys.len()).filter(|&after| is_in_pulse(ys[after - 1]) != is_in_pulse(ys[after]));
    let (enters, leaves) = (crossings.next()?, crossings.next()?);
    let encloses_peak = peak != base && ys[enters..leaves].contains(&peak);
    encloses_peak.then(|| (crossing(xs, ys, leaves, level) - crossing(xs, ys, enters, level)).abs())
}

/// The distance between the first crossings of two fractions of the way from the first value to the last.
fn edge_time(xs: &[f64], ys: &[f64], fractions: [f64; 2]) -> Option<f64> {
    let (&first, &last) = ys.first().zip(ys.last()).filter(|(first, last)| first != last)?;
    let [from, to] = fractions.map(|fraction| {
        let level = (1.0 - fraction) * first + fraction * last;
        let crosses = |y: &[f64]| y[0] != y[1] && (y[0].min(y[1])..=y[0].max(y[1])).contains(&level);
        ys.windows(2).position(crosses).map(|before| crossing(xs, ys, before + 1, level))
    });
    Some((to? - from?).abs())
}

/// Where the line from the sample before `after` to that one meets `level`.
fn crossing(xs: &[f64], ys: &[f64], after: usize, level: f64) -> f64 {
    let before = after - 1;
    xs[before] + (xs[after] - xs[before]) * (level - ys[before]) / (ys[after] - ys[before])
}

#[cfg(test)]
mod tests {
    use super::*;

    const XS: [f64; 5] = [0.0, 1.0, 2.0, 3.0, 4.0];

    #[test]
    fn a_limit_moves_to_the_nearest_point() {
        assert_eq!([f64::NEG_INFINITY, 1.4, 1.6, 1e300].map(|limit| nearest(&XS, limit)), [0, 1, 2, 4]);
    }

    #[test]
    fn a_pulse_must_enclose_its_peak() {
        assert_eq!(pulse_width(&XS, &[0.0, -4.0, -4.0, 0.0, 0.0]), Some(2.0));
        assert_eq!(pulse_width(&XS, &[0.0, 3.0, 0.0, 4.0, 0.0]), None);
    }

    #[test]
    fn both_crossings_of_an_edge_may_share_an_interval() {
        assert_eq!(edge_time(&XS, &[4.0, 4.0, 0.0, 0.0, 0.0], [0.25, 0.75]), Some(0.5));
    }
}
