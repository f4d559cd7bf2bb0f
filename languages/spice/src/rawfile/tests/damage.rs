//! Files that are unfinished, damaged or hostile.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::*;

fn samples() -> Vec<Vec<u8>> {
    let (real, complex) = (header("real", 3, &["a V", "b V dims=3"]), header("complex", 2, &["a"]));
    let lines = "0 1.000000e+00 2.000000e-10\n1 3.000000e+00 4.000000e+00\n2 5.000000e+00 -6.000000e-10\n";
    let in_text =
        [text(&real, lines), text(&complex, "0 1.000000e+00,2.000000e+00\n1 3.000000e+00,4.000000e+01\n")];
    vec![
        in_text.concat(),
        wide(&format!("{real}Values:\n{lines}")),
        [binary(&real, &[1.0, 2.0, 3.0, 4.0, 5.0, 6.0]), binary(&complex, &[1.0, 2.0, 3.0, 4.0])].concat(),
        ltspice(
            "real stepped",
            4,
            &[0.0, 1.0, 0.0, 1.0].map(|time| [doubles(&[time]), singles(&[2.0])].concat()),
        ),
        ltspice("real fastaccess", 2, &[doubles(&[0.0, 1.0]), singles(&[2.0, 3.0])]),
    ]
}

#[test]
fn every_truncation_gives_true_numbers_or_an_error() {
    for sample in samples() {
        let whole: Vec<_> = sound(&sample).iter().flat_map(table).collect();
        let mut has_loaded = false;
        for len in 0..sample.len() {
            let Ok((plots, warnings)) = load(&sample[..len]) else {
                assert!(!has_loaded, "a longer piece fails, at {len}");
                continue;
            };
            has_loaded = true;
            for (part, whole) in plots.iter().flat_map(table).zip(&whole) {
                assert!(whole.starts_with(&part), "at {len}");
            }
            assert!(!warnings.is_empty() || sample[len..].starts_with(b"Title"), "no warning at {len}");
        }
    }
}

#[test]
fn what_loads_after_random_damage_can_be_decoded() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    for sample in samples() {
        for _ in 0..2000 {
            let mut bytes = sample.clone();
            for _ in 0..random.random_range(1..4) {
                let at = random.random_range(0..bytes.len());
                match random.random_range(0..3) {
                    0 => bytes[at] = random.random(),
                    1 => bytes.insert(at, b"09 ,\n:"[random.random_range(0..6)]),
                    _ => drop(bytes.remove(at)),
                }
            }
            match load(&bytes) {
                Ok((plots, _)) => assert!(plots.iter().flat_map(table).all(|trace| !trace.is_empty())),
                Err(error) => assert!(error.message().contains("x.raw")),
            }
        }
    }
}

#[test]
fn a_missing_or_absurd_count_gives_the_points_there_are() {
    for count in ["0", "    ", "1000000000000", "18446744073709551615"] {
        let head = header("real", count, &["a", "b"]);
        for bytes in [binary(&head, &[1.0, 2.0, 3.0, 4.0, 5.0]), text(&head, "0 1 2\n1 3 4\n2 5 6")] {
            let (plots, warnings) = load(&bytes).unwrap();
            assert_eq!(table(&plots[0]), [[1.0, 3.0], [2.0, 4.0]]);
            assert!(
                warnings[0].starts_with("x.raw: the plot `p` is") && warnings[0].contains("2 whole points")
            );
        }
    }
}

#[test]
fn a_plot_with_no_count_ends_at_the_next() {
    let (open, next) = (header("real", 0, &["a"]), binary(&header("real", 1, &["a"]), &[7.0]));
    for (first, lens) in [
        (binary(&open, &[1.0; 100]), &[100, 1][..]),
        (text(&open, "0 1\n"), &[1, 1]),
        (binary(&open, &[]), &[1]),
    ] {
        let (plots, _) = load(&[first, next.clone()].concat()).unwrap();
        assert_eq!(plots.iter().map(|plot| plot.traces[0].len).collect::<Vec<_>>(), lens);
    }
}

#[test]
fn surplus_data_and_a_missing_last_line_break_are_warned_of() {
    let head = header("real", 1, &["a"]);
    for bytes in [binary(&head, &[1.0, 2.0]), text(&head, "0 1\n1 2\n"), text(&head, "0 1")] {
        let (plots, warnings) = load(&bytes).unwrap();
        assert_eq!((table(&plots[0]), warnings.len()), (vec![vec![1.0]], 1));
    }
}

#[test]
fn errors_give_the_cause_and_the_place() {
    let head = header("real", 2, &["a", "b"]);
    let cases = [
        (Vec::new(), "it is empty"),
        (b"\nhello".into(), "it is not a rawfile: expected `Title:`, at line 2"),
        (head.clone().into(), "it ends before `Values:` or `Binary:`, at line 10"),
        (text(&head.replace('\n', "\r"), "0 1 2\r"), "its lines end in a carriage return alone, at line 1"),
        (text(&head, "0 1"), "it ends without one whole point, at line 11"),
        (text(&head, "0 1 2\n1 3x 4\n"), "expected a number but found `3x`, at line 12"),
        (text(&head, "0 1 2\n1 3\0 4\n"), "expected a number but found the byte 0x00, at line 12"),
        (text(&head, "0 1\n1 3 4\n"), "expected the index of point 1 but found `3`, at line 12"),
        (
            text(&head, "0 1 2\nTitle: u\n"),
            "expected the index of point 1 but found the start of another plot, at line 12",
        ),
        (text(&header("real", -1, &["a"]), ""), "`-1` is not a possible number of points, at line 6"),
        (text(&header("real", 1, &[]), ""), "the header lists no variables, at line 8"),
        (text(&header("real", 1, &[""]), ""), "`0` is not the index and the name of a variable, at line 8"),
        (
            text(&head.replace("les: 2", "les: 99999999999"), ""),
            "the header lists 2 variables, but `No. Variables` is 99999999999, at line 10",
        ),
        (
            [binary(&head, &[1.0]), b"Title: u\n".into()].concat(),
            "a plot starts before the last one has its 2 points, at byte 109",
        ),
        (
            [binary(&head, &[1.0; 4]), b"Title: u\nNo. Points: x\n".into()].concat(),
            "`x` is not a possible number of points, at byte 142",
        ),
    ];
    for (bytes, expected) in cases {
        assert_eq!(load(&bytes).unwrap_err().message(), format!("cannot load x.raw: {expected}"));
    }
}

#[test]
fn endless_lines_and_words_are_refused_early() {
    for start in [b"Title: ".into(), text(&header("real", 1, &["a"]), "0 ")] {
        let file = Memory::new(&start, b'1', 1 << 40);
        assert_eq!(open(file.clone()).unwrap_err().kind(), ErrorKind::Io);
        assert!(file.bytes_read.load(Ordering::Relaxed) < 4 << 20);
    }
}

#[test]
fn headers_are_held_to_the_limits() {
    let many_variables = text(&header("real", 1, &["a"; 50_000]), "");
    for file in [Memory::new(&many_variables, 0, 0), Memory::new(b"Title: t", b'\n', 1 << 40)] {
        assert_eq!(open(file).unwrap_err().kind(), ErrorKind::Limit);
    }
}
