//! An expression that is compiled once and run many times.

use std::sync::Arc;

use deferent_core::kernel::{self, Builder, ColumnCode, Input, Kernel, RowCode, Scalar, Type};
use deferent_core::{self as core, Code, Context, Host, Inputs, SmallCache, counted};

use crate::world::World;
use crate::{Backend, Column, Error, ErrorKind, Result, Value};

/// A compiled expression. It is `Send` and `Sync`, and independent of the [`Engine`](crate::Engine) that made it.
///
/// On doubles, ints, longs and booleans a numeric expression runs as a kernel. Any other expression, and any
/// row that a kernel cannot do, runs in the evaluator, with the same result.
#[derive(Debug)]
pub struct Program {
    /// The kernel for [`Program::call`].
    on_doubles: RowCode,
    on_rows: SmallCache<(Vec<Input>, Option<RowCode>)>,
    on_columns: SmallCache<(Shape, Option<(ColumnCode, Type)>)>,
    code: Arc<Code>,
    pub(crate) world: World,
}

/// The inputs of a kernel, and the type that its result is converted to, if any.
type Shape = (Vec<Input>, Option<Type>);

impl Program {
    pub(crate) fn new(world: &World, source: &str, inputs: Inputs) -> Result<Self> {
        let code = world.evaluate(source, |cx| cx.compile(source, inputs))?;
        let mut program = Self {
            on_doubles: RowCode::default(),
            on_rows: SmallCache::default(),
            on_columns: SmallCache::default(),
            code,
            world: world.clone(),
        };
        let doubles = vec![Input { ty: Type::Double, uniform: false }; program.code.inputs.len()];
        program.on_doubles = program.row_code(&doubles, Some(Type::Double)).unwrap_or_default();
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
        Some(&self.on_doubles).filter(|code| !code.is_empty()).map(|code| {
            if code.backend() == kernel::Backend::Portable { Backend::Portable } else { Backend::Native }
        })
    }

    /// Runs on one double for each input. A numeric expression allocates nothing.
    ///
    /// The result must be a real number or a boolean. An integer gives the nearest double, and true gives 1.
    #[inline(always)]
    pub fn call(&self, inputs: &[f64]) -> Result<f64> {
        match self.on_doubles.call_doubles(inputs) {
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
        self.world.hand_over(result)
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

    /// Gives `work` the kernel for such columns, and the type of its output.
    pub(crate) fn with_column_code<T>(
        &self,
        columns: &[Column],
        result: Option<Type>,
        work: impl FnOnce(Option<(&ColumnCode, Type)>) -> T,
    ) -> T {
        let inputs = || columns.iter().map(Column::input);
        let make = || {
            let inputs: Vec<Input> = inputs().collect();
            let code = self.kernel(&inputs, result).map(|kernel| {
                (ColumnCode::new(&kernel, self.world.grants.backend()), kernel.outputs()[0].ty())
            });
            ((inputs, result), code)
        };
        let made;
        let (_, code) = match self
            .on_columns
            .find_or_add(|(known, _)| known.1 == result && known.0.iter().copied().eq(inputs()), make)
        {
            Some(kept) => kept,
            None => {
                made = make();
                &made
            }
        };
        work(code.as_ref().map(|(code, ty)| (code, *ty)))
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
        // The evaluator vets each result that might not fit.
        let width =
            |ty| [Type::Bool, Type::Int, Type::Long, Type::Double].iter().position(|&known| known == ty);
        let ty = result.unwrap_or(output.ty());
        let output = (width(ty) >= width(output.ty())).then(|| builder.convert(output, ty))?;
        Some(builder.finish(&[output]))
    }

    fn run(&self, inputs: impl Iterator<Item = Value>) -> Result<core::Value> {
        self.world.evaluate(self.source(), |cx| self.run_in(cx, inputs))
    }

    pub(crate) fn run_in(
        &self,
        cx: &mut Context,
        inputs: impl Iterator<Item = Value>,
    ) -> core::Result<core::Value> {
        let mut inputs: Vec<core::Value> =
            inputs.map(|input| input.adopted(cx)).collect::<core::Result<_>>()?;
        cx.run(&self.code, &mut inputs)
    }

    fn to_double(&self, result: core::Value) -> Result<f64> {
        match result {
            core::Value::Bool(truth) => Ok(truth.into()),
            _ => Value::new(result, self.world.language).to(),
        }
    }

    pub(crate) fn check_count(&self, given: usize) -> Result<()> {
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
}
