//! Where a scene's mass is, before and after the map.

use std::sync::OnceLock;

use crate::Lattice;
use crate::numerics::cache::cached;
use crate::picture::Weighing;
use crate::transport::{Density, Target};

/// A flat scene's densities are one cell deep.
pub struct Matter {
    pub density: Density<3>,
    /// The target's density, if it has empty parts.
    pub gapped_target: Option<Density<3>>,
    /// The total mass of a target picture over the source's, before both are scaled to 1.
    pub growth: f64,
    /// How the density was made.
    pub weighing: Weighing,
    /// The mesh's nodes.
    pub corners: Lattice<3>,
    masses: OnceLock<Vec<f64>>,
}

impl Matter {
    pub fn new<const D: usize>(
        density: &Density<D>,
        target: &Target<D>,
        weighing: Weighing,
        corners: &Lattice<D>,
    ) -> Self {
        let total = |own: &Density<D>| own.mean() * own.half_sides().product();
        Self {
            growth: target.density().map_or(1.0, |own| total(own) / total(density)),
            density: density.as_solid(),
            gapped_target: target.density().filter(|_| target.has_empty_parts()).map(Density::as_solid),
            weighing,
            corners: Lattice::new(std::array::from_fn(|axis| {
                if axis < D { corners.axis(axis).to_vec() } else { vec![-1.0, 1.0] }
            })),
            masses: OnceLock::new(),
        }
    }

    /// Of the mesh's cells. They sum to 1.
    pub fn masses(&self) -> &[f64] {
        cached(&self.masses, || self.density.masses(&self.corners)).as_slice()
    }

    /// Whether its holes close while nothing tears.
    pub fn only_closes(&self) -> bool {
        self.density.has_empty_parts() && self.gapped_target.is_none()
    }

    pub fn has_empty_parts(&self) -> bool {
        self.density.has_empty_parts() || self.gapped_target.is_some()
    }
}
