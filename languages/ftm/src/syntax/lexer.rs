//! Splits a text into tokens.

use deferent_core::{Context, Error, Result, Span, Value, note_work};

use crate::print::is_punctuation;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token<'s> {
    /// Without its quotes.
    pub text: &'s str,
    pub is_quoted: bool,
    pub span: Span,
}

impl Token<'_> {
    /// Whether it is this piece of syntax. What is quoted never is.
    pub fn is(&self, syntax: &str) -> bool {
        !self.is_quoted && self.text == syntax
    }

    /// The number or the symbol that it is, unless it is punctuation.
    pub fn atom(&self) -> Option<Value> {
        match self.text {
            text if self.is_quoted => Some(text.into()),
            text if text.starts_with(is_punctuation) => None,
            text => Some(number(text).unwrap_or_else(|| text.into())),
        }
    }
}

/// The tokens of a text that is within the limits.
pub(crate) fn tokens<'s>(cx: &Context, source: &'s str) -> Result<Vec<Token<'s>>> {
    cx.limits.check_source(source)?;
    let mut tokens = Vec::new();
    for token in scan(source) {
        if tokens.len() == tokens.capacity() {
            // The vector doubles, and the tree needs room beside it.
            cx.reserve::<Token>(4 * tokens.len()).and_then(|()| cx.check_time())?;
        }
        tokens.push(token?);
    }
    note_work(8 * source.len() + size_of_val(&tokens[..]));
    Ok(tokens)
}

/// The tokens one by one, up to the first fault.
pub(crate) fn scan(source: &str) -> impl Iterator<Item = Result<Token<'_>>> {
    std::iter::successors(token_from(source, 0), |last| {
        token_from(source, last.as_ref().ok()?.span.range().end)
    })
}

fn token_from(source: &str, position: usize) -> Option<Result<Token<'_>>> {
    let rest = source[position..].trim_ascii_start();
    let (start, is_quoted) = (source.len() - rest.len(), rest.chars().next()? == '\'');
    let len = if is_quoted {
        let Some(inside) = rest[1..].find('\'') else {
            return Some(Err(Error::syntax("this quote is never closed", Span::new(start, start + 1))));
        };
        inside + 2
    } else {
        rest.find(|c: char| c.is_ascii_whitespace() || c == '\'' || is_punctuation(c))
            .unwrap_or(rest.len())
            .max(1)
    };
    let text = &rest[usize::from(is_quoted)..len - usize::from(is_quoted)];
    Some(Ok(Token { text, is_quoted, span: Span::new(start, start + len) }))
}

fn number(word: &str) -> Option<Value> {
    if let Some(digits) = word.strip_prefix("0x") {
        return u64::from_str_radix(digits, 16)
            .ok()
            .filter(|_| !digits.starts_with('+'))
            .map(|bits| Value::Long(bits as i64));
    }
    // This keeps out `inf` and `nan`, which are symbols.
    let is_decimal = word.bytes().all(|byte| byte.is_ascii_digit() || b"+-.eE".contains(&byte));
    word.parse().map(Value::Long).ok().or_else(|| word.parse().map(Value::Double).ok().filter(|_| is_decimal))
}
