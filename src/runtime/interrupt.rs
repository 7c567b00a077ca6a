//! Cancelling a solve in the middle of an iteration.

use std::fmt;
use std::sync::Arc;

use crate::numerics::parallel;
use crate::{Error, Result};

/// A condition on which a solve ends with [`Error::Cancelled`], without waiting for the end of an iteration.
///
/// The collocation solver, whose iterations can take minutes, asks it from any of its threads between short pieces of
/// work. So do Sinkhorn's solver in its longest steps, and distances that are found side by side. Other iterations are
/// short, and ask only the [`Observer`](crate::Observer).
/// By default it never holds.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct Interrupt(Option<Arc<dyn Fn() -> bool + Send + Sync>>);

impl Interrupt {
    /// The condition is asked often, so it should do no more than read a flag.
    pub fn when(condition: impl Fn() -> bool + Send + Sync + 'static) -> Self {
        Self(Some(Arc::new(condition)))
    }

    pub(crate) fn check(&self) -> Result<()> {
        if self.0.as_ref().is_some_and(|condition| condition()) { Err(Error::Cancelled) } else { Ok(()) }
    }

    /// [`parallel::map`], with a check before each item.
    pub(crate) fn map<T: Send>(
        &self,
        count: usize,
        per_task: usize,
        item: impl Fn(usize) -> T + Sync,
    ) -> Result<Vec<T>> {
        let items = parallel::map(count, per_task, |index| self.check().ok().map(|()| item(index)));
        items.into_iter().map(|item| item.ok_or(Error::Cancelled)).collect()
    }
}

impl fmt::Debug for Interrupt {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_struct("Interrupt").finish_non_exhaustive()
    }
}
