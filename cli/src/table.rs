//! `deferent table`

use std::io::{self, IsTerminal};
use std::path::Path;

use deferent::table::{OnError, Summary};
use deferent::{Engine, ErrorKind};
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use crate::arguments::{Options, Table};
use crate::diagnostics::{complain, hint, show};
use crate::interrupt;
use crate::output::Output;

pub fn run(arguments: &Table, mut engine: Engine, options: &Options, output: &mut Output) -> io::Result<()> {
    let sources = arguments.formulas.iter().map(|(_, source)| source).chain(&arguments.filter);
    sources.for_each(|source| hint(&engine, source.trim(), options));
    let file = options.output.as_deref().filter(|&file| file != Path::new("-"));
    let bar = progress_bar(file.is_some() || !io::stdout().is_terminal());
    let (for_warnings, for_rows) = (bar.clone(), bar.clone());
    engine.on_warning(move |warning| for_warnings.suspend(|| show(&warning)));
    interrupt::cancel(&mut engine);
    let input = arguments.input().on_progress(move |rows, part| advance(&for_rows, rows, part));
    let outcome = arguments.formulas(&engine).convert(input, arguments.output(file, output.is_json));
    bar.finish_and_clear();
    match outcome {
        Ok(summary) => tell(&summary, arguments.on_error),
        Err(error) if error.kind() == ErrorKind::Cancelled => {}
        Err(error) => output.error(&error)?,
    }
    output.was_interrupted = interrupt::is_requested();
    Ok(())
}

const BAR_STEPS: u64 = 1000;

/// It shows only on a terminal.
fn progress_bar(is_wanted: bool) -> ProgressBar {
    let target = if is_wanted { ProgressDrawTarget::stderr() } else { ProgressDrawTarget::hidden() };
    let style =
        ProgressStyle::with_template("{spinner} {msg}").unwrap_or_else(|_| ProgressStyle::default_spinner());
    ProgressBar::with_draw_target(None, target).with_style(style)
}

fn advance(bar: &ProgressBar, rows: u64, part: Option<f64>) {
    if let Some(part) = part {
        if let (None, Ok(style)) =
            (bar.length(), ProgressStyle::with_template("{wide_bar} {percent:>3}%  {msg}  {eta} left"))
        {
            bar.set_style(style);
            bar.set_length(BAR_STEPS);
        }
        bar.set_position((part * BAR_STEPS as f64) as u64);
    }
    bar.set_message(format!("{rows} rows"));
}

fn tell(summary: &Summary, on_error: OnError) {
    let rows = |count: u64| format!("{count} of {} rows", summary.rows_in());
    if let Some(first) = summary.first_failure() {
        let fate = if on_error == OnError::Skip { "left out" } else { "given nulls" };
        complain(&format!(
            "note: {} failed, and were {fate}. The first: {}",
            rows(summary.failed()),
            first.message()
        ));
    }
    if summary.warnings() > 10 {
        complain(&format!("note: there were {} warnings in all", summary.warnings()));
    }
    if summary.guarded() > 0 {
        complain(&format!(
            "note: a spreadsheet would run {} of the cells as formulas, so they have a ' in front. --raw-text turns this off",
            summary.guarded()
        ));
    }
}
