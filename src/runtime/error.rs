//! What can go wrong, in words a user can act on.

use std::fmt::Display;

/// The result of anything in this crate that can fail.
pub type Result<T> = std::result::Result<T, Error>;

/// Why no result was produced. A solve that runs but does not converge is no error: it returns
/// its best iterate and says so.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A setting is out of range.
    #[error("{name}: {problem}")]
    #[non_exhaustive]
    Setting {
        /// The setting, under the name of its command-line flag where it has one.
        name: &'static str,
        /// What is wrong with its value.
        problem: String,
    },
    /// The vertices and simplices do not form a mesh.
    #[error("unusable mesh: {0}")]
    Mesh(String),
    /// The pixels do not form a picture that can be carried.
    #[error("unusable picture: {0}")]
    Picture(String),
    /// The equations have no unique solution, or hold a number that is not finite.
    #[error("the solver broke down: {0}")]
    Breakdown(&'static str),
    /// The problem would take more memory than it may.
    #[error("too large for memory: it needs about {}, and {} is available; {advice}", describe(*.needed), describe(*.limit))]
    #[non_exhaustive]
    TooLarge {
        /// An estimate in bytes.
        needed: f64,
        /// In bytes.
        limit: f64,
        /// Settings that would fit, in words.
        advice: String,
    },
    /// The [`Observer`](crate::Observer) asked to stop.
    #[error("cancelled")]
    Cancelled,
}

impl Error {
    pub(crate) fn setting(name: &'static str, problem: impl Into<String>) -> Self {
        Self::Setting { name, problem: problem.into() }
    }
}

/// Refuses a setting that lies outside its limits, or is NaN.
pub fn check_range<T: PartialOrd + Display>(name: &'static str, value: T, [least, most]: [T; 2]) -> Result<()> {
    if least <= value && value <= most {
        return Ok(());
    }
    Err(Error::setting(name, format!("{value} is not between {least} and {most}")))
}

/// An amount of memory as people read it.
fn describe(bytes: f64) -> String {
    if bytes < 1e9 { format!("{:.0} MB", (bytes / 1e6).ceil()) } else { format!("{:.1} GB", bytes / 1e9) }
}
