//! Each operation on each type, over every combination of edge values.

use deferent_kernel::*;

use crate::check::*;

/// Checks what `build` makes of inputs of these types, unless it does not take them.
fn check_operation(what: &str, types: &[Type], build: impl Fn(&mut Builder, &[Reg]) -> Option<Reg>) {
    let mut builder = Builder::default();
    let inputs: Vec<Reg> = types.iter().map(|&ty| builder.input(varying(ty))).collect();
    let Some(result) = build(&mut builder, &inputs) else { return };
    // An int is widened, so that a stray upper half shows.
    let output = if result.ty() == Type::Int { builder.convert(result, Type::Long) } else { result };
    let columns = combinations(types);
    check(&builder.finish(&[output]), &columns, columns[0].len(), &format!("{what} of {types:?}"));
}

fn combinations(types: &[Type]) -> Vec<Vec<Scalar>> {
    let edges: Vec<_> = types.iter().map(|&ty| edge_values(ty)).collect();
    let rows = edges.iter().map(Vec::len).product();
    let column = |n: usize| {
        let period: usize = edges[..n].iter().map(Vec::len).product();
        (0..rows).map(|row| edges[n][row / period % edges[n].len()]).collect()
    };
    (0..types.len()).map(column).collect()
}

#[test]
fn unary_operations() {
    for ty in TYPES {
        for op in unary_ops() {
            check_operation(&format!("{op:?}"), &[ty], |builder, x| builder.unary(op, x[0]));
        }
    }
}

#[test]
fn binary_operations() {
    for ty in TYPES {
        for op in binary_ops() {
            let what = format!("{op:?}");
            check_operation(&what, &[ty, ty], |builder, x| builder.binary(op, x[0], x[1]));
            check_operation(&what, &[ty], |builder, x| builder.binary(op, x[0], x[0]));
        }
    }
}

#[test]
fn selection() {
    for ty in TYPES {
        check_operation("Select", &[Type::Bool, ty, ty], |builder, x| builder.select(x[0], x[1], x[2]));
    }
}
