//! Reads MoML, the XML of Ptolemy II's models.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use deferent_core::xml::{self, Node};
use deferent_core::{Context, Error, ErrorKind, Label, Result, Source, Span, excerpt, with_stack};
use rustc_hash::FxHashMap;

use crate::facts;
use crate::tree::{Id, Place, Role, Tree};

/// The elements that are no part of a model, with all that is in them.
const DECORATION: [&str; 7] = ["doc", "display", "vertex", "configure", "location", "rendition", "import"];

/// Builds the model in a file, starting from a tree that is empty.
pub fn read(cx: &mut Context, tree: Tree, path: &Path) -> Result<Tree> {
    let bytes_left = cx.limits.memory / 4;
    let mut reader = Reader { cx, tree, open_files: Vec::new(), bytes_left, shared: Vec::new() };
    reader.file(path, None, 0)?;
    reader.share();
    Ok(reader.tree)
}

struct Reader<'a, 'c> {
    cx: &'a mut Context<'c>,
    tree: Tree,
    open_files: Vec<PathBuf>,
    /// What all the files together may still take, so that `input` cannot multiply without end.
    bytes_left: usize,
    /// The shared parameters, in the order in which they were written.
    shared: Vec<Id>,
}

/// An element, and where it stands.
#[derive(Clone, Copy)]
struct Element<'e> {
    node: Node<'e, 'e>,
    file: &'e xml::File<'e>,
    file_name: &'e Label,
    depth: usize,
}

impl<'e> Element<'e> {
    fn tag(&self) -> &'e str {
        self.node.tag_name().name()
    }

    fn get(&self, name: &str) -> Option<&'e str> {
        self.node.attribute(name)
    }

    fn require(&self, name: &str) -> Result<&'e str> {
        self.get(name).ok_or_else(|| malformed(format!("this `{}` has no `{name}`", self.tag())))
    }

    fn place(&self) -> Place {
        let start =
            self.node.attribute_node("value").map_or(self.node.range().start, |value| value.range().start);
        Place { file: self.file_name.clone(), line: self.file.line(start) }
    }

    fn locate(&self, error: Error) -> Error {
        let start = self.node.range().start + 1;
        if error.file().is_some() {
            error
        } else {
            error.at(Span::new(start, start + self.tag().len())).within(self.file.source)
        }
    }
}

fn malformed(message: String) -> Error {
    Error::new(ErrorKind::Syntax, message)
}

impl Reader<'_, '_> {
    /// Reads a file into `container`, or as the top level.
    fn file(&mut self, path: &Path, container: Option<Id>, depth: usize) -> Result<()> {
        /// Even a small file costs this much to open.
        const LEAST_BYTES: usize = 4096;
        let bytes = self.cx.host.read(path, self.bytes_left)?;
        let cost = bytes.len().max(LEAST_BYTES);
        self.bytes_left = self.bytes_left.saturating_sub(cost);
        self.cx.charge(cost)?;
        let source = Arc::new(Source {
            file: path.display().to_string(),
            text: xml::decode(&bytes, path)?,
            first_line: 1,
        });
        let file = xml::File::new(&source);
        let document = file.parse(self.cx.limits.memory / 2)?;
        let root = Element {
            node: document.root_element(),
            file: &file,
            file_name: &source.file.as_str().into(),
            depth,
        };
        self.open_files.push(path.to_owned());
        match container {
            Some(container) => self.element(root, container),
            None => self.top_level(root),
        }
        .map_err(|error| root.locate(error))?;
        self.open_files.pop();
        Ok(())
    }

    fn top_level(&mut self, root: Element) -> Result<()> {
        if !["entity", "class", "model"].contains(&root.tag()) {
            return Err(malformed("this is not a model: its root is neither `entity` nor `class`".into()));
        }
        let top = self.tree.node_mut(Id::TOP);
        top.name = root.get("name").unwrap_or_default().into();
        top.class = root.get("class").or(root.get("extends")).unwrap_or(facts::COMPOSITE).into();
        top.is_definition = root.tag() == "class";
        self.tree.set_place(Id::TOP, root.place());
        self.tree.furnish(self.cx.limits, Id::TOP)?;
        self.contents(root, Id::TOP)
    }

    fn contents(&mut self, parent: Element, container: Id) -> Result<()> {
        parent.node.children().filter(Node::is_element).try_for_each(|node| {
            let element = Element { node, depth: parent.depth + 1, ..parent };
            with_stack(|| self.element(element, container)).map_err(|error| element.locate(error))
        })
    }

    fn element(&mut self, element: Element, container: Id) -> Result<()> {
        self.cx.limits.check_nesting(element.depth)?;
        self.cx.pay_for_work()?;
        // Nothing is evaluated yet, so nothing needs to hear of changes.
        self.tree.take_changes();
        let role = match element.tag() {
            "entity" | "class" | "model" => Role::Entity,
            "property" | "director" => Role::Attribute,
            "port" => Role::Port,
            "relation" => Role::Relation,
            "group" => return self.contents(element, container),
            "link" => return self.link(element, container),
            "input" => return self.input(element, container),
            tag if DECORATION.contains(&tag) => return Ok(()),
            tag => return Err(malformed(format!("the element `{}` is not supported", excerpt(tag)))),
        };
        let id = self.object(element, container, role)?;
        self.tree.set_place(id, element.place());
        if let Some(value) = element.get("value").filter(|_| role == Role::Attribute) {
            self.tree.write(id, value.to_owned());
            self.shared.extend(self.tree.sharing(id).map(|_| id));
        }
        self.contents(element, id)
    }

    /// Reopens the object that an element names, or makes it.
    fn object(&mut self, element: Element, container: Id, role: Role) -> Result<Id> {
        let path = if element.tag() == "director" {
            element.get("name").unwrap_or("_director")
        } else {
            element.require("name")?
        };
        let (container, name) = self.split(container, path)?;
        if let Some(id) = self.tree.child(container, role, name) {
            self.tree.node_mut(id).is_implied = false;
            return Ok(id);
        }
        let is_definition = element.tag() == "class";
        let class = element.get(if is_definition { "extends" } else { "class" }).unwrap_or(match role {
            Role::Port => facts::PORT,
            Role::Relation => facts::RELATION,
            Role::Entity | Role::Attribute => "",
        });
        let id = match self.class_in_file(container, class).filter(|_| role == Role::Entity) {
            Some(class) => self.tree.instantiate(self.cx.limits, class, container, name)?,
            None => self.tree.open(self.cx.limits, container, role, name, class)?,
        };
        self.tree.node_mut(id).is_definition = is_definition;
        Ok(id)
    }

    /// Where a dotted name starts, and the rest of it. After a first dot comes the name of the top level.
    fn start<'p>(&self, container: Id, path: &'p str) -> (Id, &'p str) {
        let below_top = path
            .strip_prefix('.')
            .and_then(|path| path.strip_prefix(&*self.tree[Id::TOP].name)?.strip_prefix('.'));
        below_top.map_or((container, path), |path| (Id::TOP, path))
    }

    /// The container and the last name of a dotted path. What a library class would have made on the way is made.
    fn split<'p>(&mut self, container: Id, path: &'p str) -> Result<(Id, &'p str)> {
        let (mut container, path) = self.start(container, path);
        let Some((containers, last)) = path.rsplit_once('.') else { return Ok((container, path)) };
        for name in containers.split('.') {
            container = match self.tree.descend(container, name).first() {
                Some(&id) => id,
                None => self.imply(container, Role::Entity, name, "")?,
            };
        }
        Ok((container, last))
    }

    /// Makes what the file mentions but never declares, unless the container is known to have nothing of its own.
    fn imply(&mut self, container: Id, role: Role, name: &str, class: &str) -> Result<Id> {
        if *self.tree[container].class == *facts::COMPOSITE {
            let noun = format!("{role:?}").to_lowercase();
            let names = self.tree.children(container, role).map(|id| &*self.tree[id].name);
            let message = format!("`{}` has no {noun} `{}`", self.tree[container].name, excerpt(name));
            return Err(Error::new(ErrorKind::Name, message).suggesting(name, names));
        }
        let id = self.tree.open(self.cx.limits, container, role, name, class)?;
        self.tree.node_mut(id).is_implied = true;
        Ok(id)
    }

    fn class_in_file(&self, container: Id, class: &str) -> Option<Id> {
        let (container, path) = self.start(container, class);
        let mut found = self.tree.outward(container).flat_map(|level| self.tree.descend(level, path));
        found.find(|&id| self.tree[id].is_definition)
    }

    fn link(&mut self, element: Element, container: Id) -> Result<()> {
        let mut end = |attribute, role, class| {
            let (container, name) = self.split(container, element.require(attribute)?)?;
            self.tree
                .child(container, role, name)
                .map_or_else(|| self.imply(container, role, name, class), Ok)
        };
        let (first, relation) = match (element.get("relation1"), element.get("relation")) {
            (Some(_), _) => (end("relation1", Role::Relation, facts::RELATION)?, "relation2"),
            (None, Some(_)) => (end("port", Role::Port, facts::PORT)?, "relation"),
            // This holds a channel's place, and joins nothing.
            (None, None) => return Ok(()),
        };
        let relation = end(relation, Role::Relation, facts::RELATION)?;
        let position = element.get("insertAt").or(element.get("insertInsideAt")).map(|text| {
            text.trim()
                .parse()
                .map_err(|_| malformed(format!("`{}` is not a channel's number", excerpt(text))))
        });
        self.tree.link(first, relation, position.transpose()?);
        Ok(())
    }

    fn input(&mut self, element: Element, container: Id) -> Result<()> {
        let source = element.require("source")?;
        let source = source.strip_prefix("file://").or(source.strip_prefix("file:")).unwrap_or(source);
        if source.contains("://") {
            return Err(Error::new(
                ErrorKind::Denied,
                format!("`input` reads local files only, not {}", excerpt(source)),
            ));
        }
        let folder = self.open_files.last().and_then(|file| file.parent()).unwrap_or(Path::new(""));
        let path = folder.join(source);
        let canonical = self.cx.host.canonical(&path)?;
        if self.open_files.iter().any(|file| self.cx.host.canonical(file).is_ok_and(|file| file == canonical))
        {
            return Err(malformed(format!("{} would be read inside itself", path.display())));
        }
        self.file(&path, Some(container), element.depth + 1)
    }

    /// Gives each shared parameter the text that was written last for its kind.
    fn share(&mut self) {
        let tree = &self.tree;
        let last: FxHashMap<_, _> =
            self.shared.iter().map(|&id| (tree.sharing(id), tree[id].text.clone())).collect();
        let texts: Vec<_> =
            tree.ids().filter_map(|id| Some((id, last.get(&tree.sharing(id))?.clone()))).collect();
        for (id, text) in texts {
            self.tree.node_mut(id).text = text;
        }
    }
}
