//! `deferent functions [NAME]`

use std::io;

use deferent::{BuiltIn, Language};
use serde_json::json;

use crate::output::Output;

pub fn show(language: Language, name: Option<&str>, output: &mut Output) -> io::Result<()> {
    let chosen = match name.map(|name| language.built_ins_named(name.trim_start_matches('.'))) {
        Some(Err(error)) => return output.error(&error),
        Some(Ok(found)) => found,
        None => language.built_ins().collect(),
    };
    if output.is_json {
        return chosen.iter().try_for_each(|built_in| output.line(as_json(built_in)));
    }
    output.line(if name.is_some() { descriptions(&chosen) } else { listings(&chosen) })
}

pub fn descriptions(built_ins: &[BuiltIn]) -> String {
    built_ins.iter().map(description).collect::<Vec<_>>().join("\n\n")
}

pub fn listings(built_ins: &[BuiltIn]) -> String {
    built_ins.chunk_by(|a, b| a.topic() == b.topic()).map(listing).collect::<Vec<_>>().join("\n\n")
}

fn spelling(built_in: &BuiltIn) -> String {
    format!(
        "{}{}",
        if built_in.is_method() && !built_in.name().contains('.') { "." } else { "" },
        built_in.name()
    )
}

fn listing(topic: &[BuiltIn]) -> String {
    let width = topic.iter().map(|built_in| spelling(built_in).len()).max().unwrap_or(0);
    let lines =
        topic.iter().map(|built_in| format!("\n  {:width$}  {}", spelling(built_in), built_in.help()));
    topic[0].topic().to_owned() + &lines.collect::<String>()
}

fn description(built_in: &BuiltIn) -> String {
    let (example, result) = built_in.example();
    let aliases = if built_in.aliases().is_empty() {
        String::new()
    } else {
        format!(" (also {})", built_in.aliases().join(", "))
    };
    format!(
        "{}{aliases}: {}\n\n  {}\n\n  >> {example}\n  {result}",
        spelling(built_in),
        built_in.help(),
        built_in.signatures().join("\n  ")
    )
}

fn as_json(built_in: &BuiltIn) -> serde_json::Value {
    let (expr, text) = built_in.example();
    json!({
        "name": built_in.name(),
        "kind": if built_in.is_method() { "method" } else { "function" },
        "aliases": built_in.aliases(),
        "topic": built_in.topic(),
        "help": built_in.help(),
        "signatures": built_in.signatures(),
        "example": {"expr": expr, "text": text},
    })
}
