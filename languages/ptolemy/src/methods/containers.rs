//! The methods of arrays, matrices, records, unions and functions.

use std::sync::Arc;

use deferent_core::{
    Array, BinaryOp, Closure, Context, Error, ErrorKind, Item, Kind, Library, Matrix, Record, Result, Slice,
    Text, Value, excerpt,
};

use crate::containers::{append, array_of, to_array};
use crate::convert::convert;
use crate::library::{apply, crop, subarray, transpose};
use crate::ops::{self, positions};
use crate::overloads::UNION;
use crate::type_of::element_type;
use crate::types::Type;
use crate::utf16::length;
use crate::values::{Union, try_collect};

pub(super) fn declare(methods: &mut Library) {
    declare_arrays(methods);
    declare_element_operators(methods);
    declare_matrices(methods);
    declare_records(methods);
    methods
        .declare("apply", "The function's value for the arguments in an array.")
        .example("(function(a, b) a - b).apply({5, 3})", "2")
        .having(deferent_core::Effect::Impure)
        .with(|cx: &mut Context, function: Arc<Closure>, arguments: Arc<Array>| {
            apply(cx, &function, &arguments)
        });
    methods
        .declare("getNumberOfArguments", "How many arguments the function takes.")
        .example("(function(a, b) a).getNumberOfArguments()", "2")
        .with(|function: Arc<Closure>| function.lambda().parameters.len() as i32);
}

fn declare_arrays(methods: &mut Library) {
    methods
        .declare("length", "The number of elements, of fields, or of UTF-16 code units.")
        .example("{1, 2, 3}.length()", "3")
        .with(|array: Arc<Array>| array.len() as i32)
        .with(|record: Arc<Record>| record.labels().len() as i32)
        .with(|cx: &mut Context, text: Text| cx.charge(text.len() / 64).map(|()| length(&text)))
        .cheap();
    methods
        .declare("getElement", "`this(index)`")
        .example("{5, 6}.getElement(1)", "6")
        .with(|array: Arc<Array>, index: i32| ops::element_at(&array, index))
        .cheap();
    methods
        .declare("arrayValue", "The array itself.")
        .example("{5, 6}.arrayValue()", "{5, 6}")
        .with(|array: Arc<Array>| array)
        .cheap();
    methods
        .declare("append", "This array and then another.")
        .example("{1, 2}.append({3})", "{1, 2, 3}")
        .with(|cx: &mut Context, a: Arc<Array>, b: Arc<Array>| append(cx, a, &b))
        .cheap();
    methods
        .declare("subarray", "The elements from an index on; at most n of them, if n is given.")
        .example("{1, 2, 3, 4}.subarray(1, 2)", "{2, 3}")
        .with(|array: Arc<Array>, start: i32| subarray(array, start, i32::MAX))
        .with(subarray)
        .cheap();
    methods
        .declare("extract", "The elements at some indices, or where an array of booleans is true.")
        .example("{5, 6, 7}.extract({2, 0})", "{7, 5}")
        .with(extract);
    methods
        .declare(
            "contains",
            "Whether an element equals the value in type and in value; or whether a string holds another.",
        )
        .example("{1, 2}.contains(2)", "true")
        .with(|cx: &mut Context, array: Arc<Array>, wanted: Value| {
            positions(cx, &array, &wanted).next().transpose().map(|first| first.is_some())
        })
        .with(|text: Text, part: Text| text.contains(&*part));
    methods
        .declare("reverse", "The elements in the opposite order.")
        .example("{1, 2, 3}.reverse()", "{3, 2, 1}")
        .with(|array: Arc<Array>| array.pick((0..array.len()).rev()));
    methods
        .declare("update", "The array with a new value at an index.")
        .example("{1, 2, 3}.update(1, 9)", "{1, 9, 3}")
        .with(update);
}

fn update(cx: &mut Context, array: Arc<Array>, index: i32, value: Value) -> Result<Array> {
    ops::element_at(&array, index)?;
    let elements = try_collect(cx, (0..).zip(array.iter()), |_, (position, old)| {
        Ok(if position == index { value.clone() } else { old })
    })?;
    array_of(cx, elements)
}

fn extract(array: Arc<Array>, selection: Arc<Array>) -> Result<Array> {
    if let Some(indices) = Slice::<i32>::new(selection.clone()) {
        indices.iter().try_for_each(|&index| ops::element_at(&array, index).map(drop))?;
        return Ok(array.pick(indices.iter().map(|&index| index as usize)));
    }
    let wanted = Slice::<bool>::new(selection.clone()).ok_or_else(|| {
        Error::wrong_type(format!(
            "`extract` needs an array of int or of boolean, but this is of {}",
            element_type(&selection)
        ))
    })?;
    if wanted.len() != array.len() {
        return Err(Error::bad_value(format!(
            "{} booleans cannot select from an array of length {}",
            wanted.len(),
            array.len()
        )));
    }
    Ok(array.pick((0..array.len()).filter(|&index| wanted[index])))
}

fn declare_element_operators(methods: &mut Library) {
    let operators = [
        (
            BinaryOp::Add,
            [
                "elementAdd",
                "Each element plus the whole of a value.",
                "{1, 2}.elementAdd({10, 20})",
                "{{11, 21}, {12, 22}}",
            ],
        ),
        (
            BinaryOp::Subtract,
            [
                "elementSubtract",
                "Each element less the whole of a value.",
                "{1, 2}.elementSubtract(1)",
                "{0, 1}",
            ],
        ),
        (
            BinaryOp::Multiply,
            [
                "elementMultiply",
                "Each element times the whole of a value.",
                "{1, 2}.elementMultiply(3)",
                "{3, 6}",
            ],
        ),
        (
            BinaryOp::Divide,
            ["elementDivide", "Each element over the whole of a value.", "{4, 6}.elementDivide(2)", "{2, 3}"],
        ),
        (
            BinaryOp::Remainder,
            [
                "elementModulo",
                "Each element modulo the whole of a value.",
                "{4, 5}.elementModulo(2)",
                "{0, 1}",
            ],
        ),
    ];
    for (op, [name, help, example, result]) in operators {
        methods.declare(name, help).example(example, result).with(
            move |cx: &mut Context, array: Arc<Array>, x: Value| {
                let elements =
                    try_collect(cx, array.iter(), |cx, element| cx.binary(op, element, x.clone()))?;
                array_of(cx, elements)
            },
        );
    }
}

fn declare_matrices(methods: &mut Library) {
    methods
        .declare("getRowCount", "The number of rows.")
        .example("[1, 2, 3].getRowCount()", "1")
        .with(|matrix: Arc<Matrix>| matrix.rows() as i32)
        .cheap();
    methods
        .declare("getColumnCount", "The number of columns.")
        .example("[1, 2, 3].getColumnCount()", "3")
        .with(|matrix: Arc<Matrix>| matrix.columns() as i32)
        .cheap();
    let cell = |matrix: Arc<Matrix>, row: i32, column: i32| ops::cell_at(&matrix, row, column);
    methods
        .declare("getElementAt", "`this(row, column)`")
        .alias("getElementAsToken")
        .example("[1, 2; 3, 4].getElementAt(1, 0)", "3")
        .with(cell)
        .cheap();
    methods
        .declare("toArray", "The cells, row by row.")
        .example("[1, 2; 3, 4].toArray()", "{1, 2, 3, 4}")
        .with(to_array)
        .cheap();
    methods
        .declare("toArrayColumnMajor", "The cells, column by column.")
        .example("[1, 2; 3, 4].toArrayColumnMajor()", "{1, 3, 2, 4}")
        .with(|cx: &mut Context, matrix: Arc<Matrix>| to_array(cx, Arc::new(transpose(&matrix))));
    methods
        .declare("crop", "A part: its first row and column, then its numbers of rows and columns.")
        .example("[1, 2; 3, 4].crop(1, 0, 1, 2)", "[3, 4]")
        .with(crop);
    methods
        .declare("oneRight", "The identity matrix that can multiply this one from the right.")
        .example("[5, 6].oneRight()", "[1, 0; 0, 1]")
        .with(|cx: &mut Context, matrix: Arc<Matrix>| ops::identity_matrix(cx, &matrix, matrix.columns()));
    let conversions = [
        (
            Type::Bool,
            ["booleanMatrix", "A matrix of booleans, as it is.", "[true].booleanMatrix()", "[true]"],
        ),
        (Type::Int, ["intMatrix", "A matrix of ints, as it is.", "[1].intMatrix()", "[1]"]),
        (Type::Long, ["longMatrix", "The matrix as longs, if nothing is lost.", "[1].longMatrix()", "[1L]"]),
        (
            Type::Double,
            ["doubleMatrix", "The matrix as doubles, if nothing is lost.", "[1].doubleMatrix()", "[1.0]"],
        ),
        (
            Type::Complex,
            [
                "complexMatrix",
                "The matrix as complex numbers, if nothing is lost.",
                "[1].complexMatrix()",
                "[1.0 + 0.0i]",
            ],
        ),
        (
            Type::Fixed(None),
            [
                "fixMatrix",
                "A matrix of fixed-point numbers, as it is.",
                "fix([1], 4, 2).fixMatrix()",
                "[fix(1.0,4,2)]",
            ],
        ),
    ];
    for (cell, [name, help, example, result]) in conversions {
        let (gives, ty) = (Kind::Matrix(cell.item()), Type::matrix(cell));
        methods
            .declare(name, help)
            .example(example, result)
            .with(move |cx: &mut Context, matrix: Arc<Matrix>| convert(cx, Value::Matrix(matrix), &ty))
            .giving(gives);
    }
}

/// The blocks of a matrix, as an array for each band of rows. A block that reaches past the edge is cut off there.
pub(super) fn split_matrix(
    cx: &mut Context,
    matrix: Arc<Matrix>,
    heights: Slice<i32>,
    widths: Slice<i32>,
) -> Result<Array> {
    let spans = |sizes: &[i32], total: usize| -> Vec<(i32, i32)> {
        let starts =
            sizes.iter().scan(0i32, |next, &size| Some(std::mem::replace(next, next.saturating_add(size))));
        starts
            .zip(sizes)
            .map(|(start, &size)| (start, size.min((total as i32).saturating_sub(start))))
            .collect()
    };
    let bands = try_collect(cx, spans(&heights, matrix.rows()), |cx, (top, rows)| {
        let blocks = try_collect(cx, spans(&widths, matrix.columns()), |_, (left, columns)| {
            Ok(crop(matrix.clone(), top, left, rows, columns)?.into())
        })?;
        Ok(array_of(cx, blocks)?.into())
    })?;
    array_of(cx, bands)
}

fn declare_records(methods: &mut Library) {
    methods
        .declare("get", "The field with this label.")
        .example("{\"unit price\" = 3}.get(\"unit price\")", "3")
        .cheap()
        .with(|record: Arc<Record>, label: Text| {
            let missing = || {
                Error::new(ErrorKind::Name, format!("this record has no field `{}`", excerpt(&label)))
                    .suggesting(&label, record.labels().iter())
            };
            record.get(&label).cloned().ok_or_else(missing)
        });
    let part = |read: fn(&Union) -> Value| move |union: Value| union.downcast().map(read).unwrap_or_default();
    methods
        .declare("label", "The label of a union.")
        .example("{|a = 1|}.label()", "\"a\"")
        .with(part(|union| (*union.label).into()))
        .taking(0, UNION)
        .giving(Kind::One(Item::Text))
        .cheap();
    methods
        .declare("value", "The value of a union.")
        .example("{|a = 1|}.value()", "1")
        .with(part(|union| union.value.clone()))
        .taking(0, UNION)
        .cheap();
}
