use std::sync::Arc;

use super::carried::{Carried, Transport};
use super::{Direction, MapTable, Rival};
use crate::formats::Animation;
use crate::numerics::dimension::AnyDimension;
use crate::picture::{Picture, Source};
use crate::render::View;
use crate::transport::map::Map;
use crate::transport::rivals::RivalMap;
use crate::{Lattice, Point, Result};

/// A source carried by a [`Rival`].
pub struct RivalWarp {
    pub(crate) carried: Carried,
    map: Arc<dyn Map<2>>,
}

impl RivalWarp {
    pub(super) fn new(rival: Rival, source: &Source, solved: &Transport<2>) -> Self {
        let half_sides = source.half_sides();
        let map: Arc<dyn Map<2>> = Arc::new(RivalMap { rival, half_sides, solved: solved.map.clone() });
        // Knothe's map is far steeper at the sides than the optimal one.
        let drawn_on = Lattice::graded(&half_sides, [128; 2], 0.9);
        let transport = Transport { map: map.clone(), drawn_on, ..solved.clone() };
        Self { carried: Carried::new(source, AnyDimension::Plane(transport)), map }
    }

    /// Where a point of the source goes.
    pub fn image(&self, point: &Point<2>) -> Point<2> {
        self.map.at(point).image
    }

    /// ½ ∫ |x − T(x)|² dx over the source, whose area counts as 1.
    pub fn cost(&self) -> f64 {
        self.carried.quality().cost
    }

    /// As [`Warp::draw`](super::Warp::draw).
    ///
    /// # Errors
    /// If the view is out of range.
    pub fn draw(&self, view: &View) -> Result<Picture> {
        self.carried.draw(view)
    }

    /// As [`Warp::animate`](super::Warp::animate).
    ///
    /// # Errors
    /// If the view is out of range.
    pub fn animate(&self, view: &View) -> Result<Animation> {
        self.carried.animate(view)
    }

    /// As [`Warp::table`](super::Warp::table).
    pub fn table(&self, direction: Direction) -> MapTable {
        self.carried.table(direction)
    }
}
