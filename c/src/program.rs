//! Compiled expressions.

use std::borrow::Cow;
use std::ffi::{CString, c_char};
use std::ops::Range;

use deferent::{Column, Program};

use crate::boundary::{self, give, guard, release, required, slice, text, texts};
use crate::engine::{DeferentEngine, lock};
use crate::error::{DeferentError, DeferentErrorKind, Result, c_string};
use crate::value::{DeferentValue, owned, values};

/// An expression that is compiled once and run many times.
pub struct DeferentProgram {
    program: Program,
    inputs: Vec<CString>,
}

/// One input of `deferent_program_map`: a double for each row, or, if `count` is 1, one for all rows.
#[repr(C)]
pub struct DeferentColumn {
    /// The doubles.
    pub values: *const f64,
    /// How many there are.
    pub count: usize,
}

fn handle(program: Program) -> *mut DeferentProgram {
    Box::into_raw(Box::new(DeferentProgram { inputs: program.inputs().map(c_string).collect(), program }))
}

/// The program, if it has `count` inputs. This comes first, so that a wrong count reads no memory.
#[inline]
fn taking(program: Option<&DeferentProgram>, count: usize) -> Result<&Program> {
    let DeferentProgram { program, inputs } = required(program, "program")?;
    if count == inputs.len() { Ok(program) } else { Err(miscounted(program, count)) }
}

#[cold]
fn miscounted(program: &Program, count: usize) -> Box<DeferentError> {
    let names = program.inputs().collect::<Vec<_>>().join(", ");
    let message = format!("this program takes the inputs ({names}), but was given {count}");
    DeferentError::new(DeferentErrorKind::Type, &message)
}

/// Compiles an expression. Its inputs are the names that have no value, in the order of first use.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn deferent_engine_compile(
    engine: Option<&DeferentEngine>,
    source: *const c_char,
    result: *mut *mut DeferentProgram,
) -> *mut DeferentError {
    // SAFETY: the header asks for a terminated string and a writable result.
    unsafe { give(result, || Ok(handle(lock(engine)?.compile(text(source, "source")?)?))) }
}

/// Compiles an expression whose inputs are these, in order. They hide variables, and constants such as `e`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn deferent_engine_compile_with_inputs(
    engine: Option<&DeferentEngine>,
    source: *const c_char,
    inputs: *const *const c_char,
    count: usize,
    result: *mut *mut DeferentProgram,
) -> *mut DeferentError {
    // SAFETY: the header asks for terminated strings, `count` inputs and a writable result.
    unsafe {
        give(result, || {
            let (source, inputs) = (text(source, "source")?, texts(inputs, count, "inputs")?);
            Ok(handle(lock(engine)?.compile_with_inputs(source, &inputs)?))
        })
    }
}

/// Frees a program.
#[unsafe(no_mangle)]
pub extern "C" fn deferent_program_free(program: Option<Box<DeferentProgram>>) {
    release(program);
}

/// How many inputs a program takes; 0 for NULL.
#[unsafe(no_mangle)]
pub extern "C" fn deferent_program_input_count(program: Option<&DeferentProgram>) -> usize {
    program.map_or(0, |program| program.inputs.len())
}

/// The name of the input at `index`, counted from 0; NULL if there is none.
#[unsafe(no_mangle)]
pub extern "C" fn deferent_program_input(program: Option<&DeferentProgram>, index: usize) -> *const c_char {
    program.and_then(|program| program.inputs.get(index)).map_or(std::ptr::null(), |name| name.as_ptr())
}

/// Runs on one double for each input. A numeric expression allocates nothing.
/// The result must be a real number, or a boolean, which gives 0 or 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn deferent_program_call(
    program: Option<&DeferentProgram>,
    inputs: *const f64,
    count: usize,
    result: *mut f64,
) -> *mut DeferentError {
    // SAFETY: the header asks for `count` doubles and a writable result.
    unsafe { give(result, || Ok(taking(program, count)?.call(slice(inputs, count, "inputs")?)?)) }
}

/// Runs on one value of any type for each input.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn deferent_program_eval(
    program: Option<&DeferentProgram>,
    inputs: *const *const DeferentValue,
    count: usize,
    result: *mut *mut DeferentValue,
) -> *mut DeferentError {
    // SAFETY: the header asks for `count` values and a writable result.
    unsafe { give(result, || Ok(owned(taking(program, count)?.eval(&values(inputs, count, "inputs")?)?))) }
}

/// As `deferent_program_call` on each of `rows` rows, with one column for each input. It uses up to `threads`
/// threads, or one for each core if that is 0; they end with the call. `output` may overlap a column, at the
/// cost of a copy of that column. An error names the first row that fails.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn deferent_program_map(
    program: Option<&DeferentProgram>,
    columns: *const DeferentColumn,
    count: usize,
    output: *mut f64,
    rows: usize,
    threads: usize,
) -> *mut DeferentError {
    guard(|| {
        let program = taking(program, count)?;
        let written = output.cast_const()..output.wrapping_add(rows).cast_const();
        // SAFETY: the header asks for `count` columns, each with its doubles.
        let inputs: Vec<_> = unsafe {
            let named = program.inputs().zip(slice(columns, count, "columns")?);
            named.map(|(name, column)| column.read(name, rows, &written)).collect::<Result<_>>()?
        };
        let columns: Vec<Column> = inputs
            .iter()
            .map(|input| if let [one] = **input { one.into() } else { (&**input).into() })
            .collect();
        // SAFETY: the header asks for `rows` doubles, and the columns that overlap them have been copied.
        Ok(program.on_threads(threads).map_into(&columns, unsafe { boundary::output(output, rows) }?)?)
    })
}

impl DeferentColumn {
    /// The doubles, copied if any is `written`: a row that a kernel gives up on reads its inputs again.
    ///
    /// # Safety
    /// `values` is null, or points to `count` doubles.
    unsafe fn read(&self, name: &str, rows: usize, written: &Range<*const f64>) -> Result<Cow<'_, [f64]>> {
        if self.count != 1 && self.count != rows {
            let message = format!("{name} has {} rows, but the output has {rows}", self.count);
            return Err(DeferentError::new(DeferentErrorKind::Value, &message));
        }
        // SAFETY: the caller's promise.
        let values = unsafe { slice(self.values, self.count, "values") }?;
        let read = values.as_ptr_range();
        if read.end <= written.start || written.end <= read.start {
            return Ok(values.into());
        }
        let mut copy = Vec::new();
        copy.try_reserve_exact(values.len()).map_err(|_| DeferentError::out_of_memory())?;
        copy.extend_from_slice(values);
        Ok(copy.into())
    }
}
