//! Which parameters hold expressions.

use super::Reading::{self, Lenient, Message, Strict, Target};
use crate::snippet::Dialect;

/// The kinds that a rule is for, or [`ANY_KIND`]; its parameters; and how to read them, if at all.
type Rule = (&'static [&'static str], &'static [&'static str], Option<Reading>);

const ANY_KIND: &[&str] = &[];
const UNNAMED: &str = "";

/// The first rule that fits holds.
#[rustfmt::skip]
const RULES: &[Rule] = &[
    (&["if", "when", "while", "assert", "wait", "wait_for_condition"], &[UNNAMED], Some(Strict)),
    (&["report"], &[UNNAMED], Some(Message)),
    (&["assignment"], &["value"], Some(Strict)),
    (&["assignment", "pulse"], &["variable"], Some(Target)),
    (&["range_replicator"], &["from", "to", "step"], Some(Strict)),
    // A replicator's variable need not be declared, and its values may be bare text.
    (&["range_replicator", "list_replicator"], &["variable", "values"], None),
    (&["drifting_grating", "moving_dots"], &["direction"], Some(Strict)),
    (&[
        "goto", "resource", "python_file", "python_resource", "run_python_file", "run_python_string", "wav_file",
        "audio_file", "image_file",
    ], &[UNNAMED], None),
    (ANY_KIND, &["message", "timeout_message", "text"], Some(Message)),
    (ANY_KIND, &[
        // Control and time
        "condition", "when", "duration", "timeout", "delay", "repeat_interval", "start_time", "nsamples",
        "data_interval", "update_interval",
        // Place and size
        "x_position", "y_position", "x_size", "y_size", "rotation", "trigger_width", "field_radius",
        "field_center_x", "field_center_y", "dot_size", "font_size",
        // Look and sound
        "color", "background_color", "alpha_multiplier", "spatial_frequency", "starting_phase", "speed", "std_dev",
        "mean", "dot_density", "coherence", "lifetime", "amplitude", "volume", "pan",
        // Eyes
        "trigger_watch_x", "trigger_watch_y", "width_samples", "saccade_entry_speed", "saccade_exit_speed",
    ], Some(Strict)),
    (ANY_KIND, &["trigger_flag", "predicted_output_time", "elapsed_time", "eye_state"], Some(Target)),
    (ANY_KIND, &[
        "tag", "type", "target", "timer", "path", "directory_path", "description", "desc", "full_name", "groups",
        "code", "pixel_buffer_expr", "font_name", "duration_units", "alt",
    ], None),
];

/// How `check` reads a parameter of a component of some kind. `None` leaves it out.
pub(super) fn of(kind: &str, parameter: &str, dialect: Dialect) -> Option<Reading> {
    let rule = RULES
        .iter()
        .find(|(kinds, names, _)| (kinds.is_empty() || kinds.contains(&kind)) && names.contains(&parameter));
    // An XML attribute or a string that has lost its quotes may be any text. The rest of MWEL is expressions.
    let is_text = dialect == Dialect::Plain;
    match rule {
        Some((.., Some(Message))) | None if !is_text => Some(Lenient),
        Some(&(.., reading)) => reading,
        None => None,
    }
}
