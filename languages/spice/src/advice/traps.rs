//! What parses, but probably does not mean what was meant.

use deferent_core::advice::{Rule, Site, chained_comparison, find_traps, negated_power};
use deferent_core::{BinaryOp, Context, Expr, excerpt};

const RULES: [Rule; 4] = [misread_suffix, negated_power, chained_comparison, thousands];

pub(crate) fn hints(cx: &mut Context, source: &str) -> Vec<String> {
    let Ok(trees) = crate::command::expressions(cx, source) else { return Vec::new() };
    find_traps(cx.scope, &trees, source, &RULES)
}

/// Letters after a number that are read as a suffix, but were meant as something else.
fn misread_suffix(site: Site) -> Option<String> {
    let Expr::Literal(value) = site.expr() else { return None };
    let word = site.word();
    let (number, letters) = word.split_at(word.find(|c: char| c.is_alphabetic() && !"eE".contains(c))?);
    let (reason, meant, purpose) = reading(letters).filter(|_| number.parse::<f64>().is_ok())?;
    let value = crate::vector::first(value).re;
    let value = if value == 0.0 || value >= 1e-4 { value.to_string() } else { format!("{value:e}") };
    let (word, meant) = (excerpt(word), excerpt(&format!("{number}{meant}")));
    (value != "0").then(|| format!("`{word}` is {value}, since {reason}; write `{meant}` for {purpose}"))
}

/// Why the letters are misread, what to write in their place, and what that means.
fn reading(letters: &str) -> Option<(&'static str, String, &'static str)> {
    let lower = letters.to_ascii_lowercase();
    let starts = |words: &[&str]| words.iter().any(|word| lower.starts_with(word));
    // Before another unit, as in `1FF`, the letter is a suffix indeed.
    let is_lone =
        |unit| letters.strip_prefix(unit).is_some_and(|rest| rest.is_empty() || rest.starts_with('_'));
    let per = letters.find('_').map_or("", |start| &letters[start..]);
    Some(match letters {
        _ if starts(&["milli"]) => {
            ("`mil` is a thousandth of an inch", format!("m{}", &letters[5..]), "milli")
        }
        _ if starts(&["micro"]) => ("`m` means milli", format!("u{}", &letters[5..]), "micro"),
        _ if starts(&["meter", "metre"]) => ("`m` means milli", "#M".to_owned(), "metres"),
        _ if starts(&["meg", "mil"]) => return None,
        _ if letters.starts_with('M') || letters == "mhz" => {
            ("`M` means milli in either case", format!("Meg{}", &letters[1..]), "mega")
        }
        _ if is_lone('A') || starts(&["amp"]) => ("`A` means atto", format!("#A{per}"), "amperes"),
        _ if is_lone('F') || starts(&["farad"]) => ("`F` means femto", format!("#F{per}"), "farads"),
        "pi" => ("`p` means pico", "*pi".to_owned(), "a product"),
        "x" | "y" | "z" => ("letters after a number are a unit", format!("*{letters}"), "a product"),
        _ => return None,
    })
}

/// `1,000`
fn thousands(site: Site) -> Option<String> {
    let term = site.chain()?.1.next().filter(|term| term.op == BinaryOp::Pair)?;
    let is_grouped = term.so_far.bytes().all(|byte| byte.is_ascii_digit() || b",.".contains(&byte));
    let group = term.right.text().split([',', '.']).next().filter(|_| is_grouped)?;
    // Nobody writes an index or an imaginary part with a leading 0.
    (group.len() == 3 && group.starts_with('0')).then(|| {
        let written = excerpt(term.so_far);
        format!("`{written}` is complex, since `a,b` is `a + j*b`; write `{}`", written.replace(',', ""))
    })
}
