//! Words that hold an operator, for want of spaces.

/// If the word is an operator and then a number, such as `-1` or `*2`: the two, set apart.
pub(super) fn split_operator(word: &str) -> Option<String> {
    let (operator, number) = word.split_at(word.find(|c| !"+-*/%^<>=!".contains(c))?);
    let is_number = number.starts_with(|first: char| first.is_ascii_digit() || first == '.');
    (is_number && crate::syntax::is_operator(operator)).then(|| format!("{operator} {number}"))
}

/// If the word has operators after a name or a number, such as `$1*2`: the same with spaces round them.
pub(super) fn spaced(word: &str) -> Option<String> {
    // A hyphen is common in names, but not in one that starts with a digit.
    let is_numeric = word.trim_start_matches('$').starts_with(|first: char| first.is_ascii_digit());
    let is_mark = |c: char| "+*/^<>".contains(c) || (c == '-' && is_numeric);
    let (mut spaced, mut previous, mut is_in_operator) = (String::new(), ' ', false);
    for next in word.chars() {
        let ends_operator = is_in_operator && !is_mark(next) && next != '=';
        if (is_mark(next) && previous.is_alphanumeric()) || ends_operator {
            spaced.push(' ');
            is_in_operator = !ends_operator;
        }
        spaced.push(next);
        previous = next;
    }
    (spaced.len() > word.len() && !word.contains('\'')).then_some(spaced)
}
