//! Conversions, and choices among values that are all evaluated first.

use deferent_core::kernel::Type;
use deferent_core::{Context, Library, Result, Value};

use super::{at_least, exactly};
use crate::atom::{integer, number, symbol, truth};
use crate::numeric::lower;

pub(super) fn declare(library: &mut Library) {
    library
        .declare("int", "x truncated to an int; 0 for a symbol.")
        .alias("i")
        .example("(int -2.7)", "-2")
        .add(exactly(1, |_, x| {
            if matches!(x[0], Value::Text(_)) { Ok(Value::Long(0)) } else { integer(&x[0]).map(Value::Long) }
        }))
        .lowered(|b, x| Some(b.convert(x[0], Type::Long)));
    library
        .declare("float", "x as a float; 0 for a symbol.")
        .alias("f")
        .example("(float 2)", "2.")
        .add(exactly(1, |_, x| {
            if matches!(x[0], Value::Text(_)) {
                Ok(Value::Double(0.0))
            } else {
                number(&x[0]).map(Value::Double)
            }
        }))
        .lowered(|b, x| Some(b.convert(x[0], Type::Double)));
    library
        .declare("symbol", "x, which must be a symbol.")
        .alias("s")
        .example("(symbol a)", "a")
        .add(exactly(1, |_, x| symbol(&x[0]).map(|_| x[0].clone())));
    library
        .declare("not", "1 if x truncates to 0, and otherwise 0.")
        .example("(not 0.5)", "1")
        .add(exactly(1, |_, x| Ok(truth(integer(&x[0])? == 0))))
        .lowered(|b, x| lower::is_false(b, x[0]).map(|test| b.convert(test, Type::Long)));
    library
        .declare("if", "a unless c truncates to 0, and otherwise b or no value.")
        .example("(if 0 yes no)", "no")
        .add(exactly(2, choose))
        .add(exactly(3, choose))
        .lowered(|b, x| {
            let &[condition, then, otherwise] = x else { return None };
            let is_false = lower::is_false(b, condition)?;
            b.select(is_false, otherwise, then)
        });
    library
        .declare("case", "The nth of v1 v2..., counting from 1, or no value.")
        .example("(case 2 a b c)", "b")
        .add(at_least(1, |_, x| {
            let position = usize::try_from(integer(&x[0])?).ok().filter(|&n| n > 0);
            Ok(position.and_then(|n| x.get(n)).cloned().unwrap_or_default())
        }));
    library
        .declare(
            "aa",
            "An abstraction's argument x, but d1 if x is an unreplaced #1, #2..., and d2 if x is 0.",
        )
        .example("(aa 0 7 9)", "9")
        .add(exactly(1, with_default))
        .add(exactly(2, with_default))
        .add(exactly(3, with_default));
}

fn choose(_: &mut Context, values: &mut [Value]) -> Result<Value> {
    let position = if integer(&values[0])? == 0 { 2 } else { 1 };
    Ok(values.get(position).cloned().unwrap_or_default())
}

fn with_default(_: &mut Context, values: &mut [Value]) -> Result<Value> {
    let position = match &values[0] {
        Value::Text(text)
            if text.strip_prefix('#').is_some_and(|digits| {
                !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit())
            }) =>
        {
            1
        }
        Value::Long(0) | Value::Double(0.0) => 2,
        _ => 0,
    };
    Ok(values.get(position).unwrap_or(&values[0]).clone())
}
