//! Runs the examples in the README and in `docs/`.
//!
//! A `console` block holds commands after `$ `, each with its output. A `deferent` block, whose first line may
//! carry flags, holds statements after `>> `, each with its value or `error: ` and the message.

use std::path::PathBuf;

use crate::{deferent_in, files_in, root};

/// The fenced blocks of one kind: where each is, the rest of its first line, and its text.
fn blocks(kind: &str) -> Vec<(PathBuf, String, String)> {
    let mut blocks = Vec::new();
    for page in files_in(&root().join("docs"), "md").into_iter().chain([root().join("README.md")]) {
        for block in std::fs::read_to_string(&page).unwrap().split("\n```").skip(1).step_by(2) {
            if let Some((flags, body)) = block.strip_prefix(kind).and_then(|rest| rest.split_once('\n')) {
                blocks.push((page.clone(), flags.to_owned(), body.to_owned()));
            }
        }
    }
    assert!(!blocks.is_empty());
    blocks
}

/// Each input after `prompt`, with the lines that follow it.
fn exchanges(body: &str, prompt: &str) -> Vec<(String, String)> {
    let exchange = |text: &str| {
        text.split_once('\n').map(|(input, output)| (input.to_owned(), output.trim_end().to_owned()))
    };
    format!("\n{body}")
        .split(&format!("\n{prompt}"))
        .skip(1)
        .map(|text| exchange(&format!("{text}\n")).unwrap())
        .collect()
}

#[test]
fn commands_print_what_is_shown() {
    for (page, _, body) in blocks("console") {
        for (command, shown) in exchanges(&body, "$ ") {
            let words = shlex::split(&command.replace("cargo run --release --", "deferent")).unwrap();
            let printed = match &words[0][..] {
                "cat" => std::fs::read_to_string(root().join(&words[1])).unwrap(),
                _ => Some(deferent_in(&root(), &words[1..], b""))
                    .map(|outcome| outcome.stdout + &outcome.stderr)
                    .unwrap(),
            };
            assert_eq!(printed.trim_end(), shown, "{}: {command}", page.display());
        }
    }
}

#[test]
fn statements_give_what_is_shown() {
    let mut failures = Vec::new();
    for (page, flags, body) in blocks("deferent") {
        let (inputs, shown): (Vec<String>, Vec<String>) = exchanges(&body, ">> ").into_iter().unzip();
        let options = shlex::split(&format!("eval --json --keep-going {flags} --")).unwrap();
        let results = deferent_in(&root(), &[options, inputs.clone()].concat(), b"").json_lines();
        assert_eq!(results.len(), inputs.len(), "{}: {body}", page.display());
        for ((input, shown), result) in inputs.iter().zip(shown).zip(results) {
            let message = |fault: &serde_json::Value| fault["message"].as_str().unwrap().to_owned();
            let warnings = result["warnings"]
                .as_array()
                .into_iter()
                .flatten()
                .map(|warning| format!("warning: {}\n", message(warning)));
            let value = result["text"]
                .as_str()
                .map_or_else(|| format!("error: {}", message(&result["error"])), str::to_owned);
            let printed = warnings.collect::<String>() + &value;
            if printed.trim_end() != shown {
                failures
                    .push(format!("{}: {input}\n  shown:   {shown}\n  printed: {printed}", page.display()));
            }
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}
