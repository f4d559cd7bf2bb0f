//! Which vector a name stands for.

use std::sync::Arc;

use deferent_core::{Context, Extent, Live, Object, Result, Scope, Value};

use crate::constants;
use crate::file_vector::FileVector;
use crate::vector::{Scale, Vector};
use crate::workspace::{Address, CONSTANTS, Plot, Workspace};

/// All the vectors that an expression can name.
#[derive(Clone, Copy)]
pub(crate) struct Plots<'a> {
    scope: &'a dyn Scope,
    pub workspace: &'a Workspace,
}

impl<'a> Plots<'a> {
    pub fn of(scope: &'a dyn Scope) -> Self {
        Self { scope, workspace: Workspace::of(scope) }
    }

    /// Tries the current plot, then `plot.name`, then `constants`.
    pub fn find(self, name: &str) -> Option<Address> {
        self.find_in(self.workspace.current, name)
            .or_else(|| self.qualified(name).and_then(|(plot, name)| self.find_in(plot, name)))
            .or_else(|| self.find_in(CONSTANTS, name))
    }

    /// Where `let` puts a vector of this name: where it is, or else in the plot that it names, or in the current one.
    pub fn place_for(self, name: &str) -> Address {
        self.find(name).unwrap_or_else(|| {
            let (plot, name) = self.qualified(name).unwrap_or((self.workspace.current, name));
            Address { plot, key: name.to_lowercase() }
        })
    }

    fn qualified(self, name: &str) -> Option<(usize, &str)> {
        let (plot, name) = name.split_once('.').filter(|(_, name)| !name.is_empty())?;
        Some((self.workspace.position(&plot.to_lowercase())?, name))
    }

    fn find_in(self, plot: usize, name: &str) -> Option<Address> {
        // A host's variables keep their case.
        let lower = name.to_lowercase();
        let other = other_spelling(&lower);
        [name.to_owned(), lower, other]
            .into_iter()
            .map(|key| Address { plot, key })
            .find(|address| self.stored(address).is_some())
    }

    pub fn stored(self, Address { plot, key }: &Address) -> Option<Value> {
        if *plot == CONSTANTS {
            self.scope.variable(key).or_else(|| constants::get(key))
        } else {
            self.workspace.plots[*plot].vectors.get(key).cloned()
        }
    }

    /// The vector of this name, as seen from the current plot.
    pub fn value(self, name: &str) -> Option<Value> {
        let address = self.find(name)?;
        let vector = self.stored(&address)?;
        let is_elsewhere =
            ![self.workspace.current, CONSTANTS].contains(&address.plot) && !vector.is_inline();
        let scale = self.named_scale(address.plot, &vector);
        Some(with_scale(vector, scale.or_else(|| is_elsewhere.then(|| self.scale(address.plot))?)))
    }

    /// The vector at this address, as seen from its own plot.
    pub fn at(self, address: &Address) -> Option<Value> {
        let vector = self.stored(address)?;
        let scale = self.named_scale(address.plot, &vector);
        Some(with_scale(vector, scale))
    }

    /// The name and the value of the scale that a rawfile names for one of its vectors.
    fn named_scale(self, plot: usize, vector: &Value) -> Option<(String, Value)> {
        let address = self.find_in(plot, vector.downcast::<FileVector>()?.raw.scale.as_deref()?)?;
        self.stored(&address).map(|value| (address.key, value))
    }

    /// The name and the value of a plot's scale, if that has more than one point.
    pub fn scale(self, plot: usize) -> Option<(String, Value)> {
        let Plot { scale, vectors, .. } = &*self.workspace.plots[plot];
        let entry = |key: &String| Some((key.clone(), self.stored(&Address { plot, key: key.clone() })?));
        scale.iter().chain(vectors.keys().next()).find_map(entry).filter(|(_, value)| len(value) > 1)
    }

    /// The names to propose for a misspelt one.
    pub fn names(self) -> Vec<String> {
        let own = self.workspace.current().vectors.keys().flat_map(|key| [key.clone(), other_spelling(key)]);
        let others = self
            .workspace
            .plots
            .iter()
            .flat_map(|plot| plot.vectors.keys().map(|key| format!("{}.{key}", plot.name)));
        own.chain(others).chain(self.workspace.functions.keys().map(|(name, _)| name.clone())).collect()
    }
}

/// What another simulator calls the same voltage or current.
fn other_spelling(name: &str) -> String {
    let inside = |prefix| name.strip_prefix(prefix)?.strip_suffix(')');
    match (inside("v("), inside("i("), name.strip_suffix("#branch")) {
        (Some(node), ..) => node.to_owned(),
        (_, Some(device), _) => format!("{}#branch", device.trim_end_matches("#branch")),
        (.., Some(device)) => format!("i({device})"),
        _ => format!("v({name})"),
    }
}

/// The length of a stored vector, which is not decoded for this.
pub(crate) fn len(stored: &Value) -> usize {
    stored
        .downcast::<FileVector>()
        .map(|vector| vector.raw.len)
        .or(stored.downcast::<Vector>().map(Vector::len))
        .unwrap_or(1)
}

/// A stored vector, decoded if need be.
pub(crate) fn read(cx: &mut Context, stored: &Value) -> Result<Vector> {
    Ok(match stored.as_live() {
        Some(live) => Vector::of(&live.read(cx)?),
        None => Vector::of(stored),
    })
}

fn with_scale(vector: Value, scale: Option<(String, Value)>) -> Value {
    match scale {
        Some(scale) => Value::object(WithScale { vector, scale }),
        None => vector,
    }
}

/// A vector whose scale is not that of the current plot.
#[derive(Debug)]
struct WithScale {
    vector: Value,
    scale: (String, Value),
}

impl Object for WithScale {
    fn extent(&self) -> Extent {
        Extent::default()
    }

    fn as_live(self: Arc<Self>) -> Option<Arc<dyn Live>> {
        Some(self)
    }
}

impl Live for WithScale {
    fn read(&self, cx: &mut Context) -> Result<Value> {
        let mut vector = read(cx, &self.vector)?;
        if vector.scale.is_none() {
            let (name, stored) = &self.scale;
            vector.scale = Some(Scale::new(name.clone(), read(cx, stored)?));
        }
        Ok(vector.into())
    }
}
