//! Making objects, asking what things are, and writing to the console.

use std::collections::BTreeMap;

use deferent_core::{Builtin, Context, Effect, Library, Result, Value};

use super::{all, at_least, exactly};
use crate::atom::{decline, refusal, symbol, truth};
use crate::classes::{CLASSES, class_named};
use crate::dispatch::methods_of;
use crate::object::{Class, type_name};
use crate::{console, print};

/// The release of FTM whose language this is.
const VERSION: &str = "2.6.0";

pub(super) fn declare(library: &mut Library) {
    library
        .declare("new", "A new object of a class, made from args...")
        .example("(new tuple 1 2)", "{1 2}")
        .having(Effect::Impure)
        .add(at_least(1, |cx, x| (class_named(symbol(&x[0])?)?.create)(cx, &x[1..])));
    library
        .declare("typeof", "What x is: number, symbol, or the name of its class.")
        .example("(typeof 1.5)", "number")
        .add(exactly(1, |_, x| {
            let name =
                if matches!(x[0], Value::Long(_) | Value::Double(_)) { "number" } else { type_name(&x[0]) };
            Ok(name.to_owned().into())
        }));
    library
        .declare("classof", "The name of the class of x, which may be int, float or symbol.")
        .alias("class")
        .example("(classof 1)", "int")
        .add(exactly(1, |_, x| Ok(type_name(&x[0]).to_owned().into())));
    library
        .declare("version", "The release of FTM that is followed, as a symbol.")
        .example("(version)", VERSION)
        .add(exactly(0, |_, _| Ok(VERSION.to_owned().into())));
    library
        .declare("checkversion", "1 if the release of FTM that is followed is v or later, and otherwise 0.")
        .example("(checkversion '2.5.0')", "1")
        .add(exactly(1, check_version));
    library
        .declare("ftm", "In Max, changes a setting of the host. Here it only warns.")
        .alias("FTM")
        .example("(ftm debug 1) done", "done")
        .having(Effect::Impure)
        .add(at_least(0, |cx, _| decline(cx, "there are no host settings outside Max").map(|()| Value::Nil)));
    library
        .declare("unique", "1, 2, 3 and so on, on successive calls.")
        .example("((unique) != (unique))", "1")
        .having(Effect::Impure)
        .add(exactly(0, |cx, _| Ok(Value::Long(console::next_serial(cx)))));
    library
        .declare("print", "Writes x... to the console, and gives no value.")
        .example("(print hello) done", "done")
        .having(Effect::Impure)
        .add(at_least(0, |cx, x| console::write_values(cx, x).map(|()| Value::Nil)));
    library
        .declare("info", "Lists a subject on the console: functions, classes, or class NAME.")
        .example("(info classes) done", "done")
        .having(Effect::Impure)
        .add(exactly(1, info))
        .add(exactly(2, info));
}

fn check_version(_: &mut Context, values: &mut [Value]) -> Result<Value> {
    let parts =
        |version: &str| version.split('.').map(|part| part.parse().ok()).collect::<Option<Vec<u32>>>();
    let wanted = print::spelling(&values[0])
        .and_then(|version| parts(&version))
        .ok_or_else(|| refusal("a version such as 2.6.0", &values[0]))?;
    Ok(truth(parts(VERSION) >= Some(wanted)))
}

fn info(cx: &mut Context, values: &mut [Value]) -> Result<Value> {
    let lines: Vec<String> = match (symbol(&values[0])?, &values[1..]) {
        ("functions", []) => all().iter().map(|function| describe(function.name(), function)).collect(),
        ("classes", []) => CLASSES.iter().map(|class| class.name.to_owned()).collect(),
        ("class", [name]) => describe_methods(cx, class_named(symbol(name)?)?),
        _ => return Err(refusal("`functions`, `classes` or `class NAME`", &values[0])),
    };
    cx.charge(lines.iter().map(String::len).sum())?;
    for line in &lines {
        console::write(cx, line);
    }
    Ok(Value::Nil)
}

fn describe(name: &str, builtin: &Builtin) -> String {
    format!("{name}: {}", builtin.help)
}

fn describe_methods(cx: &Context, class: &'static Class) -> Vec<String> {
    let mut lines = BTreeMap::new();
    for (name, method) in methods_of(cx, class) {
        lines.entry(name).or_insert_with(|| describe(name, method));
    }
    lines.into_values().collect()
}
