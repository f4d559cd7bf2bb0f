//! Lists in brackets, as every language prints them.

use crate::with_stack;

/// Writes each item between an opening, a separator and a closing. Printers recurse through this.
pub fn write_list<T>(
    out: &mut String,
    [open, separator, close]: [&str; 3],
    items: impl IntoIterator<Item = T>,
    mut write: impl FnMut(T, &mut String),
) {
    out.push_str(open);
    with_stack(|| {
        for (position, item) in items.into_iter().enumerate() {
            out.push_str(if position == 0 { "" } else { separator });
            write(item, out);
        }
    });
    out.push_str(close);
}
