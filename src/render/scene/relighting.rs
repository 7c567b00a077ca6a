//! Tones that follow the moving mass, so that a picture takes on the look of its target.

use nalgebra::Vector3;

use super::Matter;
use crate::numerics::tensor::{Banded, apply_along_axes};
use crate::picture::Heavy;
use crate::picture::pixels::Colour;
use crate::picture::tones::LUMA;

/// Undoes the weighing f = floor + slope·tone for the density that the motion has made.
pub struct Relighting {
    /// The source's mean density around each node.
    pub densities: Vec<f32>,
    pub floor: f32,
    pub slope: f32,
    /// The target's total mass over the source's, which the solver scales away.
    pub growth: f32,
    pub heavy: Heavy,
}

impl Relighting {
    /// `None` if the density does not follow the tones.
    pub fn new(Matter { density, weighing, corners, growth, .. }: &Matter, is_solid: bool) -> Option<Self> {
        let [floor, slope] = weighing.line().map(|number| number as f32);
        if weighing.is_shape || slope == 0.0 {
            return None;
        }
        // Over the same two cells as the change of area, lest sharp edges leave ghosts.
        let around = |axis: usize, edges: &[f64]| {
            let nodes = corners.axis(axis);
            let count = if axis < 2 || is_solid { nodes.len() } else { 1 };
            let ends = |node: usize| [nodes[node.saturating_sub(1)], nodes[(node + 1).min(nodes.len() - 1)]];
            Banded::shares(edges, (0..count).map(ends))
        };
        let own = crate::Lattice::corners(density.half_sides(), density.shape());
        let sums = [0, 1, 2].map(|axis| around(axis, own.axis(axis)));
        let cells = apply_along_axes(sums.each_ref(), &vec![1.0; density.values().len()]);
        let masses = apply_along_axes(sums.each_ref(), density.values());
        let densities = masses.iter().zip(cells).map(|(mass, cells)| (mass / cells) as f32).collect();
        Some(Self { densities, floor, slope, growth: *growth as f32, heavy: weighing.heavy })
    }

    /// The tone at a node, less the share 1 − t that each pixel keeps of its own.
    pub fn field(&self, node: usize, swelling: f32, time: f32) -> f32 {
        let tone = |density: f32| (density - self.floor) / self.slope;
        let own = self.densities[node];
        tone(own * self.growth.powf(time) / swelling).min(2.0) - (1.0 - time) * tone(own)
    }

    /// The same hue with the new tone.
    pub fn relit(&self, colour: Colour, field: f32, time: f32) -> Colour {
        let plain = colour.xyz() / colour.w.max(1e-3);
        let luma = plain.dot(&Vector3::from(LUMA.map(|weight| weight as f32 / 1e4)));
        let flipped = |value: f32| if self.heavy == Heavy::Light { value } else { 1.0 - value };
        let wanted = flipped(field + (1.0 - time) * flipped(luma)).clamp(0.0, 1.0);
        // Near black and near white there is less room for colour.
        let room = (wanted / luma.max(1e-3)).min((1.0 - wanted) / (1.0 - luma).max(1e-3));
        (plain.add_scalar(-luma) * room.min(1.0)).add_scalar(wanted).push(1.0) * colour.w
    }
}
