//! The date, files, the operating system and Python, as far as the host grants them.

use std::path::{Path, PathBuf};

use deferent_core::{Array, Context, Effect, Error, ErrorKind, Kind, Library, Result, Text, Value};
use jiff::fmt::strtime::{BrokenDownTime, Config, PosixCustom};
use jiff::tz::{Offset, TimeZone};

use crate::convert::{ZERO, adopt, stand_in};
use crate::loaded::Loaded;
use crate::{PythonCall, PythonFault, Rig};

pub(super) fn declare(library: &mut Library) {
    library
        .declare("date", "The date and time now, in the format of C's `strftime`.")
        .example("size(date('%Y-%m-%d'))", "10")
        .having(Effect::Impure)
        .with(date);
    library
        .declare("filenames", "The sorted paths that match a shell pattern, from the experiment's folder.")
        .example("filenames('*.mwel')", "[\"sides.mwel\"]")
        .having(Effect::Impure)
        .with(filenames);
    library
        .declare("osname", "The name of the operating system, such as `macos` or `linux`.")
        .example("size(osname()) > 0", "true")
        .with(|| std::env::consts::OS.to_owned());
    library
        .declare("py_eval", "The value of a Python expression.")
        .example("py_eval('6 * 7')", "42")
        .having(Effect::Impure)
        .with(|cx: &mut Context, code: Text| python(cx, &code, None));
    library
        .declare("py_call", "What a Python expression gives when it is called with the other arguments.")
        .example("py_call('max', 6, 42)", "42")
        .having(Effect::Impure)
        .add(super::variadic(Kind::ANY, |cx, code, arguments| python(cx, code, Some(arguments))));
}

fn date(cx: &mut Context, format: Text) -> Result<String> {
    const MOST_BYTES_PER_BYTE: usize = 64;
    cx.reserve::<u8>(format.len().saturating_mul(MOST_BYTES_PER_BYTE))?;
    let now = cx.host.local_time();
    // A fixed offset has no name of its own to give to `%Z`.
    let format = format.split("%%").map(|part| part.replace("%Z", &now.zone)).collect::<Vec<_>>().join("%%");
    let spell = || {
        let zoned = jiff::Timestamp::try_from(now.instant)?
            .to_zoned_datetime(TimeZone::fixed(Offset::from_seconds(now.offset_seconds)?));
        BrokenDownTime::from(&zoned)
            .to_string_with_config(&Config::new().custom(PosixCustom::new()).lenient(true), &format)
    };
    spell().map_err(|error: jiff::Error| Error::bad_value(format!("cannot format the date: {error}")))
}

fn filenames(cx: &mut Context, pattern: Text) -> Result<Array> {
    let folder =
        cx.host.working_folder()?.join(cx.state::<Loaded>().map_or(Path::new(""), |loaded| &loaded.folder));
    let mut found = vec![PathBuf::new()];
    for part in Path::new(&*pattern).iter().filter_map(|part| part.to_str()) {
        let mut next = Vec::new();
        for start in found {
            next.extend(matches(cx, &folder.join(&start), part)?.into_iter().map(|name| start.join(name)));
            cx.reserve::<[u8; 256]>(next.len())?;
        }
        found = next;
    }
    let mut names: Vec<String> =
        found.iter().map(|path| path.display().to_string()).filter(|name| !name.is_empty()).collect();
    names.sort();
    Ok(Array::new(names.into_iter().map(Value::from).collect()))
}

/// The names in a folder that match one part of a pattern. As in a shell, a wildcard passes over hidden files.
fn matches(cx: &mut Context, folder: &Path, part: &str) -> Result<Vec<String>> {
    const STEPS_PER_NAME: usize = 1000;
    let Some(pattern) =
        glob::Pattern::new(&part.replace("**", "*")).ok().filter(|_| part.contains(['*', '?', '[']))
    else {
        cx.charge(STEPS_PER_NAME)?;
        return Ok(cx.host.exists(&folder.join(part))?.then(|| part.to_owned()).into_iter().collect());
    };
    let names = cx.host.list(folder).unwrap_or_default();
    cx.charge((names.len() + 1) * STEPS_PER_NAME)?;
    let options = glob::MatchOptions { require_literal_leading_dot: true, ..glob::MatchOptions::new() };
    Ok(names.into_iter().filter(|name| pattern.matches_with(name, options)).collect())
}

fn python(cx: &mut Context, code: &str, arguments: Option<&[Value]>) -> Result<Value> {
    let Some(python) = cx.state::<Rig>().and_then(|rig| rig.python.as_ref()) else {
        return Err(Error::new(
            ErrorKind::Denied,
            "running Python needs `--allow-python`, or in the library `Engine::set_python`",
        ));
    };
    let files = cx.state::<Loaded>().map_or(&[][..], |loaded| &loaded.python_files);
    match python(PythonCall { code, arguments, files }) {
        Ok(value) => cx.admit(value).and_then(|value| adopt(cx, value)),
        Err(PythonFault::Exception(message)) => Ok(stand_in(
            cx,
            Error::new(ErrorKind::Host, format!("Python failed, which gives 0: {message}")),
            ZERO,
        )),
        Err(PythonFault::Fatal(message)) => {
            Err(Error::new(ErrorKind::Host, format!("cannot run this Python: {message}")))
        }
    }
}
