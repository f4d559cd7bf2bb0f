//! Types: their names, their lattice, and the values that stand for them.

mod fields;
mod lattice;
mod precision;
mod sample;

use std::fmt;
use std::sync::Arc;

use deferent_core::{Context, Extent, Item, Label, Result, note_work, with_stack};

pub(crate) use lattice::{arithmetic_type, common_item};
pub use precision::Precision;
pub(crate) use sample::TypeValue;

use crate::lexical::label;

pub(crate) type Fields = Arc<fields::Fields<Type>>;

/// A type of the language.
#[derive(Clone, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "each variant is named as the language names it")]
pub enum Type {
    /// Below every other type.
    Unknown,
    Nil,
    Bool,
    Byte,
    Short,
    Int,
    Long,
    Float,
    Double,
    Complex,
    /// Of this precision, or of any.
    Fixed(Option<Precision>),
    Scalar,
    Matrix(Arc<Type>),
    AnyMatrix,
    Date,
    Text,
    /// Of this length, or of any.
    Array(Arc<Type>, Option<usize>),
    Record(Fields),
    Union(Fields),
    Function(Arc<Signature>),
    /// Of this class, or of any.
    Object(Option<Label>),
    Actor,
    /// Above every other type.
    General,
}

/// The type of a function.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Signature {
    /// What it takes.
    pub parameters: Vec<Type>,
    /// What it gives.
    pub result: Type,
}

impl Type {
    /// The type of an array of such elements, of this length or of any.
    pub fn array(element: Self, len: Option<usize>) -> Self {
        Self::Array(Arc::new(element), len)
    }

    /// The type of a matrix of such cells, or `matrix` if there is none.
    pub fn matrix(cell: Self) -> Self {
        match cell {
            Self::Fixed(_) => Self::Matrix(Arc::new(Self::Fixed(None))),
            Self::Bool | Self::Int | Self::Long | Self::Double | Self::Complex => {
                Self::Matrix(Arc::new(cell))
            }
            _ => Self::AnyMatrix,
        }
    }

    /// The type of an array's elements or a matrix's cells.
    pub fn element(&self) -> Option<&Self> {
        match self {
            Self::Array(element, _) | Self::Matrix(element) => Some(element),
            _ => None,
        }
    }

    /// Whether this type says too little to tell what can be done with its values.
    pub fn is_vague(&self) -> bool {
        match self {
            Self::Array(element, _) => element.is_vague(),
            _ => matches!(self, Self::Unknown | Self::Scalar | Self::AnyMatrix | Self::General),
        }
    }

    /// How signatures name this type, or [`Item::Any`] if they cannot.
    pub fn item(&self) -> Item {
        ITEMS.iter().find(|(_, ty)| ty == self).map_or(Item::Any, |&(item, _)| item)
    }

    /// Notes the work of a walk over it, such as a comparison or a join, for whoever is about to be given it.
    #[inline]
    pub(crate) fn paid_for(self) -> Self {
        if matches!(self, Self::Array(..) | Self::Record(_) | Self::Union(_) | Self::Function(_)) {
            note_work(self.extent().bytes / 4);
        }
        self
    }

    /// Refuses a type that could not be joined with another, or printed, within the memory limit.
    pub(crate) fn check_size(&self, cx: &Context) -> Result<()> {
        if self.extent().bytes > cx.limits.memory / 4 { Err(cx.out_of_memory()) } else { Ok(()) }
    }

    /// Its size and depth, for the limits.
    pub fn extent(&self) -> Extent {
        let around = |parts: &mut dyn Iterator<Item = &Self>| {
            with_stack(|| Extent::around(size_of::<Self>(), parts.map(Self::extent)))
        };
        match self {
            Self::Array(element, _) => around(&mut std::iter::once(&**element)),
            Self::Record(fields) | Self::Union(fields) => fields.extent(),
            Self::Function(signature) => around(&mut signature.parameters.iter().chain([&signature.result]))
                .beside(Extent::flat(size_of_val(&signature.parameters[..]))),
            _ => Extent::default(),
        }
    }
}

impl fields::Measured for Type {
    fn extent(&self) -> Extent {
        self.extent()
    }
}

static ITEMS: [(Item, Type); 9] = [
    (Item::Double, Type::Double),
    (Item::Int, Type::Int),
    (Item::Bool, Type::Bool),
    (Item::Text, Type::Text),
    (Item::Long, Type::Long),
    (Item::Complex, Type::Complex),
    (Item::Byte, Type::Byte),
    (Item::Short, Type::Short),
    (Item::Float, Type::Float),
];

impl From<Item> for Type {
    #[inline]
    fn from(item: Item) -> Self {
        ITEMS.iter().find(|&&(known, _)| known == item).map_or(Self::General, |(_, ty)| ty.clone())
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let name = match self {
            Self::Unknown => "unknown",
            Self::Nil => "niltype",
            Self::Bool => "boolean",
            Self::Byte => "unsignedByte",
            Self::Short => "short",
            Self::Int => "int",
            Self::Long => "long",
            Self::Float => "float",
            Self::Double => "double",
            Self::Complex => "complex",
            Self::Fixed(None) => "fixedpoint",
            Self::Scalar => "scalar",
            Self::AnyMatrix => "matrix",
            Self::Date => "date",
            Self::Actor => "Actor",
            Self::Text => "string",
            Self::Object(None) => "object(null)",
            Self::General => "general",
            Self::Fixed(Some(precision)) => {
                return write!(f, "fixedpoint({},{})", precision.bits, precision.integer_bits);
            }
            Self::Object(Some(class)) => return write!(f, "object(\"{class}\")"),
            Self::Matrix(cell) => return write!(f, "[{cell}]"),
            Self::Array(element, Some(len)) => return with_stack(|| write!(f, "arrayType({element},{len})")),
            Self::Array(element, None) => return with_stack(|| write!(f, "arrayType({element})")),
            Self::Record(fields) => return write_fields(f, ["{", "}"], fields),
            Self::Union(fields) => return write_fields(f, ["{|", "|}"], fields),
            Self::Function(signature) => return with_stack(|| signature.fmt(f)),
        };
        f.write_str(name)
    }
}

fn write_fields(f: &mut fmt::Formatter, [open, close]: [&str; 2], fields: &Fields) -> fmt::Result {
    f.write_str(open)?;
    for (position, (name, ty)) in fields.iter().enumerate() {
        with_stack(|| write!(f, "{}{} = {ty}", if position > 0 { ", " } else { "" }, label(name)))?;
    }
    f.write_str(close)
}

impl fmt::Display for Signature {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let parameters: Vec<String> =
            self.parameters.iter().enumerate().map(|(n, ty)| format!("a{n}:{ty}")).collect();
        write!(f, "(function({}) {})", parameters.join(", "), self.result)
    }
}
