//! `set` and `unset`.

use deferent_core::{Error, ErrorKind, Result, Value, excerpt};

use super::Line;
use crate::workspace::{Settings, Workspace};

const NAMES: [&str; 5] = ["units", "polydegree", "dpolydegree", "numdgt", "random"];

pub(super) fn set(line: &mut Line) -> Result<Value> {
    change(line, true)
}

pub(super) fn unset(line: &mut Line) -> Result<Value> {
    change(line, false)
}

fn change(line: &mut Line, is_set: bool) -> Result<Value> {
    let cursor = &mut line.cursor;
    let mut settings = line.session.evaluate(|cx| crate::workspace::settings(cx));
    loop {
        let start = cursor.position();
        let name = cursor.name(false, "the name of a setting")?.to_lowercase();
        let value =
            is_set.then(|| if cursor.eat("=") { cursor.take_until(|_| false).trim_matches('"') } else { "" });
        apply(&mut settings, &name, value).map_err(|error| error.at(cursor.since(start)))?;
        if cursor.is_at_end() {
            line.session.variables().state_mut::<Workspace>().settings = settings;
            return Ok(Value::Nil);
        }
    }
}

/// With no value, the setting goes back to its default.
fn apply(settings: &mut Settings, name: &str, value: Option<&str>) -> Result<()> {
    let whole = |default: usize, least: usize, most: usize| {
        let number = value
            .map_or(Some(default), |value| value.parse().ok())
            .filter(|number| (least..=most).contains(number));
        number.ok_or_else(|| {
            Error::bad_value(format!("`{name}` must be a whole number from {least} to {most}"))
        })
    };
    match name {
        "polydegree" => settings.polydegree = whole(Settings::DEFAULT.polydegree, 1, 20)?,
        "dpolydegree" => settings.dpolydegree = whole(Settings::DEFAULT.dpolydegree, 1, 7)?,
        "numdgt" => settings.numdgt = whole(Settings::DEFAULT.numdgt, 0, 16)?,
        "random" => settings.is_random = value.is_some(),
        "units" => settings.in_degrees = in_degrees(value.unwrap_or("radians"))?,
        _ => {
            return Err(Error::new(ErrorKind::Name, format!("unknown setting `{}`", excerpt(name)))
                .suggesting(name, NAMES));
        }
    }
    Ok(())
}

fn in_degrees(value: &str) -> Result<bool> {
    let is = |word: &str| !value.is_empty() && word.starts_with(&value.to_lowercase());
    if is("degrees") || is("radians") {
        Ok(is("degrees"))
    } else {
        Err(Error::bad_value("`units` must be `degrees` or `radians`"))
    }
}
