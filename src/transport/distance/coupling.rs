//! The cheapest plan between two marginals along one axis. It pairs equal quantiles, and is known exactly.

use super::Masses;

/// Where the plan squeezes one side's mass to nothing, its columns are still at most this many usual ones wide.
const WIDEST: f64 = 2.0;
/// Layers with a smaller share of the mass are round-off.
const LEAST_SEGMENT: f64 = 1e-15;
/// Columns with a smaller share are left out of a grid, which crops a Gaussian at 5σ. Their own cost still counts.
const LEAST_COLUMN: f64 = 1e-8;

/// A part of one layer of pixels that goes onto a part of one of the other side's. Each pair has the two sides.
#[derive(Clone, Copy)]
pub struct Segment {
    pub mass: f64,
    pub layers: [usize; 2],
    /// The share that it has of each layer.
    pub shares: [f64; 2],
    /// In pixels.
    starts: [f64; 2],
}

/// Some segments or parts of them that follow each other. It has the same mass on both sides.
#[derive(Clone, Copy)]
pub struct Column {
    /// Its place among all columns, also those without mass.
    pub number: u32,
    mass: f64,
    /// Where it starts and ends on each side, in pixels.
    pub ends: [[f64; 2]; 2],
    /// Of its mass, in the even coordinates.
    pub centres: [f64; 2],
}

pub struct Coupling {
    pub segments: Vec<Segment>,
    /// The squared distance between the marginals.
    pub cost: f64,
    /// The even coordinates give both marginals the mean 0 and the same deviation, and leave x·y as it is. These are
    /// their origins in pixels, and a pixel's sides in them.
    means: [f64; 2],
    scales: [f64; 2],
    /// Where each segment starts and ends along the plan's curve.
    arcs: Vec<[f64; 2]>,
}

impl Coupling {
    pub fn new(sides: [&Masses; 2], axis: usize) -> Self {
        let segments = segments(sides.map(|side| &side.marginals[axis][..]));
        let spacings = sides.map(|side| side.spacing[axis]);
        let offset = sides[0].corner[axis] - sides[1].corner[axis];
        let cost_of = |segment: &Segment| {
            let shift = offset + spacings[0] * segment.centre(0) - spacings[1] * segment.centre(1);
            let stretch = spacings[0] * segment.shares[0] - spacings[1] * segment.shares[1];
            segment.mass * (shift * shift + stretch * stretch / 12.0)
        };
        let means = [0, 1].map(|side| segments.iter().map(|segment| segment.mass * segment.centre(side)).sum::<f64>());
        let deviations = [0, 1].map(|side| {
            let variance = |own: &Segment| (own.centre(side) - means[side]).powi(2) + own.shares[side].powi(2) / 12.0;
            spacings[side] * segments.iter().map(|own| own.mass * variance(own)).sum::<f64>().sqrt()
        });
        let scales = [0, 1].map(|side| spacings[side] * (deviations[1 - side] / deviations[side]).sqrt());
        Self { cost: segments.iter().map(cost_of).sum(), arcs: arcs(&segments, scales), segments, means, scales }
    }

    /// Of the plan's curve, gaps included.
    pub fn length(&self) -> f64 {
        self.arcs[self.arcs.len() - 1][1]
    }

    /// The product of the two sides' lengths from their first mass to their last.
    pub fn area(&self) -> f64 {
        let (first, last) = (self.segments[0], self.segments[self.segments.len() - 1]);
        (0..2).map(|side| self.scales[side] * (last.starts[side] + last.shares[side] - first.starts[side])).product()
    }

    /// Cuts the curve into equal lengths of about `side`, and returns those that have mass.
    pub fn columns(&self, side: f64) -> Vec<Column> {
        let count = (self.length() / side).round().max(1.0);
        let mut columns: Vec<Column> = Vec::new();
        for (segment, arc) in self.segments.iter().zip(&self.arcs) {
            let [start, end] = arc.map(|along| along * count / self.length());
            for number in (start.floor().min(count - 1.0) as u32..).take_while(|&number| f64::from(number) < end) {
                let parts =
                    [number, number + 1].map(|edge| ((f64::from(edge) - start) / (end - start)).clamp(0.0, 1.0));
                let ends = [0, 1].map(|side| parts.map(|part| segment.starts[side] + part * segment.shares[side]));
                let centres =
                    [0, 1].map(|side| self.scales[side] * (ends[side][0].midpoint(ends[side][1]) - self.means[side]));
                let part = Column { number, mass: segment.mass * (parts[1] - parts[0]), ends, centres };
                match columns.last_mut() {
                    Some(last) if last.number == number => last.extend(&part),
                    _ if part.mass > 0.0 => columns.push(part),
                    _ => {}
                }
            }
        }
        columns.retain(|column| column.mass > LEAST_COLUMN);
        columns
    }
}

impl Segment {
    fn centre(&self, side: usize) -> f64 {
        self.starts[side] + self.shares[side] / 2.0
    }
}

impl Column {
    fn extend(&mut self, part: &Self) {
        self.mass += part.mass;
        for side in 0..2 {
            self.ends[side][1] = part.ends[side][1];
            self.centres[side] += (part.centres[side] - self.centres[side]) * part.mass / self.mass;
        }
    }
}

fn segments(marginals: [&[f64]; 2]) -> Vec<Segment> {
    let (mut segments, mut layers, mut left) = (Vec::new(), [0; 2], marginals.map(|masses| masses[0]));
    loop {
        let mass = left[0].min(left[1]);
        if mass > LEAST_SEGMENT {
            let wholes = [0, 1].map(|side| marginals[side][layers[side]]);
            let starts = [0, 1].map(|side| layers[side] as f64 + (1.0 - left[side] / wholes[side]));
            segments.push(Segment { mass, layers, shares: wholes.map(|whole| mass / whole), starts });
        }
        let spent = usize::from(left[1] < left[0]);
        left[1 - spent] -= mass;
        layers[spent] += 1;
        let Some(&next) = marginals[spent].get(layers[spent]) else { return segments };
        left[spent] = next;
    }
}

/// A length along the curve is the geometric mean of those on the two sides. Columns of one length then have one
/// product of their widths, which is what a single ε suits.
fn arcs(segments: &[Segment], scales: [f64; 2]) -> Vec<[f64; 2]> {
    let length = |widths: [f64; 2]| {
        let [a, b] = [0, 1].map(|side| scales[side] * widths[side].max(0.0));
        (a * b).sqrt().max(a.max(b) / WIDEST)
    };
    let (mut along, mut reached) = (0.0, segments[0].starts);
    let arc = |segment: &Segment| {
        let start = along + length([0, 1].map(|side| segment.starts[side] - reached[side]));
        along = start + length(segment.shares);
        reached = [0, 1].map(|side| segment.starts[side] + segment.shares[side]);
        [start, along]
    };
    segments.iter().map(arc).collect()
}
