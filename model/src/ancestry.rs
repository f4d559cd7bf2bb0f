//! Which library classes an object descends from, for casts.

use crate::tree::{Id, Role, Tree};

/// A class, its superclass and its interfaces, each without the leading `ptolemy.`.
const CLASSES: &[(&str, &str, &[&str])] = &[
    ("kernel.InstantiableNamedObj", "kernel.util.NamedObj", &[]),
    ("kernel.Entity", "kernel.InstantiableNamedObj", &[]),
    ("kernel.ComponentEntity", "kernel.Entity", &[]),
    ("kernel.CompositeEntity", "kernel.ComponentEntity", &[]),
    ("actor.AtomicActor", "kernel.ComponentEntity", &["actor.Actor"]),
    ("actor.TypedAtomicActor", "actor.AtomicActor", &["actor.TypedActor"]),
    ("actor.CompositeActor", "kernel.CompositeEntity", &["actor.Actor"]),
    ("actor.TypedCompositeActor", "actor.CompositeActor", &["actor.TypedActor"]),
    ("domains.fsm.kernel.FSMActor", "kernel.CompositeEntity", &["actor.Actor", "actor.TypedActor"]),
    ("domains.modal.kernel.FSMActor", "kernel.CompositeEntity", &["actor.Actor", "actor.TypedActor"]),
    ("actor.lib.Source", "actor.TypedAtomicActor", &[]),
    ("actor.lib.LimitedFiringSource", "actor.lib.Source", &[]),
    ("actor.lib.SequenceSource", "actor.lib.LimitedFiringSource", &[]),
    ("actor.lib.Transformer", "actor.TypedAtomicActor", &[]),
    ("actor.lib.Sink", "actor.TypedAtomicActor", &[]),
    ("kernel.Port", "kernel.util.NamedObj", &[]),
    ("kernel.ComponentPort", "kernel.Port", &[]),
    ("actor.IOPort", "kernel.ComponentPort", &[]),
    ("actor.TypedIOPort", "actor.IOPort", &[]),
    ("kernel.Relation", "kernel.util.NamedObj", &[]),
    ("kernel.ComponentRelation", "kernel.Relation", &[]),
    ("actor.IORelation", "kernel.ComponentRelation", &[]),
    ("actor.TypedIORelation", "actor.IORelation", &[]),
    ("kernel.util.Attribute", "kernel.util.NamedObj", &[]),
    ("kernel.util.NamedObj", "", &["kernel.util.Nameable"]),
];

/// The object's own class first, and then all that it can be cast to.
pub fn ancestry(tree: &Tree, id: Id) -> Vec<String> {
    let row = |class: &str| CLASSES.iter().find(|(known, ..)| class.strip_prefix("ptolemy.") == Some(known));
    let mut classes = vec![tree[id].class.to_string()];
    while let Some(shape) =
        classes.last().and_then(|class| tree.shape(class)).filter(|shape| row(shape.class).is_none())
    {
        classes.push(shape.extends.to_owned());
    }
    let mut class =
        classes.last().filter(|class| row(class).is_some()).cloned().unwrap_or_else(|| presumed(tree, id));
    while let Some((_, superclass, interfaces)) = row(&class) {
        classes.extend(interfaces.iter().map(|interface| format!("ptolemy.{interface}")));
        classes.push(std::mem::replace(&mut class, format!("ptolemy.{superclass}")));
    }
    classes.push("java.lang.Object".into());
    classes
}

/// What an object of a class that is not known here must at least be.
fn presumed(tree: &Tree, id: Id) -> String {
    let class = match tree[id].role {
        Role::Attribute => "kernel.util.Attribute",
        Role::Port => "actor.TypedIOPort",
        Role::Relation => "kernel.ComponentRelation",
        Role::Entity if tree.children(id, Role::Entity).next().is_some() => "actor.TypedCompositeActor",
        Role::Entity if tree[id].class.contains(".lib.") => "actor.TypedAtomicActor",
        Role::Entity => "kernel.ComponentEntity",
    };
    format!("ptolemy.{class}")
}
