//! `compose`

use std::collections::BTreeMap;

use deferent_core::{Complex, Context, Error, Result, Value, excerpt};
use deferent_numeric::elementary::{Function, Function2};
use rand::RngExt;
use rand_distr::StandardNormal;

use super::{Line, assign};
use crate::syntax::Cursor;
use crate::vector::Vector;
use crate::workspace::store;

const KEYS: [&str; 14] = [
    "start", "stop", "step", "lin", "len", "length", "log", "dec", "gauss", "mean", "sd", "random", "center",
    "span",
];

/// The keys that say how the points are spaced, and what makes them, given the key's number.
type Spacing = fn(&mut Context, &Keys, f64) -> Result<Vec<f64>>;
const SPACINGS: [(&str, Spacing); 7] = [
    ("lin", linear),
    ("len", linear),
    ("length", linear),
    ("log", geometric),
    ("dec", decades),
    ("gauss", normal),
    ("random", uniform),
];

struct Keys(BTreeMap<&'static str, f64>);

pub(super) fn compose(line: &mut Line) -> Result<Value> {
    let cursor = &mut line.cursor;
    let address = line.session.evaluate(|cx| assign::target(cx, cursor))?;
    let mut ahead = line.cursor;
    let vector = match &*ahead.take_until(|_| false).to_lowercase() {
        "values" => {
            line.cursor = ahead;
            let parts: Vec<Vector> = line.list()?.into_iter().map(|(_, part)| part).collect();
            line.session.evaluate(|cx| join(cx, &parts))?
        }
        "pattern" => Vector::new(bits(ahead)?),
        _ => {
            let keys = Keys::read(&mut line.cursor)?;
            Vector::new(line.session.evaluate(|cx| keys.points(cx))?)
        }
    };
    store(line.session.variables(), address, Some(vector.into()));
    Ok(Value::Nil)
}

fn join(cx: &mut Context, parts: &[Vector]) -> Result<Vector> {
    let len = parts.iter().map(Vector::len).sum();
    cx.reserve::<Complex>(len).and_then(|()| cx.charge(len))?;
    Ok(if parts.iter().any(Vector::is_complex) {
        Vector::new(parts.iter().flat_map(|part| part.complexes().into_owned()).collect())
    } else {
        Vector::new(parts.iter().flat_map(|part| part.as_reals().unwrap_or_default()).copied().collect())
    })
}

fn bits(mut cursor: Cursor) -> Result<Vec<f64>> {
    let mut bits = Vec::new();
    while bits.is_empty() || !cursor.is_at_end() {
        let before = cursor;
        let digits = cursor
            .take_until(|_| false)
            .strip_prefix(['b', 'B'])
            .filter(|digits| !digits.is_empty() && digits.trim_matches(['0', '1']).is_empty());
        bits.extend(
            digits
                .ok_or_else(|| before.expected("bits such as `b1011`"))?
                .bytes()
                .map(|digit| f64::from(digit == b'1')),
        );
    }
    Ok(bits)
}

impl Keys {
    fn read(cursor: &mut Cursor) -> Result<Self> {
        let mut keys = BTreeMap::new();
        while keys.is_empty() || !cursor.is_at_end() {
            let start = cursor.position();
            let word = cursor.name(false, "`values`, `pattern` or a key such as `start`")?.to_lowercase();
            let unknown = || {
                Error::syntax(format!("`compose` has no key `{}`", excerpt(&word)), cursor.since(start))
                    .suggesting(&word, KEYS)
            };
            let key = KEYS.into_iter().find(|&key| key == word).ok_or_else(unknown)?;
            cursor.expect("=")?;
            let sign = if cursor.eat("-") { -1.0 } else { 1.0 };
            cursor.eat("+");
            keys.insert(key, sign * cursor.number().ok_or_else(|| cursor.expected("a number"))?.0);
        }
        Ok(Self(keys))
    }

    fn get(&self, key: &str) -> Option<f64> {
        self.0.get(key).copied()
    }

    fn points(&self, cx: &mut Context) -> Result<Vec<f64>> {
        let given: Vec<_> =
            SPACINGS.iter().filter_map(|&(key, spacing)| Some((key, spacing, self.get(key)?))).collect();
        match given[..] {
            [] => stepped(cx, self),
            [(key, _, count)] if count < 1.0 => Err(Error::bad_value(format!("`{key}` must be at least 1"))),
            [(_, spacing, count)] => spacing(cx, self, count.trunc()),
            [(one, ..), (other, ..), ..] => {
                Err(Error::bad_value(format!("`{one}` and `{other}` cannot go together")))
            }
        }
    }

    /// The powers of ten that `start` and `stop` are.
    fn exponents(&self) -> Result<(f64, f64)> {
        let exponent = |key| self.get(key).filter(|&end| end > 0.0).map(|end| Function::Log10.apply(end));
        exponent("start")
            .zip(exponent("stop"))
            .ok_or_else(|| Error::bad_value("`log` and `dec` need a positive `start` and `stop`"))
    }
}

/// `point` at 0, 1 and so on.
fn generate(
    cx: &mut Context,
    count: f64,
    mut point: impl FnMut(&mut Context, f64) -> f64,
) -> Result<Vec<f64>> {
    let count = (count as usize).max(1);
    cx.reserve::<f64>(count).and_then(|()| cx.charge(count))?;
    Ok((0..count).map(|k| point(cx, k as f64)).collect())
}

fn stepped(cx: &mut Context, keys: &Keys) -> Result<Vec<f64>> {
    /// So that rounding does not lose the last point.
    const SLACK: f64 = 1.000_000_001;
    let [Some(start), Some(stop), Some(step)] = ["start", "stop", "step"].map(|key| keys.get(key)) else {
        return Err(Error::bad_value(
            "`compose` needs `start`, `stop` and `step`, or a number of points such as `lin=10`",
        ));
    };
    let steps = (SLACK * (stop - start) / step).trunc();
    if step == 0.0 || steps.is_nan() || steps < 1.0 {
        return Err(Error::bad_value(format!("a step of {step} does not fit from {start} to {stop}")));
    }
    generate(cx, steps + 1.0, |_, k| start + k * step)
}

fn linear(cx: &mut Context, keys: &Keys, count: f64) -> Result<Vec<f64>> {
    let (start, step) = match ["start", "stop", "step"].map(|key| keys.get(key)) {
        [Some(start), Some(stop), _] => (start, (stop - start) / (count - 1.0).max(1.0)),
        [None, Some(stop), Some(step)] => (stop - step * (count - 1.0), step),
        [None, Some(stop), None] => (0.0, stop / (count - 1.0).max(1.0)),
        [start, None, step] => (start.unwrap_or(0.0), step.unwrap_or(1.0)),
    };
    generate(cx, count, |_, k| start + k * step)
}

fn geometric(cx: &mut Context, keys: &Keys, count: f64) -> Result<Vec<f64>> {
    let (from, to) = keys.exponents()?;
    powers_of_ten(cx, from, to, count)
}

fn decades(cx: &mut Context, keys: &Keys, in_a_decade: f64) -> Result<Vec<f64>> {
    let (from, to) = keys.exponents()?;
    let (from, to) = if from <= to { (from.floor(), to.ceil()) } else { (from.ceil(), to.floor()) };
    powers_of_ten(cx, from, to, (to - from).abs() * in_a_decade + 1.0)
}

fn powers_of_ten(cx: &mut Context, from: f64, to: f64, count: f64) -> Result<Vec<f64>> {
    generate(cx, count, |_, k| Function2::Pow.apply(10.0, from + k * (to - from) / (count - 1.0).max(1.0)))
}

fn normal(cx: &mut Context, keys: &Keys, count: f64) -> Result<Vec<f64>> {
    let (mean, deviation) = (keys.get("mean").unwrap_or(0.0), keys.get("sd").unwrap_or(1.0));
    generate(cx, count, |cx, _| mean + deviation * cx.random().sample::<f64, _>(StandardNormal))
}

fn uniform(cx: &mut Context, keys: &Keys, count: f64) -> Result<Vec<f64>> {
    let (center, span) = (keys.get("center").unwrap_or(0.0), keys.get("span").unwrap_or(2.0));
    generate(cx, count, |cx, _| center + span * (cx.random().random::<f64>() - 0.5))
}
