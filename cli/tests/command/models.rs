//! `deferent model`, beyond the recorded cases.

use std::io::{BufRead, BufReader, Read};
use std::process::{Child, ChildStdout, Command, Stdio};

use crate::{deferent, files_in, root};

#[test]
fn every_example_runs() {
    for file in
        files_in(&root().join("examples"), "xml").iter().filter(|file| !file.ends_with("parameters.xml"))
    {
        let outcome = deferent(&["model", "run", file.to_str().unwrap()]);
        assert!(outcome.status == 0 && !outcome.stdout.is_empty(), "{}: {}", file.display(), outcome.stderr);
    }
}

fn endless_run() -> (Child, BufReader<ChildStdout>) {
    let mut child = Command::new(env!("CARGO_BIN_EXE_deferent"))
        .args(["model", "run", "examples/sinewave.xml", "--iterations", "0", "--json"])
        .current_dir(root())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let mut out = BufReader::new(child.stdout.take().unwrap());
    out.read_line(&mut String::new()).unwrap();
    (child, out)
}

#[test]
fn an_endless_run_stops_at_a_closed_pipe() {
    let (mut child, out) = endless_run();
    drop(out);
    assert_eq!(child.wait().unwrap().code(), Some(0));
}

#[test]
#[cfg(unix)]
fn an_endless_run_stops_at_ctrl_c_with_whole_lines() {
    let (mut child, mut out) = endless_run();
    crate::interrupt(&child);
    let mut rest = String::new();
    out.read_to_string(&mut rest).unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(0));
    assert!(rest.lines().all(|line| line.starts_with('{') && line.ends_with('}')));
}
