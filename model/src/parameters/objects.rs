//! Object tokens for the things in a model, and for lists of them.

use std::any::Any;
use std::fmt;

use deferent_core::{Context, Error, Extent, Result, Value, counted, excerpt};
use deferent_ptolemy::embedding::{Referent, array, null, reference, referent};
use rustc_hash::FxHashSet;

use super::notebook::Notebook;
use super::state::Model;
use crate::ancestry::ancestry;
use crate::tree::{Id, Role, Tree};

/// The token that refers to an object.
pub fn token(tree: &Tree, id: Id) -> Value {
    reference(Thing::new(tree, id), tree[id].class.clone())
}

#[derive(Clone, Debug, PartialEq)]
struct Thing {
    id: Id,
    full_name: String,
    /// Its own class, and then those that it descends from.
    classes: Vec<String>,
}

/// A method's view of its receiver.
struct This<'a> {
    tree: &'a Tree,
    id: Id,
    /// The one argument of the methods that take one.
    name: &'a str,
}

impl This<'_> {
    fn find(&self, role: Role) -> Value {
        self.tree.child(self.id, role, self.name).map_or_else(null, |id| token(self.tree, id))
    }

    fn list(&self, ids: impl Iterator<Item = Id>) -> Value {
        reference(List(ids.map(|id| Thing::new(self.tree, id)).collect()), "java.util.List".into())
    }

    fn class_name(&self) -> Value {
        let node = &self.tree[self.id];
        node.instance_of
            .map_or_else(|| node.class.to_string(), |class| self.tree[class].name.to_string())
            .into()
    }

    /// The other ports on a port's outside relations, and on those that are linked to them.
    fn connected(&self) -> Vec<Id> {
        let (mut found, mut seen) = (self.tree[self.id].links.clone(), FxHashSet::from_iter([self.id]));
        found.retain(|&id| seen.insert(id));
        let mut next = 0;
        while let Some(&id) = found.get(next) {
            next += 1;
            if self.tree[id].role == Role::Relation {
                found.extend(self.tree[id].links.iter().filter(|&&link| seen.insert(link)));
            }
        }
        found.into_iter().filter(|&id| self.tree[id].role == Role::Port).collect()
    }
}

/// A name, the role of the objects that have it, the number of arguments, and the work.
type Method = (&'static str, Option<Role>, usize, fn(&This) -> Value);

const METHODS: &[Method] = &[
    ("getName", None, 0, |this| (*this.tree[this.id].name).into()),
    ("getFullName", None, 0, |this| this.tree.full_name(this.id).into()),
    ("getClassName", None, 0, |this| this.class_name()),
    ("getContainer", None, 0, |this| {
        this.tree[this.id].container.map_or_else(null, |id| token(this.tree, id))
    }),
    ("getAttribute", None, 1, |this| this.find(Role::Attribute)),
    ("attributeList", None, 0, |this| this.list(this.tree.children(this.id, Role::Attribute))),
    ("getExpression", Some(Role::Attribute), 0, |this| this.tree.written(this.id).into()),
    ("getPort", Some(Role::Entity), 1, |this| this.find(Role::Port)),
    ("getEntity", Some(Role::Entity), 1, |this| this.find(Role::Entity)),
    ("getRelation", Some(Role::Entity), 1, |this| this.find(Role::Relation)),
    ("portList", Some(Role::Entity), 0, |this| this.list(this.tree.children(this.id, Role::Port))),
    ("relationList", Some(Role::Entity), 0, |this| this.list(this.tree.children(this.id, Role::Relation))),
    ("entityList", Some(Role::Entity), 0, |this| {
        this.list(this.tree.children(this.id, Role::Entity).filter(|&id| !this.tree[id].is_definition))
    }),
    ("isInput", Some(Role::Port), 0, |this| this.tree.flag(this.id, "input").into()),
    ("isOutput", Some(Role::Port), 0, |this| this.tree.flag(this.id, "output").into()),
    ("isMultiport", Some(Role::Port), 0, |this| this.tree.flag(this.id, "multiport").into()),
    ("getWidth", Some(Role::Port), 0, |this| (this.tree[this.id].links.len() as i32).into()),
    ("connectedPortList", Some(Role::Port), 0, |this| this.list(this.connected().into_iter())),
];

impl Thing {
    fn new(tree: &Tree, id: Id) -> Self {
        Self { id, full_name: tree.full_name(id), classes: ancestry(tree, id) }
    }

    fn call(&self, tree: &Tree, &(name, _, count, method): &Method, arguments: &[Value]) -> Result<Value> {
        match arguments {
            [] if count == 0 => Ok(method(&This { tree, id: self.id, name: "" })),
            [Value::Text(name)] if count == 1 => Ok(method(&This { tree, id: self.id, name })),
            _ => Err(Error::wrong_type(format!("`{name}` takes {}", counted(count, "string")))),
        }
    }
}

impl fmt::Display for Thing {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{} {{{}}}", self.classes[0], self.full_name)
    }
}

impl Referent for Thing {
    fn is_a(&self, class: &str) -> bool {
        self.classes.iter().any(|own| own == class)
    }

    fn is(&self, other: &dyn Referent) -> bool {
        (other as &dyn Any).downcast_ref() == Some(self)
    }

    fn member(&self, cx: &mut Context, name: &str, arguments: &[Value]) -> Option<Result<Value>> {
        let (model, notebook) = (cx.state::<Model>()?, cx.state::<Notebook>()?);
        let tree = model.tree();
        // A host may have carried the token over from another model.
        if self.id.index() >= tree.len() || tree.full_name(self.id) != self.full_name {
            return None;
        }
        let methods =
            METHODS.iter().filter(|(_, role, ..)| role.is_none_or(|role| role == tree[self.id].role));
        if let Some(method) = methods.clone().find(|(known, ..)| *known == name) {
            notebook.ask(self.id, "");
            tree[self.id]
                .container
                .into_iter()
                .for_each(|container| notebook.ask(container, &tree[self.id].name));
            let value = self.call(tree, method, arguments);
            return Some(value.and_then(|value| cx.charge_for_reading(&value).map(|()| value)));
        }
        notebook.ask(self.id, name);
        match tree.any_child(self.id, name).filter(|_| arguments.is_empty()) {
            Some(child) if tree.is_parameter(child) => {
                let value = notebook.peek(model, child);
                Some(value.as_live().map_or(Ok(value), |absent| absent.read(cx)))
            }
            Some(child) => Some(Ok(token(tree, child))),
            None if cx.language.methods().is_some_and(|methods| methods.get(name).is_some()) => None,
            None => {
                let children = tree[self.id].children.iter().map(|&id| &*tree[id].name);
                let message = format!("{self} has no method or member `{}`", excerpt(name));
                Some(Err(Error::new(deferent_core::ErrorKind::Name, message)
                    .suggesting(name, methods.map(|method| method.0).chain(children))))
            }
        }
    }

    fn extent(&self) -> Extent {
        Extent::flat(self.classes.iter().map(String::len).sum::<usize>() + self.full_name.len())
    }
}

#[derive(Debug, PartialEq)]
struct List(Vec<Thing>);

impl fmt::Display for List {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "[{}]", self.0.iter().map(Thing::to_string).collect::<Vec<_>>().join(", "))
    }
}

impl Referent for List {
    fn is_a(&self, class: &str) -> bool {
        ["java.util.List", "java.util.Collection", "java.lang.Object"].contains(&class)
    }

    fn is(&self, other: &dyn Referent) -> bool {
        (other as &dyn Any).downcast_ref() == Some(self)
    }

    fn member(&self, cx: &mut Context, name: &str, arguments: &[Value]) -> Option<Result<Value>> {
        let token = |thing: &Thing| reference(thing.clone(), thing.classes[0].as_str().into());
        Some(match (name, arguments) {
            ("size", []) => Ok((self.0.len() as i32).into()),
            ("isEmpty", []) => Ok(self.0.is_empty().into()),
            ("toArray", []) => {
                cx.charge(self.extent().bytes).and_then(|()| array(cx, self.0.iter().map(token)))
            }
            ("contains", [value]) => cx
                .charge(self.0.len())
                .map(|()| referent(value).is_some_and(|thing| self.0.contains(thing)).into()),
            ("get", &[Value::Int(index)]) => {
                (usize::try_from(index).ok().and_then(|index| self.0.get(index))).map(token).ok_or_else(
                    || Error::bad_value(format!("a list of {} has no index {index}", self.0.len())),
                )
            }
            _ => return None,
        })
    }

    fn extent(&self) -> Extent {
        self.0.iter().map(Thing::extent).fold(Extent::default(), Extent::beside)
    }
}
