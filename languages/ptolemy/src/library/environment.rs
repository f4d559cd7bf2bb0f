//! Files, environment variables and memory, as far as the host grants them.

use std::path::PathBuf;

use deferent_core::{
    Builtin, Context, Effect, Error, ErrorKind, Grid, Host, Library, Record, Result, Text, excerpt,
};

use crate::properties::{environment_variable, file_url, system_property};

fn outside<'l>(library: &'l mut Library, name: &'static str, help: &'static str) -> &'l mut Builtin {
    library.declare(name, help).having(Effect::Impure)
}

pub(super) fn declare(library: &mut Library) {
    outside(
        library,
        "readFile",
        "A file's text, with a newline after each line. The file is sought as by `findFile`.",
    )
    .example("eval(readFile(\"matrix.txt\"))", "[0, 4; 2, 0]")
    .with(|cx: &mut Context, name: Text| read_file(cx, &name));
    outside(library, "readResource", "As `readFile`, for a file under one of the folders of the CLASSPATH and PTII environment variables, or the working folder.")
        .example("readResource(\"matrix.txt\")", "\"[0, 4; 2, 0]\\n\"")
        .with(|cx: &mut Context, name: Text| {
            let folders = class_path(cx.host).into_iter().chain([cx.host.working_folder()?]);
            cx.read_text(&first_existing(cx.host, folders, name.trim_start_matches('/'))?.unwrap_or_else(|| (*name).into()))
        });
    outside(library, "readMatrix", "The matrix of doubles in a file that looks like `[0, 4; 2, 0]`.")
        .example("readMatrix(\"matrix.txt\")", "[0.0, 4.0; 2.0, 0.0]")
        .with(read_matrix);
    outside(library, "findFile", "The full path of a file in the working folder, the home folder or the class path; or the name itself, if there is none.")
        .example("findFile(\"no-such-file\")", "\"no-such-file\"")
        .with(|cx: &mut Context, name: Text| find(cx.host, &name).map(|found| found.map_or_else(|| name.to_string(), |path| path.display().to_string())));
    outside(library, "asURL", "The `file:` URL of a path.")
        .example("asURL(\"/data/my file.txt\")", "\"file:/data/my%20file.txt\"")
        .with(|cx: &mut Context, name: Text| {
            cx.host.working_folder().map(|folder| file_url(&folder.join(&*name)))
        });
    outside(
        library,
        "property",
        "A system property by its Java name, such as `user.dir` or `user.home`; empty if there is none.",
    )
    .alias("getProperty")
    .example("property(\"user.dir\") == CWD", "true")
    .with(|cx: &mut Context, name: Text| system_property(cx.host, &name));
    outside(
        library,
        "getenv",
        "An environment variable, or empty if it is not set; or a record of them all.",
    )
    .example("getenv(\"NO_SUCH_VARIABLE\")", "\"\"")
    .with(|cx: &mut Context| {
        cx.host
            .environment()
            .map(|all| Record::sorted(all.into_iter().map(|(name, value)| (name.into(), value.into()))))
    })
    .with(|cx: &mut Context, name: Text| {
        environment_variable(cx.host, &[&name]).map(Option::unwrap_or_default)
    });
    let as_long = |bytes: usize| i64::try_from(bytes).unwrap_or(i64::MAX);
    outside(library, "totalMemory", "The memory limit, in bytes.")
        .example("totalMemory() > 0L", "true")
        .with(move |cx: &mut Context| as_long(cx.limits.memory));
    outside(library, "freeMemory", "The bytes that are left below the memory limit.")
        .example("freeMemory() <= totalMemory()", "true")
        .with(move |cx: &mut Context| as_long(cx.memory_left()));
}

fn folders_in(host: &dyn Host, property: &str) -> Vec<PathBuf> {
    let list = system_property(host, property).unwrap_or_default();
    std::env::split_paths(&list).filter(|folder| !folder.as_os_str().is_empty()).collect()
}

fn class_path(host: &dyn Host) -> Vec<PathBuf> {
    [folders_in(host, "java.class.path"), folders_in(host, "ptolemy.ptII.dir")].concat()
}

fn find(host: &dyn Host, name: &str) -> Result<Option<PathBuf>> {
    first_existing(
        host,
        [vec![host.working_folder()?], folders_in(host, "user.home"), class_path(host)].concat(),
        name,
    )
}

fn first_existing(
    host: &dyn Host,
    folders: impl IntoIterator<Item = PathBuf>,
    name: &str,
) -> Result<Option<PathBuf>> {
    let existing = |path: PathBuf| host.exists(&path).map(|exists| exists.then_some(path)).transpose();
    folders.into_iter().map(|folder| folder.join(name)).find_map(existing).transpose()
}

fn read_file(cx: &Context, name: &str) -> Result<String> {
    cx.read_text(&find(cx.host, name)?.unwrap_or_else(|| name.into()))
}

fn read_matrix(cx: &mut Context, name: Text) -> Result<Grid<f64>> {
    let text = read_file(cx, &name)?;
    let fault = |what: String| {
        Error::new(ErrorKind::Io, format!("{}: {what}", excerpt(&name)))
            .with_help("a matrix file looks like `[0, 4; 2, 0]`")
    };
    let body = text
        .trim()
        .strip_prefix('[')
        .and_then(|text| text.strip_suffix(']'))
        .ok_or_else(|| fault("the matrix must stand between `[` and `]`".into()))?;
    cx.reserve::<f64>(body.len() / 2)?;
    let (mut cells, mut rows, mut columns) = (Vec::new(), 0, 0);
    for row in body.split(';').filter(|row| !row.trim().is_empty()) {
        rows += 1;
        for word in row.split(|c: char| c == ',' || c.is_whitespace()).filter(|word| !word.is_empty()) {
            cells.push(
                word.parse()
                    .map_err(|_| fault(format!("`{}` in row {rows} is not a number", excerpt(word))))?,
            );
        }
        columns = if rows == 1 { cells.len() } else { columns };
        if cells.len() != rows * columns {
            return Err(fault(format!(
                "row {rows} is not as long as the first, which has {columns} numbers"
            )));
        }
    }
    if cells.is_empty() {
        Err(fault("the matrix is empty".into()))
    } else {
        Ok(Grid::new(rows, columns, cells))
    }
}
