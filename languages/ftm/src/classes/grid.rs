//! Rows and columns, as `mat` and `fmat` both have them.

use deferent_core::{Result, Value};

use crate::atom::position;

/// Rows or columns, and the index of that in a shape or a place.
pub(super) type Axis = usize;
pub(super) const ROWS: Axis = 0;
pub(super) const COLUMNS: Axis = 1;

/// Where a row and a column, or else the first, point among the cells. `None` if there are none.
pub(super) fn locate(
    [rows, columns]: [usize; 2],
    row: &Value,
    column: Option<&Value>,
) -> Result<Option<usize>> {
    let (row, column) = (position(row, rows)?, position(column.unwrap_or(&Value::Long(0)), columns)?);
    Ok(row.zip(column).map(|(row, column)| row * columns + column))
}

/// Puts `added` rows or columns in the place of `removed` ones. Gives the new shape, and the old place of each
/// cell that is not new.
pub(super) fn splice(
    mut shape: [usize; 2],
    axis: Axis,
    at: usize,
    removed: usize,
    added: usize,
) -> ([usize; 2], impl Fn([usize; 2]) -> Option<[usize; 2]>) {
    let at = at.min(shape[axis]);
    let removed = removed.min(shape[axis] - at);
    shape[axis] = (shape[axis] - removed).saturating_add(added);
    let source = move |mut place: [usize; 2]| {
        if place[axis] >= at {
            place[axis] = (place[axis] - at).checked_sub(added)? + at + removed;
        }
        Some(place)
    };
    (shape, source)
}
