//! Instances and subclasses: deep copies of expressions, which follow their class until they are given their own.

use deferent_core::{Error, Limits, Result, note_work, with_stack};
use rustc_hash::FxHashMap;

use super::build::VISIT;
use super::{Id, Node, Tree};

impl Tree {
    /// Makes an instance or a subclass of a class in this tree.
    pub(crate) fn instantiate(
        &mut self,
        limits: &Limits,
        class: Id,
        container: Id,
        name: &str,
    ) -> Result<Id> {
        if self.descends_from(container, class) {
            return Err(Error::bad_value(format!("the class `{}` would contain itself", self[class].name)));
        }
        let id = self.copy(limits, class, container, name)?;
        let node = self.node_mut(id);
        (node.instance_of, node.is_definition) = (Some(class), false);
        self.pass_on(limits, id)?;
        Ok(id)
    }

    /// Whether an addition to `id` would be, or be passed on as, an addition to something in `class`.
    fn descends_from(&self, id: Id, class: Id) -> bool {
        let (mut unvisited, mut seen) = (vec![id], rustc_hash::FxHashSet::default());
        while let Some(id) = unvisited.pop() {
            note_work(VISIT * (1 + self[id].depth));
            if self.outward(id).any(|outer| outer == class) {
                return true;
            }
            unvisited.extend(self[id].copies.iter().filter(|&&copy| seen.insert(copy)));
        }
        false
    }

    /// Gives an object that was just added to a class to the copies that were made of that class before.
    pub(super) fn pass_on(&mut self, limits: &Limits, id: Id) -> Result<()> {
        let (name, role) = (self[id].name.clone(), self[id].role);
        for heir in self[id].container.map(|container| self[container].copies.clone()).unwrap_or_default() {
            note_work(VISIT + name.len());
            if self.child(heir, role, &name).is_none() {
                let copy = self.copy(limits, id, heir, &name)?;
                with_stack(|| self.pass_on(limits, copy))?;
            }
        }
        Ok(())
    }

    fn copy(&mut self, limits: &Limits, root: Id, container: Id, name: &str) -> Result<Id> {
        let mut pairs = vec![(root, self.copy_one(limits, root, container, name.into())?)];
        let mut next = 0;
        while let Some(&(original, copy)) = pairs.get(next) {
            next += 1;
            for child in self[original].children.clone() {
                pairs.push((child, self.copy_one(limits, child, copy, self[child].name.clone())?));
            }
        }
        let copies: FxHashMap<Id, Id> = pairs.iter().copied().collect();
        let copied = |links: &[Id]| links.iter().filter_map(|link| copies.get(link).copied()).collect();
        for &(original, copy) in &pairs {
            self.extra_bytes +=
                size_of_val(&self[original].links[..]) + size_of_val(&self[original].inside_links[..]);
            self.check_room(limits)?;
            let links = (copied(&self[original].links), copied(&self[original].inside_links));
            let node = self.node_mut(copy);
            (node.links, node.inside_links) = links;
            // A class that is copied with its instances keeps them.
            if let Some(&class) = self[original].origin.and_then(|origin| copies.get(&origin)) {
                self.node_mut(class).copies.push(copy);
            }
        }
        Ok(pairs[0].1)
    }

    fn copy_one(&mut self, limits: &Limits, id: Id, container: Id, name: deferent_core::Label) -> Result<Id> {
        let original = &self[id];
        let node = Node {
            instance_of: original.instance_of,
            is_definition: original.is_definition,
            is_implied: original.is_implied,
            kind: original.kind,
            declared: original.declared,
            text: original.text.clone(),
            place: original.place.clone(),
            origin: Some(id),
            ..Node::new(name, original.role, original.class.clone())
        };
        let copy = self.insert(limits, container, node)?;
        self.node_mut(id).copies.push(copy);
        Ok(copy)
    }
}
