//! The benchmarks' formulas, which are in Ptolemy's syntax, as trees that can be written in other languages.

use std::path::Path;

use anyhow::{Context, Result, bail, ensure};

pub enum Formula {
    Number(String),
    Name(String),
    Negation(Box<Self>),
    Binary(&'static str, Box<[Self; 2]>),
    Call(String, Vec<Self>),
    Conditional(Box<[Self; 3]>),
}

/// From the loosest to the tightest. A minus sign in front binds more tightly still.
const LEVELS: [&[&str]; 7] =
    [&["||"], &["&&"], &["==", "!="], &["<=", ">=", "<", ">"], &["+", "-"], &["*", "/", "%"], &["^"]];

pub fn level(op: &str) -> Option<usize> {
    LEVELS.iter().position(|operators| operators.contains(&op))
}

/// The lines of a list, without its headings.
pub fn read_list(file: &Path) -> Result<Vec<String>> {
    let list = std::fs::read_to_string(file).with_context(|| format!("cannot read {}", file.display()))?;
    let lines: Vec<String> = list
        .lines()
        .map(str::trim)
        .filter(|line| !line.is_empty() && !line.starts_with('#'))
        .map(String::from)
        .collect();
    ensure!(!lines.is_empty(), "{} has no expressions", file.display());
    Ok(lines)
}

impl Formula {
    pub fn parse(source: &str) -> Result<Self> {
        let mut parser = Parser(source);
        let formula = parser.conditional().with_context(|| format!("in {source}"))?;
        ensure!(parser.0.trim().is_empty(), "cannot translate {source}");
        Ok(formula)
    }

    /// Whether it has only numbers, names, `+ - * /` and powers.
    pub fn is_arithmetic(&self) -> bool {
        match self {
            Self::Number(_) | Self::Name(_) => true,
            Self::Negation(operand) => operand.is_arithmetic(),
            Self::Binary(op, operands) => "+-*/^".contains(op) && operands.iter().all(Self::is_arithmetic),
            Self::Call(name, arguments) => name == "sqrt" && arguments.iter().all(Self::is_arithmetic),
            Self::Conditional(_) => false,
        }
    }
}

struct Parser<'s>(&'s str);

impl Parser<'_> {
    fn accept(&mut self, mark: &str) -> bool {
        self.0.trim_start().strip_prefix(mark).map(|rest| self.0 = rest).is_some()
    }

    fn expect(&mut self, mark: &str) -> Result<()> {
        if self.accept(mark) { Ok(()) } else { bail!("expected `{mark}` before `{}`", self.0) }
    }

    fn conditional(&mut self) -> Result<Formula> {
        let test = self.infix(0)?;
        if !self.accept("?") {
            return Ok(test);
        }
        let then = self.conditional()?;
        self.expect(":")?;
        Ok(Formula::Conditional([test, then, self.conditional()?].into()))
    }

    fn infix(&mut self, level: usize) -> Result<Formula> {
        let Some(operators) = LEVELS.get(level) else { return self.operand() };
        let mut left = self.infix(level + 1)?;
        while let Some(op) = operators.iter().find(|op| self.accept(op)) {
            left = Formula::Binary(op, [left, self.infix(level + 1)?].into());
        }
        Ok(left)
    }

    fn operand(&mut self) -> Result<Formula> {
        if self.accept("-") {
            return Ok(Formula::Negation(self.operand()?.into()));
        }
        if self.accept("(") {
            let inner = self.conditional()?;
            return self.expect(")").map(|()| inner);
        }
        let word = self.word()?;
        if word.parse::<f64>().is_ok() {
            return Ok(Formula::Number(word));
        }
        if !self.accept("(") {
            let constant = [("pi", std::f64::consts::PI), ("e", std::f64::consts::E)]
                .into_iter()
                .find(|&(name, _)| name == word);
            return Ok(constant.map_or(Formula::Name(word), |(_, value)| Formula::Number(value.to_string())));
        }
        let mut arguments = vec![self.conditional()?];
        while self.accept(",") {
            arguments.push(self.conditional()?);
        }
        self.expect(")").map(|()| Formula::Call(word, arguments))
    }

    fn word(&mut self) -> Result<String> {
        let rest = self.0.trim_start();
        let is_exponent_sign =
            |at: usize| rest.starts_with(|c: char| c.is_ascii_digit()) && rest[..at].ends_with(['e', 'E']);
        let ends_word = |&(at, c): &(usize, char)| {
            !(c.is_alphanumeric() || c == '.' || ("+-".contains(c) && is_exponent_sign(at)))
        };
        let end = rest.char_indices().find(ends_word).map_or(rest.len(), |(at, _)| at);
        ensure!(end > 0, "expected a value before `{rest}`");
        self.0 = &rest[end..];
        Ok(rest[..end].to_owned())
    }
}
