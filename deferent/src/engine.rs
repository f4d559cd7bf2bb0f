//! The engine: variables, host functions and settings.

use std::io::{BufRead, BufReader};
use std::path::Path;
use std::sync::Arc;

use deferent_core::{self as core, Builtin, Effect, Inputs, Label, text};

use crate::world::World;
use crate::{Backend, Error, HostFunction, Language, Limits, Program, Result, Statements, Value};

/// Evaluates statements in one scope, and compiles [`Program`]s.
///
/// A new engine gives expressions no access to files or to the environment. A clone has its own variables and
/// settings, and costs little. It draws from the same random sequence until either is given a seed.
#[derive(Clone, Debug)]
pub struct Engine {
    pub(crate) world: World,
    /// How many base units the unit systems have declared.
    pub(crate) base_units: usize,
}

impl Default for Engine {
    fn default() -> Self {
        Self::new()
    }
}

/// Evaluating
impl Engine {
    /// An engine for Ptolemy expressions.
    pub fn new() -> Self {
        Self::with_language(Language::Ptolemy)
    }

    /// An engine for the given language.
    pub fn with_language(language: Language) -> Self {
        Self { world: World::new(language), base_units: 0 }
    }

    /// Its language.
    pub fn language(&self) -> Language {
        self.world.language
    }

    /// Evaluates an expression, or carries out an assignment and gives its value.
    /// A statement that fails changes nothing, but for what an FTM text did before its fault.
    pub fn eval(&mut self, source: &str) -> Result<Value> {
        let language = self.language();
        let result = self.world.change(source, |session| language.rules().execute(session, source))?;
        self.world.hand_over(result)
    }

    /// Takes in the definitions of a file: the top level of a Ptolemy model, an MWorks experiment, a SPICE rawfile
    /// or a Max patch. If that fails, nothing is defined.
    ///
    /// The host names this file, so it needs no grant; any that it includes need [`Engine::allow_files`].
    pub fn load(&mut self, path: impl AsRef<Path>) -> Result<()> {
        let (rules, path) = (self.language().rules(), path.as_ref());
        if self.language() == Language::Ptolemy {
            return self.enter(&self.read_model(path)?, "");
        }
        self.world.with_file(path, |session| rules.load(session, path))
    }

    /// Has `handler` told of each warning: a fault after which evaluation goes on with a stand-in value.
    /// Without a handler, warnings are dropped. At most 100 are told for one statement or one load.
    pub fn on_warning(&mut self, handler: impl Fn(Error) + Send + Sync + 'static) {
        self.world.on_warning = Some(Arc::new(handler));
    }

    /// Compiles an expression. Its inputs are the names that have no value here, in the order of first use.
    /// Variables keep the values that they have now.
    pub fn compile(&self, source: &str) -> Result<Program> {
        Program::new(&self.world, source, Inputs::Free)
    }

    /// Compiles an expression whose inputs are these, in this order. They hide variables and constants,
    /// so an input can be called `e` or `i`, and can be an array or a function that the expression applies.
    pub fn compile_with_inputs(&self, source: &str, inputs: &[impl AsRef<str>]) -> Result<Program> {
        let inputs: Vec<Label> = inputs.iter().map(|name| name.as_ref().into()).collect();
        Program::new(&self.world, source, Inputs::Named(&inputs))
    }

    /// Describes, for people to read, an expression's tree and whether a [`Program`] of it reaches the kernel.
    /// Variables that hold a number, and unknown names, count as its inputs. The wording may change.
    pub fn explain(&self, source: &str) -> Result<String> {
        self.world.evaluate(source, |cx| core::explain(cx, source))
    }

    /// Whether a statement goes on after these lines: a bracket, a string or a comment is open, or an operator ends them.
    pub fn is_unfinished(&self, lines: &str) -> bool {
        let mut splitter = core::Splitter::new(self.language().rules().lexicon());
        lines.lines().for_each(|line| _ = splitter.push(line));
        splitter.is_unfinished()
    }

    /// Cuts a script into statements. `name` is what errors call it.
    pub fn statements<'r>(&self, name: &str, script: impl BufRead + 'r) -> Statements<'r> {
        Statements::new(&self.world, name, script)
    }

    /// Cuts the script in a file into statements. The host names the file, so this needs no grant.
    pub fn statements_in_file(&self, path: impl AsRef<Path>) -> Result<Statements<'static>> {
        let name = path.as_ref().display().to_string();
        let file =
            std::fs::File::open(path).map_err(|error| Error::unplaced(text::io_error(&name, &error)))?;
        Ok(self.statements(&name, BufReader::new(file)))
    }
}

/// Variables and functions
impl Engine {
    /// Creates or replaces a variable. It is an error if the language has no such value, or if it passes a limit.
    pub fn set(&mut self, name: &str, value: impl Into<Value>) -> Result<()> {
        let adopted = value.into().adopted(&mut self.world.context()).map_err(Error::unplaced)?;
        self.store(name.into(), adopted);
        Ok(())
    }

    pub(crate) fn store(&mut self, name: Label, value: core::Value) {
        Arc::make_mut(&mut self.world.variables).set(name, value);
    }

    /// The value of a variable, as an expression would read it now.
    pub fn get(&self, name: &str) -> Option<Value> {
        let stored = self.language().rules().variable(&*self.world.variables, name)?;
        let value =
            stored.as_live().map_or(Ok(stored), |live| self.world.evaluate("", |cx| live.read(cx))).ok()?;
        Some(Value::new(value, self.language()))
    }

    /// Removes a variable, and gives its value.
    pub fn remove(&mut self, name: &str) -> Option<Value> {
        Some(Value::new(Arc::make_mut(&mut self.world.variables).remove(name)?, self.language()))
    }

    /// The names that an expression can use, sorted: those of the variables, and those that loaded files define.
    pub fn variable_names(&self) -> Vec<String> {
        use core::Scope;
        let variables = &*self.world.variables;
        let mut names = [variables.names(), self.language().rules().variable_names(variables)].concat();
        names.retain(|name| variables.function(name).is_none());
        names.sort_unstable();
        names.dedup();
        names
    }

    /// Creates or replaces a function, which hides a built-in one of the same name.
    ///
    /// Its arguments are converted, and calls are lifted over arrays, as for the language's own functions.
    /// It is called each time that an expression reaches it, never ahead of time.
    ///
    /// ```
    /// let mut engine = deferent::Engine::new();
    /// engine.define("celsius", |fahrenheit: f64| (fahrenheit - 32.0) / 1.8);
    /// assert_eq!(engine.eval("celsius({32, 212})")?.to_string(), "{0.0, 100.0}");
    /// # Ok::<(), deferent::Error>(())
    /// ```
    pub fn define<Signature>(&mut self, name: &str, function: impl HostFunction<Signature>) {
        self.install(name, [function.into_overload(name, self.language())]);
    }

    /// As [`Engine::define`], for a function that takes its arguments as they are, in any of these numbers up to 32.
    pub fn define_variadic<E: std::fmt::Display>(
        &mut self,
        name: &str,
        counts: std::ops::RangeInclusive<usize>,
        function: impl Fn(&[Value]) -> Result<Value, E> + Send + Sync + 'static,
    ) {
        let (function, language) = (Arc::new(function), self.language());
        let counts = counts.take_while(|&count| count <= 32);
        self.install(
            name,
            counts.map(|count| crate::function::untyped(name, language, count, function.clone())),
        );
    }

    fn install(&mut self, name: &str, overloads: impl IntoIterator<Item = core::Overload>) {
        let mut builtin = Builtin::new(name.to_owned());
        overloads.into_iter().for_each(|overload| _ = builtin.add(overload));
        builtin.having(Effect::Impure);
        Arc::make_mut(&mut self.world.variables).define(builtin);
    }
}

/// Settings. A program keeps those that were in force when it was compiled.
impl Engine {
    /// The bounds on each evaluation.
    pub fn limits(&self) -> Limits {
        self.world.limits
    }

    /// Sets the bounds on each evaluation.
    pub fn set_limits(&mut self, limits: Limits) {
        self.world.limits = limits;
    }

    /// Has `is_cancelled` asked during long work, about once a millisecond and on any thread that works.
    /// When it says yes, the work ends with an error of kind [`ErrorKind::Cancelled`](crate::ErrorKind::Cancelled).
    pub fn cancel_when(&mut self, is_cancelled: impl Fn() -> bool + Send + Sync + 'static) {
        self.world.grants.is_cancelled = Some(Arc::new(is_cancelled));
    }

    /// Makes the random draws from here on repeatable.
    pub fn set_seed(&mut self, seed: u64) {
        self.world.grants.set_seed(seed);
    }

    /// Chooses the back end. Unless this is called, it is [`Backend::Native`], or [`Backend::Portable`]
    /// where the environment variable `DEFERENT_BACKEND` is `portable`.
    pub fn set_backend(&mut self, backend: Backend) {
        self.world.grants.backend = Some(backend);
    }

    /// Lets expressions read any file that this process can.
    pub fn allow_files(&mut self, allowed: bool) {
        self.world.grants.allows_files = allowed;
    }

    /// Lets expressions read environment variables.
    pub fn allow_environment(&mut self, allowed: bool) {
        self.world.grants.allows_environment = allowed;
    }
}
