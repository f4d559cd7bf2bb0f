//! What could come next in a half-typed line. Nothing here evaluates.

use deferent::{BuiltIn, Engine, Language, Value};

use super::commands::{self, COMMANDS};
use super::highlight::{Kind, tokens};

fn is_in_name(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// Where the word that ends `text` starts, and the names that it could be. `None` where a path is wanted.
pub fn names(engine: &Engine, text: &str) -> Option<(usize, Vec<String>)> {
    let language = engine.language();
    let before = text.trim_end_matches(is_in_name);
    let command =
        commands::split(text).map(|(name, _)| commands::find(name).map_or("", |command| command.argument));
    let is_in_string = tokens(language, text).last().is_some_and(|(kind, _)| kind == Kind::OpenString);
    let candidates = match command {
        _ if before.trim_start() == ":" => COMMANDS.iter().map(|command| command.name.to_owned()).collect(),
        Some("FILE") => return None,
        _ if is_in_string => return None,
        Some("[LANGUAGE]") => Language::ALL.iter().map(Language::to_string).collect(),
        Some("[NAME]") => language.built_ins().flat_map(spellings).collect(),
        _ if language == Language::Ptolemy && before.ends_with('.') => {
            members(engine, &before[..before.len() - 1])
        }
        _ => return Some(variables_and_functions(engine, text)),
    };
    Some(fitting(text, before.len(), candidates))
}

fn fitting(text: &str, start: usize, mut candidates: Vec<String>) -> (usize, Vec<String>) {
    candidates.retain(|name| name.starts_with(&text[start..]));
    candidates.sort_unstable();
    candidates.dedup();
    (start, candidates)
}

/// FTM's methods are named as `class.method`, and typed as `method`.
fn spellings(built_in: BuiltIn) -> impl Iterator<Item = String> {
    let names = built_in.aliases().iter().copied().chain([built_in.name()]);
    names.map(move |name| {
        name.split_once('.').filter(|_| built_in.is_method()).map_or(name, |(_, method)| method).to_owned()
    })
}

/// A variable's name may be longer than a word, as SPICE's `v(out)` is.
fn variables_and_functions(engine: &Engine, text: &str) -> (usize, Vec<String>) {
    let (language, word) = (engine.language(), text.trim_end_matches(is_in_name).len());
    let longer_starts = text[..word]
        .char_indices()
        .rev()
        .take(40)
        .map(|(at, _)| at)
        .filter(|&at| !text[..at].ends_with(is_in_name));
    let variables = engine.variable_names();
    if let Some(start) =
        longer_starts.filter(|&at| variables.iter().any(|name| name.starts_with(&text[at..]))).last()
    {
        return fitting(text, start, variables);
    }
    let is_wanted = |built_in: &BuiltIn| {
        if language == Language::Ftm { !text[..word].ends_with('$') } else { !built_in.is_method() }
    };
    let functions = language.built_ins().filter(is_wanted).flat_map(spellings);
    fitting(
        text,
        word,
        variables
            .into_iter()
            .chain(functions)
            .chain(language.constants().into_iter().map(String::from))
            .collect(),
    )
}

/// The fields of the record that ends `text`; or else the methods.
fn members(engine: &Engine, text: &str) -> Vec<String> {
    let mut path = text[text.trim_end_matches(|c| is_in_name(c) || c == '.').len()..].split('.');
    let receiver = path
        .next()
        .and_then(|name| engine.get(name))
        .and_then(|root| path.try_fold(root, |record, label| record.field(label)));
    let methods = || engine.language().built_ins().filter(BuiltIn::is_method).flat_map(spellings).collect();
    receiver
        .as_ref()
        .and_then(Value::fields)
        .map_or_else(methods, |fields| fields.into_iter().map(|(label, _)| label).collect())
}

/// The signature of the innermost call that is still open, or of the function whose name was just typed.
pub fn signature(language: Language, text: &str) -> Option<String> {
    let mut open = Vec::new();
    for (_, range) in tokens(language, text).filter(|(kind, _)| *kind == Kind::Bracket) {
        if "([{".contains(&text[range.clone()]) { open.push(range.start) } else { _ = open.pop() }
    }
    let called = |end: usize| {
        let before = text[..end].trim_end_matches(is_in_name);
        (&text[before.len()..end], before.ends_with('.'))
    };
    let in_ftm = |bracket: usize| {
        (
            text[bracket + 1..].split_whitespace().find(|word| !word.starts_with('$')).unwrap_or(""),
            text[bracket + 1..].starts_with('$'),
        )
    };
    let calls = open
        .into_iter()
        .rev()
        .map(|bracket| if language == Language::Ftm { in_ftm(bracket) } else { called(bracket) });
    let just_typed = Some(called(text.len())).filter(|(name, _)| name.len() > 2);
    let built_in = just_typed.into_iter().chain(calls).find_map(|(name, is_method)| {
        language.built_ins().find(|built_in| {
            built_in.is_method() == is_method && spellings(*built_in).any(|known| known == name)
        })
    })?;
    let signatures = built_in.signatures();
    let more =
        if signatures.len() > 1 { format!(", and {} more", signatures.len() - 1) } else { String::new() };
    Some(format!("{}{more}", signatures.first()?))
}
