//! Transforms, windows, pulses and resampling.

use deferent_core::{Builtin, Complex, Context, Element, Error, Library, Result, Slice};
use deferent_numeric::linear;
use deferent_numeric::signal::{self, Window};
use deferent_numeric::transform::{self, Convolve, CosineScaling};

use super::for_types;
use crate::checks::{at_least, not_empty, room_for};

type Doubles = Slice<f64>;
type Complexes = Slice<Complex>;
type CosineTransform = fn(&mut [f64], CosineScaling);
type Pulse = fn(f64, f64, f64) -> f64;
type Wave = fn(f64) -> f64;

pub(super) fn declare(library: &mut Library) {
    declare_fourier(library);
    declare_cosine(library);
    declare_windows(library);
    declare_curves(library);
    declare_sequences(library);
}

/// The input cut or padded to the size 2^order; by default, to the first such size that holds it.
fn sized<T: Convolve>(cx: &mut Context, xs: &[T], order: Option<i32>) -> Result<Vec<T>> {
    const WORKING_COPIES: usize = 3;
    let order = match order {
        Some(order) => at_least(0, order, "order")?.min(48),
        None => not_empty(xs)?.len().next_power_of_two().ilog2() as usize,
    };
    cx.reserve::<T>(WORKING_COPIES << order)?;
    cx.charge(order << order)?;
    Ok(transform::padded(xs, 1 << order))
}

/// Adds the overloads without and with an order. `finish` makes the result of the transformed numbers.
fn with_fourier<T: Element>(
    builtin: &mut Builtin,
    direction: fn(&mut [Complex]),
    finish: fn(Vec<Complex>) -> Vec<T>,
) {
    let run = move |cx: &mut Context, zs: Complexes, order| {
        sized(cx, &zs, order).map(|mut zs| {
            direction(&mut zs);
            zs.iter_mut().for_each(|z| *z = super::complex::without_negative_zeros(*z));
            finish(zs)
        })
    };
    builtin.with(move |cx: &mut Context, zs: Complexes| run(cx, zs, None));
    builtin.with(move |cx: &mut Context, zs: Complexes, order: i32| run(cx, zs, Some(order)));
}

fn declare_fourier(library: &mut Library) {
    let real_parts = |zs: Vec<Complex>| zs.iter().map(|z| z.re).collect();
    let builtin = library.declare("FFT", "The discrete Fourier transform, unscaled. Its size is 2^order; by default, the first that holds the input.");
    with_fourier(
        builtin.alias("FFTComplexOut").example("FFT({1, 3})", "{4.0 + 0.0i, -2.0 + 0.0i}"),
        transform::fft,
        |zs| zs,
    );
    with_fourier(
        library
            .declare("FFTRealOut", "The real parts of `FFT`.")
            .example("FFTRealOut({1, 3})", "{4.0, -2.0}"),
        transform::fft,
        real_parts,
    );
    let builtin = library
        .declare("FFTImagOut", "The imaginary parts of `FFT`.")
        .example("FFTImagOut({0, 1}, 2)", "{0.0, -1.0, 0.0, 1.0}");
    with_fourier(builtin, transform::fft, |zs| zs.iter().map(|z| z.im).collect());
    let builtin = library
        .declare("IFFT", "The inverse of `FFT`.")
        .alias("IFFTComplexOut")
        .example("IFFT({4, -2})", "{1.0 + 0.0i, 3.0 + 0.0i}");
    with_fourier(builtin, transform::inverse_fft, |zs| zs);
    with_fourier(
        library
            .declare("IFFTRealOut", "The real parts of `IFFT`.")
            .example("IFFTRealOut({4, -2})", "{1.0, 3.0}"),
        transform::inverse_fft,
        real_parts,
    );
    library
        .declare("order", "The least n for which 2^n is at least this size.")
        .example("order(17)", "5")
        .with(|size: i32| at_least(1, size, "size").map(|size| size.next_power_of_two().ilog2() as i32));
    library
        .declare("nextPowerOfTwo", "The least of 1, 2, 4, ... that is not below this.")
        .example("nextPowerOfTwo(1000)", "1024")
        .with(|x: f64| {
            let is_in_range = x > 0.0 && x <= f64::from(1 << 30);
            is_in_range.then(|| (x.ceil() as u32).next_power_of_two() as i32).ok_or_else(|| {
                Error::bad_value(format!("the number must be above 0 and at most 2^30, but is {x}"))
            })
        });
}

fn declare_cosine(library: &mut Library) {
    const SCALINGS: [CosineScaling; 3] =
        [CosineScaling::FirstTerm, CosineScaling::None, CosineScaling::Orthonormal];
    let directions: [(CosineTransform, _); 2] = [
        (
            transform::dct,
            [
                "DCT",
                "The discrete cosine transform of size 2^order. The scaling is 0 (the default: the first term over sqrt(2)), 1 (none) or 2 (orthonormal).",
                "DCT({1, 1}, 1, 1)",
                "{2.0, 0.0}",
            ],
        ),
        (
            transform::inverse_dct,
            [
                "IDCT",
                "The inverse of `DCT` with the same order and scaling.",
                "IDCT(DCT({1, 2}))",
                "{1.0, 2.0}",
            ],
        ),
    ];
    for (direction, [name, help, example, result]) in directions {
        let run = move |cx: &mut Context, xs: Doubles, order, scaling: i32| -> Result<Vec<f64>> {
            let (scaling, mut xs) = (numbered(&SCALINGS, scaling, "scaling")?, sized(cx, &xs, order)?);
            direction(&mut xs, scaling);
            Ok(xs)
        };
        library
            .declare(name, help)
            .example(example, result)
            .with(move |cx: &mut Context, xs: Doubles| run(cx, xs, None, 0))
            .with(move |cx: &mut Context, xs: Doubles, order: i32| run(cx, xs, Some(order), 0))
            .with(move |cx: &mut Context, xs: Doubles, order: i32, scaling: i32| {
                run(cx, xs, Some(order), scaling)
            });
    }
}

fn numbered<T: Copy>(choices: &[T], number: i32, what: &str) -> Result<T> {
    let choice = usize::try_from(number).ok().and_then(|number| choices.get(number));
    choice.copied().ok_or_else(|| {
        Error::bad_value(format!("the {what} must be from 0 to {}, but is {number}", choices.len() - 1))
    })
}

/// In the order that `generateWindow` numbers them. Each has a name, help, an example and its result.
const WINDOWS: [(Window, [&str; 4]); 6] = [
    (
        Window::Rectangular,
        ["generateRectangularWindow", "A window of ones.", "generateRectangularWindow(2)", "{1.0, 1.0}"],
    ),
    (
        Window::Bartlett,
        [
            "generateBartlettWindow",
            "A triangular window.",
            "generateBartlettWindow(5)",
            "{0.0, 0.5, 1.0, 0.5, 0.0}",
        ],
    ),
    (
        Window::Hanning,
        ["generateHanningWindow", "The window 0.5 - 0.5 cos.", "generateHanningWindow(3)", "{0.0, 1.0, 0.0}"],
    ),
    (
        Window::Hamming,
        [
            "generateHammingWindow",
            "The window 0.54 - 0.46 cos.",
            "generateHammingWindow(3)",
            "{0.08, 1.0, 0.08}",
        ],
    ),
    (
        Window::Blackman,
        [
            "generateBlackmanWindow",
            "The Blackman window, of three terms.",
            "generateBlackmanWindow(5)(1)",
            "0.34",
        ],
    ),
    (
        Window::BlackmanHarris,
        [
            "generateBlackmanHarrisWindow",
            "The Blackman-Harris window, of four terms.",
            "generateBlackmanHarrisWindow(5)(1)",
            "0.21747",
        ],
    ),
];

fn declare_windows(library: &mut Library) {
    let samples =
        |cx: &mut Context, window: Window, len| room_for::<f64>(cx, 1, len).map(|len| window.samples(len));
    for (window, [name, help, example, result]) in WINDOWS {
        library
            .declare(name, help)
            .example(example, result)
            .with(move |cx: &mut Context, len: i32| samples(cx, window, len));
    }
    library
        .declare("generateWindow", "A window of a length and a kind: 0 rectangular, 1 Bartlett, 2 Hanning, 3 Hamming, 4 Blackman, 5 Blackman-Harris.")
        .example("generateWindow(3, 1)", "{0.0, 1.0, 0.0}")
        .with(move |cx: &mut Context, len: i32, kind: i32| samples(cx, numbered(&WINDOWS, kind, "kind of window")?.0, len));
}

/// `curve` at `len` points, from `start` in steps of `step`.
fn sample(cx: &mut Context, start: f64, step: f64, len: i32, curve: impl Fn(f64) -> f64) -> Result<Vec<f64>> {
    Ok(std::iter::successors(Some(start), |x| Some(x + step))
        .take(room_for::<f64>(cx, 0, len)?)
        .map(curve)
        .collect())
}

fn declare_curves(library: &mut Library) {
    library
        .declare(
            "generateGaussianCurve",
            "The normal density, given its deviation, an extent in deviations to each side, and a length.",
        )
        .example("generateGaussianCurve(1, 1, 2)", "{0.2419707245191, 0.3989422804014}")
        .with(|cx: &mut Context, deviation: f64, extent: f64, len: i32| {
            sample(cx, -extent * deviation, 2.0 * extent * deviation / f64::from(len), len, |x| {
                signal::normal_density(deviation, x)
            })
        });
    library
        .declare(
            "generatePolynomialCurve",
            "A polynomial, constant term first, from a start, by a step, for a length.",
        )
        .example("generatePolynomialCurve({1, 0, 1}, 0, 1, 3)", "{1.0, 2.0, 5.0}")
        .with(|cx: &mut Context, coefficients: Doubles, start: f64, step: f64, len: i32| {
            cx.charge(coefficients.len().saturating_mul(len.max(0) as usize))?;
            sample(cx, start, step, len, |x| linear::polynomial_at(&coefficients, x))
        });
    let pulses: [(Pulse, _); 2] = [
        (
            signal::raised_cosine,
            [
                "generateRaisedCosinePulse",
                "A centred raised-cosine pulse, given the excess bandwidth, the samples to its first zero, and a length.",
                "generateRaisedCosinePulse(1, 2, 3)",
                "{0.5, 1.0, 0.5}",
            ],
        ),
        (
            signal::root_raised_cosine,
            [
                "generateSqrtRaisedCosinePulse",
                "The pulse that gives the raised cosine when convolved with itself.",
                "generateSqrtRaisedCosinePulse(0, 4, 1)",
                "{0.5}",
            ],
        ),
    ];
    for (pulse, [name, help, example, result]) in pulses {
        library.declare(name, help).example(example, result).with(
            move |cx: &mut Context, excess: f64, period: f64, len: i32| {
                sample(cx, (1.0 - f64::from(len)) / 2.0, 1.0, len, |t| pulse(excess, period, t))
            },
        );
    }
    let waves: [(Wave, _); 3] = [
        (
            signal::sawtooth,
            [
                "sawtooth",
                "A sawtooth wave from -1 to 1, given its period, its phase in periods, and the time.",
                "sawtooth(4, 0, 1)",
                "0.5",
            ],
        ),
        (
            signal::square,
            [
                "square",
                "A square wave from -1 to 1, given its period, its phase in periods, and the time.",
                "square(4, 0, 3)",
                "-1.0",
            ],
        ),
        (
            signal::triangle,
            [
                "triangle",
                "A triangle wave from -1 to 1, given its period, its phase in periods, and the time.",
                "triangle(4, 0, 1)",
                "1.0",
            ],
        ),
    ];
    for (wave, [name, help, example, result]) in waves {
        library
            .declare(name, help)
            .example(example, result)
            .with(move |period: f64, phase: f64, time: f64| wave(time / period + phase));
    }
}

fn declare_sequences(library: &mut Library) {
    let builtin = library
        .declare("convolve", "The convolution, which is also the product of two polynomials.")
        .example("convolve({1, 1}, {1, 2, 1})", "{1.0, 3.0, 3.0, 1.0}");
    for_types!(builtin, [f64, Complex], convolve::<T>);
    library
        .declare("downsample", "Every n-th element, from an offset below n that is 0 unless given.")
        .example("downsample({1, 2, 3, 4}, 3)", "{1.0, 4.0}")
        .with(|xs: Doubles, factor: i32| downsample(xs, factor, 0))
        .with(downsample);
    library
        .declare("upsample", "Each element followed by n - 1 zeros.")
        .example("upsample({1, 2}, 2)", "{1.0, 0.0, 2.0, 0.0}")
        .with(|cx: &mut Context, xs: Doubles, factor: i32| -> Result<Vec<f64>> {
            let factor = at_least(1, factor, "factor")?;
            cx.reserve::<f64>(xs.len().saturating_mul(factor))?;
            Ok(xs
                .iter()
                .flat_map(|&x| std::iter::once(x).chain(std::iter::repeat_n(0.0, factor - 1)))
                .collect())
        });
    library
        .declare("unwrap", "Angles with whole turns added, so that each is within pi of the one before.")
        .example("unwrap({3, -3})", "{3.0, 3.2831853071796}")
        .with(|angles: Doubles| {
            let mut angles = angles.to_vec();
            signal::unwrap(&mut angles);
            angles
        });
    library
        .declare(
            "poleZeroToFrequency",
            "The frequency response of these poles, zeros and gain, at n angles from -pi.",
        )
        .example("abs(poleZeroToFrequency({0.5}, {0}, 1, 2))", "{0.6666666666667, 2.0}")
        .with(
            |cx: &mut Context,
             poles: Complexes,
             zeros: Complexes,
             gain: Complex,
             count: i32|
             -> Result<Vec<Complex>> {
                let count = room_for::<Complex>(cx, 1, count)?;
                cx.charge(count.saturating_mul(poles.len() + zeros.len()))?;
                Ok(signal::pole_zero_response(&poles, &zeros, gain, count))
            },
        );
}

fn convolve<T: Element + Convolve>(cx: &mut Context, xs: Slice<T>, ys: Slice<T>) -> Result<Vec<T>> {
    const STEPS_PER_TERM: usize = 64;
    const WORKING_COPIES: usize = 6;
    let len = xs.len() + ys.len();
    cx.reserve::<T>(len * WORKING_COPIES)?;
    cx.charge(if transform::convolves_by_transform(&xs, &ys) {
        len * STEPS_PER_TERM
    } else {
        xs.len().saturating_mul(ys.len())
    })?;
    Ok(transform::convolve(&xs, &ys))
}

fn downsample(xs: Doubles, factor: i32, offset: i32) -> Result<Vec<f64>> {
    let (factor, offset) = (at_least(1, factor, "factor")?, at_least(0, offset, "offset")?);
    if offset >= factor {
        return Err(Error::bad_value(format!(
            "the offset must be below the factor, {factor}, but is {offset}"
        )));
    }
    Ok(xs.iter().copied().skip(offset).step_by(factor).collect())
}
