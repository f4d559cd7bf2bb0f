//! A vector whose numbers are still in their rawfile.

use std::sync::{Arc, OnceLock};

use deferent_core::{Context, Extent, Live, Object, Result, Value};

use crate::rawfile::RawTrace;
use crate::unit::Unit;
use crate::vector::Vector;

/// It is decoded when it is first read, and then kept.
#[derive(Debug)]
pub(crate) struct FileVector {
    pub raw: RawTrace,
    decoded: OnceLock<Vector>,
}

impl FileVector {
    pub fn new(raw: RawTrace) -> Self {
        Self { raw, decoded: OnceLock::new() }
    }

    pub fn unit(&self) -> Unit {
        Unit::parse(&self.raw.kind).unwrap_or_default()
    }
}

impl Object for FileVector {
    fn extent(&self) -> Extent {
        Extent::default()
    }

    fn as_live(self: Arc<Self>) -> Option<Arc<dyn Live>> {
        Some(self)
    }
}

impl Live for FileVector {
    fn read(&self, cx: &mut Context) -> Result<Value> {
        if let Some(vector) = self.decoded.get() {
            return Ok(vector.clone().into());
        }
        let vector = Vector {
            dims: self.raw.dims.clone(),
            unit: self.unit(),
            ..Vector::of_elements(self.raw.decode(cx)?)
        };
        Ok(self.decoded.get_or_init(|| vector).clone().into())
    }
}
