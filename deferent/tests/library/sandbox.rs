//! With the defaults, nothing in any language reaches a file or the environment.

use std::path::Path;

use deferent::{BuiltIn, Engine, Language, Limits};

const SECRET: &str = "8675309";
/// Cargo sets this for each test.
const VARIABLE: (&str, &str) = ("CARGO_PKG_DESCRIPTION", env!("CARGO_PKG_DESCRIPTION"));

/// Every way to call a built-in with one word as each argument, or as the first of two.
fn calls(language: Language, built_in: &BuiltIn, word: &str) -> Vec<String> {
    let quoted = &*if language == Language::Ftm { format!("'{word}'") } else { format!("\"{word}\"") };
    let lists: [&[&str]; 5] = [&[], &[quoted], &[quoted; 2], &[quoted, "1"], &[quoted; 3]];
    lists.iter().map(|arguments| crate::call(language, built_in, quoted, arguments)).collect()
}

/// What an engine says to everything that names the files or the variable.
fn answers(language: Language, is_granted: bool, folder: &Path) -> Vec<(String, String)> {
    let mut engine = Engine::with_language(language);
    engine.allow_files(is_granted);
    engine.allow_environment(is_granted);
    engine.set_limits(Limits::default().with_steps(100_000));
    let [file, pattern] = ["secret", "*"].map(|name| folder.join(name).display().to_string());
    let words = [&file, &pattern, VARIABLE.0, "user.dir"];
    let of_built_ins = language
        .built_ins()
        .flat_map(|built_in| words.map(|word| calls(language, &built_in, word)))
        .flatten();
    let sources = of_built_ins.chain(language.constants().into_iter().map(String::from));
    let mut answer =
        |source: &str| engine.eval(source).map_or_else(|error| error.report(), |value| value.to_json());
    sources.map(|source| (answer(&source), source)).collect()
}

#[test]
fn no_built_in_tells_a_secret() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("secret"), SECRET).unwrap();
    std::fs::write(folder.path().join(SECRET), "").unwrap();
    let working_folder = env!("CARGO_MANIFEST_DIR");
    let leaks = |is_granted| -> Vec<_> {
        let all = Language::ALL.iter().flat_map(|&language| answers(language, is_granted, folder.path()));
        all.filter(|(answer, _)| {
            [SECRET, VARIABLE.1, working_folder].iter().any(|secret| answer.contains(secret))
        })
        .collect()
    };
    assert_eq!(leaks(false), []);
    // The search itself works.
    let found = leaks(true);
    assert!(
        ["readFile", "filenames", "CWD", "getenv"]
            .iter()
            .all(|name| found.iter().any(|(_, source)| source.contains(name))),
        "{found:?}"
    );
}

#[test]
fn no_loaded_file_takes_in_another() {
    let include = "<xi:include xmlns:xi='http://www.w3.org/2001/XInclude' href='inner.xml'/>";
    let experiment = format!("<monkeyml>{include}</monkeyml>");
    let variable = format!("<variable tag='x' type='integer' default_value='{SECRET}'/>");
    for (language, outer, inner) in [
        (
            Language::Ptolemy,
            ("outer.xml", "<entity name='m'><input source='inner.xml'/></entity>"),
            ("inner.xml", format!("<property name='x' value='{SECRET}'/>")),
        ),
        (Language::MWorks, ("outer.mwel", "%include inner"), ("inner.mwel", format!("var x = {SECRET}"))),
        (Language::MWorks, ("outer.xml", &experiment), ("inner.xml", variable)),
    ] {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join(outer.0), outer.1).unwrap();
        std::fs::write(folder.path().join(inner.0), inner.1).unwrap();
        let mut engine = Engine::with_language(language);
        assert_eq!(
            engine.load(folder.path().join(outer.0)).unwrap_err().kind(),
            deferent::ErrorKind::Denied,
            "{}",
            outer.1
        );
        engine.allow_files(true);
        engine.load(folder.path().join(outer.0)).unwrap();
        assert_eq!(engine.eval("x").unwrap().to_string(), SECRET);
    }
}
