//! How an expression will run, in words.

use std::fmt::Write;
use std::sync::Arc;

use deferent_kernel::{Backend, Builder, Input, Op, RowCode, Type};
use rustc_hash::FxHashSet;

use crate::lower::lower_or_blame;
use crate::{
    Binding, Code, Context, Effect, Expr, Inputs, Label, Name, NodeId, Result, adopt_register, counted,
    excerpt,
};

/// The tree of an expression, and whether a program of it reaches the kernel. A variable that holds a number counts
/// as an input of that type, and an unknown name as an input that is a double.
pub fn explain(cx: &mut Context, source: &str) -> Result<String> {
    let free = cx.compile(source, Inputs::Free)?;
    let mut inputs: Vec<(Label, Type)> =
        free.inputs.iter().map(|name| (name.clone(), Type::Double)).collect();
    let mut seen = FxHashSet::default();
    for id in free.tree.walk() {
        if let Expr::Name(Name { text, binding: Binding::Value(value) }) = &free.tree[id]
            && let Some(number) = value.to_scalar().filter(|_| cx.variable(text).is_some())
            && seen.insert(text)
        {
            inputs.push((text.as_str().into(), number.ty()));
        }
    }
    let (names, types): (Vec<Label>, Vec<Type>) = inputs.into_iter().unzip();
    let code = cx.compile(source, Inputs::Named(&names))?;
    Ok(outline(&code) + &verdict(cx, &code, &types))
}

fn outline(code: &Code) -> String {
    const MOST_LINES: usize = 200;
    let (mut text, mut unvisited) = (String::new(), vec![(code.tree.root(), 0)]);
    for _ in 0..MOST_LINES {
        let Some((id, depth)) = unvisited.pop() else { return text };
        _ = writeln!(
            text,
            "{:indent$}{}  ({})",
            "",
            quoted(code, id),
            role(&code.tree[id]),
            indent = 2 * depth
        );
        unvisited.extend(code.tree[id].children().into_iter().rev().map(|child| (child, depth + 1)));
    }
    text + "...\n"
}

fn quoted(code: &Code, id: NodeId) -> String {
    excerpt(code.source.get(code.tree.span(id).range()).unwrap_or_default())
}

fn role(expr: &Expr) -> String {
    let words = |op: &dyn std::fmt::Debug| {
        let spaced =
            |c: char| if c.is_uppercase() { format!(" {}", c.to_ascii_lowercase()) } else { c.to_string() };
        format!("{op:?}").chars().map(spaced).collect::<String>().trim().to_owned()
    };
    match expr {
        Expr::Literal(_) => "literal".into(),
        Expr::Name(Name { binding: Binding::Builtin(_), .. }) => "function".into(),
        Expr::Name(name) => if name.binding.place().is_some() { "input" } else { "known value" }.into(),
        Expr::Unary(op, _) => words(op),
        Expr::Chain(_, links) => {
            excerpt(&links.iter().map(|link| words(&link.op)).collect::<Vec<_>>().join(", then "))
        }
        Expr::ShortCircuit(decisive, _) => if *decisive { "or" } else { "and" }.into(),
        Expr::Conditional(_) => "choice".into(),
        Expr::Call(..) => "call".into(),
        Expr::Form(..) => "construct".into(),
        Expr::Lambda(_) => "function value".into(),
    }
}

fn verdict(cx: &mut Context, code: &Arc<Code>, types: &[Type]) -> String {
    let mut builder = Builder::default();
    let mut input = |&ty| {
        let number = builder.input(Input { ty, uniform: false });
        adopt_register(cx, &mut builder, number)
    };
    let inputs: Option<Vec<_>> = types.iter().map(&mut input).collect();
    let output = match inputs.ok_or(None).and_then(|inputs| lower_or_blame(cx, &mut builder, code, &inputs)) {
        Ok(output) => output,
        Err(Some(id)) => return format!("It runs in the evaluator: {}.", obstacle(code, id)),
        Err(None) => {
            return "It runs in the evaluator: its result is not one boolean, int, long or double.".into();
        }
    };
    let kernel = builder.finish(&[output]);
    let count = kernel.ops().iter().filter(|(op, _)| !matches!(op, Op::Input(_) | Op::Const(_))).count();
    let is_portable = RowCode::new(&kernel, cx.host.backend()).backend() == Backend::Portable;
    let form = if is_portable { "portable code" } else { "machine code" };
    format!("In a program or over a table it reaches the kernel: {}, as {form}.", counted(count, "operation"))
}

fn obstacle(code: &Code, id: NodeId) -> String {
    let called = if let Expr::Call(target, _) = code.tree[id] { Some(&code.tree[target]) } else { None };
    let why = match (&code.tree[id], called) {
        (_, Some(Expr::Name(Name { binding: Binding::Builtin(builtin), .. })))
            if builtin.effect() != Effect::Pure =>
        {
            "depends on more than its arguments"
        }
        (_, Some(Expr::Name(Name { binding: Binding::Builtin(_), .. }))) => {
            "has no kernel form for such arguments"
        }
        (_, Some(_)) => "indexes by an input, recurses, or calls what is not numeric",
        (Expr::Name(_), _) => "may change between two readings",
        (Expr::Lambda(_), _) => "is a function that uses an input",
        (Expr::Conditional(_), _) => "does not choose between two numbers of one type",
        _ => "fails, or is no operation on single numbers",
    };
    format!("`{}` {why}", quoted(code, id))
}
