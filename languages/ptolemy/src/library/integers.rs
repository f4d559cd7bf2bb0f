//! Functions of ints and longs, as Java has them.

use deferent_core::{Error, Library, Result};

use super::for_types;
use crate::checks::division_by_zero;

pub(super) fn declare(library: &mut Library) {
    declare_exact(library);
    declare_division(library);
    declare_bits(library);
}

fn exact<T>(result: Option<T>) -> Result<T> {
    result.ok_or_else(|| {
        Error::bad_value(format!(
            "the result does not fit {}",
            if size_of::<T>() == 4 { "an int" } else { "a long" }
        ))
    })
}

fn nonzero<T: Default + PartialEq>(divisor: T) -> Result<T> {
    if divisor == T::default() { Err(division_by_zero()) } else { Ok(divisor) }
}

fn declare_exact(library: &mut Library) {
    let builtin =
        library.declare("addExact", "The sum; an error if it overflows.").example("addExact(2, 3)", "5");
    for_types!(builtin, [i32, i64], |a: T, b: T| exact(a.checked_add(b)));
    let builtin = library
        .declare("subtractExact", "The difference; an error if it overflows.")
        .example("subtractExact(2, 3)", "-1");
    for_types!(builtin, [i32, i64], |a: T, b: T| exact(a.checked_sub(b)));
    let builtin = library
        .declare("multiplyExact", "The product; an error if it overflows.")
        .example("multiplyExact(2, 3L)", "6L");
    for_types!(builtin, [i32, i64], |a: T, b: T| exact(a.checked_mul(b)));
    let builtin = library
        .declare("incrementExact", "One more; an error if it overflows.")
        .example("incrementExact(2)", "3");
    for_types!(builtin, [i32, i64], |n: T| exact(n.checked_add(1)));
    let builtin = library
        .declare("decrementExact", "One less; an error if it overflows.")
        .example("decrementExact(2)", "1");
    for_types!(builtin, [i32, i64], |n: T| exact(n.checked_sub(1)));
    let builtin = library
        .declare("negateExact", "The negation; an error if it overflows.")
        .example("negateExact(2)", "-2");
    for_types!(builtin, [i32, i64], |n: T| exact(n.checked_neg()));
    let builtin = library
        .declare("absExact", "The absolute value; an error if it overflows.")
        .example("absExact(-2)", "2");
    for_types!(builtin, [i32, i64], |n: T| exact(n.checked_abs()));
    library
        .declare("toIntExact", "A long as an int; an error if it does not fit.")
        .example("toIntExact(7L)", "7")
        .with(|n: i64| exact(i32::try_from(n).ok()));
    library
        .declare("multiplyFull", "The product of two ints, as a long.")
        .example("multiplyFull(MaxInt, 2)", "4294967294L")
        .with(|a: i32, b: i32| i64::from(a) * i64::from(b));
    library
        .declare("multiplyHigh", "The upper 64 bits of the product of two longs.")
        .example("multiplyHigh(MaxLong, 4L)", "1L")
        .with(|a: i64, b: i64| ((i128::from(a) * i128::from(b)) >> 64) as i64);
}

/// The quotient rounded down, and the remainder that goes with it.
fn floor_division(a: i64, b: i64) -> Result<(i64, i64)> {
    let (quotient, remainder) = (a.wrapping_div(nonzero(b)?), a.wrapping_rem(b));
    Ok(if remainder != 0 && (remainder < 0) != (b < 0) {
        (quotient - 1, remainder + b)
    } else {
        (quotient, remainder)
    })
}

fn declare_division(library: &mut Library) {
    library
        .declare("floorDiv", "The quotient, rounded down.")
        .example("floorDiv(-7, 2)", "-4")
        .with(|a: i32, b: i32| floor_division(a.into(), b.into()).map(|(quotient, _)| quotient as i32))
        .with(|a: i64, b: i64| floor_division(a, b).map(|(quotient, _)| quotient));
    let int_remainder = |a: i64, b: i32| floor_division(a, b.into()).map(|(_, remainder)| remainder as i32);
    library
        .declare("floorMod", "The remainder, with the sign of the divisor.")
        .example("floorMod(-7, 2)", "1")
        .with(move |a: i32, b: i32| int_remainder(a.into(), b))
        .with(int_remainder)
        .with(|a: i64, b: i64| floor_division(a, b).map(|(_, remainder)| remainder));
    library
        .declare("gcd", "The greatest common divisor.")
        .example("gcd(-12, 18)", "6")
        .with(|a: i32, b: i32| gcd(a.unsigned_abs(), b.unsigned_abs()).cast_signed());
    let builtin = library
        .declare("divideUnsigned", "The quotient, with both taken as unsigned.")
        .example("divideUnsigned(-2, 2)", "2147483647");
    for_types!(builtin, [i32, i64], |a: T, b: T| nonzero(b)
        .map(|b| (a.cast_unsigned() / b.cast_unsigned()).cast_signed()));
    let builtin = library
        .declare("remainderUnsigned", "The remainder, with both taken as unsigned.")
        .example("remainderUnsigned(-1, 10)", "5");
    for_types!(builtin, [i32, i64], |a: T, b: T| nonzero(b)
        .map(|b| (a.cast_unsigned() % b.cast_unsigned()).cast_signed()));
    let builtin = library
        .declare("compareUnsigned", "As `compare`, with both taken as unsigned.")
        .example("compareUnsigned(-1, 1)", "1");
    for_types!(builtin, [i32, i64], |a: T, b: T| a.cast_unsigned().cmp(&b.cast_unsigned()) as i32);
    library
        .declare("toUnsignedLong", "An int's bits, as a long that is not negative.")
        .example("toUnsignedLong(-1)", "4294967295L")
        .with(|n: i32| i64::from(n.cast_unsigned()));
}

fn gcd(a: u32, b: u32) -> u32 {
    if b == 0 { a } else { gcd(b, a % b) }
}

fn declare_bits(library: &mut Library) {
    let builtin = library.declare("bitCount", "The number of one bits.").example("bitCount(255)", "8");
    for_types!(builtin, [i32, i64], |n: T| n.count_ones().cast_signed());
    let builtin = library
        .declare("numberOfLeadingZeros", "The number of zero bits above the highest one.")
        .example("numberOfLeadingZeros(1)", "31");
    for_types!(builtin, [i32, i64], |n: T| n.leading_zeros().cast_signed());
    let builtin = library
        .declare("numberOfTrailingZeros", "The number of zero bits below the lowest one.")
        .example("numberOfTrailingZeros(40)", "3");
    for_types!(builtin, [i32, i64], |n: T| n.trailing_zeros().cast_signed());
    let builtin = library
        .declare("highestOneBit", "The number with all but its highest one bit cleared.")
        .example("highestOneBit(100)", "64");
    for_types!(builtin, [i32, i64], |n: T| n
        & (T::MIN.cast_unsigned().wrapping_shr(n.leading_zeros())).cast_signed());
    let builtin = library
        .declare("lowestOneBit", "The number with all but its lowest one bit cleared.")
        .example("lowestOneBit(100)", "4");
    for_types!(builtin, [i32, i64], |n: T| n & n.wrapping_neg());
    let builtin =
        library.declare("rotateLeft", "The bits turned to the left.").example("rotateLeft(MinInt, 1)", "1");
    for_types!(builtin, [i32, i64], |n: T, by: i32| n.rotate_left(by.cast_unsigned()));
    let builtin = library
        .declare("rotateRight", "The bits turned to the right.")
        .example("rotateRight(1, 1)", "-2147483648");
    for_types!(builtin, [i32, i64], |n: T, by: i32| n.rotate_right(by.cast_unsigned()));
    let builtin = library
        .declare(
            "reverse",
            "The bits in the opposite order. For an array's elements, use the method `reverse`.",
        )
        .example("reverse(1)", "-2147483648");
    for_types!(builtin, [i32, i64], T::reverse_bits);
    let builtin = library
        .declare("reverseBytes", "The bytes in the opposite order.")
        .example("reverseBytes(1)", "16777216");
    for_types!(builtin, [i32, i64], T::swap_bytes);
}
