//! JSON Lines: an object on each line. The first lines tell the columns.

mod arrays;
mod columns;
mod kind;
mod lines;
mod syntax;

use std::sync::Arc;

use arrow_array::{RecordBatch, RecordBatchOptions};
use arrow_schema::{Schema, SchemaRef};
use deferent_core::text::io_error;
use deferent_core::{Error, ErrorKind, Result, excerpt};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use self::columns::Key;
use self::kind::{Keys, Stray};
use self::lines::Lines;
use super::input::Input;
use crate::Fault;
use crate::files::code_page;
use crate::files::options::ReadOptions;
use crate::source::{Column, Piece, Rows, Source};

const SAMPLE_BYTES: usize = 4 << 20;
const PIECE_BYTES: usize = 1 << 20;

/// A missing key takes no room in the file, but it does in memory.
const PIECE_CELLS: usize = 1 << 18;

/// Whether these first bytes start an object, or a list of objects.
pub fn starts(start: &[u8]) -> bool {
    let text = marked_encoding(start).unwrap_or(UTF_8).decode_with_bom_removal(start).0;
    let marks: String = text.chars().filter(|c| !c.is_whitespace()).take(3).collect();
    ["{\"", "{}", "[{\""].iter().any(|opening| marks.starts_with(opening))
}

/// JSON starts with ASCII, so UTF-16 shows even without a byte-order mark.
fn marked_encoding(start: &[u8]) -> Option<&'static Encoding> {
    match start {
        [0, 1..0x80, ..] => Some(UTF_16BE),
        [1..0x80, 0, ..] => Some(UTF_16LE),
        _ => Encoding::for_bom(start).map(|(encoding, _)| encoding),
    }
}

pub fn open(input: Input, options: &ReadOptions) -> Result<Box<dyn Source>> {
    let given = options.encoding.as_deref().map(code_page::named);
    let encoding = marked_encoding(&input.start).or(given.transpose()?).unwrap_or(UTF_8);
    let (name, mut lines) = (input.name.clone(), Lines::new(input.into_stream(), encoding));
    let sample = lines.sample(SAMPLE_BYTES).map_err(|error| io_error(&name, &error))?.to_vec();
    let layout = Layout::new(keys_in(&sample, lines.end, &name)?, lines.end, options);
    Ok(Box::new(JsonLines { name, lines, layout: Arc::new(layout) }))
}

fn keys_in(sample: &[u8], end: u8, name: &str) -> Result<Keys> {
    let refusal = |why: &str| Error::new(ErrorKind::Io, format!("{name} is not JSON Lines: {why}"));
    let lines =
        || sample.split(|&byte| byte == end).map(|line| line.strip_prefix(b"\xef\xbb\xbf").unwrap_or(line));
    match lines().map(<[u8]>::trim_ascii).find(|line| !line.is_empty()) {
        Some([b'[', ..]) => {
            return Err(
                refusal("it is a JSON array").with_help("put one object on each line, as `jq -c '.[]'` does")
            );
        }
        Some(b"{") => {
            return Err(refusal("its first object takes several lines")
                .with_help("put one object on each line, as `jq -c .` does"));
        }
        _ => {}
    }
    let (mut keys, mut first_problem) = (Keys::default(), None);
    for line in lines() {
        match syntax::object(line) {
            Ok(object) => object.into_iter().for_each(|object| keys.learn(object, 0)),
            Err(problem) => _ = first_problem.get_or_insert(problem),
        }
    }
    match first_problem.filter(|_| keys.list.is_empty()) {
        Some(problem) => Err(refusal("no line holds an object").with_help(format!("at first, {problem}"))),
        None => Ok(keys),
    }
}

struct JsonLines {
    name: String,
    lines: Lines,
    layout: Arc<Layout>,
}

impl Source for JsonLines {
    fn columns(&self) -> &[Column] {
        &self.layout.columns
    }

    fn next(&mut self) -> Result<Option<Piece>> {
        let block = self
            .lines
            .take(PIECE_BYTES, self.layout.most_lines)
            .map_err(|error| io_error(&self.name, &error))?;
        let layout = self.layout.clone();
        Ok(if block.is_empty() { None } else { Some(Box::new(move || Ok(layout.decode(&block)))) })
    }
}

/// What it takes to decode a block of lines.
struct Layout {
    keys: Keys,
    readers: Vec<Key>,
    columns: Vec<Column>,
    schema: SchemaRef,
    line_end: u8,
    /// In one piece.
    most_lines: usize,
}

impl Layout {
    fn new(keys: Keys, line_end: u8, options: &ReadOptions) -> Self {
        let given = |name: &str| options.types.iter().rfind(|(known, _)| known == name).map(|&(_, to)| to);
        let readers = keys.list.iter().cloned().map(|(name, kind)| Key { given: given(&name), name, kind });
        let readers: Vec<_> = readers.collect();
        let columns: Vec<_> = readers.iter().map(Key::column).collect();
        let schema = Schema::new(columns.iter().map(|column| column.field.clone()).collect::<Vec<_>>());
        let most_lines = (PIECE_CELLS / keys.width().max(16)).max(1);
        Self { keys, readers, columns, schema: Arc::new(schema), line_end, most_lines }
    }

    fn decode(&self, block: &[u8]) -> Rows {
        let (mut objects, mut lines, mut faults, mut line_count) = (Vec::new(), Vec::new(), Vec::new(), 0);
        for line in block.split_inclusive(|&byte| byte == self.line_end) {
            if let Some(object) = syntax::object(line.trim_ascii_end()).transpose() {
                let fault =
                    |problem| faults.push(Fault { row: objects.len(), error: Error::bad_value(problem) });
                let object = object.map_err(fault).ok();
                objects.push(object);
                lines.push(line_count);
            }
            line_count += 1;
        }
        let cells = self.keys.split(&objects, |row, key| faults.push(Fault { row, error: stray(key) }));
        let arrays = self.readers.iter().zip(cells).map(|(key, cells)| {
            let (array, misfits) = key.read(&cells);
            faults.extend(misfits);
            array
        });
        let options = RecordBatchOptions::new().with_row_count(Some(objects.len()));
        let batch = RecordBatch::try_new_with_options(self.schema.clone(), arrays.collect(), &options);
        faults.sort_by_key(|fault| fault.row);
        faults.dedup_by_key(|fault| fault.row);
        Rows {
            batch: batch.expect("the schema came from the same keys"),
            lines,
            line_count: line_count.into(),
            faults,
        }
    }
}

fn stray(key: Stray) -> Error {
    match key {
        Stray::Repeated(key) => Error::bad_value(format!("the key `{}` is there twice", excerpt(&key))),
        Stray::Unknown(key) => Error::bad_value(format!(
            "the key `{}` is not in the first lines, which tell the columns",
            excerpt(&key)
        ))
        .with_help("add it to the first line, with a value of its kind or null"),
    }
}

#[cfg(test)]
mod tests {
    use arrow_array::cast::AsArray;

    use super::*;
    use crate::files::Origin;

    fn first_piece(bytes: Vec<u8>, options: &ReadOptions) -> RecordBatch {
        let origin = Origin::Stream("in.jsonl".to_owned(), Box::new(std::io::Cursor::new(bytes)));
        let mut source = open(Input::open(origin).unwrap(), options).unwrap();
        source.next().unwrap().unwrap()().unwrap().batch
    }

    #[test]
    fn encodings_have_the_names_that_they_have_for_csv() {
        let options = ReadOptions { encoding: Some("cp932".to_owned()), ..ReadOptions::default() };
        let batch = first_piece(b"{\"a\":\"\x93\xfa\"}".to_vec(), &options);
        assert_eq!(batch.column(0).as_string::<i32>().value(0), "日");
    }

    #[test]
    fn nested_keys_count_towards_the_size_of_a_piece() {
        let object = |value: &str| {
            let members: Vec<String> = (0..32).map(|key| format!("\"{key}\":{value}")).collect();
            format!("{{{}}}", members.join(","))
        };
        let text = format!("{{\"o\":{}}}\n{}", object(&object("1")), "{}\n".repeat(1000));
        assert_eq!(
            first_piece(text.into_bytes(), &ReadOptions::default()).num_rows(),
            PIECE_CELLS / (32 * 32)
        );
    }
}
