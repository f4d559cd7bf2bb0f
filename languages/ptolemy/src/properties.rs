//! Java's system properties, as far as the host's environment gives them.

use std::path::Path;

use deferent_core::{Host, Result};

pub(crate) fn system_property(host: &dyn Host, name: &str) -> Result<String> {
    let from = |names: &[&str], default: &str| {
        environment_variable(host, names).map(|value| value.unwrap_or_else(|| default.to_owned()))
    };
    match name {
        "user.dir" => host.working_folder().map(|folder| folder.display().to_string()),
        "user.home" => from(&["HOME", "USERPROFILE"], ""),
        "user.name" => from(&["USER", "USERNAME", "LOGNAME"], ""),
        "java.io.tmpdir" => from(&["TMPDIR", "TEMP"], "/tmp"),
        "java.class.path" => from(&["CLASSPATH"], ""),
        "ptolemy.ptII.dir" => from(&["PTII"], ""),
        "ptolemy.ptII.dirAsURL" => Ok(environment_variable(host, &["PTII"])?
            .map(|folder| file_url(Path::new(&folder)))
            .unwrap_or_default()),
        "file.separator" => Ok(std::path::MAIN_SEPARATOR.into()),
        "path.separator" => Ok(if cfg!(windows) { ";" } else { ":" }.into()),
        "line.separator" => Ok(if cfg!(windows) { "\r\n" } else { "\n" }.into()),
        _ => Ok(String::new()),
    }
}

/// The value of the first of these environment variables that is set.
pub(crate) fn environment_variable(host: &dyn Host, names: &[&str]) -> Result<Option<String>> {
    let all = host.environment()?;
    Ok(names
        .iter()
        .find_map(|name| all.iter().find(|(known, _)| known == name))
        .map(|(_, value)| value.clone()))
}

pub(crate) fn file_url(path: &Path) -> String {
    let encode = |c: char| {
        if c.is_ascii() && !c.is_ascii_alphanumeric() && !"/-_.~:@&=+$,;!*'()".contains(c) {
            format!("%{:02X}", c as u8)
        } else {
            c.into()
        }
    };
    let path = path.display().to_string().replace(std::path::MAIN_SEPARATOR, "/");
    format!("file:/{}", path.trim_start_matches('/').chars().map(encode).collect::<String>())
}
