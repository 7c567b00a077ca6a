use std::collections::HashMap;

use crate::numerics::geometry::describe;
use crate::numerics::vector::proportions;
use crate::{Error, Point, Result};

/// Squares of distances then stay far from overflow.
const MAX_COORDINATE: f64 = 1e100;

/// Points that each hold some mass, in any dimension.
#[derive(Clone, Debug, PartialEq)]
pub struct Cloud<const D: usize> {
    points: Vec<Point<D>>,
    masses: Vec<f64>,
}

impl<const D: usize> Cloud<D> {
    /// Only the proportions of the weights matter.
    ///
    /// # Errors
    /// If there is no point, two coincide, one is not finite, or there is not one positive weight for each.
    pub fn new(points: Vec<Point<D>>, weights: Vec<f64>) -> Result<Self> {
        check_points(&points)?;
        Ok(Self { masses: masses_of(&weights, points.len())?, points })
    }

    /// With the same mass at each point.
    ///
    /// # Errors
    /// As [`Self::new`].
    pub fn even(points: Vec<Point<D>>) -> Result<Self> {
        let weights = vec![1.0; points.len()];
        Self::new(points, weights)
    }

    /// The points, in the order given.
    pub fn points(&self) -> &[Point<D>] {
        &self.points
    }

    /// The weights, scaled to sum to 1.
    pub fn masses(&self) -> &[f64] {
        &self.masses
    }
}

fn check_points<const D: usize>(points: &[Point<D>]) -> Result<()> {
    let fault = |problem: String| Err(Error::setting("points", problem));
    if points.is_empty() {
        return fault("there are none".into());
    }
    let mut seen = HashMap::with_capacity(points.len());
    for (number, point) in (1_usize..).zip(points) {
        if !point.iter().all(|along| along.abs() <= MAX_COORDINATE) {
            return fault(format!("point {number} has a coordinate that is no number, or is beyond 1e100"));
        }
        // Adding 0 turns −0 into 0.
        if let Some(twin) = seen.insert(point.data.0[0].map(|along| (along + 0.0).to_bits()), number) {
            return fault(format!("points {twin} and {number} coincide at {}; merge them into one", describe(point)));
        }
    }
    Ok(())
}

fn masses_of(weights: &[f64], count: usize) -> Result<Vec<f64>> {
    let fault = |problem: String| Err(Error::setting("weights", problem));
    if weights.len() != count {
        return fault(format!("there are {} for {count} points", weights.len()));
    }
    if let Some(at) = weights.iter().position(|&weight| !(weight > 0.0 && weight.is_finite())) {
        return fault(format!("point {} has the weight {}, and each must be positive", at + 1, weights[at]));
    }
    Ok(proportions(weights))
}

pub fn check_count(count: usize, most: usize) -> Result<()> {
    match count {
        0 => Err(Error::setting("points", "there are none; it takes at least 1")),
        _ if count > most => Err(Error::setting("points", format!("{count} are past the limit of {most}"))),
        _ => Ok(()),
    }
}
