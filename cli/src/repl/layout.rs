//! Values, made to fit a terminal.

use deferent::{Language, Value, ValueKind};

/// A value in at most a screen, with a matrix lined up.
pub fn fitted(value: &Value, (width, height): (usize, usize)) -> String {
    let (plain, most_lines) = (value.to_plain(), height.saturating_sub(4).max(6));
    let text = match plain.shape() {
        Some(shape) if shape.0 > 1 && shape.1 > 0 && value.language() != Language::Spice => {
            return matrix(&plain, shape, width, most_lines);
        }
        _ if plain.element_count().is_some_and(|count| count > MOST_ELEMENTS) => {
            return ends(&plain, width) + SHORTENED;
        }
        _ => harmless(&value.to_string()),
    };
    let lines: Vec<&str> = text.lines().collect();
    let room = width * if lines.len() == 1 { most_lines / 2 } else { 1 };
    let kept: Vec<String> = sample(lines.len(), most_lines)
        .map(|line| line.map_or("...".into(), |line| cut(lines[line], room)))
        .collect();
    let kept = kept.join("\n");
    if kept == text.trim_end_matches('\n') { kept } else { kept + SHORTENED }
}

/// Beyond this a value is not printed whole, which could take seconds.
const MOST_ELEMENTS: usize = 200;
const SHORTENED: &str = "\n(shortened; :digits shows it all)";

pub fn one_line(value: &Value, width: usize) -> String {
    let plain = value.to_plain();
    let is_large = plain.element_count().is_some_and(|count| count > MOST_ELEMENTS);
    cut(&if is_large { ends(&plain, width) } else { harmless(&value.to_string()).replace('\n', " ") }, width)
}

/// A string may hold codes that would drive the terminal.
fn harmless(text: &str) -> String {
    text.chars()
        .flat_map(|c| {
            if c.is_control() && !matches!(c, '\n' | '\t') { c.escape_default().collect() } else { vec![c] }
        })
        .collect()
}

/// Up to `most` of `count` positions, from both ends, with `None` for the gap.
fn sample(count: usize, most: usize) -> impl Iterator<Item = Option<usize>> + Clone {
    let (head, tail) =
        if count <= most { (count, 0) } else { (most.div_ceil(2), (most / 2).saturating_sub(1).max(1)) };
    (0..head).map(Some).chain((tail > 0).then_some(None)).chain((count - tail..count).map(Some))
}

fn cut(text: &str, width: usize) -> String {
    let count = text.chars().count();
    if count <= width {
        return text.to_owned();
    }
    let half = width.saturating_sub(5) / 2;
    format!(
        "{} ... {}",
        text.chars().take(half).collect::<String>(),
        text.chars().skip(count - half).collect::<String>()
    )
}

fn element(value: &Value, index: Option<usize>, width: usize) -> String {
    index.and_then(|index| value.element(index)).map_or("...".into(), |element| one_line(&element, width))
}

fn ends(array: &Value, width: usize) -> String {
    let count = array.element_count().unwrap_or(0);
    let [open, close] = if array.kind() == ValueKind::Array && array.language() == Language::Ptolemy {
        ["{", "}"]
    } else {
        ["[", "]"]
    };
    let shown: Vec<String> = sample(count, 6).map(|index| element(array, index, width.max(40) / 2)).collect();
    format!("{open}{}{close}, {count} in all", shown.join(", "))
}

/// Unless it is shortened, it still reads back.
fn matrix(matrix: &Value, (rows, columns): (usize, usize), width: usize, most_lines: usize) -> String {
    let laid_out = |most_columns: usize| {
        let cell = |row: Option<usize>, column: Option<usize>| {
            element(matrix, row.zip(column).map(|(row, column)| row * columns + column), 60)
        };
        let cells: Vec<Vec<String>> = sample(rows, most_lines)
            .map(|row| sample(columns, most_columns).map(|column| cell(row, column)).collect())
            .collect();
        let widths: Vec<usize> = (0..cells[0].len())
            .map(|column| cells.iter().map(|row| row[column].len()).max().unwrap_or(0))
            .collect();
        let line = |row: &Vec<String>| {
            row.iter()
                .zip(&widths)
                .map(|(cell, &width)| format!("{cell:>width$}"))
                .collect::<Vec<_>>()
                .join(", ")
        };
        (most_columns, cells.iter().map(line).collect::<Vec<_>>())
    };
    let narrowing = (1..=columns.min(width / 3)).rev().map(laid_out);
    let (shown, lines) =
        narrowing.into_iter().find(|(_, lines)| lines[0].len() + 2 <= width).unwrap_or_else(|| laid_out(1));
    let note = if shown < columns || rows > most_lines {
        format!("\n({rows} by {columns}; :digits shows it all)")
    } else {
        String::new()
    };
    format!("[{}]{note}", lines.join(";\n "))
}
