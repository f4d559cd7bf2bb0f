//! Labelled fields.

use std::sync::Arc;

use crate::{Extent, Footprint, Memo, Value, note_work};

/// The name of a field or a variable.
pub type Label = Arc<str>;

/// Values with distinct labels. Records made by one expression share their labels.
#[derive(Clone, Debug)]
pub struct Record {
    /// For the language, which may keep its type here.
    pub memo: Memo,
    labels: Arc<[Label]>,
    values: Vec<Value>,
    is_ordered: bool,
    extent: Extent,
    _footprint: Footprint,
}

impl Record {
    /// A record of one value for each label. Unless it `is_ordered`, the labels must be sorted.
    pub fn new(labels: Arc<[Label]>, values: Vec<Value>, is_ordered: bool) -> Self {
        debug_assert!(labels.len() == values.len() && (is_ordered || labels.is_sorted()));
        let own_bytes = size_of::<Self>() + size_of_val(&values[..]);
        let label_bytes: usize = labels.iter().map(|label| label.len()).sum();
        // Whatever makes a record of others has compared their labels.
        note_work(label_bytes);
        let extent = Extent::around(own_bytes + label_bytes, values.iter().map(Value::extent));
        Self {
            memo: Memo::default(),
            labels,
            values,
            is_ordered,
            extent,
            _footprint: Footprint::new(own_bytes),
        }
    }

    /// A record whose fields keep the order that they are given in.
    pub fn ordered(fields: impl IntoIterator<Item = (Label, Value)>) -> Self {
        let (labels, values): (Vec<Label>, _) = fields.into_iter().unzip();
        Self::new(labels.into(), values, true)
    }

    /// A record whose fields are sorted by label. Of two with one label, the later is kept.
    pub fn sorted(fields: impl IntoIterator<Item = (Label, Value)>) -> Self {
        let fields: std::collections::BTreeMap<Label, Value> = fields.into_iter().collect();
        let mut record = Self::ordered(fields);
        record.is_ordered = false;
        record
    }

    /// A record with the same labels and other values.
    pub fn with_values(&self, values: Vec<Value>) -> Self {
        Self::new(self.labels.clone(), values, self.is_ordered)
    }

    /// The value of a field.
    pub fn get(&self, label: &str) -> Option<&Value> {
        // Labels are short and differ early, so a call of `memcmp` would cost more than the comparison.
        let is_wanted = |known: &Label| {
            known.len() == label.len() && known.bytes().zip(label.bytes()).all(|(a, b)| a == b)
        };
        if !self.is_quick_to_search(label) {
            note_work(self.comparisons_in_search() * (label.len() + size_of::<Label>()));
        }
        let position = if self.is_scanned() {
            self.labels.iter().position(is_wanted)
        } else {
            self.labels.binary_search_by(|known| (**known).cmp(label)).ok()
        };
        Some(&self.values[position?])
    }

    /// Whether [`Record::get`] takes only a few steps for this label. Otherwise it notes its work.
    #[inline]
    pub fn is_quick_to_search(&self, label: &str) -> bool {
        label.len() <= 32 && (self.labels.len() <= 16 || !self.is_ordered)
    }

    fn is_scanned(&self) -> bool {
        self.is_ordered || self.labels.len() <= 8
    }

    fn comparisons_in_search(&self) -> usize {
        if self.is_scanned() { self.labels.len() } else { self.labels.len().ilog2() as usize + 1 }
    }

    /// The labels.
    pub fn labels(&self) -> &Arc<[Label]> {
        &self.labels
    }

    /// The values, in the order of the labels.
    pub fn values(&self) -> &[Value] {
        &self.values
    }

    /// Each label with its value.
    pub fn fields(&self) -> impl ExactSizeIterator<Item = (&Label, &Value)> {
        self.labels.iter().zip(&self.values)
    }

    /// Whether the order of the fields is part of the value.
    pub fn is_ordered(&self) -> bool {
        self.is_ordered
    }

    /// Its size and depth.
    pub fn extent(&self) -> Extent {
        self.extent
    }
}

impl Drop for Record {
    fn drop(&mut self) {
        self.extent.drop_parts(&mut self.values);
    }
}
