//! One dictionary for a column whose batches each bring their own.

use std::collections::HashMap;

use arrow_array::cast::AsArray;
use arrow_array::{Array, ArrayRef, RecordBatch, UInt64Array, make_array};
use arrow_cast::cast;
use arrow_schema::{ArrowError, DataType};
use arrow_select::concat::concat;
use arrow_select::take::take;

use super::types;

type Result<T> = std::result::Result<T, ArrowError>;

pub fn is_dictionary(data_type: &DataType) -> bool {
    matches!(data_type, DataType::Dictionary(..))
}

/// The dictionaries of a schema, in the order in which a walk meets them.
#[derive(Default)]
pub struct Dictionaries(Vec<Merged>);

impl Dictionaries {
    /// Takes in the values of a batch.
    pub fn learn(&mut self, batch: &RecordBatch) -> deferent_core::Result<()> {
        self.walk(batch, |merged, array| merged.new_keys(array).map(|_| array.clone())).map(drop)
    }

    /// The same rows, over the merged dictionaries. Every batch must have been learnt by now.
    pub fn apply(&mut self, batch: &RecordBatch) -> deferent_core::Result<RecordBatch> {
        self.walk(batch, Merged::apply)
    }

    fn walk(
        &mut self,
        batch: &RecordBatch,
        visit: fn(&mut Merged, &ArrayRef) -> Result<ArrayRef>,
    ) -> deferent_core::Result<RecordBatch> {
        let mut count = 0;
        types::map_columns(batch, |column| {
            types::replace(column, is_dictionary, &mut |array| {
                count += 1;
                self.0.resize_with(self.0.len().max(count), Merged::default);
                visit(&mut self.0[count - 1], array)
            })
        })
    }
}

#[derive(Default)]
struct Merged {
    /// The key of each value, by how the value is shown.
    keys: HashMap<Option<String>, u64>,
    /// The values, in the parts that the batches added.
    parts: Vec<ArrayRef>,
    /// The last dictionary met, and its new keys. Most batches share the one before theirs.
    last: Option<(ArrayRef, ArrayRef)>,
}

impl Merged {
    /// For each value of the array's dictionary, its key in the merged one.
    fn new_keys(&mut self, array: &ArrayRef) -> Result<ArrayRef> {
        let array = array.as_any_dictionary();
        let values = array.values();
        if let Some((_, keys)) =
            self.last.as_ref().filter(|(last, _)| last.to_data().ptr_eq(&values.to_data()))
        {
            return Ok(keys.clone());
        }
        let (mut keys, mut added) = (Vec::new(), Vec::new());
        for (position, value) in (0..).zip(&types::displayed(values)?) {
            let next = self.keys.len() as u64;
            keys.push(*self.keys.entry(value.map(str::to_owned)).or_insert_with(|| {
                added.push(position);
                next
            }));
        }
        if self.parts.is_empty() || !added.is_empty() {
            self.parts.push(take(values, &UInt64Array::from(added), None)?);
        }
        let keys = cast(&UInt64Array::from(keys), array.keys().data_type())?;
        if keys.null_count() > 0 {
            return Err(ArrowError::DictionaryKeyOverflowError);
        }
        self.last = Some((values.clone(), keys.clone()));
        Ok(keys)
    }

    fn apply(&mut self, array: &ArrayRef) -> Result<ArrayRef> {
        let keys = take(&self.new_keys(array)?, array.as_any_dictionary().keys(), None)?;
        if self.parts.len() > 1 {
            self.parts = vec![concat(&self.parts.iter().map(AsRef::as_ref).collect::<Vec<_>>())?];
        }
        let data = keys.to_data().into_builder().data_type(array.data_type().clone());
        data.child_data(vec![self.parts[0].to_data()]).build().map(make_array)
    }
}
