use super::density::check_box;
use crate::{Point, Result};

/// A convex body that mass is carried onto.
#[derive(Clone, Debug, PartialEq)]
pub struct Target<const D: usize> {
    outline: Outline<D>,
    /// Half the sides of a box around the origin that holds the body.
    reach: Point<D>,
}

#[derive(Clone, Debug, PartialEq)]
enum Outline<const D: usize> {
    /// Its semi-axes are the target's reach.
    Ellipsoid,
    /// The points p with a·p ≤ 1 for each of these a.
    Polytope(Vec<Point<D>>),
}

impl<const D: usize> Target<D> {
    /// The disc or ball of radius 1.
    pub fn ball() -> Self {
        Self { outline: Outline::Ellipsoid, reach: Point::repeat(1.0) }
    }

    /// The square or cube [−1, 1]ᵈ.
    pub fn cube() -> Self {
        Self::cuboid(Point::repeat(1.0)).expect("the cube is a valid box")
    }

    /// The rectangle or box from `-half_sides` to `half_sides`.
    ///
    /// # Errors
    /// If it is flat or more than 1000 times as long as wide.
    pub fn cuboid(half_sides: Point<D>) -> Result<Self> {
        check_box(&half_sides)?;
        let face = |axis, sign: f64| Point::from_fn(|i, _| if i == axis { sign / half_sides[i] } else { 0.0 });
        let faces = (0..D).flat_map(|axis| [face(axis, -1.0), face(axis, 1.0)]).collect();
        Ok(Self { outline: Outline::Polytope(faces), reach: half_sides })
    }

    pub(crate) fn reach(&self) -> &Point<D> {
        &self.reach
    }

    /// The gauge γ(p), which is the factor by which the body must grow to reach p, and its gradient.
    pub(crate) fn gauge(&self, point: &Point<D>) -> (f64, Point<D>) {
        match &self.outline {
            Outline::Ellipsoid => {
                let scaled = point.component_div(&self.reach);
                let gauge = scaled.norm();
                (gauge, scaled.component_div(&self.reach) / gauge.max(f64::MIN_POSITIVE))
            }
            Outline::Polytope(faces) => (faces.iter().map(|face| (face.dot(point), *face)))
                .fold((f64::NEG_INFINITY, Point::zeros()), |most, next| if next.0 > most.0 { next } else { most }),
        }
    }

    /// Where the ray from a point inside the body leaves it.
    pub(crate) fn exit(&self, from: &Point<D>, direction: &Point<D>) -> Point<D> {
        let length = match &self.outline {
            Outline::Ellipsoid => {
                let (from, direction) = (from.component_div(&self.reach), direction.component_div(&self.reach));
                let (along, speed) = (from.dot(&direction), direction.norm_squared());
                ((along * along + speed * (1.0 - from.norm_squared())).sqrt() - along) / speed
            }
            Outline::Polytope(faces) => (faces.iter().filter(|face| face.dot(direction) > 0.0))
                .map(|face| (1.0 - face.dot(from)) / face.dot(direction))
                .fold(f64::INFINITY, f64::min),
        };
        from + direction * length
    }

    /// The distance from the boundary. It is measured to the tangent plane that the gauge picks,
    /// which is exact for a ball and right to first order otherwise.
    pub(crate) fn distance(&self, point: &Point<D>) -> f64 {
        let (gauge, gradient) = self.gauge(point);
        (gauge - 1.0).abs() / gradient.norm()
    }
}
