//! Built-ins, each declared once. Dispatch, lifting, help and the reference pages all come from that.

mod library;
mod typed;

use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use deferent_kernel::{self as kernel, Builder, Reg, Scalar};

pub use library::Library;
pub use typed::{Callable, FromValue, IntoResult};

use crate::{Context, Error, Item, Kind, Result, Value};

type Run = dyn Fn(&mut Context, &mut [Value]) -> Result<Value> + Send + Sync;
type Lower = dyn Fn(&mut Builder, &[Reg]) -> Option<Reg> + Send + Sync;

/// One signature of a built-in, with its code.
pub struct Overload {
    /// What it takes.
    pub parameters: Cow<'static, [Kind]>,
    /// What it gives.
    pub result: Kind,
    run: Arc<Run>,
    lower: Option<Arc<Lower>>,
}

impl Overload {
    /// An overload whose code takes its arguments as values, already converted to `parameters`.
    pub fn new(
        parameters: impl Into<Cow<'static, [Kind]>>,
        result: Kind,
        run: impl Fn(&mut Context, &mut [Value]) -> Result<Value> + Send + Sync + 'static,
    ) -> Self {
        Self { parameters: parameters.into(), result, run: Arc::new(run), lower: None }
    }

    /// `name(a, b) -> c`, with each kind by the name that the language gives it.
    pub fn signature(&self, name: &str, kind_name: fn(Kind) -> &'static str) -> String {
        format!(
            "{name}({}) -> {}",
            self.parameters.iter().copied().map(kind_name).collect::<Vec<_>>().join(", "),
            kind_name(self.result)
        )
    }

    /// Whether it takes this many arguments.
    pub fn takes(&self, count: usize) -> bool {
        match &*self.parameters {
            [required @ .., Kind::Rest] => count >= required.len(),
            all => count == all.len(),
        }
    }

    /// The kernel operations for a call, on registers of the parameters' types.
    pub fn lower(&self, builder: &mut Builder, arguments: &[Reg]) -> Option<Reg> {
        self.lower.as_ref()?(builder, arguments)
    }
}

impl fmt::Debug for Overload {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{:?} -> {:?}", self.parameters, self.result)
    }
}

/// What a call depends on besides its arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    /// Nothing, so a call on constants may be made ahead of time.
    Pure,
    /// Chance, or the host.
    Impure,
    /// The caller's variables: it is run with the caller's arguments in scope.
    Reflective,
}

/// An expression that uses a built-in, and what that prints. A test runs each one.
#[derive(Clone, Copy, Debug, Default)]
pub struct Example {
    /// The expression.
    pub source: &'static str,
    /// Its value, as printed.
    pub result: &'static str,
}

/// A function or a method: a name, its documentation and its overloads.
#[derive(Debug)]
pub struct Builtin {
    name: Cow<'static, str>,
    /// The heading that it is listed under.
    pub topic: &'static str,
    /// What it does, in a line.
    pub help: &'static str,
    /// A use of it.
    pub example: Example,
    aliases: Vec<&'static str>,
    overloads: Vec<Overload>,
    effect: Effect,
    reads_whole_arguments: bool,
    /// The key and the position of the overload that was last remembered.
    last_choice: AtomicU64,
}

impl Builtin {
    /// A pure function with no overloads yet.
    pub fn new(name: impl Into<Cow<'static, str>>) -> Self {
        Self {
            name: name.into(),
            topic: "",
            help: "",
            example: Example::default(),
            aliases: Vec::new(),
            overloads: Vec::new(),
            effect: Effect::Pure,
            reads_whole_arguments: true,
            last_choice: AtomicU64::new(0),
        }
    }

    /// Gives it its example.
    pub fn example(&mut self, source: &'static str, result: &'static str) -> &mut Self {
        self.example = Example { source, result };
        self
    }

    /// Gives it another name.
    pub fn alias(&mut self, name: &'static str) -> &mut Self {
        self.aliases.push(name);
        self
    }

    /// Adds an overload whose signature is that of a Rust function, which may take `&mut Context` first.
    pub fn with<Signature>(&mut self, function: impl Callable<Signature>) -> &mut Self {
        self.add(function.into_overload())
    }

    /// Adds an overload that is one of the kernel's operations on a double, in the evaluator too.
    pub fn with_unary(&mut self, op: kernel::UnaryOp) -> &mut Self {
        let apply = move |x: f64| {
            op.apply(Scalar::Double(x)).and_then(|result| Value::from(result).to_real()).unwrap_or(f64::NAN)
        };
        self.with(apply).lowered(move |builder, x| builder.unary(op, x[0]))
    }

    /// Adds an overload that is one of the kernel's operations on two doubles, in the evaluator too.
    pub fn with_binary(&mut self, op: kernel::BinaryOp) -> &mut Self {
        let apply = move |x: f64, y: f64| {
            op.apply(Scalar::Double(x), Scalar::Double(y))
                .and_then(|result| Value::from(result).to_real())
                .unwrap_or(f64::NAN)
        };
        self.with(apply).lowered(move |builder, x| builder.binary(op, x[0], x[1]))
    }

    /// Adds an overload.
    pub fn add(&mut self, overload: Overload) -> &mut Self {
        self.overloads.push(overload);
        self
    }

    /// Makes the last overload into one for each of `items`, which stands wherever it said "any".
    pub fn over(&mut self, items: &[Item]) -> &mut Self {
        let Some(generic) = self.overloads.pop() else { return self };
        self.overloads.extend(items.iter().map(|&item| Overload {
            parameters: generic.parameters.iter().map(|kind| kind.filled_with(item)).collect(),
            result: generic.result.filled_with(item),
            run: generic.run.clone(),
            lower: None,
        }));
        self
    }

    /// States a parameter of the last overload, where its Rust type says too little.
    pub fn taking(&mut self, position: usize, kind: Kind) -> &mut Self {
        self.overloads
            .last_mut()
            .into_iter()
            .for_each(|overload| overload.parameters.to_mut()[position] = kind);
        self
    }

    /// States the result of the last overload, where its Rust type says too little.
    pub fn giving(&mut self, result: Kind) -> &mut Self {
        self.overloads.last_mut().into_iter().for_each(|overload| overload.result = result);
        self
    }

    /// Gives the kernel operations for the overloads so far that have none.
    pub fn lowered(
        &mut self,
        lower: impl Fn(&mut Builder, &[Reg]) -> Option<Reg> + Send + Sync + 'static,
    ) -> &mut Self {
        let lower: Arc<Lower> = Arc::new(lower);
        self.overloads
            .iter_mut()
            .for_each(|overload| _ = overload.lower.get_or_insert_with(|| lower.clone()));
        self
    }

    /// Says what it depends on besides its arguments.
    pub fn having(&mut self, effect: Effect) -> &mut Self {
        self.effect = effect;
        self
    }

    /// Says that its time does not grow with its arguments, so that it is not charged for reading them.
    pub fn cheap(&mut self) -> &mut Self {
        self.reads_whole_arguments = false;
        self
    }

    /// Its name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its other names.
    pub fn aliases(&self) -> &[&'static str] {
        &self.aliases
    }

    /// Its overloads, in the order of their declaration.
    #[inline]
    pub fn overloads(&self) -> &[Overload] {
        &self.overloads
    }

    /// What it depends on besides its arguments.
    #[inline]
    pub fn effect(&self) -> Effect {
        self.effect
    }

    /// The first overload that takes this many arguments, for a language that chooses by nothing else.
    pub fn overload_for(&self, count: usize) -> Result<&Overload> {
        self.overloads.iter().find(|overload| overload.takes(count)).ok_or_else(|| {
            let arity = |overload: &Overload| match &*overload.parameters {
                [required @ .., Kind::Rest] => format!("at least {}", required.len()),
                all => all.len().to_string(),
            };
            let counts = self.overloads.iter().map(arity).collect::<Vec<_>>().join(" or ");
            let noun = if counts.ends_with(" 1") || counts == "1" { "argument" } else { "arguments" };
            Error::wrong_type(format!("`{}` takes {counts} {noun}, but was given {count}", self.name))
        })
    }

    /// The overload that `choose` gives. `key`, which is not 0, stands for all that the choice depends on,
    /// so that a run of like calls chooses once.
    #[inline]
    pub fn recall_or<'b>(
        &'b self,
        key: u32,
        choose: impl FnOnce() -> Option<&'b Overload>,
    ) -> Option<&'b Overload> {
        let last = self.last_choice.load(Ordering::Relaxed);
        if last >> 32 == key.into() {
            return self.overloads.get(last as u32 as usize);
        }
        let chosen = choose()?;
        let position = self.overloads.iter().position(|overload| std::ptr::eq(overload, chosen))?;
        self.last_choice.store(u64::from(key) << 32 | position as u64, Ordering::Relaxed);
        Some(chosen)
    }

    /// Runs one of its overloads on arguments that fit it, and uses them up.
    #[inline]
    pub fn run(&self, cx: &mut Context, overload: &Overload, arguments: &mut [Value]) -> Result<Value> {
        const STEPS_PER_CALL: usize = 12;
        cx.charge(STEPS_PER_CALL)?;
        if self.reads_whole_arguments {
            arguments.iter().try_for_each(|argument| cx.charge_for_reading(argument))?;
        }
        (overload.run)(cx, arguments)
    }
}
