//! Evaluating a result at points that users give as lists of numbers.

use serde::Serialize;

use crate::numerics::parallel;
use crate::{Error, Point, Result};

/// u and ∇u at some points.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Probe {
    /// u. A transport potential is determined only up to a constant.
    pub values: Vec<f64>,
    /// ∇u, which is the point's image.
    pub mapped: Vec<Vec<f64>>,
}

impl Probe {
    /// `evaluate` gives the value and the image.
    pub(crate) fn of<const D: usize>(
        points: &[Point<D>],
        evaluate: &(dyn Fn(&Point<D>) -> (f64, Point<D>) + Sync),
    ) -> Self {
        let results = parallel::map(points.len(), 256, |index| evaluate(&points[index])).into_iter();
        let (values, mapped) = results.map(|(value, image)| (value, image.as_slice().to_vec())).unzip();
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
