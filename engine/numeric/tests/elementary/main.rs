//! The elementary functions are accurate, follow C99 at the edges, and give one answer on every path.

mod accuracy;
mod arguments;
mod exact;
mod one_answer;
mod reference;
mod special;

/// Equal to the bit, except that any NaN is as good as another.
fn same(a: f64, b: f64) -> bool {
    a.to_bits() == b.to_bits() || (a.is_nan() && b.is_nan())
}
