//! The FTM boxes of a `.maxpat` or `.maxhelp` file.

use std::path::Path;
use std::sync::Arc;

use deferent_core::{Context, Error, ErrorKind, Result, Session, Source, Value};
use serde_json::Value as Json;

use crate::definitions::{self, Definition};
use crate::dispatch::{class_of, dispatch};
use crate::places;
use crate::syntax::{Parser, Setting, tokens};

fn read(cx: &Context, path: &Path) -> Result<Json> {
    let refusal =
        |cause: String| Error::new(ErrorKind::Io, format!("{} is no Max patch: {cause}", path.display()));
    let text = cx.read_text(path)?;
    // Parsed, a text of small numbers takes this many times its size.
    cx.reserve::<[u8; 16]>(text.len())?;
    let patch: Json =
        serde_json::from_str(text.trim_end_matches('\0')).map_err(|error| refusal(error.to_string()))?;
    if patch["patcher"]["boxes"].is_array() {
        Ok(patch)
    } else {
        Err(refusal("it has no `patcher` with `boxes`".into()))
    }
}

/// The boxes of one class in a patcher, and in those within it. The JSON reader bounds the depth.
fn boxes<'j>(owner: &'j Json, class: &str) -> Vec<&'j Json> {
    let own = owner["patcher"]["boxes"].as_array().into_iter().flatten().map(|entry| &entry["box"]);
    own.flat_map(|each| (each["maxclass"] == class).then_some(each).into_iter().chain(boxes(each, class)))
        .collect()
}

/// A field's text. A list of lines has a `_` in front of each.
fn text(field: &Json) -> String {
    match field {
        Json::String(text) => text.clone(),
        Json::Array(lines) => lines
            .iter()
            .map(text)
            .map(|line| line.strip_prefix('_').unwrap_or(&line).to_owned())
            .collect::<Vec<_>>()
            .join("\n"),
        Json::Number(number) => number.to_string(),
        _ => String::new(),
    }
}

fn description(object_box: &Json) -> String {
    text(object_box.get("description").unwrap_or(&object_box["text"]))
}

fn place(path: &Path, each: &Json, text: &str) -> Arc<Source> {
    places::source(format!("{}, box {}", path.display(), self::text(&each["id"]).escape_debug()), text)
}

pub(crate) fn load(session: &mut Session, path: &Path) -> Result<()> {
    session.all_or_nothing(|session| define_all(session, path))
}

/// A definition that fails within the limits gives a warning, since real patches use names from other files.
fn define_all(session: &mut Session, path: &Path) -> Result<()> {
    let patch = session.evaluate(|cx| read(cx, path))?;
    let mut named = boxes(&patch, "ftm.object");
    named.retain(|each| !text(&each["name"]).is_empty() && !description(each).trim().is_empty());
    let definition = |each: &&Json| Definition::new(&text(&each["name"]), &description(each), 0, false);
    let all: Vec<_> = named.iter().map(definition).map(Arc::new).collect();
    for position in definitions::in_order(&all) {
        let each = named[position];
        let loaded = places::within(session, &place(path, each, &description(each)), |session| {
            let value = definitions::define(session, all[position].clone(), definitions::Use::Kept)?;
            session.evaluate(|cx| restore(cx, &value, each))
        });
        match loaded {
            Err(error) if error.is_final() => return Err(error),
            loaded => session.warnings.extend(loaded.err()),
        }
    }
    Ok(())
}

/// Gives an object its saved content. `[class, id]` starts an object, and `[id, method, arguments...]` fills it.
fn restore(cx: &mut Context, value: &Value, object_box: &Json) -> Result<()> {
    let rows = object_box["serialized_objects"].as_array().filter(|_| object_box["persistence"] == 1);
    let (Some(rows), Some(class)) = (rows, class_of(value)) else { return Ok(()) };
    let own_id = rows.iter().find(|row| row[0] == class.name).map(|row| &row[1]);
    if rows.iter().filter(|row| row[0].is_string()).count() > 1 {
        cx.warn(Error::bad_value("objects that are saved inside this one are not restored"));
    }
    for row in rows.iter().filter_map(Json::as_array).filter(|row| own_id.is_some() && row.first() == own_id)
    {
        let atom = |cell: &Json| {
            cell.as_i64()
                .map(Value::Long)
                .or(cell.as_f64().map(Value::Double))
                .unwrap_or_else(|| text(cell).into())
        };
        dispatch(cx, [value.clone()].into_iter().chain(row[1..].iter().map(atom)).collect())?;
    }
    Ok(())
}

/// The syntax errors in all the boxes.
pub(crate) fn check(cx: &Context, path: &Path) -> Vec<Error> {
    let patch = match read(cx, path) {
        Ok(patch) => patch,
        Err(error) => return vec![error],
    };
    let messages = boxes(&patch, "ftm.mess")
        .into_iter()
        .flat_map(|each| ["text", "#init"].map(|field| (each, text(&each[field]))));
    let objects = boxes(&patch, "ftm.object").into_iter().map(|each| (each, description(each)));
    let parse = |text: &str| Parser::new(cx, &tokens(cx, text)?, Setting::PLAIN_BOX).text();
    messages
        .chain(objects)
        .filter_map(|(each, text)| Some(parse(&text).err()?.within(&place(path, each, &text))))
        .collect()
}
