//! Doubles as C's `printf` spells them.

/// A double has no digit past this place that is not zero.
const LAST_PLACE: usize = 1100;

fn unless_finite(x: f64, spell: impl FnOnce() -> String) -> String {
    match x {
        f64::INFINITY => "inf".to_owned(),
        f64::NEG_INFINITY => "-inf".to_owned(),
        _ if x.is_nan() => "nan".to_owned(),
        _ => spell(),
    }
}

/// `digits` with its decimals brought up to `decimals`. With the `#` flag there is a point even if there are none.
fn completed(digits: &str, decimals: usize, is_alternate: bool) -> String {
    format!(
        "{digits}{}{}",
        if decimals == 0 && is_alternate { "." } else { "" },
        "0".repeat(decimals.saturating_sub(LAST_PLACE))
    )
}

fn mantissa_and_exponent(x: f64, decimals: usize) -> (String, i32) {
    let text = format!("{x:.*e}", decimals.min(LAST_PLACE));
    let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    (mantissa.to_owned(), exponent.parse().unwrap_or(0))
}

/// `%.Nf`, or `%#.Nf`.
pub fn fixed(x: f64, decimals: usize, is_alternate: bool) -> String {
    unless_finite(x, || completed(&format!("{x:.*}", decimals.min(LAST_PLACE)), decimals, is_alternate))
}

/// `%.Ne`, or `%#.Ne`.
pub fn scientific(x: f64, decimals: usize, is_alternate: bool) -> String {
    unless_finite(x, || {
        let (mantissa, exponent) = mantissa_and_exponent(x, decimals);
        format!("{}e{exponent:+03}", completed(&mantissa, decimals, is_alternate))
    })
}

/// `%.Ng`, or `%#.Ng`, which keeps trailing zeros.
pub fn general(x: f64, digits: usize, is_alternate: bool) -> String {
    unless_finite(x, || {
        let decimals = digits.max(1) - 1;
        let exponent = mantissa_and_exponent(x, decimals).1;
        let text = match decimals.checked_add_signed(-exponent as isize) {
            Some(decimals) if exponent >= -4 => fixed(x, decimals, is_alternate),
            _ => scientific(x, decimals, is_alternate),
        };
        let (number, tail) = text.split_at(text.find('e').unwrap_or(text.len()));
        if is_alternate || !number.contains('.') {
            text
        } else {
            number.trim_end_matches('0').trim_end_matches('.').to_owned() + tail
        }
    })
}

/// `%a`.
pub fn hexadecimal(x: f64) -> String {
    unless_finite(x, || {
        let (biased, fraction) =
            ((x.to_bits() >> 52 & 0x7ff) as i32, format!(".{:013x}", x.to_bits() & ((1 << 52) - 1)));
        let (sign, exponent) =
            (if x.is_sign_negative() { "-" } else { "" }, if x == 0.0 { 0 } else { biased.max(1) - 1023 });
        format!(
            "{sign}0x{}{}p{exponent:+}",
            biased.min(1),
            fraction.trim_end_matches('0').trim_end_matches('.')
        )
    })
}
