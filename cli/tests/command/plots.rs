//! `--plot`: what is in the pictures.

use regex::Regex;

use crate::{Outcome, deferent, root};

const AC: &str = "cli/tests/cases/spice/own/ng-ac.raw";
const TRANSIENT: &str = "cli/tests/cases/spice/own/ng-tran.raw";

/// Runs a command with `--plot`, and gives the file if one was written.
fn plot(name: &str, arguments: &[&str]) -> (Outcome, Option<Vec<u8>>) {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join(name);
    let outcome = deferent(&[arguments, &["--plot", file.to_str().unwrap()]].concat());
    (outcome, std::fs::read(file).ok())
}

struct Svg(String);

impl Svg {
    fn of(arguments: &[&str]) -> Self {
        let (outcome, file) = plot("plot.svg", arguments);
        assert_eq!(outcome.status, 0, "{arguments:?}: {}", outcome.stderr);
        Self(String::from_utf8(file.unwrap()).unwrap())
    }

    fn captures(&self, pattern: &str) -> Vec<String> {
        Regex::new(pattern).unwrap().captures_iter(&self.0).map(|found| found[1].to_owned()).collect()
    }

    fn assert_says(&self, expected: &[&str]) {
        let texts = self.captures(">([^<]*)</text>");
        assert!(expected.iter().all(|text| texts.iter().any(|found| found == text)), "{texts:?}");
    }

    fn x_of(&self, text: &str) -> f64 {
        self.captures(&format!(r#"<text x="([^"]*)"[^>]*>{text}<"#))[0].parse().unwrap()
    }

    /// The strokes of all the series, as points of the picture.
    fn strokes(&self) -> Vec<Vec<(f64, f64)>> {
        let point = |text: &str| text.split_once(',').map(|(x, y)| (x.parse().unwrap(), y.parse().unwrap()));
        let paths = self.captures(r#"stroke-width="1.75" d="([^"]*)""#).concat();
        paths.split('M').skip(1).map(|stroke| stroke.split(' ').filter_map(point).collect()).collect()
    }
}

#[test]
fn peaks_survive_thinning() {
    let spikes = "(vector(1meg) = 123457) * 3 - (vector(1meg) = 765431) * 2 + (vector(1meg) = 500001)";
    let svg = Svg::of(&["eval", "--lang", "spice", spikes]);
    let stroke = svg.strokes().concat();
    let level = stroke[0].1;
    let peaks: Vec<f64> = stroke.iter().map(|(_, y)| level - y).filter(|height| *height != 0.0).collect();
    assert_eq!(peaks.iter().map(|height| (height / peaks[1]).round()).collect::<Vec<_>>(), [3.0, 1.0, -2.0]);
    assert!(stroke.len() < 10_000 && stroke.is_sorted_by(|a, b| a.0 <= b.0));
}

#[test]
fn labels_stay_text() {
    let svg = Svg::of(&["eval", "{1, \"</text><script>&\u{1b}[2J\u{202e}\u{ffff}\".length()}"]);
    assert!(svg.0.contains("&lt;/text&gt;&lt;script&gt;&amp;\u{fffd}[2J\u{fffd}\u{fffd}"), "{}", svg.0);
    assert!(!svg.0.contains("<script") && !svg.0.contains(|c: char| c.is_control() && c != '\n'));
}

#[test]
fn an_ac_analysis_has_a_logarithmic_axis() {
    let svg = Svg::of(&["eval", "--load", AC, "v(out)"]);
    svg.assert_says(&["magnitude of v(out)", "frequency"]);
    let [a, b, c] = ["100 Hz", "1 kHz", "10 kHz"].map(|label| svg.x_of(label));
    assert!(b - a > 50.0 && ((c - b) - (b - a)).abs() < 0.2);
}

#[test]
fn each_unit_and_each_scale_has_its_panel() {
    let panels = |expressions: &[&str]| {
        let svg = Svg::of(&[&["eval", "--load", TRANSIENT], expressions].concat());
        svg.captures(">(time|index)<")
    };
    assert_eq!(panels(&["v(in)", "v(out)"]), ["time"]);
    assert_eq!(panels(&["v(in)", "v(in) * v(out)", "vector(3)"]), ["time", "time", "index"]);
}

#[test]
fn columns_and_blocks_are_curves() {
    Svg::of(&["eval", "[1, 2; 3, 4; 5, 6]"]).assert_says(&["[1, 2; 3, 4; 5, 6], column 1"]);
    assert_eq!(Svg::of(&["eval", "--lang", "ftm", "(new fmat 3 2 1 2 3 4 5 6)"]).strokes().len(), 2);
    assert_eq!(Svg::of(&["eval", "--lang", "mworks", "[[1, 2], [3, 4.5, 6]]"]).strokes().len(), 2);
    let nested = Svg::of(&["eval", "--load", "cli/tests/cases/spice/own/wr-nested-ac-bin.raw", "frequency"]);
    assert_eq!(nested.strokes().iter().map(Vec::len).collect::<Vec<_>>(), [4; 6]);
}

#[test]
fn what_is_no_number_is_a_gap() {
    assert_eq!(
        Svg::of(&["eval", "{1.0, 2.0, NaN, 1.0, 2.0, nil, 1.0, 2.0, Infinity, 1.0, 2.0}"]).strokes().len(),
        4
    );
}

#[test]
fn a_scale_that_turns_back_keeps_its_order() {
    let commands = ["setplot new", "compose x values 0 2 1 3", "x * x"];
    let stroke = Svg::of(&[&["eval", "--lang", "spice"], &commands[..]].concat()).strokes().concat();
    assert!(stroke[0].0 < stroke[2].0 && stroke[2].0 < stroke[1].0);
}

#[test]
fn any_range_has_ticks() {
    for (array, label) in [
        ("{5}", "5.0"),
        ("{0, 0}", "0.5"),
        ("{-1.7e308, 1.7e308}", "100e306"),
        ("{1.79e308, 1.79e308}", "170e306"),
        ("{1e-300, 3e-300}", "2.0e-300"),
        ("{0.0, 5e-324}", "0.5"),
        ("{1.0, 1.0000000000000002}", "1.00"),
    ] {
        let svg = Svg::of(&["eval", array]);
        svg.assert_says(&[label]);
        assert!(!svg.0.contains("NaN") && !svg.0.contains("inf"), "{array}");
    }
}

#[test]
fn a_png_decodes_and_shows_the_curve() {
    let file = plot("plot.PNG", &["eval", "{1, 3, 2}"]).1.unwrap();
    let mut reader = png::Decoder::new(std::io::Cursor::new(file)).read_info().unwrap();
    let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
    assert_eq!(reader.next_frame(&mut pixels).unwrap().width, 1600);
    assert!(pixels.chunks(3).filter(|&pixel| pixel == [0x1f, 0x6f, 0xd0]).count() > 2000);
}

#[test]
fn nothing_to_plot_is_an_error_and_leaves_no_file() {
    for (arguments, reason) in [
        (&["eval", "1", "{\"a\"}"][..], "an array of numbers"),
        (&["eval", "{NaN}"], "no finite number"),
        (&["eval", "zeroMatrixDouble(2, 1001)"], "1001 curves"),
        (&["model", "run", "examples/expression.xml", "--iterations", "0"], "no SequencePlotter"),
    ] {
        let (outcome, file) = plot("plot.svg", arguments);
        assert!(outcome.status == 1 && outcome.stderr.contains(reason), "{}", outcome.stderr);
        assert!(file.is_none());
    }
    assert_eq!(plot("plot.jpg", &["eval", "{1}"]).0.status, 2);
}

#[test]
fn a_model_draws_its_plotters() {
    let svg = Svg::of(&["model", "run", "examples/sinewave.xml"]);
    svg.assert_says(&["Plotter", "iteration"]);
    assert_eq!(svg.strokes().concat().len(), 400);
}

#[test]
#[cfg(unix)]
fn ctrl_c_ends_a_run_and_writes_its_plot() {
    use std::io::{BufRead, BufReader};
    use std::process::{Command, Stdio};

    let folder = tempfile::tempdir().unwrap();
    let mut child = Command::new(env!("CARGO_BIN_EXE_deferent"))
        .args(["model", "run", "--iterations", "0", "--json", "--plot", "run.svg"])
        .arg(root().join("examples/sinewave.xml"))
        .current_dir(&folder)
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
    lines.next();
    crate::interrupt(&child);
    let count = 1 + lines.count();
    assert_eq!(child.wait().unwrap().code(), Some(0));
    let svg = Svg(std::fs::read_to_string(folder.path().join("run.svg")).unwrap());
    assert!((2..=count).contains(&svg.strokes().concat().len()));
}
