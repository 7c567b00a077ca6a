use std::fmt;
use std::sync::{Arc, Mutex, PoisonError};

use super::multigrid::Level;

/// The grids and Newton matrices of a finished solve, for the next one to take over.
#[derive(Clone, Default)]
pub struct Workspace<const D: usize>(Arc<Mutex<Vec<Level<D>>>>);

impl<const D: usize> Workspace<D> {
    pub fn new(levels: Vec<Level<D>>) -> Self {
        Self(Arc::new(Mutex::new(levels)))
    }

    /// Nothing, if another solve has taken them.
    pub fn take(&self) -> Vec<Level<D>> {
        std::mem::take(&mut self.0.lock().unwrap_or_else(PoisonError::into_inner))
    }
}

impl<const D: usize> fmt::Debug for Workspace<D> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_struct("Workspace").finish_non_exhaustive()
    }
}
