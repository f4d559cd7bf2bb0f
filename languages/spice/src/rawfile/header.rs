//! The lines that come before a plot's numbers.

use deferent_core::{Result, counted, excerpt};

use super::account::Allowance;
use super::cursor::{Cursor, LONGEST_LINE, Line};
use super::file::{encoding, narrow};
use super::word::LONGEST_WORD;

/// The keywords that a header may start with.
const OPENINGS: [&str; 4] = ["title:", "plotname:", "date:", "command:"];
/// What is kept for a variable besides its text, generously.
const BYTES_PER_VARIABLE: usize = 512;

#[derive(Default)]
pub(super) struct Header {
    pub title: Option<String>,
    pub date: Option<String>,
    pub description: String,
    /// What `Command:` says, in lower case. It serves only to tell who wrote the file.
    pub command: String,
    /// In lower case.
    flags: String,
    pub has_offset: bool,
    /// `None` if the count is 0, blank or missing, as it is until a simulation ends.
    pub points: Option<u64>,
    pub dims: Vec<usize>,
    variable_count: Option<u64>,
    /// At least one.
    pub variables: Vec<Variable>,
    /// Whether the first variable is on the line of `Variables:`.
    pub has_inline_variable: bool,
    pub is_binary: bool,
}

#[derive(Default)]
pub(super) struct Variable {
    pub name: String,
    pub kind: String,
    pub dims: Vec<usize>,
    pub scale: Option<String>,
}

/// Whether a file that starts so is a rawfile.
pub(crate) fn looks_like_one(start: &[u8]) -> bool {
    let (is_wide, mark) = encoding(start);
    let mut text = start[mark..start.len().min(LONGEST_WORD)].to_vec();
    if is_wide {
        narrow(&mut text);
    }
    opens_header(text.trim_ascii_start())
}

pub(super) fn opens_header(text: &[u8]) -> bool {
    OPENINGS
        .iter()
        .any(|key| text.get(..key.len()).is_some_and(|start| start.eq_ignore_ascii_case(key.as_bytes())))
}

/// Whether `rest`, the last of a file, is a header that was cut within its first word.
pub(super) fn is_cut_opening(rest: &[u8]) -> bool {
    OPENINGS
        .iter()
        .any(|key| key.as_bytes().get(..rest.len()).is_some_and(|start| start.eq_ignore_ascii_case(rest)))
}

impl Header {
    /// Reads as far as the first byte of the data. `None` if the file ends before that.
    pub fn read(cursor: &mut Cursor, allowance: &mut Allowance) -> Result<Option<Self>> {
        let (mut header, mut is_listing) = (Self::default(), false);
        loop {
            let Line { text, offset, is_whole } = cursor.line()?;
            allowance.charge_for_bytes(text.len() as u64)?;
            if text.contains("\rVariables:") {
                let error = cursor.damage(offset, "its lines end in a carriage return alone");
                return Err(error.with_help("a line must end in LF or CR LF"));
            } else if text.len() >= LONGEST_LINE {
                return Err(cursor.damage(offset, "a line of the header is longer than 1 MiB"));
            } else if !is_whole {
                return Ok(None);
            }
            let kept = header.variables.len();
            let is_last =
                header.take_line(&text, &mut is_listing).map_err(|cause| cursor.damage(offset, cause))?;
            // Each dimension takes two characters and becomes eight bytes, which are copied once.
            allowance.keep(8 * text.len() + (header.variables.len() - kept) * BYTES_PER_VARIABLE)?;
            if is_last {
                return Ok(Some(header));
            }
        }
    }

    pub fn has_flag(&self, flag: &str) -> bool {
        self.flags.split_ascii_whitespace().any(|word| word == flag)
    }

    /// Takes in one line, and tells whether it is the last.
    fn take_line(&mut self, line: &str, is_listing: &mut bool) -> std::result::Result<bool, String> {
        let line = line.trim();
        if line.contains('\0') {
            return Err("the header holds something that is not text".into());
        } else if *is_listing && line.starts_with(|c: char| c.is_ascii_digit()) {
            return self.take_variable(line).map(|()| false);
        }
        let Some((key, value)) = line.split_once(':') else { return Ok(false) };
        let (key, value) = (key.trim_end().to_ascii_lowercase(), value.trim_start());
        match key.as_str() {
            "title" | "plotname" if *is_listing => {
                return Err("a plot starts before the last one has `Values:` or `Binary:`".into());
            }
            "title" => self.title = Some(value.into()),
            "date" => self.date = Some(value.into()),
            "plotname" => self.description = value.into(),
            "command" if self.command.is_empty() => self.command = value.to_ascii_lowercase(),
            "flags" => self.flags = value.to_ascii_lowercase(),
            "offset" => self.has_offset = true,
            "no. variables" => self.variable_count = count(value, "variables")?,
            "no. points" => self.points = count(value, "points")?,
            "dimensions" => self.dims = dimensions(value),
            "variables" => {
                (*is_listing, self.has_inline_variable) = (true, !value.is_empty());
                if self.has_inline_variable {
                    self.take_variable(value)?;
                }
            }
            "values" | "binary" => {
                self.is_binary = key == "binary";
                return self.check_variables().map(|()| true);
            }
            _ => {}
        }
        Ok(false)
    }

    fn take_variable(&mut self, line: &str) -> std::result::Result<(), String> {
        let mut words = line.split_ascii_whitespace().peekable();
        let (Some(Ok(_)), Some(name)) = (words.next().map(str::parse::<u64>), words.next()) else {
            return Err(format!("`{}` is not the index and the name of a variable", excerpt(line)));
        };
        let kind = words.next_if(|word| !word.contains('=')).unwrap_or_default().into();
        let mut variable = Variable { name: trace_name(name), kind, ..Variable::default() };
        for (option, value) in words.filter_map(|word| word.split_once('=')) {
            match option.to_ascii_lowercase().as_str() {
                "dims" => variable.dims = dimensions(value),
                "scale" => variable.scale = Some(trace_name(value)),
                _ => {}
            }
        }
        self.variables.push(variable);
        Ok(())
    }

    fn check_variables(&self) -> std::result::Result<(), String> {
        match (self.variables.len(), self.variable_count) {
            (0, _) => Err("the header lists no variables".into()),
            (listed, Some(promised)) if listed as u64 != promised => Err(format!(
                "the header lists {}, but `No. Variables` is {promised}",
                counted(listed, "variable")
            )),
            _ => Ok(()),
        }
    }
}

fn count(text: &str, what: &str) -> std::result::Result<Option<u64>, String> {
    match text.parse() {
        Ok(count) => Ok(Some(count).filter(|&count| count > 0)),
        Err(_) if text.is_empty() => Ok(None),
        Err(_) => Err(format!("`{}` is not a possible number of {what}", excerpt(text))),
    }
}

/// Dimensions only shape the data, so those that make no sense are dropped.
fn dimensions(text: &str) -> Vec<usize> {
    const MOST: usize = 64;
    let sizes = text.split([',', ' ', '[', ']']).filter(|size| !size.is_empty());
    let dims: Option<Vec<usize>> = sizes.map(|size| size.parse().ok().filter(|&size| size > 0)).collect();
    dims.filter(|dims| dims.len() <= MOST).unwrap_or_default()
}

/// A bare node number would read as a number in an expression.
fn trace_name(name: &str) -> String {
    if name.starts_with(|c: char| c.is_ascii_digit()) { format!("v({name})") } else { name.into() }
}
