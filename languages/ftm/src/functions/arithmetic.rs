//! Functions of several numbers.

use std::cmp::Ordering;

use deferent_core::kernel::{BinaryOp, Function2, Type};
use deferent_core::{Context, Effect, Library, Result, Value};
use rand::Rng;

use super::{at_least, exactly, of_numbers};
use crate::atom::number;
use crate::numeric::formulas::clip;
use crate::numeric::lower::{self, on_doubles};

pub(super) fn declare(library: &mut Library) {
    library
        .declare("pow", "a to the power of b, as a float.")
        .example("(pow 2 3)", "8.")
        .add(of_numbers(2, |x| Function2::Pow.apply(x[0], x[1])))
        .lowered(on_doubles(|b, x| b.binary(BinaryOp::Math(Function2::Pow), x[0], x[1])));
    library
        .declare("mod", "The remainder of a over b, as a float with the sign of a.")
        .example("(mod -7.5 2)", "-1.5")
        .add(of_numbers(2, |x| x[0] % x[1]))
        .lowered(on_doubles(|b, x| b.binary(BinaryOp::Rem, x[0], x[1])));
    library
        .declare("atan2", "The angle of a point, given y and then x.")
        .example("(atan2 1 2)", "0.4636476")
        .add(of_numbers(2, |x| Function2::Atan2.apply(x[0], x[1])))
        .lowered(on_doubles(|b, x| b.binary(BinaryOp::Math(Function2::Atan2), x[0], x[1])));
    library
        .declare("arg", "The angle of a complex number, given re and then im.")
        .example("(arg 0 1)", "1.570796")
        .add(of_numbers(2, |x| Function2::Atan2.apply(x[1], x[0])))
        .lowered(on_doubles(|b, x| b.binary(BinaryOp::Math(Function2::Atan2), x[1], x[0])));
    library.declare("mag", "The Euclidean length of the vector x...").example("(mag 3 4)", "5.").add(
        at_least(1, |_, values| {
            values.iter().try_fold(0.0, |length, x| Ok(libm::hypot(length, number(x)?))).map(Value::Double)
        }),
    );
    for (wanted, [name, help, source, result]) in [
        (
            Ordering::Less,
            ["min", "The least of x..., in its own type; the first on a tie.", "(min 3 1 2)", "1"],
        ),
        (
            Ordering::Greater,
            ["max", "The greatest of x..., in its own type; the first on a tie.", "(max 1 2.5)", "2.5"],
        ),
    ] {
        library
            .declare(name, help)
            .example(source, result)
            .add(at_least(1, move |_, values| extreme(values, wanted)))
            .lowered(move |b, x| lower::extreme(b, x, wanted));
    }
    library
        .declare("clip", "x held within lo and hi, as a float; lo is 0 if left out.")
        .example("(clip 5 0 3)", "3.")
        .add(of_numbers(2, |x| clip(x[0], 0.0, x[1])))
        .lowered(on_doubles(|b, x| {
            let zero = b.whole(0, Type::Double);
            lower::clip(b, x[0], zero, x[1])
        }))
        .add(of_numbers(3, |x| clip(x[0], x[1], x[2])))
        .lowered(on_doubles(|b, x| lower::clip(b, x[0], x[1], x[2])));
    library
        .declare("random", "A uniform float from lo to below hi; lo is 0 if left out.")
        .example("(random 5 5)", "5.")
        .having(Effect::Impure)
        .add(exactly(1, |cx, x| Ok(random(cx, 0.0, number(&x[0])?))))
        .add(exactly(2, |cx, x| Ok(random(cx, number(&x[0])?, number(&x[1])?))));
}

fn extreme(values: &[Value], wanted: Ordering) -> Result<Value> {
    let mut best = &values[0];
    for next in values {
        let order = match (next, best) {
            (Value::Long(a), Value::Long(b)) => Some(a.cmp(b)),
            _ => number(next)?.partial_cmp(&number(best)?),
        };
        if order == Some(wanted) {
            best = next;
        }
    }
    Ok(best.clone())
}

fn random(cx: &mut Context, low: f64, high: f64) -> Value {
    let fraction = (cx.random().next_u64() >> 11) as f64 / (1_u64 << 53) as f64;
    let drawn = low + fraction * (high - low);
    // Rounding can reach the bound that is excluded.
    Value::Double(if drawn == high { low } else { drawn })
}
