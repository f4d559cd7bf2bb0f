//! Names the columns.

use deferent_core::{Result, excerpt};
use rustc_hash::{FxHashMap, FxHashSet};

use super::cutter::Lines;
use super::error_at;
use super::number::is_number;
use super::scanner::{Scanner, reach};
use crate::files::options::{Notify, ReadOptions};

/// A distinct name for each column, from the first record that is not blank, if there is one.
pub fn names(
    first: &Lines,
    delimiter: u8,
    file: &str,
    options: &ReadOptions,
    notify: &Notify,
) -> Result<Option<Vec<String>>> {
    let (mut scanner, mut cells) = (Scanner::new(first.text.clone(), delimiter), Vec::new());
    let Some(header) = scanner.next_filled(&mut cells) else { return Ok(None) };
    let line = first.before + u64::from(header.line) + 1;
    let mut names: Vec<String> = cells.iter().map(|&cell| scanner.content(cell).trim().to_owned()).collect();

    // A last column with no name and no cells is only a delimiter at the end of each line.
    let mut width = reach(&cells);
    while width < names.len() && scanner.next_filled(&mut cells).is_some() {
        width = width.max(reach(&cells));
    }
    names.truncate(width);

    if options.header_line == Some(0) {
        return Ok(Some((0..names.len()).map(by_position).collect()));
    }
    if let Some(flaw) = header.flaw {
        return Err(error_at(file, line, &flaw.error()));
    }
    if options.header_line.is_none() && names.iter().all(|name| is_number(name)) {
        notify(format!(
            "the header of {file} has only numbers; if line {line} is data, use `--header-line 0`"
        ));
    }
    let changes = make_distinct(&mut names);
    if !changes.is_empty() {
        let more = if changes.len() > 3 { ", and so on" } else { "" };
        let changes = changes[..changes.len().min(3)].join(", ");
        notify(format!("{file} has empty or repeated names, so {changes}{more}"));
    }
    Ok(Some(names))
}

fn by_position(index: usize) -> String {
    format!("column{}", index + 1)
}

/// Renames the empty and the repeated, never to a name that the file has, and says what it did.
fn make_distinct(names: &mut [String]) -> Vec<String> {
    let given: FxHashSet<String> = names.iter().cloned().collect();
    let (mut used, mut counts, mut changes) = (FxHashSet::default(), FxHashMap::default(), Vec::new());
    for (index, name) in names.iter_mut().enumerate() {
        if name.is_empty() || used.contains(name) {
            let stem = if name.is_empty() { by_position(index) } else { name.clone() };
            let count = counts.entry(stem.clone()).or_insert(1_usize);
            name.clone_from(&stem);
            while given.contains(name) || used.contains(name) {
                *count += 1;
                *name = format!("{stem}_{count}");
            }
            changes.push(format!("column {} is called `{}`", index + 1, excerpt(name)));
        }
        used.insert(name.clone());
    }
    changes
}
