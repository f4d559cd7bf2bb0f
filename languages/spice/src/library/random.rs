//! Random draws, one for each element, whose parameters that element gives. The host supplies the seed.

use std::ops::RangeInclusive;

use deferent_core::{Complex, Context, Effect, Element, Error, Library, Result};
use rand::RngExt;
use rand_distr::{Beta, Binomial, ChiSquared, Exp1, Gamma, Poisson, StandardNormal, StudentT};

use super::quoted;
use crate::vector::Vector;

pub(super) type Generator = rand::rngs::Xoshiro256PlusPlus;

/// Beyond these, rounding could keep a sampler rejecting for ever.
const SHAPES: RangeInclusive<f64> = 1e-15..=1e15;
const TRIALS: RangeInclusive<f64> = 0.0..=1e9;
const STEPS_PER_DRAW: usize = 8;

struct Distribution {
    name: &'static str,
    help: &'static str,
    example: [&'static str; 2],
    /// What its parameters must be.
    needs: &'static str,
    draw: Draw,
}

/// A draw gives `None` for parameters that the distribution does not take.
enum Draw {
    EachPart(fn(&mut Generator, f64) -> Option<f64>),
    /// The parts are two parameters. The number is the second one for a real argument.
    BothParts(f64, fn(&mut Generator, f64, f64) -> Option<f64>),
}

const DISTRIBUTIONS: &[Distribution] = &[
    Distribution {
        name: "rnd",
        help: "A uniform draw from 0 up to each part of each element.",
        example: ["floor(rnd(1))", "0"],
        needs: "a finite bound",
        draw: Draw::EachPart(|random, bound| bound.is_finite().then(|| bound * random.random::<f64>())),
    },
    Distribution {
        name: "ogauss",
        help: "`ogauss(sd,mean)`: a normal draw. The mean is 0 unless given.",
        example: ["ogauss(0,4)", "4"],
        needs: "a finite deviation and mean",
        draw: Draw::BothParts(0.0, |random, deviation, mean| {
            (deviation.is_finite() && mean.is_finite()).then(|| mean + deviation * normal(random))
        }),
    },
    Distribution {
        name: "exponential",
        help: "An exponential draw whose mean is each part of each element.",
        example: ["exponential(2) >= 0", "1"],
        needs: "a finite mean that is not negative",
        draw: Draw::EachPart(|random, mean| is_mean(mean).then(|| mean * random.sample::<f64, _>(Exp1))),
    },
    Distribution {
        name: "poisson",
        help: "A Poisson draw whose mean is each part of each element.",
        example: ["poisson(3) >= 0", "1"],
        needs: "a mean from 0 to 1e15",
        draw: Draw::EachPart(|random, mean| match mean {
            0.0 => Some(0.0),
            _ => Poisson::new(mean).ok().filter(|_| mean <= *SHAPES.end()).map(|law| random.sample(law)),
        }),
    },
    Distribution {
        name: "chisq",
        help: "A chi-squared draw whose degrees of freedom are each part of each element.",
        example: ["chisq(3) >= 0", "1"],
        needs: "degrees of freedom of 0, or from 1e-15 to 1e15",
        draw: Draw::EachPart(|random, freedom| match freedom {
            0.0 => Some(0.0),
            _ => Some(random.sample(ChiSquared::new(shape(freedom)?).ok()?)),
        }),
    },
    Distribution {
        name: "tdist",
        help: "A draw from Student's t whose degrees of freedom are each part of each element.",
        example: ["length(tdist(3*unitvec(5)))", "5"],
        needs: "degrees of freedom from 1e-15 to 1e15",
        draw: Draw::EachPart(|random, freedom| Some(random.sample(StudentT::new(shape(freedom)?).ok()?))),
    },
    Distribution {
        name: "beta",
        help: "`beta(a,b)`: a draw from the beta distribution. b is 1 unless given.",
        example: ["beta(2,3) <= 1", "1"],
        needs: "shapes from 1e-15 to 1e15",
        draw: Draw::BothParts(1.0, |random, a, b| Some(random.sample(Beta::new(shape(a)?, shape(b)?).ok()?))),
    },
    Distribution {
        name: "binomial",
        help: "`binomial(p,n)`: the number of successes in n trials of probability p. n is 1 unless given.",
        example: ["binomial(1,5)", "5"],
        needs: "a probability from 0 to 1, and from 0 to 1e9 trials",
        draw: Draw::BothParts(1.0, |random, probability, trials| {
            let trials = TRIALS.contains(&trials).then_some(trials as u64)?;
            Some(random.sample(Binomial::new(trials, probability).ok()?) as f64)
        }),
    },
    Distribution {
        name: "erlang",
        help: "`erlang(k,mean)`: a sum of k exponential draws, whose mean is 10 unless given.",
        example: ["erlang(3,2) >= 0", "1"],
        needs: "from 1 to 1e15 stages, and a finite mean that is not negative",
        draw: Draw::BothParts(10.0, |random, stages, mean| {
            let stages = shape(stages.trunc()).filter(|_| is_mean(mean))?;
            Some(mean / stages * random.sample(Gamma::new(stages, 1.0).ok()?))
        }),
    },
];

pub(super) fn declare(library: &mut Library) {
    for distribution in DISTRIBUTIONS {
        library
            .declare(distribution.name, distribution.help)
            .example(distribution.example[0], distribution.example[1])
            .having(Effect::Impure)
            .with(|cx: &mut Context, parameters: Vector| distribution.sample(cx, &parameters));
    }
}

impl Distribution {
    fn sample(&self, cx: &mut Context, parameters: &Vector) -> Result<Vector> {
        cx.charge(parameters.len() * STEPS_PER_DRAW)?;
        let random = cx.random();
        match self.draw {
            Draw::EachPart(draw) => {
                let mut draw = |x| draw(random, x).ok_or_else(|| self.refusal(&[x]));
                match parameters.as_reals() {
                    Some(xs) => gather(parameters, xs.iter().map(|&x| draw(x))),
                    None => gather(
                        parameters,
                        parameters.complexes().iter().map(|z| Ok(Complex::new(draw(z.re)?, draw(z.im)?))),
                    ),
                }
            }
            Draw::BothParts(second, draw) => {
                let mut draw = |a, b| draw(random, a, b).ok_or_else(|| self.refusal(&[a, b]));
                match parameters.as_reals() {
                    Some(xs) => gather(parameters, xs.iter().map(|&x| draw(x, second))),
                    None => gather(parameters, parameters.complexes().iter().map(|z| draw(z.re, z.im))),
                }
            }
        }
    }

    fn refusal(&self, parameters: &[f64]) -> Error {
        let given = parameters.iter().copied().map(quoted).collect::<Vec<_>>().join(" and ");
        Error::bad_value(format!("`{}` needs {}, but was given {given}", self.name, self.needs))
    }
}

fn gather<T: Element>(parameters: &Vector, draws: impl Iterator<Item = Result<T>>) -> Result<Vector> {
    Ok(parameters.like(draws.collect::<Result<_>>()?))
}

pub(super) fn normal(random: &mut Generator) -> f64 {
    random.sample(StandardNormal)
}

fn shape(x: f64) -> Option<f64> {
    SHAPES.contains(&x).then_some(x)
}

fn is_mean(x: f64) -> bool {
    (0.0..f64::INFINITY).contains(&x)
}
