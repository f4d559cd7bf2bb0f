//! Where the words of a text end.

/// A word that is shorter than this is never split by the edge of a cursor's window.
pub(super) const LONGEST_WORD: usize = 512;

#[inline(always)]
pub(super) fn is_separator(byte: u8) -> bool {
    byte.is_ascii_whitespace() || byte == b','
}

/// The length of the word that starts `text`. A stray control character starts a word of its own.
#[inline(always)]
pub(super) fn word_len(text: &[u8]) -> usize {
    const ONES: u64 = u64::from_le_bytes([1; 8]);
    // The lowest bit that this sets is in the first byte under `limit`.
    let under = |bytes: u64, limit: u8| bytes.wrapping_sub(ONES * u64::from(limit)) & !bytes & (ONES << 7);
    let mut len = text.len().min(1);
    while let Some(&eight) = text[len..].first_chunk() {
        let eight = u64::from_le_bytes(eight);
        let ends = under(eight, b' ' + 1) | under(eight ^ (ONES * u64::from(b',')), 1);
        if ends != 0 {
            return len + ends.trailing_zeros() as usize / 8;
        }
        len += 8;
    }
    len + text[len..].iter().take_while(|&&byte| byte > b' ' && byte != b',').count()
}
