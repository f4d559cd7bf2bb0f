//! What follows from the declarations: help, examples and the reference pages.

use std::fmt::Write;

use deferent::{BuiltIn, Engine, Language};

fn engine(language: Language) -> Engine {
    let mut engine = Engine::with_language(language);
    engine.allow_files(true);
    engine.allow_environment(true);
    if language == Language::Ftm {
        engine.set_arguments(&[0.into()]).unwrap();
    }
    if language == Language::MWorks {
        engine.load("sides.mwel").unwrap();
        // The command line's tests run these two examples in a real Python.
        engine.set_python(|call| {
            Ok(call.arguments.and_then(|mut arguments| arguments.pop()).unwrap_or(42.into()))
        });
    }
    engine
}

#[test]
fn each_has_help_and_an_example_that_holds() {
    std::env::set_current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/files")).unwrap();
    let mut failures = Vec::new();
    for &language in Language::ALL {
        for built_in in language.built_ins() {
            let ((source, shown), mut engine) = (built_in.example(), engine(language));
            if ["inUnitsOf", "unitsString"].contains(&built_in.name()) {
                engine.use_units("basic").unwrap();
            }
            if (language, built_in.name()) == (Language::Spice, "interpolate") {
                ["ng-tran.raw", "wr-tran.raw"]
                    .iter()
                    .for_each(|file| engine.load(crate::spice::rawfile(file)).unwrap());
            }
            let printed = engine.eval(source).map_or_else(|error| error.report(), |value| value.to_string());
            let printed = printed.strip_prefix(&format!("{source} = ")).unwrap_or(&printed);
            if printed != shown
                || !source.contains(built_in.name().rsplit('.').next().unwrap())
                || built_in.help().is_empty()
                || built_in.signatures().is_empty()
            {
                failures.push(format!("{}: {source} gives {printed}, not {shown}", built_in.name()));
            }
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

/// Run with `UPDATE_DOCS=1` to write the pages anew.
#[test]
fn the_reference_pages_are_current() {
    for &language in Language::ALL {
        let (path, page) =
            (format!("{}/../docs/{language}-functions.md", env!("CARGO_MANIFEST_DIR")), reference(language));
        if std::env::var_os("UPDATE_DOCS").is_some() {
            std::fs::write(&path, &page).unwrap();
        }
        assert!(
            std::fs::read_to_string(&path).unwrap() == page,
            "{path} is stale: run this test with UPDATE_DOCS=1"
        );
    }
}

fn reference(language: Language) -> String {
    let mut page = format!(
        "# Built-ins of `--lang {language}`\n\n\
         This page is generated from the declarations. `deferent functions --lang {language} NAME` shows one entry, and\n\
         [the guide]({language}.md) says how calls work.\n"
    );
    for topic in language.built_ins().collect::<Vec<BuiltIn>>().chunk_by(|a, b| a.topic() == b.topic()) {
        write!(
            page,
            "\n## {}\n\n| name | what it gives | signatures | example |\n| --- | --- | --- | --- |\n",
            topic[0].topic()
        )
        .unwrap();
        for built_in in topic {
            let code = |texts: Vec<String>| {
                texts.iter().map(|text| format!("`{text}`")).collect::<Vec<_>>().join("<br>")
            };
            let names =
                [&[built_in.name()], built_in.aliases()].concat().into_iter().map(str::to_owned).collect();
            let (source, result) = built_in.example();
            let cells = [
                code(names),
                built_in.help().to_owned(),
                code(built_in.signatures()),
                format!("`{source}` is `{result}`"),
            ];
            writeln!(page, "| {} |", cells.map(|cell| cell.replace('|', "\\|")).join(" | ")).unwrap();
        }
    }
    page
}
