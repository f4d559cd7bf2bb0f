//! The read-only vectors of the plot `constants`.

use std::f64::consts::{E, PI, TAU};

use deferent_core::{Complex, Value};

use crate::unit::Unit;
use crate::vector::Vector;

const FLUX_QUANTUM: f64 = 2.067_833_848e-15;

const REALS: [(&str, f64, &str); 14] = [
    ("yes", 1.0, ""),
    ("true", 1.0, ""),
    ("no", 0.0, ""),
    ("false", 0.0, ""),
    ("pi", PI, ""),
    ("const_e", E, ""),
    ("const_c", 299_792_458.0, "M_S"),
    ("kelvin", -273.15, "C"),
    ("echarge", 1.602_176_634e-19, "Cl"),
    ("boltz", 1.380_649e-23, "VCl_C"),
    ("planck", 6.626_070_15e-34, "VClS"),
    ("phi0", FLUX_QUANTUM, "Wb"),
    ("phi0_2pi", FLUX_QUANTUM / TAU, "Wb"),
    ("temper", 25.0, "C"),
];

const IMAGINARY_UNIT: &str = "const_j";

pub(crate) fn get(name: &str) -> Option<Value> {
    if name.eq_ignore_ascii_case(IMAGINARY_UNIT) {
        return Some(Vector::new(vec![Complex::I]).into());
    }
    let &(_, number, unit) = REALS.iter().find(|(known, ..)| known.eq_ignore_ascii_case(name))?;
    Some(Vector { unit: Unit::parse(unit).unwrap_or_default(), ..Vector::new(vec![number]) }.into())
}

pub(crate) fn names() -> impl Iterator<Item = &'static str> {
    REALS.iter().map(|&(name, ..)| name).chain([IMAGINARY_UNIT])
}
