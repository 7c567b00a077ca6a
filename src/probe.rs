//! Evaluating a result at points that users give as lists of numbers.

use rayon::prelude::*;
use serde::Serialize;

use crate::spline::Potential;
use crate::{Error, Point, Result};

/// u and ∇u at some points.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Probe {
    /// u. A transport potential is determined only up to a constant.
    pub values: Vec<f64>,
    /// ∇u, which is the point's image.
    pub mapped: Vec<Vec<f64>>,
}

impl Probe {
    pub(crate) fn of<const D: usize>(potential: &dyn Potential<D>, points: &[Point<D>]) -> Self {
        let jets = points.par_iter().with_min_len(256).map(|point| potential.jet(point));
        let (values, mapped) = jets.map(|jet| (jet.value, jet.gradient.as_slice().to_vec())).unzip();
        Self { values, mapped }
    }
}

/// The points, if all have the right number of coordinates and lie in the region.
pub fn checked<const D: usize>(
    points: &[Vec<f64>],
    region: &str,
    is_inside: impl Fn(&Point<D>) -> bool,
) -> Result<Vec<Point<D>>> {
    let check = |(index, coordinates): (usize, &Vec<f64>)| {
        let fault =
            |problem: String| Err(Error::setting("probe", format!("point {}, {coordinates:?}, {problem}", index + 1)));
        let Ok(point) = <[f64; D]>::try_from(coordinates.as_slice()).map(Point::from) else {
            return fault(format!("needs {D} coordinates"));
        };
        if point.iter().all(|along| along.is_finite()) && is_inside(&point) {
            Ok(point)
        } else {
            fault(format!("lies outside {region}"))
        }
    };
    points.iter().enumerate().map(check).collect()
}
