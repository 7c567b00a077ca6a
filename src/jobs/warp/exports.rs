//! A warp's potential and its moving mass, as NumPy arrays.

use std::io::{self, Write};

use super::carried::Transport;
use super::{Direction, Warp};
use crate::formats::table::write_upright_npy;
use crate::numerics::dimension::with_dimension;
use crate::numerics::spread::BentMesh;
use crate::numerics::vector;
use crate::render::Scene;
use crate::runtime::error::check_range;
use crate::transport::Density;
use crate::{Lattice, Point, Result};

/// Along a side of an exported density: of a picture, of a volume, and of a single picture in 3D.
const MOST_CELLS: [usize; 3] = [4096, 256, 96];

impl Warp {
    /// Writes u at the points of the forward [`Self::table`], as a NumPy array with the axes of a picture or a volume.
    ///
    /// # Errors
    /// If writing fails.
    pub fn write_potential(&self, output: impl Write) -> io::Result<()> {
        let shape = self.carried.source.shape();
        with_dimension!(&self.carried.transport, own => {
            let centres = Lattice::centres(own.density.half_sides(), own.table_counts(Direction::Forward, shape));
            let values: Vec<f64> = own.map.images(&centres).into_iter().map(|(_, u)| u).collect();
            write_upright_npy(&centres.shape(), &values, output)
        })
    }

    /// Writes the masses at a time from 0 to 1, as [`Blend::write_npy`](crate::jobs::blend::Blend::write_npy) does. It
    /// has at most 4096 cells a side, 256 for a volume, and 96 for a single picture in 3D.
    ///
    /// # Errors
    /// If the time is out of range, or writing fails.
    pub fn write_density(&self, time: f64, output: impl Write) -> io::Result<()> {
        let (shape, scene) = (self.carried.source.shape(), self.carried.scene());
        with_dimension!(&self.carried.transport, own => {
            density_at(own, scene, shape, time).map_err(io::Error::other)?.write_npy(output)
        })
    }
}

fn density_at<const D: usize>(own: &Transport<D>, scene: &Scene, shape: [usize; 3], time: f64) -> Result<Density<D>> {
    check_range("time", time, [0.0, 1.0])?;
    let most = if D == 2 { MOST_CELLS[0] } else { MOST_CELLS[if shape[2] > 1 { 1 } else { 2 }] };
    let cells = shape[0].max(shape[1]).min(most);
    if time == 0.0 {
        return own.density.on_unit_box(cells);
    }
    let places = scene.mesh.before.iter().zip(&scene.mesh.after).map(|(before, after)| {
        before
            .lerp(after, time as f32)
            .fixed_rows::<D>(0)
            .map(|along| (along.clamp(-1.0, 1.0) + 1.0) * cells as f32 / 2.0)
    });
    let bent = BentMesh { nodes: own.drawn_on.shape(), places: &places.collect::<Vec<_>>() };
    let masses: Vec<f64> = bent.spread(scene.matter.masses(), [cells; D]).into_iter().map(f64::from).collect();
    Density::with_empty_parts(Point::repeat(1.0), [cells; D], vector::proportions(&masses))
}
