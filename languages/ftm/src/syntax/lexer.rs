//! Splits a text into tokens.

use deferent_core::{Error, Result, Span, Value};

use crate::print::PUNCTUATION;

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
            text if text.starts_with(|first| PUNCTUATION.contains(first)) => None,
            text => Some(number(text).unwrap_or_else(|| text.into())),
        }
    }
}

pub(crate) fn tokens(source: &str) -> Result<Vec<Token<'_>>> {
    let (mut tokens, mut rest) = (Vec::new(), source);
    loop {
        rest = rest.trim_ascii_start();
        let (start, Some(first)) = (source.len() - rest.len(), rest.chars().next()) else {
            return Ok(tokens);
        };
        let is_quoted = first == '\'';
        let len = if is_quoted {
            2 + rest[1..]
                .find('\'')
                .ok_or_else(|| Error::syntax("this quote is never closed", Span::new(start, start + 1)))?
        } else {
            rest.find(|c: char| c.is_ascii_whitespace() || c == '\'' || PUNCTUATION.contains(c))
                .unwrap_or(rest.len())
                .max(1)
        };
        tokens.push(Token {
            text: &rest[usize::from(is_quoted)..len - usize::from(is_quoted)],
            is_quoted,
            span: Span::new(start, start + len),
        });
        rest = &rest[len..];
    }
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
