//! Regular expressions in Java's syntax, within the step limit.
//!
//! A search cannot be stopped or counted as it goes, so each is charged ahead for the worst that it could do.

mod cost;
mod translate;

use std::fmt::Display;

use deferent_core::{Context, Error, ErrorKind, Result, excerpt};
pub use fancy_regex::Captures;
use fancy_regex::{Expr, Regex, RegexBuilder, RuntimeError};

use cost::Cost;
use translate::translate;

/// The matches of a pattern in a text, from left to right.
pub struct Matches<'t> {
    text: &'t str,
    /// Where the next search starts; `None` past the end.
    position: Option<usize>,
    regex: Regex,
    cost: Cost,
    /// How often a search may backtrack. It starts low, since it is paid for whether it is used or not.
    backtracks: usize,
}

impl<'t> Matches<'t> {
    pub fn anywhere(cx: &mut Context, pattern: &str, text: &'t str) -> Result<Self> {
        Self::between(cx, ["", ""], pattern, text)
    }

    pub fn of_whole(cx: &mut Context, pattern: &str, text: &'t str) -> Result<Self> {
        Self::between(cx, [r"\A(?:", r")\z"], pattern, text)
    }

    fn between(cx: &mut Context, [before, after]: [&str; 2], pattern: &str, text: &'t str) -> Result<Self> {
        const FIRST_BACKTRACKS: usize = 16;
        const STEPS_PER_BYTE: usize = 1_000;
        cx.charge(pattern.len().saturating_mul(STEPS_PER_BYTE))?;
        let translated = translate(pattern);
        let tree = Expr::parse_tree(&translated).map_err(|error| unusable(pattern, error))?;
        let cost = Cost::of(&tree.expr).ok_or_else(|| unusable(pattern, "it is not in Java's syntax"))?;
        cx.charge(cost.of_compiling().saturating_add(cost.of_one_pass(text.len())))?;
        let regex = compile(&format!("{before}{translated}{after}"), FIRST_BACKTRACKS)
            .map_err(|error| unusable(pattern, error))?;
        Ok(Self { text, position: Some(0), regex, cost, backtracks: FIRST_BACKTRACKS })
    }

    /// The groups of the next match. As in Java, an empty match may directly follow another.
    pub fn next(&mut self, cx: &mut Context) -> Result<Option<Captures<'t, str>>> {
        let Some(start) = self.position else { return Ok(None) };
        let groups = loop {
            cx.charge(self.cost.of_search(self.text.len() - start, self.backtracks))?;
            match self.regex.captures_from_pos(self.text, start) {
                Err(fancy_regex::Error::RuntimeError(RuntimeError::BacktrackLimitExceeded)) => {
                    self.allow_more(cx)?
                }
                outcome => break outcome.map_err(too_hard)?,
            }
        };
        self.position = groups.as_ref().and_then(|groups| groups.get(0)).and_then(|whole| {
            let following = self.text[whole.end()..].chars().next().map(char::len_utf8);
            Some(whole.end() + if whole.as_str().is_empty() { following? } else { 0 })
        });
        Ok(groups)
    }

    fn allow_more(&mut self, cx: &mut Context) -> Result<()> {
        cx.charge(self.cost.of_compiling())?;
        self.backtracks = self.backtracks.saturating_mul(4);
        self.regex = compile(self.regex.as_str(), self.backtracks).map_err(too_hard)?;
        Ok(())
    }
}

fn compile(source: &str, backtracks: usize) -> fancy_regex::Result<Regex> {
    const MOST_BYTES: usize = 1 << 20;
    RegexBuilder::new(source).delegate_size_limit(MOST_BYTES).backtrack_limit(backtracks).build()
}

fn unusable(pattern: &str, reason: impl Display) -> Error {
    let (pattern, reason) = (excerpt(pattern), excerpt(&reason.to_string()));
    Error::bad_value(format!("cannot use the regular expression \"{pattern}\": {reason}"))
}

fn too_hard(_: fancy_regex::Error) -> Error {
    Error::new(ErrorKind::Limit, "this regular expression needs too much backtracking")
}
