//! The methods of strings that take a regular expression, in Java's syntax.

use deferent_core::{Array, Context, Error, ErrorKind, Item, Kind, Library, Result, Text, Value, excerpt};
use fancy_regex::{Captures, Regex, RegexBuilder};

use crate::containers::array_of;
use crate::types::Type;
use crate::values::empty_array;

pub(super) fn declare(methods: &mut Library) {
    methods
        .declare("matches", "Whether the whole string matches a regular expression.")
        .example("\"a12\".matches(\"[a-z]\\\\d+\")", "true")
        .with(|cx: &mut Context, text: Text, pattern: Text| {
            compile(cx, &pattern, [r"\A(?:", r")\z"])?.is_match(&*text).map_err(too_hard)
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

/// Java's classes are ASCII, unlike those of the same name here.
const CLASSES: [(&str, &str); 19] = [
    ("d", "[0-9]"),
    ("D", "[^0-9]"),
    ("w", "[[:word:]]"),
    ("W", "[[:^word:]]"),
    ("s", "[[:space:]]"),
    ("S", "[[:^space:]]"),
    ("h", r"[\t\p{Zs}]"),
    ("p{Alpha}", "[[:alpha:]]"),
    ("p{Digit}", "[[:digit:]]"),
    ("p{Alnum}", "[[:alnum:]]"),
    ("p{Upper}", "[[:upper:]]"),
    ("p{Lower}", "[[:lower:]]"),
    ("p{Punct}", "[[:punct:]]"),
    ("p{Space}", "[[:space:]]"),
    ("p{Blank}", "[[:blank:]]"),
    ("p{XDigit}", "[[:xdigit:]]"),
    ("p{Print}", "[[:print:]]"),
    ("p{Graph}", "[[:graph:]]"),
    ("p{Cntrl}", "[[:cntrl:]]"),
];

/// Rewrites the escapes that Java reads differently.
fn translate(pattern: &str) -> String {
    let (mut out, mut rest) = (String::new(), pattern);
    while let Some((plain, after)) = rest.split_once('\\') {
        out.push_str(plain);
        let (replacement, len) =
            match (CLASSES.iter().find(|(name, _)| after.starts_with(name)), after.chars().next()) {
                (Some((name, class)), _) => ((*class).to_owned(), name.len()),
                (_, Some('Q')) => {
                    let quoted = after[1..].split("\\E").next().unwrap_or_default();
                    (fancy_regex::escape(quoted).into_owned(), (quoted.len() + 3).min(after.len()))
                }
                (_, Some(mark)) if !mark.is_ascii_alphanumeric() => {
                    (format!("\\x{{{:x}}}", u32::from(mark)), mark.len_utf8())
                }
                _ => ("\\".to_owned(), 0),
            };
        out.push_str(&replacement);
        rest = &after[len..];
    }
    out + rest
}

fn compile(cx: &mut Context, pattern: &str, [before, after]: [&str; 2]) -> Result<Regex> {
    const STEPS_TO_COMPILE: usize = 5_000;
    const STEPS_PER_BYTE: usize = 1_000;
    const MOST_BYTES: usize = 1 << 20;
    cx.charge(STEPS_TO_COMPILE + pattern.len().saturating_mul(STEPS_PER_BYTE))?;
    let regex = RegexBuilder::new(&format!("{before}{}{after}", translate(pattern)))
        .delegate_size_limit(MOST_BYTES)
        .build();
    regex.map_err(|error| {
        Error::bad_value(format!(
            "cannot use the regular expression \"{}\": {}",
            excerpt(pattern),
            excerpt(&error.to_string())
        ))
    })
}

fn too_hard(_: fancy_regex::Error) -> Error {
    Error::new(ErrorKind::Limit, "this regular expression needs too much backtracking")
}

fn replace(cx: &mut Context, text: &str, pattern: &str, template: &str, most: usize) -> Result<String> {
    let (regex, mut out, mut done) = (compile(cx, pattern, [""; 2])?, String::new(), 0);
    for groups in regex.captures_iter(text).take(most) {
        let groups = groups.map_err(too_hard)?;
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
    let (regex, mut parts, mut done) = (compile(cx, &pattern, [""; 2])?, Vec::new(), 0);
    let most_cuts = if limit > 0 { limit as usize - 1 } else { usize::MAX };
    // An empty match at the very start makes no part.
    for cut in regex.find_iter(&*text).filter(|cut| !matches!(cut, Ok(cut) if cut.end() == 0)).take(most_cuts)
    {
        let cut = cut.map_err(too_hard)?;
        parts.push(cx.admit(text[done..cut.start()].into())?);
        done = cut.end();
    }
    parts.push(text[done..].into());
    while limit == 0
        && done > 0
        && parts.pop_if(|part| matches!(part, Value::Text(part) if part.is_empty())).is_some()
    {}
    if parts.is_empty() { Ok(empty_array(&Type::Text)) } else { array_of(cx, parts.into_iter().collect()) }
}
