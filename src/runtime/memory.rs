//! Refusing a problem that would not fit, before it is allocated.

use crate::{Error, Result};

/// The bytes that a solve may take.
#[derive(Clone, Copy, Debug)]
pub struct Budget(f64);

impl Default for Budget {
    fn default() -> Self {
        // A browser gives the solver 1 GB, which also holds the pictures.
        Self(if cfg!(target_arch = "wasm32") { 0.7e9 } else { 8e9 })
    }
}

impl Budget {
    /// From the `memory` setting.
    pub fn new(gigabytes: Option<f64>) -> Result<Self> {
        match gigabytes {
            None => Ok(Self::default()),
            Some(gigabytes) if gigabytes > 0.0 && gigabytes.is_finite() => Ok(Self(1e9 * gigabytes)),
            Some(other) => Err(Error::setting("memory", format!("{other} is not a positive number"))),
        }
    }

    pub fn holds(self, bytes: f64) -> bool {
        bytes <= self.0
    }

    pub fn left_after(self, bytes: f64) -> f64 {
        (self.0 - bytes).max(0.0)
    }

    /// `fitting` names settings that would fit, if there are any.
    pub fn refusal(self, needed: f64, fitting: Option<String>) -> Error {
        let advice = fitting.map_or("it takes more memory".into(), |fitting| format!("{fitting} would fit"));
        Error::TooLarge { needed, limit: self.0, advice }
    }
}
