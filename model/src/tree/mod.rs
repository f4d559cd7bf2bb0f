//! The named objects of a model: entities, ports, relations and attributes, each inside another.

mod build;
mod inherit;
mod lookup;

use std::ops::Index;
use std::sync::Arc;

use deferent_core::{Error, Label, Source};
use rustc_hash::FxHashMap;

use crate::facts::{self, Kind, Shape};

/// An object's position in its tree. Later objects have greater ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Id(u32);

impl Id {
    /// The top level.
    pub const TOP: Self = Self(0);

    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

/// What an object is. Each role has its own names, so a port and a parameter can share one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// A parameter, a director or any other property.
    Attribute,
    /// Where wires meet an entity.
    Port,
    /// An actor, a composite or a state.
    Entity,
    /// A wire or a transition.
    Relation,
}

/// A line of a file.
#[derive(Clone, Debug)]
pub struct Place {
    pub file: Label,
    pub line: usize,
}

impl Place {
    /// `text`, as standing here.
    pub fn source(&self, text: String) -> Arc<Source> {
        Arc::new(Source { file: self.file.to_string(), text, first_line: self.line })
    }
}

/// One object.
#[derive(Clone, Debug)]
pub struct Node {
    pub name: Label,
    pub role: Role,
    /// The library class, or nothing. An instance of a class in the file has that class's.
    pub class: Label,
    /// The class in the file that this is an instance or a subclass of.
    pub instance_of: Option<Id>,
    pub container: Option<Id>,
    pub children: Vec<Id>,
    pub is_definition: bool,
    /// Whether only a link mentioned it.
    pub is_implied: bool,
    pub kind: Kind,
    /// An expression of the type that the library declares.
    pub declared: Option<&'static str>,
    /// An attribute's value as written.
    pub text: Option<Arc<Source>>,
    /// A port's outside relations, in the order of its channels; or a relation's ports and linked relations.
    pub links: Vec<Id>,
    pub inside_links: Vec<Id>,
    place: Option<Place>,
    depth: usize,
    /// For each name, the child in each role.
    names: FxHashMap<Label, [Option<Id>; 4]>,
    /// The children that extend this object's scope.
    extensions: Vec<Id>,
    /// The object that this one takes its text from, until it is given its own.
    origin: Option<Id>,
    copies: Vec<Id>,
}

/// The objects of a model.
#[derive(Clone, Debug)]
pub struct Tree {
    nodes: Vec<Node>,
    shapes: fn(&str) -> Option<&'static Shape>,
    /// The order in which units print.
    base_units: FxHashMap<Label, usize>,
    /// The objects that were added or rewritten since [`Tree::take_changes`].
    changes: Vec<Id>,
    /// What grows faster than the file does: the links that instances copy from their classes, and long paths.
    extra_bytes: usize,
}

impl Index<Id> for Tree {
    type Output = Node;

    fn index(&self, id: Id) -> &Node {
        &self.nodes[id.index()]
    }
}

impl Tree {
    pub(crate) fn len(&self) -> usize {
        self.nodes.len()
    }

    pub(crate) fn ids(&self) -> impl Iterator<Item = Id> + use<> {
        (0..self.nodes.len() as u32).map(Id)
    }

    pub(crate) fn shape(&self, class: &str) -> Option<&'static Shape> {
        (self.shapes)(class)
    }

    pub(crate) fn child(&self, id: Id, role: Role, name: &str) -> Option<Id> {
        self[id].names.get(name)?[role as usize]
    }

    /// The child of this name in the first role that has one.
    pub(crate) fn any_child(&self, id: Id, name: &str) -> Option<Id> {
        self[id].names.get(name)?.iter().copied().flatten().next()
    }

    pub(crate) fn children(&self, id: Id, role: Role) -> impl Iterator<Item = Id> {
        self[id].children.iter().copied().filter(move |&child| self[child].role == role)
    }

    /// The object itself, and then each container up to the top level.
    pub(crate) fn outward(&self, id: Id) -> impl Iterator<Item = Id> {
        std::iter::successors(Some(id), |&id| self[id].container)
    }

    /// The names from below the top level down to the object, with dots between them.
    pub fn path(&self, id: Id) -> String {
        let names: Vec<&str> = self.outward(id).map(|id| &*self[id].name).collect();
        names.into_iter().rev().skip(1).collect::<Vec<_>>().join(".")
    }

    pub(crate) fn full_name(&self, id: Id) -> String {
        format!(".{}{}{}", self[Id::TOP].name, if id == Id::TOP { "" } else { "." }, self.path(id))
    }

    pub(crate) fn text(&self, id: Id, attribute: &str) -> Option<&Arc<Source>> {
        self[self.child(id, Role::Attribute, attribute)?].text.as_ref()
    }

    /// An object's value as written.
    pub fn written(&self, id: Id) -> &str {
        self[id].text.as_ref().map_or("", |source| &source.text)
    }

    /// Whether a port is an `input`, an `output` or a `multiport`.
    pub(crate) fn flag(&self, port: Id, name: &str) -> bool {
        self.child(port, Role::Attribute, name).is_some_and(|flag| self.written(flag).trim() != "false")
    }

    pub(crate) fn is_parameter(&self, id: Id) -> bool {
        matches!(self[id].kind, Kind::Expression | Kind::String)
    }

    pub(crate) fn port_parameter(&self, port: Id) -> Option<Id> {
        let parameter = self.child(self[port].container?, Role::Attribute, &self[port].name)?;
        (*self[port].class == *facts::PARAMETER_PORT && self.is_parameter(parameter)).then_some(parameter)
    }

    /// If the parameter is a base unit: its place in the order of printing.
    pub(crate) fn base_unit(&self, id: Id) -> Option<usize> {
        let has_category = self[id].children.iter().any(|&child| *self[child].class == *facts::UNIT_CATEGORY);
        self.base_units.get(&self[id].name).copied().filter(|_| has_category)
    }

    /// The parameters that a user would look for: not the editor's, nor the library's named constants.
    pub fn parameters(&self) -> impl Iterator<Item = Id> {
        self.ids().filter(|&id| self.is_listed(id))
    }

    pub(crate) fn is_listed(&self, id: Id) -> bool {
        const CONSTANTS: [&str; 3] = ["Auto", "NONE", "UNBOUNDED"];
        let is_decoration = |node: &Node| {
            let is_editors =
                ["ptolemy.vergil.", "ptolemy.actor.gui."].iter().any(|start| node.class.starts_with(start));
            node.role == Role::Attribute && (is_editors || node.name.starts_with('_'))
        };
        self.is_parameter(id)
            && !(self[id].place.is_none() && CONSTANTS.contains(&&*self[id].name))
            && !self.outward(id).any(|id| is_decoration(&self[id]))
    }

    /// Gives an error the file and the line of an object, or of the nearest container that has them.
    pub(crate) fn fault(&self, id: Id, error: Error) -> Error {
        match self.outward(id).find_map(|id| self[id].place.as_ref()) {
            Some(place) if error.file().is_none() => error.leaving("").within(&place.source(String::new())),
            _ => error,
        }
    }
}
