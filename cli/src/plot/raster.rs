//! A figure as a PNG, with smooth lines and a built-in font.

use std::convert::Infallible;
use std::io::{self, Write};
use std::ops::Range;

use plotters::style::{FontDesc, FontFamily, FontStyle, register_font};
use unicode_width::UnicodeWidthChar;

use super::Point;
use super::figure::{Anchor, BACKGROUND, COLUMN, Color, FONT_SIZE, Figure, Mark};

/// Pixels to a unit of the figure, for a picture that is sharp on a dense screen.
const ZOOM: f64 = 2.0;

/// The rasterizer sizes a font by the height of its line, which in Hack is this many ems.
const LINE_HEIGHT: f64 = 1.164;

pub fn write(figure: &Figure, out: &mut dyn Write) -> io::Result<()> {
    register_font("monospace", FontStyle::Normal, epaint_default_fonts::HACK_REGULAR)
        .map_err(|_| io::Error::other("the built-in font is damaged"))?;
    let mut canvas = Canvas::new((figure.width * ZOOM) as usize, (figure.height * ZOOM) as usize);
    for mark in &figure.marks {
        match mark {
            Mark::Strokes { strokes, color, width } => {
                strokes.iter().for_each(|stroke| canvas.stroke(stroke, width * ZOOM / 2.0));
                canvas.paint(*color);
            }
            Mark::Text { text, at, anchor, color } => {
                canvas.text(text, *at, *anchor);
                canvas.paint(*color);
            }
        }
    }
    let mut encoder = png::Encoder::new(out, canvas.width as u32, canvas.height as u32);
    encoder.set_color(png::ColorType::Rgb);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(canvas.pixels.as_flattened())?;
    Ok(writer.finish()?)
}

/// A mark is first gathered in a mask and then painted, so that it does not darken where it meets itself.
struct Canvas {
    width: usize,
    height: usize,
    pixels: Vec<Color>,
    mask: Vec<u8>,
    /// The pixels whose mask is not 0.
    covered: Vec<usize>,
}

impl Canvas {
    fn new(width: usize, height: usize) -> Self {
        let count = width * height;
        Self { width, height, pixels: vec![BACKGROUND; count], mask: vec![0; count], covered: Vec::new() }
    }

    fn cover(&mut self, x: usize, y: usize, part: f64) {
        let (at, part) = (y * self.width + x, (part * 255.0) as u8);
        if x < self.width && y < self.height && part > self.mask[at] {
            if self.mask[at] == 0 {
                self.covered.push(at);
            }
            self.mask[at] = part;
        }
    }

    fn paint(&mut self, color: Color) {
        for at in self.covered.drain(..) {
            let part = u16::from(std::mem::take(&mut self.mask[at]));
            for (old, new) in self.pixels[at].iter_mut().zip(color) {
                *old = ((u16::from(*old) * (255 - part) + u16::from(new) * part) / 255) as u8;
            }
        }
    }

    fn stroke(&mut self, points: &[Point], radius: f64) {
        let mut points = points.iter().map(|point| point.map(|coordinate| coordinate * ZOOM)).peekable();
        let Some(mut from) = points.peek().copied() else { return };
        for to in points {
            self.segment(from, to, radius);
            from = to;
        }
    }

    /// Covers each pixel by how near it is to the segment.
    fn segment(&mut self, [x0, y0]: Point, [x1, y1]: Point, radius: f64) {
        let (dx, dy, reach) = (x1 - x0, y1 - y0, radius + 0.5);
        let square = (dx * dx + dy * dy).max(f64::MIN_POSITIVE);
        for row in pixels_near(y0, y1, reach) {
            let y = row as f64 + 0.5 - y0;
            // Only this stretch of the segment is within reach of the row.
            let along = |y: f64| (y / dy).clamp(0.0, 1.0);
            let (start, end) = if dy == 0.0 { (0.0, 1.0) } else { (along(y - reach), along(y + reach)) };
            for column in pixels_near(x0 + start * dx, x0 + end * dx, reach) {
                let x = column as f64 + 0.5 - x0;
                let nearest = ((x * dx + y * dy) / square).clamp(0.0, 1.0);
                let (across, down) = (x - nearest * dx, y - nearest * dy);
                self.cover(column, row, reach - (across * across + down * down).sqrt());
            }
        }
    }

    fn text(&mut self, text: &str, [x, y]: Point, anchor: Anchor) {
        let advance = |c: char| c.width().unwrap_or(0) as f64 * COLUMN;
        let width: f64 = text.chars().map(advance).sum();
        let mut left = match anchor {
            Anchor::Start => x,
            Anchor::Middle => x - width / 2.0,
            Anchor::End => x - width,
        };
        for c in text.chars() {
            self.glyph(c, (left + advance(c) / 2.0) * ZOOM, (y + 0.35 * FONT_SIZE) * ZOOM);
            left += advance(c);
        }
    }

    /// The rasterizer drops a glyph's side bearing, so each is centred in its column.
    fn glyph(&mut self, c: char, middle: f64, baseline: f64) {
        // It puts the baseline at half the size, which has to be a whole pixel.
        let size = (FONT_SIZE * ZOOM * LINE_HEIGHT / 2.0).round() * 2.0;
        let mut ink = Vec::new();

        _ = FontDesc::new(FontFamily::Monospace, size, FontStyle::Normal).draw(
            &c.to_string(),
            (0, 0),
            |x, y, part| {
                ink.push((f64::from(x), f64::from(y), f64::from(part)));
                Ok::<(), Infallible>(())
            },
        );
        let width = ink.iter().map(|&(x, ..)| x + 1.0).fold(0.0, f64::max);
        let (left, top) = ((middle - width / 2.0).round(), (baseline - size / 2.0).round());
        ink.into_iter().for_each(|(x, y, part)| self.cover((left + x) as usize, (top + y) as usize, part));
    }
}

fn pixels_near(a: f64, b: f64, reach: f64) -> Range<usize> {
    (a.min(b) - reach) as usize..(a.max(b) + reach).ceil() as usize
}
