//! The values that hosts see.

use std::fmt;
use std::sync::Arc;

use deferent_core::{self as core, Array, Complex, Context, Element, Matrix, Record};

use crate::{Error, ErrorKind, Language, Result};

/// A value of any type. It is cheap to clone, and prints as its language prints it.
///
/// Make one with `into()` from a number, a `bool`, a string, an `Option`, or a `Vec`, slice or array of those,
/// and get one back with [`Value::to`]. `i32` is Ptolemy's int and `i64` its long. For a type of your own,
/// there are [`Value::from_serde`] and [`Value::to_serde`].
#[derive(Clone, Default)]
pub struct Value {
    inner: core::Value,
    language: Language,
}

impl Value {
    pub(crate) fn new(inner: core::Value, language: Language) -> Self {
        Self { inner, language }
    }

    pub(crate) fn of(inner: impl Into<core::Value>) -> Self {
        Self::new(inner.into(), Language::default())
    }

    pub(crate) fn inner(&self) -> &core::Value {
        &self.inner
    }

    pub(crate) fn into_inner(self) -> core::Value {
        self.inner
    }

    /// Another value of the same language.
    pub(crate) fn sibling(&self, inner: core::Value) -> Self {
        Self::new(inner, self.language)
    }

    /// The value as the context's language would have built it, within the limits.
    pub(crate) fn adopted(self, cx: &mut Context) -> core::Result<core::Value> {
        let admitted = cx.admit(self.inner)?;
        cx.language.adopt(cx, admitted)
    }

    /// No value: Ptolemy's `nil`.
    pub fn nil() -> Self {
        Self::default()
    }

    /// A complex number.
    pub fn complex(re: f64, im: f64) -> Self {
        Self::of(Complex::new(re, im))
    }

    /// A record. Of two fields with one label, the later is kept.
    pub fn record<L: AsRef<str>, V: Into<Self>>(fields: impl IntoIterator<Item = (L, V)>) -> Self {
        Self::of(Record::sorted(
            fields.into_iter().map(|(label, value)| (label.as_ref().into(), value.into().inner)),
        ))
    }

    /// A matrix of `cells`, row by row. It is an error unless there are `rows` times `columns` of them.
    pub fn matrix(
        rows: usize,
        columns: usize,
        cells: impl IntoIterator<Item = impl Into<Self>>,
    ) -> Result<Self> {
        let cells = Array::new(cells.into_iter().map(|cell| cell.into().inner).collect());
        if cells.is_empty() || rows.checked_mul(columns) != Some(cells.len()) {
            return Err(Error::new(
                ErrorKind::Value,
                format!("cannot make a {rows}x{columns} matrix of {}", core::counted(cells.len(), "cell")),
            ));
        }
        Ok(Self::of(Matrix::new(rows, columns, Arc::new(cells))))
    }

    /// The name of the value's type in its language, such as `arrayType(int,3)`.
    pub fn type_name(&self) -> String {
        self.language.rules().type_name(&self.inner)
    }

    /// The value with no trace of what only its language has: a number without its unit, say.
    pub(crate) fn plain(&self) -> core::Value {
        self.inner.plain()
    }

    /// The language that it prints in.
    pub fn language(&self) -> Language {
        self.language
    }

    /// The value with all that its language says of it in plain data.
    pub(crate) fn data(&self) -> Self {
        self.language.rules().to_data(&self.inner).map_or_else(|| self.clone(), |data| self.sibling(data))
    }

    /// What sort of data this is. What only one language has counts as its nearest plain data: a number with a
    /// unit as a real number, and a SPICE vector as an array.
    pub fn kind(&self) -> ValueKind {
        use core::Value as V;
        match self.plain() {
            V::Nil => ValueKind::Nil,
            V::Bool(_) => ValueKind::Boolean,
            V::Byte(_) | V::Short(_) | V::Int(_) | V::Long(_) => ValueKind::Integer,
            V::Float(_) | V::Double(_) => ValueKind::Real,
            V::Complex(_) => ValueKind::Complex,
            V::Text(_) => ValueKind::String,
            V::Array(_) => ValueKind::Array,
            V::Matrix(_) => ValueKind::Matrix,
            V::Record(_) => ValueKind::Record,
            V::Function(_) | V::Object(_) => ValueKind::Other,
        }
    }

    /// The value as plain data, of the same [`Value::kind`]. That may be a copy, which each call of
    /// [`Value::element`] or [`Value::field`] would make again, so do this first to read many.
    pub fn to_plain(&self) -> Self {
        self.sibling(self.plain())
    }

    /// The labels and the fields of a record, in its order.
    pub fn fields(&self) -> Option<Vec<(String, Self)>> {
        let core::Value::Record(record) = self.plain() else { return None };
        Some(record.fields().map(|(label, field)| (label.to_string(), self.sibling(field.clone()))).collect())
    }

    /// The element of an array at this index, or the cell of a matrix, counted row by row.
    pub fn element(&self, index: usize) -> Option<Self> {
        Some(self.sibling(self.elements()?.get(index)?))
    }

    /// How many elements an array has, or how many cells a matrix has.
    pub fn element_count(&self) -> Option<usize> {
        self.elements().map(|elements| elements.len())
    }

    fn elements(&self) -> Option<Arc<Array>> {
        match self.plain() {
            core::Value::Array(array) => Some(array),
            core::Value::Matrix(matrix) => Some(matrix.cells().clone()),
            _ => None,
        }
    }

    /// Whether this is no value.
    pub fn is_nil(&self) -> bool {
        self.inner.is_nil()
    }

    /// The text of a string, with no copy.
    pub fn as_str(&self) -> Option<&str> {
        if let core::Value::Text(text) = &self.inner { Some(text) } else { None }
    }

    /// The real and the imaginary part of any number.
    pub fn as_complex(&self) -> Option<(f64, f64)> {
        self.plain().to_complex().map(|z| (z.re, z.im))
    }

    /// The elements of an array of doubles, or the cells of a matrix of doubles row by row, with no copy.
    pub fn as_doubles(&self) -> Option<&[f64]> {
        match &self.inner {
            core::Value::Array(array) => f64::slice(array),
            core::Value::Matrix(matrix) => f64::slice(matrix.cells()),
            _ => None,
        }
    }

    /// The numbers of rows and of columns of a matrix.
    pub fn shape(&self) -> Option<(usize, usize)> {
        if let core::Value::Matrix(matrix) = self.plain() { Some(matrix.shape()) } else { None }
    }

    /// The field of a record that has this label.
    pub fn field(&self, label: &str) -> Option<Self> {
        if let core::Value::Record(record) = self.plain() {
            Some(self.sibling(record.get(label)?.clone()))
        } else {
            None
        }
    }
}

/// What sort of data a [`Value`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ValueKind {
    /// No value.
    Nil,
    /// True or false.
    Boolean,
    /// An integer of any width.
    Integer,
    /// A floating-point number.
    Real,
    /// A complex number.
    Complex,
    /// A string.
    String,
    /// A sequence.
    Array,
    /// Rows and columns.
    Matrix,
    /// Labelled fields.
    Record,
    /// A function or an object, which has only its printed text.
    Other,
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let mut text = String::new();
        self.language.rules().print(&self.inner, &mut text);
        f.pad(&text)
    }
}

impl fmt::Debug for Value {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "Value({self})")
    }
}
