//! What the builder folds, shares, drops and refuses.

use deferent_kernel::*;

fn with_input(ty: Type) -> (Builder, Reg) {
    let mut builder = Builder::default();
    let input = builder.input(Input { ty, uniform: false });
    (builder, input)
}

#[test]
fn constants_fold() {
    let mut builder = Builder::default();
    let (six, seven) = (builder.whole(6, Type::Int), builder.whole(7, Type::Int));
    let product = builder.binary(BinaryOp::Mul, six, seven).unwrap();
    let negated = builder.unary(UnaryOp::Neg, product).unwrap();
    let output = builder.convert(negated, Type::Double);
    assert_eq!(builder.finish(&[output]).ops(), [(Op::Const(Scalar::Double(-42.0)), Type::Double)]);
}

#[test]
fn known_booleans_decide() {
    let (mut builder, x) = with_input(Type::Bool);
    let [no, yes] = [false, true].map(|value| builder.constant(Scalar::Bool(value)));
    let rules =
        [(BinaryOp::And, yes, x), (BinaryOp::And, no, no), (BinaryOp::Or, yes, yes), (BinaryOp::Or, no, x)];
    for (op, known, result) in rules {
        assert_eq!(builder.binary(op, known, x), Some(result));
        assert_eq!(builder.binary(op, x, known), Some(result));
    }
    assert_eq!(builder.select(yes, x, no), Some(x));
    assert_eq!(builder.select(no, x, yes), Some(yes));
}

#[test]
fn equal_subexpressions_are_shared_but_the_two_zeros_are_not() {
    let (mut builder, x) = with_input(Type::Double);
    assert_eq!(builder.unary(UnaryOp::Sqrt, x), builder.unary(UnaryOp::Sqrt, x));
    assert_ne!(builder.constant(Scalar::Double(0.0)), builder.constant(Scalar::Double(-0.0)));
}

#[test]
fn division_becomes_multiplication_only_where_that_is_exact() {
    for (divisor, expected) in [(8.0, BinaryOp::Mul), (3.0, BinaryOp::Div), (2f64.powi(1023), BinaryOp::Div)]
    {
        let (mut builder, x) = with_input(Type::Double);
        let divisor = builder.constant(Scalar::Double(divisor));
        let output = builder.binary(BinaryOp::Div, x, divisor).unwrap();
        assert!(matches!(builder.finish(&[output]).ops(), [.., (Op::Binary(op, ..), _)] if *op == expected));
    }
}

#[test]
fn an_arm_gives_up_only_the_rows_that_take_it() {
    let (mut builder, test) = with_input(Type::Bool);
    let zero = builder.whole(0, Type::Int);
    let outside = builder.enter_arm(test, false).unwrap();
    builder.give_up_if_zero(zero).unwrap();
    builder.leave_arm(outside);
    let kernel = builder.finish(&[zero]);
    assert_eq!(kernel.interpret(&[Scalar::Bool(true)]), Some(vec![Scalar::Int(0)]));
    assert_eq!(kernel.interpret(&[Scalar::Bool(false)]), None);
}

#[test]
fn wrong_types_are_refused() {
    let (mut builder, n) = with_input(Type::Int);
    let x = builder.convert(n, Type::Double);
    assert_eq!(builder.unary(UnaryOp::Sqrt, n), None);
    assert_eq!(builder.binary(BinaryOp::Add, n, x), None);
    assert_eq!(builder.select(n, x, x), None);
}

#[test]
#[should_panic = "a register of another builder"]
fn a_foreign_register_is_caught() {
    let ((builder, _), (_, foreign)) = (with_input(Type::Int), with_input(Type::Double));
    builder.finish(&[foreign]);
}
