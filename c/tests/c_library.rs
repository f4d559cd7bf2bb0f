//! Keeps the header current, and runs programs in C against both libraries.

#![cfg(unix)]

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use tempfile::TempDir;

fn in_crate(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

fn read(path: impl AsRef<Path>) -> String {
    fs::read_to_string(&path).unwrap_or_else(|error| panic!("{}: {error}", path.as_ref().display()))
}

/// What the command prints. It must succeed.
fn run(command: &mut Command) -> String {
    let output = command.output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    assert!(
        output.status.success(),
        "{command:?}: {}\n{}",
        output.status,
        String::from_utf8_lossy(&output.stderr)
    );
    String::from_utf8(output.stdout).unwrap()
}

fn fenced<'a>(page: &'a str, language: &str) -> Vec<&'a str> {
    page.split(&format!("```{language}\n")).skip(1).map(|rest| rest.split("```").next().unwrap()).collect()
}

/// Each program in C, with what it must print.
fn programs(folder: &Path) -> Vec<(PathBuf, String)> {
    let mut programs = vec![
        (in_crate("tests/refusals.c"), String::new()),
        (in_crate("tests/behaviour.c"), format!("{}\n", env!("CARGO_PKG_VERSION"))),
    ];
    for path in fs::read_dir(in_crate("examples")).unwrap().map(|entry| entry.unwrap().path()) {
        if path.extension().is_some_and(|extension| extension == "c") {
            programs.push((path.clone(), read(path.with_extension("out"))));
        }
    }
    let manual = read(in_crate("../docs/c.md"));
    let (sources, outputs) = (fenced(&manual, "c"), fenced(&manual, "text"));
    assert!(!sources.is_empty() && sources.len() == outputs.len(), "each example needs its output");
    for (number, (source, output)) in sources.into_iter().zip(outputs).enumerate() {
        let path = folder.join(format!("manual{number}.c"));
        fs::write(&path, source).unwrap();
        programs.push((path, output.to_owned()));
    }
    programs
}

/// Cargo builds the libraries into the folder of this executable.
fn library_folder() -> String {
    std::env::current_exe().unwrap().parent().unwrap().display().to_string()
}

fn static_library() -> Vec<String> {
    vec![format!("{}/libdeferent_c.a", library_folder()), "-lm".into(), "-lpthread".into(), "-ldl".into()]
}

fn shared_library() -> Vec<String> {
    vec![format!("-L{}", library_folder()), "-ldeferent_c".into(), format!("-Wl,-rpath,{}", library_folder())]
}

fn build(compiler: &[&str], source: &Path, library: &[String], folder: &Path) -> PathBuf {
    let executable = folder.join(source.file_stem().unwrap());
    let mut command = Command::new(compiler[0]);
    command
        .args(&compiler[1..])
        .args(["-Wall", "-Wextra", "-Werror", "-pedantic", "-I"])
        .arg(in_crate("include"));
    run(command.arg(source).args(library).arg("-o").arg(&executable));
    executable
}

fn check_programs(library: &[String], launch: impl Fn(PathBuf) -> Command) {
    let folder = TempDir::new().unwrap();
    for (source, expected) in programs(folder.path()) {
        let executable = build(&["cc", "-std=c99", "-pthread"], &source, library, folder.path());
        // Cargo's own search path comes before the rpath, and may lead to an older library.
        let printed = run(launch(executable).current_dir(&folder).env_remove("LD_LIBRARY_PATH"));
        assert_eq!(printed, expected, "{}", source.display());
    }
}

#[test]
fn programs_run_with_the_static_library() {
    check_programs(&static_library(), Command::new);
}

#[test]
fn programs_run_with_the_shared_library() {
    check_programs(&shared_library(), Command::new);
}

#[test]
#[ignore = "needs valgrind"]
fn programs_are_clean_under_valgrind() {
    check_programs(&shared_library(), |executable| {
        let mut valgrind = Command::new("valgrind");
        valgrind.args(["--quiet", "--error-exitcode=1", "--leak-check=full"]);
        // Static hash tables and Rust's handle of the main thread point into the middle of their blocks,
        // which valgrind calls "possibly lost".
        valgrind.arg("--errors-for-leak-kinds=definite,indirect").arg(executable);
        valgrind
    });
}

#[test]
fn the_header_serves_cpp() {
    let (folder, source) = (TempDir::new().unwrap(), in_crate("examples/formulas.c"));
    let executable = build(&["c++", "-std=c++11", "-xc++"], &source, &shared_library(), folder.path());
    assert_eq!(
        run(Command::new(executable).env_remove("LD_LIBRARY_PATH")),
        read(source.with_extension("out"))
    );
}

#[test]
fn the_header_is_current() {
    let config = cbindgen::Config::from_file(in_crate("cbindgen.toml")).unwrap();
    let bindings = cbindgen::Builder::new().with_config(config).with_src(in_crate("src/lib.rs")).generate();
    let (mut header, path) = (Vec::new(), in_crate("include/deferent.h"));
    bindings.unwrap().write(&mut header);
    if std::env::var_os("UPDATE_DOCS").is_some() {
        fs::write(&path, &header).unwrap();
    }
    assert!(read(path).as_bytes() == header, "the header is stale: run this test with UPDATE_DOCS=1");
}

#[test]
fn each_function_that_takes_a_pointer_is_given_null() {
    let (header, refusals) = (read(in_crate("include/deferent.h")), read(in_crate("tests/refusals.c")));
    let code: String = header.lines().filter(|line| !line.trim_start().starts_with("//")).collect();
    let functions: Vec<_> =
        code.split(';').filter_map(|item| item[item.find("deferent_")?..].split_once('(')).collect();
    assert!(!functions.is_empty());
    for (name, _) in functions.into_iter().filter(|(_, parameters)| parameters.contains('*')) {
        let is_tested =
            refusals.lines().any(|line| line.contains(&format!("{name}(")) && line.contains("NULL"));
        assert!(is_tested, "refusals.c never passes null to {name}");
    }
}
