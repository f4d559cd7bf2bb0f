//! Expressions held in strings.

use deferent_core::{Context, Effect, Frame, Library, Record, Result, Text, excerpt};

use crate::{constants, infer, print};

pub(super) fn declare(library: &mut Library) {
    library
        .declare("eval", "The value of the expression in a string. It sees the variables; inside a function, only the arguments.")
        .example("eval(\"6 * 7\")", "42")
        .having(Effect::Reflective)
        .with(|cx: &mut Context, source: Text| cx.with_text(&source, |cx, code| cx.run(code, &mut [])));
    library
        .declare("inferType", "The type of the expression in a string, found without evaluating it.")
        .example("inferType(\"{1, 2.5}\")", "\"arrayType(double,2)\"")
        .having(Effect::Reflective)
        .with(|cx: &mut Context, source: Text| {
            cx.with_text(&source, |cx, code| {
                Ok(infer::expression_type(cx, &Frame::outermost(code, &mut []))?.to_string())
            })
        });
    library
        .declare(
            "traceEvaluation",
            "A line for each part of the expression in a string, with its value, in the order of evaluation.",
        )
        .example("traceEvaluation(\"1 + 2*3\")", "\"2*3 = 6\\n1 + 2*3 = 7\\n\"")
        .having(Effect::Reflective)
        .with(trace);
    library
        .declare("constants", "A record of all the built-in constants.")
        .example("constants().MaxShort", "32767s")
        .having(Effect::Impure)
        .with(|cx: &mut Context| {
            Record::sorted(
                constants::names().filter_map(|name| Some((name.into(), constants::get(name, cx.host)?))),
            )
        });
}

fn trace(cx: &mut Context, source: Text) -> Result<String> {
    cx.with_text(&source, |cx, code| {
        let mut lines = String::new();
        for (span, value) in cx.run_traced(code)? {
            let text = print::charged(cx, &value)?;
            cx.reserve::<u8>(lines.len() + text.len())?;
            lines += &format!("{} = {text}\n", excerpt(&source[span.range()]));
        }
        Ok(lines)
    })
}
