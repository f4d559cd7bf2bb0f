//! Makes the plots of a rawfile part of the workspace.

use std::path::Path;

use deferent_core::{Result, Session, Value};
use indexmap::IndexMap;

use crate::file_vector::FileVector;
use crate::rawfile::{self, RawPlot};
use crate::workspace::{Heading, Plot, Workspace};

/// The kinds of plot, and the patterns that tell each. Of those that a word contains, the first decides.
const KINDS: [(&str, &[&str]); 16] = [
    ("tran", &["tran"]),
    ("op", &["op"]),
    ("exec", &["exec"]),
    ("tf", &["function", "tf"]),
    ("dc", &["d.c.", "dc"]),
    ("ac", &["a.c.", "ac"]),
    ("pz", &["pz", "p.z.", "pole-zero"]),
    ("disto", &["disto"]),
    ("dist", &["dist"]),
    ("noise", &["noise"]),
    ("sens", &["sens"]),
    ("sp", &["s.p.", "sp"]),
    ("harm", &["harm"]),
    ("spect", &["spect"]),
    ("range", &["range"]),
    ("test", &["testrun"]),
];

pub(crate) fn load(session: &mut Session, path: &Path) -> Result<()> {
    for RawPlot { title, date, description, traces } in session.evaluate(|cx| rawfile::read(cx, path))? {
        let mut vectors = IndexMap::new();
        for raw in traces {
            // Of two vectors whose names differ only in case, the first is the one that is found.
            vectors.entry(raw.name.to_lowercase()).or_insert_with(|| Value::object(FileVector::new(raw)));
        }
        let kind = kind_of(&description);
        let plot = Plot { heading: Heading { title, description, date }, vectors, ..Plot::default() };
        session.variables().state_mut::<Workspace>().add(kind, plot);
    }
    Ok(())
}

fn kind_of(description: &str) -> &'static str {
    let kind_of_word =
        |word: &str| KINDS.iter().find(|(_, patterns)| patterns.iter().any(|pattern| word.contains(pattern)));
    description.to_lowercase().split_whitespace().find_map(kind_of_word).map_or("unknown", |(kind, _)| kind)
}
