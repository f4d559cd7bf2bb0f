//! What parses, but probably does not mean what was meant.

use std::any::Any;

use deferent_core::advice::{Rule, Site, chained_comparison, find_traps, pasted_character, tower_of_powers};
use deferent_core::{BinaryOp, Context, Expr, Value, excerpt};

use super::words::{spaced, split_operator};
use crate::forms::Syntax;
use crate::syntax::is_operator;

const RULES: [Rule; 8] = [
    two_values,
    joined_words,
    bare_operator,
    bare_assignment,
    missing_dollar,
    double_quotes,
    chained_comparison,
    tower_of_powers,
];

/// The functions to which an operator is a likely argument.
const TAKE_SYMBOLS: [&str; 5] = ["cat", "list", "print", "info", "case"];

pub(crate) fn hints(cx: &Context, source: &str) -> Vec<String> {
    let Ok(tree) = crate::statement::parse(cx, source) else { return Vec::new() };
    // Such a character changes how the rest is read, so any other hint would mislead.
    pasted_character(cx.language, source)
        .map_or_else(|| find_traps(cx.scope, &[tree], source, &RULES), |hint| vec![hint])
}

fn form<'a>(site: Site<'a>) -> Option<&'a Syntax> {
    let Expr::Form(form, _) = site.expr() else { return None };
    (&**form as &dyn Any).downcast_ref()
}

/// The symbol that a node is, if it has no quotes.
fn bare_symbol<'a>(site: Site<'a>) -> Option<&'a str> {
    Some(site.text())
        .filter(|text| matches!(site.expr(), Expr::Literal(Value::Text(_))) && !text.starts_with('\''))
}

fn may_be_number(site: Site) -> bool {
    match site.expr() {
        Expr::Literal(value) => value.to_real().is_some(),
        Expr::Name(name) => !matches!(site.scope.variable(&name.text), Some(Value::Text(_))),
        _ => !matches!(form(site), Some(Syntax::Tuple)),
    }
}

/// `($a -1)`
fn two_values(site: Site) -> Option<String> {
    let mut terms = matches!(form(site)?, Syntax::Parentheses { .. }).then(|| site.children())?;
    let (first, second) = (terms.next()?, terms.next()?);
    let meant = excerpt(&split_operator(second.text()).filter(|_| may_be_number(first))?);
    let (rest, count) = if terms.next().is_some() { (" ...", "several") } else { ("", "two") };
    let (first, second) = (excerpt(first.text()), excerpt(second.text()));
    Some(format!(
        "`({first} {second}{rest})` is {count} values, since an operator needs a space on each side; \
         write `({first} {meant}{rest})`"
    ))
}

/// `($1*2)` and `(1+2)`
fn joined_words(site: Site) -> Option<String> {
    let Expr::Name(name) = site.expr() else { return None };
    let meant = excerpt(&spaced(site.text()).filter(|_| site.scope.variable(&name.text).is_none())?);
    let written = excerpt(site.text());
    Some(format!("`{written}` is one name, since an operator needs a space on each side; write `{meant}`"))
}

/// `1 + 2`, outside parentheses of its own.
fn bare_operator(site: Site) -> Option<String> {
    let terms: Vec<Site> = match site.expr() {
        Expr::Call(function, _) if !TAKE_SYMBOLS.contains(&site.child(*function).text()) => {
            site.children().skip(1).collect()
        }
        _ if matches!(form(site)?, Syntax::List | Syntax::Tuple) => site.children().collect(),
        _ => return None,
    };
    let continues = |pair: &[Site]| bare_symbol(pair[0]).is_some_and(is_operator) && may_be_number(pair[1]);
    let start = terms.windows(3).position(|three| may_be_number(three[0]) && continues(&three[1..]))?;
    let last = terms[start + 1..].chunks_exact(2).take_while(|pair| continues(pair)).last()?[1];
    let written = excerpt(terms[start].text_through(last));
    Some(format!(
        "`{written}` is a list of values, since an operator works only in parentheses; write `({written})`"
    ))
}

/// `x = 1` and `$x = 1`
fn bare_assignment(site: Site) -> Option<String> {
    let mut terms = matches!(form(site)?, Syntax::List).then(|| site.children())?;
    let (target, _) = (terms.next()?, terms.next().filter(|second| second.text() == "=")?);
    let written = excerpt(site.text());
    let meant = match bare_symbol(target) {
        Some(_) => format!("`var {written}` to define it"),
        None => target.text().starts_with('$').then(|| format!("`({written})` to assign"))?,
    };
    Some(format!("`{written}` is only a message; write {meant}"))
}

/// `(x + 1)`, which joins a symbol and a number.
fn missing_dollar(site: Site) -> Option<String> {
    let (first, terms) = site.chain()?;
    let is_join = terms.clone().all(|term| term.op == BinaryOp::Add);
    let mut operands = std::iter::once(first).chain(terms.clone().map(|term| term.right));
    let has_number =
        operands.clone().any(|operand| matches!(operand.expr(), Expr::Literal(_)) && may_be_number(operand));
    let is_meant_as_name = |word: &&str| {
        word.starts_with(char::is_alphabetic)
            && (!is_join || site.scope.variable(word).is_some() || (word.len() == 1 && has_number))
    };
    // Symbols are often compared.
    if !has_number && terms.clone().any(|term| term.op.is_comparison()) {
        return None;
    }
    let name = excerpt(operands.find_map(|operand| bare_symbol(operand).filter(is_meant_as_name))?);
    Some(format!("`{name}` is a symbol here; write `${name}` for its value"))
}

/// `"two words"`
fn double_quotes(site: Site) -> Option<String> {
    bare_symbol(site)?
        .starts_with('"')
        .then(|| "`\"` is part of a word, and quotes nothing; write `'two words'` for one symbol".to_owned())
}
