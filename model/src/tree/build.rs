//! Adding objects, giving them text, and linking them.

use deferent_core::{Error, ErrorKind, Label, Limits, Result, excerpt, note_work};

use super::{Id, Node, Place, Role, Tree};
use crate::facts::{self, Flow, Kind, Shape};

/// What one object takes, with its text, its value and its place in the tables.
const BYTES_PER_NODE: usize = 1000;
/// That covers a path of this length. Lists of parameters and their errors may hold several copies of each path.
const USUAL_PATH_LEN: usize = 128;
const COPIES_OF_PATH: usize = 16;
/// The work of a visit to an object, as bytes read.
pub(super) const VISIT: usize = 128;

impl Node {
    pub(super) fn new(name: Label, role: Role, class: Label) -> Self {
        Self {
            name,
            role,
            class,
            instance_of: None,
            container: None,
            children: Vec::new(),
            is_definition: false,
            is_implied: false,
            kind: Kind::Plain,
            declared: None,
            text: None,
            links: Vec::new(),
            inside_links: Vec::new(),
            place: None,
            depth: 0,
            names: Default::default(),
            extensions: Vec::new(),
            origin: None,
            copies: Vec::new(),
        }
    }
}

impl Tree {
    pub(crate) fn new(name: &str, shapes: fn(&str) -> Option<&'static Shape>) -> Self {
        let top = Node::new(name.into(), Role::Entity, facts::COMPOSITE.into());
        Self { nodes: vec![top], shapes, base_units: Default::default(), changes: Vec::new(), extra_bytes: 0 }
    }

    pub(crate) fn node_mut(&mut self, id: Id) -> &mut Node {
        &mut self.nodes[id.index()]
    }

    pub(crate) fn take_changes(&mut self) -> Vec<Id> {
        std::mem::take(&mut self.changes)
    }

    pub(crate) fn set_place(&mut self, id: Id, place: Place) {
        self.node_mut(id).place = Some(place);
    }

    /// Refuses a model that has no room for one more object.
    pub(super) fn check_room(&self, limits: &Limits) -> Result<()> {
        let room = limits.memory.saturating_sub(self.extra_bytes);
        if self.len() >= (room / BYTES_PER_NODE).min(u32::MAX as usize) {
            let message =
                format!("the model has too many objects: the memory limit is {} bytes", limits.memory);
            return Err(Error::new(ErrorKind::Limit, message));
        }
        Ok(())
    }

    /// Puts a node in its container, and nothing in it.
    pub(super) fn insert(&mut self, limits: &Limits, container: Id, mut node: Node) -> Result<Id> {
        (node.container, node.depth) = (Some(container), self[container].depth + 1);
        limits.check_nesting(node.depth)?;
        let path_len = self.outward(container).fold(node.name.len(), |len, id| len + self[id].name.len() + 1);
        self.extra_bytes += COPIES_OF_PATH * path_len.saturating_sub(USUAL_PATH_LEN);
        note_work(BYTES_PER_NODE + path_len);
        self.check_room(limits)?;
        let id = Id(self.len() as u32);
        let owner = self.node_mut(container);
        owner.children.push(id);
        owner.names.entry(node.name.clone()).or_default()[node.role as usize] = Some(id);
        owner.extensions.extend((node.kind == Kind::Scope).then_some(id));
        if *node.class == *facts::UNIT_CATEGORY {
            let (name, next) = (owner.name.clone(), self.base_units.len());
            self.base_units.entry(name).or_insert(next);
        }
        self.nodes.push(node);
        self.changes.push(id);
        Ok(id)
    }

    /// The child of this role and name. If there is none, it is made, with all that its library class gives it.
    pub(crate) fn open(
        &mut self,
        limits: &Limits,
        container: Id,
        role: Role,
        name: &str,
        class: &str,
    ) -> Result<Id> {
        if let Some(id) = self.child(container, role, name) {
            return Ok(id);
        }
        if name.contains('.') {
            return Err(Error::bad_value(format!("the name `{}` has a dot in it", excerpt(name))));
        }
        let mut node = Node::new(name.into(), role, class.into());
        if role == Role::Attribute {
            let owner = &self[container].class;
            let is_string = self.shape(owner).is_some_and(|shape| shape.strings.contains(&name));
            let fact = facts::of_property(owner, name, class);
            node.kind = if is_string { Kind::String } else { fact.map_or(Kind::Plain, |fact| fact.kind) };
            node.declared = fact.and_then(|fact| fact.declared);
        }
        let id = self.insert(limits, container, node)?;
        if name == "_stringMode" && self[container].kind == Kind::Expression {
            self.node_mut(container).kind = Kind::String;
            self.changes.push(container);
        }
        self.furnish(limits, id)?;
        self.pass_on(limits, id)?;
        if role == Role::Attribute && class.ends_with("PortParameter") && self[container].role == Role::Entity
        {
            self.add_port(limits, container, name, Flow::Parameter)?;
        }
        Ok(id)
    }

    /// Gives a new object the parameters and the ports of its library class.
    pub(crate) fn furnish(&mut self, limits: &Limits, id: Id) -> Result<()> {
        let shape = self.shape(&self[id].class);
        let recorded =
            facts::of_class(&self[id].class).iter().filter_map(|fact| Some((fact.name, fact.default?)));
        for (name, text) in recorded.chain(shape.iter().flat_map(|shape| shape.defaults).copied()) {
            let parameter = self.open(limits, id, Role::Attribute, name, facts::PARAMETER)?;
            self.write(parameter, text.to_owned());
        }
        for &(name, flow) in shape.iter().flat_map(|shape| shape.ports) {
            self.add_port(limits, id, name, flow)?;
        }
        Ok(())
    }

    fn add_port(&mut self, limits: &Limits, entity: Id, name: &str, flow: Flow) -> Result<()> {
        let (class, flags): (_, &[_]) = match flow {
            Flow::Input => (facts::PORT, &["input"]),
            Flow::Output => (facts::PORT, &["output"]),
            Flow::Inputs => (facts::PORT, &["input", "multiport"]),
            Flow::Parameter => (facts::PARAMETER_PORT, &["input"]),
        };
        let port = self.open(limits, entity, Role::Port, name, class)?;
        flags.iter().try_for_each(|flag| self.open(limits, port, Role::Attribute, flag, "").map(drop))
    }

    /// Gives an attribute its own text, and passes that on to the copies that have none of their own.
    pub(crate) fn write(&mut self, id: Id, text: String) {
        let place = self.outward(id).find_map(|id| self[id].place.clone());
        let place = place.unwrap_or_else(|| Place { file: self.path(id).into(), line: 1 });
        let source = place.source(text);
        self.node_mut(id).origin = None;
        let mut unvisited = vec![id];
        while let Some(id) = unvisited.pop() {
            let node = self.node_mut(id);
            // One copy may be reached through two classes.
            if node.text.replace(source.clone()).is_some_and(|old| std::sync::Arc::ptr_eq(&old, &source)) {
                continue;
            }
            // A value with no class sets some parameter of the library's.
            if node.kind == Kind::Plain
                && node.class.is_empty()
                && !["input", "output", "multiport"].contains(&&*node.name)
            {
                node.kind = Kind::Expression;
            }
            self.changes.push(id);
            note_work(VISIT * (1 + self[id].copies.len()));
            unvisited.extend(self[id].copies.iter().filter(|&&copy| self[copy].origin.is_some()));
        }
    }

    /// Replaces a parameter's text with one that is from no file.
    pub(crate) fn rewrite(&mut self, id: Id, text: &str) {
        let group: Vec<Id> = match self.sharing(id) {
            Some(key) => self.ids().filter(|&other| self.sharing(other) == Some(key)).collect(),
            None => vec![id],
        };
        for id in group {
            self.set_place(id, Place { file: self.path(id).into(), line: 1 });
            self.write(id, text.to_owned());
        }
    }

    /// If the parameter has one value for all actors of a class: that class, and its name.
    pub(crate) fn sharing(&self, id: Id) -> Option<(&Label, &Label)> {
        let node = &self[id];
        node.class.ends_with(".SharedParameter").then_some((&self[node.container?].class, &node.name))
    }

    /// Links a port, or another relation, to a relation. A port's link goes at `position`, or last.
    pub(crate) fn link(&mut self, end: Id, relation: Id, position: Option<usize>) {
        let is_inside =
            self[end].role == Role::Port && self.outward(relation).any(|id| Some(id) == self[end].container);
        let node = self.node_mut(end);
        let links = if is_inside { &mut node.inside_links } else { &mut node.links };
        let position = position.unwrap_or(usize::MAX).min(links.len());
        note_work(size_of_val(&links[position..]));
        links.insert(position, relation);
        self.node_mut(relation).links.push(end);
    }
}
