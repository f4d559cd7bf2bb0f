//! Results that are doubles come out exactly.

use deferent_numeric::elementary::Function::{Log2, Log10};
use deferent_numeric::elementary::Function2::{Fmod, Pow};

use crate::arguments::Arguments;
use crate::same;

#[test]
fn log10_of_a_power_of_ten() {
    for n in -307..=308 {
        let power: f64 = format!("1e{n}").parse().unwrap();
        assert_eq!(Log10.apply(power), f64::from(n));
    }
}

#[test]
fn powers_of_two_and_their_logarithms() {
    for n in -1074..=1023 {
        let (power, n) = (libm::ldexp(1.0, n), f64::from(n));
        assert_eq!(Log2.apply(power), n);
        assert_eq!(Pow.apply(2.0, n), power);
        assert_eq!(Pow.apply(0.5, -n), power);
    }
}

#[test]
fn the_first_power_is_the_base() {
    let mut arguments = Arguments::new();
    for _ in 0..100_000 {
        let x = arguments.signed(-1074..1024);
        assert_eq!(Pow.apply(x, 1.0), x);
    }
}

#[test]
fn whole_powers_of_whole_numbers() {
    for base in -1000i128..=1000 {
        let powers = (0..127).map_while(|n| Some((n, base.checked_pow(n)?)));
        for (n, power) in powers.filter(|&(_, power)| power as f64 as i128 == power) {
            assert_eq!(Pow.apply(base as f64, f64::from(n)), power as f64, "{base}^{n}");
        }
    }
}

#[test]
fn roots_of_perfect_powers() {
    for root in (1..=9000).map(|n| f64::from(n) / 8.0) {
        let square = root * root;
        assert_eq!(Pow.apply(square, 0.5), root);
        assert_eq!(Pow.apply(square, 1.5), square * root);
        assert_eq!(Pow.apply(square * square, 0.25), root);
    }
}

#[test]
fn remainders_are_those_of_the_operator() {
    let mut arguments = Arguments::new();
    for _ in 0..50_000 {
        let y = arguments.signed(-1074..1024);
        let multiple = y * (arguments.signed(-1..56).round() / 2.0);
        let near = [multiple.next_down(), multiple, multiple.next_up(), y * arguments.signed(-60..60)];
        for (x, y) in near.map(|x| (x, y)).into_iter().chain([(arguments.mixed(), arguments.mixed())]) {
            assert!(same(Fmod.apply(x, y), x % y), "{x:e} % {y:e}");
        }
    }
}
