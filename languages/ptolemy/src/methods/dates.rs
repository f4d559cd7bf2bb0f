//! The methods of dates. They read the date in its own offset from UTC, and number its parts as Java's `Calendar` does.

use deferent_core::{Item, Kind, Library, Value};
use jiff::ZonedDateTime;

use crate::overloads::DATE;
use crate::values::Date;

fn int(n: impl Into<i32>) -> Value {
    Value::Int(n.into())
}

/// The part, its type, and the name, help, example and result.
type Part = (fn(&ZonedDateTime) -> Value, Item, [&'static str; 4]);

const PARTS: [Part; 12] = [
    (|date| int(date.year()), Item::Int, ["getYear", "The year.", "date(0L).getYear()", "1970"]),
    (
        |date| int(date.month() - 1),
        Item::Int,
        ["getMonth", "The month, from 0 for January.", "date(0L).getMonth()", "0"],
    ),
    (
        |date| int(date.day()),
        Item::Int,
        ["getDay", "The day of the month, from 1.", "date(0L).getDay()", "1"],
    ),
    (
        |date| int(date.weekday().to_sunday_one_offset()),
        Item::Int,
        ["getDayOfWeek", "The day of the week, from 1 for Sunday.", "date(0L).getDayOfWeek()", "5"],
    ),
    (
        |date| int(date.hour()),
        Item::Int,
        ["getHour", "The hour, from 0 to 23.", "date(7200000L).getHour()", "2"],
    ),
    (|date| int(date.minute()), Item::Int, ["getMinute", "The minute.", "date(180000L).getMinute()", "3"]),
    (|date| int(date.second()), Item::Int, ["getSecond", "The second.", "date(4000L).getSecond()", "4"]),
    (
        |date| int(date.millisecond()),
        Item::Int,
        ["getMillisecond", "The millisecond within the second.", "date(4005L).getMillisecond()", "5"],
    ),
    (
        |date| int(date.microsecond()),
        Item::Int,
        [
            "getMicrosecond",
            "The microsecond within the millisecond.",
            "date(\"Thu Jan 01 00:00:00.001002 +0000 1970\").getMicrosecond()",
            "2",
        ],
    ),
    (
        |date| int(date.nanosecond()),
        Item::Int,
        [
            "getNanosecond",
            "The nanosecond within the microsecond.",
            "date(\"Thu Jan 01 00:00:00.000000003 +0000 1970\").getNanosecond()",
            "3",
        ],
    ),
    (
        |date| date.timestamp().as_millisecond().into(),
        Item::Long,
        [
            "getTimeInMilliseconds",
            "The milliseconds since the start of 1970 in UTC.",
            "date(\"Thu Jan 01 01:00:01 +0100 1970\").getTimeInMilliseconds()",
            "1000L",
        ],
    ),
    (
        |date| date.strftime("%z").to_string().into(),
        Item::Text,
        ["getTimezoneID", "The offset from UTC.", "date(0L).getTimezoneID()", "\"+0000\""],
    ),
];

pub(super) fn declare(methods: &mut Library) {
    for (part, item, [name, help, example, result]) in PARTS {
        let read = move |date: Value| date.downcast::<Date>().map(|date| part(&date.0)).unwrap_or_default();
        methods
            .declare(name, help)
            .example(example, result)
            .with(read)
            .taking(0, DATE)
            .giving(Kind::One(item));
    }
}
