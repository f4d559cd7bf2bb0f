//! The interactive evaluator, through a pseudo-terminal.

use std::path::Path;
use std::process::Command;

use rexpect::session::{PtySession, spawn_command};

use crate::root;

/// The editor turns bracketed paste on when it is ready for keys.
const READY: &str = "\x1b[?2004h";

struct Terminal(PtySession);

impl Terminal {
    fn start(home: &Path, variables: &[(&str, &str)]) -> Self {
        let mut command = Command::new(env!("CARGO_BIN_EXE_deferent"));
        command
            .current_dir(root())
            .env("XDG_STATE_HOME", home)
            .env("TERM", "xterm")
            .env("NO_COLOR", "1")
            .envs(variables.iter().copied());
        let mut terminal = Self(spawn_command(command, Some(60_000)).unwrap());
        terminal.0.exp_string(READY).unwrap();
        terminal
    }

    fn press(&mut self, keys: &str) {
        self.0.send(keys).unwrap();
        self.0.flush().unwrap();
    }

    /// Types the keys and Enter. Gives what was drawn meanwhile, and then the answer.
    fn exchange(&mut self, keys: &str) -> (String, String) {
        self.press(&format!("{keys}\r"));
        let drawn = self.0.exp_string("\x1b[?2004l").unwrap();
        (drawn, self.0.exp_string(READY).unwrap().replace('\r', "").trim_matches('\n').to_owned())
    }

    fn answer(&mut self, keys: &str) -> String {
        self.exchange(keys).1
    }
}

/// Each line of keys must give an answer that holds its text.
fn converse(script: &[(&str, &str)]) {
    let home = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::start(home.path(), &[]);
    for (keys, wanted) in script {
        let answer = terminal.answer(keys);
        assert!(answer.contains(wanted), "{keys:?} gave:\n{answer}");
    }
}

#[test]
fn values_fit_and_line_up() {
    converse(&[
        ("[1, 200; 30, 4]", "[ 1, 200;\n 30,   4]"),
        ("[1:1:100000].toArray()", "{1, 2, 3, ..., 99999, 100000}, 100000 in all"),
        ("identityMatrixInt(500)", "500 by 500"),
        ("max(1,\r2)", "2"),
        ("(1 +\r\r\x03 7", "error"),
    ]);
}

#[test]
fn commands_answer() {
    converse(&[
        ("speed = 1.0 / 3", "0.3333333333333"),
        (":digits speed", "0.3333333333333333"),
        (":type {speed}", "arrayType(double,1)"),
        (":vars", "speed = 0.33"),
        (":help hypot", "hypot(double, double)"),
        (":help random", "random"),
        (":help", ":explain EXPR"),
        (":time speed^2", "the best of"),
        (":explain speed * x + 1", "reaches the kernel: 2 operations"),
        (":explain x + random()", "`random()` depends on more than its arguments"),
        (":plot {1, 4, 9}", "9"),
        (":load examples/parameters.xml", "Loaded"),
        ("Slow::cutoff", "200"),
        (":lang spice", "Speaking spice"),
        ("2k", "2"),
        (":lang ptolemy", "Speaking ptolemy"),
        ("speed > 0", "true"),
        (":nonsense", "there is no command"),
        ("1/2", "hint"),
    ]);
}

#[test]
fn tab_completes() {
    converse(&[
        ("point = {latitude = 48, longitude = 2}", "48"),
        ("poi\t.lat\t", "48"),
        ("hypo\t(3, 4)", "5.0"),
        ("\"a\".toUpp\t()", "\"A\""),
        (":lo\t examples/parameters.x\t", "Loaded"),
        (":lang sp\t", "spice"),
        ("let v(output) = 7", ""),
        ("2 * v(out\t", "= 14"),
    ]);
}

#[test]
fn lines_that_are_typed_ahead_are_not_lost() {
    let home = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::start(home.path(), &[]);
    terminal.press("x = 111\ry = 2 * x\rx + y\r");
    assert!(terminal.0.exp_string("333").unwrap().contains("222"));
}

#[test]
fn history_is_kept_between_runs() {
    let home = tempfile::tempdir().unwrap();
    let mut first = Terminal::start(home.path(), &[]);
    first.answer("6 * 7");
    first.answer("1 + 1");
    first.press("\x04");
    first.0.exp_eof().unwrap();
    let mut second = Terminal::start(home.path(), &[]);
    assert_eq!(second.answer("\x1b[A"), "2");
    assert_eq!(second.answer("\x10\x10\x0e + 1"), "3");
    assert_eq!(second.answer("\x126 *"), "42");
}

#[test]
fn ctrl_c_stops_an_evaluation_and_keeps_the_variables() {
    let home = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::start(home.path(), &[]);
    terminal.answer("slow = function(n:int, f) n < 1 ? 1 : f(n - 1, f) + f(n - 1, f)");
    for _ in 0..2 {
        // The first statement's answer shows that the terminal is no longer the editor's.
        terminal.press("\x1b[200~111 * 3\nslow(60, slow)\x1b[201~\r");
        terminal.0.exp_string("333").unwrap();
        terminal.press("\x03");
        assert!(terminal.0.exp_string(READY).unwrap().contains("interrupted"));
    }
    assert_eq!(terminal.answer("slow(3, slow)"), "8");
}

#[test]
fn colours_brackets_and_signatures_are_drawn() {
    let home = tempfile::tempdir().unwrap();
    let (drawn, _) = Terminal::start(home.path(), &[("NO_COLOR", "")]).exchange("hypot(3, 4)");
    assert!(
        ["\x1b[34mhypot", "\x1b[33m3", "\x1b[1;4m(", "hypot(double, double) -> double"]
            .iter()
            .all(|part| drawn.contains(part)),
        "{drawn:?}"
    );
    let (drawn, answer) = Terminal::start(home.path(), &[]).exchange("hypot(3, y)");
    assert!(!(drawn + &answer).contains("\x1b[0m"));
}
