//! A figure as SVG. A label is only ever the escaped content of a `text` element.

use std::io::{self, Write};

use super::Point;
use super::figure::{Anchor, BACKGROUND, Color, FONT_SIZE, Figure, Mark};

const FONTS: &str = "Hack, Menlo, 'DejaVu Sans Mono', Consolas, monospace";

pub fn write(figure: &Figure, out: &mut dyn Write) -> io::Result<()> {
    let Figure { width, height, marks } = figure;
    write!(out, r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" "#)?;
    write!(out, r#"viewBox="0 0 {width} {height}" font-family="{FONTS}" font-size="{FONT_SIZE}" "#)?;
    writeln!(out, r#"fill="none" stroke-linecap="round" stroke-linejoin="round">"#)?;
    writeln!(out, r#"<rect width="{width}" height="{height}" rx="6" fill="{}"/>"#, hex(BACKGROUND))?;
    for mark in marks {
        match mark {
            Mark::Strokes { strokes, color, width } => {
                write!(out, r#"<path stroke="{}" stroke-width="{width}" d=""#, hex(*color))?;
                strokes.iter().try_for_each(|stroke| write_stroke(stroke, out))?;
                writeln!(out, r#""/>"#)
            }
            Mark::Text { text, at, anchor, color } => write_text(text, *at, *anchor, *color, out),
        }?;
    }
    writeln!(out, "</svg>")
}

fn write_stroke(stroke: &[Point], out: &mut dyn Write) -> io::Result<()> {
    for (index, [x, y]) in stroke.iter().enumerate() {
        write!(out, "{}{x:.1},{y:.1}", if index == 0 { 'M' } else { ' ' })?;
    }
    // A move alone draws nothing.
    if stroke.len() == 1 { write!(out, "h.01") } else { Ok(()) }
}

fn write_text(
    text: &str,
    [x, y]: Point,
    anchor: Anchor,
    color: Color,
    out: &mut dyn Write,
) -> io::Result<()> {
    let anchor = match anchor {
        Anchor::Start => "start",
        Anchor::Middle => "middle",
        Anchor::End => "end",
    };
    let text = text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    let (baseline, fill) = (y + 0.35 * FONT_SIZE, hex(color));
    writeln!(out, r#"<text x="{x:.1}" y="{baseline:.1}" text-anchor="{anchor}" fill="{fill}">{text}</text>"#)
}

fn hex([red, green, blue]: Color) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}
