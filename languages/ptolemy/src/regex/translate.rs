//! From Java's syntax to that of `fancy-regex`.

/// Java's classes are ASCII, unlike those of the same name here.
const CLASSES: [(&str, &str); 19] = [
    ("d", "[0-9]"),
    ("D", "[^0-9]"),
    ("w", "[[:word:]]"),
    ("W", "[^[:word:]]"),
    ("s", "[[:space:]]"),
    ("S", "[^[:space:]]"),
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
pub fn translate(pattern: &str) -> String {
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
