//! Finding an object by a name in an expression, or by a path.

use deferent_core::{Error, ErrorKind, Result, excerpt};

use super::{Id, Role, Tree};

impl Tree {
    /// The parameter that `name`, or `A::name`, means inside `within`. `skipped` is never the answer.
    /// `asked` is told of each place where the search looks, since an object added there may change the answer.
    pub(crate) fn search(
        &self,
        within: Id,
        name: &str,
        skipped: Option<Id>,
        mut asked: impl FnMut(Id, &str),
    ) -> Option<Id> {
        let (path, last) = name.rsplit_once("::").map_or((None, name), |(path, last)| (Some(path), last));
        self.outward(within).flat_map(|level| self.with_extensions(level)).find_map(|level| {
            let mut steps = path.into_iter().flat_map(|path| path.split("::"));
            let owner = steps.try_fold(level, |owner, step| {
                asked(owner, step);
                self.child(owner, Role::Attribute, step).or_else(|| self.child(owner, Role::Entity, step))
            })?;
            self.with_extensions(owner).find_map(|holder| {
                asked(holder, last);
                self.child(holder, Role::Attribute, last)
                    .filter(|&id| self.is_parameter(id) && Some(id) != skipped)
            })
        })
    }

    fn with_extensions(&self, id: Id) -> impl Iterator<Item = Id> {
        std::iter::once(id).chain(self[id].extensions.iter().copied())
    }

    /// The parameters that a plain name can reach from inside `within`.
    pub(crate) fn visible(&self, within: Id) -> impl Iterator<Item = Id> {
        let holders = self.outward(within).flat_map(|level| self.with_extensions(level));
        holders.flat_map(|holder| &self[holder].children).copied().filter(|&id| self.is_parameter(id))
    }

    /// The objects at a dotted path below `from`. There may be several, since a port can have an entity's name.
    pub(crate) fn descend(&self, from: Id, path: &str) -> Vec<Id> {
        const ORDER: [Role; 4] = [Role::Entity, Role::Attribute, Role::Port, Role::Relation];
        path.split('.').fold(vec![from], |owners, name| {
            owners
                .into_iter()
                .flat_map(|id| ORDER.into_iter().filter_map(move |role| self.child(id, role, name)))
                .collect()
        })
    }

    /// The object at a path. The empty path is the top level.
    pub fn find(&self, path: &str) -> Result<Id> {
        let found =
            if path.is_empty() { Some(Id::TOP) } else { self.descend(Id::TOP, path).first().copied() };
        found.ok_or_else(|| self.missing("object", path, self.ids()))
    }

    /// The parameter at a path.
    pub fn find_parameter(&self, path: &str) -> Result<Id> {
        let found = self.descend(Id::TOP, path).into_iter().find(|&id| self.is_parameter(id));
        found.ok_or_else(|| self.missing("parameter", path, self.parameters()))
    }

    pub(crate) fn missing(&self, noun: &str, path: &str, known: impl Iterator<Item = Id>) -> Error {
        Error::new(ErrorKind::Name, format!("the model has no {noun} `{}`", excerpt(path)))
            .suggesting(path, known.map(|id| self.path(id)))
    }
}
