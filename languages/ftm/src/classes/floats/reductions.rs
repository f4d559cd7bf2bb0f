//! Methods that report on all the elements.

use deferent_core::{Context, Library, Result, Value};

use super::access;
use super::arguments::{check_count, only};
use super::sheet::Sheet;
use super::view::is_floats;
use crate::atom::{count, decline, truth};
use crate::classes::methods::{method, print_rows};

/// `None` is no value.
type Reduction = fn(&Sheet) -> Option<Value>;

/// Name, help, reduction, example and its result.
const REDUCTIONS: &[(&str, &str, Reduction, &str, &str)] = &[
    (
        "floats.sum",
        "The sum of the elements.",
        |sheet| Some(Value::Double(sheet.doubles().sum())),
        "((new fvec 2 2 8) sum)",
        "10.",
    ),
    (
        "floats.prod",
        "The product of the elements.",
        |sheet| Some(Value::Double(sheet.doubles().product())),
        "((new fvec 2 2 8) prod)",
        "16.",
    ),
    (
        "floats.mean",
        "The mean of the elements.",
        |sheet| Some(Value::Double(mean(sheet.doubles()))),
        "((new fvec 2 2 8) mean)",
        "5.",
    ),
    (
        "floats.variance",
        "The mean squared distance of the elements from their mean.",
        |sheet| Some(Value::Double(variance(sheet))),
        "((new fvec 2 2 8) variance)",
        "9.",
    ),
    (
        "floats.geomean",
        "The geometric mean of the elements.",
        |sheet| Some(Value::Double(libm::exp(mean(sheet.doubles().map(libm::log))))),
        "((new fvec 2 2 8) geomean)",
        "4.",
    ),
    (
        "floats.min",
        "The least element.",
        |sheet| sheet.doubles().reduce(f64::min).map(Value::Double),
        "((new fvec 2 2 8) min)",
        "2.",
    ),
    (
        "floats.max",
        "The greatest element.",
        |sheet| sheet.doubles().reduce(f64::max).map(Value::Double),
        "((new fvec 2 2 8) max)",
        "8.",
    ),
    (
        "floats.absmax",
        "The greatest magnitude.",
        |sheet| sheet.doubles().map(f64::abs).reduce(f64::max).map(Value::Double),
        "((new fvec 2 2 8) absmax)",
        "8.",
    ),
    (
        "floats.mini",
        "The index of the first least element.",
        |sheet| index_of_best(sheet, f32::lt),
        "((new fvec 2 2 8) mini)",
        "0",
    ),
    (
        "floats.maxi",
        "The index of the first greatest element.",
        |sheet| index_of_best(sheet, f32::gt),
        "((new fvec 2 2 8) maxi)",
        "1",
    ),
    (
        "floats.zc",
        "The number of changes of sign.",
        |sheet| Some(count(sheet.cells.windows(2).filter(|pair| (pair[0] < 0.0) != (pair[1] < 0.0)).count())),
        "((new fvec 2 2 -8) zc)",
        "1",
    ),
];

pub(super) fn declare(library: &mut Library) {
    for &(name, help, reduce, source, result) in REDUCTIONS {
        method(library, name, help, move |cx, this, arguments| {
            check_count(arguments, 0, 0)?;
            Ok(reduce(&access::copy(cx, this)?).unwrap_or_default())
        })
        .example(source, result);
    }
    method(library, "floats.dot", "The dot product of a column and another, vector.", dot)
        .example("((new fvec 2 1 2) dot (new fvec 2 3 4))", "11.");
    method(
        library,
        "floats.equals",
        "1 if other has the same shape and elements, else 0.",
        |cx, this, arguments| {
            let other = only(arguments)?;
            Ok(truth(is_floats(other) && access::copy(cx, this)? == access::copy(cx, other)?))
        },
    )
    .example("((new fmat 1 1 5) equals (new fmat 1 1 5))", "1");
    method(library, "floats.print", "Writes the rows to the console.", print_rows)
        .example("(((new fmat) print) rows)", "0");
}

/// 0 if there are none.
fn mean(xs: impl Iterator<Item = f64> + Clone) -> f64 {
    xs.clone().sum::<f64>() / xs.count().max(1) as f64
}

fn variance(sheet: &Sheet) -> f64 {
    let centre = mean(sheet.doubles());
    mean(sheet.doubles().map(|x| (x - centre) * (x - centre)))
}

fn index_of_best(sheet: &Sheet, beats: fn(&f32, &f32) -> bool) -> Option<Value> {
    let (index, _) = sheet
        .cells
        .iter()
        .enumerate()
        .reduce(|best, next| if beats(next.1, best.1) { next } else { best })?;
    Some(count(index))
}

fn dot(cx: &mut Context, this: &Value, arguments: &[Value]) -> Result<Value> {
    let (left, right) = (access::copy(cx, this)?, access::copy(cx, only(arguments)?)?);
    if left.columns != 1 || right.columns != 1 {
        return decline(cx, "`dot` needs one column on each side").map(|()| Value::Nil);
    }
    Ok(Value::Double(left.doubles().zip(right.doubles()).map(|(x, y)| x * y).sum()))
}
