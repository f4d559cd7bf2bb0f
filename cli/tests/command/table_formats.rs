//! `deferent table`: the formats that it reads and writes, and files that appear whole or not at all.

use std::fs;

use tempfile::TempDir;

use crate::{Outcome, deferent_in};

const SALES: &str = "item,price,paid\nnut,1.5,true\n\"a, \"\"b\"\"\",-0.25,false\n\" é \",,\n";

struct Folder(TempDir);

impl Folder {
    fn with(name: &str, content: impl AsRef<[u8]>) -> Self {
        let folder = Self(TempDir::new().unwrap());
        folder.put(name, content);
        folder
    }

    fn put(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.0.path().join(name), content).unwrap();
    }

    fn get(&self, name: &str) -> Vec<u8> {
        fs::read(self.0.path().join(name)).unwrap()
    }

    fn run(&self, arguments: &str, input: &[u8]) -> Outcome {
        deferent_in(self.0.path(), &shlex::split(&format!("table {arguments}")).unwrap(), input)
    }

    #[track_caller]
    fn output(&self, arguments: &str) -> String {
        let outcome = self.run(arguments, b"");
        assert_eq!(outcome.status, 0, "{arguments}: {}", outcome.stderr);
        outcome.stdout
    }

    #[track_caller]
    fn refuses(&self, arguments: &str, words: &[&str]) {
        let Outcome { status, stderr, .. } = self.run(arguments, b"");
        assert!(status != 0 && !stderr.contains("panicked"), "{arguments}: {stderr}");
        assert!(words.iter().all(|word| stderr.contains(word)), "{arguments}: {stderr}");
    }

    /// Runs a script in which `$0` is the program.
    #[cfg(unix)]
    fn shell(&self, script: &str) -> std::process::Output {
        let mut shell = std::process::Command::new("sh");
        shell.args(["-c", script, env!("CARGO_BIN_EXE_deferent")]).current_dir(&self.0).output().unwrap()
    }

    /// Checks that `name` still holds `old`, and that there are `files` in all.
    #[track_caller]
    fn is_untouched(&self, name: &str, files: usize) {
        assert_eq!((self.get(name), fs::read_dir(&self.0).unwrap().count()), (b"old".to_vec(), files));
    }
}

fn numbers(count: usize) -> String {
    (0..count).fold("n\n".to_owned(), |text, n| text + &format!("{n}\n"))
}

#[test]
fn every_format_comes_back_as_it_went() {
    let folder = Folder::with("in.csv", SALES);
    for format in ["csv", "tsv", "parquet", "arrow", "arrows", "jsonl"] {
        for name in [format!("out.{format}"), format!("out.{format}.gz")] {
            folder.output(&format!("in.csv -o {name}"));
            assert_eq!(folder.get(&name).starts_with(b"\x1f\x8b"), name.ends_with(".gz"));
            assert_eq!(folder.output(&name), SALES, "{name}");
            assert_eq!(folder.run("-", &folder.get(&name)).stdout, SALES, "{name} through a pipe");
            folder.output(&format!("in.csv --where false -o {name}"));
            assert!(format == "jsonl" || folder.output(&name) == "item,price,paid\n", "{name} with no rows");
        }
    }
    folder.refuses("in.csv -o out.xlsx", &["out.xlsx", "--to"]);
}

#[test]
fn many_batches_keep_their_order() {
    let folder = Folder::with("0.csv", numbers(200_000));
    for names in ["0.csv", "1.jsonl.gz", "2.parquet", "3.arrow", "4.csv"].windows(2) {
        folder.output(&format!("{} --type n=long -o {}", names[0], names[1]));
    }
    assert!(folder.get("4.csv") == folder.get("0.csv"));
}

#[test]
fn damaged_files_are_refused() {
    let folder = Folder::with("in.csv", numbers(1000));
    for name in ["cut.parquet", "cut.arrow", "cut.arrows", "cut.csv.gz", "cut.jsonl.gz"] {
        folder.output(&format!("in.csv -o {name}"));
        let whole = folder.get(name);
        for length in [whole.len() / 2, whole.len() - 8] {
            folder.put(name, &whole[..length]);
            folder.refuses(name, &[name, "damaged or cut short"]);
        }
    }
    folder.refuses("in.csv --from parquet", &["in.csv is not a Parquet file"]);
}

#[test]
fn json_lines_lose_nothing() {
    let rows = concat!(
        r#"{"id":9007199254740993,"big":18446744073709551615,"x":"NaN","o":{"k":[1,null],"s":"\""}}"#,
        "\n",
        r#"{"id":null,"big":-1,"x":2.5,"o":null}"#,
        "\n",
    );
    let folder = Folder::with("in.jsonl", rows);
    folder.output("in.jsonl -o out.parquet");
    assert_eq!(folder.output("out.parquet --to jsonl"), rows);
    assert_eq!(folder.output("in.jsonl --to jsonl"), rows);
    let nested = "o\n\"{\"\"k\"\":[1,null],\"\"s\"\":\"\"\\\"\"\"\"}\"\n\"\"\n";
    assert_eq!(folder.output("out.parquet --select o"), nested);
}

#[test]
fn json_lines_are_read_as_windows_saves_them() {
    let text = "\u{feff}{\"a\": 1}\r\n\r\n{\"b\": \"é\", \"a\": 3}";
    let folder = Folder::with("8", text);
    folder.put("16", text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
    for name in ["8", "16"] {
        assert_eq!(folder.output(&format!("{name} -e 'h = a / 2'")), "a,b,h\n1,,0.5\n3,é,1.5\n");
    }
}

#[test]
fn json_lines_that_do_not_fit_are_faults() {
    let folder = Folder::with("in.json", "[{\"a\": 1}]");
    folder.refuses("in.json", &["JSON array"]);
    for (line, word) in
        [("{\"a\":", "middle"), ("{\"a\":\"x\"}", "--type a=string"), ("{\"a\":1,\"a\":2}", "twice")]
    {
        folder.put("in.json", format!("{{\"a\":1}}\n\n{line}\n{{\"a\":4}}\n"));
        folder.refuses("in.json", &["line 3", word]);
        assert_eq!(folder.run("in.json --on-error skip", b"").stdout, "a\n1\n4\n");
    }
    let sample = format!("{{\"a\":1,\"pad\":\"{}\"}}\n", "x".repeat(1000)).repeat(5000);
    folder.put("in.json", sample.clone() + "{\"b\":1}\n");
    folder.refuses("in.json --select a", &["line 5001", "`b`"]);
    folder.put("in.json", sample + "{\"a\":2.5}\n");
    assert!(folder.output("in.json --select a").ends_with("\n1\n2.5\n"));
    folder.refuses("in.json -o out.parquet", &["line 5001", "--type a=double"]);
    folder.output("in.json --type a=double -o out.parquet");
}

#[test]
fn text_stays_text_in_a_spreadsheet() {
    let text = "=a,b\n=1+1,-5\n@x,-inf\n\"+A1,2\",-1e-3\n";
    let folder = Folder::with("in.csv", text);
    let guarded = folder.run("in.csv", b"");
    assert_eq!(guarded.stdout, "'=a,b\n'=1+1,-5\n'@x,-inf\n\"'+A1,2\",-1e-3\n");
    assert_eq!(guarded.stderr.matches("--raw-text").count(), 1);
    assert_eq!(folder.output("in.csv --raw-text"), text);
}

#[test]
fn a_failing_run_leaves_the_old_file() {
    let folder = Folder::with("in.csv", numbers(300_000) + "x\n");
    folder.put("out.csv", "old");
    folder.refuses("in.csv --type n=long -e 'm = n + 1' -o out.csv", &["line 300002"]);
    folder.refuses("in.csv -o nowhere/out.csv", &["cannot write nowhere/out.csv"]);
    folder.is_untouched("out.csv", 2);
}

#[cfg(unix)]
#[test]
fn the_output_may_be_the_input_and_keeps_its_links_and_permissions() {
    let folder = Folder::with("in.csv", "a\n1\n");
    let script = "chmod 640 in.csv; ln -s in.csv link.csv; $0 table link.csv -e 'b = a * 2' -o link.csv
        test -L link.csv && $0 table in.csv --to tsv -o /dev/stdout >> in.csv; ls -l in.csv";
    assert!(folder.shell(script).stdout.starts_with(b"-rw-r-----"));
    assert_eq!(folder.get("in.csv"), b"a,b\n1,2.0\na\tb\n1\t2.0\n");
}

#[cfg(unix)]
#[test]
fn a_full_disk_leaves_the_old_file() {
    for name in ["out.csv", "out.parquet", "out.arrow"] {
        let folder = Folder::with("in.csv", numbers(50_000));
        folder.put(name, "old");
        let output = folder.shell(&format!("trap '' XFSZ; ulimit -f 8; $0 table in.csv -o {name}"));
        assert!(!output.status.success());
        assert!(String::from_utf8_lossy(&output.stderr).contains(&format!("cannot write {name}")));
        folder.is_untouched(name, 2);
    }
}

#[cfg(unix)]
#[test]
fn a_closed_pipe_ends_it_quietly() {
    let output = Folder::with("in.csv", numbers(200_000)).shell("$0 table in.csv | head -1");
    assert_eq!((&output.stdout[..], &output.stderr[..]), (&b"n\n"[..], &b""[..]));
}

#[cfg(unix)]
#[test]
fn ctrl_c_leaves_the_old_file() {
    use std::io::Write;
    use std::process::{Command, Stdio};

    let folder = Folder::with("out.csv", "old");
    let mut command = Command::new(env!("CARGO_BIN_EXE_deferent"));
    command.args(["table", "-", "-o", "out.csv"]).current_dir(&folder.0);
    let mut child = command.stdin(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    // This is far more than the pipe and the sample hold, so writing has begun when it returns.
    let rows = format!("{}\n", "x".repeat(99)).repeat(120_000);
    child.stdin.as_mut().unwrap().write_all(rows.as_bytes()).unwrap();
    crate::interrupt(&child);
    assert_eq!(child.wait().unwrap().code(), Some(130));
    folder.is_untouched("out.csv", 1);
}
