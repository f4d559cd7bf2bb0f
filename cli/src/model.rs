//! `deferent model params` and `deferent model run`

use std::io;
use std::path::Path;
use std::time::{Duration, Instant};

use deferent::model::{Model, Run, Token};
use deferent::{Engine, ErrorKind};
use deferent_core::csv::cell;
use serde_json::json;

use crate::arguments::{ModelCommand, Options};
use crate::diagnostics::describe;
use crate::files::fault_in;
use crate::output::Output;
use crate::plot::Recording;
use crate::{interrupt, setup};

pub fn run(
    command: &ModelCommand,
    mut engine: Engine,
    options: &Options,
    output: &mut Output,
) -> io::Result<()> {
    let outcome = match command {
        ModelCommand::Params { file } => {
            setup::model(&engine, file, options).map(|model| list(model, output))
        }
        ModelCommand::Run { file, iterations, csv } => {
            interrupt::cancel(&mut engine);
            setup::model(&engine, file, options).and_then(|model| {
                let run = model.run(*iterations)?;
                Ok(match &options.plot {
                    Some(picture) => plot(&model, run, picture, *csv, output),
                    None => stream(run, *csv, output, |token, output| write(token, *csv, output)),
                })
            })
        }
    };
    outcome.unwrap_or_else(|error| output.error(&error))
}

fn list(mut model: Model, output: &mut Output) -> io::Result<()> {
    for path in model.parameters() {
        match (model.value(&path), output.is_json) {
            (Ok(Some(value)), true) => {
                let (path, text, ty) = (json!(path), json!(value.to_string()), json!(value.type_name()));
                output.line(format_args!(
                    r#"{{"path":{path},"text":{text},"type":{ty},"value":{}}}"#,
                    value.to_json()
                ))
            }
            (Ok(None), true) => output.line(json!({"path": path, "text": null, "type": null, "value": null})),
            (Err(error), true) => {
                output.fail();
                output.line(json!({"path": path, "error": describe(&error)}))
            }
            (Ok(Some(value)), false) => output.line(format_args!("{path} = {value}")),
            (Ok(None), false) => output.line(format_args!("{path} has no value")),
            (Err(error), false) => {
                output.line(format_args!("{path} has an error")).and_then(|()| output.error(&error))
            }
        }?;
    }
    Ok(())
}

/// Plotters' tokens go to the picture. They are printed too only where a program reads the output.
fn plot(model: &Model, run: Run, picture: &Path, is_csv: bool, output: &mut Output) -> io::Result<()> {
    let refusal = |reason: String| fault_in(picture, reason);
    // A run may be endless, so this cannot wait for its tokens. Every plotter has this parameter.
    if !model.parameters().iter().any(|path| path.ends_with(".xUnit")) {
        return Err(refusal("the model has no SequencePlotter".to_owned()));
    }
    let mut recording = Recording::default();
    stream(run, is_csv, output, |token, output| {
        let is_drawn = recording.take(token).map_err(refusal)?;
        if is_drawn && !is_csv && !output.is_json { Ok(()) } else { write(token, is_csv, output) }
    })?;
    if output.has_failed() { Ok(()) } else { recording.into_chart().map_err(refusal)?.save(picture) }
}

fn stream(
    mut run: Run,
    is_csv: bool,
    output: &mut Output,
    mut take: impl FnMut(&Token, &mut Output) -> io::Result<()>,
) -> io::Result<()> {
    /// A reader waits about this long at most for a token that has been made.
    const LATENCY: Duration = Duration::from_millis(50);
    if is_csv {
        output.line("path,channel,iteration,text")?;
    }
    let (mut flushed, mut tokens) = (Instant::now(), Vec::new());
    loop {
        let outcome = run.step(&mut tokens);
        tokens.drain(..).try_for_each(|token| take(&token, output))?;
        if flushed.elapsed() > LATENCY {
            output.flush()?;
            flushed = Instant::now();
        }
        match outcome {
            Ok(true) => {}
            Err(error) if error.kind() != ErrorKind::Cancelled => return output.error(&error),
            _ => return Ok(()),
        }
    }
}

fn write(token: &Token, is_csv: bool, output: &mut Output) -> io::Result<()> {
    let (path, channel, iteration, value) = (token.path(), token.channel(), token.iteration(), token.value());
    if is_csv {
        output.line(format_args!("{},{channel},{iteration},{}", cell(path), cell(&value.to_string())))
    } else if output.is_json {
        let (path, text) = (json!(path), json!(value.to_string()));
        output.line(format_args!(
            r#"{{"path":{path},"channel":{channel},"iteration":{iteration},"text":{text},"value":{}}}"#,
            value.to_json()
        ))
    } else {
        output.line(format_args!("{path}:{channel} {value}"))
    }
}
