//! Reading CSV as people really save it.

use std::path::Path;

use crate::{Outcome, deferent_in};

/// Runs `deferent table` on a file of these bytes. `flags` are split at spaces.
fn table(bytes: &[u8], flags: &str) -> Outcome {
    let test = std::thread::current().name().unwrap().replace("::", "-");
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(test);
    std::fs::create_dir_all(&folder).unwrap();
    std::fs::write(folder.join("in.csv"), bytes).unwrap();
    let arguments: Vec<&str> = ["table", "in.csv"].into_iter().chain(flags.split_whitespace()).collect();
    deferent_in(&folder, &arguments, b"")
}

/// `notice` is part of what standard error says. If it is empty, nothing may be said.
fn check(bytes: &[u8], flags: &str, expected: &str, notice: &str) {
    let (outcome, start) = (table(bytes, flags), bytes[..bytes.len().min(200)].escape_ascii());
    assert_eq!((outcome.status, outcome.stdout.as_str()), (0, expected), "{start}\n{}", outcome.stderr);
    let is_right = outcome.stderr.contains(notice) && outcome.stderr.is_empty() == notice.is_empty();
    assert!(is_right, "{start}\n{}", outcome.stderr);
}

fn check_error(bytes: &[u8], flags: &str, parts: &[&str]) {
    let (outcome, start) = (table(bytes, flags), bytes[..bytes.len().min(200)].escape_ascii());
    let is_right = outcome.status == 1 && parts.iter().all(|part| outcome.stderr.contains(part));
    assert!(is_right, "{start}\n{parts:?}\n{}", outcome.stderr);
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn every_way_of_saving_gives_the_same_result() {
    let (flags, expected) = ("-e n=x*2", "id,name,x,n\n007,Zoë,1.25,2.5\n8,,1000.75,2001.5\n");
    let clean = "id,name,x\n007,Zoë,1.25\n8,,1000.75\n";
    for (text, notice) in [
        (clean, ""),
        (clean.trim_end(), ""),
        (&format!("\u{feff}{clean}\u{1a}"), ""),
        (&clean.replace('\n', "\r\n"), ""),
        (&clean.replace('\n', "\r"), ""),
        (&clean.replace('\n', "\r\r\n"), ""),
        (&clean.replace('\n', ",,\n"), ""),
        (&clean.replace('\n', "\n,,\n \n"), ""),
        (&clean.replace(',', "\t"), ""),
        (&clean.replace(',', "|"), ""),
        (&clean.replace(',', " ,\u{a0}"), ""),
        ("\"id\", \"name\" ,\"x\"\n\"007\", \"Zoë\",\"1.25\"\n8,\"\",1000.75\n", ""),
        ("id;name;x\n007;Zoë;1,25\n8;;1000,75\n", ""),
        ("sep=;\nid;name;x\n007;Zoë;1,25\n8;;1.000,75\n", ""),
        ("id,name,x\n007,Zoë,\"1,25\"\n8,,\"1000,75\"\n", "--decimal"),
        (&format!("Sales\n{clean}"), "--header-line"),
        (&format!("Sales,,\n,,\n{clean}"), "line 3"),
        (&format!("Sales; by name\nMade:,today\n\n{clean}"), "line 4"),
        (&format!("# one, two, three\n{clean}"), "line 2"),
    ] {
        check(text.as_bytes(), flags, expected, notice);
    }
    for text in [clean, &format!("\u{feff}{clean}")] {
        check(&utf16(text, u16::to_le_bytes), flags, expected, "");
        check(&utf16(text, u16::to_be_bytes), flags, expected, "");
    }
    check(b"id,name,x\n007,Zo\xeb,1.25\n8,,1000.75\n", flags, expected, "--encoding");
    check(b"id,name,x\n007,Zo\x91,1.25\n8,,1000.75\n", "-e n=x*2 --encoding mac-roman", expected, "");
}

#[test]
fn cells_and_names() {
    for (text, flags, expected, notice) in [
        ("a,b\n\"x\r\n\"\"y\"\"\",5\" nail\n", "", "a,b\n\"x\n\"\"y\"\"\",\"5\"\" nail\"\n", ""),
        ("a\tb\n\"x\" y\t1\n", "", "a,b\n\"\"\"x\"\" y\",1\n", ""),
        ("a\n1\n\n\"\"\n", "-e n=1", "a,n\n1,1\n,1\n", ""),
        ("a\n1,5\n2,25\n", "", "a\n1.5\n2.25\n", "--decimal"),
        ("a,b\n", "", "a,b\n", ""),
        ("#,b\n1,2\n", "", "#,b\n1,2\n", ""),
        ("a,,a,a_2\n1,2,3,4\n", "", "a,column2,a_3,a_2\n1,2,3,4\n", "`a_3`"),
        ("1,2\n3,4\n", "--header-line 0", "column1,column2\n1,2\n3,4\n", ""),
        ("x,\"y\na,b\n1,2\n", "--header-line 2", "a,b\n1,2\n", ""),
        ("a:b\n1:2\n", "--delimiter :", "a,b\n1,2\n", ""),
        ("a;b\n1,5;x,y\n", "", "a,b\n1.5,\"x,y\"\n", ""),
        ("a,b\n1,2,3\n4\n5,6\n", "--on-error skip", "a,b\n5,6\n", "2 of 3"),
    ] {
        check(text.as_bytes(), flags, expected, notice);
    }
    let cyrillic = b"a,b\n\xcc\xee\xf1\xea\xe2\xe0,\xcd\xee\xe2\xee\xf1\xe8\xe1\xe8\xf0\xf1\xea\n";
    check(cyrillic, "", "a,b\nМосква,Новосибирск\n", "windows-1251");
}

#[test]
fn numbers() {
    for (cell, flags, expected) in [
        ("+1.5", "", "1.5"),
        ("−.5", "", "-0.5"),
        ("25e-2", "", "0.25"),
        ("-1234.567", "", "-1234.567"),
        ("0.30000000000000004", "", "0.30000000000000004"),
        ("1,234.5", "", "1234.5"),
        ("12,34,567.5", "", "1234567.5"),
        ("1'234.5", "", "1234.5"),
        ("1\u{202f}234,5", "", "1234.5"),
        ("0,123", "", "0.123"),
        ("1,234", "--decimal ,", "1.234"),
        ("1,234", "--decimal . --type x=int", "1234"),
        ("9007199254740993", "--type x=long", "9007199254740993"),
        ("12.00", "--type x=long", "12"),
        ("TRUE", "", "true"),
    ] {
        let flags = format!("-e n=x --select n {flags}");
        check(format!("k;x\na;{cell}\n").as_bytes(), &flags, &format!("n\n{expected}\n"), "");
    }
}

#[test]
fn typed_output_loses_nothing() {
    let text = b"a,b,c,d,e\n007,1234567890123456789,+49,1.5,True\n";
    let expected = "{\"a\":\"007\",\"b\":\"1234567890123456789\",\"c\":\"+49\",\"d\":1.5,\"e\":true}\n";
    check(text, "--to jsonl", expected, "");
    let late = format!("a,b\n{}007,x\n", "1,abcdefghijklmnopqrstuvwxyz\n".repeat(50_000));
    check_error(late.as_bytes(), "--to jsonl", &["line 50002", "`007`", "--type a=string"]);
}

#[test]
fn what_cannot_be_read_names_its_cause() {
    let cases: &[(&[u8], &str, &[&str])] = &[
        (b"", "", &["empty"]),
        (b"PK\x03\x04\0\0", "", &["xlsx"]),
        (b"a,x\n1,2\n", "--header-line 9", &["line 9", "--header-line"]),
        (b"a,x\n1,2\n", "--encoding klingon", &["klingon"]),
        (b"a,x\n\xc3\xa9,1\n\xe9,2\n", "", &["line 3", "0xE9", "--encoding"]),
        (b"a,x\n1,2\n3,\"4\n5,6\n", "", &["line 3", "never closed"]),
        (b"a,x\n\"1\"2,3\n", "", &["line 2", "closing quote"]),
        (b"Title\n\na,x\n1,2\n3,4\n5,6,7\n", "", &["line 6", "3 cells"]),
        (b"a,x\n1,2\n3\n", "", &["line 3", "1 cell"]),
        (b"a,x\n1,\"1,234\"\n", "-e n=x", &["`1,234`", "--decimal"]),
        (b"a;x\n1;1.234\n", "-e n=x", &["`1.234`", "--decimal"]),
        (b"a,x\n1,2\n1,N/A\n1,N/A\n", "-e n=x+x", &["line 3", "`N/A`", "--type x=string"]),
        (b"a,x\n1,$5\n1,12%\n1,(3)\n", "-e n=x+x", &["`$5`", "--type x=string"]),
        (b"a,x\n1,1.5\n", "-e n=x --type x=long", &["whole number"]),
        (b"a,x\n1,3000000000\n", "-e n=x --type x=int", &["--type x=long"]),
    ];
    cases.iter().for_each(|(bytes, flags, parts)| check_error(bytes, flags, parts));
}

#[test]
fn a_file_of_several_pieces() {
    let rows = |end: &str| -> String {
        (0..50_000).map(|row| format!("{row},\"one, \"\"two\"\"{end}3,{end}four, five, six\"{end}")).collect()
    };
    let (text, expected) = (format!("x,note\r\n{}", rows("\r\n")), format!("x,note\n{}", rows("\n")));
    let with = |last: &[u8]| [text.as_bytes(), last].concat();
    check(&with(b"1,caf\xe9"), "", &format!("{expected}1,café\n"), "windows-1252");
    check_error(&with(b"oops,a"), "-e n=x", &["line 150002", "`oops`"]);
    check_error(&with(b"1,\"a\r\n2,b"), "", &["line 150002", "never closed"]);
    check_error(&["é".as_bytes(), &with(b"1,caf\xe9")].concat(), "", &["line 150002", "--encoding"]);
}

#[test]
fn any_number_of_columns() {
    let line = |prefix: &str| (0..20_000).map(|n| format!("{prefix}{n}")).collect::<Vec<_>>().join(",");
    let text = format!("{}\n{}\n", line("c"), line(""));
    check(text.as_bytes(), "--select c19999,c7", "c19999,c7\n19999,7\n", "");
}
