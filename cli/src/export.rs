//! `-o`: results that go to a file.

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use deferent::{Value, spice};

type Writer = fn(&[Value], &mut dyn Write) -> io::Result<()>;

const FORMATS: [(&str, Writer); 2] = [
    ("csv", |results, out| spice::write_csv(results, out)),
    ("raw", |results, out| spice::write_rawfile(results, out)),
];

#[derive(Clone)]
pub struct Export {
    path: PathBuf,
    writer: Writer,
    pub results: Vec<Value>,
}

impl Export {
    pub fn to(path: PathBuf) -> Result<Self, &'static str> {
        let format = FORMATS.iter().find(|(known, _)| {
            path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(known))
        });
        Ok(Self { writer: format.ok_or("its name must end in .csv or .raw")?.1, path, results: Vec::new() })
    }

    /// Whether this would replace `file`.
    pub fn replaces(&self, file: &Path) -> bool {
        self.path.canonicalize().is_ok_and(|own| file.canonicalize().is_ok_and(|file| file == own))
    }

    /// The file appears whole, or not at all.
    pub fn write(&self) -> io::Result<()> {
        self.write_beside_and_rename()
            .map_err(|error| io::Error::other(format!("{}: {error}", self.path.display())))
    }

    fn write_beside_and_rename(&self) -> io::Result<()> {
        if self.results.is_empty() {
            return Err(io::Error::other("no expression gave a vector"));
        }
        // A link stays a link.
        let path = self.path.canonicalize().unwrap_or_else(|_| self.path.clone());
        let mut draft = tempfile::Builder::new()
            .make_in(path.parent().unwrap_or(&path), |draft| std::fs::File::create_new(draft))?;
        let mut out = BufWriter::new(draft.as_file_mut());
        (self.writer)(&self.results, &mut out)
            .and_then(|()| out.into_inner().map(drop).map_err(io::Error::from))?;
        if let Ok(old) = path.metadata() {
            draft.as_file().set_permissions(old.permissions())?;
        }
        draft.persist(path).map(drop).map_err(io::Error::from)
    }
}
