//! The values of flags.

use std::path::PathBuf;
use std::str::FromStr;

use crate::files::has_extension;

pub fn assignment(word: &str) -> Result<(String, String), &'static str> {
    let is_assignment = |(name, text): &(&str, &str)| {
        !name.trim().is_empty() && !name.ends_with(['<', '>', '!']) && !text.starts_with('=')
    };
    let (name, text) =
        word.split_once('=').filter(is_assignment).ok_or("it must look like name=expression")?;
    let name = name.trim();
    let unquoted = name.strip_prefix('"').and_then(|name| name.strip_suffix('"'));
    Ok((unquoted.unwrap_or(name).to_owned(), text.to_owned()))
}

pub fn named<T: FromStr<Err = deferent::Error>>(word: &str) -> Result<T, String> {
    word.parse().map_err(|error: deferent::Error| error.message().to_owned())
}

pub fn picture(word: &str) -> Result<PathBuf, &'static str> {
    let path = PathBuf::from(word);
    let is_known = has_extension(&path, "svg") || has_extension(&path, "png");
    if is_known { Ok(path) } else { Err("the name must end in .svg or .png") }
}

pub fn positive(word: &str) -> Result<f64, &'static str> {
    word.parse().ok().filter(|x: &f64| x.is_finite() && *x > 0.0).ok_or("it must be a positive number")
}

pub fn size(word: &str) -> Result<(f64, f64), &'static str> {
    let (width, height) = word.split_once('x').ok_or("it must look like 52x32.5")?;
    Ok((positive(width)?, positive(height)?))
}
