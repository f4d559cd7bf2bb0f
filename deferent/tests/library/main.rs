//! The public interface, as a host uses it.

mod built_ins;
mod charges;
mod engine;
mod extremes;
mod ftm;
mod hints;
mod hostile_files;
mod large_arrays;
mod limits;
mod messages;
mod models;
mod mworks;
mod printing;
mod program;
mod sandbox;
mod spice;
#[cfg(feature = "table")]
mod tables;

fn text(source: &str) -> String {
    deferent::eval(source).unwrap().to_string()
}

/// The text of a call. An FTM method is sent to a new object of its class, and any other to `receiver`.
fn call(
    language: deferent::Language,
    built_in: &deferent::BuiltIn,
    receiver: &str,
    arguments: &[&str],
) -> String {
    let name = built_in.name();
    match (language == deferent::Language::Ftm, built_in.is_method().then(|| name.split_once('.'))) {
        (true, Some(Some((class, method)))) => format!("((new {class}) {method} {})", arguments.join(" ")),
        (true, _) => format!("({name} {})", arguments.join(" ")),
        (false, Some(_)) => format!("{receiver}.{name}({})", arguments.join(", ")),
        (false, None) => format!("{name}({})", arguments.join(", ")),
    }
}
