//! Loading and checking MWorks experiments, and their Python.

use crate::{Outcome, deferent_in};

/// Runs the command among these files. `main` stands for `--load` and the first of them.
fn among(files: &[(&str, &str)], arguments: &[&str]) -> Outcome {
    let folder = tempfile::tempdir().unwrap();
    files.iter().for_each(|(name, text)| std::fs::write(folder.path().join(name), text).unwrap());
    deferent_in(folder.path(), &[&["--load", files[0].0], arguments].concat(), b"")
}

fn places_and_messages(outcome: &Outcome) -> Vec<String> {
    let describe = |error: &serde_json::Value| {
        Some(format!("{}:{}: {}", error["file"].as_str()?, error["line"], error["message"].as_str()?))
    };
    outcome.json_lines().iter().filter_map(|line| describe(&line["error"])).collect()
}

#[test]
fn mwel_loads_in_three_passes_with_macros_and_conditionals() {
    let main = "%include more\n%include 'more.mwel'\nselection s (values = a, 4:5)\na += 10\nvar b = twice(a + 1) /* one /* two */ */\n\
                %ifdef twice\n var c (default_value = '1 + 2')\n%else\n var c = 0\n%end\n%define set(target, to)\n target = to\n%end\nvar d = [0]\nset (target = d[1]; to = 'x')\n";
    let outcome = among(
        &[("main.mwel", main), ("more.mwel", "%define twice(x) 2 * x\nvar a = 1\n")],
        &["eval", "[a, b, c, d, s, twice(twice(a))]"],
    );
    assert_eq!(outcome.stdout + &outcome.stderr, "[11, 4, 3, [0, \"x\"], 11, 44]\n");
}

#[test]
fn xml_loads_typed_defaults_and_structured_assignments() {
    let main = r##"<monkeyml><variables>
        <variable tag="n" type="Integer" default_value="7 / 2"/><variable tag="s" type="string" default_value="a &lt; $b"/>
        <variable tag="l" type="list" default_value="1:3"/><variable tag="d" default_value="0"/></variables>
        <variable_assignment variable="d"><dictionary><dictionary_element><key>k</key><value type="integer">2</value></dictionary_element></dictionary></variable_assignment>
        <variable_assignment variable="#mainScreenInfo" type="any" value="{'width': 2, 'height': 1, 'distance': 1}"/></monkeyml>"##;
    let outcome = among(&[("main.xml", main)], &["eval", "[n, s, l, d, display_bounds('top')]"]);
    assert_eq!(outcome.stdout + &outcome.stderr, "[3, \"a < \\$b\", [1, 2, 3], {\"k\": 2}, 22.5]\n");
}

#[test]
fn a_bad_include_is_reported_where_it_stands() {
    let faults = |files| places_and_messages(&among(files, &["eval", "--json", "1"])).join("\n");
    let (missing, cycle) = (
        faults(&[("a.mwel", "\n%include gone\n")]),
        faults(&[("a.mwel", "%include b\n"), ("b.mwel", "\n\n%include a\n")]),
    );
    assert!(missing.starts_with("a.mwel:2: ") && missing.contains("gone.mwel"), "{missing}");
    assert!(cycle.starts_with("b.mwel:3: ") && cycle.contains("a.mwel"), "{cycle}");
}

#[test]
fn check_finds_each_fault_in_a_protocol() {
    let main = "var count = 0\nprotocol {\n while (cuont < 3) {\n  count = sqr(2)\n  report ('$count of $total')\n  wait (2 +* 3)\n  count += pow(2)\n }\n}\n";
    let outcome = among(&[("main.mwel", main)], &["check", "--json"]);
    let wanted = [
        "main.mwel:3: unknown name `cuont`",
        "main.mwel:4: unknown function `sqr`",
        "main.mwel:5: unknown name `total`",
        "main.mwel:6: expected a value, found `*`",
        "main.mwel:7: `pow` takes 2 arguments, but was given 1",
    ];
    assert_eq!((outcome.status, places_and_messages(&outcome)), (1, wanted.map(String::from).into()));
    let xml =
        "<monkeyml>\n<protocol>\n<action type=\"assert\"\n condition=\"1 &lt; nope\"/></protocol></monkeyml>";
    assert_eq!(
        places_and_messages(&among(&[("main.xml", xml)], &["check", "--json"])),
        ["main.xml:4: unknown name `nope`"]
    );
}

#[test]
fn python_needs_leave_and_takes_values_as_data() {
    let files = [
        ("main.mwel", "python_file ('helpers.py')\n"),
        ("helpers.py", "calls = []\nprint('loaded')\ndef echo(x):\n    calls.append(x)\n    return x\n"),
    ];
    assert!(among(&files, &["eval", "py_eval('1')"]).stderr.contains("--allow-python"));
    let value = r#"[true, 1, 1e309, "'); quit() #", {2: [0.5]}]"#;
    let steps = [
        &format!("py_call('echo', {value}) == {value}"),
        "py_eval('len(calls)')",
        "py_eval('{1}') + py_eval('1/0')",
        "py_eval('1 +')",
        "py_eval('(2**62, None)')",
    ];
    let outcome =
        among(&files, &[&["eval", "--allow-python", "--json", "--keep-going"][..], &steps].concat());
    let results = outcome.json_lines();
    assert_eq!(
        [0, 1, 2, 4].map(|step| results[step]["text"].as_str().unwrap()),
        ["true", "1", "0", "[4611686018427387904, ]"]
    );
    assert_eq!(
        (results[2]["warnings"].as_array().unwrap().len(), &results[3]["error"]["kind"], &*outcome.stderr),
        (2, &"host".into(), "loaded\n")
    );
}
