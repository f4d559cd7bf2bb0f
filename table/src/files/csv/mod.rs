//! Reads CSV and TSV, as people really save them.
//!
//! One thread turns bytes into UTF-8 (`encoding`) and cuts it between records (`cutter`). Any thread then
//! splits a piece into cells (`scanner`) and gathers them into columns of text (`rows`). Numbers are parsed
//! only in the columns that need them (`convert`, `number`). The start of the file tells where the table is
//! (`layout`, `header`) and what its columns hold (`infer`).

mod convert;
mod cutter;
mod encoding;
mod header;
mod infer;
mod layout;
mod number;
mod rows;
mod scanner;

use std::io::Read;
use std::sync::Arc;

use arrow_schema::{DataType, Field, Schema};
use deferent_core::{Error, ErrorKind, Result};

use self::cutter::Cutter;
use self::encoding::Decoder;
use self::rows::Table;
use super::options::{Notify, ReadOptions};
use crate::source::{Column, Piece, Source};

/// Reads the start of a file, and works out its dialect and its columns. `name` is for messages.
pub fn open(
    reader: Box<dyn Read + Send>,
    name: &str,
    is_tsv: bool,
    options: &ReadOptions,
    notify: Notify,
) -> Result<Box<dyn Source>> {
    let decoder = Decoder::new(reader, name, options.encoding.as_deref(), notify.clone())?;
    let mut cutter = Cutter::new(decoder, name);
    let delimiter = layout::find_table(&mut cutter, name, is_tsv, options, &notify)?;
    let empty = || Error::new(ErrorKind::Io, format!("{name} is empty: it has no header and no rows"));
    let first = cutter.next(delimiter)?.ok_or_else(empty)?;
    let names = header::names(&first, delimiter, name, options, &notify)?.ok_or_else(empty)?;

    let fields: Vec<Field> = names.into_iter().map(|name| Field::new(name, DataType::Utf8, true)).collect();
    let has_header = options.header_line != Some(0);
    let table = Table { name: name.to_owned(), schema: Arc::new(Schema::new(fields)), delimiter, has_header };
    let rows = table.rows(first, true)?;
    let columns = infer::columns(&rows.batch, &table, options, &notify);
    Ok(Box::new(Csv { cutter, table: Arc::new(table), columns, first: Some(Box::new(|| Ok(rows))) }))
}

struct Csv {
    cutter: Cutter,
    table: Arc<Table>,
    columns: Vec<Column>,
    /// The piece that served as the sample.
    first: Option<Piece>,
}

impl Source for Csv {
    fn columns(&self) -> &[Column] {
        &self.columns
    }

    fn next(&mut self) -> Result<Option<Piece>> {
        if self.first.is_some() {
            return Ok(self.first.take());
        }
        let table = self.table.clone();
        let lines = self.cutter.next(table.delimiter)?;
        Ok(lines.map(|lines| Box::new(move || table.rows(lines, false)) as Piece))
    }
}

/// An error that ends the reading, with its place. `line` is counted from 1.
fn error_at(name: &str, line: u64, cause: &Error) -> Error {
    let error = Error::new(cause.kind(), format!("line {line} of {name}: {cause}"));
    cause.help().iter().fold(error, Error::with_help)
}
