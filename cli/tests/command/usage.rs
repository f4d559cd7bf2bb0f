//! Flags, scripts, streams and exit statuses.

use serde_json::json;

use crate::{deferent, deferent_in, root};

#[test]
fn an_error_stops_the_run_unless_it_keeps_going() {
    let stopped = deferent(&["eval", "1", "1/0", "3"]);
    assert_eq!((stopped.status, &*stopped.stdout), (1, "1\n"));
    assert!(stopped.stderr.starts_with("error: division by zero"));
    let went_on = deferent(&["eval", "1", "1/0", "3", "--keep-going"]);
    assert_eq!((went_on.status, &*went_on.stdout), (1, "1\n3\n"));
}

#[test]
fn wrong_usage_has_status_2() {
    for arguments in [
        &["eval"][..],
        &["eval", "--nope", "1"],
        &["eval", "--lang", "cobol", "1"],
        &["eval", "--seed", "-1", "1"],
        &["manual", "--lang", "spice", "-o", "out.csv"],
    ] {
        assert_eq!(deferent(arguments).status, 2, "{arguments:?}");
    }
}

#[test]
fn an_expression_may_start_with_a_minus() {
    assert_eq!(deferent(&["eval", "x = 2", "-x^2", "-1", "--seed", "1"]).stdout, "2\n4\n-1\n");
}

#[test]
fn json_has_the_text_the_type_and_the_value() {
    let results = deferent(&["eval", "--json", "--keep-going", "{a = [1, 2], b = 1/0.0, c = i}", "1 + nope"])
        .json_lines();
    assert_eq!(results[0]["value"], json!({"a": [[1, 2]], "b": "Infinity", "c": {"re": 0.0, "im": 1.0}}));
    assert_eq!(results[0]["type"], "{a = [int], b = double, c = complex}");
    assert_eq!(
        (&results[1]["error"]["kind"], &results[1]["error"]["span"]),
        (&json!("name"), &json!({"start": 4, "end": 8}))
    );
}

#[test]
fn a_seed_repeats_the_draws() {
    let draws = |seed| deferent(&["eval", "--seed", seed, "random(2)", "random(2)"]).stdout;
    assert_eq!(draws("7"), draws("7"));
    assert_ne!(draws("7"), draws("8"));
    assert_ne!(draws("7").lines().next(), draws("7").lines().nth(1));
}

#[test]
fn check_evaluates_nothing() {
    let outcome = deferent(&["check", "n = 0", "1/n", "readFile(\"no-such-file\")", "function(x:int) x/n"]);
    assert_eq!((outcome.status, &*outcome.stdout), (0, "int\nint\nstring\n(function(a0:int) int)\n"));
}

const SCRIPT: &str = "// Areas\nr = {1,\n     2}\n\n/* two\nlines */ r *\n  r // é\n";

#[test]
fn a_script_gives_the_same_however_it_was_saved() {
    let utf16 = |bytes: fn(u16) -> [u8; 2]| {
        format!("\u{feff}{SCRIPT}").encode_utf16().flat_map(bytes).collect::<Vec<u8>>()
    };
    let texts = [
        SCRIPT.to_owned(),
        format!("\u{feff}{SCRIPT}"),
        SCRIPT.replace('\n', "\r\n"),
        SCRIPT.replace('\n', "\r"),
    ];
    let folder = tempfile::tempdir().unwrap();
    for bytes in
        texts.map(String::into_bytes).into_iter().chain([utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)])
    {
        std::fs::write(folder.path().join("areas.txt"), &bytes).unwrap();
        assert_eq!(deferent_in(folder.path(), &["run", "areas.txt"], b"").stdout, "{1, 2}\n{1, 4}\n");
        assert_eq!(deferent_in(folder.path(), &["--keep-going"], &bytes).stdout, "{1, 2}\n{1, 4}\n");
    }
}

#[test]
fn an_error_in_a_script_has_its_line() {
    let outcome = deferent_in(&root(), &["run", "-", "--json"], b"1\n\n{2,\n  nope}\n4\n");
    let error = &outcome.json_lines()[1]["error"];
    assert_eq!(
        (&error["file"], &error["line"], &error["column"]),
        (&json!("standard input"), &json!(4), &json!(3))
    );
}

#[test]
fn unreadable_scripts_are_named() {
    assert_eq!(
        deferent(&["run", "no-such-file"]).stderr,
        "error: cannot read no-such-file: no such file or directory\n"
    );
    let latin = deferent_in(&root(), &["run", "-"], b"1\n\"caf\xe9\"\n");
    assert_eq!(
        (latin.status, latin.stderr.lines().next()),
        (1, Some("error: line 2 of standard input is not UTF-8 text"))
    );
}

#[test]
fn completions_and_the_manual_page_know_every_command() {
    for arguments in
        [&["completions", "bash"][..], &["completions", "zsh"], &["completions", "fish"], &["manual"]]
    {
        let text = deferent(arguments).stdout.replace("\\-", "-");
        assert!(["on-error", "iterations", "quiet"].iter().all(|flag| text.contains(flag)), "{arguments:?}");
    }
}

#[test]
fn a_trap_gets_a_hint_unless_quiet() {
    for arguments in [&["check", "1/2"][..], &["table", "examples/sales.csv", "-e", "half = 1/2 * qty"]] {
        let (told, quiet) = (deferent(arguments), deferent(&[arguments, &["--quiet"]].concat()));
        assert!(told.stderr.starts_with("hint: ") && told.stderr.lines().count() == 1, "{}", told.stderr);
        assert_eq!((told.stdout, ""), (quiet.stdout, &*quiet.stderr));
    }
}
