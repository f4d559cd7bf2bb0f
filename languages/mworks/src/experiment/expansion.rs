//! Carries out MWEL's directives and statement macros, and hands each declaration to the collector.

use std::path::Path;
use std::rc::Rc;
use std::sync::Arc;

use deferent_core::{Error, ErrorKind, Label, Result, Source, counted, with_stack};
use rustc_hash::FxHashMap;

use super::collector::{Collector, Element, fault};
use super::syntax::{self, Declaration, Definition, Extent, Statement, StatementMacro};
use super::{Assignment, Datum, Reading, quotes};
use crate::snippet::{Dialect, Macro, Snippet};

pub(super) fn read(collector: &mut Collector, path: &Path) -> Result<()> {
    Expander { collector, statement_macros: FxHashMap::default(), depth: 0 }.file(path)
}

struct Expander<'e, 'c, 'a> {
    collector: &'e mut Collector<'c, 'a>,
    statement_macros: FxHashMap<Label, Rc<StatementMacro>>,
    depth: usize,
}

/// The text that statements come from: a file, or one use of a macro.
struct Frame<'f> {
    source: &'f Arc<Source>,
    arguments: Arc<[(Label, Snippet)]>,
    /// The macro's name, and the frame that used it.
    used_as: Option<(&'f str, &'f Frame<'f>)>,
}

impl Frame<'_> {
    fn text(&self, extent: &Extent) -> &str {
        &self.source.text[extent.clone()]
    }

    fn snippet(&self, extent: &Extent) -> Snippet {
        let (source, arguments) = (self.source.clone(), self.arguments.clone());
        Snippet { source, range: extent.clone(), dialect: Dialect::Mwel, arguments }
    }

    fn is_inside(&self, name: &str) -> bool {
        std::iter::successors(self.used_as, |(_, frame)| frame.used_as).any(|(used, _)| used == name)
    }
}

/// The parts of a declaration that may come from the use of a macro whose whole body it is.
#[derive(Default)]
struct Parts<'p> {
    tag: Option<Snippet>,
    default: Option<Snippet>,
    children: Option<(&'p [Statement], &'p Frame<'p>)>,
}

impl<'p> Parts<'p> {
    fn join(self, declaration: &'p Declaration, frame: &'p Frame<'p>) -> Result<Self> {
        let place = frame.snippet(&declaration.kind);
        let snippet = |extent: &Option<Extent>| extent.as_ref().map(|extent| frame.snippet(extent));
        let children = (!declaration.children.is_empty()).then_some((&declaration.children[..], frame));
        Ok(Self {
            tag: at_most_one(self.tag, snippet(&declaration.tag), "a tag", &place)?,
            default: at_most_one(self.default, snippet(&declaration.default), "a value", &place)?,
            children: at_most_one(self.children, children, "children", &place)?,
        })
    }
}

fn at_most_one<T>(supplied: Option<T>, own: Option<T>, what: &str, place: &Snippet) -> Result<Option<T>> {
    if supplied.is_some() && own.is_some() {
        return Err(fault(
            place,
            format!("this has {what} already, so the use of its macro cannot give {what}"),
        ));
    }
    Ok(supplied.or(own))
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Level {
    Top,
    Nested,
}

impl Expander<'_, '_, '_> {
    fn file(&mut self, path: &Path) -> Result<()> {
        if self.collector.files.enter(self.collector.cx.host, path)? {
            let text = self.collector.cx.read_text(path)?;
            let source = self.collector.source(path, text)?;
            let statements = syntax::parse(&source, self.collector.cx.limits)?;
            let frame = Frame { source: &source, arguments: Arc::default(), used_as: None };
            self.statements(&statements, &frame, Level::Top)?;
            self.collector.files.leave();
        }
        Ok(())
    }

    /// Runs `work` one level deeper, and gives `place` to an error that has none.
    fn deeper(&mut self, place: &Snippet, work: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        self.collector.spend(place)?;
        self.depth += 1;
        let result =
            self.collector.cx.limits.check_nesting(self.depth).and_then(|()| with_stack(|| work(self)));
        self.depth -= 1;
        result.map_err(|error| place.locate(error))
    }

    fn statements(&mut self, statements: &[Statement], frame: &Frame, level: Level) -> Result<()> {
        statements.iter().try_for_each(|statement| self.statement(statement, frame, level))
    }

    fn statement(&mut self, statement: &Statement, frame: &Frame, level: Level) -> Result<()> {
        let at_top = |directive: &str, extent: &Extent| match (level, frame.used_as) {
            (Level::Top, None) => Ok(frame.snippet(extent)),
            _ => Err(fault(&frame.snippet(extent), format!("`%{directive}` is for the top level only"))),
        };
        match statement {
            Statement::Declaration(declaration) => {
                self.declaration(declaration, frame, Parts::default(), level)
            }
            Statement::Assignment { target, operator, value } if level == Level::Top => {
                let (target, value) = (frame.snippet(target), frame.snippet(value));
                self.collector.spend(&value)?;
                let assignment = Assignment { target, operator: *operator, value: Datum::Expression(value) };
                self.collector.experiment.assignments.push(assignment);
                Ok(())
            }
            Statement::Assignment { target, value, .. } => {
                self.collector.add_use(frame.snippet(target), Reading::Target)?;
                self.collector.add_use(frame.snippet(value), Reading::Strict)
            }
            Statement::Include(file) => self.include(&at_top("include", file)?),
            Statement::Require(names) => {
                names.iter().try_for_each(|name| self.require(&at_top("require", name)?))
            }
            Statement::Define { name, definition } => {
                self.define(&at_top("define", name)?, definition, frame)
            }
            Statement::Conditional { name, if_defined, if_undefined } => {
                let branch = if self.is_defined(frame.text(name)) { if_defined } else { if_undefined };
                self.deeper(&frame.snippet(name), |this| this.statements(branch, frame, level))
            }
        }
    }

    fn include(&mut self, file: &Snippet) -> Result<()> {
        let mut path = self.collector.files.beside_current(quotes::unquote(file.clone()).text());
        if path.extension().is_none() {
            path.set_extension("mwel");
        }
        self.deeper(file, |this| this.file(&path))
    }

    fn is_defined(&self, name: &str) -> bool {
        self.collector.experiment.macros.contains_key(name) || self.statement_macros.contains_key(name)
    }

    fn require(&self, name: &Snippet) -> Result<()> {
        if self.is_defined(name.text()) {
            return Ok(());
        }
        let error =
            Error::new(ErrorKind::Name, format!("the macro `{}` is required, but not defined", name.text()));
        Err(name.locate(error.with_help("`%define` it before this file is included")))
    }

    fn define(&mut self, name: &Snippet, definition: &Definition, frame: &Frame) -> Result<()> {
        if self.is_defined(name.text()) {
            return Err(fault(name, format!("the macro `{}` is defined already", name.text())));
        }
        self.collector.spend(name)?;
        let (parameters, body) = match definition {
            Definition::Flag => (
                None,
                Snippet::whole(quotes::stand_in(self.collector.cx, name, "true".into())?, Dialect::Mwel),
            ),
            Definition::Expression { parameters, body } => (parameters.clone(), frame.snippet(body)),
            Definition::Statements(definition) => {
                self.statement_macros.insert(name.text().into(), definition.clone());
                return Ok(());
            }
        };
        self.collector.experiment.macros.insert(name.text().into(), Macro { parameters, body });
        Ok(())
    }

    fn declaration(
        &mut self,
        declaration: &Declaration,
        frame: &Frame,
        supplied: Parts,
        level: Level,
    ) -> Result<()> {
        let parts = supplied.join(declaration, frame)?;
        let place = frame.snippet(&declaration.kind);
        let definition =
            self.statement_macros.get(place.text()).filter(|_| declaration.subtype.is_none()).cloned();
        self.deeper(&place, |this| match definition {
            Some(definition) => this.expand(&definition, declaration, frame, parts, level),
            None => {
                let element = this.element(declaration, frame, &parts)?;
                this.collector.declare(&element, level == Level::Top)?;
                parts
                    .children
                    .map_or(Ok(()), |(children, frame)| this.statements(children, frame, Level::Nested))
            }
        })
    }

    fn element(&mut self, declaration: &Declaration, frame: &Frame, parts: &Parts) -> Result<Element> {
        let mut parameters = Vec::new();
        parameters.extend(parts.tag.clone().map(|tag| ("tag".into(), quotes::resolve_tag(tag))));
        parameters
            .extend(declaration.subtype.as_ref().map(|subtype| ("type".into(), frame.snippet(subtype))));
        for (name, value) in &declaration.parameters {
            let Collector { cx, experiment, .. } = self.collector;
            let value = quotes::resolve(cx, &experiment.macros, &frame.snippet(value))?;
            parameters.push((
                name.as_ref().map_or("", |name| frame.text(name)).into(),
                quotes::unescape(cx, value)?,
            ));
        }
        Ok(Element { kind: frame.snippet(&declaration.kind), default: parts.default.clone(), parameters })
    }

    fn expand(
        &mut self,
        definition: &StatementMacro,
        usage: &Declaration,
        caller: &Frame,
        parts: Parts,
        level: Level,
    ) -> Result<()> {
        let place = caller.snippet(&usage.kind);
        let name = place.text();
        if caller.is_inside(name) {
            return Err(fault(&place, format!("the macro `{name}` uses itself")));
        }
        self.collector.cx.charge(definition.parameters.len().saturating_mul(usage.parameters.len()))?;
        let arguments = bind(&definition.parameters, usage, caller)?;
        let frame = Frame { source: &definition.source, arguments, used_as: Some((name, caller)) };
        match (&definition.body[..], parts) {
            ([Statement::Declaration(only)], parts) => self.declaration(only, &frame, parts, level),
            (body, Parts { tag: None, default: None, children: None }) => {
                self.statements(body, &frame, level)
            }
            _ => Err(fault(
                &place,
                format!("`{name}` is not one declaration, so it takes no tag, value or children"),
            )),
        }
    }
}

/// Pairs a statement macro's parameters with the values that a use gives them.
fn bind(parameters: &[Label], usage: &Declaration, caller: &Frame) -> Result<Arc<[(Label, Snippet)]>> {
    let name = caller.text(&usage.kind);
    let refuse = |extent: &Extent, problem: String| {
        let error = Error::wrong_type(format!("the macro `{name}` {problem}"));
        caller.snippet(extent).locate(error.with_help(format!("it is `{name} ({})`", parameters.join(", "))))
    };
    let mut arguments: Vec<(Label, Snippet)> = Vec::new();
    for (given, value) in &usage.parameters {
        let parameter = match (given, parameters) {
            (None, [only]) => only,
            (None, _) => {
                return Err(refuse(value, format!("takes {}", counted(parameters.len(), "named argument"))));
            }
            (Some(given), _) => (parameters.iter().find(|parameter| ***parameter == *caller.text(given)))
                .ok_or_else(|| refuse(given, format!("has no parameter `{}`", caller.text(given))))?,
        };
        if arguments.iter().any(|(bound, _)| bound == parameter) {
            return Err(refuse(value, format!("is given `{parameter}` twice")));
        }
        arguments.push((parameter.clone(), caller.snippet(value)));
    }
    match parameters.iter().find(|parameter| arguments.iter().all(|(bound, _)| bound != *parameter)) {
        Some(missing) => Err(refuse(&usage.kind, format!("needs a value for `{missing}`"))),
        None => Ok(arguments.into()),
    }
}
