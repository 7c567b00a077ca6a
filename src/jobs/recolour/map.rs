//! A smooth map of the colour cube, from the prices of an entropic plan between two palettes.

use std::collections::BTreeMap;
use std::sync::OnceLock;

use super::calm::Rgb;
use crate::numerics::cache::cached;
use crate::numerics::elementary::exp;
use crate::numerics::geometry::flatten;
use crate::picture::sampling::{neighbours, trilinear_corners};
use crate::transport::{Cloud, PointTransport};
use crate::{Matrix, Observer, Point, Result};

/// √ε over the palettes' standard deviation. With less, a narrow range of colours such as a sky's breaks into bands.
const BLUR: f64 = 0.2;
/// The mass that the plans may misplace.
const TOLERANCE: f64 = 2e-3;
/// A palette that spreads less than so many levels along a direction, as a grey one does, lacks that direction.
const LEAST_SPREAD: f64 = 1.0;
/// The levels from one node of the table to the next.
const SPACING: usize = 4;
const NODES: [usize; 3] = [256 / SPACING + 1; 3];

fn covariance(palette: &Cloud<3>) -> Matrix<3> {
    let weighted = || palette.points().iter().zip(palette.masses().iter().copied());
    let mean: Point<3> = weighted().map(|(colour, mass)| colour * mass).sum();
    weighted().map(|(colour, mass)| (colour - mean) * (colour - mean).transpose() * mass).sum()
}

/// Sends any colour to the mean of the row that it would have in a plan.
struct Means {
    colours: Vec<Rgb>,
    /// ψ/ε + ln b
    offsets: Vec<f32>,
    epsilon: f32,
    converged: bool,
    iterations: usize,
}

impl Means {
    fn new(source: &Cloud<3>, target: &Cloud<3>, observer: &mut dyn Observer) -> Result<Self> {
        let variances = covariance(source).trace() * covariance(target).trace();
        let epsilon = (BLUR.powi(2) * variances.sqrt()).max(1.0);
        let transport = PointTransport::new(source.clone(), target.clone()).tolerance(TOLERANCE);
        let plan = transport.entropic_from_exact(epsilon, observer)?;
        let offsets = plan.target_prices.iter().zip(target.masses()).map(|(price, mass)| price / epsilon + mass.ln());
        Ok(Self {
            colours: target.points().iter().map(|colour| colour.cast()).collect(),
            offsets: offsets.map(|offset| offset as f32).collect(),
            epsilon: epsilon as f32,
            converged: plan.converged,
            iterations: plan.iterations,
        })
    }

    fn at(&self, colour: Rgb) -> Rgb {
        let exponent = |(other, offset): (&Rgb, &f32)| offset - (colour - other).norm_squared() * (0.5 / self.epsilon);
        let exponents: Vec<_> = self.colours.iter().zip(&self.offsets).map(exponent).collect();
        let greatest = exponents.iter().fold(f32::MIN, |greatest, &own| if own > greatest { own } else { greatest });
        let (mut sum, mut total) = (Rgb::zeros(), 0.0);
        for (other, exponent) in self.colours.iter().zip(exponents).filter(|own| own.1 > greatest - 16.0) {
            let weight = exp(exponent - greatest);
            sum += other * weight;
            total += weight;
        }
        sum / total
    }
}

/// A pixel x with the calm colour c goes to T(c) + P·(x − S(c)).
///
/// T carries the picture's palette to the other. S carries it to itself, so x − S(c) is all that calming and blurring
/// lose. That comes back at its own size, where T would stretch it into speckle. P drops the directions that the other
/// palette lacks.
pub struct ColourMap {
    /// T and S.
    means: [Means; 2],
    projection: nalgebra::Matrix3<f32>,
    /// T − P·S, at the nodes that have been needed.
    table: Vec<OnceLock<Rgb>>,
}

impl ColourMap {
    pub fn new(source: &Cloud<3>, target: &Cloud<3>, observer: &mut dyn Observer) -> Result<Self> {
        let means = [Means::new(source, target, observer)?, Means::new(source, source, observer)?];
        let spread = covariance(target);
        let inverse =
            (spread + Matrix::identity() * LEAST_SPREAD.powi(2)).try_inverse().expect("it is positive definite");
        let table = vec![OnceLock::new(); NODES.iter().product()];
        let mut map = Self { means, projection: (spread * inverse).cast(), table };
        map.fit_table_to(source);
        Ok(map)
    }

    /// Around a colour that holds much of the mass, as in a flat picture, T bends far more than the table can follow.
    /// So each node gets the mean of what the table misses at the palette's colours around it. A colour that has its
    /// nodes to itself then goes where the plan sends it, and the palette's mean goes to the other's.
    fn fit_table_to(&mut self, palette: &Cloud<3>) {
        let mut misses: BTreeMap<_, (Rgb, f32)> = BTreeMap::new();
        for (colour, &mass) in palette.points().iter().zip(palette.masses()) {
            let miss = self.exact(colour.cast()) - self.interpolated(colour.cast());
            for (node, weight) in corners(colour.cast()).into_iter().filter(|&(_, weight)| weight > 0.0) {
                let (sum, total) = misses.entry(node).or_default();
                *sum += miss * weight * mass as f32;
                *total += weight * mass as f32;
            }
        }
        for (node, (sum, total)) in misses {
            self.table[flatten(node, NODES)] = (self.at_node(node) + sum / total).into();
        }
    }

    pub fn converged(&self) -> bool {
        self.means.iter().all(|means| means.converged)
    }

    pub fn iterations(&self) -> usize {
        self.means.iter().map(|means| means.iterations).sum()
    }

    pub fn image(&self, pixel: Rgb, calm: Rgb) -> Rgb {
        (self.projection * pixel + self.interpolated(calm)).map(|level| level.clamp(0.0, 255.0))
    }

    /// T − P·S
    fn exact(&self, colour: Rgb) -> Rgb {
        self.means[0].at(colour) - self.projection * self.means[1].at(colour)
    }

    fn interpolated(&self, colour: Rgb) -> Rgb {
        corners(colour).map(|(node, weight)| self.at_node(node) * weight).iter().sum()
    }

    fn at_node(&self, node: [usize; 3]) -> &Rgb {
        cached(&self.table[flatten(node, NODES)], || self.exact(node.map(|along| (along * SPACING) as f32).into()))
    }
}

/// The table's nodes around a colour, with their weights.
fn corners(colour: Rgb) -> [([usize; 3], f32); 8] {
    let axes =
        [0, 1, 2].map(|axis| neighbours((colour[axis] / SPACING as f32 + 0.5) / NODES[axis] as f32, NODES[axis]));
    trilinear_corners(&axes)
}
