//! Where the numbers of one trace lie, and fetching them.

use std::sync::Arc;

use deferent_core::{Complex, Elements, Result};

use super::account::Account;
use super::dialect::{Format, Repair};
use super::file::RawFile;
use super::{binary, text};

#[derive(Clone, Debug)]
pub(super) struct Column {
    pub file: Arc<RawFile>,
    pub format: Format,
    pub repair: Repair,
    pub place: Place,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Place {
    Binary(binary::Place),
    Text(text::Place),
}

impl Column {
    pub fn decode(&self, account: &mut dyn Account, len: usize) -> Result<Elements> {
        if self.format == Format::Complex {
            self.collect(account, len, |z| z).map(Elements::Complex)
        } else {
            self.collect(account, len, |z| z.re).map(Elements::Double)
        }
    }

    fn collect<T>(
        &self,
        account: &mut dyn Account,
        len: usize,
        convert: impl Fn(Complex) -> T,
    ) -> Result<Vec<T>> {
        account.reserve(len.saturating_mul(size_of::<T>()))?;
        let mut numbers = Vec::new();
        numbers.try_reserve_exact(len).map_err(|_| self.file.error("a trace does not fit in memory"))?;
        self.visit(account, len, |z| numbers.push(convert(z)))?;
        Ok(numbers)
    }

    /// Hands each of the first `len` values to `take`.
    fn visit(&self, account: &mut dyn Account, len: usize, mut take: impl FnMut(Complex)) -> Result<()> {
        account.charge(len)?;
        let repair = self.repair;
        let take = |z: Complex| {
            take(match repair {
                Repair::None => z,
                Repair::DropSign => z.re.abs().into(),
                Repair::DropImaginary => z.re.into(),
            });
        };
        match self.place {
            Place::Binary(place) => place.visit(&self.file, self.format, len, take),
            Place::Text(place) => place.visit(&self.file, self.format, len, take),
        }
    }

    /// `[runs, points]`, if this scale returns to its first value at even intervals and nowhere else.
    pub fn even_runs(&self, account: &mut dyn Account, len: usize) -> Result<Option<[usize; 2]>> {
        let (mut first, mut period, mut is_even, mut index) = (None, None, true, 0usize);
        self.visit(account, len, |z| {
            let starts_run = *first.get_or_insert(z.re) == z.re;
            match period {
                Some(period) => is_even &= starts_run == index.is_multiple_of(period),
                None if starts_run && index > 0 => period = Some(index),
                None => {}
            }
            index += 1;
        })?;
        Ok(period
            .filter(|&period| is_even && period > 1 && len.is_multiple_of(period))
            .map(|period| [len / period, period]))
    }
}
