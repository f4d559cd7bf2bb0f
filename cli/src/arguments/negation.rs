//! Keeps an expression such as `-x^2` from being taken for flags.

use std::convert::Infallible;
use std::ffi::OsString;

use clap::Command;

/// Put in front of such an expression. No argument can hold it.
const SHIELD: char = '\0';

/// Marks the expressions of `eval` and `check` that start with a minus.
pub fn shield(words: &mut [OsString], grammar: fn() -> Command) {
    if !words.iter().any(|word| word.to_str().is_some_and(is_negation)) {
        return;
    }
    let grammar = grammar();
    let command = words.iter().position(|word| grammar.find_subcommand(word).is_some());
    let Some(command) = command.filter(|&at| words[at] == "eval" || words[at] == "check") else { return };
    for position in command + 1..words.len() {
        let is_value = words[position - 1].to_str().is_some_and(|flag| takes_value(&grammar, flag));
        if let Some(word) = words[position].to_str().filter(|word| is_negation(word) && !is_value) {
            words[position] = format!("{SHIELD}{word}").into();
        }
    }
}

pub fn unshielded(word: &str) -> Result<String, Infallible> {
    Ok(word.trim_start_matches(SHIELD).to_owned())
}

fn is_negation(word: &str) -> bool {
    word.starts_with('-') && !word.starts_with("--") && !["-h", "-o"].contains(&word)
}

fn takes_value(grammar: &Command, flag: &str) -> bool {
    let is_flag = |known: &clap::Arg| {
        known.get_long().is_some_and(|long| flag == format!("--{long}"))
            || known.get_short().is_some_and(|short| flag == format!("-{short}"))
    };
    grammar.get_arguments().any(|known| is_flag(known) && known.get_action().takes_values())
}
