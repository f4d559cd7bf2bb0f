//! `deferent completions` and `deferent manual`, both made from the declaration of the flags.

use std::io::{self, Write};

use clap::{Command, CommandFactory};
use clap_complete::Shell;
use clap_mangen::Man;

use crate::arguments::Arguments;

pub fn completions(shell: Shell) -> io::Result<()> {
    // The generator would panic at a closed pipe.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "deferent", &mut script);
    io::stdout().write_all(&script)
}

/// One page, with a section for each command.
pub fn page() -> io::Result<()> {
    let (command, mut out) = (Arguments::command(), io::stdout().lock());
    let whole = Man::new(command.clone());
    for section in [
        Man::render_title,
        Man::render_name_section,
        Man::render_synopsis_section,
        Man::render_description_section,
        Man::render_options_section,
    ] {
        section(&whole, &mut out)?;
    }
    command.get_subcommands().try_for_each(|part| describe(part, "deferent", &mut out))?;
    whole.render_extra_section(&mut out)
}

fn describe(command: &Command, parent: &str, out: &mut dyn Write) -> io::Result<()> {
    let name = format!("{parent} {}", command.get_name());
    if command.has_subcommands() {
        return command.get_subcommands().try_for_each(|part| describe(part, &name, out));
    }
    let (part, mut text) = (Man::new(command.clone().disable_help_flag(true)), Vec::new());
    part.render_description_section(&mut text)?;
    part.render_options_section(&mut text)?;
    writeln!(out, ".SH \"{}\"", name.to_uppercase())?;
    String::from_utf8_lossy(&text)
        .lines()
        .filter(|line| !line.starts_with(".SH"))
        .try_for_each(|line| writeln!(out, "{line}"))
}
