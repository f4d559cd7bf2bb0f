//! Actors whose tokens are the results of a run.

use deferent_core::Result;
use deferent_ptolemy::embedding::Type;

use crate::actors::actor::{ATOMIC, Actor, Class, fires};
use crate::actors::setup::Setup;
use crate::facts::{Flow, Shape};

pub(super) const SINK: Shape =
    Shape { extends: "ptolemy.actor.lib.Sink", ports: &[("input", Flow::Inputs)], ..ATOMIC };

pub(super) const DISPLAY: Class = Class {
    shape: Shape { class: "ptolemy.actor.lib.gui.Display", extends: ATOMIC.extends, ..SINK },
    build: |setup| sink(setup, Type::General, None),
};

pub(super) const SEQUENCE_PLOTTER: Class = Class {
    shape: Shape { class: "ptolemy.actor.lib.gui.SequencePlotter", extends: ATOMIC.extends, ..SINK },
    build: |setup| {
        let plot = (setup.real("xInit")?, setup.real("xUnit")?);
        sink(setup, Type::Double, Some(plot))
    },
};

pub(super) const RECORDER: Class = Class {
    shape: Shape { class: "ptolemy.actor.lib.Recorder", ..SINK },
    build: |setup| sink(setup, Type::Unknown, None),
};

pub(super) const DISCARD: Class = Class {
    shape: Shape { class: "ptolemy.actor.lib.Discard", ..SINK },
    build: |setup| sink(setup, Type::Unknown, None),
};

fn sink(setup: &mut Setup, ty: Type, plot: Option<(f64, f64)>) -> Result<Box<dyn Actor>> {
    let input = setup.typed(setup.input("input")?, ty);
    setup.declared.sinks.push((input, plot));
    fires(|_| Ok(()))
}
