//! Prints a function value: its definition, with captured values filled in and constant parts folded.

use deferent_core::{BinaryOp, Closure, Expr, Lambda, NodeId, Tree, Value, with_stack, write_list};

use crate::infer::{Fact, Facts, facts_about};
use crate::lexical::{label, prefix_spelling, spelling};
use crate::syntax::Syntax;
use crate::types::Type;
use crate::values::Quantity;

pub(super) fn print(function: &Closure, out: &mut String) {
    Printer { tree: &function.code().tree, facts: &facts_about(function) }.lambda(function.lambda(), out);
}

/// How tightly a node's text holds together, where it has no parentheses of its own.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Cohesion {
    Loose,
    Prefixed,
    Atom,
}

struct Printer<'a> {
    tree: &'a Tree,
    facts: &'a Facts,
}

impl Printer<'_> {
    fn lambda(&self, lambda: &Lambda, out: &mut String) {
        write_list(out, ["(function(", ", ", ") "], &lambda.parameters, |parameter, out| {
            out.push_str(&parameter.name);
            let ty = parameter.annotation.and_then(|annotation| self.facts.get(&annotation)).map(Fact::ty);
            if let Some(ty) = ty.filter(|ty| *ty != Type::General) {
                out.push_str(&format!(":{ty}"));
            }
        });
        self.node(lambda.body, out);
        out.push(')');
    }

    fn constant(&self, id: NodeId) -> Option<&Value> {
        self.facts.get(&id)?.value()
    }

    fn node(&self, id: NodeId, out: &mut String) {
        if let Some(value) = self.constant(id) {
            return super::print(value, out);
        }
        with_stack(|| match &self.tree[id] {
            Expr::Literal(value) => super::print(value, out),
            Expr::Name(name) => out.push_str(&name.text),
            Expr::Unary(op, operand) => {
                out.push_str(prefix_spelling(*op));
                self.operand(*operand, Cohesion::Atom, out);
            }
            Expr::Chain(first, links) if links[0].op == BinaryOp::Power => {
                let operands = std::iter::once(*first).chain(links.iter().map(|link| link.operand));
                write_list(out, ["", "^", ""], operands, |operand, out| {
                    self.operand(operand, Cohesion::Prefixed, out)
                });
            }
            Expr::Chain(first, links) => {
                out.push('(');
                self.node(*first, out);
                for link in links {
                    out.push_str(spelling(link.op));
                    self.node(link.operand, out);
                }
                out.push(')');
            }
            Expr::ShortCircuit(is_or, operands) => {
                self.nodes(["(", if *is_or { "||" } else { "&&" }, ")"], operands, out)
            }
            Expr::Conditional(choice) => {
                self.nodes(["(", "?", ":"], &[choice.test, choice.then], out);
                self.nodes(["", "", ")"], &[choice.otherwise], out);
            }
            Expr::Call(target, arguments) => {
                self.operand(*target, Cohesion::Atom, out);
                self.nodes(["(", ", ", ")"], arguments, out);
            }
            Expr::Form(form, operands) => self.form(Syntax::of(&**form), operands, out),
            Expr::Lambda(lambda) => self.lambda(lambda, out),
        });
    }

    fn nodes(&self, marks: [&str; 3], ids: &[NodeId], out: &mut String) {
        write_list(out, marks, ids, |&id, out| self.node(id, out));
    }

    /// Prints a node, in parentheses if it would otherwise read back differently.
    fn operand(&self, id: NodeId, needed: Cohesion, out: &mut String) {
        let cohesion = match (self.constant(id), &self.tree[id]) {
            (Some(value), _)
                if matches!(value, Value::Complex(_)) || value.downcast::<Quantity>().is_some() =>
            {
                Cohesion::Loose
            }
            (Some(value), _) if value.to_real().is_some_and(f64::is_sign_negative) => Cohesion::Prefixed,
            (None, Expr::Chain(_, links)) if links[0].op == BinaryOp::Power => Cohesion::Loose,
            (None, Expr::Unary(..)) => Cohesion::Prefixed,
            _ => Cohesion::Atom,
        };
        self.nodes(if cohesion < needed { ["(", "", ")"] } else { [""; 3] }, &[id], out);
    }

    fn form(&self, syntax: &Syntax, operands: &[NodeId], out: &mut String) {
        let rows = |columns, separator, out: &mut String| {
            write_list(out, ["[", "; ", "]"], operands.chunks(columns), |row, out| {
                self.nodes(["", separator, ""], row, out)
            });
        };
        let field = |(name, id): (&str, NodeId), out: &mut String| {
            self.nodes([&format!("{}=", label(name)), "", ""], &[id], out)
        };
        match syntax {
            Syntax::Array => self.nodes(["{", ", ", "}"], operands, out),
            Syntax::Matrix { columns } => rows(*columns, ", ", out),
            Syntax::Ranges => rows(3, ":", out),
            Syntax::Record { labels, operands: positions, is_ordered } => {
                let mut written: Vec<(usize, &str)> =
                    positions.iter().copied().zip(labels.iter().map(|name| &**name)).collect();
                written.sort_unstable();
                let marks = if *is_ordered { ["[", ", ", "]"] } else { ["{", ", ", "}"] };
                write_list(
                    out,
                    marks,
                    written.into_iter().map(|(position, name)| (name, operands[position])),
                    field,
                );
            }
            Syntax::Union(name) => write_list(out, ["{|", "", "|}"], [(&**name, operands[0])], field),
            Syntax::Method { name, .. } => {
                self.operand(operands[0], Cohesion::Atom, out);
                self.nodes([&format!(".{name}("), ", ", ")"], &operands[1..], out);
            }
        }
    }
}
