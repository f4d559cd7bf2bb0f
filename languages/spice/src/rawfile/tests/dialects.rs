//! Sound files.

use super::*;
use crate::rawfile::shape::Shape;
use crate::rawfile::{looks_like_one, number};

#[test]
fn text_in_any_spacing_and_case() {
    let head = header("complex", 2, &["frequency Hz grid=2", "12 V"]);
    let usual = format!("{head}Values:\n 0\t1,0\n\t2.5e0, -3\n\n1 10,0 +.5,4E-1\n");
    let forms = [
        usual.clone().into_bytes(),
        usual.to_uppercase().replace('\n', "\r\n").into(),
        format!("\u{feff}{usual}").into(),
        wide(&usual),
        wide(&format!("\u{feff}{usual}")),
    ];
    for bytes in forms {
        assert!(looks_like_one(&bytes));
        let plot = &sound(&bytes)[0];
        assert_eq!(table(plot), [[1.0, 0.0, 10.0, 0.0], [2.5, -3.0, 0.5, 0.4]]);
        assert_eq!((&*plot.traces[1].name, &*plot.traces[1].kind), ("v(12)", "V"));
    }
    assert!([&b""[..], b"\xff\xfe", b"time,v\n", b"T"].iter().all(|start| !looks_like_one(start)));
}

#[test]
fn later_plots_inherit_and_other_text_is_skipped() {
    let head = header("real\nCommand: shell false\n.param a=1", 1, &["a", "b"]);
    let untitled = head.replace("Title: t\nDate: d\n", "");
    let bytes =
        [binary(&head, &[1.0, 2.0]), text(&untitled, "0 3 4\nTIME,A\n1,2\n"), binary(&head, &[5.0, 6.0])];
    let plots = sound(&bytes.concat());
    assert_eq!(plots.iter().flat_map(table).flatten().collect::<Vec<_>>(), [1.0, 2.0, 3.0, 4.0, 5.0, 6.0]);
    assert_eq!([&plots[1].title, &plots[1].date, &plots[1].description], ["t", "d", "p"]);
}

#[test]
fn dimensions_and_scales() {
    let variables = ["a", "b V dims=2 scale=3", "c dims=2,2", "d dims=9,9"];
    let shapes = |dims: &str| -> Vec<_> {
        let plots = sound(&binary(&header(&format!("real\nDimensions: {dims}"), 6, &variables), &[1.0; 24]));
        assert_eq!(plots[0].traces[1].scale.as_deref(), Some("v(3)"));
        plots[0].traces.iter().map(|trace| (numbers(trace).len(), trace.dims.clone())).collect()
    };
    assert_eq!(shapes("2,3"), [(6, vec![2, 3]), (2, vec![]), (4, vec![2, 2]), (6, vec![2, 3])]);
    for unfit in ["2,2", "6", "0,6", "x", "9999999999999,9999999999999"] {
        assert_eq!(shapes(unfit)[0], (6, vec![]));
    }
}

#[test]
fn ngspice_frequency_loses_its_junk() {
    let bytes = binary(&header("complex", 1, &["frequency frequency", "a"]), &[10.0, f64::NAN, 1.0, 2.0]);
    assert_eq!(table(&sound(&bytes)[0]), [[10.0, 0.0], [1.0, 2.0]]);
}

#[test]
fn ltspice_layouts() {
    let by_point = [doubles(&[1.0]), singles(&[0.5]), doubles(&[-2.0]), singles(&[-4.0])];
    let narrow = header("real\nOffset: 0\nCommand: LTspice", 2, &["time time", "V(µ)"]) + "Binary:\n";
    let files = [
        ltspice("real forward", 2, &by_point),
        ltspice("real double", 2, &[doubles(&[1.0, 0.5, -2.0, -4.0])]),
        ltspice("real FastAccess", 2, &[doubles(&[1.0, -2.0]), singles(&[0.5, -4.0])]),
        [narrow.into(), by_point.concat()].concat(),
    ];
    for bytes in files {
        let plot = &sound(&bytes)[0];
        assert_eq!(table(plot), [[1.0, 2.0], [0.5, -4.0]]);
        assert_eq!(plot.traces[1].name, "V(µ)");
    }
}

#[test]
fn stepped_runs_of_one_length_get_dimensions() {
    let dims = |times: &[f64]| {
        let data = [doubles(times), singles(&vec![0.0; times.len()])];
        sound(&ltspice("real stepped fastaccess", times.len(), &data))[0].traces[1].dims.clone()
    };
    assert_eq!(dims(&[1.0, 2.0, 3.0, -1.0, 2.5, 3.0]), [2, 3]);
    for flat in [&[0.0, 1.0, 0.0, 1.0, 2.0, 3.0][..], &[0.0, 1.0, 0.0], &[0.0, 1.0], &[0.0, 0.0]] {
        assert!(dims(flat).is_empty());
    }
}

#[test]
fn qspice_scale_is_real() {
    let head = header("complex\nCommand: QSPICE64\n.alias F Frequency", 2, &["Frequency", "V(a)"]);
    for bytes in [binary(&head, &[1.0, 2.0, 3.0, 4.0, 5.0, 6.0]), text(&head, "0 1 2,3\n1 4 5,6\n")] {
        assert_eq!(table(&sound(&bytes)[0]), [vec![1.0, 4.0], vec![2.0, 3.0, 5.0, 6.0]]);
    }
}

#[test]
fn byte_order_follows_the_evidence() {
    let usual = header("real", 4, &["a V plot=0 grid=0"]);
    let spectre = usual.replace("\nVariables:\n", "\nVariables:");
    let values = [1.0, 2.0, 3.0, 4.0];
    let swapped = values.map(|x: f64| f64::from_bits(x.to_bits().swap_bytes()));
    for (head, stored) in [(&spectre, swapped), (&spectre, values), (&usual, swapped), (&usual, values)] {
        assert_eq!(table(&sound(&binary(head, &stored))[0]), [values]);
    }
}

#[test]
fn data_span_many_chunks() {
    let values: Vec<f64> = (0..40_000).map(|i| f64::from(i).sin() * 1e-3).collect();
    let lines: String = values.iter().enumerate().map(|(i, x)| format!("{i}\t{i}\n\t{x:e}\n")).collect();
    let pairs: Vec<f64> = values.iter().flat_map(|&x| [1.0, x]).collect();
    let head = header("real", values.len(), &["a", "b"]);
    for bytes in [text(&head, &lines), wide(&format!("{head}Values:\n{lines}")), binary(&head, &pairs)] {
        assert!(numbers(&sound(&bytes)[0].traces[1]) == values);
    }
}

#[test]
fn loading_leaves_binary_data_unread() {
    let file = Memory::new(&binary(&header("real", 1u64 << 30, &["a", "b"]), &[]), 0, 16 << 30);
    let (plots, _) = open(file.clone()).unwrap();
    assert!(file.bytes_read.load(Ordering::Relaxed) < 16 << 10);
    let trace = &plots[0].traces[0];
    assert_eq!(trace.column.decode(&mut Ledger::default(), trace.len).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn numbers_that_are_not_finite() {
    let bytes = text(&header("real", 5, &["a"]), "0 inf 1 -1.#INF00e+000 2 -nan 3 -nan(ind) 4 1.#QNAN\n");
    assert_eq!(format!("{:?}", table(&sound(&bytes)[0])), "[[inf, -inf, NaN, NaN, NaN]]");
}

#[test]
fn the_quick_check_of_numbers_agrees_with_parsing() {
    let pieces: [&[u8]; 10] = [b"", b"1", b"2345678", b".", b"e", b"-", b"+", b":", b"/", b"\xb9"];
    for choice in 0..100_000 {
        let word = [1, 10, 100, 1000, 10_000].map(|place| pieces[choice / place % 10]).concat();
        assert_eq!(number::is_valid(&word), number::parse(&word).is_some(), "{}", word.escape_ascii());
    }
}

#[test]
fn only_valid_numbers_fit_a_shape() {
    let shape = Shape::of(b"1.25e+03").unwrap();
    let sample = *b"\t-9.87e-65\n                                ";
    assert_eq!(shape.leading(&sample, 2), (1, 10));
    for (at, byte) in (2..=10).flat_map(|at| (0..=u8::MAX).map(move |byte| (at, byte))) {
        let mut text = sample;
        text[at] = byte;
        let is_number = number::parse(&text[1..10]).is_some() && b" \t\n\r\x0c,".contains(&text[10]);
        assert!(is_number || shape.leading(&text, 1) == (0, 0), "{}", text.escape_ascii());
    }
}
