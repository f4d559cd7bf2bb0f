//! Every instruction set of this machine gives the bits of `apply`, wherever in a slice the number is.

use std::ops::Range;

use deferent_numeric::elementary::{Function, Function2, InstructionSet};

use crate::arguments::Arguments;
use crate::same;

const ROWS: usize = 50_000;
/// No function gives this for these arguments, so a row left unwritten shows.
const UNWRITTEN: f64 = -123.456;

fn column(arguments: &mut Arguments) -> Vec<f64> {
    (0..ROWS).map(|_| arguments.mixed()).collect()
}

/// Runs all rows, and short slices at every offset within a register and with every length of remainder.
fn check(name: &str, expected: &[f64], apply_slice: impl Fn(InstructionSet, Range<usize>, &mut [f64])) {
    let short = (0..8).flat_map(|start| (0..=24).map(move |length| start..start + length));
    for rows in short.chain(std::iter::once(0..ROWS)) {
        for set in InstructionSet::available() {
            let mut out = vec![UNWRITTEN; rows.len()];
            apply_slice(set, rows.clone(), &mut out);
            let differing = rows.clone().zip(out).find(|&(row, actual)| !same(actual, expected[row]));
            assert_eq!(differing, None, "{name} with {set:?} on rows {rows:?}");
        }
    }
}

#[test]
fn functions_of_one_number() {
    let xs = column(&mut Arguments::new());
    for function in Function::ALL {
        let expected: Vec<f64> = xs.iter().map(|&x| function.apply(x)).collect();
        check(&format!("{function:?}"), &expected, |set, rows, out| {
            function.apply_slice_with(set, &xs[rows], out);
        });
    }
}

#[test]
fn functions_of_two_numbers() {
    let mut arguments = Arguments::new();
    let (xs, ys) = (column(&mut arguments), column(&mut arguments));
    for function in Function2::ALL {
        let expected: Vec<f64> = xs.iter().zip(&ys).map(|(&x, &y)| function.apply(x, y)).collect();
        check(&format!("{function:?}"), &expected, |set, rows, out| {
            function.apply_slice_with(set, &xs[rows.clone()], &ys[rows], out);
        });
    }
}

#[test]
#[should_panic(expected = "slices differ in length")]
fn slices_of_different_lengths_are_refused() {
    Function::Sin.apply_slice(&[0.0; 9], &mut [0.0; 8]);
}

/// A register whose lanes are all at most 1/2 takes a shortcut, as one number always does.
#[test]
fn arcsines_whatever_their_neighbours() {
    let mut arguments = Arguments::new();
    let xs: Vec<f64> = (0..ROWS).map(|_| arguments.uniform(-0.55..0.55)).collect();
    for function in [Function::Asin, Function::Acos] {
        let expected: Vec<f64> = xs.iter().map(|&x| function.apply(x)).collect();
        check(&format!("{function:?}"), &expected, |set, rows, out| {
            function.apply_slice_with(set, &xs[rows], out);
        });
    }
}
