//! Recognises the habits of other languages in the text round an error.

use crate::{Error, ErrorKind, Lexicon, Span, excerpt};

/// How a habit shows. Each holds spellings that are parted by spaces, and matched in any case.
#[derive(Clone, Copy, Debug)]
pub enum Cue {
    /// The parser stopped at one of these.
    At(&'static str),
    /// The parser stopped after one of these.
    After(&'static str),
    /// The parser stopped after one of the first, and at one of the second.
    Between(&'static str, &'static str),
    /// The statement starts with one of these, and does not parse.
    Opens(&'static str),
    /// The parser stopped inside this bracket, at one of these.
    Within(char, &'static str),
    /// The text at an unknown name starts with one of these.
    Unknown(&'static str),
}

/// A habit, and the advice for it.
pub type Habit = (Cue, &'static str);

/// An error, with the text round it.
#[derive(Debug)]
pub struct Slip<'s> {
    /// [`ErrorKind::Syntax`], [`ErrorKind::Name`] or [`ErrorKind::Type`].
    pub kind: ErrorKind,
    /// The text before the error, with no blanks round it.
    pub before: &'s str,
    /// The text at fault.
    pub marked: &'s str,
    /// The text from the error on.
    pub rest: &'s str,
    pub(crate) span: Span,
    source: &'s str,
    /// The innermost bracket that is open at the error.
    bracket: Option<char>,
    has_help: bool,
}

impl<'s> Slip<'s> {
    pub(crate) fn new(lexicon: &Lexicon, error: &Error, source: &'s str) -> Option<Self> {
        let is_slip = matches!(error.kind(), ErrorKind::Syntax | ErrorKind::Name | ErrorKind::Type);
        let span = error.span().filter(|_| is_slip && error.file().is_none())?;
        let marked = source.get(span.range())?;
        let (before, rest) = source.split_at(span.range().start);
        Some(Self {
            kind: error.kind(),
            before: before.trim(),
            marked,
            rest,
            span,
            source,
            bracket: open_bracket(lexicon, before),
            has_help: !error.help().is_empty(),
        })
    }

    /// The advice for the first of `habits` that shows here.
    pub fn look_up(&self, habits: &[Habit]) -> Option<String> {
        habits.iter().find(|&&(cue, _)| self.shows(cue)).map(|&(_, advice)| advice.to_owned())
    }

    fn shows(&self, cue: Cue) -> bool {
        match cue {
            Cue::Unknown(names) => self.kind == ErrorKind::Name && starts_with(self.rest, names),
            _ if self.kind != ErrorKind::Syntax => false,
            Cue::At(words) => starts_with(self.rest, words),
            Cue::After(words) => ends_with(self.before, words),
            Cue::Between(last, next) => ends_with(self.before, last) && starts_with(self.rest, next),
            Cue::Opens(words) => starts_with(self.source.trim_start(), words),
            Cue::Within(bracket, words) => self.bracket == Some(bracket) && starts_with(self.rest, words),
        }
    }

    fn is_unexplained_syntax(&self) -> bool {
        self.kind == ErrorKind::Syntax && !self.has_help
    }

    /// Advice on a bracket that has no partner.
    pub fn unpaired_bracket(&self) -> Option<String> {
        let next = self.rest.chars().next();
        match (self.bracket.map(|open| (open, partner(open))), next) {
            _ if !self.is_unexplained_syntax() => None,
            (None, Some(close @ (')' | ']' | '}'))) => Some(format!("this `{close}` closes nothing")),
            (Some((open, close)), None | Some(')' | ']' | '}')) if next != Some(close) => {
                Some(format!("a `{open}` is still open; add `{close}`"))
            }
            _ => None,
        }
    }

    /// Advice on the slips that are the same in any language of infix operators and calls such as `f(x)`.
    pub fn in_infix_notation(&self, is_function: impl Fn(&str) -> bool) -> Option<String> {
        const HABITS: [Habit; 2] = [
            (Cue::Between("/", "/"), "to round a quotient down, write `floor(a / b)`"),
            (Cue::At("$"), "a name needs no `$`"),
        ];
        if self.kind == ErrorKind::Syntax && self.before.is_empty() && self.rest.starts_with('=') {
            return Some("leave out the `=` in front of a formula".to_owned());
        }
        if !self.is_unexplained_syntax() {
            return None;
        }
        if self.before.ends_with('%') && !self.rest.starts_with(|next| is_in_word(next) || next == '(') {
            return Some("`%` gives a remainder; 50% is `0.5`".to_owned());
        }
        self.look_up(&HABITS).or_else(|| self.unpaired_bracket()).or_else(|| self.side_by_side(is_function))
    }

    /// Advice on two values with nothing between them.
    fn side_by_side(&self, is_function: impl Fn(&str) -> bool) -> Option<String> {
        let word = &self.before[self.before.trim_end_matches(is_in_word).len()..];
        let follows_value = !word.is_empty() || self.before.ends_with(')');
        let next = self.marked.chars().next().filter(|&next| is_in_word(next) || next == '(')?;
        let is_product = !next.is_ascii_digit() && !word.starts_with(char::is_alphabetic);
        Some(match self.bracket {
            _ if !follows_value => return None,
            _ if is_function(word) => format!("a call needs parentheses, as in `{}(x)`", excerpt(word)),
            _ if is_product => "a product needs `*`, as in `2*x`".to_owned(),
            Some(_) => "put a comma or an operator between two values".to_owned(),
            None => return None,
        })
    }
}

fn open_bracket(lexicon: &Lexicon, text: &str) -> Option<char> {
    let mut open = Vec::new();
    for (_, character) in lexicon.code(text) {
        match character {
            '(' | '[' | '{' => open.push(character),
            ')' | ']' | '}' => _ = open.pop(),
            _ => {}
        }
    }
    open.pop()
}

fn partner(open: char) -> char {
    match open {
        '(' => ')',
        '[' => ']',
        _ => '}',
    }
}

fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

fn runs_on(left: &str, right: &str) -> bool {
    left.ends_with(is_in_word) && right.starts_with(is_in_word)
}

fn starts_with(text: &str, spellings: &str) -> bool {
    spellings.split(' ').any(|spelling| {
        text.split_at_checked(spelling.len())
            .is_some_and(|(start, rest)| start.eq_ignore_ascii_case(spelling) && !runs_on(start, rest))
    })
}

fn ends_with(text: &str, spellings: &str) -> bool {
    spellings.split(' ').any(|spelling| {
        text.split_at_checked(text.len().saturating_sub(spelling.len()))
            .is_some_and(|(rest, end)| end.eq_ignore_ascii_case(spelling) && !runs_on(rest, end))
    })
}
