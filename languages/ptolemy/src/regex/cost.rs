//! The most steps that a pattern can take, going by its shape.

use fancy_regex::{Assertion, Expr};

#[derive(Default)]
pub struct Cost {
    /// The characters and classes, with counted repeats written out.
    size: f64,
    /// Those of them that are Unicode properties, which are slow to compile.
    properties: f64,
    /// How often a class of up to a million characters must be gone through, to add their other cases.
    foldings: f64,
    /// Whether it has a part that an automaton cannot match.
    backtracks: bool,
    /// Whether one try can read to the end of the text, and then fail.
    reads_far: bool,
    /// Whether it can do so and then find a short match, so that the next search reads it all again.
    rereads: bool,
    /// Whether it can look ahead or back at each character of a match.
    looks_in_loop: bool,
}

/// Where in the pattern a part stands.
#[derive(Clone, Copy)]
struct Place {
    copies: f64,
    /// Nothing after it can fail, so all that it reads is in the match.
    is_last: bool,
    is_optional: bool,
    is_in_loop: bool,
}

impl Cost {
    /// `None` for what Java lacks, such as recursion, which has no bound.
    pub fn of(pattern: &Expr) -> Option<Self> {
        let mut cost = Self::default();
        cost.add(pattern, Place { copies: 1.0, is_last: true, is_optional: false, is_in_loop: false })?;
        Some(cost)
    }

    pub fn of_compiling(&self) -> usize {
        (20_000.0 + 1_000.0 * self.size + 300_000.0 * self.properties + 2_000_000.0 * self.foldings) as usize
    }

    /// All the searches of a text together read it at least once.
    pub fn of_one_pass(&self, bytes: usize) -> usize {
        (bytes as f64 * (1.0 + self.size)) as usize
    }

    /// What one search with this much text before it may take beyond that.
    pub fn of_search(&self, bytes: usize, backtracks: usize) -> usize {
        /// Up to this size, the automaton is a table that takes one step for a byte.
        const MOST_IN_TABLE: f64 = 10.0;
        let reading = bytes as f64 * if self.size > MOST_IN_TABLE { self.size } else { 1.0 };
        let one_try = 4.0 * (1.0 + self.size) + if self.reads_far { reading } else { 0.0 };
        let tries = backtracks + if self.looks_in_loop { bytes } else { 0 };
        let beyond = match (self.backtracks, self.rereads) {
            (true, _) => tries as f64 * one_try,
            (false, true) => reading,
            (false, false) => self.size * self.size,
        };
        (50.0 + beyond) as usize
    }

    fn add(&mut self, part: &Expr, place: Place) -> Option<()> {
        match part {
            Expr::Concat(parts) => return self.add_sequence(parts, place),
            Expr::Repeat { child, lo, hi, .. } => return self.add_repeat(child, *lo, *hi, place),
            Expr::Alt(parts) => {
                return parts
                    .iter()
                    .try_for_each(|part| self.add(part, Place { is_optional: true, ..place }));
            }
            Expr::Group(inner) => return self.add(inner, place),
            Expr::LookAround(inner, _) | Expr::AtomicGroup(inner) => {
                self.backtracks = true;
                self.looks_in_loop |= place.is_in_loop;
                return self.add(inner, Place { is_last: false, ..place });
            }
            Expr::Backref { .. } => (self.backtracks, self.reads_far) = (true, true),
            Expr::Delegate { inner, casei, .. } => self.add_class(inner, *casei, place),
            Expr::Assertion(
                Assertion::StartText
                | Assertion::EndText
                | Assertion::StartLine { .. }
                | Assertion::EndLine { .. },
            )
            | Expr::Empty
            | Expr::Any { .. }
            | Expr::Literal { .. } => {}
            Expr::Assertion(_) | Expr::GeneralNewline { .. } | Expr::ContinueFromPreviousMatchEnd => {
                self.backtracks = true;
            }
            _ => return None,
        }
        self.size += place.copies;
        Some(())
    }

    fn add_class(&mut self, class: &str, ignores_case: bool, place: Place) {
        let count =
            |marks: &[&str]| marks.iter().map(|mark| class.matches(mark).count()).sum::<usize>() as f64;
        let properties = count(&[r"\p", r"\P"]);
        self.properties += place.copies * properties;
        if ignores_case && (properties > 0.0 || may_be_wide(class)) {
            self.foldings += properties + count(&["["]) + 2.0 * count(&["&&", "--", "~~"]);
        }
    }

    fn add_sequence(&mut self, parts: &[Expr], mut place: Place) -> Option<()> {
        for part in parts.iter().rev() {
            self.add(part, place)?;
            place.is_last &= matches!(part, Expr::Repeat { lo: 0, .. });
        }
        Some(())
    }

    fn add_repeat(&mut self, body: &Expr, least: usize, most: usize, place: Place) -> Option<()> {
        let is_loop = most == usize::MAX;
        if is_loop && !place.is_last {
            self.reads_far = true;
            self.rereads |= place.is_optional || !body.is_leaf_node();
        }
        let within = Place {
            copies: place.copies * if is_loop { least } else { most }.max(1) as f64,
            is_last: place.is_last && least <= 1,
            is_optional: true,
            is_in_loop: place.is_in_loop || is_loop,
        };
        self.add(body, within)
    }
}

/// Whether a class may hold more than a few thousand characters before it is negated as a whole.
fn may_be_wide(class: &str) -> bool {
    let is_high = |code: &str| code.find('}').is_none_or(|digits| digits > 3);
    let inside = class.strip_prefix('[').unwrap_or(class);
    ["[^", "[:^", r"\u", r"\U"].iter().any(|mark| inside.contains(mark))
        || inside.chars().any(|c| c > '\u{fff}')
        || inside.split(r"\x{").skip(1).any(is_high)
}
