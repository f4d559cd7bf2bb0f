//! Arrow IPC, as a file or as a stream.

use std::fs::File;
use std::io::{BufWriter, Seek};
use std::mem::take;
use std::sync::Arc;

use arrow_array::cast::AsArray;
use arrow_array::{Array, ArrayRef, RecordBatch, UInt64Array};
use arrow_ipc::reader::StreamReader;
use arrow_ipc::writer::{FileWriter, StreamWriter};
use arrow_schema::{ArrowError, DataType, SchemaRef};
use deferent_core::{Error, Result};

use super::dictionaries::{Dictionaries, is_dictionary};
use super::output::{Output, write_error};
use super::{Container, types};

/// A slice of string views shares its buffers with the whole, and each slice would write all of them.
pub fn prepare(batch: &RecordBatch) -> Result<RecordBatch> {
    let is_view = |data_type: &DataType| matches!(data_type, DataType::Utf8View | DataType::BinaryView);
    types::map_columns(batch, |array| {
        let mut array = array.clone();
        if array.data_type().is_nested() && types::holds(array.data_type(), is_view) {
            array = arrow_select::take::take(
                &array,
                &UInt64Array::from_iter_values(0..array.len() as u64),
                None,
            )?;
        }
        types::replace(&array, is_view, &mut |views| {
            Ok(match views.as_string_view_opt() {
                Some(strings) => Arc::new(strings.gc()) as ArrayRef,
                None => Arc::new(views.as_binary_view().gc()),
            })
        })
    })
}

pub fn start(schema: SchemaRef, is_stream: bool) -> Result<Box<dyn Container>> {
    Ok(if is_stream {
        Box::new(StreamWriter::try_new(Vec::new(), &schema).map_err(refused)?)
    } else if schema.fields().iter().any(|field| types::holds(field.data_type(), is_dictionary)) {
        let spool = tempfile::tempfile().map_err(|error| refused(error.into()))?;
        let spool = StreamWriter::try_new_buffered(spool, &schema).map_err(refused)?;
        Box::new(TwoPasses { spool, dictionaries: Dictionaries::default() })
    } else {
        Box::new(FileWriter::try_new(Vec::new(), &schema).map_err(refused)?)
    })
}

impl Container for StreamWriter<Vec<u8>> {
    fn write(&mut self, batch: &RecordBatch, output: &mut Output) -> Result<()> {
        StreamWriter::write(self, batch).map_err(refused)?;
        output.put(take(self.get_mut()))
    }

    fn finish(self: Box<Self>, output: &mut Output) -> Result<()> {
        output.put(self.into_inner().map_err(refused)?)
    }
}

impl Container for FileWriter<Vec<u8>> {
    fn write(&mut self, batch: &RecordBatch, output: &mut Output) -> Result<()> {
        FileWriter::write(self, batch).map_err(refused)?;
        output.put(take(self.get_mut()))
    }

    fn finish(self: Box<Self>, output: &mut Output) -> Result<()> {
        output.put(self.into_inner().map_err(refused)?)
    }
}

/// A file has one dictionary for a column, and not every reader takes additions to it.
/// So the batches wait in a temporary stream until all the values are known.
struct TwoPasses {
    spool: StreamWriter<BufWriter<File>>,
    dictionaries: Dictionaries,
}

impl Container for TwoPasses {
    fn write(&mut self, batch: &RecordBatch, _: &mut Output) -> Result<()> {
        self.dictionaries.learn(batch)?;
        self.spool.write(batch).map_err(refused)
    }

    fn finish(mut self: Box<Self>, output: &mut Output) -> Result<()> {
        let batches = replay(self.spool).map_err(refused)?;
        let mut file = Box::new(FileWriter::try_new(Vec::new(), &batches.schema()).map_err(refused)?);
        for batch in batches {
            Container::write(&mut *file, &self.dictionaries.apply(&batch.map_err(refused)?)?, output)?;
        }
        Container::finish(file, output)
    }
}

fn replay(spool: StreamWriter<BufWriter<File>>) -> std::result::Result<StreamReader<File>, ArrowError> {
    let mut file = spool.into_inner()?.into_inner().map_err(std::io::Error::from)?;
    file.rewind()?;
    StreamReader::try_new(file, None)
}

fn refused(error: ArrowError) -> Error {
    match error {
        // Nothing else is written from here.
        ArrowError::IoError(_, error) => {
            write_error(&format!("a temporary file in {}", std::env::temp_dir().display()), &error)
        }
        _ => Error::wrong_type(format!("the rows cannot be written as Arrow: {error}")),
    }
}
