//! A formula in each peer's language.

use clap::ValueEnum;

use crate::formula::{Formula, level};

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Dialect {
    Rust,
    Fasteval,
    Rhai,
    Numba,
    Numpy,
    Numexpr,
    Polars,
    Mworks,
    Ftm,
    Spice,
}

use Dialect::*;

/// A written formula without its outermost brackets. Any that starts with one is enclosed by it.
pub fn bare(text: &str) -> &str {
    text.strip_prefix('(').and_then(|inner| inner.strip_suffix(')')).unwrap_or(text)
}

impl Dialect {
    pub fn write(self, formula: &Formula) -> String {
        let all = |parts: &[Formula]| parts.iter().map(|part| self.write(part)).collect::<Vec<_>>();
        match formula {
            Formula::Number(digits) => self.number(digits.parse().unwrap_or(f64::NAN)),
            Formula::Name(name) if self == Ftm => format!("${name}"),
            Formula::Name(name) => name.clone(),
            Formula::Negation(operand) if self == Ftm => format!("(0. - {})", self.write(operand)),
            Formula::Negation(operand) => format!("(-{})", self.write(operand)),
            Formula::Binary("^", operands) => self.power(&self.write(&operands[0]), &operands[1]),
            Formula::Binary(op, operands) if self == Rhai => {
                // Its parser is timed, so it gets no more brackets than the original has.
                let side = |side: usize| match (&operands[side], self.write(&operands[side])) {
                    (Formula::Binary(inner, _), text)
                        if level(inner) > level(op) || (side == 0 && level(inner) == level(op)) =>
                    {
                        bare(&text).to_owned()
                    }
                    (_, text) => text,
                };
                format!("({} {op} {})", side(0), side(1))
            }
            Formula::Call(name, arguments) if self == Rhai && name != "pow" => {
                self.call(name, &all(arguments).iter().map(|text| bare(text).to_owned()).collect::<Vec<_>>())
            }
            Formula::Binary(op, operands) => {
                format!("({})", all(&operands[..]).join(&format!(" {} ", self.operator(op))))
            }
            Formula::Call(name, arguments) => self.call(name, &all(arguments)),
            Formula::Conditional(parts) => self.conditional(parts.each_ref().map(|part| self.write(part))),
        }
    }

    fn number(self, x: f64) -> String {
        match self {
            Rust => format!("{x:?}_f64"),
            Polars => format!("lit({x:?})"),
            _ => format!("{x:?}"),
        }
    }

    fn operator(self, op: &'static str) -> &'static str {
        match (self, op) {
            (Numba, "&&") => "and",
            (Numba, "||") => "or",
            (Numpy | Numexpr | Polars, "&&" | "||") => &op[1..],
            _ => op,
        }
    }

    /// Each as its users would write it. Ptolemy's `^` multiplies; so do the rewritings in our other languages.
    fn power(self, base: &str, exponent: &Formula) -> String {
        let Formula::Number(count) = exponent else {
            return self.call("pow", &[base.into(), self.write(exponent)]);
        };
        match self {
            Rust => format!("{base}.powi({count})"),
            Fasteval => format!("({base}^{count})"),
            Mworks | Ftm | Spice => format!("({})", vec![base; count.parse().unwrap_or(1)].join(" * ")),
            Rhai | Numba | Numpy | Numexpr | Polars => format!("({base} ** {count})"),
        }
    }

    fn call(self, name: &str, arguments: &[String]) -> String {
        let (first, rest, all) = (&arguments[0], arguments[1..].join(", "), arguments.join(", "));
        match (self, name) {
            (Rust, "pow") => format!("{first}.powf({rest})"),
            (Rust, "log") => format!("{first}.ln()"),
            (Rhai, "log") => format!("ln({first})"),
            (Rust, _) => format!("{first}.{name}({rest})"),
            (Fasteval, "pow") => format!("({first}^{rest})"),
            (Fasteval, "sqrt") => format!("({first}^0.5)"),
            (Fasteval, "exp") => format!("(e()^{first})"),
            (Fasteval, "log") => format!("log(e(), {first})"),
            (Fasteval | Rhai, "log10") => format!("log({first})"),
            (Rhai | Numba | Numpy | Numexpr | Polars, "pow") => format!("({first} ** {rest})"),
            (Numba | Numpy | Numexpr | Polars, "asin" | "acos" | "atan" | "atan2") => {
                self.call(&format!("arc{}", &name[1..]), arguments)
            }
            (Numpy | Numexpr, "min" | "max") => format!("{name}imum({all})"),
            (Polars, "min" | "max") => format!("{name}_horizontal({all})"),
            (Polars, _) if rest.is_empty() => format!("{first}.{name}()"),
            (Ftm, _) => format!("({name} {})", arguments.join(" ")),
            _ => format!("{name}({all})"),
        }
    }

    fn conditional(self, [test, then, otherwise]: [String; 3]) -> String {
        match self {
            Rust | Rhai => format!("(if {test} {{ {then} }} else {{ {otherwise} }})"),
            Numba => format!("({then} if {test} else {otherwise})"),
            Numpy | Numexpr => format!("where({test}, {then}, {otherwise})"),
            Polars => format!("when({test}).then({then}).otherwise({otherwise})"),
            // Its `&&` gives its last operand, and skips that if the first is 0.
            Fasteval => format!("((({test}) && {then}) + ((!({test})) && {otherwise}))"),
            Mworks | Ftm | Spice => format!("({test} * {then} + (1 - {test}) * {otherwise})"),
        }
    }
}
