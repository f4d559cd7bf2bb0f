//! Finds the expressions in a statement, and carries nothing out.

use deferent_core::{Context, Result, Tree};

use super::{COMMANDS, define, is_bare_assignment, layout};
use crate::syntax::{self, Cursor};

/// Each expression of a statement as it is written, with no macro expanded.
pub(crate) fn expressions(cx: &mut Context, source: &str) -> Result<Vec<Tree>> {
    cx.limits.check_source(source)?;
    let (whole, mut cursor) = (Cursor::new(source), Cursor::new(source));
    match &*cursor.take_until(|_| false).to_ascii_lowercase() {
        _ if is_bare_assignment(whole) => list(cx, whole, true),
        "let" => list(cx, cursor, true),
        "print" => {
            layout(&mut cursor);
            list(cx, cursor, false)
        }
        "compose" => {
            cursor.vector_name()?;
            let has_keys = !cursor.eat("values");
            list(cx, cursor, has_keys)
        }
        "define" => {
            cursor.name(false, "the name of a function")?;
            define::parameters(&mut cursor)?;
            cursor.eat("=");
            only(cx, cursor.body())
        }
        word if COMMANDS.iter().any(|&(name, _)| name == word) => Ok(Vec::new()),
        _ => only(cx, whole),
    }
}

fn only(cx: &mut Context, mut cursor: Cursor) -> Result<Vec<Tree>> {
    let tree = syntax::as_written(cx, &mut cursor)?;
    cursor.eat(";");
    cursor.expect_end().map(|()| vec![tree])
}

fn list(cx: &mut Context, mut cursor: Cursor, has_targets: bool) -> Result<Vec<Tree>> {
    let mut trees = Vec::new();
    while !cursor.is_at_end() {
        if has_targets {
            cursor.vector_name()?;
            while cursor.eat("[") {
                trees.push(syntax::as_written(cx, &mut cursor)?);
                cursor.expect("]")?;
            }
            cursor.expect("=")?;
        }
        trees.push(syntax::as_written(cx, &mut cursor)?);
        cursor.eat(";");
    }
    Ok(trees)
}
