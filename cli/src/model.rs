//! `deferent model params` and `deferent model run`

use std::io;
use std::time::{Duration, Instant};

use deferent::model::{Model, Run, Token};
use deferent::{Engine, ErrorKind};
use serde_json::json;

use crate::arguments::{ModelCommand, Options};
use crate::output::{Output, describe};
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
            let run = setup::model(&engine, file, options).and_then(|model| model.run(*iterations));
            run.map(|run| stream(run, *csv, output))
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

fn stream(mut run: Run, is_csv: bool, output: &mut Output) -> io::Result<()> {
    /// A reader waits about this long at most for a token that has been made.
    const LATENCY: Duration = Duration::from_millis(50);
    if is_csv {
        output.line(Token::CSV_HEADER)?;
    }
    let (mut flushed, mut tokens) = (Instant::now(), Vec::new());
    loop {
        let outcome = run.step(&mut tokens);
        tokens.drain(..).try_for_each(|token| write(&token, is_csv, output))?;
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
    let (path, channel, value) = (token.path(), token.channel(), token.value());
    if is_csv {
        output.line(token.to_csv())
    } else if output.is_json {
        let (path, iteration, text) = (json!(path), token.iteration(), json!(value.to_string()));
        output.line(format_args!(
            r#"{{"path":{path},"channel":{channel},"iteration":{iteration},"text":{text},"value":{}}}"#,
            value.to_json()
        ))
    } else {
        output.line(format_args!("{path}:{channel} {value}"))
    }
}
