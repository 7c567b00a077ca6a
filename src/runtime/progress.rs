//! Watching and cancelling a solve.

use std::ops::ControlFlow;

use serde::Serialize;

use crate::{Error, Interrupt, Result};

/// Where a solve stands after an iteration.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Progress {
    /// Iterations so far, counted from 1 over the whole solve.
    pub iteration: usize,
    /// The matching round of free movement, or the pair of distances, counted from 1. It is 1 in other solves.
    pub round: usize,
    /// The norm of the weighted residuals.
    pub residual: f64,
    /// The size of the last step, relative to the potential.
    pub step: f64,
}

/// Is told of every iteration, and may cancel the solve.
///
/// Any closure `FnMut(&Progress) -> ControlFlow<()>` is an observer.
pub trait Observer {
    /// Returning `Break` ends the solve with [`Error::Cancelled`].
    fn observe(&mut self, progress: &Progress) -> ControlFlow<()>;

    /// What cancels the solve within an iteration. By default nothing does.
    fn interrupt(&self) -> Interrupt {
        Interrupt::default()
    }
}

impl<F: FnMut(&Progress) -> ControlFlow<()>> Observer for F {
    fn observe(&mut self, progress: &Progress) -> ControlFlow<()> {
        self(progress)
    }
}

/// The observer that lets every solve run to its end.
#[derive(Clone, Copy, Debug, Default)]
pub struct Unobserved;

impl Observer for Unobserved {
    fn observe(&mut self, _: &Progress) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }
}

impl Progress {
    pub(crate) fn tell(&self, observer: &mut dyn Observer) -> Result<()> {
        match observer.observe(self) {
            ControlFlow::Continue(()) => Ok(()),
            ControlFlow::Break(()) => Err(Error::Cancelled),
        }
    }
}
