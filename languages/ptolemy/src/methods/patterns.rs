//! The methods of strings that take a regular expression, in Java's syntax.

use deferent_core::{Array, Context, Error, Item, Kind, Library, Result, Text, Value, excerpt};

use crate::containers::array_of;
use crate::regex::{Captures, Matches};
use crate::types::Type;
use crate::values::empty_array;

pub(super) fn declare(methods: &mut Library) {
    methods
        .declare("matches", "Whether the whole string matches a regular expression.")
        .example("\"a12\".matches(\"[a-z]\\\\d+\")", "true")
        .with(|cx: &mut Context, text: Text, pattern: Text| {
            Matches::of_whole(cx, &pattern, &text)?.next(cx).map(|groups| groups.is_some())
        });
    methods
        .declare("replaceAll", "The string with every match replaced. `$1` stands for the first group.")
        .example("\"a1b22\".replaceAll(\"[0-9]+\", \"<$0>\")", "\"a<1>b<22>\"")
        .with(|cx: &mut Context, text: Text, pattern: Text, template: Text| {
            replace(cx, &text, &pattern, &template, usize::MAX)
        });
    methods
        .declare("replaceFirst", "The string with the first match replaced.")
        .example("\"abab\".replaceFirst(\"(a)(b)\", \"$2$1\")", "\"baab\"")
        .with(|cx: &mut Context, text: Text, pattern: Text, template: Text| {
            replace(cx, &text, &pattern, &template, 1)
        });
    methods
        .declare("split", "The parts between matches, less empty ones at the end; or at most n parts. For a matrix: its blocks, given their heights and widths.")
        .example("\"a, b,c\".split(\", ?\")", "{\"a\", \"b\", \"c\"}")
        .with(|cx: &mut Context, text: Text, pattern: Text| split(cx, text, pattern, 0))
        .giving(Kind::Array(Item::Text))
        .with(split)
        .giving(Kind::Array(Item::Text))
        .with(super::containers::split_matrix);
}

fn replace(cx: &mut Context, text: &str, pattern: &str, template: &str, most: usize) -> Result<String> {
    let (mut matches, mut out, mut done) = (Matches::anywhere(cx, pattern, text)?, String::new(), 0);
    for _ in 0..most {
        let Some(groups) = matches.next(cx)? else { break };
        let whole = groups.get(0).map_or(done..done, |whole| whole.range());
        cx.charge(1 + template.len())?;
        out.push_str(&text[done..whole.start]);
        expand(cx, template, &groups, &mut out)?;
        done = whole.end;
    }
    Ok(out + &text[done..])
}

/// Writes a replacement, in which `$1` and `${name}` stand for groups, and a backslash protects a character.
fn expand(cx: &Context, template: &str, groups: &Captures<str>, out: &mut String) -> Result<()> {
    let mut characters = template.chars();
    while let Some(character) = characters.next() {
        let malformed = || {
            Error::bad_value(format!(
                "the replacement \"{}\" has a `{character}` that refers to nothing",
                excerpt(template)
            ))
        };
        match character {
            '\\' => out.push(characters.next().ok_or_else(malformed)?),
            '$' => {
                let (group, rest) = group_at(characters.as_str(), groups).ok_or_else(malformed)?;
                out.push_str(group);
                characters = rest.chars();
            }
            _ => out.push(character),
        }
        cx.reserve::<u8>(out.len())?;
    }
    Ok(())
}

/// The group that `text` starts by naming, and the rest of `text`. A number runs as far as it names a group.
fn group_at<'g, 't>(text: &'t str, groups: &Captures<'g, str>) -> Option<(&'g str, &'t str)> {
    if let Some((name, rest)) = text.strip_prefix('{').and_then(|text| text.split_once('}')) {
        return Some((groups.name(name)?.as_str(), rest));
    }
    let number = |len: usize| {
        text.get(..len)
            .filter(|digits| !digits.starts_with('+'))?
            .parse()
            .ok()
            .filter(|&number| number < groups.len())
    };
    let (len, number) = (1..4).map_while(|len| Some((len, number(len)?))).last()?;
    Some((groups.get(number).map_or("", |group| group.as_str()), &text[len..]))
}

fn split(cx: &mut Context, text: Text, pattern: Text, limit: i32) -> Result<Array> {
    let (mut matches, mut parts, mut done) = (Matches::anywhere(cx, &pattern, &text)?, Vec::new(), 0);
    let most_cuts = if limit > 0 { limit as usize - 1 } else { usize::MAX };
    while parts.len() < most_cuts
        && let Some(cut) = matches.next(cx)?.and_then(|groups| groups.get(0))
    {
        // An empty match at the very start makes no part.
        if cut.end() > 0 {
            parts.push(cx.admit(text[done..cut.start()].into())?);
            done = cut.end();
        }
    }
    parts.push(text[done..].into());
    while limit == 0
        && done > 0
        && parts.pop_if(|part| matches!(part, Value::Text(part) if part.is_empty())).is_some()
    {}
    if parts.is_empty() { Ok(empty_array(&Type::Text)) } else { array_of(cx, parts.into_iter().collect()) }
}
