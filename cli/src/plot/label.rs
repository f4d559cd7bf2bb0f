//! The words of a plot. All that a user wrote goes through [`fit`].

use unicode_width::UnicodeWidthStr;

use super::Series;

/// The columns that a legend's sample of a line takes, with the blank after it.
pub const KEY_WIDTH: usize = 3;

const ENTRY_GAP: usize = 3;
const MOST_ENTRIES: usize = 24;

/// Text that a terminal and an XML parser take for nothing but text, in at most this many columns.
pub fn fit(text: &str, columns: usize) -> String {
    // Combining marks take no room, so the count of characters needs a bound of its own.
    let mut text: String = text.trim().chars().take(4 * columns.min(256)).map(inert).collect();
    if text.width() > columns {
        while text.width() >= columns && text.pop().is_some() {}
        text.push('…');
    }
    text
}

fn inert(c: char) -> char {
    let steers_text =
        matches!(c, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    if c.is_whitespace() {
        ' '
    } else if c.is_control() || steers_text || matches!(c, '\u{fffe}' | '\u{ffff}') {
        char::REPLACEMENT_CHARACTER
    } else {
        c
    }
}

/// A SPICE unit in the usual symbols: `V_S` is `V/s`.
pub fn unit(spice: &str) -> String {
    let symbol = |side| match side {
        "S" => "s",
        "Si" => "S",
        "O" => "Ω",
        "M" => "m",
        "Cl" => "C",
        "C" => "°C",
        "V2" => "V²",
        "A2" => "A²",
        "S2" => "s²",
        other => other,
    };
    match spice.split_once('_') {
        Some((above, below)) => {
            format!("{}/{}", if above.is_empty() { "1" } else { symbol(above) }, symbol(below))
        }
        None => symbol(spice).to_owned(),
    }
}

pub struct Entry {
    /// Which series it names. The entry that counts those left out names none.
    pub series: Option<usize>,
    pub column: usize,
    pub text: String,
}

/// The rows of a legend of this width.
pub fn legend(series: &[Series], columns: usize) -> Vec<Vec<Entry>> {
    let named =
        series.iter().take(MOST_ENTRIES).enumerate().map(|(index, one)| (Some(index), one.label.clone()));
    let rest =
        (series.len() > MOST_ENTRIES).then(|| (None, format!("and {} more", series.len() - MOST_ENTRIES)));
    let (mut rows, mut row, mut column) = (Vec::new(), Vec::new(), 0);
    for (series, text) in named.chain(rest) {
        let text = fit(&text, columns.saturating_sub(KEY_WIDTH));
        let width = KEY_WIDTH + text.width();
        if column > 0 && column + width > columns {
            rows.push(std::mem::take(&mut row));
            column = 0;
        }
        row.push(Entry { series, column, text });
        column += width + ENTRY_GAP;
    }
    rows.push(row);
    rows
}
