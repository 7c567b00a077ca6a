//! Spline spaces, and the [`Potential`] that every solver returns.

pub(crate) mod bernstein;
mod potential;
mod simplex_spline;
mod smoothness;
mod space;

pub use potential::{Jet, Potential};
pub use simplex_spline::Spline;
pub use smoothness::Smoothness;
pub use space::{Degree, SplineSpace};
