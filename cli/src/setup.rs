//! Makes the engine that the flags describe.

use std::path::Path;

use deferent::model::Model;
use deferent::mworks::Display;
use deferent::{Engine, Language};

use crate::arguments::Options;
use crate::python::Python;

/// Reads a model, and applies `--set` to it.
pub fn model(engine: &Engine, file: &Path, options: &Options) -> deferent::Result<Model> {
    let mut model = engine.read_model(file)?;
    options.set.iter().try_for_each(|(path, text)| model.preset(path, text))?;
    Ok(model)
}

/// Carries out `--load`, `--at` and `--set`.
pub fn load(engine: &mut Engine, options: &Options) -> deferent::Result<()> {
    if let ([file], true) = (&options.load[..], options.loads_model()) {
        return engine.enter(&model(engine, file, options)?, options.at.as_deref().unwrap_or(""));
    }
    options.load.iter().try_for_each(|file| engine.load(file))?;
    define(engine, options)
}

/// Carries out `--set` where there is no model.
fn define(engine: &mut Engine, options: &Options) -> deferent::Result<()> {
    for (name, source) in &options.set {
        let value = engine.eval(source)?;
        engine.set(name, value)?;
    }
    Ok(())
}

/// The engine, with no file loaded yet.
pub fn engine(options: &Options) -> deferent::Result<Engine> {
    let mut engine = plain_engine(options.language(), options);
    for units in &options.units {
        if Engine::unit_systems().any(|system| system == units)
            || !(units.contains(['.', '/']) || Path::new(units).exists())
        {
            engine.use_units(units)?;
        } else {
            engine.define_units(engine.statements_in_file(units)?)?;
        }
    }

    if !options.arg.is_empty() {
        engine
            .set_arguments(&options.arg.iter().map(|word| deferent::ftm::atom(word)).collect::<Vec<_>>())?;
    }
    Ok(engine)
}

/// An engine with the settings that suit any language.
pub fn plain_engine(language: Language, options: &Options) -> Engine {
    let mut engine = Engine::with_language(language);
    engine.allow_files(!options.bounds.sandbox);
    engine.allow_environment(!options.bounds.sandbox);
    engine.set_limits(options.bounds.limits(options.output.is_none() && options.plot.is_none()));
    if let Some(seed) = options.seed {
        engine.set_seed(seed);
    }
    engine.set_display(display(options));
    engine.on_console(crate::diagnostics::complain);
    if options.allow_python {
        let python = Python::default();
        engine.set_python(move |call| python.call(&call));
    }
    engine
}

fn display(options: &Options) -> Display {
    let geometry = options.display_size.zip(options.display_distance);
    let display = geometry.map_or(Display::new(), |((width, height), distance)| {
        Display::new().with_size(width, height, distance)
    });
    options.refresh_rate.map_or(display, |hertz| display.with_refresh_rate(hertz))
}
