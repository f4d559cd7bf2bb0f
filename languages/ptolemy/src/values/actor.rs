//! Actor tokens: a piece of MoML as a value. It can be passed and printed, but not run.

use std::sync::Arc;

use deferent_core::xml::{self, Node};
use deferent_core::{Context, Error, Extent, Object, Result, Source, Value, with_stack};

/// The MoML, laid out as Ptolemy II writes it.
#[derive(Debug)]
pub(crate) struct Actor(pub String);

impl Actor {
    pub fn parse(cx: &mut Context, moml: &str) -> Result<Value> {
        let source = Arc::new(Source { file: String::new(), text: moml.to_owned(), first_line: 1 });
        let document = xml::File::new(&source)
            .parse(cx.memory_left() / 2)
            .map_err(|error| Error::new(error.kind(), error.message()))?;
        let (root, mut text) = (document.root_element(), String::new());
        if !root.has_tag_name("entity") && !root.has_tag_name("class") {
            return Err(Error::bad_value("`parseMoML` needs an `entity` or a `class`"));
        }
        write(cx, root, 1, &mut text)?;
        Ok(Value::object(Self(text)))
    }
}

fn write(cx: &mut Context, element: Node, depth: usize, out: &mut String) -> Result<()> {
    cx.limits.check_nesting(depth)?;
    cx.reserve::<u8>(out.len())?;
    let (indent, tag) = ("    ".repeat(depth), element.tag_name().name());
    out.extend([&indent, "<", tag]);
    for attribute in element.attributes() {
        let value = attribute
            .value()
            .replace('&', "&amp;")
            .replace('"', "&quot;")
            .replace('<', "&lt;")
            .replace('>', "&gt;");
        out.extend([" ", attribute.name(), "=\"", &value.replace('\n', "&#10;"), "\""]);
    }
    out.push_str(">\n");
    with_stack(|| {
        element.children().filter(Node::is_element).try_for_each(|child| write(cx, child, depth + 1, out))
    })?;
    out.extend([&indent, "</", tag, ">\n"]);
    Ok(())
}

impl Object for Actor {
    fn extent(&self) -> Extent {
        Extent::flat(self.0.len())
    }
}
