//! What parses, but probably does not mean what was meant.

use deferent_core::BinaryOp::{self, *};
use deferent_core::advice::{Rule, Site, balanced, chained_comparison, find_traps};
use deferent_core::{Context, Expr, UnaryOp, Value, excerpt};

use crate::notation::spelling;

const RULES: [Rule; 3] = [fraction_as_truth, chained_comparison, idle_constant];

/// How far down a constant is followed. A bound keeps the search linear.
const DEPTH: usize = 4;

pub(crate) fn hints(cx: &mut Context, source: &str) -> Vec<String> {
    let Ok(tree) = crate::syntax::parse_as_written(cx, source) else { return Vec::new() };
    find_traps(cx.scope, &[tree], source, &RULES)
}

/// A number that is written out, or follows from such by arithmetic.
fn number(site: Site, depth: usize) -> Option<f64> {
    match site.expr() {
        Expr::Literal(Value::Bool(truth)) => Some(f64::from(*truth)),
        Expr::Literal(value) => value.to_real(),
        Expr::Unary(UnaryOp::Negate, operand) => Some(-number(site.child(*operand), depth.checked_sub(1)?)?),
        _ => {
            let ((first, mut terms), depth) = (site.chain()?, depth.checked_sub(1)?);
            terms.try_fold(number(first, depth)?, |left, term| {
                apply(term.op, left, number(term.right, depth)?)
            })
        }
    }
}

fn apply(op: BinaryOp, left: f64, right: f64) -> Option<f64> {
    match op {
        Add => Some(left + right),
        Subtract => Some(left - right),
        Multiply => Some(left * right),
        Divide => Some(left / right),
        _ => None,
    }
}

/// `0.5 || 0`
fn fraction_as_truth(site: Site) -> Option<String> {
    let (first, terms) = site.chain()?;
    let mut left = number(first, DEPTH);
    for term in terms {
        let right = number(term.right, DEPTH);
        let is_fraction = |(value, _): &(Option<f64>, &str)| value.is_some_and(|x| x != 0.0 && x.abs() < 1.0);
        if matches!(term.op, And | Or)
            && let Some((_, text)) =
                [(left, term.left), (right, term.right.text())].into_iter().find(is_fraction)
        {
            let (text, op) = (balanced(text), spelling(term.op));
            return Some(format!(
                "`{text}` counts as false, since `{op}` drops fractions; write `{text} != 0`"
            ));
        }
        left = left.zip(right).and_then(|(left, right)| apply(term.op, left, right));
    }
    None
}

/// `n && true`, from which the constant drops out.
fn idle_constant(site: Site) -> Option<String> {
    let (first, mut terms) = site.chain()?;
    let term = terms.next().filter(|term| matches!(term.op, And | Or) && terms.next().is_none())?;
    let sides = [(first, term.right), (term.right, first)];
    let (name, constant) = sides.into_iter().find(|(side, _)| matches!(side.expr(), Expr::Name(_)))?;
    let is_idle = (number(constant, DEPTH)?.abs() >= 1.0) == (term.op == And);
    let is_boolean = matches!(site.scope.variable(name.text()), Some(Value::Bool(_)));
    (is_idle && !is_boolean).then(|| {
        let (written, name) = (excerpt(site.text()), excerpt(name.text()));
        format!("`{written}` is `{name}` as it is, not a boolean; write `(bool){name}`")
    })
}
