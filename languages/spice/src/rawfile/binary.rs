//! The numbers after `Binary:`.

use deferent_core::{Complex, Result};
use memchr::memmem;

use super::account::Allowance;
use super::cursor::Cursor;
use super::dialect::{Dialect, Format, OUR_FLAG};
use super::file::{CHUNK, RawFile};
use super::header::Header;

/// Where the values of one variable lie.
#[derive(Clone, Copy, Debug)]
pub(super) struct Place {
    first: u64,
    stride: u64,
    is_big_endian: bool,
}

/// Moves past the data at the cursor. Gives the number of whole points, and the place of each variable.
pub(super) fn survey(
    cursor: &mut Cursor,
    allowance: &mut Allowance,
    header: &Header,
    dialect: Dialect,
    formats: &[Format],
) -> Result<(u64, Vec<Place>)> {
    let (file, start) = (cursor.file, cursor.offset());
    let point_size: u64 = formats.iter().map(|format| format.bytes()).sum();
    let promised_end = header.points.and_then(|points| points.checked_mul(point_size)?.checked_add(start));
    let end = match promised_end.filter(|&end| end <= file.size()) {
        Some(end) => end,
        None => unfinished_end(file, allowance, header, start)?,
    };
    cursor.pass_binary(end);
    let points = (end - start) / point_size;
    let is_by_variable = header.has_flag("fastaccess");
    if is_by_variable && end > start && Some(points) != header.points {
        let cause = "it is stored variable by variable (`fastaccess`) and is cut short";
        return Err(file.error(format_args!("{cause}, at byte {end}")));
    }
    let is_big_endian =
        dialect == Dialect::Berkeley && is_big_endian(file, header, start, points * point_size)?;
    let places = formats.iter().scan(start, |next, format| {
        let (stride, step) = if is_by_variable {
            (format.bytes(), format.bytes() * points)
        } else {
            (point_size, format.bytes())
        };
        let first = std::mem::replace(next, *next + step);
        Some(Place { first, stride, is_big_endian })
    });
    Ok((points, places.collect()))
}

/// The end of data whose count is missing or too large. A later header must not be taken for numbers.
fn unfinished_end(file: &RawFile, allowance: &mut Allowance, header: &Header, start: u64) -> Result<u64> {
    match (find_header(file, allowance, start)?, header.points) {
        (Some(next), Some(points)) => Err(file.error(format_args!(
            "a plot starts before the last one has its {points} points, at byte {next}"
        ))),
        (next, _) => Ok(next.unwrap_or(file.size())),
    }
}

fn find_header(file: &RawFile, allowance: &mut Allowance, mut offset: u64) -> Result<Option<u64>> {
    const OVERLAP: usize = 32;
    let openings = ["Title: ", "Plotname: "].map(|opening| -> Vec<u8> {
        if file.is_wide { opening.bytes().flat_map(|byte| [byte, 0]).collect() } else { opening.into() }
    });
    let mut chunk = Vec::new();
    loop {
        let (left, wanted) = (file.size() - offset, (chunk.len() * 4).clamp(4 * OVERLAP, CHUNK));
        chunk.resize(left.min(wanted as u64) as usize, 0);
        allowance.charge_for_bytes(chunk.len() as u64)?;
        file.bytes.read_at(offset, &mut chunk)?;
        let found = openings.iter().filter_map(|opening| memmem::find(&chunk, opening)).min();
        if found.is_some() || chunk.len() as u64 == left {
            return Ok(found.map(|at| offset + at as u64));
        }
        offset += (chunk.len() - OVERLAP) as u64;
    }
}

/// No flag gives the byte order. Spectre, which is big-endian, shows in the layout of its header.
/// Strong evidence in the numbers overrules that: in the wrong order most have absurd exponents.
fn is_big_endian(file: &RawFile, header: &Header, start: u64, size: u64) -> Result<bool> {
    const SAMPLE: u64 = 512;
    const ENOUGH_EVIDENCE: usize = 4;
    if header.has_flag(OUR_FLAG) {
        return Ok(false);
    }
    let mut sample = vec![[0; 8]; (size / 8).min(SAMPLE) as usize];
    file.bytes.read_at(start, sample.as_flattened_mut())?;
    let absurd = |read: fn([u8; 8]) -> f64| {
        sample
            .iter()
            .map(|&bytes| read(bytes).abs())
            .filter(|x| *x != 0.0 && !(1e-60..1e40).contains(x))
            .count()
    };
    let (as_little, as_big) = (absurd(f64::from_le_bytes), absurd(f64::from_be_bytes));
    let refutes = |expected: usize, other: usize| expected >= ENOUGH_EVIDENCE && other == 0;
    Ok(if header.has_inline_variable { !refutes(as_big, as_little) } else { refutes(as_little, as_big) })
}

impl Place {
    pub fn visit(
        self,
        file: &RawFile,
        format: Format,
        len: usize,
        mut take: impl FnMut(Complex),
    ) -> Result<()> {
        let double =
            |bytes| if self.is_big_endian { f64::from_be_bytes(bytes) } else { f64::from_le_bytes(bytes) };
        match format {
            Format::Single => self.each(file, len, |bytes| take(f64::from(f32::from_le_bytes(bytes)).into())),
            Format::Double => self.each(file, len, |bytes| take(double(bytes).into())),
            Format::Complex => self.each(file, len, |bytes: [u8; 16]| {
                let (parts, _) = bytes.as_chunks();
                take(Complex::new(double(parts[0]), double(parts[1])));
            }),
        }
    }

    fn each<const SIZE: usize>(
        self,
        file: &RawFile,
        len: usize,
        mut take: impl FnMut([u8; SIZE]),
    ) -> Result<()> {
        /// Past this stride a read for each value is quicker than copying what lies between them.
        const SPARSE: usize = 8 << 10;
        let stride = self.stride as usize;
        let per_chunk = if stride > SPARSE { 1 } else { CHUNK / stride };
        let mut chunk = Vec::new();
        for done in (0..len).step_by(per_chunk) {
            chunk.resize((per_chunk.min(len - done) - 1) * stride + SIZE, 0);
            file.bytes.read_at(self.first + done as u64 * self.stride, &mut chunk)?;
            chunk.chunks(stride).filter_map(<[u8]>::first_chunk).for_each(|&bytes| take(bytes));
        }
        Ok(())
    }
}
