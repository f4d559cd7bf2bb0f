//! Joining symbols, and taking paths apart.

use deferent_core::{Context, Library, Result, Value};

use super::{at_least, exactly};
use crate::atom::{refusal, symbol};
use crate::print::spelling;

type PathPart = fn(&str) -> &str;

/// The function, and the name, help, example and result.
const PATH_PARTS: [(PathPart, [&str; 4]); 4] = [
    (basename, ["basename", "What follows the last slash of a path.", "(basename a/b/c.wav)", "c.wav"]),
    (
        dirname,
        [
            "dirname",
            "What precedes the last slash of a path, or a dot if it has none.",
            "(dirname a/b/c.wav)",
            "a/b",
        ],
    ),
    (
        |path| split_extension(path).1,
        ["extension", "What follows the last dot of a path's file name.", "(extension a/b.c.wav)", "wav"],
    ),
    (
        |path| split_extension(path).0,
        ["stripext", "A path without its extension.", "(stripext a/b.c.wav)", "a/b.c"],
    ),
];

pub(super) fn declare(library: &mut Library) {
    library
        .declare("cat", "The numbers and symbols x... joined into one symbol.")
        .example("(cat take 3)", "take3")
        .add(at_least(0, concatenate));
    for (part, [name, help, source, result]) in PATH_PARTS {
        library
            .declare(name, help)
            .example(source, result)
            .add(exactly(1, move |_, x| Ok(part(symbol(&x[0])?).to_owned().into())));
    }
}

fn concatenate(cx: &mut Context, values: &mut [Value]) -> Result<Value> {
    let mut joined = String::new();
    for value in &*values {
        let piece = spelling(value).ok_or_else(|| refusal("a number or a symbol", value))?;
        cx.reserve::<u8>(joined.len() + piece.len())?;
        cx.charge(piece.len())?;
        joined.push_str(&piece);
    }
    Ok(joined.into())
}

fn basename(path: &str) -> &str {
    path.rsplit_once('/').map_or(path, |(_, name)| name)
}

fn dirname(path: &str) -> &str {
    path.rfind('/').map_or(".", |slash| &path[..slash.max(1)])
}

fn split_extension(path: &str) -> (&str, &str) {
    path.rsplit_once('.').filter(|(_, extension)| !extension.contains('/')).unwrap_or((path, ""))
}
