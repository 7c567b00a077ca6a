use super::Density;
use super::density::check_box;
use crate::{Error, Point, Result};

/// A convex body that mass is carried onto. Its density is constant unless it is made with
/// [`Target::weighted`].
#[derive(Clone, Debug, PartialEq)]
pub struct Target<const D: usize> {
    outline: Outline<D>,
    /// A point well inside.
    centre: Point<D>,
    /// Half the sides of a box around the centre that holds the body.
    reach: Point<D>,
    density: Option<Density<D>>,
}

#[derive(Clone, Debug, PartialEq)]
enum Outline<const D: usize> {
    /// Its semi-axes are the target's reach.
    Ellipsoid,
    /// The points p with a·(p − centre) ≤ 1 for each of these a.
    Polytope(Vec<Point<D>>),
}

impl Target<2> {
    /// The convex polygon with these corners, in either order round it. It may lie anywhere.
    ///
    /// # Errors
    /// If there are fewer than three corners, or they do not go once round a convex polygon.
    pub fn polygon(corners: &[Point<2>]) -> Result<Self> {
        let fault = |problem: &str| Err(Error::setting("polygon", problem));
        if corners.len() < 3 || !corners.iter().flatten().all(|along| along.is_finite()) {
            return fault("it needs three or more corners with finite coordinates");
        }
        let sides = || corners.iter().zip(corners.iter().cycle().skip(1)).filter(|(start, end)| start != end);
        let area_with_first = |(start, end): (&Point<2>, &Point<2>)| (start - corners[0]).perp(&(end - corners[0]));
        let moment: Point<2> =
            sides().map(|(start, end)| (corners[0] + start + end) * area_with_first((start, end))).sum();
        let centre = moment / (3.0 * sides().map(area_with_first).sum::<f64>());

        let from_centre = || sides().map(|(start, end)| (start - centre, end - centre));
        let faces: Vec<_> = from_centre()
            .map(|(start, end)| Point::from([end.y - start.y, start.x - end.x]) / start.perp(&end))
            .collect();
        let turns = from_centre().map(|(start, end)| start.perp(&end).atan2(start.dot(&end)).abs()).sum::<f64>()
            / std::f64::consts::TAU;
        let holds_all_corners =
            faces.iter().all(|face| corners.iter().all(|corner| face.dot(&(corner - centre)) <= 1.0 + 1e-9));
        if !(holds_all_corners && (turns - 1.0).abs() < 1e-6) {
            return fault("its corners do not go once round a convex shape with some area");
        }
        let reach = corners.iter().fold(Point::<2>::zeros(), |reach, corner| reach.sup(&(corner - centre).abs()));
        check_box(&reach)?;
        Ok(Self { outline: Outline::Polytope(faces), centre, reach, density: None })
    }
}

impl<const D: usize> Target<D> {
    /// The disc or ball of radius 1.
    pub fn ball() -> Self {
        Self::ellipsoid(Point::repeat(1.0)).expect("the ball is a valid ellipsoid")
    }

    /// The square or cube [−1, 1]ᵈ.
    pub fn cube() -> Self {
        Self::cuboid(Point::repeat(1.0)).expect("the cube is a valid box")
    }

    /// The ellipse or ellipsoid around the origin with these semi-axes along the coordinate axes.
    ///
    /// # Errors
    /// If it is flat or more than 1000 times as long as wide.
    pub fn ellipsoid(semi_axes: Point<D>) -> Result<Self> {
        check_box(&semi_axes)?;
        Ok(Self { outline: Outline::Ellipsoid, centre: Point::zeros(), reach: semi_axes, density: None })
    }

    /// The rectangle or box from `-half_sides` to `half_sides`.
    ///
    /// # Errors
    /// If it is flat or more than 1000 times as long as wide.
    pub fn cuboid(half_sides: Point<D>) -> Result<Self> {
        check_box(&half_sides)?;
        let face = |axis, sign: f64| Point::from_fn(|i, _| if i == axis { sign / half_sides[i] } else { 0.0 });
        let faces = (0..D).flat_map(|axis| [face(axis, -1.0), face(axis, 1.0)]).collect();
        Ok(Self { outline: Outline::Polytope(faces), centre: Point::zeros(), reach: half_sides, density: None })
    }

    /// The density's box, to be filled in proportion to the density.
    pub fn weighted(density: Density<D>) -> Self {
        let body = Self::cuboid(*density.half_sides()).expect("a density has a valid box");
        Self { density: Some(density).filter(|density| !density.is_uniform()), ..body }
    }

    pub(crate) fn centre(&self) -> &Point<D> {
        &self.centre
    }

    pub(crate) fn reach(&self) -> &Point<D> {
        &self.reach
    }

    pub(crate) fn is_round(&self) -> bool {
        self.outline == Outline::Ellipsoid
    }

    /// Whether it is its own mirror image along every axis.
    pub(crate) fn is_symmetric(&self) -> bool {
        self.is_round() || Self::cuboid(self.reach).is_ok_and(|cuboid| cuboid == *self)
    }

    pub(crate) fn density(&self) -> Option<&Density<D>> {
        self.density.as_ref()
    }

    pub(crate) fn has_empty_parts(&self) -> bool {
        self.density().is_some_and(Density::has_empty_parts)
    }

    /// How much longer a box is than this body along each axis, scaled to a product of 1.
    pub(crate) fn squeeze_from(&self, half_sides: &Point<D>) -> Point<D> {
        let ratios = half_sides.component_div(&self.reach);
        ratios / ratios.product().powf(1.0 / D as f64)
    }

    /// The gauge γ(p), which is the factor by which the body must grow to reach p, and its gradient.
    #[inline]
    pub(crate) fn gauge(&self, point: &Point<D>) -> (f64, Point<D>) {
        let offset = point - self.centre;
        match &self.outline {
            Outline::Ellipsoid => {
                let scaled = offset.component_div(&self.reach);
                let gauge = scaled.norm();
                (gauge, scaled.component_div(&self.reach) / gauge.max(f64::MIN_POSITIVE))
            }
            Outline::Polytope(faces) => (faces.iter().map(|face| (face.dot(&offset), *face)))
                .fold((f64::NEG_INFINITY, Point::zeros()), |most, next| if next.0 > most.0 { next } else { most }),
        }
    }

    /// Whether there is mass at a point.
    pub(crate) fn contains(&self, point: &Point<D>) -> bool {
        self.gauge(point).0 <= 1.0 && self.density().is_none_or(|density| density.at(point) > 0.0)
    }

    /// The share of a small box that lies inside the body, to first order.
    pub(crate) fn cover(&self, centre: &Point<D>, sides: &Point<D>) -> f64 {
        let beyond = |gauge: f64, gradient: &Point<D>| (gauge - 1.0) / gradient.component_mul(sides).norm().max(1e-300);
        let share = |gauge: f64, gradient: &Point<D>| (0.5 - beyond(gauge, gradient)).clamp(0.0, 1.0);
        match &self.outline {
            Outline::Ellipsoid => {
                let (gauge, gradient) = self.gauge(centre);
                share(gauge, &gradient)
            }
            Outline::Polytope(faces) => {
                faces.iter().map(|face| share(face.dot(&(centre - self.centre)), face)).product()
            }
        }
    }

    /// Where the ray from a point inside the body leaves it.
    pub(crate) fn exit(&self, from: &Point<D>, direction: &Point<D>) -> Point<D> {
        let offset = from - self.centre;
        let length = match &self.outline {
            Outline::Ellipsoid => {
                let (offset, direction) = (offset.component_div(&self.reach), direction.component_div(&self.reach));
                let (along, speed) = (offset.dot(&direction), direction.norm_squared());
                ((along * along + speed * (1.0 - offset.norm_squared())).sqrt() - along) / speed
            }
            Outline::Polytope(faces) => (faces.iter().filter(|face| face.dot(direction) > 0.0))
                .map(|face| (1.0 - face.dot(&offset)) / face.dot(direction))
                .fold(f64::INFINITY, f64::min),
        };
        from + direction * length
    }

    /// The distance from the boundary. It is measured to the tangent plane that the gauge picks,
    /// which is exact for a ball and right to first order otherwise.
    pub(crate) fn distance(&self, point: &Point<D>) -> f64 {
        let (gauge, gradient) = self.gauge(point);
        // At the centre the gauge picks no plane.
        if gauge == 0.0 { self.reach.min() } else { (gauge - 1.0).abs() / gradient.norm() }
    }
}
