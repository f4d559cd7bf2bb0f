//! Casts, and the makers of records, fixed-point numbers, dates and references.

use std::sync::Arc;

use deferent_core::{Context, Item, Kind, Library, Record, Result, Slice, Text, Value};

use super::arrays::repeat;
use crate::convert::convert;
use crate::ops::shared_fields;
use crate::overloads::{DATE, FIXED, OBJECT};
use crate::type_of::type_of;
use crate::types::{Precision, Type};
use crate::values::{Actor, Date, Fixed, Reference, Smooth};

pub(super) fn declare(library: &mut Library) {
    declare_casts(library);
    declare_records(library);
    library
        .declare("fix", "The nearest fixed-point number of n bits, i of them before the point, the sign included. It saturates.")
        .example("fix(5.34, 10, 4)", "fix(5.34375,10,4)")
        .with(|cx: &mut Context, x: f64, bits: i32, integer_bits: i32| fix(cx, x, bits, integer_bits).map(Value::from))
        .giving(FIXED);
    library
        .declare("quantize", "The double that `fix` would round to.")
        .example("quantize(5.34, 10, 4)", "5.34375")
        .with(|cx: &mut Context, x: f64, bits: i32, integer_bits: i32| {
            fix(cx, x, bits, integer_bits).map(|fixed| fixed.to_f64())
        });
    library
        .declare("date", "A date from its text, or from the milliseconds since 1970 in UTC.")
        .example(
            "date(\"Wed Jan 02 03:04:05.006 -0700 2013\")",
            "date(\"Wed Jan 02 03:04:05.006000000 -0700 2013\")",
        )
        .with(|text: Text| Date::parse(&text).map(Value::object))
        .giving(DATE)
        .with(|milliseconds: i64| Date::from_milliseconds(milliseconds).map(Value::object))
        .giving(DATE);
    library
        .declare(
            "parseMoML",
            "An actor token, which holds a piece of MoML. It can be passed on, but not run.",
        )
        .example(
            "parseMoML(\"<entity name='A'/>\")",
            r#"parseMoML("    <entity name=\"A\">\n    </entity>\n")"#,
        )
        .with(|cx: &mut Context, moml: Text| Actor::parse(cx, &moml));
    library
        .declare("smoothToken", "A double with its derivatives, which `+`, `-`, `*` and `/` carry along.")
        .example("smoothToken(3, {1})^2", "smoothToken(9.0, {6.0})")
        .with(|x: f64, derivatives: Slice<f64>| Smooth::of([&[x], &*derivatives].concat()))
        .giving(Kind::One(Item::Double));
}

fn fix(cx: &mut Context, x: f64, bits: i32, integer_bits: i32) -> Result<Fixed> {
    Fixed::from_f64(cx, x, Precision { bits: bits.into(), integer_bits: integer_bits.into() })
}

fn declare_casts(library: &mut Library) {
    library
        .declare("cast", "The second value in the type of the first; an error if that could lose something.")
        .example("cast(long, 1)", "1L")
        .with(|cx: &mut Context, sample: Value, value: Value| convert(cx, value, &type_of(&sample)));
    library
        .declare(
            "arrayType",
            "Stands for the type of arrays of this element: of any length, or of the one given.",
        )
        .example("cast(arrayType(double), {1, 2})", "{1.0, 2.0}")
        .with(|element: Value| Type::array(type_of(&element), None).sample())
        .giving(Kind::Array(Item::Any))
        .with(|cx: &mut Context, element: Value, len: i32| repeat(cx, len, element));
    library
        .declare("object", "A null reference that stands for the type of objects of this class.")
        .example("object(\"ptolemy.kernel.Port\")", "object(null: ptolemy.kernel.Port)")
        .with(|class: Text| Reference::null(Some((*class).into())))
        .giving(OBJECT);
}

fn declare_records(library: &mut Library) {
    let owned = |(label, value): (&deferent_core::Label, &Value)| (label.clone(), value.clone());
    library
        .declare("emptyRecord", "The record with no fields.")
        .example("emptyRecord().length()", "0")
        .with(|| Record::sorted([]));
    library
        .declare("merge", "The fields of both records. The first has its way where they share a label.")
        .example("merge({a = 1}, {a = 2, b = 3})", "{a = 1, b = 3}")
        .with(move |a: Arc<Record>, b: Arc<Record>| Record::sorted(b.fields().chain(a.fields()).map(owned)));
    library
        .declare("intersect", "The fields of the first record whose labels the second has too.")
        .example("intersect({a = 1, c = 2}, {a = 3, b = 4})", "{a = 1}")
        .with(move |a: Arc<Record>, b: Arc<Record>| {
            Record::sorted(shared_fields(&a, &b).map(|(label, value, _)| owned((label, value))))
        });
}
