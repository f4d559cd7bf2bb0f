//! The interactive evaluator.

mod commands;
mod complete;
mod editor;
mod highlight;
mod layout;
mod state;

use std::io;
use std::path::PathBuf;

use deferent::Engine;
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{Behavior, CompletionType, Config, Editor};

use crate::arguments::Options;
use crate::diagnostics::complain;
use crate::{interrupt, terminal};
use editor::Assistant;
use state::State;

pub fn run(engine: Engine, options: &Options) -> io::Result<()> {
    let mut editor = editor().map_err(io::Error::other)?;
    let history = history_file();
    // There is none on the first run.
    history.iter().for_each(|file| _ = editor.load_history(file));
    let mut state = State::new(engine, options);
    complain(&format!(
        "Deferent {}, speaking {}. :help lists the commands, and Ctrl-D leaves.",
        env!("CARGO_PKG_VERSION"),
        state.engine.language()
    ));
    while !state.has_ended {
        // The assistant's copy must not outlive the line, or each assignment would copy the variables.
        editor.set_helper(Some(Assistant::new(state.engine.clone(), terminal::has_color(&io::stdout()))));
        let line = editor.readline(">> ");
        editor.set_helper(None);
        match line {
            Ok(line) if line.trim().is_empty() => {}
            Ok(line) => {
                _ = editor.add_history_entry(&line);
                history.iter().for_each(|file| _ = editor.append_history(file));
                interrupt::forget();
                commands::obey(&mut state, &line)?;
            }
            Err(ReadlineError::Interrupted) => {}
            Err(ReadlineError::Eof) => break,
            Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                complain("error: that line is not UTF-8")
            }
            Err(error) => return Err(io::Error::other(error)),
        }
    }
    Ok(())
}

fn editor() -> rustyline::Result<Editor<Assistant, FileHistory>> {
    let config = Config::builder()
        .completion_type(CompletionType::List)
        .behavior(Behavior::PreferTerm)
        .max_history_size(5000)?;
    Editor::with_config(config.build())
}

/// Where the XDG convention keeps such things, or else Windows.
fn history_file() -> Option<PathBuf> {
    let named = |variable| std::env::var_os(variable).filter(|path| !path.is_empty()).map(PathBuf::from);
    let state = named("XDG_STATE_HOME")
        .or_else(|| named("LOCALAPPDATA"))
        .or_else(|| Some(named("HOME")?.join(".local/state")))?;
    std::fs::create_dir_all(state.join("deferent")).ok().map(|()| state.join("deferent/history"))
}
