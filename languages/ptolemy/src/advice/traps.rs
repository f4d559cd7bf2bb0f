//! What parses, but probably does not mean what was meant.

use deferent_core::BinaryOp::*;
use deferent_core::advice::{Rule, Site, Term, find_traps, negated_power, tower_of_powers};
use deferent_core::{Context, Expr, UnaryOp, Value, excerpt};

const RULES: [Rule; 4] = [negated_power, integer_arithmetic, tower_of_powers, octal];

/// How far down a constant is followed. A bound keeps the search linear.
const DEPTH: usize = 4;

pub(crate) fn hints(cx: &Context, source: &str) -> Vec<String> {
    let Ok(statement) = crate::parser::parse(source, cx.limits) else { return Vec::new() };
    find_traps(cx.scope, &[statement.tree], source, &RULES)
}

/// An integer that is written out, or follows from such with nothing lost.
#[derive(Clone, Copy)]
struct Integer {
    value: i64,
    is_long: bool,
}

impl Integer {
    fn at(site: Site, depth: usize) -> Option<Self> {
        match *site.expr() {
            Expr::Literal(Value::Int(value)) => Some(Self { value: value.into(), is_long: false }),
            Expr::Literal(Value::Long(value)) => Some(Self { value, is_long: true }),
            Expr::Unary(UnaryOp::Negate, operand) => {
                let operand = Self::at(site.child(operand), depth.checked_sub(1)?)?;
                Some(Self { value: operand.value.checked_neg()?, ..operand })
            }
            _ => {
                let ((first, mut terms), depth) = (site.chain()?, depth.checked_sub(1)?);
                terms.try_fold(Self::at(first, depth)?, |left, term| {
                    left.apply(term, Self::at(term.right, depth)?)
                })
            }
        }
    }

    fn apply(self, term: Term, right: Self) -> Option<Self> {
        let (a, b, is_long) = (self.value, right.value, self.is_long || right.is_long);
        let value = match term.op {
            Add => a.checked_add(b),
            Subtract => a.checked_sub(b),
            Multiply => a.checked_mul(b),
            Divide if a.checked_rem(b)? == 0 => Some(a / b),
            Power => a.checked_pow(b.try_into().ok()?),
            _ => None,
        }?;
        (is_long || i32::try_from(value).is_ok()).then_some(Self { value, is_long })
    }
}

/// The first step of a chain that loses a fraction or overflows.
fn integer_arithmetic(site: Site) -> Option<String> {
    let (first, terms) = site.chain()?;
    let mut left = Integer::at(first, DEPTH)?;
    for term in terms {
        if term.op == Power && left.value.unsigned_abs() > 1 && is_negated(term.right) {
            return Some(negative_power(term, left));
        }
        let right = Integer::at(term.right, DEPTH)?;
        left = match (left.apply(term, right), term.op) {
            (Some(exact), _) => exact,
            (None, Divide) => return truncation(site, term, left, right),
            (None, Add | Subtract | Multiply) if !left.is_long && !right.is_long => {
                return overflow(term, left);
            }
            (None, Power) if right.value > 0 && !left.is_long => return overflow(term, left),
            (None, _) => return None,
        };
    }
    None
}

fn is_negated(site: Site) -> bool {
    matches!(site.expr(), Expr::Unary(UnaryOp::Negate, _))
        || Integer::at(site, DEPTH).is_some_and(|integer| integer.value < 0)
}

/// The term, with a double as its left operand.
fn in_doubles(term: Term, left: Integer) -> String {
    let rest = term.so_far.strip_prefix(term.left).unwrap_or_default();
    excerpt(&if left.value < 0 {
        format!("({}.0){rest}", left.value)
    } else {
        format!("{}.0{rest}", left.value)
    })
}

fn negative_power(term: Term, base: Integer) -> String {
    let (written, meant) = (excerpt(term.so_far), in_doubles(term, base));
    format!(
        "`{written}` is 0, since a power of an integer is an integer; write `{meant}` to keep the fraction"
    )
}

fn overflow(term: Term, left: Integer) -> Option<String> {
    let (written, meant) = (excerpt(term.so_far), in_doubles(term, left));
    Some(format!("`{written}` is too large for an int, and wraps round; write `{meant}`"))
}

fn truncation(site: Site, term: Term, left: Integer, right: Integer) -> Option<String> {
    let (written, quotient) = (excerpt(term.so_far), left.value.checked_div(right.value)?);
    // A long does not mix with a double.
    let fraction = match left.is_long || right.is_long {
        true => format!("{}.0/{}.0", left.value, right.value),
        false => format!("{}.0/{}", left.value, excerpt(term.right.text())),
    };
    let meant = match base_of(site).filter(|_| site.children().count() == 2) {
        Some(base) => format!("pow({}, {fraction})", excerpt(base)),
        None => fraction,
    };
    Some(format!(
        "`{written}` is {quotient}, since integers divide to an integer; write `{meant}` to keep the fraction"
    ))
}

/// If the node is an exponent, which cannot be a double: the base.
fn base_of<'a>(site: Site<'a>) -> Option<&'a str> {
    site.parent()?.chain()?.1.find(|term| term.op == Power && term.right.is(site)).map(|term| term.left)
}

fn octal(site: Site) -> Option<String> {
    let Expr::Literal(value) = site.expr() else { return None };
    let (value, word) = (value.to_integer().filter(|value| value.unsigned_abs() > 7)?, site.word());
    let digits = word.trim_start_matches(['-', ' ']).strip_prefix('0')?.trim_start_matches('0');
    let sign = if word.starts_with('-') { "-" } else { "" };
    digits.starts_with(|first: char| first.is_ascii_digit()).then(|| {
        format!(
            "`{}` is {value}, since a leading 0 means octal; write `{sign}{digits}` for a decimal",
            excerpt(word)
        )
    })
}
