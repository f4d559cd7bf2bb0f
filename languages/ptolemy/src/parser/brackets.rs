//! The part of the parser that reads arrays, matrices, records and unions.
//!
//! ```text
//! brackets = "{" [ row ] "}" | "{" fields "}" | "[" fields "]" | "{|" fields "|}"
//!          | "[" row { ";" row } "]" | "[" range { ";" range } "]"
//! row      = conditional { "," conditional }
//! range    = conditional ":" conditional ":" conditional
//! fields   = label "=" conditional { "," label "=" conditional }
//! label    = NAME | STRING
//! ```

use deferent_core::{Error, Label, NodeId, Result, Span, counted, excerpt};

use super::Parser;
use crate::syntax::Syntax;

impl Parser<'_> {
    pub(super) fn brackets(&mut self) -> Result<NodeId> {
        let open = self.span;
        let (opening, closing) =
            [("{|", "|}"), ("{", "}")].into_iter().find(|(mark, _)| self.is_at(mark)).unwrap_or(("[", "]"));
        self.expect(opening)?;
        let (form, operands) = match (opening, self.label()?) {
            ("{|", None) => return Err(self.unexpected("`label = value`")),
            ("{|", Some(label)) => (Syntax::Union(label.clone()), self.fields(label)?.1),
            (_, Some(label)) => {
                let (labels, values) = self.fields(label)?;
                (Syntax::record(labels, opening == "["), values)
            }
            ("{", None) if self.is_at("}") => (Syntax::Array, Vec::new()),
            ("{", None) => (Syntax::Array, self.separated(",")?),
            (_, None) => self.matrix()?,
        };
        self.close(closing, open)?;
        self.push_form(form, operands, open)
    }

    fn fields(&mut self, first: Label) -> Result<(Vec<Label>, Vec<NodeId>)> {
        let mut seen = rustc_hash::FxHashSet::from_iter([first.clone()]);
        let (mut labels, mut values) = (vec![first], vec![self.conditional()?]);
        while self.accept(",")? {
            let place = self.span;
            let label = self.label()?.ok_or_else(|| self.unexpected("`label = value`"))?;
            if !seen.insert(label.clone()) {
                return Err(Error::syntax(format!("the label `{}` is used twice", excerpt(&label)), place));
            }
            labels.push(label);
            values.push(self.conditional()?);
        }
        Ok((labels, values))
    }

    fn separated(&mut self, separator: &str) -> Result<Vec<NodeId>> {
        let first = self.conditional()?;
        self.separated_after(first, separator)
    }

    fn separated_after(&mut self, first: NodeId, separator: &str) -> Result<Vec<NodeId>> {
        let mut items = vec![first];
        while self.accept(separator)? {
            items.push(self.conditional()?);
        }
        Ok(items)
    }

    fn matrix(&mut self) -> Result<(Syntax, Vec<NodeId>)> {
        let (mut row_start, first) = (self.span, self.conditional()?);
        let is_range = self.is_at(":");
        let separator = if is_range { ":" } else { "," };
        let mut cells = self.separated_after(first, separator)?;
        let columns = if is_range { 3 } else { cells.len() };
        check_row(cells.len(), columns, is_range, row_start)?;
        while self.accept(";")? {
            row_start = self.span;
            let row = self.separated(separator)?;
            check_row(row.len(), columns, is_range, row_start)?;
            cells.extend(row);
        }
        Ok((if is_range { Syntax::Ranges } else { Syntax::Matrix { columns } }, cells))
    }
}

fn check_row(found: usize, wanted: usize, is_range: bool, start: Span) -> Result<()> {
    match found {
        _ if found == wanted => Ok(()),
        _ if is_range => Err(Error::syntax("a range has three parts: `start:step:end`", start)
            .with_help("1 to 10 is `[1:1:10]`")),
        _ => Err(Error::syntax(
            format!("this row has {}, but the first has {wanted}", counted(found, "element")),
            start,
        )),
    }
}
