//! The `deferent` command: arguments in, library call, results out.

mod arguments;
mod functions;
mod output;

use std::io::{self, IsTerminal};
use std::path::Path;
use std::process::ExitCode;

use deferent::{Engine, Statements};

use arguments::{Arguments, Command, Options};
use output::{Answer, Output};

fn main() -> ExitCode {
    let Arguments { command, options } = Arguments::read();
    let mut output = Output::new(&options);
    match run(command, &options, &mut output).and_then(|()| output.flush()) {
        Ok(()) => ExitCode::from(u8::from(output.has_failed())),
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => ExitCode::SUCCESS,
        Err(error) => {
            output::complain(&format!("error: cannot write the results: {error}"));
            ExitCode::FAILURE
        }
    }
}

fn run(command: Option<Command>, options: &Options, output: &mut Output) -> io::Result<()> {
    let mut engine = match engine(options) {
        Ok(engine) => engine,
        Err(error) => return output.error(&error),
    };
    match command {
        Some(Command::Eval { expressions }) => {
            each(&expressions, output, |source| engine.eval(source).map(Answer::Value))
        }
        Some(Command::Check { expressions }) => {
            let mut checker = engine.checker();
            each(&expressions, output, |source| checker.check(source).map(Answer::Type))
        }
        Some(Command::Run { file }) if file != Path::new("-") => match engine.statements_in_file(file) {
            Ok(script) => run_script(&mut engine, script, output),
            Err(error) => output.error(&error),
        },
        Some(Command::Run { .. }) | None => {
            let script = engine.statements("standard input", io::stdin().lock());
            output.converse(io::stdin().is_terminal())?;
            run_script(&mut engine, script, output)
        }
        Some(Command::Functions { name }) => functions::show(options.lang, name.as_deref(), output),
    }
}

fn engine(options: &Options) -> deferent::Result<Engine> {
    let mut engine = Engine::with_language(options.lang);
    engine.allow_files(true);
    engine.allow_environment(true);
    if let Some(seed) = options.seed {
        engine.set_seed(seed);
    }
    for units in &options.units {
        if Engine::unit_systems().any(|system| system == units)
            || !(units.contains(['.', '/']) || Path::new(units).exists())
        {
            engine.use_units(units)?;
        } else {
            engine.define_units(engine.statements_in_file(units)?)?;
        }
    }
    Ok(engine)
}

fn each(
    sources: &[String],
    output: &mut Output,
    mut answer: impl FnMut(&str) -> deferent::Result<Answer>,
) -> io::Result<()> {
    for source in sources {
        if !output.answer(answer(source))? {
            break;
        }
    }
    Ok(())
}

fn run_script(engine: &mut Engine, script: Statements, output: &mut Output) -> io::Result<()> {
    for statement in script {
        let value = statement
            .and_then(|statement| engine.eval(statement.text()).map_err(|error| statement.locate(error)));
        if !output.answer(value.map(Answer::Value))? {
            break;
        }
    }
    Ok(())
}
