//! `max` and `min`, which choose one whole argument.

use deferent_core::{BinaryOp, Library};

use crate::ops::compare;
use crate::vector::Vector;

fn first_holds(op: BinaryOp, x: &Vector, y: &Vector) -> bool {
    if x.is_complex() || y.is_complex() {
        compare(op, x.first(), y.first())
    } else {
        op.holds(x.first().re.partial_cmp(&y.first().re))
    }
}

pub(super) fn declare(library: &mut Library) {
    let choices = [
        (
            "max",
            BinaryOp::Greater,
            "`x > y ? x : y`: one argument whole, chosen by the first elements.",
            ("max(3,5)", "5"),
        ),
        (
            "min",
            BinaryOp::Less,
            "`x < y ? x : y`: one argument whole, chosen by the first elements.",
            ("min(3,5)", "3"),
        ),
    ];
    for (name, op, help, (source, result)) in choices {
        library
            .declare(name, help)
            .example(source, result)
            .with(move |x: Vector, y: Vector| if first_holds(op, &x, &y) { x } else { y })
            .lowered(move |builder, sides| {
                let test = op.lower_comparison(builder, sides[0], sides[1])?;
                builder.select(test, sides[0], sides[1])
            });
    }
}
