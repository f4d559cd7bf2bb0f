//! The recorded cases in `tests/cases`.

use std::path::Path;
use std::sync::LazyLock;

use regex::Regex;
use serde_json::Value;

use crate::{deferent_in, files_in, root};

#[test]
fn ptolemy() {
    check_language("ptolemy");
}

#[test]
fn mworks() {
    check_language("mworks");
}

#[test]
fn spice() {
    check_language("spice");
}

#[test]
fn ftm() {
    check_language("ftm");
}

fn check_language(language: &str) {
    let folder = root().join("cli/tests/cases").join(language);
    check_cases(&folder, |case| failure(language, &folder, case));
}

#[test]
fn models() {
    let folder = root().join("cli/tests/cases/models");
    check_cases(&folder, |case| model_failure(&folder, case));
}

fn model_failure(folder: &Path, case: &Value) -> Option<String> {
    let command = if case["params"].is_object() { "params" } else { "run" };
    let mut arguments = vec!["model", command, case["file"].as_str().unwrap(), "--json"];
    arguments.extend(case["flags"].as_array().into_iter().flatten().filter_map(Value::as_str));
    let outcome = deferent_in(folder, &arguments, b"");
    let (lines, tolerance) = (outcome.json_lines(), case["tol"].as_f64().unwrap_or(1e-12));
    let entries = |field: &str| case[field].as_object().into_iter().flatten();
    let has_parameters = entries("params").all(|(path, wanted)| {
        lines.iter().any(|line| line["path"] == *path && satisfies(line, wanted, tolerance))
    });
    let has_tokens = entries("outputs").all(|(sink, wanted)| {
        let at_sink =
            |line: &&Value| format!("{}:{}", line["path"].as_str().unwrap_or(""), line["channel"]) == *sink;
        let (found, wanted): (Vec<_>, _) =
            (lines.iter().filter(at_sink).collect(), wanted.as_array().unwrap());
        found.len() == wanted.len()
            && found
                .iter()
                .zip(wanted)
                .all(|(line, text)| satisfies(line, &serde_json::json!({"text": text}), tolerance))
    });
    let has_status = command == "params" || (outcome.status != 0) == (case["error"] == true);
    (!(has_parameters && has_tokens && has_status))
        .then(|| format!("{}: {}{}", case["id"], outcome.stdout, outcome.stderr))
}

fn check_cases(folder: &Path, failure: impl Fn(&Value) -> Option<String>) {
    let exceptions = std::fs::read_to_string(root().join("conformance-exceptions.tsv")).unwrap();
    let is_excepted =
        |case: &Value| exceptions.lines().any(|line| line.split('\t').next() == case["id"].as_str());
    let lines: String =
        files_in(folder, "jsonl").iter().map(|file| std::fs::read_to_string(file).unwrap()).collect();
    let cases: Vec<Value> = lines
        .lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .filter(|case| !is_excepted(case))
        .collect();
    let failures: Vec<String> = cases.iter().filter_map(failure).collect();
    assert!(!cases.is_empty() && failures.is_empty(), "{}", failures.join("\n"));
}

fn failure(language: &str, folder: &Path, case: &Value) -> Option<String> {
    let strings = |field: &str| case[field].as_array().into_iter().flatten().filter_map(Value::as_str);
    let steps = case["steps"].as_array().unwrap();
    let mut arguments = vec!["eval", "--lang", language, "--json", "--keep-going"];
    arguments.extend(strings("load").flat_map(|file| ["--load", file]).chain(strings("flags")).chain(["--"]));
    arguments.extend(steps.iter().map(|step| step["expr"].as_str().unwrap()));
    let outcome = deferent_in(folder, &arguments, b"");
    let results = outcome.json_lines();
    if results.len() != steps.len() {
        return Some(format!("{}: {}{}", case["id"], outcome.stdout, outcome.stderr));
    }
    let tolerance = case["tol"].as_f64().unwrap_or(1e-12);
    let (step, result) =
        steps.iter().zip(&results).find(|(step, result)| !satisfies(result, step, tolerance))?;
    Some(format!("{}: wanted {step}, got {result}", case["id"]))
}

fn satisfies(result: &Value, step: &Value, tolerance: f64) -> bool {
    if step["error"] == true || result["error"].is_object() {
        return step["error"] == true && result["error"]["message"].is_string();
    }
    step["text"].as_str().is_none_or(|text| same_text(text, result["text"].as_str().unwrap(), tolerance))
        && (step["type"].is_null() || step["type"] == result["type"])
        && (step["warning"] != true || result["warnings"][0].is_object())
        && (step["re"].is_null() || same_vector(step, &result["value"], tolerance))
}

/// A missing imaginary part counts as zero.
fn same_vector(wanted: &Value, found: &Value, tolerance: f64) -> bool {
    let len = |vector: &Value| vector["re"].as_array().map_or(0, Vec::len);
    let size = |part: &str| {
        wanted[part]
            .as_array()
            .into_iter()
            .flatten()
            .filter_map(Value::as_f64)
            .fold(0.0, |size: f64, x| size.max(x.abs()))
    };
    let close = |part: &str, k: usize| {
        let [a, b] = [wanted, found]
            .map(|vector| if vector[part].is_null() { 0.0.into() } else { vector[part][k].clone() });
        a == b
            || a.as_f64()
                .zip(b.as_f64())
                .is_some_and(|(x, y)| (x - y).abs() <= tolerance * size(part).max(1.0))
    };
    len(wanted) == len(found)
        && (wanted["dims"].is_null() || wanted["dims"] == found["dims"])
        && (0..len(wanted)).all(|k| close("re", k) && close("im", k))
}

fn same_text(wanted: &str, found: &str, tolerance: f64) -> bool {
    static DECIMAL: LazyLock<Regex> =
        LazyLock::new(|| Regex::new(r"(- ?|\+ )?\b(\d+\.\d*([eE][-+]?\d+)?|\d+[eE][-+]?\d+)").unwrap());
    let numbers = |text| DECIMAL.find_iter(text).map(|found| found.as_str().replace(' ', ""));
    let close = |(a, b): (String, String)| {
        let (x, y): (f64, f64) = (a.parse().unwrap(), b.parse().unwrap());
        let is_respelt = a != b && x == y && x != 0.0;
        !is_respelt && (x - y).abs() <= tolerance * x.abs().max(y.abs()).max(1.0)
    };
    wanted == found
        || (tolerance > 0.0
            && DECIMAL.split(wanted).eq(DECIMAL.split(found))
            && numbers(wanted).zip(numbers(found)).all(close))
}
