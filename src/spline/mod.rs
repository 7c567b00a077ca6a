//! Spline spaces, and the [`Potential`] that every solver returns.

pub(crate) mod bernstein;
pub(crate) mod grid_spline;
pub(crate) mod knots;
pub(crate) mod monomials;
mod potential;
pub(crate) mod probe;
mod simplex_spline;
mod smoothness;
mod space;

pub use grid_spline::GridSpline;
pub use potential::{Jet, Potential};
pub use simplex_spline::Spline;
pub use space::{Degree, Smoothness, SplineSpace};
