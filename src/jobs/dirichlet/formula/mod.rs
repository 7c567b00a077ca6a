//! Functions of x, y and z as people type them. The parser is our own, because the crates that
//! also differentiate read −x^2 as (−x)^2 or cannot point at a mistake.

mod bounds;
mod expression;
mod parser;
mod tokens;

use self::bounds::Bounds;
use self::expression::Expression;
use self::parser::Parser;
use crate::mesh::Mesh;
use crate::numerics::geometry::symmetric::bends_down;
use crate::spline::{Jet, Potential};
use crate::{Error, Point, Result};

const MAX_LENGTH: usize = 2000;
/// How many characters of a long formula an error shows on each side of the mistake.
const CONTEXT: usize = 40;

/// Lai and Lee's test functions by name.
pub const TEST_FUNCTIONS: [(&str, &str); 9] = [
    ("u3ds1", "(x^2 + 5y^2 + 15z^2)/2"),
    ("u3ds2", "(x^2 + 10y^2 + 100z^2)/2"),
    ("u3ds3", "exp((x^2 + y^2 + z^2)/2)"),
    ("u3ds4", "exp((x^2 + y^2 + z^2)/3)"),
    ("u3ds5", "-sqrt(6 - x^2 - y^2 - z^2)"),
    ("u3ds6", "-sqrt(3 - x^2 - y^2 - z^2)"),
    ("u3ds7", "-(1 - x^2 - y^2 - z^2)/(2 sqrt(3))"),
    ("u3ds8", "(x^2 + y^2 + z^2)/2 - sin(x) - sin(y) - sin(z)"),
    ("u3ds9", "(x^2 + y^2 + z^2)^(3/4)/3"),
];

/// A typed function with exact derivatives.
///
/// ```
/// use brenier::Point;
/// use brenier::jobs::dirichlet::Formula;
/// use brenier::spline::Potential;
///
/// let formula = Formula::<2>::parse("−X**2 + 3y")?;
/// assert_eq!(formula.gradient(&Point::from([1.0, 0.0])), Point::from([-2.0, 3.0]));
/// # Ok::<(), brenier::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Formula<const D: usize>(Expression);

impl<const D: usize> Formula<D> {
    /// Reads a formula, or the name of one of the [`TEST_FUNCTIONS`]. In 2D those have z = 0.
    ///
    /// # Errors
    /// If it does not parse, has over 2000 characters, or is nested over 64 deep. The message
    /// points at the place.
    pub fn parse(text: &str) -> Result<Self> {
        Self::parse_setting("formula", text)
    }

    #[inline(never)]
    pub(super) fn parse_setting(name: &'static str, text: &str) -> Result<Self> {
        let named = TEST_FUNCTIONS.iter().find(|(name, _)| name.eq_ignore_ascii_case(text.trim()));
        let (text, dimension) = named.map_or((text, D), |&(_, formula)| (formula, 3));
        let text: Vec<char> = text.chars().take(MAX_LENGTH + 1).collect();
        if text.len() > MAX_LENGTH {
            return Err(Error::setting(name, format!("the formula is too long: the limit is {MAX_LENGTH} characters")));
        }
        tokens::tokens(&text).and_then(|tokens| Parser::parse(tokens, dimension)).map(Self).map_err(
            |(position, problem)| {
                let first = position.saturating_sub(CONTEXT);
                let printable = |&own: &char| if own.is_control() { ' ' } else { own };
                let excerpt: String = text[first..text.len().min(position + CONTEXT)].iter().map(printable).collect();
                Error::setting(
                    name,
                    format!(
                        "at character {}, {problem}\n    {excerpt}\n    {:indent$}^",
                        position + 1,
                        "",
                        indent = position - first
                    ),
                )
            },
        )
    }

    /// Over the points that are within `slack` of the simplex with these corners.
    pub(super) fn bounds(&self, corners: &[Point<D>], slack: f64) -> Bounds {
        let coordinate = |axis: usize| {
            let along = |corner: usize| corners[corner.min(corners.len() - 1)].get(axis).copied().unwrap_or(0.0);
            Bounds::near(std::array::from_fn(along), slack)
        };
        self.0.bounds(&std::array::from_fn(coordinate))
    }

    /// By its Hessians at the centroids.
    pub(super) fn is_convex_on(&self, mesh: &Mesh<D>) -> bool {
        let mut hessians = mesh.simplices().iter().map(|simplex| self.hessian(&simplex.centroid()));
        !hessians.any(|own| own.iter().all(|entry| entry.is_finite()) && bends_down(&own, 1e-6 * own.amax()))
    }
}

impl<const D: usize> Potential<D> for Formula<D> {
    fn jet(&self, point: &Point<D>) -> Jet<D> {
        self.0.jet(point)
    }
}
