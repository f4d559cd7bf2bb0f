//! Tells which encoding a name stands for, and which legacy one a text is in.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use deferent_core::{Error, Result};
use encoding_rs::{Encoding, WINDOWS_1252};

/// Names that Python and Windows use, and the web's list lacks.
const ALIASES: [(&str, &str); 9] = [
    ("utf8sig", "utf-8"),
    ("utf16", "utf-16le"),
    ("utf16le", "utf-16le"),
    ("utf16be", "utf-16be"),
    ("macroman", "macintosh"),
    ("cp932", "shift_jis"),
    ("cp936", "gbk"),
    ("cp949", "euc-kr"),
    ("cp950", "big5"),
];

/// The encoding that `--encoding` names.
pub fn named(label: &str) -> Result<&'static Encoding> {
    let bare = label.to_lowercase().replace(['-', '_'], "");
    let alias = ALIASES.iter().find(|(alias, _)| *alias == bare).map_or(bare.as_str(), |(_, label)| label);
    let known = [label, alias].iter().find_map(|label| Encoding::for_label_no_replacement(label.as_bytes()));
    known.ok_or_else(|| {
        Error::bad_value(format!("unknown encoding `{label}`")).with_help(
            "`--encoding` takes such names as utf-8, utf-16le, windows-1252, macintosh and shift_jis",
        )
    })
}

/// The likeliest encoding of bytes that are not UTF-8.
pub fn guess(bytes: &[u8]) -> &'static Encoding {
    let lines = bytes.split_inclusive(|byte| matches!(byte, b'\n' | b'\r')).filter(|line| !line.is_ascii());
    let sample: Vec<u8> = lines.flatten().copied().take(1 << 16).collect();
    let mut letters: Vec<u8> = sample.iter().copied().filter(|&byte| byte > 0x7f && byte != 0xa0).collect();
    let count = letters.len();
    letters.sort_unstable();
    letters.dedup();
    // A few accents fit many code pages, and the detector then picks any. Other scripts come in whole words.
    let has_words = runs(&sample).any(|(_, run)| run.len() >= 4);
    if letters.len() < 4 || (count < 12 && !has_words) {
        return WINDOWS_1252;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&sample, false);
    detector.guess(None, Utf8Detection::Deny)
}

/// Where text that was taken for `encoding` has UTF-8 in it, if it has more than chance explains.
pub fn find_utf8(bytes: &[u8], encoding: &'static Encoding) -> Option<usize> {
    // Two bytes are often valid by chance, so they count only as a Latin letter or sign.
    let is_utf8 = |run: &[u8]| (run.len() > 2 || run[0] <= 0xc5) && str::from_utf8(run).is_ok();
    let mut valid = runs(bytes).filter(|(_, run)| is_utf8(run));
    let (first, _) = valid.next()?;
    (encoding == WINDOWS_1252 || (1 + valid.count()) * 5 > runs(bytes).count()).then_some(first)
}

/// The stretches of bytes that are not ASCII, each after its position.
fn runs(bytes: &[u8]) -> impl Iterator<Item = (usize, &[u8])> {
    let mut end = 0;
    std::iter::from_fn(move || {
        let start = end + Encoding::ascii_valid_up_to(&bytes[end..]);
        end = start + bytes[start..].iter().take_while(|byte| !byte.is_ascii()).count();
        (start < end).then(|| (start, &bytes[start..end]))
    })
}
