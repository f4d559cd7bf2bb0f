//! Reads numbers as people write them.

/// What groups thousands with either decimal mark.
const SEPARATORS: [char; 6] = [' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’'];
const MINUS_SIGNS: [char; 2] = ['-', '−'];

/// What is known of a column's decimal mark.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Decimal {
    Point,
    Comma,
    /// Nothing has shown it, but the delimiter suggests a point: `1.234` is a fraction, `1,234` is ambiguous.
    LikelyPoint,
    /// Each cell must show it.
    Unknown,
}

/// Why a cell does not convert.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Misfit {
    /// It is not of the type at all.
    Form,
    Ambiguous,
    /// It is a number with the other decimal mark.
    OtherMark,
    Fraction,
    Range,
    /// A double would not keep all that it says.
    Lossy,
}

impl Decimal {
    /// The mark that [`short`] may take without a second thought. No cell has the byte 0xFF.
    pub fn sure_mark(self) -> u8 {
        match self {
            Self::Point | Self::LikelyPoint => b'.',
            Self::Comma => b',',
            Self::Unknown => 0xff,
        }
    }

    /// Puts the number in `plain` with a decimal point and no grouping. Its digits stay as they are.
    pub fn normalize(self, cell: &str, plain: &mut String) -> Result<(), Misfit> {
        let (mark, other) = if self == Self::Comma { (',', '.') } else { ('.', ',') };
        if !normalize(cell, mark, plain) {
            return match normalize(cell, other, plain) {
                true if self == Self::Unknown => Ok(()),
                true => Err(Misfit::OtherMark),
                false => Err(Misfit::Form),
            };
        }
        let is_in_doubt = match self {
            Self::Point | Self::Comma => false,
            Self::LikelyPoint => cell.contains(','),
            Self::Unknown => cell.contains([',', '.']),
        };
        if is_in_doubt {
            if normalize(cell, other, plain) {
                return Err(Misfit::Ambiguous);
            }
            normalize(cell, mark, plain);
        }
        Ok(())
    }

    pub fn double(self, cell: &str, plain: &mut String) -> Result<f64, Misfit> {
        if self.sure_mark() == b'.'
            && let Ok(value) = fast_float2::parse(cell)
        {
            return Ok(value);
        }
        self.normalize(cell, plain)?;
        fast_float2::parse(plain).map_err(|_| Misfit::Form)
    }

    pub fn integer<T: TryFrom<i64>>(self, cell: &str, plain: &mut String) -> Result<T, Misfit> {
        let value = cell.parse().or_else(|_| {
            self.normalize(cell, plain)?;
            let (whole, fraction) = plain.split_once('.').unwrap_or((plain, ""));
            if plain.contains(char::is_alphabetic) || fraction.contains(|digit| digit != '0') {
                return Err(Misfit::Fraction);
            }
            if whole.contains(char::is_numeric) { whole.parse().map_err(|_| Misfit::Range) } else { Ok(0) }
        })?;
        T::try_from(value).map_err(|_| Misfit::Range)
    }
}

/// Whether the cell is a number with either mark.
pub fn is_number(cell: &str) -> bool {
    let plain = &mut String::new();
    normalize(cell, '.', plain) || normalize(cell, ',', plain)
}

/// Whether the cell is a number with this decimal mark. If so, `plain` is that number as programs write it.
pub fn normalize(cell: &str, mark: char, plain: &mut String) -> bool {
    plain.clear();
    let cell = cell.trim();
    let body = cell.strip_prefix(MINUS_SIGNS).or(cell.strip_prefix('+')).unwrap_or(cell);
    if body.len() < cell.len() {
        plain.push(if cell.starts_with('+') { '+' } else { '-' });
    }
    if !body.starts_with(|first: char| first.is_ascii_digit() || first == mark) {
        plain.push_str(body);
        return ["nan", "inf", "infinity"].iter().any(|name| name.eq_ignore_ascii_case(body));
    }
    let (mantissa, exponent) =
        body.split_at(body.bytes().position(|byte| byte | 0x20 == b'e').unwrap_or(body.len()));
    let (whole, fraction) = mantissa.split_once(mark).unwrap_or((mantissa, ""));
    if !push_whole(whole, mark, plain) || !is_digits(fraction) || whole.len() + fraction.len() == 0 {
        return false;
    }
    if whole.len() < mantissa.len() {
        plain.extend([".", fraction]);
    }
    let Some((letter, power)) = exponent.split_at_checked(1) else { return true };
    let digits = power.strip_prefix(MINUS_SIGNS).or(power.strip_prefix('+')).unwrap_or(power);
    plain.extend([
        letter,
        if power.starts_with('−') { "-" } else { &power[..power.len() - digits.len()] },
        digits,
    ]);
    !digits.is_empty() && is_digits(digits)
}

fn is_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Adds the digits before the mark, if any grouping is regular: in threes, or as India does, `12,34,567`.
fn push_whole(whole: &str, mark: char, plain: &mut String) -> bool {
    let Some(separator) = whole.chars().find(|character| !character.is_ascii_digit()) else {
        plain.push_str(whole);
        return true;
    };
    let mut groups = whole.split(separator);
    plain.extend(groups.clone());
    let (first, last) = (groups.next().unwrap_or_default(), groups.next_back().unwrap_or_default());
    let is_in = |size| (1..=size).contains(&first.len()) && groups.clone().all(|group| group.len() == size);
    (separator == if mark == '.' { ',' } else { '.' } || SEPARATORS.contains(&separator))
        && whole.split(separator).all(is_digits)
        && !first.starts_with('0')
        && last.len() == 3
        && (is_in(3) || (separator == ',' && is_in(2)))
}

/// Whether `value` says all that the cell does. A code such as `007` or `+4930123`, or a long id, says more.
#[inline]
pub fn is_lossless(cell: &str, value: f64) -> bool {
    let body = cell.as_bytes().trim_ascii_start();
    if matches!(body, [b'+', ..] | [b'0', b'0'..=b'9', ..] | [b'-', b'0', b'0'..=b'9', ..]) {
        return false;
    }
    if body.len() <= 17 && value.is_normal() && value.abs() < 1e15 {
        return true;
    }
    let mantissa = body.split(|byte| byte | 0x20 == b'e').next().unwrap_or_default();
    let is_significant = |byte: &u8| matches!(byte, b'1'..=b'9');
    let Some(first) = mantissa.iter().position(is_significant) else { return true };
    let last = mantissa.iter().rposition(is_significant).unwrap_or(first);
    let digits = mantissa[first..=last].iter().filter(|byte| byte.is_ascii_digit()).count();
    digits <= 17 && value != 0.0 && value.is_finite() && (value.abs() < 1e15 || mantissa.len() < body.len())
}

/// Reads a number of up to eight characters and a sign, all at once. Most cells are such.
/// The cell is the first `length` bytes of `text`. The digits and the power of ten are both exact doubles,
/// so their quotient is correctly rounded.
#[inline(always)]
pub fn short(text: &[u8], length: usize, mark: u8) -> Option<f64> {
    const EACH: u64 = 0x0101_0101_0101_0101;
    const POWERS: [f64; 8] = [1.0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7];
    let sign = usize::from(*text.first()? == b'-');
    let length = length.wrapping_sub(sign);
    if !(1..=8).contains(&length) {
        return None;
    }
    // The last character goes to the top byte, and zeros come in before the first.
    let mut word = (u64::from_le_bytes(*text[sign..].first_chunk()?) ^ (EACH * 0x30)) << (64 - 8 * length);
    let others = (word.wrapping_add(EACH * 0x76) | word) & (EACH * 0x80);
    let mut places = 0;
    if others != 0 {
        let shift = others.trailing_zeros() - 7;
        if others & (others - 1) != 0 || (word >> shift) as u8 != mark ^ 0x30 || length == 1 {
            return None;
        }
        word = (word & (!0xff << shift)) | (word & !(!0 << shift)) << 8;
        places = 7 - shift as usize / 8;
    }
    word = (word.wrapping_mul(10) + (word >> 8)) & 0x00ff_00ff_00ff_00ff;
    word = (word.wrapping_mul(100) + (word >> 16)) & 0x0000_ffff_0000_ffff;
    let value = f64::from((word.wrapping_mul(10_000) + (word >> 32)) as u32) / POWERS[places];
    Some(f64::from_bits(value.to_bits() | (sign as u64) << 63))
}
