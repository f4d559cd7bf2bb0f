//! The clock, the displays and selection variables.

use deferent_core::{Context, Effect, Error, ErrorKind, Kind, Library, Result, Text, Value, excerpt};

use crate::convert::{ZERO, stand_in};
use crate::loaded::{Loaded, is_selectable};
use crate::selection::with_selection;
use crate::{Dictionary, Display, Rig};

pub(super) fn declare(library: &mut Library) {
    library
        .declare("now", "The microseconds on the experiment's clock.")
        .example("now() <= now()", "true")
        .having(Effect::Impure)
        .with(|cx: &mut Context| cx.host.clock());
    library
        .declare("timer_expired", "A timer's value as an integer: 1 once it has expired.")
        .alias("timerexpired")
        .example("timer_expired(true)", "1")
        .with(|expired: i64| expired)
        .lowered(|_, x| Some(x[0]));
    declare_displays(library);
    library
        .declare("selection", "A tentative draw of the selection variable of this name, counted from 0.")
        .example("[side, selection('side', 0)]", "[\"left\", \"left\"]")
        .having(Effect::Impure)
        .with(tentative_draw);
    library
        .declare("num_accepted", "How many draws of the selection variable of this name were accepted; 0 for a block, a trial or a list.")
        .alias("numaccepted")
        .example("num_accepted('side')", "0")
        .having(Effect::Impure)
        .with(accepted_draws);
}

fn tentative_draw(cx: &mut Context, name: Text, number: i64) -> Result<Value> {
    let draw = with_selection(cx, &name, |_, selection| selection.tentative(number.try_into().ok()?))?;
    Ok(draw.unwrap_or_else(|| {
        let warning = format!("`{}` has no tentative draw {number}, which gives 0", &*name);
        stand_in(cx, Error::bad_value(warning), ZERO)
    }))
}

fn accepted_draws(cx: &mut Context, name: Text) -> Result<i64> {
    with_selection(cx, &name, |_, selection| selection.accepted() as i64)
        .or_else(|error| if is_selectable(cx, &name) { Ok(0) } else { Err(error) })
}

fn declare_displays(library: &mut Library) {
    library
        .declare("refresh_rate", "The frames in a second of the main display, or of the one named.")
        .alias("refreshrate")
        .example("refresh_rate()", "60")
        .with(|cx: &mut Context| main_display(cx).hertz())
        .with(|cx: &mut Context, name: Text| named_display(cx, &name).map(Display::hertz));
    library
        .declare(
            "next_frame_time",
            "When the next frame appears on the main display, or on the one named, in microseconds.",
        )
        .alias("nextframetime")
        .example("now() < next_frame_time()", "true")
        .having(Effect::Impure)
        .with(|cx: &mut Context| next_frame(cx, main_display(cx)))
        .with(|cx: &mut Context, name: Text| named_display(cx, &name).map(|display| next_frame(cx, display)));
    library
        .declare("display_bounds", "The edges `left`, `right`, `bottom` and `top` in degrees, or one of them. A display's name may come first.")
        .example("display_bounds('left')", "-26.57")
        .with(|cx: &mut Context| bounds(main_display(cx)))
        .giving(Kind::Record)
        .with(edge_or_bounds)
        .with(|cx: &mut Context, name: Text, side: Text| edge(named_display(cx, &name)?, &side));
}

/// What the host says of the main display comes before what the experiment says.
fn main_display(cx: &Context) -> Display {
    let loaded = cx.state::<Loaded>().map(|loaded| loaded.display).unwrap_or_default();
    cx.state::<Rig>().and_then(|rig| rig.main_display).unwrap_or_default().or(loaded)
}

fn named_display(cx: &Context, name: &str) -> Result<Display> {
    let display = cx.state::<Rig>().and_then(|rig| rig.named_displays.get(name)).copied();
    display.ok_or_else(|| {
        Error::new(ErrorKind::Name, format!("there is no display `{}`", excerpt(name)))
            .suggesting(name, edges(Display::default()).map(|(edge, _)| edge))
    })
}

fn next_frame(cx: &Context, display: Display) -> i64 {
    let (now, period) = (cx.host.clock(), 1e6 / display.hertz());
    ((((now as f64 / period).floor() + 1.0) * period).ceil() as i64).max(now.saturating_add(1))
}

fn edges(display: Display) -> [(&'static str, f64); 4] {
    let (right, top) = display.corner();
    [("left", -right), ("right", right), ("bottom", -top), ("top", top)]
}

fn bounds(display: Display) -> Value {
    Value::object(
        edges(display)
            .into_iter()
            .map(|(edge, degrees)| (edge.into(), degrees.into()))
            .collect::<Dictionary>(),
    )
}

/// A lone word names an edge of the main display, or else another display.
fn edge_or_bounds(cx: &mut Context, word: Text) -> Result<Value> {
    edge(main_display(cx), &word).map(Value::from).or_else(|_| named_display(cx, &word).map(bounds))
}

fn edge(display: Display, name: &str) -> Result<f64> {
    let found = edges(display).into_iter().find(|&(edge, _)| edge == name);
    found
        .map(|(_, degrees)| degrees)
        .ok_or_else(|| Error::bad_value(format!("`{}` is not left, right, bottom or top", excerpt(name))))
}
