//! How an element-wise function is stated, and applied to a number, to a vector and in the kernel.

use deferent_core::kernel::{BinaryOp, Builder, Reg, Type};
use deferent_core::{Complex, Context, FromValue, Library, Overload, Result, Value};

use super::formula::{Formula, constant};
use super::undefined_at;
use crate::vector::Vector;

/// For a function that has no vector code, beyond reading and writing the number.
pub(super) const STEPS_PER_SLOW_NUMBER: usize = 16;

pub(super) struct Rule {
    name: &'static str,
    aliases: &'static [&'static str],
    help: &'static str,
    example: [&'static str; 2],
    on_real: Formula,
    on_complex: OnComplex,
    /// The least and greatest numbers that `on_real` takes. One beyond them makes the whole vector complex.
    real_domain: [f64; 2],
    refusal: Refusal,
}

/// What a function makes of a complex vector.
#[derive(Clone, Copy)]
pub(super) enum OnComplex {
    /// It takes the real parts for a real vector.
    RealPart,
    /// It treats each part as a real number.
    EachPart,
    Each(fn(Complex) -> Complex),
    AllToReal(fn(&[Complex]) -> Vec<f64>),
    AllToComplex(fn(&[Complex]) -> Vec<Complex>),
}

/// The numbers at which a function is an error.
#[derive(Clone, Copy)]
pub(super) enum Refusal {
    Never,
    /// The negative numbers of a real vector.
    NegativeReals,
    NotPositive,
    PlusOrMinus(Complex),
}

impl Refusal {
    fn covers_real(self, x: f64) -> bool {
        match self {
            Self::Never => false,
            Self::NegativeReals => x < 0.0,
            Self::NotPositive => x <= 0.0,
            Self::PlusOrMinus(pole) => pole == x.abs().into(),
        }
    }
}

impl Rule {
    pub const fn new(
        name: &'static str,
        help: &'static str,
        on_real: Formula,
        on_complex: OnComplex,
    ) -> Self {
        let real_domain = [f64::NEG_INFINITY, f64::INFINITY];
        Self {
            name,
            aliases: &[],
            help,
            example: [""; 2],
            on_real,
            on_complex,
            real_domain,
            refusal: Refusal::Never,
        }
    }

    pub const fn example(self, source: &'static str, result: &'static str) -> Self {
        Self { example: [source, result], ..self }
    }

    pub const fn aliases(self, aliases: &'static [&'static str]) -> Self {
        Self { aliases, ..self }
    }

    pub const fn real_within(self, least: f64, greatest: f64) -> Self {
        Self { real_domain: [least, greatest], ..self }
    }

    /// A lowering gives up only outside the real domain, so no real that it should refuse may lie within.
    pub const fn refusing(self, refusal: Refusal) -> Self {
        Self { refusal, ..self }
    }

    fn leaves_the_reals(&self, x: f64) -> bool {
        x < self.real_domain[0] || x > self.real_domain[1]
    }

    fn apply(&self, cx: &mut Context, value: &Value) -> Result<Value> {
        match *value {
            Value::Double(x) if !self.leaves_the_reals(x) && !self.refusal.covers_real(x) => {
                Ok(self.on_real.apply(x).into())
            }
            _ => self.apply_to_vector(cx, &Vector::of(value)).map(Value::from),
        }
    }

    fn apply_to_vector(&self, cx: &mut Context, vector: &Vector) -> Result<Vector> {
        cx.charge(if matches!(self.on_real, Formula::Other(_)) {
            STEPS_PER_SLOW_NUMBER * vector.len()
        } else {
            0
        })?;
        cx.reserve::<f64>(vector.len())?;
        if vector.is_complex() && !matches!(self.on_complex, OnComplex::RealPart) {
            return self.apply_to_complex(cx, vector);
        }
        let xs = vector.real_parts();
        if let Some(&x) = xs.iter().find(|&&x| self.refusal.covers_real(x)) {
            return Err(undefined_at(self.name, x.into()));
        }
        if xs.iter().any(|&x| self.leaves_the_reals(x)) {
            cx.reserve::<[Complex; 2]>(vector.len())?;
            return self.apply_to_complex(cx, vector);
        }
        Ok(vector.like(self.on_real.apply_to_all(&xs)))
    }

    fn apply_to_complex(&self, cx: &mut Context, vector: &Vector) -> Result<Vector> {
        cx.charge(if matches!(self.on_complex, OnComplex::Each(_)) {
            STEPS_PER_SLOW_NUMBER * vector.len()
        } else {
            0
        })?;
        let zs = vector.complexes();
        if let Refusal::PlusOrMinus(pole) = self.refusal
            && let Some(&z) = zs.iter().find(|&&z| z == pole || z == -pole)
        {
            return Err(undefined_at(self.name, z));
        }
        let on_parts = |z: &Complex| Complex::new(self.on_real.apply(z.re), self.on_real.apply(z.im));
        Ok(match self.on_complex {
            OnComplex::RealPart => vector.like(self.on_real.apply_to_all(&vector.real_parts())),
            OnComplex::EachPart => vector.like(zs.iter().map(on_parts).collect()),
            OnComplex::Each(function) => vector.like(zs.iter().copied().map(function).collect()),
            OnComplex::AllToReal(function) => vector.like(function(&zs)),
            OnComplex::AllToComplex(function) => vector.like(function(&zs)),
        })
    }

    fn lower(&self, builder: &mut Builder, x: Reg) -> Option<Reg> {
        let x = builder.convert(x, Type::Double);
        let result = self.on_real.lower(builder, x)?;
        let [least, greatest] =
            self.real_domain.map(|bound| bound.is_finite().then(|| constant(builder, bound)));
        for (a, b) in least.map(|least| (x, least)).into_iter().chain(greatest.map(|greatest| (greatest, x)))
        {
            let is_outside = builder.binary(BinaryOp::Lt, a, b)?;
            builder.give_up_if(is_outside)?;
        }
        Some(result)
    }
}

pub(super) fn declare(library: &mut Library, rules: &'static [Rule]) {
    for rule in rules {
        let builtin = library
            .declare(rule.name, rule.help)
            .example(rule.example[0], rule.example[1])
            .add(Overload::new(&[Vector::KIND], Vector::KIND, |cx, arguments| rule.apply(cx, &arguments[0])))
            .lowered(|builder, arguments| rule.lower(builder, *arguments.first()?));
        for alias in rule.aliases {
            builtin.alias(alias);
        }
    }
}
