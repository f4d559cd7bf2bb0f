//! Methods that read the two columns of an `fmat` as real and imaginary parts.

use deferent_core::{Context, Library, Result, Value};
use deferent_numeric::complex::{Complex, magnitude};
use deferent_numeric::transform;

use super::access;
use super::arguments::{check_count, only};
use super::commands::edit;
use super::sheet::Sheet;
use super::view::is_floats;
use crate::atom::{decline, number};
use crate::instance::make_room;
use crate::numeric::formulas::LOG_OF_ZERO;

type Conversion = fn(Complex) -> Complex;

/// Name, help, the columns left, conversion, example and its result.
const CONVERSIONS: &[(&str, &str, usize, Conversion, &str, &str)] = &[
    (
        "fmat.cabs",
        "Leaves one column: the magnitudes of the complex rows.",
        1,
        |z| magnitude(z).into(),
        "(list ((new fmat 1 2 3 4) cabs))",
        "5.",
    ),
    (
        "fmat.csqrabs",
        "Leaves one column: the squared magnitudes of the complex rows.",
        1,
        |z| z.norm_sqr().into(),
        "(list ((new fmat 1 2 3 4) csqrabs))",
        "25.",
    ),
    (
        "fmat.clogabs",
        "Leaves one column: the logarithms of the magnitudes of the complex rows.",
        1,
        logarithm,
        "(list ((new fmat 1 2 0 1) clogabs))",
        "0.",
    ),
    (
        "fmat.polar",
        "Turns complex rows into magnitude and phase.",
        2,
        |z| Complex::new(magnitude(z), phase(z)),
        "(list ((new fmat 1 2 0 2) polar))",
        "2. 1.570796",
    ),
    (
        "fmat.rect",
        "Turns magnitude and phase into complex rows.",
        2,
        |z| from_polar(z.re, z.im),
        "(list ((new fmat 1 2 2 0) rect))",
        "2. 0.",
    ),
    (
        "fmat.clog",
        "Takes the logarithm of each complex row.",
        2,
        logarithm,
        "(list ((new fmat 1 2 0 1) clog))",
        "0. 1.570796",
    ),
    (
        "fmat.cexp",
        "Takes the exponential of each complex row.",
        2,
        |z| from_polar(libm::exp(z.re), z.im),
        "(list ((new fmat 1 2) cexp))",
        "1. 0.",
    ),
];

pub(super) fn declare(library: &mut Library) {
    for &(name, help, columns, convert, source, result) in CONVERSIONS {
        edit(library, name, help, move |cx, sheet, arguments| {
            check_count(arguments, 0, 0)?;
            map_rows(cx, sheet, columns, |_, z| convert(z))
        })
        .example(source, result);
    }
    edit(
        library,
        "fmat.cmul",
        "Multiplies the complex rows by x: a number, or an fmat of one column or two.",
        multiply,
    )
    .example("(list ((new fmat 1 2 3 4) cmul (new fmat 1 2 0 1)))", "-4. 3.");
    edit(
        library,
        "fmat.fft",
        "The unscaled Fourier transform; a real column of n gives n / 2 + 1 complex rows.",
        |cx, sheet, arguments| fourier(cx, sheet, arguments, forward),
    )
    .example("(list ((new fmat 2 1 1 2) fft))", "3. 0. -1. 0.");
    edit(library, "fmat.ifft", "The inverse of `fft` on complex rows.", |cx, sheet, arguments| {
        fourier(cx, sheet, arguments, inverse)
    })
    .example("(list ((new fmat 2 2 3 0 -1 0) ifft))", "1. 0. 2. 0.");
    edit(library, "fmat.rifft", "The inverse of `fft` on a real column.", |cx, sheet, arguments| {
        fourier(cx, sheet, arguments, inverse_real)
    })
    .example("(list ((new fmat 2 2 3 0 -1 0) rifft))", "1. 2.");
}

fn phase(z: Complex) -> f64 {
    libm::atan2(z.im, z.re)
}

fn from_polar(radius: f64, angle: f64) -> Complex {
    Complex::new(radius * libm::cos(angle), radius * libm::sin(angle))
}

fn logarithm(z: Complex) -> Complex {
    Complex::new(if z == Complex::ZERO { LOG_OF_ZERO } else { libm::log(magnitude(z)) }, phase(z))
}

fn row_of(sheet: &Sheet, row: usize) -> Complex {
    Complex::new(sheet.at(row, 0).into(), sheet.at(row, 1).into())
}

fn rows_of(sheet: &Sheet) -> Vec<Complex> {
    (0..sheet.rows).map(|row| row_of(sheet, row)).collect()
}

/// With one column, only the real parts are kept.
fn sheet_of(rows: impl ExactSizeIterator<Item = Complex>, columns: usize) -> Sheet {
    Sheet {
        rows: rows.len(),
        columns,
        cells: rows.flat_map(|z| [z.re as f32, z.im as f32].into_iter().take(columns)).collect(),
    }
}

fn map_rows(
    cx: &mut Context,
    sheet: &mut Sheet,
    columns: usize,
    convert: impl Fn(usize, Complex) -> Complex,
) -> Result<()> {
    if sheet.columns != 2 {
        return decline(cx, "complex numbers need an fmat of two columns");
    }
    *sheet = sheet_of((0..sheet.rows).map(|row| convert(row, row_of(sheet, row))), columns);
    Ok(())
}

fn multiply(cx: &mut Context, sheet: &mut Sheet, arguments: &[Value]) -> Result<()> {
    let operand = only(arguments)?;
    if !is_floats(operand) {
        let factor = number(operand)?;
        return map_rows(cx, sheet, 2, |_, z| z * factor);
    }
    let factors = access::copy(cx, operand)?;
    map_rows(cx, sheet, 2, |row, z| if row < factors.rows { z * row_of(&factors, row) } else { z })
}

fn fourier(
    cx: &mut Context,
    sheet: &mut Sheet,
    arguments: &[Value],
    transform: fn(&Sheet) -> Sheet,
) -> Result<()> {
    /// Complex numbers per row, for the buffers and the plan's tables.
    const WORKSPACE: usize = 8;
    check_count(arguments, 0, 0)?;
    if sheet.rows < 2 || !(1..=2).contains(&sheet.columns) {
        return decline(cx, "a Fourier transform needs one column or two, and at least two rows");
    }
    make_room::<Complex>(cx, sheet.rows.saturating_mul(WORKSPACE))?;
    *sheet = transform(sheet);
    Ok(())
}

fn forward(sheet: &Sheet) -> Sheet {
    if sheet.columns == 1 {
        return sheet_of(
            transform::real_fft(&sheet.doubles().collect::<Vec<_>>(), sheet.rows).into_iter(),
            2,
        );
    }
    let mut rows = rows_of(sheet);
    transform::fft(&mut rows);
    sheet_of(rows.into_iter(), 2)
}

fn inverse(sheet: &Sheet) -> Sheet {
    let mut rows = rows_of(sheet);
    transform::inverse_fft(&mut rows);
    sheet_of(rows.into_iter(), 2)
}

fn inverse_real(sheet: &Sheet) -> Sheet {
    Sheet::column(
        transform::inverse_real_fft(&rows_of(sheet), 2 * (sheet.rows - 1))
            .into_iter()
            .map(|x| x as f32)
            .collect(),
    )
}
