//! Runs MWorks' `py_eval` and `py_call` in one `python3` child process. Code and values travel as lines of JSON.

use std::io::{self, BufRead, BufReader, Write};
use std::process::{Child, ChildStdout, Command, Stdio};
use std::sync::{Mutex, PoisonError};

use deferent::Value;
use deferent::mworks::{PythonCall, PythonError};
use serde_json::{Value as Json, json};

/// The child is started by the first call, and ends when its standard input closes.
#[derive(Default)]
pub struct Python(Mutex<Option<(Child, BufReader<ChildStdout>)>>);

impl Python {
    pub fn call(&self, call: &PythonCall) -> Result<Value, PythonError> {
        let arguments =
            call.arguments.as_ref().map(|values| values.iter().map(encode).collect::<Vec<Json>>());
        let files: Vec<_> = call.files.iter().map(|file| file.to_string_lossy()).collect();
        let reply = self.exchange(&json!({"code": call.code, "arguments": arguments, "files": files}));
        let reply = reply.map_err(|error| PythonError::Fatal(format!("python3 does not answer: {error}")))?;
        match (reply["fatal"].as_str(), reply["exception"].as_str()) {
            (Some(message), _) => Err(PythonError::Fatal(message.to_owned())),
            (_, Some(message)) => Err(PythonError::Exception(message.to_owned())),
            _ => Ok(decode(&reply["value"])),
        }
    }

    /// After a failure the child is gone, and the next call starts another.
    fn exchange(&self, request: &Json) -> io::Result<Json> {
        let mut running = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let (mut child, mut replies) = running.take().map_or_else(start, Ok)?;
        let mut line = String::new();
        writeln!(child.stdin.as_ref().ok_or(io::ErrorKind::BrokenPipe)?, "{request}")?;
        if replies.read_line(&mut line)? == 0 {
            return Err(io::Error::other(format!("it ended with {}", child.wait()?)));
        }
        *running = Some((child, replies));
        Ok(serde_json::from_str(&line)?)
    }
}

impl Drop for Python {
    fn drop(&mut self) {
        if let Some((child, _)) = self.0.get_mut().unwrap_or_else(PoisonError::into_inner) {
            _ = child.wait();
        }
    }
}

fn start() -> io::Result<(Child, BufReader<ChildStdout>)> {
    let mut child = Command::new("python3")
        .args(["-c", include_str!("python_child.py")])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()?;
    let replies = child.stdout.take().ok_or(io::ErrorKind::BrokenPipe)?;
    Ok((child, BufReader::new(replies)))
}

/// JSON has no NaN and only strings for keys, so floats and dictionaries are tagged.
fn encode(value: &Value) -> Json {
    if let Some(entries) = value.entries() {
        return json!({"dict": entries.iter().map(|(key, value)| [encode(key), encode(value)]).collect::<Vec<_>>()});
    }
    match (value.to::<Vec<Value>>(), value.to::<i64>(), value.to::<f64>()) {
        (Ok(items), ..) => items.iter().map(encode).collect(),
        (_, Err(_), Ok(x)) => json!({"float": format!("{x:e}")}),
        _ => json!(value),
    }
}

fn decode(json: &Json) -> Value {
    match (json, json["float"].as_str(), json["dict"].as_array()) {
        (_, Some(text), _) => text.parse().unwrap_or(f64::NAN).into(),
        (.., Some(entries)) => {
            Value::dictionary(entries.iter().map(|entry| (decode(&entry[0]), decode(&entry[1]))))
        }
        (Json::Array(items), ..) => items.iter().map(decode).collect(),
        (Json::Bool(truth), ..) => (*truth).into(),
        (Json::String(text), ..) => text.as_str().into(),
        _ => json.as_i64().into(),
    }
}
