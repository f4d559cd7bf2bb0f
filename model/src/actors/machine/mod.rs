//! Flat state machines: an FSMActor, or a ModalModel around its controller.

mod actions;
mod read;
mod states;

use deferent_core::Result;
use deferent_ptolemy::embedding::{Type, convert};

use super::actor::{Actor, Build, fires};
use super::firing::Firing;
use super::port::Port;
use super::setup::Setup;
use crate::tree::Role;

/// How to build a state machine of this class, if it is one.
pub(crate) fn builder(class: &str) -> Option<Build> {
    let in_family = |family| class.strip_prefix("ptolemy.domains.")?.strip_prefix(family);
    match in_family("fsm.").or_else(|| in_family("modal."))? {
        "kernel.FSMActor" => Some(|setup| Ok(Box::new(read::machine(setup, setup.entity)?))),
        "modal.ModalModel" => Some(modal_model),
        _ => None,
    }
}

/// The controller's ports are wired one to one, so the machine uses the outer ones directly.
fn modal_model(setup: &mut Setup) -> Result<Box<dyn Actor>> {
    if let Some(setting) = setup.world.setting(setup.entity, "directorClass") {
        let director = setup.world.string(setting)?;
        if !director.trim().ends_with(".kernel.FSMDirector") {
            return Err(setup
                .world
                .refusal(setting, format!("is {director}, but only an FSMDirector can be run")));
        }
    }
    let Some(controller) = setup.world.tree().child(setup.entity, Role::Entity, "_Controller") else {
        return Err(setup.world.refusal(setup.entity, "has no controller"));
    };
    for &port in setup.inputs.iter().chain(setup.outputs) {
        let tree = setup.world.tree();
        if let Some(inner) = tree.child(controller, Role::Port, &tree[port.id].name) {
            let ty = setup.world.written_type(inner)?;
            setup.declared.types.extend(ty.map(|ty| (port.id, ty)));
        }
    }
    let (mut machine, outputs) = (read::machine(setup, controller)?, setup.outputs.to_vec());
    fires(move |firing| {
        machine.fire(firing)?;
        outputs.iter().try_for_each(|&port| convert_sent(firing, port))
    })
}

/// A token arrives at a ModalModel's output from the inside, so it takes that port's type.
fn convert_sent(firing: &mut Firing, port: Port) -> Result<()> {
    let ty = &firing.types[port.id.index()];
    for channel in 0..port.width {
        if let Some(token) = firing.token(port, channel).filter(|_| *ty != Type::Unknown) {
            let converted = convert(&mut firing.cx, token, ty)?;
            firing.send_on(port, channel, converted);
        }
    }
    Ok(())
}
