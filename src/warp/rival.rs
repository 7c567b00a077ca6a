//! Other maps from a rectangle onto the disc that keep areas in proportion, to race the optimal one.

use std::f64::consts::{FRAC_PI_4, PI};
use std::sync::Arc;

use nalgebra::Rotation2;
use serde::Deserialize;

use crate::picture::{Animation, Picture, SampledMap, Source, View};
use crate::spline::Potential;
use crate::{Lattice, Point, Result};

/// A map that keeps areas in proportion, but is not the cheapest.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
#[non_exhaustive]
pub enum Rival {
    /// Shirley and Chiu's map, which takes concentric squares to concentric circles.
    Concentric,
    /// Knothe–Rosenblatt: x by cumulative area, and then each column stretched evenly.
    Knothe,
    /// The optimal map, followed by a turn.
    Turned {
        /// Anticlockwise.
        degrees: f64,
    },
}

/// A source carried by a [`Rival`].
pub struct RivalWarp {
    pub(super) rival: Rival,
    pub(super) source: Source,
    pub(super) optimal: Arc<dyn Potential<2>>,
}

impl RivalWarp {
    /// Where a point of the source goes.
    pub fn image(&self, point: &Point<2>) -> Point<2> {
        let [x, y] = point.component_div(&self.source.half_sides()).into();
        match self.rival {
            Rival::Turned { degrees } => Rotation2::new(degrees.to_radians()) * self.optimal.gradient(point),
            Rival::Concentric if x.abs() > y.abs() => {
                Point::from([(FRAC_PI_4 * y / x).cos(), (FRAC_PI_4 * y / x).sin()]) * x
            }
            Rival::Concentric if y != 0.0 => Point::from([(FRAC_PI_4 * x / y).sin(), (FRAC_PI_4 * x / y).cos()]) * y,
            Rival::Concentric => Point::zeros(),
            Rival::Knothe => {
                // The disc between 0 and sin θ has the area θ + sin θ cos θ. Newton's steps rise to the root.
                let step = |angle: f64, _| {
                    angle + (PI / 2.0 * x - angle - (2.0 * angle).sin() / 2.0) / (2.0 * angle.cos().powi(2)).max(1e-9)
                };
                let angle = (0..25).fold(0.0, step);
                Point::from([angle.sin(), y * angle.cos()])
            }
        }
    }

    /// ½ ∫ |x − T(x)|² dx over the source, whose area counts as 1.
    pub fn cost(&self) -> f64 {
        let points = Lattice::centres(&self.source.half_sides(), [160; 2]);
        points.points().map(|point| (self.image(&point) - point).norm_squared()).sum::<f64>()
            / (2 * points.len()) as f64
    }

    fn sampled(&self) -> SampledMap {
        SampledMap::of_map(|point| self.image(point), &Lattice::graded(&self.source.half_sides(), [128; 2], 0.9), 1.0)
    }

    /// As [`Warp::draw`](super::Warp::draw).
    ///
    /// # Errors
    /// If the view is out of range.
    pub fn draw(&self, view: &View) -> Result<Picture> {
        self.sampled().draw(&self.source, view)
    }

    /// As [`Warp::animate`](super::Warp::animate).
    ///
    /// # Errors
    /// If the view is out of range.
    pub fn animate(&self, view: &View) -> Result<Animation> {
        let sampled = self.sampled();
        Animation::new(view, |view| sampled.draw(&self.source, view))
    }
}
