//! An expression that is compiled once and run many times.

use std::sync::Arc;

use deferent_core::kernel::{self, Builder, ColumnCode, ColumnMut, Input, Kernel, RowCode, Scalar, Type};
use deferent_core::{self as core, Array, Code, Elements, Host, Inputs, SmallCache, counted};

use crate::world::World;
use crate::{Backend, Column, Error, ErrorKind, Result, Value};

/// A compiled expression. It is `Send` and `Sync`, and independent of the [`Engine`](crate::Engine) that made it.
///
/// On doubles, ints, longs and booleans a numeric expression runs as a kernel. Any other expression, and any
/// row that a kernel cannot do, runs in the evaluator, with the same result.
#[derive(Debug)]
pub struct Program {
    /// The kernel for [`Program::call`].
    on_doubles: Option<RowCode>,
    on_rows: SmallCache<(Vec<Input>, Option<RowCode>)>,
    on_columns: SmallCache<(Shape, Option<(ColumnCode, Type)>)>,
    code: Arc<Code>,
    world: World,
}

/// The inputs of a kernel, and the type that its result is converted to, if any.
type Shape = (Vec<Input>, Option<Type>);

impl Program {
    pub(crate) fn new(world: &World, source: &str, inputs: Inputs) -> Result<Self> {
        let code = world.evaluate(source, |cx| cx.compile(source, inputs))?;
        let mut program = Self {
            on_doubles: None,
            on_rows: SmallCache::default(),
            on_columns: SmallCache::default(),
            code,
            world: world.clone(),
        };
        let doubles = vec![Input { ty: Type::Double, uniform: false }; program.code.inputs.len()];
        program.on_doubles = program.row_code(&doubles, Some(Type::Double));
        Ok(program)
    }

    /// The expression's text.
    pub fn source(&self) -> &str {
        &self.code.source
    }

    /// The names that a run needs values for, in the order that it takes them.
    pub fn inputs(&self) -> impl ExactSizeIterator<Item = &str> {
        self.code.inputs.iter().map(|name| &**name)
    }

    /// The back end that [`Program::call`] runs on; `None` if the expression is left to the evaluator.
    pub fn backend(&self) -> Option<Backend> {
        self.on_doubles.as_ref().map(|code| {
            if code.backend() == kernel::Backend::Portable { Backend::Portable } else { Backend::Native }
        })
    }

    /// Runs on one double for each input. A numeric expression allocates nothing.
    ///
    /// The result must be a real number or a boolean. An integer gives the nearest double, and true gives 1.
    #[inline]
    pub fn call(&self, inputs: &[f64]) -> Result<f64> {
        match self.on_doubles.as_ref().and_then(|code| code.call_doubles(inputs)) {
            Some(result) => Ok(result),
            None => self.call_in_evaluator(inputs),
        }
    }

    #[cold]
    fn call_in_evaluator(&self, inputs: &[f64]) -> Result<f64> {
        self.check_count(inputs.len())?;
        self.to_double(self.run(inputs.iter().map(|&x| x.into()))?)
    }

    /// Runs on one value of any type for each input.
    pub fn eval(&self, inputs: &[Value]) -> Result<Value> {
        self.check_count(inputs.len())?;
        let result = match self.eval_in_kernel(inputs) {
            Some(result) => result.into(),
            None => self.run(inputs.iter().cloned())?,
        };
        Ok(Value::new(result, self.world.language))
    }

    fn eval_in_kernel(&self, inputs: &[Value]) -> Option<Scalar> {
        const MOST_ON_STACK: usize = 32;
        let mut scalars = [Scalar::Bool(false); MOST_ON_STACK];
        let scalars = scalars.get_mut(..inputs.len())?;
        for (scalar, input) in scalars.iter_mut().zip(inputs) {
            *scalar = input.inner().to_scalar()?;
        }
        let shape = || scalars.iter().map(|scalar| Input { ty: scalar.ty(), uniform: false });
        let make = || (shape().collect(), self.row_code(&shape().collect::<Vec<_>>(), None));
        let (_, code) = self.on_rows.find_or_add(|(known, _)| known.iter().copied().eq(shape()), make)?;
        code.as_ref()?.call(scalars)
    }

    /// Runs on each row of the columns, one for each input, and gives an array of the results.
    /// The limits hold for each row by itself. An error names the first row that fails, counted from 0.
    ///
    /// ```
    /// let program = deferent::Engine::new().compile("price * count > limit")?;
    /// let over = program.map(&[(&[2.5, 4.0]).into(), (&[10, 3]).into(), 20.0.into()])?;
    /// assert_eq!(over.to::<Vec<bool>>()?, [true, false]);
    /// # Ok::<(), deferent::Error>(())
    /// ```
    pub fn map(&self, columns: &[Column]) -> Result<Value> {
        let rows = self.count_rows(columns, None)?;
        let elements = match self
            .with_column_code(columns, None, |code, ty| self.map_in_kernel(code, ty, columns, rows))
            .transpose()?
            .flatten()
        {
            Some(elements) => elements,
            None => (0..rows).map(|row| self.run_row(columns, row)).collect::<Result<_>>()?,
        };
        let mut cx = self.world.context();
        let array = cx.language.adopt(&mut cx, Array::new(elements).into()).map_err(Error::unplaced)?;
        Ok(Value::new(array, self.world.language))
    }

    /// `None` if a row that the evaluator had to redo gives another type than the kernel does.
    fn map_in_kernel(
        &self,
        code: &ColumnCode,
        ty: Type,
        columns: &[Column],
        rows: usize,
    ) -> Result<Option<Elements>> {
        let mut elements = Elements::zeroed(ty, rows);
        let Some(mut output) = elements.as_column_mut() else { return Ok(None) };
        for row in run_columns(code, columns, &mut output) {
            if self.run_row(columns, row)?.to_scalar().and_then(|result| output.set(row, result)).is_none() {
                return Ok(None);
            }
        }
        Ok(Some(elements))
    }

    /// As [`Program::map`], into the caller's slice, with each result converted as by [`Program::call`].
    /// After an error the slice holds nothing of use.
    pub fn map_into(&self, columns: &[Column], out: &mut [f64]) -> Result<()> {
        let rows = self.count_rows(columns, Some(out.len()))?;
        let given_up = self.with_column_code(columns, Some(Type::Double), |code, _| {
            run_columns(code, columns, &mut ColumnMut::Double(out))
        });
        let all = if given_up.is_some() { 0..0 } else { 0..rows };
        for row in given_up.into_iter().flatten().chain(all) {
            out[row] = self.to_double(self.run_row(columns, row)?).map_err(|error| error.in_row(row))?;
        }
        Ok(())
    }

    fn with_column_code<T>(
        &self,
        columns: &[Column],
        result: Option<Type>,
        work: impl FnOnce(&ColumnCode, Type) -> T,
    ) -> Option<T> {
        let shape: Shape = (columns.iter().map(Column::input).collect(), result);
        let make = || {
            self.kernel(&shape.0, result).map(|kernel| {
                (ColumnCode::new(&kernel, self.world.grants.backend()), kernel.outputs()[0].ty())
            })
        };
        match self.on_columns.find_or_add(|(known, _)| *known == shape, || (shape.clone(), make())) {
            Some((_, kept)) => kept.as_ref().map(|(code, ty)| work(code, *ty)),
            None => make().map(|(code, ty)| work(&code, ty)),
        }
    }

    fn row_code(&self, inputs: &[Input], result: Option<Type>) -> Option<RowCode> {
        Some(RowCode::new(&self.kernel(inputs, result)?, self.world.grants.backend()))
    }

    fn kernel(&self, inputs: &[Input], result: Option<Type>) -> Option<Kernel> {
        let (mut cx, mut builder) = (self.world.context(), Builder::default());
        let mut adopted = |&input: &Input| {
            let reg = builder.input(input);
            core::adopt_register(&mut cx, &mut builder, reg)
        };
        let inputs: Vec<_> = inputs.iter().map(&mut adopted).collect::<Option<_>>()?;
        let output = core::lower(&mut cx, &mut builder, &self.code, &inputs)?;
        let output = builder.convert(output, result.unwrap_or(output.ty()));
        Some(builder.finish(&[output]))
    }

    fn run(&self, inputs: impl Iterator<Item = Value>) -> Result<core::Value> {
        self.world.evaluate(self.source(), |cx| {
            let mut inputs: Vec<core::Value> =
                inputs.map(|input| input.adopted(cx)).collect::<core::Result<_>>()?;
            cx.run(&self.code, &mut inputs)
        })
    }

    fn run_row(&self, columns: &[Column], row: usize) -> Result<core::Value> {
        self.run(columns.iter().map(|column| Value::of(column.get(row)))).map_err(|error| error.in_row(row))
    }

    fn to_double(&self, result: core::Value) -> Result<f64> {
        match result {
            core::Value::Bool(truth) => Ok(truth.into()),
            _ => Value::new(result, self.world.language).to(),
        }
    }

    fn check_count(&self, given: usize) -> Result<()> {
        if given == self.code.inputs.len() {
            return Ok(());
        }
        let (wanted, names) =
            (counted(self.code.inputs.len(), "input"), core::excerpt(&self.code.inputs.join(", ")));
        Err(Error::new(
            ErrorKind::Type,
            format!("this program takes {wanted} ({names}), but was given {given}"),
        ))
    }

    /// The length that all columns, and the output if there is one, must share.
    fn count_rows(&self, columns: &[Column], output: Option<usize>) -> Result<usize> {
        self.check_count(columns.len())?;
        let mut lengths = self
            .inputs()
            .zip(columns)
            .filter_map(|(name, column)| Some((name, column.rows()?)))
            .chain(output.map(|len| ("the output", len)));
        let (first, rows) = lengths.next().unwrap_or(("", 1));
        match lengths.find(|&(_, len)| len != rows) {
            Some((other, len)) => Err(Error::new(
                ErrorKind::Value,
                format!("{first} has {}, but {other} has {len}", counted(rows, "row")),
            )),
            None => Ok(rows),
        }
    }
}

/// Fills `output`, and gives the rows that are left to the evaluator.
fn run_columns(code: &ColumnCode, columns: &[Column], output: &mut ColumnMut) -> Vec<usize> {
    code.run(&columns.iter().map(Column::for_kernel).collect::<Vec<_>>(), std::slice::from_mut(output))
}
