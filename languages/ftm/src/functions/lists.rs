//! Functions of a run of values. Only `list` looks into objects.

use deferent_core::{Context, Effect, Library, Result, Value};

use super::at_least;
use crate::atom::integer;
use crate::dispatch::class_of;
use crate::list::list;

pub(super) fn declare(library: &mut Library) {
    library
        .declare("list", "The values x..., with each object opened one level.")
        .alias("l")
        .example("(list 1 {2 3})", "1 2 3")
        .add(at_least(0, open))
        .having(Effect::Impure);
    library
        .declare("listlen", "How many values x... are.")
        .alias("llen")
        .example("(listlen a b c)", "3")
        .add(at_least(0, |_, x| Ok(Value::Long(x.len() as i64))));
    library
        .declare("listhead", "The first of x...")
        .alias("lhead")
        .example("(listhead a b c)", "a")
        .add(at_least(0, |_, x| Ok(part(x, 0, 1))));
    library
        .declare("listtail", "All of x... but the first.")
        .alias("ltail")
        .example("(listtail a b c)", "b c")
        .add(at_least(0, |_, x| Ok(part(x, 1, i64::MAX))));
    library
        .declare("listnth", "Value i of x..., counting from 1, or from the end if i is negative.")
        .alias("lnth")
        .example("(listnth 1 a b c)", "a")
        .add(at_least(1, |_, x| {
            Ok(match integer(&x[0])? {
                0 => Value::Nil,
                index => part(&x[1..], index - i64::from(index > 0), 1),
            })
        }));
    library
        .declare("listelem", "Value i of x..., counting from 0, or from the end if i is negative.")
        .alias("lelem")
        .example("(listelem -1 a b c)", "c")
        .add(at_least(1, |_, x| Ok(part(&x[1..], integer(&x[0])?, 1))));
    library
        .declare("listsub", "From index i, up to n of x...; a negative i counts from the end.")
        .alias("lsub")
        .example("(listsub 1 2 a b c d)", "b c")
        .add(at_least(2, |_, x| Ok(part(&x[2..], integer(&x[0])?, integer(&x[1])?))));
}

fn open(cx: &mut Context, values: &mut [Value]) -> Result<Value> {
    let mut opened = Vec::new();
    for value in &*values {
        let Some(class) = class_of(value) else {
            opened.push(value.clone());
            continue;
        };
        let content = (class.open)(cx, value)?;
        cx.reserve::<Value>(opened.len() + content.len())?;
        cx.charge(content.len())?;
        opened.extend(content);
    }
    Ok(list(opened))
}

/// Up to `count` values from `index`, which counts from the end if it is negative.
fn part(values: &[Value], index: i64, count: i64) -> Value {
    let start = if index < 0 { index + values.len() as i64 } else { index };
    let rest = usize::try_from(start).ok().and_then(|start| values.get(start..)).unwrap_or_default();
    list(rest[..count.clamp(0, rest.len() as i64) as usize].to_vec())
}
