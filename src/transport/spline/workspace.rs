use std::fmt;
use std::sync::{Arc, Mutex, PoisonError};

use super::linear::Level;
use super::newton::Newton;

/// What a solve works in.
#[derive(Default)]
pub struct Workspace<const D: usize> {
    /// From the coarsest grid to the finest.
    pub levels: Vec<Level<D>>,
    /// The last iterate on the finest grid.
    pub newton: Option<Newton<D>>,
}

/// The workspace of a finished solve, for the next one to take over.
#[derive(Clone, Default)]
pub struct Handover<const D: usize>(Arc<Mutex<Workspace<D>>>);

impl<const D: usize> Handover<D> {
    pub fn new(workspace: Workspace<D>) -> Self {
        Self(Arc::new(Mutex::new(workspace)))
    }

    /// An empty one, if another solve has taken it.
    pub fn take(&self) -> Workspace<D> {
        std::mem::take(&mut self.0.lock().unwrap_or_else(PoisonError::into_inner))
    }
}

impl<const D: usize> fmt::Debug for Handover<D> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_struct("Handover").finish_non_exhaustive()
    }
}
