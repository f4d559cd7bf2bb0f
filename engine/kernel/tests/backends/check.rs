//! The comparison with the reference, and the values and operations that the tests draw on.

use deferent_kernel::*;

pub const TYPES: [Type; 4] = [Type::Bool, Type::Int, Type::Long, Type::Double];

pub fn unary_ops() -> Vec<UnaryOp> {
    use UnaryOp::*;
    [&[Neg, Abs, Not, Sqrt, Floor, Ceil, Trunc, RoundEven][..], &TYPES.map(Convert), &Function::ALL.map(Math)]
        .concat()
}

pub fn binary_ops() -> Vec<BinaryOp> {
    use BinaryOp::*;
    let plain = [Add, Sub, Mul, Div, Rem, Min, Max, And, Or, Xor, Shl, Shr, UnsignedShr, Eq, Ne, Lt, Le];
    [&plain[..], &Function2::ALL.map(Math)].concat()
}

/// The values where some operation changes its behaviour, with both signs.
pub fn edge_values(ty: Type) -> Vec<Scalar> {
    let ints = [0, 1, 2, 7, 31, 32, 33, 46_341, 0x1234_5678, i32::MAX, i32::MIN];
    let longs =
        [0, 1, 7, 32, 63, 64, 1 << 31, 1 << 32, (1 << 53) + 1, 0x1234_5678_9abc_def1, i64::MAX, i64::MIN];
    let small = [0.0, 5e-324, 0.3, 0.5, 1.0, 1.5, 2.5, 7.0, 710.0];
    let large =
        [2_147_483_647.5, 2_147_483_649.0, 4.5e15, i64::MAX as f64, f64::MAX, f64::INFINITY, f64::NAN];
    let values: Vec<Scalar> = match ty {
        Type::Bool => return vec![Scalar::Bool(false), Scalar::Bool(true)],
        Type::Int => ints.map(Scalar::Int).into(),
        Type::Long => longs.map(Scalar::Long).into(),
        Type::Double => small.into_iter().chain(large).map(Scalar::Double).collect(),
    };
    values.into_iter().flat_map(|value| [value, UnaryOp::Neg.apply(value).unwrap()]).collect()
}

pub fn varying(ty: Type) -> Input {
    Input { ty, uniform: false }
}

/// Runs `kernel` on every back end and every form of the portable loops.
/// Each input has `rows` values, or one if it is uniform.
#[track_caller]
pub fn check(kernel: &Kernel, inputs: &[Vec<Scalar>], rows: usize, what: &str) {
    let cells = |row: usize| inputs.iter().map(|column| column[row % column.len()]).collect::<Vec<_>>();
    let expected: Vec<_> = (0..rows).map(|row| kernel.interpret(&cells(row))).collect();
    let compare = |way: &str, backend: Backend, actual: Vec<Option<Vec<Scalar>>>| {
        for (row, (actual, expected)) in actual.iter().zip(&expected).enumerate() {
            let (actual, expected) = (without_payloads(actual), without_payloads(expected));
            assert_eq!(actual, expected, "{what}: {backend:?} {way}, row {row}: {:?}", cells(row));
        }
    };
    for backend in Backend::available() {
        // As on a processor for which this back end is the widest.
        let columns = |code| backend.capping_portable_loops(|| run_columns(kernel, code, inputs, rows));
        compare("columns", backend, columns(backend));
        if backend != Backend::Portable {
            compare("portable columns", backend, columns(Backend::Portable));
        }
        if kernel.outputs().len() == 1 {
            let code = RowCode::new(kernel, backend);
            assert_eq!(code.backend(), backend, "{what}");
            compare("one row", backend, (0..rows).map(|row| Some(vec![code.call(&cells(row))?])).collect());
        }
    }
}

fn without_payloads(outputs: &Option<Vec<Scalar>>) -> Option<Vec<Scalar>> {
    let canonical = |&value| match value {
        Scalar::Double(x) if x.is_nan() => Scalar::Double(f64::NAN),
        _ => value,
    };
    Some(outputs.as_ref()?.iter().map(canonical).collect())
}

fn run_columns(
    kernel: &Kernel,
    backend: Backend,
    inputs: &[Vec<Scalar>],
    rows: usize,
) -> Vec<Option<Vec<Scalar>>> {
    let code = ColumnCode::new(kernel, backend);
    assert_eq!(code.backend(), backend);
    let inputs: Vec<Owned> = inputs.iter().map(|values| Owned::from_values(values)).collect();
    let mut outputs: Vec<Owned> = kernel.outputs().iter().map(|reg| Owned::zeroed(reg.ty(), rows)).collect();
    let given_up = code.run(
        &inputs.iter().map(Owned::column).collect::<Vec<_>>(),
        &mut outputs.iter_mut().map(Owned::column_mut).collect::<Vec<_>>(),
    );
    assert!(given_up.is_sorted_by(|a, b| a < b) && given_up.iter().all(|&row| row < rows));
    let results = |row| outputs.iter().map(|output| output.column().get(row)).collect();
    (0..rows).map(|row| given_up.binary_search(&row).is_err().then(|| results(row))).collect()
}

enum Owned {
    Bool(Vec<bool>),
    Int(Vec<i32>),
    Long(Vec<i64>),
    Double(Vec<f64>),
}

impl Owned {
    fn zeroed(ty: Type, rows: usize) -> Self {
        match ty {
            Type::Bool => Self::Bool(zeroed_column(rows)),
            Type::Int => Self::Int(zeroed_column(rows)),
            Type::Long => Self::Long(zeroed_column(rows)),
            Type::Double => Self::Double(zeroed_column(rows)),
        }
    }

    fn from_values(values: &[Scalar]) -> Self {
        let mut owned = Self::zeroed(values[0].ty(), values.len());
        values.iter().enumerate().for_each(|(row, &value)| owned.column_mut().set(row, value).unwrap());
        owned
    }

    fn column(&self) -> Column<'_> {
        match self {
            Self::Bool(xs) => Column::Bool(xs),
            Self::Int(xs) => Column::Int(xs),
            Self::Long(xs) => Column::Long(xs),
            Self::Double(xs) => Column::Double(xs),
        }
    }

    fn column_mut(&mut self) -> ColumnMut<'_> {
        match self {
            Self::Bool(xs) => ColumnMut::Bool(xs),
            Self::Int(xs) => ColumnMut::Int(xs),
            Self::Long(xs) => ColumnMut::Long(xs),
            Self::Double(xs) => ColumnMut::Double(xs),
        }
    }
}
