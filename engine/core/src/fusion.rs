//! Element-wise work on large arrays, done by the kernel in one pass.
//!
//! A step on a large array is not carried out but recorded in a [`Pending`] value, which only the parent
//! node sees. If the parent is element-wise too, the record grows; the first one that is not forces it.

use std::sync::Arc;

use deferent_kernel::{Backend, Builder, Column, ColumnCode, Input, Reg, Scalar, Type};

use crate::lower::lower_function;
use crate::{
    Array, Closure, Context, Elements, Extent, Layout, Matrix, Object, Result, Span, Step, Value, with_stack,
};

/// Shorter arrays are done before a kernel could be prepared.
const FEWEST_FOR_KERNEL: usize = 256;
/// Shorter arrays do not repay the making of machine code.
const FEWEST_FOR_MACHINE_CODE: usize = 16_384;
/// A longer expression is done in several passes, which bounds the recursion here.
const MOST_STEPS: usize = 128;
/// The kernel does this many operations in the time of one step of the evaluator.
const OPERATIONS_PER_STEP: usize = 8;

/// A step that has yet to be carried out.
#[derive(Debug)]
struct Pending {
    step: Step,
    operands: Vec<Value>,
    span: Span,
    layout: Layout,
    ty: Type,
    steps: usize,
    /// If the result is to be an object: one like it.
    shell: Option<Value>,
}

impl Object for Pending {
    fn extent(&self) -> Extent {
        Extent::default()
    }
}

/// Records a step if it is element-wise on large arrays, and carries it out if not.
pub(crate) fn step_or_defer(
    cx: &mut Context,
    step: Step,
    operands: &mut [Value],
    span: Span,
) -> Result<Value> {
    let Some((layout, ty)) = plan(cx, &step, operands) else {
        for operand in operands.iter_mut() {
            *operand = force(cx, operand.take())?;
        }
        return cx.step(&step, operands);
    };
    let steps = 1 + operands
        .iter()
        .filter_map(Value::downcast::<Pending>)
        .map(|pending| pending.steps)
        .sum::<usize>();
    let outlines: Vec<&Value> = operands
        .iter()
        .map(|operand| {
            operand.downcast::<Pending>().and_then(|pending| pending.shell.as_ref()).unwrap_or(operand)
        })
        .collect();
    let shell = cx.language.shell(cx, &step, &outlines);
    let operands = operands.iter_mut().map(Value::take).collect();
    let pending = Value::object(Pending { step, operands, span, layout, ty, steps, shell });
    if steps < MOST_STEPS { Ok(pending) } else { force(cx, pending) }
}

/// The layout and type of the step's result, if the kernel can compute it.
fn plan(cx: &Context, step: &Step, operands: &[Value]) -> Option<(Layout, Type)> {
    let (layout, _) =
        operands.iter().filter_map(describe).find(|(layout, _)| layout.len() >= FEWEST_FOR_KERNEL)?;
    let described: Vec<(Layout, Type)> = operands.iter().map(describe).collect::<Option<_>>()?;
    let alike = described.iter().all(|(other, _)| [layout, Layout::Single].contains(other));
    if !alike || !cx.language.is_elementwise(step, &described) {
        return None;
    }
    let mut trial = Builder::default();
    let mut register = |(operand, &(_, ty)): (&Value, &(Layout, Type))| match scalar(operand) {
        Some(scalar) => trial.constant(scalar),
        None => trial.input(Input { ty, uniform: false }),
    };
    let regs: Vec<Reg> = operands.iter().zip(&described).map(&mut register).collect();
    Some((layout, cx.language.lower(&mut trial, step, &regs)?.ty()))
}

fn describe(value: &Value) -> Option<(Layout, Type)> {
    match value {
        Value::Array(array) => Some((Layout::Array(array.len()), column(value)?.ty())),
        Value::Matrix(matrix) => Some((Layout::Matrix(matrix.rows(), matrix.columns()), column(value)?.ty())),
        _ if let Some(pending) = value.downcast::<Pending>() => Some((pending.layout, pending.ty)),
        _ if let Some(scalar) = scalar(value) => Some((Layout::Single, scalar.ty())),
        _ => column(value).map(|column| (Layout::Array(column.rows()), column.ty())),
    }
}

fn scalar(value: &Value) -> Option<Scalar> {
    match value {
        Value::Object(_) => column(value).filter(|column| column.rows() == 1).map(|column| column.get(0)),
        _ => value.to_scalar(),
    }
}

fn column(value: &Value) -> Option<Column<'_>> {
    match value {
        Value::Array(array) if array.sample().is_none() => array.elements().as_column(),
        Value::Matrix(matrix) => matrix.cells().elements().as_column(),
        Value::Object(object) => object.numbers()?.as_column(),
        _ => None,
    }
}

/// Carries out whatever is pending in `value`.
pub(crate) fn force(cx: &mut Context, value: Value) -> Result<Value> {
    let Some(pending) = value.downcast::<Pending>() else { return Ok(value) };
    let mut fusion = Fusion::default();
    let elements = match fusion.add(cx, &value) {
        Some(result) => {
            fusion.run(cx, result, pending.layout.len()).map_err(|error| error.at(pending.span))?
        }
        None => None,
    };
    let result = match (elements.map(|elements| Arc::new(Array::new(elements))), pending.layout) {
        (Some(cells), Layout::Matrix(rows, columns)) => cx.admit(Matrix::new(rows, columns, cells).into()),
        (Some(array), _) if let Some(Value::Object(shell)) = &pending.shell => {
            cx.admit(shell.with_numbers(array))
        }
        (Some(array), _) => cx.admit(Value::Array(array)),
        (None, _) => redo(cx, &value),
    };
    cx.placed(pending.span, result)
}

/// Carries out pending steps one by one, for the language's own result, warning or error.
fn redo(cx: &mut Context, value: &Value) -> Result<Value> {
    let Some(pending) = value.downcast::<Pending>() else { return Ok(value.clone()) };
    let redo_operands = || pending.operands.iter().map(|operand| redo(cx, operand)).collect();
    let mut operands: Vec<Value> = with_stack::<Result<_>>(redo_operands)?;
    let result = cx.step(&pending.step, &mut operands);
    cx.placed(pending.span, result)
}

/// `function` applied to each element of `array`, if that is large and the kernel can do every element.
pub fn map_column(cx: &mut Context, function: &Closure, array: &Array) -> Result<Option<Elements>> {
    let Some(column) = array.elements().as_column().filter(|_| array.len() >= FEWEST_FOR_KERNEL) else {
        return Ok(None);
    };
    let mut fusion = Fusion::default();
    let argument = fusion.input(column);
    match lower_function(cx, &mut fusion.builder, function, argument) {
        Some(result) => fusion.run(cx, result, array.len()),
        None => Ok(None),
    }
}

/// A kernel in the making, with the columns that it will read.
#[derive(Default)]
struct Fusion<'a> {
    builder: Builder,
    columns: Vec<Column<'a>>,
    /// The register of each array met so far, so that one that is used twice is read once.
    seen: Vec<(&'a Value, Reg)>,
}

impl<'a> Fusion<'a> {
    fn input(&mut self, column: Column<'a>) -> Reg {
        self.columns.push(column);
        self.builder.input(Input { ty: column.ty(), uniform: false })
    }

    fn add(&mut self, cx: &Context, value: &'a Value) -> Option<Reg> {
        if let Some(pending) = value.downcast::<Pending>() {
            let regs: Vec<Reg> =
                pending.operands.iter().map(|operand| self.add(cx, operand)).collect::<Option<_>>()?;
            return cx.language.lower(&mut self.builder, &pending.step, &regs);
        }
        if let Some(scalar) = scalar(value) {
            return Some(self.builder.constant(scalar));
        }
        if let Some(&(_, reg)) = self.seen.iter().find(|(other, _)| other.is_same_allocation(value)) {
            return Some(reg);
        }
        let reg = self.input(column(value)?);
        self.seen.push((value, reg));
        Some(reg)
    }

    /// The values of `result`; `None` if the kernel gave up any row.
    fn run(self, cx: &mut Context, result: Reg, rows: usize) -> Result<Option<Elements>> {
        let kernel = self.builder.finish(&[result]);
        cx.reserve::<f64>(rows)?;
        cx.charge(rows.saturating_mul(kernel.ops().len()) / OPERATIONS_PER_STEP)?;
        let backend = if rows < FEWEST_FOR_MACHINE_CODE { Backend::Portable } else { cx.host.backend() };
        let mut elements = Elements::zeroed(result.ty(), rows);
        let given_up = elements
            .as_column_mut()
            .map(|output| ColumnCode::new(&kernel, backend).run(&self.columns, &mut [output]));
        Ok(given_up.is_some_and(|rows| rows.is_empty()).then_some(elements))
    }
}
