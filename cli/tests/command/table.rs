//! `deferent table`: formulas, filters and failing rows.

use crate::{Outcome, deferent_in, root};

fn table(csv: &str, arguments: &[&str]) -> Outcome {
    deferent_in(&root(), &[&["table", "-"], arguments].concat(), csv.as_bytes())
}

#[test]
fn a_formula_replaces_its_column_and_sees_constants() {
    let outcome =
        table("max,x\n1,2\n", &["--set", "k=10", "--set", "f=function(v) v*k", "-e", "max = f(max(max, x))"]);
    assert_eq!(outcome.stdout, "max,x\n20.0,2\n", "{}", outcome.stderr);
}

#[test]
fn a_row_that_the_filter_drops_cannot_fail() {
    let outcome = table("n\n0\n2\n", &["--type", "n=long", "-e", "r = 10 / n", "--where", "n != 0"]);
    assert_eq!((outcome.status, &*outcome.stdout), (0, "n,r\n2,5\n"));
}

#[test]
fn failing_rows_stop_or_are_counted() {
    let run = |choice| table("x\n1\nabc\n3\n", &["-e", "y = 2 * x", "--on-error", choice]);
    let stopped = run("stop");
    assert!(
        stopped.status == 1
            && ["line 3", "y = 2 * x", "abc"].iter().all(|part| stopped.stderr.contains(part)),
        "{}",
        stopped.stderr
    );
    assert_eq!(run("nil").stdout, "x,y\n1,2.0\nabc,\n3,6.0\n");
    let skipped = run("skip");
    assert_eq!((skipped.status, &*skipped.stdout), (0, "x,y\n1,2.0\n3,6.0\n"));
    assert!(skipped.stderr.starts_with("note: 1 of 3 rows failed"));
}

#[test]
fn a_name_with_a_space_gets_its_spelling() {
    assert!(table("Unit Price\n1\n", &["-e", "y = 2 * unit price"]).stderr.contains("`col(\"Unit Price\")`"));
}

#[test]
fn a_table_with_no_rows_keeps_its_header() {
    assert_eq!(table("x\n", &["-e", "y = 2 * x"]).stdout, "x,y\n");
}

#[test]
fn a_misspelt_column_is_found_before_any_row() {
    for arguments in [
        ["-e", "y = prise"],
        ["--select", "prise"],
        ["--type", "prise=long"],
        ["--where", "col(\"prise\") > 0"],
    ] {
        let outcome = table("price\n1\n", &arguments);
        assert!(
            outcome.stdout.is_empty() && outcome.stderr.contains("did you mean `price`?"),
            "{}",
            outcome.stderr
        );
    }
}
