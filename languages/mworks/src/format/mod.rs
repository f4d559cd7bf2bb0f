//! `format()`, which follows Boost.Format: a directive's letter only sets options, and the value prints by its own type.

mod directive;

use deferent_core::{Context, Error, Result, Value, counted, printf};

use crate::print::print_with;
use directive::{Alignment, Directive, Piece, parse};

pub(crate) fn format(cx: &mut Context, template: &str, arguments: &[Value]) -> Result<String> {
    let pieces = parse(template)?;
    check_count(&pieces, arguments.len())?;
    let (mut out, mut next) = (String::new(), arguments.iter());
    for piece in pieces {
        match piece {
            Piece::Text(text) => out.push_str(text),
            Piece::Tab { column, fill } => {
                cx.reserve::<char>(column)?;
                out.extend(std::iter::repeat_n(fill, column.saturating_sub(out.len())));
            }
            Piece::Value(directive) => {
                let Some(value) =
                    directive.position.map_or_else(|| next.next(), |position| arguments.get(position - 1))
                else {
                    continue;
                };
                cx.charge_for_printing(value)?;
                let most_numbers = 1 + value.extent().bytes / size_of::<f64>();
                // The digits, the padding and the result are held at once, and the result grows by doubling.
                cx.reserve::<[u8; 4]>(
                    most_numbers
                        .saturating_mul(directive.precision.unwrap_or(0))
                        .saturating_add(directive.width)
                        .saturating_add(out.len()),
                )?;
                cx.charge_for_reading(value)?;
                out.push_str(&directive.apply(value));
            }
        }
    }
    Ok(out)
}

fn check_count(pieces: &[Piece], given: usize) -> Result<()> {
    let positions: Vec<Option<usize>> = pieces
        .iter()
        .filter_map(|piece| if let Piece::Value(directive) = piece { Some(directive.position) } else { None })
        .collect();
    let wanted = match positions.iter().flatten().max() {
        Some(_) if positions.contains(&None) => {
            return Err(Error::bad_value("a format cannot have both numbered and plain directives"));
        }
        Some(&highest) => highest,
        None => positions.len(),
    };
    if wanted == given {
        Ok(())
    } else {
        Err(Error::bad_value(format!(
            "this format takes {}, but was given {given}",
            counted(wanted, "value")
        )))
    }
}

impl Directive {
    fn apply(&self, value: &Value) -> String {
        let mut text = String::new();
        print_with(value, &|number| self.spell(number), &mut text);
        if self.has_blank && !text.starts_with(['+', '-']) {
            text.insert(0, ' ');
        }
        let most_bytes = match self.letter {
            's' | 'S' => self.precision,
            'c' | 'C' => Some(1),
            _ => None,
        };
        text.truncate(text.floor_char_boundary(most_bytes.unwrap_or(usize::MAX)));
        self.padded(text, value.to_real().is_some())
    }

    fn spell(&self, number: &Value) -> String {
        let text = match (number.to_integer(), number.to_real().unwrap_or(f64::NAN)) {
            (Some(n), _) => self.spell_integer(n),
            (_, x) => self.signed(self.spell_float(x)),
        };
        if matches!(self.letter, 'X' | 'E' | 'F' | 'G' | 'A') { text.to_uppercase() } else { text }
    }

    fn signed(&self, digits: String) -> String {
        if self.has_plus && !digits.starts_with('-') { format!("+{digits}") } else { digits }
    }

    fn spell_integer(&self, n: i64) -> String {
        let prefix = |prefix| if self.is_alternate && n != 0 { prefix } else { "" };
        match self.letter {
            'x' | 'X' | 'p' => format!("{}{n:x}", prefix("0x")),
            'o' => format!("{}{n:o}", prefix("0")),
            _ => self.signed(n.to_string()),
        }
    }

    fn spell_float(&self, x: f64) -> String {
        let precision = self.precision.filter(|_| !matches!(self.letter, 's' | 'S')).unwrap_or(6);
        match self.letter.to_ascii_lowercase() {
            'f' => printf::fixed(x, precision, self.is_alternate),
            'e' => printf::scientific(x, precision, self.is_alternate),
            'a' => printf::hexadecimal(x),
            _ => printf::general(x, precision, self.is_alternate),
        }
    }

    fn padded(&self, text: String, is_number: bool) -> String {
        let missing = self.width.saturating_sub(text.len());
        let prefixes = ["0x", "0X", "+", "-", " "]
            .into_iter()
            .filter(|&prefix| is_number || (prefix == " " && self.has_blank));
        match self.alignment {
            Alignment::Right => " ".repeat(missing) + &text,
            Alignment::Left => text + &" ".repeat(missing),
            Alignment::Centre => " ".repeat(missing.div_ceil(2)) + &text + &" ".repeat(missing / 2),
            Alignment::Inside(fill) => {
                let (head, tail) = text.split_at(
                    prefixes.into_iter().find(|prefix| text.starts_with(prefix)).map_or(0, str::len),
                );
                format!("{head}{}{tail}", fill.repeat(missing))
            }
        }
    }
}
