//! Experiments in XML.

use std::path::Path;
use std::sync::Arc;

use deferent_core::xml::{self, Node};
use deferent_core::{Result, Source, with_stack};

use super::Datum;
use super::collector::{Collector, Element, fault};
use crate::snippet::{Dialect, Snippet};

const XINCLUDE: [&str; 2] = ["http://www.w3.org/2001/XInclude", "http://www.w3.org/2003/XInclude"];

pub(super) fn read(collector: &mut Collector, path: &Path) -> Result<()> {
    read_at_depth(collector, path, 0)
}

/// Reads a file whose root stands `depth` elements deep in the experiment.
fn read_at_depth(collector: &mut Collector, path: &Path, depth: usize) -> Result<()> {
    if !collector.files.enter(collector.cx.host, path)? {
        return Ok(());
    }
    // Decoding can triple the size.
    let bytes = collector.cx.host.read(path, collector.cx.memory_left() / 4)?;
    let source = collector.source(path, xml::decode(&bytes, path)?)?;
    let file = xml::File::new(&source);
    let document = file.parse(collector.cx.memory_left() / 2)?;
    let mut reader = Reader { collector, source: &source, file };
    let root = document.root_element();
    if depth == 0 && !root.has_tag_name("monkeyml") {
        return Err(fault(
            &reader.name(root),
            "this is not an experiment: its root is not `monkeyml`".into(),
        ));
    }
    reader.visit(root, depth)?;
    collector.files.leave();
    Ok(())
}

struct Reader<'r, 'c, 'a> {
    collector: &'r mut Collector<'c, 'a>,
    source: &'r Arc<Source>,
    file: xml::File<'r>,
}

impl Reader<'_, '_, '_> {
    /// An element's name in its start tag, without any prefix.
    fn name(&self, node: Node) -> Snippet {
        let start = node.range().start + 1;
        let length = self.source.text[start..].find([' ', '\t', '\n', '/', '>']).unwrap_or_default();
        let range = start + length.saturating_sub(node.tag_name().name().len())..start + length;
        Snippet { range, ..Snippet::whole(self.source.clone(), Dialect::Plain) }
    }

    /// Decoded text, as a source of its own that starts on the line of `offset`.
    fn decoded(&self, text: String, offset: usize) -> Snippet {
        let first_line = self.file.line(offset);
        Snippet::whole(Arc::new(Source { file: self.source.file.clone(), text, first_line }), Dialect::Plain)
    }

    fn content(&self, node: Node) -> Snippet {
        let text = node.children().filter(Node::is_text).filter_map(|child| child.text()).collect();
        self.decoded(text, node.first_child().unwrap_or(node).range().start)
    }

    fn element(&mut self, node: Node, depth: usize) -> Result<Element> {
        let kind = self.name(node);
        self.collector.cx.limits.check_nesting(depth).map_err(|error| kind.locate(error))?;
        self.collector.spend(&kind)?;
        let parameters = node.attributes().map(|attribute| {
            (attribute.name().into(), self.decoded(attribute.value().into(), attribute.range().start))
        });
        Ok(Element { kind, default: None, parameters: parameters.collect() })
    }

    fn visit(&mut self, node: Node, depth: usize) -> Result<()> {
        let element = self.element(node, depth)?;
        match element.kind.text() {
            "include" if node.tag_name().namespace().is_some_and(|name| XINCLUDE.contains(&name)) => {
                self.include(&element, depth)
            }
            "variable_assignment" => {
                let value = self.datum(node, depth)?;
                self.collector.assign(&element, value)
            }
            _ => {
                self.collector.declare(&element, false)?;
                let mut children = node.children().filter(Node::is_element);
                children.try_for_each(|child| with_stack(|| self.visit(child, depth + 1)))
            }
        }
    }

    /// Takes in the whole of a local file: `xpointer` is not followed.
    fn include(&mut self, element: &Element, depth: usize) -> Result<()> {
        let file = element.require("href")?;
        let path = self.collector.files.beside_current(file.text());
        read_at_depth(self.collector, &path, depth + 1).map_err(|error| file.locate(error))
    }

    /// The value that a `variable_assignment`, a `key` or a `value` holds.
    fn datum(&mut self, node: Node, depth: usize) -> Result<Datum> {
        let element = self.element(node, depth)?;
        if let Some(dictionary) = children(node, "dictionary").next() {
            let entries = children(dictionary, "dictionary_element")
                .map(|entry| Ok((self.part(entry, "key", depth)?, self.part(entry, "value", depth)?)));
            entries.collect::<Result<_>>().map(Datum::Dictionary)
        } else if let Some(list) = children(node, "list_data").next() {
            let items = children(list, "list_element").map(|item| self.part(item, "value", depth));
            items.collect::<Result<_>>().map(Datum::List)
        } else {
            let value = element.get("value").cloned().unwrap_or_else(|| self.content(node));
            self.collector.assigned_value(&element, value)
        }
    }

    /// The key or the value of an entry: a child of that name, or else an attribute.
    fn part(&mut self, entry: Node, name: &str, depth: usize) -> Result<Datum> {
        if let Some(child) = children(entry, name).next() {
            return with_stack(|| self.datum(child, depth + 1));
        }
        let element = self.element(entry, depth)?;
        let text = element.get(name).ok_or_else(|| element.lacks(name))?;
        if name == "key" {
            Ok(Datum::Text(text.text().into()))
        } else {
            self.collector.assigned_value(&element, text.clone())
        }
    }
}

fn children<'d, 't>(node: Node<'d, 't>, name: &str) -> impl Iterator<Item = Node<'d, 't>> {
    node.children().filter(move |child| child.has_tag_name(name))
}
