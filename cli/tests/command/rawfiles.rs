//! Rawfiles in, and results out.

use std::path::Path;

use crate::{Outcome, deferent_in, root};

fn copy_to(folder: &Path, name: &str) {
    std::fs::copy(root().join("cli/tests/cases/spice/own").join(name), folder.join(name)).unwrap();
}

fn eval(folder: &Path, arguments: &[&str]) -> Outcome {
    deferent_in(folder, &[&["eval"], arguments].concat(), b"")
}

fn values(folder: &Path, file: &str, source: &str) -> serde_json::Value {
    eval(folder, &["--json", "--load", file, source]).json_lines()[0]["value"].take()
}

#[test]
fn results_are_written_with_their_scale() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    copy_to(folder, "ng-dc.raw");
    for file in ["out.csv", "out.raw"] {
        let outcome = eval(folder, &["--load", "ng-dc.raw", "-o", file, "v(in)[1,2]", "-v(in)[1,2]"]);
        assert_eq!((outcome.status, &*outcome.stdout), (0, ""), "{}", outcome.stderr);
    }
    let csv = std::fs::read_to_string(folder.join("out.csv")).unwrap();
    assert_eq!(csv, "v(v-sweep),\"v(in)[1,2]\",\"'-v(in)[1,2]\"\n-0.75,-0.75,0.75\n-0.5,-0.5,0.5\n");
    assert_eq!(values(folder, "out.raw", "\"v(in)[1_2]\""), values(folder, "ng-dc.raw", "v(in)[1,2]"));
}

#[test]
fn a_fault_leaves_files_as_they_were() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    copy_to(folder, "ng-dc.raw");
    std::fs::write(folder.join("old.csv"), "kept").unwrap();
    assert_eq!(eval(folder, &["--load", "ng-dc.raw", "-o", "old.csv", "v(in)", "1/0"]).status, 1);
    assert_eq!(eval(folder, &["--load", "ng-dc.raw", "-o", "./ng-dc.raw", "v(in)"]).status, 2);
    assert_eq!(eval(folder, &["--load", "ng-dc.raw", "-o", "out.txt", "v(in)"]).status, 2);
    assert_eq!(std::fs::read_to_string(folder.join("old.csv")).unwrap(), "kept");
    assert_eq!(folder.read_dir().unwrap().count(), 2);
}

#[test]
fn a_truncated_file_gives_its_whole_points() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    copy_to(folder, "ng-tran-bin.raw");
    let bytes = std::fs::read(folder.join("ng-tran-bin.raw")).unwrap();
    std::fs::write(folder.join("cut.raw"), &bytes[..bytes.len() - 3]).unwrap();
    assert!(eval(folder, &["--load", "cut.raw", "1"]).stderr.starts_with("warning: "));
    assert_eq!(
        values(folder, "cut.raw", "v(out)"),
        values(folder, "ng-tran-bin.raw", "v(out)[0,length(time)-2]")
    );
}

#[test]
#[ignore = "needs ngspice"]
fn ngspice_and_deferent_read_each_other() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    let ngspice = |commands: &str| {
        let deck = format!(
            "filter\nv1 in 0 dc 0 ac 1\nr1 in out 1k\nc1 out 0 1u\n.control\n{commands}\nquit\n.endc\n.end\n"
        );
        std::fs::write(folder.join("deck.cir"), deck).unwrap();
        assert!(
            std::process::Command::new("ngspice")
                .args(["-b", "-n", "deck.cir"])
                .current_dir(folder)
                .output()
                .unwrap()
                .status
                .success()
        );
    };
    ngspice("ac dec 5 1 10k\nwrite theirs.raw");
    assert_eq!(
        eval(
            folder,
            &["--load", "theirs.raw", "-o", "ours.raw", "let gain = db(v(out)/v(in))", "gain", "v(out)"]
        )
        .status,
        0
    );
    ngspice(
        "load ours.raw\nlet miss = real(gain) - db(v(out))\nset filetype=ascii\nwrite back.raw miss gain",
    );
    let number = |source| values(folder, "back.raw", source)["re"][0].as_f64().unwrap();
    assert_eq!((number("length(gain)"), number("sum(abs(miss) > 1e-12)")), (21.0, 0.0));
    // The corner of the filter is at 1 / (2 pi R C).
    assert!(number("sum(abs(gain + 10*log10(1 + (2*pi*re(frequency)*1m)^2)))") < 1e-9);
}
