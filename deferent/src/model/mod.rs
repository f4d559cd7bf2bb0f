//! Ptolemy II models: parameters in a hierarchy of scopes, and dataflow runs.
//!
//! A [`Model`] comes from a MoML file, by [`Engine::read_model`], or is built up from [`Engine::model`].
//! Objects are named by their path from the top level, such as `Filter.gain`.
//!
//! ```
//! let mut model = deferent::Engine::new().model()?;
//! model.add_parameter("rate", "8000")?;
//! model.add_scope("Filter")?;
//! model.add_parameter("Filter.cutoff", "rate / 4")?;
//! model.add_parameter("Filter.order", "2")?;
//! model.add_string_parameter("title", "cut at ${Filter::cutoff} Hz")?;
//!
//! assert_eq!(model.set("rate", "44100")?, ["rate", "Filter.cutoff", "title"]);
//! assert_eq!(model.value("title")?.unwrap().as_str(), Some("cut at 11025 Hz"));
//! # Ok::<(), deferent::Error>(())
//! ```

mod run;

use std::fmt;
use std::path::Path;
use std::sync::Arc;

use deferent_model::{self as inner, Addition, Environment, Id};

use crate::world::World;
use crate::{Engine, Error, Language, Result, Value};
pub use run::{Run, Token};

/// Models
impl Engine {
    /// A model with nothing in it. Its expressions see this engine's variables and functions as they are now.
    pub fn model(&self) -> Result<Model> {
        Model::new(&self.world, inner::empty_tree("model"))
    }

    /// Reads a MoML file, and evaluates nothing yet. The host names this file, so it needs no grant;
    /// any that it takes in by `input` need [`Engine::allow_files`].
    pub fn read_model(&self, path: impl AsRef<Path>) -> Result<Model> {
        Model::read(&self.world, path.as_ref())
    }

    /// Makes expressions see a model's parameters and objects, as they are now, from inside the object at `path`.
    /// The empty path is the top level. The engine's own variables come first.
    ///
    /// The parameters are evaluated now, and must keep within the limits together.
    pub fn enter(&mut self, model: &Model, path: &str) -> Result<()> {
        self.world.require(Language::Ptolemy, "models")?;
        model.clone().enclose(&mut self.world, path)
    }
}

fn environment(world: &World) -> Environment<'_> {
    Environment { base: &*world.variables, host: &world.grants, limits: &world.limits.0 }
}

/// The errors of a file's parameters. `world` sees the model afterwards.
pub(crate) fn check(world: &mut World, path: &Path) -> Result<Vec<Error>> {
    let mut model = Model::read(world, path)?;
    model.inner.settle_all(&environment(&model.world)).map_err(Error::in_file)?;
    let faults = model.parameters().iter().filter_map(|path| model.value(path).err()).collect();
    model.enclose(world, "").map(|()| faults)
}

/// A hierarchy of objects with parameters. Each parameter is evaluated when it is first needed, within the limits.
#[derive(Clone)]
pub struct Model {
    inner: inner::Model,
    world: World,
}

/// Values
impl Model {
    fn new(world: &World, tree: inner::Tree) -> Result<Self> {
        world.require(Language::Ptolemy, "models")?;
        Ok(Self { inner: inner::Model::new(tree), world: world.clone() })
    }

    fn read(world: &World, path: &Path) -> Result<Self> {
        let mut reader = world.clone();
        reader.grants.named_file = Some(path.to_owned());
        let tree = inner::moml::read(&mut reader.context(), inner::empty_tree(""), path);
        Self::new(world, tree.map_err(Error::in_file)?)
    }

    fn enclose(self, world: &mut World, path: &str) -> Result<()> {
        let within = self.inner.tree().find(path).map_err(Error::in_file)?;
        let scope = self.inner.into_scope(&environment(&self.world), within).map_err(Error::in_file)?;
        Arc::make_mut(&mut world.variables).enclose(scope);
        Ok(())
    }

    fn parameter(&self, path: &str) -> Result<Id> {
        self.inner.tree().find_parameter(path).map_err(Error::in_file)
    }

    fn paths(&self, ids: impl IntoIterator<Item = Id>) -> Vec<String> {
        ids.into_iter().map(|id| self.inner.tree().path(id)).collect()
    }

    /// The path of each parameter, in the order of declaration. Those of the editor are left out.
    pub fn parameters(&self) -> Vec<String> {
        self.paths(self.inner.tree().parameters())
    }

    /// A parameter's value. There is none if its expression is empty, or is in a class and uses a name that
    /// only the place of an instance can give.
    pub fn value(&mut self, path: &str) -> Result<Option<Value>> {
        let outcome = self.inner.outcome(&environment(&self.world), self.parameter(path)?);
        outcome.map_err(Error::in_file)?.map(|value| self.world.hand_over(value)).transpose()
    }

    /// A parameter's expression, or its text if it is in string mode.
    pub fn text(&self, path: &str) -> Result<&str> {
        Ok(self.inner.tree().written(self.parameter(path)?))
    }

    /// Replaces a parameter's text, and evaluates again what depends on it. Gives the paths of the parameters
    /// whose value or error is now different. A fault in the text is that parameter's error, and not this call's.
    pub fn set(&mut self, path: &str, text: &str) -> Result<Vec<String>> {
        let changed = self.inner.set(&environment(&self.world), self.parameter(path)?, text);
        Ok(self.paths(changed))
    }

    /// As [`Model::set`], but it evaluates nothing, and so cannot tell what changed.
    pub fn preset(&mut self, path: &str, text: &str) -> Result<()> {
        self.parameter(path).map(|id| self.inner.preset(id, text))
    }

    /// As [`Model::set`], with a value in place of the expression's, as when a token reaches a port parameter.
    pub fn receive(&mut self, path: &str, value: impl Into<Value>) -> Result<Vec<String>> {
        let value = value.into().adopted(&mut self.world.context()).map_err(Error::in_file)?;
        let changed = self
            .inner
            .receive(&environment(&self.world), self.parameter(path)?, value)
            .map_err(Error::in_file)?;
        Ok(self.paths(changed))
    }
}

/// Building. Each path's container must exist, and its last name must be new there.
impl Model {
    fn add(&mut self, path: &str, addition: Addition) -> Result<()> {
        self.inner.add(&self.world.limits.0, path, addition).map_err(Error::in_file)
    }

    /// Adds a parameter.
    pub fn add_parameter(&mut self, path: &str, expression: &str) -> Result<()> {
        self.add(path, Addition::Parameter(expression))
    }

    /// Adds a parameter whose text is literal, but for `$name`, `${name}`, `$(expression)` and `$$`.
    pub fn add_string_parameter(&mut self, path: &str, text: &str) -> Result<()> {
        self.add(path, Addition::String(text))
    }

    /// Adds a parameter with a port of the same name. See [`Model::receive`].
    pub fn add_port_parameter(&mut self, path: &str, expression: &str) -> Result<()> {
        self.add(path, Addition::PortParameter(expression))
    }

    /// Adds a parameter that is one of a new unit, named after it. Units print in the order in which they were added.
    pub fn add_base_unit(&mut self, path: &str) -> Result<()> {
        self.add(path, Addition::BaseUnit)
    }

    /// Adds a level, whose parameters hide those further out.
    pub fn add_scope(&mut self, path: &str) -> Result<()> {
        self.add(path, Addition::Scope)
    }

    /// Adds a scope-extending attribute, such as a unit system: its parameters are in scope in its container.
    pub fn add_scope_extension(&mut self, path: &str) -> Result<()> {
        self.add(path, Addition::Extension)
    }

    /// Adds a class, which may extend the class at another path.
    pub fn add_class(&mut self, path: &str, extends: Option<&str>) -> Result<()> {
        self.add(path, Addition::Class(extends))
    }

    /// Adds an instance of the class at another path. Its parameters follow the class's until they are set.
    pub fn add_instance(&mut self, path: &str, class: &str) -> Result<()> {
        self.add(path, Addition::Instance(class))
    }

    /// Declares a parameter's type, such as `double` or `arrayType(int)`. Its value must convert without loss.
    pub fn declare_type(&mut self, path: &str, type_expression: &str) -> Result<()> {
        self.inner
            .declare(&self.world.limits.0, self.parameter(path)?, type_expression)
            .map_err(Error::in_file)
    }
}

impl fmt::Debug for Model {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Model").finish_non_exhaustive()
    }
}
