//! The commands of the interactive evaluator, each declared once.

use std::io;
use std::path::Path;
use std::time::{Duration, Instant};

use deferent::{Language, Value};

use super::layout;
use super::state::{Fault, Outcome, State, say};
use crate::plot::Chart;
use crate::{functions, terminal};

pub struct Command {
    pub name: &'static str,
    /// What follows the name. In square brackets, it may be left out.
    pub argument: &'static str,
    help: &'static str,
    run: fn(&mut State, &str) -> Outcome,
}

pub const COMMANDS: [Command; 10] = [
    Command {
        name: "help",
        argument: "[NAME]",
        help: "this list, or help on a function or a topic",
        run: help,
    },
    Command { name: "type", argument: "EXPR", help: "the type of an expression", run: type_of },
    Command { name: "vars", argument: "", help: "the variables", run: variables },
    Command {
        name: "digits",
        argument: "EXPR",
        help: "the whole value, with all its digits",
        run: |state, source| say(&state.engine.eval(source)?.to_json()),
    },
    Command { name: "plot", argument: "EXPR", help: "draw an array or a vector", run: plot },
    Command {
        name: "load",
        argument: "FILE",
        help: "take in a script, a model, an experiment, a rawfile or a patch",
        run: load,
    },
    Command {
        name: "lang",
        argument: "[LANGUAGE]",
        help: "switch to ptolemy, mworks, spice or ftm",
        run: language,
    },
    Command { name: "time", argument: "EXPR", help: "how long an expression takes", run: time },
    Command {
        name: "explain",
        argument: "EXPR",
        help: "its tree, and whether it reaches the kernel",
        run: |state, source| say(&state.engine.explain(source)?),
    },
    Command { name: "quit", argument: "", help: "leave", run: quit },
];

/// If the line is a command: its name as typed, and what follows.
pub fn split(line: &str) -> Option<(&str, &str)> {
    let command = line.trim_start().strip_prefix(':')?;
    Some(command.split_once(char::is_whitespace).unwrap_or((command, "")))
}

/// Any start of a name will do. The first that fits is taken.
pub fn find(name: &str) -> Option<&'static Command> {
    COMMANDS.iter().find(|command| command.name.starts_with(name))
}

pub fn obey(state: &mut State, line: &str) -> io::Result<()> {
    let is_bare_command =
        ["help", "quit", "exit"].contains(&line.trim()) && state.engine.get(line.trim()).is_none();
    let bare = is_bare_command.then(|| (if line.trim() == "help" { "help" } else { "quit" }, ""));
    let outcome = match split(line).or(bare).map(|(name, argument)| (name, find(name), argument.trim())) {
        None => state.evaluate(line),
        Some((name, None, _)) => {
            Err(Fault::Usage(format!("there is no command `:{name}`; :help lists them")))
        }
        Some((_, Some(Command { name, argument: wanted @ ("EXPR" | "FILE"), .. }), "")) => {
            Err(Fault::Usage(format!("write `:{name} {wanted}`")))
        }
        Some((_, Some(command), argument)) => (command.run)(state, argument),
    };
    outcome.or_else(Fault::tell)
}

pub fn topics(language: Language) -> Vec<&'static str> {
    let mut topics: Vec<&str> = language.built_ins().map(|built_in| built_in.topic()).collect();
    topics.dedup();
    topics
}

fn help(state: &mut State, name: &str) -> Outcome {
    let language = state.engine.language();
    let usage = |command: &Command| {
        format!("  {:18} {}", format!(":{} {}", command.name, command.argument), command.help)
    };
    if name.is_empty() {
        let commands = COMMANDS.iter().map(usage).collect::<Vec<_>>().join("\n");
        let keys = "Tab completes a name, Ctrl-R searches the history, and Ctrl-C stops an evaluation.";
        return say(&format!(
            "{commands}\n\n{keys}\n\nThe topics, of which any word will do:\n  {}",
            topics(language).join("\n  ")
        ));
    }
    let in_topic: Vec<_> = language
        .built_ins()
        .filter(|built_in| built_in.topic().to_lowercase().contains(&name.to_lowercase()))
        .collect();
    match (language.built_ins_named(name.trim_start_matches('.')), name.strip_prefix(':').and_then(find)) {
        (_, Some(command)) => say(&usage(command)),
        (Ok(found), _) => say(&functions::descriptions(&found)),
        (Err(error), _) if in_topic.is_empty() => Err(error.into()),
        _ => say(&functions::listings(&in_topic)),
    }
}

/// A language that infers no types evaluates, among a copy of the variables.
fn type_of(state: &mut State, source: &str) -> Outcome {
    let inferred = state.engine.checker().check(source)?;
    say(&inferred.map_or_else(|| state.engine.clone().eval(source).map(|value| value.type_name()), Ok)?)
}

fn variables(state: &mut State, _: &str) -> Outcome {
    let names = state.engine.variable_names();
    let width = names.iter().map(|name| name.chars().count()).max().unwrap_or(0).min(40);
    let room = terminal::size().0.saturating_sub(width + 3).max(20);
    // To show a rawfile's vector would be to read it from the file.
    let shown = |name: &String| {
        state
            .engine
            .get(name)
            .filter(|_| state.engine.language() != Language::Spice)
            .map(|value| layout::one_line(&value, room))
    };
    let lines =
        names.iter().map(|name| shown(name).map_or(name.clone(), |value| format!("{name:width$} = {value}")));
    say(&if names.is_empty() {
        "There are no variables.".into()
    } else {
        lines.collect::<Vec<_>>().join("\n")
    })
}

fn plot(state: &mut State, source: &str) -> Outcome {
    let results: [(String, Value); 1] = [(source.to_owned(), state.engine.eval(source)?)];
    let (width, height) = terminal::size();
    say(&Chart::of_results(&results).map_err(Fault::Usage)?.to_terminal(
        width,
        height.saturating_sub(2).min(24),
        terminal::has_color(&io::stdout()),
    ))
}

fn load(state: &mut State, name: &str) -> Outcome {
    let name = name.trim_matches(['"', '\'']);
    let in_home = name.strip_prefix("~/").zip(std::env::home_dir()).map(|(rest, home)| home.join(rest));
    let path = in_home.as_deref().unwrap_or(Path::new(name));
    match Language::of_file(path) {
        Some(language) => {
            let before = state.engine.language();
            state.speak(language);
            state.engine.load(path).inspect_err(|_| state.speak(before))?;
        }
        None => state.run_quietly(state.engine.statements_in_file(path)?)?,
    }
    say(&format!("Loaded, as {}. :vars lists the variables.", state.engine.language()))
}

fn language(state: &mut State, name: &str) -> Outcome {
    if !name.is_empty() {
        state.speak(name.to_lowercase().parse()?);
    }
    say(&format!("Speaking {}.", state.engine.language()))
}

/// The runs are among a copy of the variables, so that an assignment is not repeated.
fn time(state: &mut State, source: &str) -> Outcome {
    const PATIENCE: Duration = Duration::from_millis(300);
    let (mut engine, start) = (state.engine.clone(), Instant::now());
    engine.on_warning(drop);
    let (mut best, mut runs) = (Duration::MAX, 0);
    while runs == 0 || start.elapsed() < PATIENCE {
        let before = Instant::now();
        engine.eval(source)?;
        (best, runs) = (best.min(before.elapsed()), runs + 1);
    }
    say(&format!("{best:.1?}, the best of {runs}, with parsing"))
}

fn quit(state: &mut State, _: &str) -> Outcome {
    state.has_ended = true;
    Ok(())
}
