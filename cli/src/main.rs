//! The `deferent` command: arguments in, library call, results out.

mod arguments;
mod diagnostics;
mod export;
mod files;
mod functions;
mod interrupt;

mod manual;
mod model;
mod output;
mod plot;
mod python;
mod repl;
mod setup;
mod table;
mod terminal;

use std::io::{self, IsTerminal};
use std::path::Path;
use std::process::ExitCode;

use deferent::{Engine, Statements};

use arguments::{Arguments, Command, Options};
use output::{Answer, Output};

fn main() -> ExitCode {
    let Arguments { command, options } = Arguments::read();
    let mut output = Output::new(&options, !matches!(command, Some(Command::Table(_) | Command::Model(_))));
    match run(command, &options, &mut output).and_then(|()| output.finish()) {
        Ok(()) if output.was_interrupted => ExitCode::from(interrupt::STATUS),
        Ok(()) => ExitCode::from(u8::from(output.has_failed())),
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => ExitCode::SUCCESS,
        Err(error) => {
            diagnostics::complain(&format!("error: cannot write the results: {error}"));
            ExitCode::FAILURE
        }
    }
}

fn run(command: Option<Command>, options: &Options, output: &mut Output) -> io::Result<()> {
    let mut engine = match setup::engine(options) {
        Ok(engine) => engine,
        Err(error) => return output.error(&error),
    };
    engine.on_warning(output.warning_handler());
    match &command {
        Some(Command::Check { expressions }) => return check(&engine, options, expressions, output),
        Some(Command::Model(command)) => return model::run(command, engine, options, output),
        _ if !output.loaded(setup::load(&mut engine, options))? => return Ok(()),
        _ => {}
    }
    match command {
        Some(Command::Eval { expressions }) => {
            each(&expressions, output, |source| engine.eval(source).map(Answer::Value))
        }
        Some(Command::Run { file }) if file != Path::new("-") => match engine.statements_in_file(file) {
            Ok(script) => run_script(&mut engine, script, output),
            Err(error) => output.error(&error),
        },
        Some(Command::Table(arguments)) => table::run(&arguments, engine, options, output),
        Some(Command::Functions { name }) => functions::show(engine.language(), name.as_deref(), output),
        Some(Command::Completions { shell }) => manual::completions(shell),
        Some(Command::Manual) => manual::page(),
        None if io::stdin().is_terminal()
            && !options.json
            && options.output.is_none()
            && options.plot.is_none() =>
        {
            repl::run(engine, options)
        }
        _ => {
            let script = engine.statements("standard input", io::stdin().lock());
            run_script(&mut engine, script, output)
        }
    }
}

fn check(engine: &Engine, options: &Options, expressions: &[String], output: &mut Output) -> io::Result<()> {
    let mut checker = engine.checker();
    for file in &options.load {
        let faults = checker.check_file(file);
        output.checked(file, &faults)?;
    }
    each(expressions, output, |source| {
        diagnostics::hint(engine, source, options);
        checker.check(source).map(Answer::Type)
    })
}

fn each(
    sources: &[String],
    output: &mut Output,
    mut answer: impl FnMut(&str) -> deferent::Result<Answer>,
) -> io::Result<()> {
    for source in sources {
        if !output.answer(source, answer(source))? {
            break;
        }
    }
    Ok(())
}

fn run_script(engine: &mut Engine, script: Statements, output: &mut Output) -> io::Result<()> {
    for statement in script {
        let statement = match statement {
            Ok(statement) => statement,
            Err(error) => return output.error(&error),
        };
        let value = engine.eval(statement.text()).map_err(|error| statement.locate(error));
        output.locate_warnings(&statement);
        if !output.answer(statement.text(), value.map(Answer::Value))? {
            break;
        }
    }
    Ok(())
}
