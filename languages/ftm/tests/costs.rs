//! Work and memory are charged before they are spent, and grow no faster than their job.

use std::sync::Arc;

use deferent_core::{Context, ErrorKind, Host, Language, Limits, Result, Sandbox, Session, Value, Variables};
use deferent_ftm::{Ftm, MessageBox};

fn variables() -> Variables {
    let mut variables = Variables::default();
    Ftm.prepare(&mut variables);
    variables
}

/// What the last statement gives, as it prints.
fn run(host: &dyn Host, limits: Limits, statements: &[&str]) -> Result<String> {
    let (mut variables, mut text) = (Arc::new(variables()), String::new());
    let mut session = Session::new(&Ftm, &mut variables, host, &limits);
    let (last, earlier) = statements.split_last().unwrap();
    earlier.iter().for_each(|statement| drop(Ftm.execute(&mut session, statement).unwrap()));
    Ftm.print(&Ftm.execute(&mut session, last)?, &mut text);
    Ok(text)
}

fn steps(steps: u64) -> Limits {
    Limits { steps, ..Limits::default() }
}

#[test]
fn each_reading_of_a_curve_is_charged() {
    let lookups = "((new fmat 100) fill (new expr '((new fmat 1) lookup $b); 0'))";
    let with = |resize| run(&Sandbox, steps(1_000_000), &["const b = bpf", resize, lookups]);
    assert_eq!(with("($b size 100)").unwrap(), "<fmat>");
    assert_eq!(with("($b size 100000)").unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn nested_fills_hold_no_copy_of_their_matrix() {
    let limits = Limits { call_depth: 100, ..steps(1_000_000) };
    let statements = ["const m = fmat 100000", "const e = expr '($m fill $e)'", "($m fill $e)"];
    let error = run(&Sandbox, limits, &statements).unwrap_err();
    assert!(error.message().contains("call depth"), "{error}");
}

#[test]
fn a_matrix_grows_row_by_row_in_linear_time() {
    let growth = "((new fmat 5000) fill (new expr '($m setrow $idx $idx 1); 0')); ($m size) $m[-1]";
    assert_eq!(run(&Sandbox, steps(2_000_000), &["const m = fmat 0 2", growth]).unwrap(), "{5000 2} 4999.");
}

#[test]
fn eval_does_not_swallow_a_cancellation() {
    struct Cancelling;
    impl Host for Cancelling {
        fn is_cancelled(&self) -> bool {
            true
        }
    }
    let outcome = run(&Cancelling, Limits::default(), &["((new expr '(new fmat 1000000)') eval)"]);
    assert_eq!(outcome.unwrap_err().kind(), ErrorKind::Cancelled);
}

#[test]
fn a_box_copies_only_the_registers_that_its_program_reads() {
    let (variables, limits) = (variables(), Limits::default());
    let mut cx = Context::new(&Ftm, &variables, &Sandbox, &limits);
    for (text, copied) in [("($1 + $2)", 2), ("($2 += $1)", 0), ("(max $*)", 0), ("($100000 + 1)", 0)] {
        let message_box = MessageBox::new(&mut cx, text, "1 2 3 4").unwrap();
        assert_eq!(message_box.receive(vec![Value::Long(7)]).unwrap().len(), copied, "{text}");
    }
}
