//! The characters that typesetting puts in place of those on a keyboard.

use crate::{Error, ErrorKind, Language, Span};

/// What to type in place of a character.
#[derive(Clone, Copy)]
enum Remedy {
    Type(&'static str),
    Quote(char),
    Space,
    Delete,
    Power,
    Rest,
}

use Remedy::*;

const CHARACTERS: [(&str, &str, Remedy); 31] = [
    ("“”„‟", "a curly quote", Quote('"')),
    ("‘’‚‛", "a curly quote", Quote('\'')),
    ("«»", "an angle quote", Quote('"')),
    ("″", "a double prime", Quote('"')),
    ("′", "a prime", Quote('\'')),
    ("−", "a typographic minus sign", Type("-")),
    ("–", "an en dash", Type("-")),
    ("—", "an em dash", Type("-")),
    ("\u{2010}\u{2011}\u{2012}", "a typographic hyphen", Type("-")),
    ("×", "a multiplication sign", Type("*")),
    ("·⋅∙", "a multiplication dot", Type("*")),
    ("∗", "a typographic asterisk", Type("*")),
    ("÷", "a division sign", Type("/")),
    ("⁄∕", "a fraction slash", Type("/")),
    ("≤⩽", "a less-or-equal sign", Type("<=")),
    ("≥⩾", "a greater-or-equal sign", Type(">=")),
    ("≠", "a not-equal sign", Type("!=")),
    ("\u{a0}\u{202f}", "a no-break space", Space),
    ("\u{2006}\u{2009}\u{200a}", "a thin space", Space),
    ("\u{2002}\u{2003}\u{2004}\u{2005}\u{2007}\u{2008}\u{205f}\u{3000}", "a typographic space", Space),
    ("\u{200b}\u{2060}\u{feff}", "a zero-width space", Delete),
    ("\u{200c}\u{200d}\u{200e}\u{200f}\u{2061}\u{2062}", "an invisible mark", Delete),
    ("\u{ad}", "a soft hyphen", Delete),
    ("ﬀ", "a ligature", Type("ff")),
    ("ﬁ", "a ligature", Type("fi")),
    ("ﬂ", "a ligature", Type("fl")),
    ("ﬃ", "a ligature", Type("ffi")),
    ("ﬄ", "a ligature", Type("ffl")),
    ("ﬅﬆ", "a ligature", Type("st")),
    (SUPERSCRIPTS, "a superscript", Power),
    ("…", "an ellipsis", Rest),
];

/// In the order of [`ON_THE_LINE`].
const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻";
const ON_THE_LINE: &str = "0123456789-";

/// If `text` starts with such a character: a line that names it and says what to type.
fn describe(language: &dyn Language, text: &str) -> Option<String> {
    let first = text.chars().next().filter(|&first| !first.is_ascii() && !language.is_blank(first))?;
    let &(_, name, remedy) = CHARACTERS.iter().find(|(characters, ..)| characters.contains(first))?;
    let (number, quotes) = (format!("U+{:04X}", u32::from(first)), language.lexicon().quotes);
    let advice = match remedy {
        Space => return Some(format!("{number} is {name}; type an ordinary space")),
        Delete => return Some(format!("{number} is {name}; delete it")),
        Type(plain) => format!("type `{plain}`"),
        Quote(plain) if quotes.contains(plain) => format!("type `{plain}`"),
        Quote(_) => format!("type `{quotes}`"),
        Power => format!("type a power as `{}`", language.spell_power(&exponent(text))),
        Rest => "type out what it stands for".to_owned(),
    };
    Some(format!("`{first}` ({number}) is {name}; {advice}"))
}

fn exponent(text: &str) -> String {
    let lowered = |raised| SUPERSCRIPTS.chars().zip(ON_THE_LINE.chars()).find(|&(known, _)| known == raised);
    text.chars().map_while(lowered).map(|(_, plain)| plain).take(20).collect()
}

/// Names the first such character outside strings and comments, for a language that takes them as parts of words.
pub fn pasted_character(language: &dyn Language, source: &str) -> Option<String> {
    language.lexicon().code(source).find_map(|(position, _)| describe(language, &source[position..]))
}

/// The error for the pasted character that caused `error`, if one did.
pub(super) fn blame(language: &dyn Language, error: &Error, source: &str) -> Option<Error> {
    let (marked, kind) = (error.span()?.range(), error.kind());
    let is_suspect = |&(position, character): &(usize, char)| match kind {
        // Ligatures and superscripts can be parts of a sound name.
        ErrorKind::Type => marked.contains(&position) && !character.is_alphanumeric(),
        ErrorKind::Syntax => marked.contains(&position) || !character.is_alphanumeric(),
        _ => marked.contains(&position),
    };
    // The parser may have stopped at one inside a string, where that holds an expression.
    let stopped_at = source[marked.start..].chars().next().filter(|_| kind == ErrorKind::Syntax);
    let suspects = language.lexicon().code(source).filter(is_suspect);
    let mut suspects = stopped_at.map(|character| (marked.start, character)).into_iter().chain(suspects);
    let culprit = suspects.find_map(|(position, character)| {
        let span = Span::new(position, position + character.len_utf8());
        Some(Error::new(kind, describe(language, &source[position..])?).at(span))
    });
    culprit.or_else(|| Some(error.clone().with_help(in_message(language, error)?)))
}

/// The message may quote another text than the source, such as the body of a macro.
fn in_message(language: &dyn Language, error: &Error) -> Option<String> {
    let message = Some(error.message()).filter(|_| error.kind() != ErrorKind::Type)?;
    message.char_indices().find_map(|(position, _)| describe(language, &message[position..]))
}
