//! Arrays of numbers: cutting, padding, converting and measuring them.

use std::sync::Arc;

use deferent_core::{
    Array, Complex, Context, Elements, Error, Item, Kind, Library, Matrix, Overload, Result, Slice, Value,
};
use deferent_numeric::{linear, number};

use super::{NUMBERS, for_types};
use crate::checks::{at_least, room_for, same_length};
use crate::containers::append;
use crate::convert::widen;
use crate::types::Type;

pub(super) fn declare(library: &mut Library) {
    declare_lengths(library);
    declare_measures(library);
    for conversion in CONVERSIONS {
        declare_conversion(library, conversion);
    }
}

fn declare_lengths(library: &mut Library) {
    library
        .declare("append", "Two arrays end to end; or a part of each, given by its start and its length.")
        .example("append({1, 2, 3}, 1, 2, {4, 5}, 0, 1)", "{2, 3, 4}")
        .with(|cx: &mut Context, a: Arc<Array>, b: Arc<Array>| append(cx, a, &b))
        .over(NUMBERS)
        .with(|cx: &mut Context, a: Arc<Array>, i: i32, n: i32, b: Arc<Array>, j: i32, m: i32| {
            append(cx, Arc::new(part(&a, i, n)?), &part(&b, j, m)?)
        })
        .over(NUMBERS)
        .cheap();
    library
        .declare(
            "resize",
            "The array cut or padded with zeros to a length, from a start that is 0 unless given.",
        )
        .example("resize({1, 2, 3}, 4, 1)", "{2, 3, 0, 0}")
        .with(|cx: &mut Context, array: Arc<Array>, len: i32| resize(cx, array, len, 0))
        .over(NUMBERS)
        .with(resize)
        .over(NUMBERS);
    library
        .declare(
            "padMiddle",
            "The array with zeros between its halves, up to a length. A middle element is in both halves.",
        )
        .example("padMiddle({1, 2, 3}, 6)", "{1, 2, 0, 0, 2, 3}")
        .with(pad_middle)
        .over(NUMBERS);
    library
        .declare("allocCopy", "The same array or matrix.")
        .example("allocCopy({1, 2})", "{1, 2}")
        .with(|array: Arc<Array>| array)
        .over(super::REALS)
        .with(|matrix: Arc<Matrix>| matrix)
        .over(NUMBERS);
}

fn part(array: &Array, start: i32, len: i32) -> Result<Array> {
    let (start, len) = (at_least(0, start, "index")?, at_least(0, len, "length")?);
    if len > 0 && start + len > array.len() {
        return Err(Error::bad_value(format!(
            "{len} elements from index {start} do not fit in an array of length {}",
            array.len()
        )));
    }
    Ok(array.pick(start..start + len))
}

/// The elements at `indices`, with a zero for each index that is past the end.
fn pick_or_zero(elements: &Elements, indices: impl Iterator<Item = usize>) -> Array {
    let mut padded = elements.clone();
    padded.push(Type::from(elements.item()).sample());
    Array::new(padded.pick(indices.map(|index| index.min(elements.len()))))
}

fn resize(cx: &mut Context, array: Arc<Array>, len: i32, start: i32) -> Result<Array> {
    let (len, start) = (room_for::<Complex>(cx, 0, len)?, at_least(0, start, "index")?);
    if start >= array.len().max(1) {
        return Err(Error::bad_value(format!("index {start} is outside an array of length {}", array.len())));
    }
    Ok(pick_or_zero(&array, start..start + len))
}

fn pad_middle(cx: &mut Context, array: Arc<Array>, len: i32) -> Result<Array> {
    let (len, half) = (room_for::<Complex>(cx, array.len(), len)?, array.len().div_ceil(2));
    let source = |index: usize| {
        if index < half {
            index
        } else if len - index <= half {
            array.len() - (len - index)
        } else {
            usize::MAX
        }
    };
    Ok(pick_or_zero(&array, (0..len).map(source)))
}

fn declare_measures(library: &mut Library) {
    let builtin = library
        .declare(
            "dotProduct",
            "The sum of the products of the elements. A complex second array is conjugated.",
        )
        .example("dotProduct({1, 2}, {3, 4})", "11");
    for_types!(builtin, [i32, i64, f64, Complex], |a: Slice<T>, b: Slice<T>| same_length(a.len(), b.len())
        .map(|()| number::dot(&a, &b)));
    let builtin = library
        .declare("sumOfSquares", "The sum of the squares of the elements.")
        .example("sumOfSquares({3, 4})", "25");
    for_types!(builtin, [i32, i64, f64], |xs: Slice<T>| number::dot(&xs, &xs));
    let builtin = library.declare("l2norm", "The Euclidean length.").example("l2norm({3, 4})", "5.0");
    for_types!(builtin, [f64, Complex], |xs: Slice<T>| number::norm(&xs));
    library
        .declare("l2normSquared", "The square of the Euclidean length.")
        .example("l2normSquared({3, 4i})", "25.0")
        .with(|zs: Slice<Complex>| number::dot(&zs, &zs).re);
    library
        .declare("normalize", "The array scaled to a Euclidean length of 1.")
        .example("normalize({3, 4})", "{0.6, 0.8}")
        .with(|xs: Slice<f64>| {
            let mut xs = xs.to_vec();
            linear::normalize(&mut xs);
            xs
        });
    let limit = library
        .declare("limit", "Each element held between a lower and an upper bound; complex ones part by part.")
        .example("limit({1, 5, 9}, 2, 6)", "{2, 5, 6}");
    for_types!(limit, [i32, i64, f64], |xs: Slice<T>, low: T, high: T| xs.map(|x| clamp(x, low, high))).with(
        |zs: Slice<Complex>, low: Complex, high: Complex| {
            zs.map(|z| Complex::new(clamp(z.re, low.re, high.re), clamp(z.im, low.im, high.im)))
        },
    );
}

/// NaN goes to the upper bound, and bounds in the wrong order are no error.
fn clamp<T: PartialOrd>(x: T, low: T, high: T) -> T {
    match x.partial_cmp(&high) {
        Some(std::cmp::Ordering::Greater) | None => high,
        _ if x < low => low,
        _ => x,
    }
}

/// The type converted to, the types converted from, and for arrays and then matrices: name, help, example and result.
type Conversion = (Item, &'static [Item], [[&'static str; 4]; 2]);

const CONVERSIONS: [Conversion; 4] = [
    (
        Item::Int,
        &[Item::Long, Item::Double],
        [
            ["toIntegerArray", "The elements as ints, truncated.", "toIntegerArray({1.9, -1.9})", "{1, -1}"],
            ["toIntegerMatrix", "The cells as ints, truncated.", "toIntegerMatrix([1.9, -1.9])", "[1, -1]"],
        ],
    ),
    (
        Item::Long,
        &[Item::Int, Item::Double],
        [
            ["toLongArray", "The elements as longs, truncated.", "toLongArray({1.9})", "{1L}"],
            ["toLongMatrix", "The cells as longs, truncated.", "toLongMatrix([1.9])", "[1L]"],
        ],
    ),
    (
        Item::Double,
        &[Item::Int, Item::Long],
        [
            ["toDoubleArray", "The elements as the nearest doubles.", "toDoubleArray({3L})", "{3.0}"],
            ["toDoubleMatrix", "The cells as the nearest doubles.", "toDoubleMatrix([3L])", "[3.0]"],
        ],
    ),
    (
        Item::Complex,
        &[Item::Int, Item::Long, Item::Double],
        [
            ["toComplexArray", "The elements as complex numbers.", "toComplexArray({3L})", "{3.0 + 0.0i}"],
            ["toComplexMatrix", "The cells as complex numbers.", "toComplexMatrix([3L])", "[3.0 + 0.0i]"],
        ],
    ),
];

fn declare_conversion(library: &mut Library, (to, from, rows): Conversion) {
    for ([name, help, example, result], container) in rows.into_iter().zip([Kind::Array, Kind::Matrix]) {
        let builtin = library.declare(name, help).example(example, result);
        for &item in from {
            builtin.add(Overload::new(vec![container(item)], container(to), move |_, arguments| {
                Ok(narrowed(&arguments[0], to))
            }));
        }
    }
}

/// A number, an array or a matrix in another numeric type, even where that loses something.
fn narrowed(value: &Value, to: Item) -> Value {
    let each = |array: &Array| {
        let mut elements = Elements::empty(to);
        array.iter().for_each(|element| elements.push(narrowed(&element, to)));
        Array::new(elements)
    };
    match (value, to) {
        (Value::Array(array), _) => each(array).into(),
        (Value::Matrix(matrix), _) => {
            Matrix::new(matrix.rows(), matrix.columns(), Arc::new(each(matrix.cells()))).into()
        }
        (&Value::Double(x), Item::Int) => Value::Int(x as i32),
        (&Value::Double(x), Item::Long) => Value::Long(x as i64),
        _ => widen(value, to).unwrap_or_default(),
    }
}
