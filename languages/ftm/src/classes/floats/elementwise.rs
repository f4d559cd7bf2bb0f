//! Arithmetic and functions on every element.

use deferent_core::{BinaryOp, Context, Error, Library, Result, Value};

use super::arguments::{bounds, check_count, only, optional};
use super::commands::edit;
use super::fmat::FMAT;
use super::sheet::{Fmat, Sheet, float};
use super::view::is_floats;
use super::{access, fvec};
use crate::atom::{number, refusal};
use crate::numeric::{MAPPINGS, Mapping};
use crate::print;

type Operation = fn(f64, f64) -> f64;

/// Name, help, operation, example and its result.
const OPERATIONS: &[(&str, &str, Operation, &str, &str)] = &[
    ("floats.add", "Adds x to each element.", |a, b| a + b, "(list ((new fmat 2 1 1 4) add 2))", "3. 6."),
    (
        "floats.sub",
        "Subtracts x from each element.",
        |a, b| a - b,
        "(list ((new fmat 2 1 1 4) sub 2))",
        "-1. 2.",
    ),
    (
        "floats.mul",
        "Multiplies each element by x.",
        |a, b| a * b,
        "(list ((new fmat 2 1 1 4) mul 2))",
        "2. 8.",
    ),
    ("floats.div", "Divides each element by x.", |a, b| a / b, "(list ((new fmat 2 1 1 4) div 2))", "0.5 2."),
    (
        "floats.bus",
        "Subtracts each element from x.",
        |a, b| b - a,
        "(list ((new fmat 2 1 1 4) bus 2))",
        "1. -2.",
    ),
    ("floats.vid", "Divides x by each element.", |a, b| b / a, "(list ((new fmat 2 1 1 4) vid 2))", "2. 0.5"),
    (
        "floats.pow",
        "Raises each element to the power x.",
        libm::pow,
        "(list ((new fmat 2 1 1 4) pow 2))",
        "1. 16.",
    ),
    (
        "floats.mod",
        "Leaves the remainder of each element divided by x.",
        |a, b| if b == 0.0 { 0.0 } else { a % b },
        "(list ((new fmat 2 1 1 4) mod 2))",
        "1. 0.",
    ),
    (
        "floats.eq",
        "Leaves 1 where an element equals x, and 0 elsewhere.",
        |a, b| f64::from(a == b),
        "(list ((new fmat 2 1 1 4) eq 2))",
        "0. 0.",
    ),
    (
        "floats.ne",
        "Leaves 1 where an element differs from x, and 0 elsewhere.",
        |a, b| f64::from(a != b),
        "(list ((new fmat 2 1 1 4) ne 2))",
        "1. 1.",
    ),
    (
        "floats.gt",
        "Leaves 1 where an element is above x, and 0 elsewhere.",
        |a, b| f64::from(a > b),
        "(list ((new fmat 2 1 1 4) gt 2))",
        "0. 1.",
    ),
    (
        "floats.ge",
        "Leaves 1 where an element is at least x, and 0 elsewhere.",
        |a, b| f64::from(a >= b),
        "(list ((new fmat 2 1 1 4) ge 2))",
        "0. 1.",
    ),
    (
        "floats.lt",
        "Leaves 1 where an element is below x, and 0 elsewhere.",
        |a, b| f64::from(a < b),
        "(list ((new fmat 2 1 1 4) lt 2))",
        "1. 0.",
    ),
    (
        "floats.le",
        "Leaves 1 where an element is at most x, and 0 elsewhere.",
        |a, b| f64::from(a <= b),
        "(list ((new fmat 2 1 1 4) le 2))",
        "1. 0.",
    ),
];

pub(super) fn declare(library: &mut Library) {
    for &(name, help, operation, source, result) in OPERATIONS {
        let method = edit(library, name, help, move |cx, sheet, arguments| {
            combine(cx, sheet, only(arguments)?, operation)
        })
        .example(source, result);
        if name == "floats.eq" {
            method.alias("floats.ee");
        }
    }
    for mapping in MAPPINGS {
        declare_mapping(library, mapping);
    }
    edit(library, "floats.sqrabs", "Squares each element.", |_, sheet, arguments| {
        check_count(arguments, 0, 0).map(|()| sheet.map(|_, x| x * x))
    })
    .example("(list ((new fmat 2 1 -2 3) sqrabs))", "4. 9.");
    edit(library, "floats.clip", "Holds each element within [low] high.", |_, sheet, arguments| {
        bounds(arguments, 1, f64::NEG_INFINITY).map(|[low, high]| sheet.map(|_, x| x.max(low).min(high)))
    })
    .example("(list ((new fmat 2 1 -2 9) clip 0 5))", "0. 5.");
    edit(library, "floats.cumsum", "Replaces each element by the sum up to it.", cumulate)
        .example("(list ((new fmat 3 1 1 2 3) cumsum))", "1. 3. 6.");
    edit(
        library,
        "floats.normalize",
        "Scales the largest magnitude to [peak], or to 1.",
        |_, sheet, arguments| {
            let peak = sheet.doubles().map(f64::abs).fold(0.0, f64::max);
            rescale(sheet, peak, arguments)
        },
    )
    .example("(list ((new fmat 2 1 1 -4) normalize))", "0.25 -1.");
    edit(library, "floats.normsum", "Scales the sum to [sum], or to 1.", |_, sheet, arguments| {
        let sum = sheet.doubles().sum();
        rescale(sheet, sum, arguments)
    })
    .example("(list ((new fmat 2 1 1 3) normsum))", "0.25 0.75");
}

fn declare_mapping(library: &mut Library, mapping: &'static Mapping) {
    let (fewest, most) = mapping.parameters;
    let method =
        edit(library, format!("floats.{}", mapping.name).leak(), mapping.help, move |_, sheet, arguments| {
            check_count(arguments, fewest, most)?;
            let parameters = arguments.iter().map(number).collect::<Result<Vec<_>>>()?;
            sheet.map(|_, x| (mapping.apply)(x, &parameters));
            Ok(())
        });
    // The function's own result will not do, as 32 bits may change its last digit.
    let words: Vec<_> = mapping.example.0.split_whitespace().collect();
    let numbers: Vec<f64> = words.iter().filter_map(|word| word.parse().ok()).collect();
    if let Some((&x, parameters)) = numbers.split_first() {
        let call = [&[mapping.name], &words[1..]].concat().join(" ");
        let result = float((mapping.apply)((x as f32).into(), parameters) as f32);
        method.example(
            format!("(list ((new fmat 1 1 {}) {call}))", words[0]).leak(),
            print::to_string(&result).leak(),
        );
    }
}

/// With a shorter operand, only the first elements change.
fn combine(
    cx: &mut Context,
    sheet: &mut Sheet,
    operand: &Value,
    operation: impl Fn(f64, f64) -> f64,
) -> Result<()> {
    if is_floats(operand) {
        let other = access::copy(cx, operand)?;
        sheet.map(|offset, x| other.cells.get(offset).map_or(x, |&y| operation(x, y.into())));
    } else {
        // Rounded as the elements were, so that a stored 0.1 equals 0.1.
        let y = number(operand).map_err(|_| refusal("a number, an fmat or an fvec", operand))? as f32;
        sheet.map(|_, x| operation(x, y.into()));
    }
    Ok(())
}

fn cumulate(_: &mut Context, sheet: &mut Sheet, arguments: &[Value]) -> Result<()> {
    check_count(arguments, 0, 0)?;
    let mut sum = 0.0;
    sheet.map(|_, x| {
        sum += x;
        sum
    });
    Ok(())
}

fn rescale(sheet: &mut Sheet, measure: f64, arguments: &[Value]) -> Result<()> {
    let [target] = optional(arguments, 0, [1.0], number)?;
    if measure != 0.0 {
        sheet.map(|_, x| x * target / measure);
    }
    Ok(())
}

/// `+ - * /` where at least one side is an `fmat` or an `fvec`: a new object.
pub(crate) fn arithmetic(cx: &mut Context, op: BinaryOp, left: &Value, right: &Value) -> Result<Value> {
    let operation: Operation = match op {
        BinaryOp::Add => |a, b| a + b,
        BinaryOp::Subtract => |a, b| a - b,
        BinaryOp::Multiply => |a, b| a * b,
        BinaryOp::Divide => |a, b| a / b,
        _ => return Err(Error::wrong_type("only `+`, `-`, `*` and `/` take an fmat or an fvec")),
    };
    let swapped = !is_floats(left);
    let (model, operand) = if swapped { (right, left) } else { (left, right) };
    let mut sheet = access::copy(cx, model)?;
    combine(cx, &mut sheet, operand, |a, b| if swapped { operation(b, a) } else { operation(a, b) })?;
    if Fmat::is(model) { FMAT.holding(cx, sheet) } else { fvec::owning(cx, sheet) }
}
