//! What the public interface promises, above all about arguments that do not fit.

use std::panic::{AssertUnwindSafe, catch_unwind};

use deferent_kernel::*;

use crate::check::varying;

/// `a / b`, with a uniform `b` that must not be zero.
fn quotient(ty: Type) -> Kernel {
    let mut builder = Builder::default();
    let (a, b) = (builder.input(varying(ty)), builder.input(Input { ty, uniform: true }));
    builder.give_up_if_zero(b).unwrap();
    let output = builder.binary(BinaryOp::Div, a, b).unwrap();
    builder.finish(&[output])
}

#[test]
fn a_row_must_fit_the_kernel() {
    for backend in Backend::available() {
        let code = RowCode::new(&quotient(Type::Double), backend);
        assert_eq!(code.call_doubles(&[1.0, 4.0]), Some(0.25));
        for row in [&[1.0, 0.0][..], &[], &[1.0], &[1.0, 4.0, 2.0]] {
            assert_eq!(code.call_doubles(row), None);
            assert_eq!(code.call(&row.iter().copied().map(Scalar::Double).collect::<Vec<_>>()), None);
        }
        assert_eq!(code.call(&[Scalar::Double(1.0), Scalar::Long(4)]), None);
        assert_eq!(RowCode::new(&quotient(Type::Long), backend).call_doubles(&[1.0, 4.0]), None);
    }
}

#[test]
fn columns_must_fit_the_kernel() {
    let doubles = |rows| Column::Double(&[1.0; 40][..rows]);
    for backend in Backend::available() {
        let code = ColumnCode::new(&quotient(Type::Double), backend);
        let accepts = |inputs: &[Column], outputs: &mut [ColumnMut]| {
            catch_unwind(AssertUnwindSafe(|| code.run(inputs, outputs))).is_ok()
        };
        let fitting = [doubles(32), doubles(1)];
        assert!(accepts(&fitting, &mut [ColumnMut::Double(&mut [0.0; 32])]));
        assert!(accepts(&[doubles(0), doubles(1)], &mut [ColumnMut::Double(&mut [])]));
        assert!(!accepts(&fitting, &mut []));
        assert!(!accepts(&fitting, &mut [ColumnMut::Long(&mut [0; 32])]));
        let misfits = [
            &[doubles(32)][..],
            &[doubles(16), doubles(1)],
            &[doubles(32), doubles(32)],
            &[Column::Int(&[1; 32]), doubles(1)],
        ];
        for inputs in misfits {
            assert!(!accepts(inputs, &mut [ColumnMut::Double(&mut [0.0; 32])]));
        }
    }
}

#[test]
fn code_can_be_shared_between_threads() {
    let kernel = quotient(Type::Double);
    let code = std::sync::Arc::new((
        RowCode::new(&kernel, Backend::fastest()),
        ColumnCode::new(&kernel, Backend::fastest()),
    ));
    let thread = std::thread::spawn(move || {
        let mut output = [0.0];
        code.1.run(&[Column::Double(&[3.0]), Column::Double(&[2.0])], &mut [ColumnMut::Double(&mut output)]);
        (code.0.call_doubles(&[3.0, 2.0]), output)
    });
    assert_eq!(thread.join().unwrap(), (Some(1.5), [1.5]));
}

#[test]
fn a_large_new_column_is_zero() {
    assert_eq!(zeroed_column::<i64>(1 << 20), vec![0; 1 << 20]);
}
