//! The pieces that messages are made of.

/// The start of a user's text, short and on one line, for quoting in a message.
pub fn excerpt(text: &str) -> String {
    const LONGEST: usize = 80;
    let mut characters = text.trim().chars().map(|c| if c.is_control() { ' ' } else { c });
    let mut start: String = characters.by_ref().take(LONGEST).collect();
    if characters.next().is_some() {
        start.push_str("...");
    }
    start
}

/// `1 argument`, `2 arguments`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
