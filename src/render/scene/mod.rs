//! All that a renderer needs, as plain buffers. A scene is made once for a map. Time, turn, cut
//! and zoom are only parameters of drawing it.

mod colouring;
mod cutout;
mod matter;
mod mesh;
mod relighting;

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

pub use self::colouring::{CLAY, Colouring, Field, Scale};
pub use self::cutout::Cutout;
pub use self::matter::Matter;
pub use self::mesh::{LEVELS, Position, SceneMesh};
pub use self::relighting::Relighting;
use super::{Fill, Show, View};
use crate::numerics::cache::cached;
use crate::picture::inside::Inside;
use crate::picture::pyramid::Pyramid;
use crate::picture::{Source, Weighing};
use crate::transport::map::{Identity, Map};
use crate::transport::{Density, Target};
use crate::{Error, Lattice, Result};

/// A source, and where a map takes it.
pub struct Scene {
    pub mesh: SceneMesh,
    pub matter: Matter,
    source: Source,
    cutout: OnceLock<Cutout>,
    last_colouring: Mutex<Option<(Show, Arc<Colouring>)>>,
}

impl Scene {
    pub fn new(source: &Source, mesh: SceneMesh, matter: Matter) -> Self {
        Self { mesh, matter, source: source.clone(), cutout: OnceLock::new(), last_colouring: Mutex::default() }
    }

    /// The source where it is: flat in 2 dimensions, and as a box in 3.
    #[inline(never)]
    pub fn unmoved<const D: usize>(source: &Source) -> Result<Self> {
        source.check_dimension(D)?;
        Ok(Self::at_rest(source, &Density::uniform(source.half_sides::<D>())?, Weighing::EVEN))
    }

    /// The same with the source's own mass, and without its empty parts.
    #[cfg(target_arch = "wasm32")]
    pub fn weighed<const D: usize>(source: &Source, weighing: &Weighing) -> Result<Self> {
        Ok(Self::at_rest(source, &source.weigh::<D>(weighing)?, *weighing))
    }

    fn at_rest<const D: usize>(source: &Source, density: &Density<D>, weighing: Weighing) -> Self {
        let (mesh, matter) = at_rest(density, weighing);
        Self::new(source, mesh, matter)
    }

    /// Says whether it can be drawn in this way.
    pub fn check(&self, view: &View) -> Result<()> {
        let refuse = |problem| Err(Error::setting("fill", problem));
        match view.fill {
            Fill::Faces if self.source.shape()[2] > 1 => refuse("faces takes a single picture, and this is a volume"),
            // The mass is that of the stack, so the faces would show what is not carried.
            Fill::Faces if self.mesh.is_solid() && !self.matter.density.is_uniform() => {
                refuse("faces is for free movement; as mass or as a shape, a picture fills its box as a stack")
            }
            _ => view.check(),
        }
    }

    /// Whether it is drawn as the nested surfaces of its potential.
    pub fn shows_levels(&self, view: &View) -> bool {
        self.mesh.is_solid() && view.show == Show::Potential && !self.matter.has_empty_parts()
    }

    /// Whether a picture of it has no transparent parts within its outline.
    pub fn is_opaque(&self) -> bool {
        !self.matter.has_empty_parts() && self.source.slices().iter().all(Pyramid::is_opaque)
    }

    /// `None` if nothing is empty.
    pub fn cutout(&self) -> Option<&Cutout> {
        self.matter.has_empty_parts().then(|| cached(&self.cutout, || Cutout::new(&self.source, &self.matter)))
    }

    /// What shows in a solid that is seen through. `None` for a single picture without empty parts.
    pub fn inside(&self) -> Option<&Inside> {
        match self.cutout() {
            _ if !self.mesh.is_solid() => None,
            Some(cutout) => Some(cutout.inside(&self.source, &self.matter.density)),
            None => (self.source.shape()[2] > 1).then(|| self.source.inside()),
        }
    }

    /// The buffers that colour the mesh. The last ones are kept, so that the frames of a motion share them.
    pub fn colouring(&self, show: Show) -> Result<Arc<Colouring>> {
        let last = || self.last_colouring.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, colouring)) = last().as_ref().filter(|(kept, _)| *kept == show) {
            return Ok(colouring.clone());
        }
        // Outside the lock, because a thread that waits for parallel work may take on another drawing.
        let colouring = Arc::new(Colouring::new(&self.source, &self.matter, self.mesh.is_solid(), show)?);
        *last() = Some((show, colouring.clone()));
        Ok(colouring)
    }
}

/// A density that the identity carries.
pub fn at_rest<const D: usize>(density: &Density<D>, weighing: Weighing) -> (SceneMesh, Matter) {
    // A solid with empty parts needs nodes inside its box, even along an axis on which it does not vary.
    let fewest = if density.has_empty_parts() { 32 } else { 1 };
    let corners =
        Lattice::corners(density.half_sides(), density.shape().map(|cells| cells.clamp(fewest, [256, 96][D - 2])));
    let mesh = SceneMesh::new(&corners, &Identity.images(&corners), density.half_sides().norm());
    (mesh, Matter::new(density, &Target::cube(), weighing, &corners))
}
