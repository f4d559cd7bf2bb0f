//! How the simulators differ in the way that they store a point.

use super::header::Header;

/// A flag that SPICE knows but leaves out, as it is the default. Our own files have it: they may hold any
/// numbers at all, so nothing about them is to be guessed or repaired.
pub(super) const OUR_FLAG: &str = "padded";

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Dialect {
    /// WRspice, ngspice, Xyce and Spectre.
    #[default]
    Berkeley,
    Ltspice,
    Qspice,
}

/// How one value is stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Format {
    Single,
    Double,
    Complex,
}

/// What must be done to a stored value to get the true one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Repair {
    None,
    /// LTspice uses the sign of a time as a mark of its own.
    DropSign,
    /// ngspice leaves the imaginary part of a frequency uninitialised.
    DropImaginary,
}

impl Dialect {
    /// A plot with no title goes on from the one before, whose dialect is `previous`.
    pub fn of(header: &Header, is_wide: bool, previous: Self) -> Self {
        // Other programs pass `Command:` on when they rewrite a file, but not LTspice's other marks.
        let has_ltspice_marks = header.has_offset || header.has_flag("forward");
        if is_wide || (header.command.contains("ltspice") && has_ltspice_marks) {
            Self::Ltspice
        } else if header.command.starts_with("qspice") {
            Self::Qspice
        } else if header.title.is_none() {
            previous
        } else {
            Self::Berkeley
        }
    }

    /// The format of each variable.
    pub fn formats(self, header: &Header) -> Vec<Format> {
        let (scale, others) = match (self, header.has_flag("complex")) {
            (Self::Qspice, true) => (Format::Double, Format::Complex),
            (_, true) => (Format::Complex, Format::Complex),
            (Self::Ltspice, false) if !header.has_flag("double") => (Format::Double, Format::Single),
            (_, false) => (Format::Double, Format::Double),
        };
        (0..header.variables.len()).map(|index| if index == 0 { scale } else { others }).collect()
    }

    pub fn repair(self, header: &Header, index: usize) -> Repair {
        let is_named = |name: &str| header.variables[index].name.eq_ignore_ascii_case(name);
        match (self, index) {
            (Self::Ltspice, 0) if is_named("time") => Repair::DropSign,
            (Self::Berkeley, _) if is_named("frequency") && !header.has_flag(OUR_FLAG) => {
                Repair::DropImaginary
            }
            _ => Repair::None,
        }
    }
}

impl Format {
    /// Its size in binary data.
    pub fn bytes(self) -> u64 {
        match self {
            Self::Single => 4,
            Self::Double => 8,
            Self::Complex => 16,
        }
    }

    /// Its size in text.
    pub fn words(self) -> u64 {
        if self == Self::Complex { 2 } else { 1 }
    }
}
