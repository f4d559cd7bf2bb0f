//! Cuts the text into tokens, one at a time.

use deferent_core::{BinaryOp, Error, Lexicon, Result, Span};

use super::number;
use super::operators::{infix_at, infix_of};
use super::token::Token;
use super::words::{keyword, name_len, starts_name, unescape};

pub(crate) static LEXICON: Lexicon = Lexicon {
    quotes: "\"'",
    has_escapes: true,
    line_comment: Some("//"),
    block_comment: Some(("/*", "*/")),
    continuations: "+-*/%^&|#<>=?:,",
};

const MARKS: [&str; 16] = ["{|", "|}", "(", ")", "{", "}", "[", "]", ",", ";", ":", "?", ".", "=", "!", "~"];

/// For each ASCII byte, the operator that it is by itself.
static LONE_INFIXES: [Option<(BinaryOp, u8)>; 128] = {
    let (mut table, mut byte) = ([None; 128], 0);
    while byte < 128 {
        table[byte] = infix_of(byte as u8);
        byte += 1;
    }
    table
};

#[derive(Clone)]
pub(crate) struct Lexer<'s> {
    source: &'s str,
    position: usize,
}

impl<'s> Lexer<'s> {
    pub fn new(source: &'s str) -> Self {
        Self { source, position: 0 }
    }

    #[inline(always)]
    pub fn next(&mut self) -> Result<(Token, Span)> {
        self.skip_blanks()?;
        let start = self.position;
        let (token, len) = self.token()?;
        self.position += len;
        Ok((token, Span::new(start, self.position)))
    }

    /// As [`Lexer::next`], for the commonest tokens, which it writes in place. It leaves any other alone.
    #[inline(always)]
    pub fn next_if_simple(&mut self, token: &mut Token) -> Option<Span> {
        let bytes = self.source.as_bytes();
        let start = self.position + usize::from(bytes.get(self.position) == Some(&b' '));
        let mut end = start + 1;
        match *bytes.get(start)? {
            b'(' => *token = Token::Mark("("),
            b')' => *token = Token::Mark(")"),
            b',' => *token = Token::Mark(","),
            b'/' if matches!(bytes.get(end), Some(b'/' | b'*')) => return None,
            b'a'..=b'z' | b'A'..=b'Z' => {
                end += bytes[end..].iter().take_while(|byte| byte.is_ascii_alphanumeric()).count();
                let goes_on =
                    bytes.get(end).is_some_and(|byte| matches!(byte, b'_' | b'$' | b'@' | b':' | 0x80..));
                if goes_on || (end - start >= 4 && keyword(&self.source[start..end]).is_some()) {
                    return None;
                }
                *token = Token::Name;
            }
            byte => {
                let (op, level) = (*LONE_INFIXES.get(usize::from(byte))?)?;
                *token = Token::Infix(op, level);
            }
        }
        self.position = end;
        Some(Span::new(start, end))
    }

    /// Whether the next token could be `=`.
    pub fn may_meet_equals(&self) -> bool {
        matches!(self.rest().trim_ascii_start().as_bytes(), [b'=', ..] | [b'/', b'/' | b'*', ..])
    }

    fn rest(&self) -> &'s str {
        &self.source[self.position..]
    }

    /// An error at `len` bytes that start `offset` bytes ahead.
    fn error(&self, message: impl Into<String>, offset: usize, len: usize) -> Error {
        Error::syntax(message, Span::new(self.position + offset, self.position + offset + len))
    }

    fn skip_blanks(&mut self) -> Result<()> {
        loop {
            self.position = self.source.len() - self.rest().trim_ascii_start().len();
            let rest = self.rest();
            self.position += if rest.starts_with("//") {
                rest.find(['\n', '\r']).unwrap_or(rest.len())
            } else if let Some(comment) = rest.strip_prefix("/*") {
                comment.find("*/").ok_or_else(|| self.error("this comment is never closed", 0, 2))? + 4
            } else {
                return Ok(());
            };
        }
    }

    #[inline(always)]
    fn token(&self) -> Result<(Token, usize)> {
        let rest = self.rest();
        let Some(first) = rest.chars().next() else { return Ok((Token::End, 0)) };
        if matches!(rest.as_bytes(), [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..]) {
            return number::scan(rest).map_err(|(message, len)| self.error(message, 0, len));
        }
        if first == '"' || first == '\'' {
            return self.string(first);
        }
        if starts_name(first) {
            let len = name_len(rest);
            return Ok((keyword(&rest[..len]).unwrap_or(Token::Name), len));
        }
        let mark = MARKS
            .iter()
            .find(|mark| mark.as_bytes()[0] == rest.as_bytes()[0] && rest.starts_with(**mark))
            .map(|mark| (Token::Mark(mark), mark.len()));
        let infix = infix_at(rest).map(|(op, level, len)| (Token::Infix(op, level), len));
        let longer = mark.into_iter().chain(infix).max_by_key(|&(_, len)| len);
        longer.ok_or_else(|| {
            self.error(format!("unexpected character `{}`", first.escape_debug()), 0, first.len_utf8())
        })
    }

    fn string(&self, quote: char) -> Result<(Token, usize)> {
        let (rest, mut text, mut offset) = (self.rest(), String::new(), 1);
        loop {
            let plain = rest[offset..]
                .find([quote, '\\'])
                .ok_or_else(|| self.error("this string is never closed", 0, 1))?;
            text.push_str(&rest[offset..offset + plain]);
            offset += plain + 1;
            if rest[offset - 1..].starts_with(quote) {
                return Ok((Token::Literal(text.into()), offset));
            }
            let (character, len) = unescape(&rest[offset..]).ok_or_else(|| {
                let len = 1 + rest[offset..].chars().next().map_or(0, char::len_utf8);
                self.error("unknown escape in a string", offset - 1, len)
                    .with_help(r#"the escapes are \n \t \b \r \f \\ \' \" and octal digits"#)
            })?;
            text.push(character);
            offset += len;
        }
    }
}
