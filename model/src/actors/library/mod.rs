//! The library classes. To add one, declare its [`Class`] beside others of its subject and list it here.

mod arithmetic;
mod checks;
mod conversions;
mod expression;
mod logic;
mod sinks;
mod sources;

use super::actor::Class;

static CLASSES: &[Class] = &[
    sources::CONST,
    sources::STRING_CONST,
    sources::RAMP,
    sources::PULSE,
    sources::SINEWAVE,
    expression::EXPRESSION,
    arithmetic::SCALE,
    arithmetic::ADD_SUBTRACT,
    arithmetic::MULTIPLY_DIVIDE,
    arithmetic::TRIG_FUNCTION,
    logic::COMPARATOR,
    logic::EQUALS,
    logic::STRING_COMPARE,
    conversions::IN_UNITS_OF,
    conversions::TOKEN_TO_EXPRESSION,
    conversions::SAMPLE_DELAY,
    sinks::DISPLAY,
    sinks::SEQUENCE_PLOTTER,
    sinks::RECORDER,
    sinks::DISCARD,
    checks::TEST,
    checks::NON_STRICT_TEST,
];

/// The class with this full name.
pub(crate) fn class(name: &str) -> Option<&'static Class> {
    CLASSES.iter().find(|class| class.shape.class == name)
}

/// The last part of each class's name.
pub(crate) fn class_names() -> impl Iterator<Item = &'static str> {
    CLASSES.iter().filter_map(|class| class.shape.class.rsplit('.').next())
}
