//! All that a renderer needs, as plain buffers. A scene is made once for a map. Time, turn, cut
//! and zoom are only parameters of drawing it.

mod colouring;
mod mesh;

use std::sync::{Arc, Mutex, PoisonError};

pub use self::colouring::{Colouring, Field, Scale};
pub use self::mesh::{Position, SceneMesh};
use super::Show;
use crate::picture::Source;
use crate::transport::map::Identity;
use crate::{Lattice, Result};

/// A source, and where a map takes it.
pub struct Scene {
    pub mesh: SceneMesh,
    source: Source,
    last_colouring: Mutex<Option<(Show, Arc<Colouring>)>>,
}

impl Scene {
    pub fn new(source: &Source, mesh: SceneMesh) -> Self {
        Self { mesh, source: source.clone(), last_colouring: Mutex::default() }
    }

    /// The source where it is: flat in 2 dimensions, and as a box in 3.
    pub fn unmoved<const D: usize>(source: &Source) -> Result<Self> {
        source.check_dimension(D)?;
        let half_sides = source.half_sides::<D>();
        Ok(Self::new(source, SceneMesh::new(&Identity, &Lattice::corners(&half_sides, [1; D]), half_sides.norm())))
    }

    /// The buffers that colour the mesh. The last ones are kept, so that the frames of a motion share them.
    pub fn colouring(&self, show: Show) -> Result<Arc<Colouring>> {
        let last = || self.last_colouring.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, colouring)) = last().as_ref().filter(|(kept, _)| *kept == show) {
            return Ok(colouring.clone());
        }
        // Outside the lock, because a thread that waits for parallel work may take on another drawing.
        let colouring = Arc::new(Colouring::new(&self.source, show)?);
        *last() = Some((show, colouring.clone()));
        Ok(colouring)
    }
}
