//! One formula, with its names bound to columns.

use std::sync::Arc;

use deferent_core::advice::explain;
use deferent_core::{
    Code, Context, Error, ErrorKind, Expr, Inputs, Label, NodeId, Result, Source, Span, Tree, Value, excerpt,
};
use rustc_hash::{FxHashMap, FxHashSet};

/// For each name, the slot that it means now. The columns come first, then `iteration`, and then the formulas.
pub type Names = FxHashMap<Label, usize>;

/// How a formula sees its inputs that are longs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Longs {
    Kept,
    /// As doubles, if it cannot take them as they are.
    WidenedIfRefused,
    Widened,
}

pub struct Formula {
    /// `None` for the filter.
    pub name: Option<String>,
    pub code: Arc<Code>,
    /// The slot of each of the code's inputs.
    pub inputs: Vec<usize>,
    pub longs: Longs,
}

impl Formula {
    pub fn new(cx: &mut Context, name: Option<&str>, source: &str, names: &Names) -> Result<Self> {
        let (code, inputs) = compile(cx, source, names).map_err(|error| {
            let file = name.map_or("the filter".to_owned(), |name| format!("formula {name}"));
            with_spelling(explain(cx.language, error, source), source, names).within(&Arc::new(Source {
                file,
                text: source.to_owned(),
                first_line: 1,
            }))
        })?;
        Ok(Self { name: name.map(str::to_owned), code, inputs, longs: Longs::Kept })
    }

    pub fn run(&self, cx: &mut Context, inputs: &mut [Value]) -> Result<Value> {
        if self.longs == Longs::WidenedIfRefused {
            match cx.run(&self.code, &mut inputs.to_vec()) {
                Err(error)
                    if error.kind() == ErrorKind::Type
                        && inputs.iter().any(|input| matches!(input, Value::Long(_))) => {}
                outcome => return outcome,
            }
        }
        for input in inputs.iter_mut().filter(|_| self.longs != Longs::Kept) {
            match *input {
                Value::Long(n) if n as f64 as i128 == n.into() => *input = Value::Double(n as f64),
                Value::Long(n) => {
                    return Err(Error::wrong_type(format!(
                        "this formula needs doubles, and none equals {n}"
                    )));
                }
                _ if input.is_nil() && cx.language.type_name(input) == "long" => {
                    *input = cx.language.nil_like(&0.0.into()).unwrap_or_default()
                }
                _ => {}
            }
        }
        cx.run(&self.code, inputs)
    }

    /// Says that an error is in this formula.
    pub fn blame(&self, error: Error) -> Error {
        let is_in_part = error.span().is_some_and(|span| span.range().len() < self.code.source.len());
        let (error, source) =
            (error.leaving(if is_in_part { &self.code.source } else { "" }), excerpt(&self.code.source));
        match &self.name {
            Some(name) => error.in_context(format_args!("in `{name} = {source}`")),
            None => error.in_context(format_args!("in the filter `{source}`")),
        }
    }
}

fn compile(cx: &mut Context, source: &str, names: &Names) -> Result<(Arc<Code>, Vec<usize>)> {
    cx.limits.check_source(source)?;
    let statement = cx.language.parse(cx, source)?;
    if statement.target.is_some() {
        return Err(Error::syntax("an assignment is not allowed here", Span::new(0, source.len()))
            .with_help("`==` compares"));
    }
    let (mut tree, mut used) = (statement.tree, Vec::new());

    for id in tree.walk().collect::<Vec<_>>() {
        if let Some(column) = column_call(&tree, id, source) {
            let slot =
                names.get(&*column).ok_or_else(|| no_column(&column, names.keys()).at(tree.span(id)))?;
            used.push((reserve(&mut tree, id, &column), *slot));
        }
    }
    let target = |id| if let Expr::Call(target, _) = tree[id] { Some(target) } else { None };
    let name_at =
        |tree: &Tree, id| if let Expr::Name(name) = &tree[id] { Some(name.text.to_string()) } else { None };
    let is_function =
        |&id: &NodeId| name_at(&tree, id).is_some_and(|name| cx.language.library().get(&name).is_some());
    let calls: FxHashSet<NodeId> = tree.walk().filter_map(target).filter(is_function).collect();
    let functions: FxHashSet<String> = calls.iter().filter_map(|&id| name_at(&tree, id)).collect();
    for id in tree.walk().filter(|id| !calls.contains(id)).collect::<Vec<_>>() {
        let Some((name, &slot)) = name_at(&tree, id).and_then(|name| names.get_key_value(&*name)) else {
            continue;
        };
        // A column that is called `max` leaves the function alone.
        used.push((
            if functions.contains(&**name) { reserve(&mut tree, id, name) } else { name.clone() },
            slot,
        ));
    }
    used.sort();
    used.dedup();
    let (labels, slots): (Vec<Label>, _) = used.into_iter().unzip();
    let code = Code::resolve(cx, tree, source, Inputs::Named(&labels));
    let unknown = cx.unknown_names(&code).next();
    unknown.map_or(Ok((code, slots)), |error| Err(with_columns(cx, error, source, names)))
}

/// Makes a node into a name for a column that no variable, argument or function can have.
fn reserve(tree: &mut Tree, id: NodeId, column: &str) -> Label {
    let label = format!("col({column:?})");
    *tree.expr_mut(id) = Expr::name(&label);
    label.into()
}

/// If the node is `col("name")`: the name.
fn column_call(tree: &Tree, id: NodeId, source: &str) -> Option<String> {
    let Expr::Call(target, arguments) = &tree[id] else { return None };
    let (Expr::Name(function), &[argument]) = (&tree[*target], &arguments[..]) else { return None };
    match &tree[argument] {
        _ if &*function.text != "col" => None,
        Expr::Literal(Value::Text(name)) => Some(name.to_string()),
        // In SPICE, a name may stand in quotes.
        Expr::Name(name) if source.get(tree.span(argument).range())?.starts_with('"') => {
            Some(name.text.to_string())
        }
        _ => None,
    }
}

pub fn no_column<S: AsRef<str>>(name: &str, known: impl IntoIterator<Item = S>) -> Error {
    Error::new(ErrorKind::Name, format!("there is no column `{}`", excerpt(name))).suggesting(name, known)
}

/// Says how to reach a column whose name is no word, if the text has it written out.
fn with_spelling(error: Error, source: &str, names: &Names) -> Error {
    let is_word = |name: &str| name.chars().all(|c| c.is_alphanumeric() || c == '_');
    let (text, odd) =
        (source.to_lowercase(), names.keys().filter(|name| !is_word(name) && !source.contains("col")));
    match odd.filter(|name| text.contains(&name.to_lowercase())).max_by_key(|name| (name.len(), *name)) {
        Some(name) => error.with_help(format!("`col({name:?})` reaches that column")),
        None => error,
    }
}

/// Adds what columns there are to the error for an unknown name.
fn with_columns(cx: &Context, error: Error, source: &str, names: &Names) -> Error {
    let name =
        error.span().and_then(|span| source.get(span.range())).unwrap_or_default().trim_start_matches('$');
    if name == "col" {
        return error.with_help("`col` takes one name, written out in quotes");
    }
    let error = match deferent_core::nearest(name, names.keys()) {
        Some(_) => cx.unknown_name(name, false, names.keys()).at(error.span().unwrap_or_default()),
        None => error,
    };
    let mut columns: Vec<(usize, &str)> =
        names.iter().map(|(name, &slot)| (slot, &**name)).filter(|&(_, name)| name != "iteration").collect();
    columns.sort_unstable();
    let columns: Vec<&str> = columns.into_iter().map(|(_, name)| name).collect();
    error.with_help(format!("the columns are {}", excerpt(&columns.join(", "))))
}
