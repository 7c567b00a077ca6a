//! Errors as JavaScript gets them: an `Error` that also has the fields of [`ErrorDetails`].

use serde::Serialize;
use tsify::Tsify;
use wasm_bindgen::prelude::*;

use crate::Error;

pub type Result<T> = std::result::Result<T, Thrown>;

/// What went wrong. Go by this, and not by the message's wording.
#[derive(Serialize, Tsify)]
#[serde(rename_all = "kebab-case")]
enum ErrorKind {
    Setting,
    Mesh,
    Picture,
    Breakdown,
    TooLarge,
    Cancelled,
    /// A value has the wrong type or shape.
    Argument,
    /// A file's bytes could not be made.
    Output,
}

/// What every error that the bindings throw has besides its message.
#[derive(Serialize, Tsify)]
struct ErrorDetails {
    kind: ErrorKind,
    /// The message, without any words that only restate the kind or the setting.
    detail: String,
    /// The setting's name, for that kind.
    #[serde(skip_serializing_if = "Option::is_none")]
    setting: Option<&'static str>,
}

pub struct Thrown {
    message: String,
    details: ErrorDetails,
}

impl Thrown {
    pub fn argument(message: impl ToString) -> Self {
        Self::new(ErrorKind::Argument, message.to_string())
    }

    /// Starts the message with the key whose value is at fault.
    pub fn about(self, key: &str) -> Self {
        Self { message: format!("{key}: {}", self.message), ..self }
    }

    fn new(kind: ErrorKind, message: String) -> Self {
        Self { details: ErrorDetails { kind, detail: message.clone(), setting: None }, message }
    }
}

impl From<Error> for Thrown {
    fn from(error: Error) -> Self {
        let message = error.to_string();
        let (kind, detail, setting) = match error {
            Error::Setting { name, problem } => (ErrorKind::Setting, problem, Some(name)),
            Error::Mesh(problem) => (ErrorKind::Mesh, problem, None),
            Error::Picture(problem) => (ErrorKind::Picture, problem, None),
            Error::Breakdown(problem) => (ErrorKind::Breakdown, problem.into(), None),
            Error::TooLarge { .. } => return Self::new(ErrorKind::TooLarge, message),
            Error::Cancelled => return Self::new(ErrorKind::Cancelled, message),
        };
        Self { message, details: ErrorDetails { kind, detail, setting } }
    }
}

impl From<serde_wasm_bindgen::Error> for Thrown {
    fn from(error: serde_wasm_bindgen::Error) -> Self {
        Self::argument(error.to_string().trim_start_matches("Error: "))
    }
}

impl From<std::io::Error> for Thrown {
    fn from(error: std::io::Error) -> Self {
        Self::new(ErrorKind::Output, error.to_string())
    }
}

impl From<Thrown> for JsValue {
    fn from(Thrown { message, details }: Thrown) -> Self {
        let details = serde_wasm_bindgen::to_value(&details).unwrap_or_default();
        js_sys::Object::assign(&js_sys::Error::new(&message), details.unchecked_ref()).into()
    }
}
