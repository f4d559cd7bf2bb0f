//! The functions by their power series, in fixed point wide enough for every double.

use std::sync::LazyLock;

use deferent_numeric::elementary::Function;
use num_bigint::BigInt;

/// A multiple of 2^-`POINT`.
pub type Fixed = BigInt;

const POINT: i64 = 1280;
/// How many bits below its first term a series is followed.
const PRECISION: u64 = 160;

static ONE: LazyLock<Fixed> = LazyLock::new(|| fixed(1.0));
static LN_2: LazyLock<Fixed> = LazyLock::new(|| 2 * odd_series(&*ONE / 3, 1, PRECISION));
static LN_10: LazyLock<Fixed> = LazyLock::new(|| ln(10.0));
/// By Machin's formula, and to the last bit, since it reduces arguments of any size.
static TURN: LazyLock<Fixed> = LazyLock::new(|| {
    let arccot = |n: i32| odd_series(&*ONE / n, -1, POINT as u64);
    32 * arccot(5) - 8 * arccot(239)
});

pub fn value(function: Function, x: f64) -> Fixed {
    match function {
        Function::Sin => sin(fixed(x)),
        Function::Cos => cos(fixed(x)),
        Function::Tan => divide(sin(fixed(x)), &cos(fixed(x))),
        Function::Exp => exp(fixed(x)),
        Function::Log => ln(x),
        Function::Log10 => divide(ln(x), &LN_10),
        Function::Log2 => divide(ln(x), &LN_2),
        Function::Asin => angle(fixed(x), other_leg(x)),
        Function::Acos => angle(other_leg(x), fixed(x)),
        Function::Atan => atan2(x, 1.0),
        Function::Sinh => (exp(fixed(x)) - exp(fixed(-x))) / 2,
        Function::Cosh => (exp(fixed(x)) + exp(fixed(-x))) / 2,
        Function::Tanh => divide(value(Function::Sinh, x), &value(Function::Cosh, x)),
    }
}

pub fn power(x: f64, y: f64) -> Fixed {
    let magnitude = exp(multiply(&ln(x.abs()), &fixed(y)));
    if x < 0.0 && y % 2.0 != 0.0 { -magnitude } else { magnitude }
}

pub fn atan2(y: f64, x: f64) -> Fixed {
    // Enlarged, so that a subnormal point keeps its precision.
    angle(fixed(y) << POINT, fixed(x) << POINT)
}

/// The distance from `truth`, in units of its last place as a double.
pub fn ulps(computed: f64, truth: &Fixed) -> f64 {
    assert!(computed.is_finite(), "{computed} has no last place");
    let last_place = (truth.bits() as i64 - 53).max(POINT - 1074);
    let thousandths = ((fixed(computed) - truth) * 1000) >> last_place;
    i32::try_from(thousandths).map_or(f64::INFINITY, |count: i32| f64::from(count).abs() / 1000.0)
}

fn fixed(x: f64) -> Fixed {
    let (fraction, exponent) = libm::frexp(x);
    BigInt::from(libm::ldexp(fraction, 53) as i64) << (POINT - 53 + i64::from(exponent))
}

fn multiply(a: &Fixed, b: &Fixed) -> Fixed {
    (a * b) >> POINT
}

fn divide(a: Fixed, b: &Fixed) -> Fixed {
    (a << POINT) / b
}

/// Sums the terms from `first` on. `next` makes term n from term n - 1.
fn series(first: Fixed, precision: u64, next: impl Fn(&Fixed, i64) -> Fixed) -> Fixed {
    let negligible = first.bits().saturating_sub(precision).max(1);
    let mut indices = 1..;
    std::iter::successors(Some(first), |term| indices.next().map(|n| next(term, n)))
        .take_while(|term| term.bits() > negligible)
        .sum()
}

/// x ± x³/3 + x⁵/5 ± …, which is artanh for a positive `sign` and arctan for a negative one.
fn odd_series(x: Fixed, sign: i32, precision: u64) -> Fixed {
    let square = multiply(&x, &x) * sign;
    series(x, precision, |term, n| multiply(term, &square) * (2 * n - 1) / (2 * n + 1))
}

fn sin(x: Fixed) -> Fixed {
    let x = x % &*TURN;
    let square = multiply(&x, &x);
    series(x, PRECISION, |term, n| -multiply(term, &square) / (2 * n * (2 * n + 1)))
}

fn cos(x: Fixed) -> Fixed {
    sin(x + &*TURN / 4)
}

fn exp(x: Fixed) -> Fixed {
    let doublings = i64::try_from(&x / &*LN_2).expect("the result is near the range of doubles");
    let rest = x % &*LN_2;
    // The 1 stays out of the series, which is then precise enough for sinh of a tiny x.
    let value = &*ONE + series(rest.clone(), PRECISION, |term, n| multiply(term, &rest) / (n + 1));
    if doublings < 0 { value >> -doublings } else { value << doublings }
}

fn ln(x: f64) -> Fixed {
    let (fraction, exponent) = libm::frexp(x);
    let (z, exponent) = if fraction < 0.75 { (2.0 * fraction, exponent - 1) } else { (fraction, exponent) };
    let ratio = divide(fixed(z) - &*ONE, &(fixed(z) + &*ONE));
    2 * odd_series(ratio, 1, PRECISION) + &*LN_2 * exponent
}

/// √(1 - x²).
fn other_leg(x: f64) -> Fixed {
    (ONE.pow(2) - fixed(x).pow(2)).sqrt()
}

/// The angle of a point. Moving it to the right by its distance from the origin halves that.
fn angle(y: Fixed, x: Fixed) -> Fixed {
    if x < Fixed::ZERO {
        return &*TURN / (if y < Fixed::ZERO { -2 } else { 2 }) - angle(y, -x);
    }
    if y.bits() + 2 < x.bits() {
        return odd_series(divide(y, &x), -1, PRECISION);
    }
    let distance = (x.pow(2) + y.pow(2)).sqrt();
    2 * angle(y, x + distance)
}
