//! Finds the text that is sound, but probably does not mean what its writer thinks.

use crate::BinaryOp::{self, *};
use crate::{Expr, Link, NodeId, Scope, Span, Tree, excerpt};

const MOST_HINTS: usize = 3;

/// A rule may take linear time once it has found a trap, so the search stops after this many, repeats included.
const MOST_FINDS: usize = 32;

/// Gives the hint for one kind of trap, if a node is one.
pub type Rule = fn(Site) -> Option<String>;

/// A node of a tree whose names are not resolved.
#[derive(Clone, Copy)]
pub struct Site<'a> {
    /// The variables.
    pub scope: &'a dyn Scope,
    tree: &'a Tree,
    source: &'a str,
    id: NodeId,
    parent: Option<NodeId>,
}

/// An operator of a chain, with its operands.
#[derive(Clone, Copy)]
pub struct Term<'a> {
    /// The text of the chain before the operator.
    pub left: &'a str,
    /// The operator.
    pub op: BinaryOp,
    /// Its right operand.
    pub right: Site<'a>,
    /// The text of the chain up to the end of `right`.
    pub so_far: &'a str,
}

/// The first few hints for the trees of one statement, at most one for each node.
pub fn find_traps(scope: &dyn Scope, trees: &[Tree], source: &str, rules: &[Rule]) -> Vec<String> {
    let root = |tree| Site { scope, tree, source, id: Tree::root(tree), parent: None };
    let mut unvisited: Vec<Site> = trees.iter().rev().map(root).collect();
    let sites =
        std::iter::from_fn(|| unvisited.pop().inspect(|site| unvisited.extend(site.children().rev())));
    let mut hints = Vec::new();
    for hint in sites.filter_map(|site| rules.iter().find_map(|rule| rule(site))).take(MOST_FINDS) {
        if hints.len() < MOST_HINTS && !hints.contains(&hint) {
            hints.push(hint);
        }
    }
    hints
}

impl<'a> Site<'a> {
    /// The node.
    pub fn expr(self) -> &'a Expr {
        &self.tree[self.id]
    }

    /// Whether both are the same node.
    pub fn is(self, other: Self) -> bool {
        self.id == other.id
    }

    fn span(self) -> Span {
        self.tree.span(self.id)
    }

    /// Its text, with any parentheses that the parser counts as part of it.
    pub fn text(self) -> &'a str {
        self.text_through(self)
    }

    /// The text from its start to the end of `last`.
    pub fn text_through(self, last: Self) -> &'a str {
        self.source.get(self.span().to(last.span()).range()).unwrap_or_default()
    }

    /// The text of a literal or a name, with no parentheses.
    pub fn word(self) -> &'a str {
        self.text().trim_matches(|mark: char| mark.is_whitespace() || matches!(mark, '(' | ')'))
    }

    /// The node above it, whose own parent is not known.
    pub fn parent(self) -> Option<Self> {
        self.parent.map(|id| Self { id, parent: None, ..self })
    }

    /// A node directly below it.
    pub fn child(self, id: NodeId) -> Self {
        Self { id, parent: Some(self.id), ..self }
    }

    /// The nodes directly below it.
    pub fn children(self) -> impl DoubleEndedIterator<Item = Self> {
        self.expr().children().into_iter().map(move |id| self.child(id))
    }

    /// If it is a chain: its first operand, and each operator in turn. A chain out of a macro has no text
    /// to quote, and counts as none.
    pub fn chain(self) -> Option<(Self, impl Iterator<Item = Term<'a>> + Clone)> {
        let Expr::Chain(first, links) = self.expr() else { return None };
        let first = Some(self.child(*first)).filter(|first| first.span() != self.span())?;
        let terms = links.iter().scan(first.text(), move |so_far, &Link { op, operand }| {
            let right = self.child(operand);
            let left = std::mem::replace(so_far, first.text_through(right));
            Some(Term { left, op, right, so_far })
        });
        Some((first, terms))
    }
}

/// `-x^2`, where a prefix minus binds more tightly than a power.
pub fn negated_power(site: Site) -> Option<String> {
    let (base, terms) = site.chain()?;
    let is_odd = |exponent: Site| exponent.word().parse::<i64>().is_ok_and(|n| n % 2 != 0);
    let term = terms.take_while(|term| term.op == Power).find(|term| !is_odd(term.right))?;
    let (power, raising) = (term.so_far.strip_prefix('-')?, term.so_far.strip_prefix(base.text())?);
    let [written, read, power] = [term.so_far, &format!("({}){raising}", base.text()), power].map(excerpt);
    Some(format!("`{written}` is `{read}`; write `-({power})` to negate the power"))
}

/// `a^b^c`, where powers group to the left.
pub fn tower_of_powers(site: Site) -> Option<String> {
    let (_, mut terms) = site.chain()?;
    let (lower, upper) = (terms.next()?, terms.next().filter(|term| term.op == Power)?);
    let exponent = lower.right.text_through(upper.right);
    let (base, last) = (upper.so_far.strip_suffix(exponent)?, upper.so_far.strip_prefix(lower.so_far)?);
    let (read, meant) = (format!("({}){last}", lower.so_far), format!("{base}({exponent})"));
    let [written, read, meant] = [upper.so_far, &read, &meant].map(excerpt);
    Some(format!("`{written}` is `{read}`; write `{meant}` to raise the exponent"))
}

/// `a < x < b`, where comparisons chain like any other operator.
pub fn chained_comparison(site: Site) -> Option<String> {
    const ORDERS: [(BinaryOp, &str); 4] =
        [(Less, "<"), (LessOrEqual, "<="), (Greater, ">"), (GreaterOrEqual, ">=")];
    let spelling = |term: Term| ORDERS.iter().find(|&&(op, _)| op == term.op).map(|&(_, spelling)| spelling);
    let (_, terms) = site.chain()?;
    terms.clone().zip(terms.skip(1)).find_map(|(first, second)| {
        let (one, other) = (spelling(first)?, spelling(second)?);
        let [a, x, b] = [first.left, first.right.text(), second.right.text()].map(balanced);
        Some(format!(
            "`{a} {one} {x} {other} {b}` compares the truth of `{a} {one} {x}` with `{b}`; \
             write `{a} {one} {x} && {x} {other} {b}`"
        ))
    })
}

/// An excerpt of a part of a chain, with the parentheses that its ends cut off.
pub fn balanced(text: &str) -> String {
    let text = excerpt(text);
    let (mut unopened, mut unclosed) = (0, 0);
    for character in text.chars() {
        match character {
            '(' => unclosed += 1,
            ')' if unclosed > 0 => unclosed -= 1,
            ')' => unopened += 1,
            _ => {}
        }
    }
    format!("{}{text}{}", "(".repeat(unopened), ")".repeat(unclosed))
}
