//! Random draws. The host supplies the seed.

use deferent_core::kernel::Function::Log;
use deferent_core::{Context, Effect, Error, Item, Kind, Library, Result, Value};
use rand::RngExt;

use crate::convert::stand_in;

pub(super) fn declare(library: &mut Library) {
    library
        .declare("rand", "A uniform float from 0 up to 1, or from a first number up to a second.")
        .example("floor(rand(3, 4))", "3")
        .having(Effect::Impure)
        .with(uniform)
        .with(|cx: &mut Context, low: f64, high: f64| {
            if high < low {
                Value::Long(backwards(cx))
            } else {
                Value::Double(low + (high - low) * uniform(cx))
            }
        })
        .giving(Kind::One(Item::Double));
    library
        .declare("disc_rand", "A uniform integer from the first to the second, both included.")
        .example("abs(2 * disc_rand(0, 1) - 1)", "1")
        .having(Effect::Impure)
        .with(
            |cx: &mut Context, low: i64, high: i64| {
                if high < low { backwards(cx) } else { cx.random().random_range(low..=high) }
            },
        );
    library
        .declare("geom_rand", "The number of failures before a success of this probability, given that it is at most a maximum.")
        .example("geom_rand(1, 5)", "0")
        .having(Effect::Impure)
        .with(geometric);
    library
        .declare("exp_rand", "An exponential float of this mean, plus a minimum that is 0 unless given, and below a maximum if one is given.")
        .example("floor(exp_rand(0.1, 2, 3))", "2")
        .having(Effect::Impure)
        .with(|cx: &mut Context, beta: f64| exponential(cx, beta, 0.0, f64::INFINITY))
        .with(|cx: &mut Context, beta: f64, least: f64| exponential(cx, beta, least, f64::INFINITY))
        .with(exponential);
}

fn uniform(cx: &mut Context) -> f64 {
    cx.random().random()
}

fn backwards(cx: &mut Context) -> i64 {
    stand_in(cx, Error::bad_value("the upper bound is below the lower, which gives 0"), 0)
}

/// Drawing again while the result is too large could take for ever, so this inverts the truncated distribution.
fn geometric(cx: &mut Context, probability: f64, most: i64) -> i64 {
    let (fault, result) = match probability {
        _ if most <= 0 => ("the maximum must be positive", 0),
        1.0 => return 0,
        p if p > 1.0 => ("the probability cannot be above 1", 0),
        p if p > 0.0 => {
            let log_failure = libm::log1p(-p);
            let share_within = -libm::expm1(log_failure * (most as f64 + 1.0));
            return ((libm::log1p(-share_within * uniform(cx)) / log_failure) as i64).min(most);
        }
        _ => ("the probability must be positive", most),
    };
    stand_in(cx, Error::bad_value(format!("{fault}, so this gives {result}")), result)
}

fn exponential(cx: &mut Context, beta: f64, least: f64, most: f64) -> Result<f64> {
    const MOST_DRAWS: usize = 100;
    let rules = [
        (beta > 0.0, "the mean must be positive"),
        (least >= 0.0, "the minimum cannot be negative"),
        (most > least, "the maximum must be above the minimum"),
    ];
    if let Some((_, broken)) = rules.into_iter().find(|(holds, _)| !holds) {
        return Err(Error::bad_value(broken));
    }
    let draw = (0..MOST_DRAWS).map(|_| least - beta * Log.apply(1.0 - uniform(cx))).find(|&x| x < most);
    Ok(draw.unwrap_or_else(|| {
        stand_in(
            cx,
            Error::bad_value(format!("{MOST_DRAWS} draws were all too large, so this gives the maximum")),
            most,
        )
    }))
}
