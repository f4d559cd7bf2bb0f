//! What a declaration means for the experiment, whichever format it was written in.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use deferent_core::{Context, Error, Label, Result, Source, excerpt};

use super::files::Files;
use super::{Assignment, Datum, Experiment, NumberType, Reading, Selection, Use, Variable, quotes, readings};
use crate::snippet::{Dialect, Snippet};

/// An XML element, or an MWEL declaration with its macros and quotes resolved.
pub(super) struct Element {
    pub kind: Snippet,
    /// MWEL's `= expression`.
    pub default: Option<Snippet>,
    /// These include `tag` and `type`. The unnamed parameter's name is empty.
    pub parameters: Vec<(Label, Snippet)>,
}

impl Element {
    pub fn get(&self, name: &str) -> Option<&Snippet> {
        self.parameters.iter().find(|(known, _)| **known == *name).map(|(_, value)| value)
    }

    /// As [`Self::get`], but the editor's blank attributes count as absent.
    fn filled(&self, name: &str) -> Option<&Snippet> {
        self.get(name).filter(|value| !value.text().trim().is_empty())
    }

    pub fn require(&self, name: &str) -> Result<&Snippet> {
        self.filled(name).ok_or_else(|| self.lacks(name))
    }

    pub fn lacks(&self, name: &str) -> Error {
        fault(&self.kind, format!("this `{}` has no `{name}`", self.kind.text()))
    }

    fn type_name(&self) -> Option<String> {
        self.filled("type").map(|name| name.text().trim().to_ascii_lowercase())
    }
}

/// A syntax error at `place`.
pub(super) fn fault(place: &Snippet, message: String) -> Error {
    Error::syntax(message, place.span()).within(&place.source)
}

pub(super) struct Collector<'c, 'a> {
    pub cx: &'c mut Context<'a>,
    pub files: Files,
    pub experiment: Experiment,
    main_file: PathBuf,
    /// An estimate of what is kept. The context counts only the memory of values.
    bytes: usize,
}

impl<'c, 'a> Collector<'c, 'a> {
    pub fn new(cx: &'c mut Context<'a>, main_file: &Path) -> Self {
        Self {
            cx,
            files: Files::default(),
            experiment: Experiment::default(),
            main_file: main_file.into(),
            bytes: 0,
        }
    }

    fn keep(&mut self, bytes: usize) -> Result<()> {
        self.bytes = self.bytes.saturating_add(bytes);
        self.cx.reserve::<u8>(self.bytes)?;
        self.cx.charge(bytes)
    }

    /// Pays for one more thing found, which bounds what macros can multiply.
    pub fn spend(&mut self, found: &Snippet) -> Result<()> {
        const RECORD_BYTES: usize = 512;
        let bytes = RECORD_BYTES + found.range.len() + found.arguments.len() * size_of::<Snippet>();
        self.keep(bytes).map_err(|error| found.locate(error))
    }

    /// Admits the whole text of a file.
    pub fn source(&mut self, path: &Path, text: String) -> Result<Arc<Source>> {
        self.cx.limits.check_source(&text)?;
        self.keep(text.len())?;
        Ok(Arc::new(Source { file: path.display().to_string(), text, first_line: 1 }))
    }

    pub fn add_use(&mut self, text: Snippet, reading: Reading) -> Result<()> {
        self.spend(&text)?;
        if reading == Reading::Message || !quotes::has_replicator_part(&text) {
            self.experiment.uses.push(Use { text, reading });
        }
        Ok(())
    }

    pub fn declare(&mut self, element: &Element, is_top_level: bool) -> Result<()> {
        element.parameters.iter().try_for_each(|(_, value)| self.spend(value))?;
        let type_name = element.type_name();
        match (element.kind.text(), type_name.as_deref()) {
            ("selection", _) | ("var" | "variable", Some("selection")) => self.selection(element),
            ("var" | "variable", type_name) => self.variable(element, type_name.unwrap_or("any")),
            ("variable_assignment", _) if is_top_level => {
                let value = element.get("value").ok_or_else(|| element.lacks("value"))?;
                let value = self.assigned_value(element, value.clone())?;
                self.assign(element, value)
            }
            (family, type_name) => self.component(element, family, type_name.unwrap_or(family)),
        }
    }

    fn variable(&mut self, element: &Element, type_name: &str) -> Result<()> {
        let place = element.require("tag")?.clone();
        let value = match (&element.default, element.get("default_value")) {
            (Some(value), None) | (None, Some(value)) => value.clone(),
            (Some(_), Some(second)) => {
                return Err(fault(second, "this variable has two default values".into()));
            }
            (None, None) => {
                return Err(fault(&place, format!("the variable `{}` has no default value", place.text())));
            }
        };
        let default = match (type_name, number_type(type_name)) {
            (_, Some((number_type, _))) => Datum::Number(number_type, value),
            ("any", _) => Datum::Expression(value),
            ("string", _) => Datum::Text(value.text().into()),
            ("list", _) => Datum::Items(value),
            _ => {
                let error =
                    fault(element.require("type")?, format!("there is no type `{}`", excerpt(type_name)));
                return Err(
                    error.with_help("the types are any, boolean, integer, float, string, list and selection")
                );
            }
        };
        self.experiment.variables.push(Variable { name: place.text().into(), place, default });
        Ok(())
    }

    fn selection(&mut self, element: &Element) -> Result<()> {
        let place = element.require("tag")?.clone();
        let optional = |name| element.filled(name).cloned();
        self.experiment.selections.push(Selection {
            name: place.text().into(),
            place,
            values: element.filled("").map_or_else(|| element.require("values"), Ok)?.clone(),
            order: optional("selection"),
            sampling_method: optional("sampling_method"),
            nsamples: optional("nsamples"),
            advance_on_accept: optional("advance_on_accept"),
            autoreset: optional("autoreset"),
        });
        Ok(())
    }

    pub fn assign(&mut self, element: &Element, value: Datum) -> Result<()> {
        let target = element.require("variable")?.clone();
        self.experiment.assignments.push(Assignment { target, operator: None, value });
        Ok(())
    }

    /// The value of a `variable_assignment`, or of a part of one, by the `type` of `element`.
    pub fn assigned_value(&mut self, element: &Element, value: Snippet) -> Result<Datum> {
        let type_name = element.type_name().unwrap_or_default();
        Ok(match number_type(&type_name) {
            // Unlike a default, this need not fit its type.
            Some((_, cast)) => {
                let cast = Snippet::whole(quotes::stand_in(self.cx, &value, cast.into())?, Dialect::Mwel);
                Datum::Expression(Snippet { arguments: [("value".into(), value)].into(), ..cast })
            }
            None if type_name == "any" => Datum::Expression(value),
            None => Datum::Text(value.text().into()),
        })
    }

    fn component(&mut self, element: &Element, family: &str, kind: &str) -> Result<()> {
        let label = |name| element.filled(name).map(|value| Label::from(value.text()));
        let experiment = &mut self.experiment;
        match (family, kind) {
            (_, "start_timer") => experiment.timers.extend(label("timer")),
            (_, "python_file" | "python_resource") => {
                let path = element.filled("").map_or_else(|| element.require("path"), Ok)?;
                experiment.python_files.push(self.main_file.with_file_name("").join(path.text()));
            }
            ("block" | "trial" | "list" | "protocol", _) => experiment.selectables.extend(label("tag")),
            // Their tags are only captions in the editor.
            ("action" | "transition" | "action_marker" | "transition_marker" | "folder" | "group", _) => {}
            _ => experiment.components.extend(label("tag")),
        }
        for (name, value) in element.parameters.iter().filter(|(_, value)| !value.text().trim().is_empty()) {
            if let Some(reading) = readings::of(kind, name, value.dialect) {
                self.add_use(value.clone(), reading)?;
            }
        }
        Ok(())
    }
}

/// The number type of this name, and the expression that casts `value` to it.
fn number_type(name: &str) -> Option<(NumberType, &'static str)> {
    match name {
        "boolean" => Some((NumberType::Boolean, "(bool)value")),
        "integer" => Some((NumberType::Integer, "(int)value")),
        "float" | "double" => Some((NumberType::Float, "(float)value")),
        _ => None,
    }
}
