//! A double that carries its derivatives through arithmetic.

use deferent_core::{BinaryOp, Context, Extent, Footprint, Object, Result, Value};

#[derive(Debug)]
pub(crate) struct Smooth {
    /// The value, then the first derivative, the second, and so on.
    terms: Vec<f64>,
    _footprint: Footprint,
}

impl Smooth {
    pub fn of(terms: Vec<f64>) -> Value {
        match terms[..] {
            [only] => only.into(),
            _ => Value::object(Self { _footprint: Footprint::new(size_of_val(&terms[..])), terms }),
        }
    }

    pub fn value(&self) -> f64 {
        self.terms[0]
    }

    pub fn derivatives(&self) -> &[f64] {
        &self.terms[1..]
    }

    /// The result of `+`, `-`, `*` or `/`, with as many derivatives as the operand that has more.
    /// `None` for any other operator, or unless both operands convert to double.
    pub fn arithmetic(cx: &mut Context, op: BinaryOp, left: &Value, right: &Value) -> Result<Option<Value>> {
        let terms = |value: &Value| match value.downcast::<Self>() {
            Some(smooth) => Some(smooth.terms.clone()),
            None => value.to_real().filter(|_| !matches!(value, Value::Long(_))).map(|x| vec![x]),
        };
        let (Some(mut a), Some(mut b)) = (terms(left), terms(right)) else { return Ok(None) };
        let len = a.len().max(b.len());
        cx.charge(len.saturating_mul(len))?;
        a.resize(len, 0.0);
        b.resize(len, 0.0);
        let mut result: Vec<f64> = Vec::with_capacity(len);
        for n in 0..len {
            result.push(match op {
                BinaryOp::Add => a[n] + b[n],
                BinaryOp::Subtract => a[n] - b[n],
                BinaryOp::Multiply => leibniz(&a[..=n], &b, n),
                BinaryOp::Divide => (a[n] - leibniz(&result, &b, n)) / b[0],
                _ => return Ok(None),
            });
        }
        Ok(Some(Self::of(result)))
    }
}

/// The terms of a product's derivative of order `n`, as far as `a` goes.
fn leibniz(a: &[f64], b: &[f64], n: usize) -> f64 {
    let (mut sum, mut binomial) = (0.0, 1.0);
    for (k, term) in a.iter().enumerate() {
        sum += binomial * term * b[n - k];
        binomial *= (n - k) as f64 / (k + 1) as f64;
    }
    sum
}

impl Object for Smooth {
    fn extent(&self) -> Extent {
        Extent::flat(size_of_val(&self.terms[..]))
    }

    fn to_plain(&self) -> Option<Value> {
        Some(self.value().into())
    }
}
