//! The methods of strings, as Java has them. Positions count UTF-16 code units.

use deferent_core::{Context, Error, Library, Result, Text, excerpt};

use crate::checks::at_least;
use crate::lexical::unescape;
use crate::utf16::{code_point, index_of, last_index_of, length, substring};

type Search = fn(&str, &str, i32) -> i32;
type Trimmer = fn(&str) -> &str;

pub(super) fn declare(methods: &mut Library) {
    declare_comparisons(methods);
    declare_positions(methods);
    declare_changes(methods);
    declare_white_space(methods);
}

/// Changing case looks each character up in a table, and may lengthen it.
fn charge_for_case(cx: &mut Context, text: &str) -> Result<()> {
    cx.reserve::<[u8; 3]>(text.len())?;
    cx.charge(3 * text.len())
}

fn folded(cx: &mut Context, text: &str) -> Result<String> {
    let fold = |c: char| c.to_uppercase().next().and_then(|c| c.to_lowercase().next()).unwrap_or(c);
    charge_for_case(cx, text).map(|()| text.chars().map(fold).collect())
}

/// The difference of the first units that differ, or else of the lengths.
fn difference(a: &str, b: &str) -> i32 {
    let first = a.encode_utf16().zip(b.encode_utf16()).find(|(a, b)| a != b);
    first.map_or_else(|| length(a) - length(b), |(a, b)| i32::from(a) - i32::from(b))
}

fn declare_comparisons(methods: &mut Library) {
    methods
        .declare("isEmpty", "Whether the string has no characters.")
        .example("\"\".isEmpty()", "true")
        .with(|text: Text| text.is_empty())
        .cheap();
    methods
        .declare("contentEquals", "Whether the two strings are the same.")
        .example("\"a\".contentEquals(\"A\")", "false")
        .with(|a: Text, b: Text| *a == *b);
    methods
        .declare("equalsIgnoreCase", "Whether the two differ in case at most.")
        .example("\"a\".equalsIgnoreCase(\"A\")", "true")
        .with(|cx: &mut Context, a: Text, b: Text| Result::Ok(folded(cx, &a)? == folded(cx, &b)?));
    methods
        .declare("compareTo", "Negative, zero or positive, as this comes before, with or after another.")
        .example("\"a\".compareTo(\"c\")", "-2")
        .with(|a: Text, b: Text| difference(&a, &b));
    methods
        .declare("compareToIgnoreCase", "As `compareTo`, whatever the case.")
        .example("\"a\".compareToIgnoreCase(\"A\")", "0")
        .with(|cx: &mut Context, a: Text, b: Text| {
            Result::Ok(difference(&folded(cx, &a)?, &folded(cx, &b)?))
        });
    methods
        .declare("startsWith", "Whether another string stands at the start, or at a position.")
        .example("\"sonar\".startsWith(\"on\", 1)", "true")
        .with(|text: Text, start: Text| text.starts_with(&*start))
        .with(|cx: &mut Context, text: Text, start: Text, at: i32| {
            region_matches(cx, text, false, at, start.clone(), 0, length(&start))
        });
    methods
        .declare("endsWith", "Whether another string stands at the end.")
        .example("\"sonar\".endsWith(\"ar\")", "true")
        .with(|text: Text, end: Text| text.ends_with(&*end));
    methods
        .declare("regionMatches", "Whether this from a position is another string from its position, for a length. A leading true ignores case.")
        .example("\"sonar\".regionMatches(true, 1, \"TON\", 1, 2)", "true")
        .with(|cx: &mut Context, text: Text, at: i32, other: Text, other_at: i32, len: i32| {
            region_matches(cx, text, false, at, other, other_at, len)
        })
        .with(region_matches);
}

fn region_matches(
    cx: &mut Context,
    text: Text,
    ignores_case: bool,
    at: i32,
    other: Text,
    other_at: i32,
    len: i32,
) -> Result<bool> {
    let region = |text, at: i32| substring(text, at, at.saturating_add(len.max(0))).ok();
    match region(text, at).zip(region(other, other_at)) {
        Some((a, b)) if ignores_case => Ok(folded(cx, &a)? == folded(cx, &b)?),
        regions => Ok(regions.is_some_and(|(a, b)| a == b)),
    }
}

fn declare_positions(methods: &mut Library) {
    methods
        .declare("substring", "The part from a position, up to another or to the end.")
        .example("\"sonar\".substring(1, 3)", "\"on\"")
        .with(|text: Text, start: i32| substring(text.clone(), start, length(&text)))
        .with(substring);
    let searches: [(Search, i32, _); 2] = [
        (
            index_of,
            0,
            [
                "indexOf",
                "The first position of a string or a code point, perhaps from a position on; -1 if there is none.",
                "\"banana\".indexOf(\"an\")",
                "1",
            ],
        ),
        (
            last_index_of,
            i32::MAX,
            [
                "lastIndexOf",
                "The last position of a string or a code point, perhaps from a position back; -1 if there is none.",
                "\"banana\".lastIndexOf(\"an\")",
                "3",
            ],
        ),
    ];
    for (search, origin, [name, help, example, result]) in searches {
        let for_code = move |text: Text, code: i32, from: i32| {
            char::from_u32(code.cast_unsigned()).map_or(-1, |c| search(&text, &c.to_string(), from))
        };
        let method = methods.declare(name, help).example(example, result);
        method
            .with(move |text: Text, part: Text| search(&text, &part, origin))
            .with(move |text: Text, part: Text, from: i32| search(&text, &part, from));
        method.with(move |text: Text, code: i32| for_code(text, code, origin)).with(for_code);
    }
    methods
        .declare("charAt", "The character at a position, as a string.")
        .example("\"abc\".charAt(1)", "\"b\"")
        .with(|text: Text, at: i32| substring(text, at, at.saturating_add(1)));
    methods
        .declare("codePointAt", "The number of the character at a position.")
        .example("\"abc\".codePointAt(0)", "97")
        .with(|text: Text, at: i32| code_point(&text, at, at));
    methods
        .declare("codePointBefore", "The number of the character before a position.")
        .example("\"abc\".codePointBefore(1)", "97")
        .with(|text: Text, at: i32| {
            let last = code_point(&text, at.saturating_sub(1), at)?;
            Ok(code_point(&text, at.saturating_sub(2), at).ok().filter(|&pair| pair > 0xffff).unwrap_or(last))
                as Result<i32>
        });
    methods
        .declare("codePointCount", "The number of characters between two positions.")
        .example("\"abc\".codePointCount(0, 2)", "2")
        .with(|text: Text, start: i32, end: i32| {
            substring(text, start, end).map(|part| part.chars().count() as i32)
        });
}

fn declare_changes(methods: &mut Library) {
    methods
        .declare("stringValue", "The string itself.")
        .example("\"a\".stringValue()", "\"a\"")
        .with(|text: Text| text)
        .cheap();
    methods
        .declare("concat", "This string and then another.")
        .example("\"a\".concat(\"b\")", "\"ab\"")
        .with(|cx: &mut Context, mut a: Text, b: Text| {
            cx.reserve::<u8>(b.len()).map(|()| a.push_str(&b)).map(|()| a)
        })
        .cheap();
    methods
        .declare("toUpperCase", "The string in capitals.")
        .example("\"abc\".toUpperCase()", "\"ABC\"")
        .with(|cx: &mut Context, text: Text| charge_for_case(cx, &text).map(|()| text.to_uppercase()));
    methods
        .declare("toLowerCase", "The string in small letters.")
        .example("\"ABC\".toLowerCase()", "\"abc\"")
        .with(|cx: &mut Context, text: Text| charge_for_case(cx, &text).map(|()| text.to_lowercase()));
    methods.declare("repeat", "The string n times.").example("\"ab\".repeat(2)", "\"abab\"").with(
        |cx: &mut Context, text: Text, count: i32| {
            let count = at_least(0, count, "count")?;
            cx.reserve::<u8>(text.len().saturating_mul(count)).map(|()| text.repeat(count))
        },
    );
    methods
        .declare("replace", "The string with every occurrence of one text replaced by another.")
        .example("\"a.b\".replace(\".\", \"-\")", "\"a-b\"")
        .with(|cx: &mut Context, text: Text, old: Text, new: Text| {
            cx.reserve::<u8>(text.matches(&*old).count().saturating_mul(new.len()))
                .map(|()| text.replace(&*old, &new))
        });
    methods
        .declare("translateEscapes", "The string with escapes such as `\\n` replaced by their characters.")
        .example("\"a\\\\101\".translateEscapes()", "\"aA\"")
        .with(translate_escapes);
}

fn translate_escapes(text: Text) -> Result<String> {
    let (mut out, mut rest) = (String::new(), &*text);
    while let Some((plain, after)) = rest.split_once('\\') {
        let escape = if after.starts_with('s') { Some((' ', 1)) } else { unescape(after) };
        let (character, len) =
            escape.ok_or_else(|| Error::bad_value(format!("unknown escape at `\\{}`", excerpt(after))))?;
        out.push_str(plain);
        out.push(character);
        rest = &after[len..];
    }
    Ok(out + rest)
}

fn declare_white_space(methods: &mut Library) {
    let trimmers: [(Trimmer, _); 4] = [
        (
            |text| text.trim_matches(|c| c <= ' '),
            [
                "trim",
                "The string without spaces and control characters at its ends.",
                "\" a \".trim()",
                "\"a\"",
            ],
        ),
        (str::trim, ["strip", "The string without white space at its ends.", "\" a \".strip()", "\"a\""]),
        (
            str::trim_start,
            [
                "stripLeading",
                "The string without white space at its start.",
                "\" a \".stripLeading()",
                "\"a \"",
            ],
        ),
        (
            str::trim_end,
            [
                "stripTrailing",
                "The string without white space at its end.",
                "\" a \".stripTrailing()",
                "\" a\"",
            ],
        ),
    ];
    for (trim, [name, help, example, result]) in trimmers {
        methods.declare(name, help).example(example, result).with(move |text: Text| trim(&text).to_owned());
    }
    methods
        .declare("isBlank", "Whether the string is all white space.")
        .example("\" \".isBlank()", "true")
        .with(|text: Text| text.trim().is_empty());
    methods
        .declare(
            "indent",
            "Each line with n more spaces in front, or fewer for a negative n, and a newline after.",
        )
        .example("\"a\\nb\".indent(1)", "\" a\\n b\\n\"")
        .with(indent);
    methods
        .declare("stripIndent", "The lines without the indentation that they share, or trailing white space.")
        .example("\"  a\\n   b\".stripIndent()", "\"a\\n b\"")
        .with(strip_indent);
}

fn indentation(line: &str) -> usize {
    line.chars().take_while(|c| c.is_whitespace()).count()
}

fn outdented(line: &str, by: usize) -> String {
    line.chars().skip(by.min(indentation(line))).collect()
}

fn indent(cx: &mut Context, text: Text, by: i32) -> Result<String> {
    let (added, removed) = (by.max(0) as usize, by.min(0).unsigned_abs() as usize);
    cx.reserve::<u8>(text.lines().count().saturating_mul(added))?;
    Ok(text.lines().map(|line| " ".repeat(added) + &outdented(line, removed) + "\n").collect())
}

/// The last line counts even if it is blank, as in Java's text blocks.
fn strip_indent(text: Text) -> String {
    let lines: Vec<&str> = text.split('\n').collect();
    let shared = lines
        .iter()
        .filter(|line| !line.trim().is_empty())
        .chain(lines.last())
        .map(|line| indentation(line))
        .min()
        .unwrap_or(0);
    lines.iter().map(|line| outdented(line.trim_end(), shared)).collect::<Vec<_>>().join("\n")
}
