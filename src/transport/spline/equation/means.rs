//! A density as the splines see it: its mean under each B-spline, and ways to blur those means.

use crate::Point;
use crate::numerics::elementary::ln;
use crate::numerics::geometry::{flatten, unflatten};
use crate::numerics::parallel::for_each_line;
use crate::numerics::tensor::{Banded, apply_along_axes};
use crate::numerics::vector::{dot, range, sum_by};
use crate::spline::knots::Knots;
use crate::transport::Density;

/// The variance that one pass adds at most, in squared cells. More would overshoot in 3D.
const PASS_VARIANCE: f64 = 0.25;

#[derive(Clone, Debug)]
pub struct Means<const D: usize> {
    pub knots: [Knots; D],
    /// One per node, with x running fastest.
    pub values: Vec<f64>,
}

impl<const D: usize> Means<D> {
    pub fn new(density: &Density<D>, knots: &[Knots; D]) -> Self {
        Self { values: density.reduce(|axis, edges| knots[axis].means(edges)), knots: knots.clone() }
    }

    pub fn coarsened(&self) -> Self {
        let knots = self.knots.each_ref().map(Knots::coarsened);
        let matrices: [Banded; D] = std::array::from_fn(|axis| knots[axis].means_from_finer(&self.knots[axis]));
        Self { values: apply_along_axes(matrices.each_ref(), &self.values), knots }
    }

    pub fn shape(&self) -> [usize; D] {
        self.knots.each_ref().map(Knots::nodes)
    }

    /// The share of the mass that lies elsewhere in other means with the same knots.
    pub fn distance(&self, other: &Self) -> f64 {
        let volume = |index| {
            unflatten(index, self.shape())
                .iter()
                .zip(&self.knots)
                .map(|(&node, knots)| knots.volume(node))
                .product::<f64>()
        };
        let [own, other] = [self, other].map(|means| {
            let mut masses: Vec<_> =
                means.values.iter().enumerate().map(|(index, mean)| mean * volume(index)).collect();
            crate::numerics::vector::normalise(&mut masses);
            masses
        });
        own.iter().zip(other).map(|(own, other)| (own - other).abs()).sum::<f64>() / 2.0
    }

    /// The root mean square step from a node to the next, against the mean or against the node's own
    /// value, whichever gives more. The error that blur causes is in proportion.
    pub fn roughness(&self) -> f64 {
        let steps = |values: Vec<f32>| {
            let along = |axis: usize| {
                let stride: usize = self.shape()[..axis].iter().product();
                let blocks = values.chunks(stride * self.shape()[axis]);
                let mut steps = Vec::with_capacity(values.len());
                blocks.for_each(|block| steps.extend(block[stride..].iter().zip(block).map(|(next, own)| next - own)));
                f64::from(dot(&steps, &steps))
            };
            ((0..D).map(along).sum::<f64>() / values.len() as f64).sqrt()
        };
        let scale = self.values.len() as f64 / sum_by(&self.values, |mean| mean);
        let relative: Vec<f32> = self.values.iter().map(|mean| (mean * scale) as f32).collect();
        steps(relative.iter().map(|&mean| ln(mean.max(f32::MIN_POSITIVE))).collect()).max(steps(relative))
    }

    pub fn peak(&self) -> f64 {
        range(&self.values)[1]
    }

    /// The greatest mean over the least.
    pub fn contrast(&self) -> f64 {
        let [least, greatest] = range(&self.values);
        greatest / least
    }

    /// Raises the light side of each edge until peak / mean grows by at most `slope` per cell.
    pub fn add_tails(&mut self, slope: f64) {
        let (shape, rise) = (self.shape(), slope / self.peak());
        let mut inverses: Vec<f64> = self.values.iter().map(|mean| mean.recip()).collect();
        for axis in 0..D {
            let step: usize = shape[..axis].iter().product();
            for block in inverses.chunks_mut(step * shape[axis]) {
                (step..block.len()).for_each(|node| block[node] = block[node].min(block[node - step] + rise));
                (step..block.len())
                    .rev()
                    .for_each(|node| block[node - step] = block[node - step].min(block[node] + rise));
            }
        }
        self.values = inverses.iter().map(|inverse| inverse.recip()).collect();
    }

    /// Blurs by a variance in squared cells: everywhere, or at each node by its share in `mask`.
    pub fn blur(&mut self, variance: f64, mask: Option<&[f64]>) {
        let passes = (variance / PASS_VARIANCE).ceil();
        (0..passes as usize).for_each(|_| self.values = self.diffused(variance / passes / 2.0, mask));
    }

    /// Blurred only around the nodes that a blur would raise by a large share, which is where a spline's ringing
    /// reaches down to no mass at all. The blur sets in at the share `start`, and is whole from `full` on.
    pub fn softened(&self, variance: f64, [start, full]: [f64; 2]) -> Self {
        let shape = self.shape();
        let (mut softened, mut mask) = (self.clone(), Vec::new());
        for (node, (blurred, mean)) in self.diffused(PASS_VARIANCE / 2.0, None).iter().zip(&self.values).enumerate() {
            if *blurred > (1.0 + start) * mean {
                let (share, middle) =
                    (((blurred / mean - 1.0 - start) / (full - start)).min(1.0), unflatten(node, shape));
                mask.resize(self.values.len(), 0.0);
                for offset in (0..3_usize.pow(D as u32)).map(|index| unflatten(index, [3; D])) {
                    let near = std::array::from_fn(|axis| (middle[axis] + offset[axis]).clamp(1, shape[axis]) - 1);
                    mask[flatten(near, shape)] = share.max(mask[flatten(near, shape)]);
                }
            }
        }
        if !mask.is_empty() {
            softened.blur(variance, Some(&mask));
        }
        softened
    }

    /// Is 1 at the given points, and falls smoothly to 0 at `radius` cells from them.
    pub fn mask_around(&self, points: impl Iterator<Item = Point<D>>, radius: usize) -> Vec<f64> {
        let (shape, side) = (self.shape(), 2 * radius - 1);
        let bump = |index| {
            let offset = unflatten(index, [side; D]).map(|along| along as isize + 1 - radius as isize);
            let distance = offset.iter().map(|along| along.pow(2)).sum::<isize>() as f64 / radius.pow(2) as f64;
            (distance < 1.0).then(|| (offset, (1.0 - distance).powi(2)))
        };
        let bump: Vec<_> = (0..side.pow(D as u32)).filter_map(bump).collect();
        let mut mask = vec![0.0_f64; self.values.len()];
        for point in points {
            let middle: [usize; D] = std::array::from_fn(|axis| self.knots[axis].cell_of(point[axis]) + 1);
            for (offset, height) in &bump {
                let node =
                    std::array::from_fn(|axis| middle[axis].saturating_add_signed(offset[axis]).min(shape[axis] - 1));
                let share = &mut mask[flatten(node, shape)];
                *share = share.max(*height);
            }
        }
        mask
    }

    /// One step of the heat equation between neighbouring nodes, which keeps the total mass.
    fn diffused(&self, rate: f64, mask: Option<&[f64]>) -> Vec<f64> {
        let shape = self.shape();
        // For each node, its weights towards the one before and the one after.
        let weights = self.knots.each_ref().map(|knots| {
            let towards = |node: usize, other: usize| {
                if other < knots.nodes() { rate * (knots.volume(other) / knots.volume(node)).min(1.0) } else { 0.0 }
            };
            [usize::MAX, 1]
                .map(|step| (0..knots.nodes()).map(|node| towards(node, node.wrapping_add(step))).collect::<Vec<_>>())
        });
        let (length, old) = (shape[0], &self.values);
        let mut values = vec![0.0; old.len()];
        for_each_line(&mut values, length, |line, new| {
            let (start, indices) = (line * length, unflatten(line * length, shape));
            new.copy_from_slice(&old[start..][..length]);
            add_inflow(&mut new[1..], [start + 1, start], weights[0][0][1..].iter().copied(), old, mask);
            add_inflow(&mut new[..length - 1], [start, start + 1], weights[0][1].iter().copied(), old, mask);
            for axis in 1..D {
                let step: usize = shape[..axis].iter().product();
                for (weights, other) in weights[axis].iter().zip([start.wrapping_sub(step), start + step]) {
                    let weight = weights[indices[axis]];
                    if weight > 0.0 {
                        add_inflow(new, [start, other], (0..length).map(|_| weight), old, mask);
                    }
                }
            }
        });
        values
    }
}

/// Adds what flows into the nodes from `own` on out of those from `other` on.
fn add_inflow(
    new: &mut [f64],
    [own, other]: [usize; 2],
    weights: impl Iterator<Item = f64>,
    old: &[f64],
    mask: Option<&[f64]>,
) {
    let flows = old[own..].iter().zip(&old[other..]).zip(weights).map(|((own, other), weight)| weight * (other - own));
    match mask {
        None => new.iter_mut().zip(flows).for_each(|(new, flow)| *new += flow),
        Some(mask) => {
            let shares = mask[own..].iter().zip(&mask[other..]).map(|(own, other)| (own + other) / 2.0);
            new.iter_mut().zip(flows.zip(shares)).for_each(|(new, (flow, share))| *new += flow * share);
        }
    }
}
