//! Which scale a vector has.

use std::sync::Arc;

use deferent_core::{Context, Result};

use crate::lookup::{self, Plots};
use crate::vector::{Scale, Vector};

/// That of the current plot, if it has one of more than one point.
pub(crate) fn of_plot(cx: &mut Context) -> Result<Option<Arc<Scale>>> {
    let plots = Plots::of(cx.scope);
    let Some((name, stored)) = plots.scale(plots.workspace.current) else { return Ok(None) };
    Ok(Some(Scale::new(name, lookup::read(cx, &stored)?)))
}

/// The vector's own, or else the current plot's. That may be of another length.
pub(crate) fn any(cx: &mut Context, vector: &Vector) -> Result<Option<Arc<Scale>>> {
    if vector.scale.is_some() { Ok(vector.scale.clone()) } else { of_plot(cx) }
}

/// As [`any`], if that has a point for each element.
pub(crate) fn fitting(cx: &mut Context, vector: &Vector) -> Result<Option<Arc<Scale>>> {
    Ok(any(cx, vector)?.filter(|scale| scale.numbers.len() == vector.len()))
}
