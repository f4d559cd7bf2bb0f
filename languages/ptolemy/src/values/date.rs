//! Instants, each with the offset from UTC that it was written in.

use std::fmt;

use deferent_core::{Error, Extent, Object, Result, Value, excerpt};
use jiff::tz::{Offset, TimeZone};
use jiff::{Timestamp, ZonedDateTime};

#[derive(Clone, Debug)]
pub(crate) struct Date(pub ZonedDateTime);

impl Date {
    /// Reads `Wed Jan 02 03:04:05.006 -0700 2013`, where the fraction is optional.
    pub fn parse(text: &str) -> Result<Self> {
        let date = ZonedDateTime::strptime("%a %b %d %H:%M:%S%.f %z %Y", text.trim()).map_err(|error| {
            let error = Error::bad_value(format!(
                "cannot read the date \"{}\": {}",
                excerpt(text),
                excerpt(&error.to_string())
            ));
            error.with_help("a date is written \"Wed Jan 02 03:04:05.006 -0700 2013\"")
        })?;
        Ok(Self(date))
    }

    /// The instant that many milliseconds after the start of 1970, in UTC.
    pub fn from_milliseconds(milliseconds: i64) -> Result<Self> {
        let instant = Timestamp::from_millisecond(milliseconds)
            .map_err(|_| Error::bad_value("a date must lie between the years -9999 and 9999"))?;
        Ok(Self(instant.to_zoned_datetime(TimeZone::fixed(Offset::UTC))))
    }
}

impl fmt::Display for Date {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "date(\"{}\")", self.0.strftime("%a %b %d %H:%M:%S%.9f %z %Y"))
    }
}

impl Object for Date {
    fn extent(&self) -> Extent {
        Extent::flat(size_of::<Self>())
    }

    fn to_plain(&self) -> Option<Value> {
        Some(self.0.strftime("%Y-%m-%dT%H:%M:%S%.f%:z").to_string().into())
    }
}
