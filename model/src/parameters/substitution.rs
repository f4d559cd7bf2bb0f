//! String mode: literal text with `$name`, `${name}`, `$(expression)` and `$$`.

use std::sync::Arc;

use deferent_core::{Code, Context, Error, Inputs, Result, Span, Value};
use deferent_ptolemy::embedding::to_string;

use crate::text::string_len;

/// Literal texts, each with the expression that follows it, if any.
pub struct Template<'t>(Vec<(&'t str, Option<Insertion>)>);

/// An expression, and its place in the text.
type Insertion = (Arc<Code>, Span);

impl<'t> Template<'t> {
    pub fn parse(cx: &mut Context, text: &'t str) -> Result<Self> {
        cx.limits.check_source(text)?;
        let (mut pieces, mut rest) = (Vec::new(), text);
        while let Some((literal, after)) = rest.split_once('$') {
            let start = text.len() - after.len() - 1;
            if let Some(after) = after.strip_prefix('$') {
                pieces.push((&rest[..=literal.len()], None));
                rest = after;
                continue;
            }
            let (expression, length) = reference(after).ok_or_else(|| {
                Error::syntax(
                    "a name, `{name}` or `(expression)` must follow `$`",
                    Span::new(start, start + 1),
                )
                .with_help("write `$$` for a dollar sign")
            })?;
            let span = Span::new(start, start + 1 + length);
            let code = cx
                .prepare(expression, Inputs::Named(&[]))
                .map_err(|error| error.leaving(expression).at(span))?;
            pieces.push((literal, Some((code, span))));
            rest = &after[length..];
        }
        pieces.push((rest, None));
        Ok(Self(pieces))
    }

    pub fn fill(&self, cx: &mut Context) -> Result<Value> {
        let mut text = String::new();
        for (literal, expression) in &self.0 {
            text.push_str(literal);
            let Some((code, span)) = expression else { continue };
            let value = cx.run(code, &mut []).map_err(|error| error.leaving(&code.source).at(*span))?;
            cx.charge_for_reading(&value)?;
            cx.reserve::<u8>(text.len() + value.extent().bytes)?;
            match value {
                Value::Text(inserted) => text.push_str(&inserted),
                other => text.push_str(&to_string(&other)),
            }
        }
        cx.admit(text.into())
    }
}

/// The expression at the start of what follows a `$`, and how many bytes it takes with its brackets.
fn reference(text: &str) -> Option<(&str, usize)> {
    let end = match text.chars().next()? {
        '{' => text.find('}')?,
        '(' => closing_bracket(text)?,
        _ => {
            let end =
                text.find(|c: char| !c.is_alphanumeric() && !matches!(c, '_' | '@')).unwrap_or(text.len());
            return (end > 0).then_some((&text[..end], end));
        }
    };
    Some((&text[1..end], end + 1))
}

fn closing_bracket(text: &str) -> Option<usize> {
    let (bytes, mut depth, mut position) = (text.as_bytes(), 0, 0);
    loop {
        match bytes.get(position)? {
            b'(' => depth += 1,
            b')' if depth == 1 => return Some(position),
            b')' => depth -= 1,
            _ => {}
        }
        position += string_len(&bytes[position..]).unwrap_or(1);
    }
}
