//! Errors in a text other than the one that the user has just given.

use std::sync::Arc;

use deferent_core::{Result, Session, Source};

/// A text, and what errors call it.
pub(crate) fn source(name: String, text: &str) -> Arc<Source> {
    Arc::new(Source { file: name, text: text.to_owned(), first_line: 1 })
}

/// Runs `work`, whose errors and warnings have their places in `source`.
pub(crate) fn within<T>(
    session: &mut Session,
    source: &Arc<Source>,
    work: impl FnOnce(&mut Session) -> Result<T>,
) -> Result<T> {
    let earlier = session.warnings.len();
    let result = work(session);
    let later: Vec<_> = session.warnings.drain(earlier..).map(|warning| warning.within(source)).collect();
    session.warnings.extend(later);
    result.map_err(|error| error.within(source))
}
