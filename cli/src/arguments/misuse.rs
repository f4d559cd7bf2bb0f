//! What clap cannot say of flags that may stand before or after the command.

use std::path::Path;

use deferent::Language;

use super::{Arguments, Command, ModelCommand};
use crate::export::Export;

/// The first rule that the arguments break.
pub fn find(Arguments { command, options }: &Arguments) -> Option<&'static str> {
    use Command::{Check, Eval, Model, Run, Table};
    let (language, loads) = (options.language(), !options.load.is_empty());
    let is_check = matches!(command, Some(Check { .. }));
    let checks_nothing = matches!(command, Some(Check { expressions }) if expressions.is_empty() && !loads);
    let is_model = matches!(command, Some(Model(_)));
    let writes_csv = matches!(command, Some(Model(ModelCommand::Run { csv: true, .. })));
    let evaluates = matches!(command, None | Some(Eval { .. } | Run { .. }));
    let can_plot = evaluates || matches!(command, Some(Model(ModelCommand::Run { .. })));
    let export = options.output.as_ref().filter(|_| !matches!(command, Some(Table(_))));
    let rules = [
        (checks_nothing, "`check` needs an expression or --load"),
        (
            is_model && (loads || language != Language::Ptolemy),
            "`model` takes neither --load nor another language",
        ),
        (is_check && options.at.is_some(), "--at does not go with `check`"),
        (is_check && !options.set.is_empty(), "--set does not go with `check`"),
        (options.load.len() > 1 && language == Language::Ptolemy, "only one model can be loaded"),
        (writes_csv && options.json, "--csv and --json do not go together"),
        (options.bounds.sandbox && options.allow_python, "--sandbox and --allow-python do not go together"),
        (options.at.is_some() && !options.loads_model(), "--at needs a model, from --load"),
        (
            options.display_size.is_some() != options.display_distance.is_some(),
            "--display-size and --display-distance go together",
        ),
        (options.plot.is_some() && !can_plot, "--plot goes with `eval`, `run` and `model run`"),
        (export.is_some() && !evaluates, "-o goes with `eval`, `run` and `table`"),
        (export.is_some_and(|file| Export::to(file).is_none()), "the name after -o must end in .csv or .raw"),
        (
            export.is_some() && language != Language::Spice,
            "-o writes SPICE vectors, and needs --lang spice or a rawfile",
        ),
        (
            export.is_some_and(|own| options.load.iter().any(|file| is_same_file(own, file))),
            "-o would replace a file that --load reads",
        ),
    ];
    rules.into_iter().find_map(|(is_broken, message)| is_broken.then_some(message))
}

fn is_same_file(a: &Path, b: &Path) -> bool {
    a.canonicalize().is_ok_and(|a| b.canonicalize().is_ok_and(|b| a == b))
}
