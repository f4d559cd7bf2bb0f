//! Sequences.

use std::marker::PhantomData;
use std::ops::Deref;
use std::sync::Arc;

use crate::{Element, Elements, Extent, Footprint, Value};

/// A sequence of values.
#[derive(Clone, Debug)]
pub struct Array {
    elements: Elements,
    sample: Option<Value>,
    extent: Extent,
    footprint: Footprint,
}

impl Array {
    /// An array of these elements.
    pub fn new(elements: Elements) -> Self {
        let extent = elements.extent().beside(Extent::flat(size_of::<Self>()));
        let footprint = Footprint::new(size_of::<Self>() + elements.bytes());
        Self { elements, sample: None, extent, footprint }
    }

    /// The same array, with a value that stands for the type of its elements. A language with typed
    /// arrays needs one where the elements are boxed, since they may be of several types, or none.
    pub fn with_sample(mut self, sample: Option<Value>) -> Self {
        // The elements are at least as large as their type, unless there are none.
        let least = Extent::around(0, sample.as_ref().map(Value::extent));
        self.extent =
            Extent { bytes: self.extent.bytes.max(least.bytes), depth: self.extent.depth.max(least.depth) };
        self.sample = sample;
        self
    }

    /// The value that stands for the type of the elements.
    pub fn sample(&self) -> Option<&Value> {
        self.sample.as_ref()
    }

    /// The elements.
    #[inline]
    pub fn elements(&self) -> &Elements {
        &self.elements
    }

    /// The elements at `indices`, which must be in range, as an array of the same type.
    pub fn pick(&self, indices: impl Iterator<Item = usize>) -> Self {
        Self::new(self.elements.pick(indices)).with_sample(self.sample.clone())
    }

    /// Adds elements at the end, in time that depends only on how many.
    pub fn extend(&mut self, more: &Elements) {
        let before = self.elements.bytes();
        self.elements.extend(more);
        self.footprint.grow(self.elements.bytes().saturating_sub(before));
        self.extent = self.extent.beside(more.extent());
    }

    /// The elements, to change in place, if they are doubles.
    pub fn doubles_mut(&mut self) -> Option<&mut [f64]> {
        if let Elements::Double(doubles) = &mut self.elements { Some(doubles) } else { None }
    }

    /// Its size and depth.
    #[inline]
    pub fn extent(&self) -> Extent {
        self.extent
    }
}

impl Drop for Array {
    fn drop(&mut self) {
        self.extent.drop_parts(&mut self.elements);
    }
}

impl Deref for Array {
    type Target = Elements;

    #[inline]
    fn deref(&self) -> &Elements {
        &self.elements
    }
}

/// A shared array that is known to hold `T`, as a built-in's argument.
#[derive(Clone, Debug)]
pub struct Slice<T>(Arc<Array>, PhantomData<T>);

impl<T: Element> Slice<T> {
    /// A view of `array`, if its elements are of type `T` or there are none.
    pub fn new(array: Arc<Array>) -> Option<Self> {
        (array.is_empty() || T::slice(&array).is_some()).then_some(Self(array, PhantomData))
    }

    /// A function of each element.
    pub fn map<U>(&self, function: impl FnMut(T) -> U) -> Vec<U> {
        self.iter().copied().map(function).collect()
    }

    pub(crate) fn into_array(self) -> Arc<Array> {
        self.0
    }
}

impl<T: Element> From<Vec<T>> for Slice<T> {
    fn from(elements: Vec<T>) -> Self {
        Self(Arc::new(Array::new(T::wrap(elements))), PhantomData)
    }
}

impl<T: Element> Deref for Slice<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        T::slice(&self.0).unwrap_or_default()
    }
}
