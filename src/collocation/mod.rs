//! Lai and Lee's spline collocation: ask a spline to satisfy the equation at many points of each
//! simplex, the boundary condition at many points of each boundary face, and the smoothness
//! conditions, all in the sense of least squares.

pub(crate) mod conditions;
mod dirichlet;
mod least_squares;
pub(crate) mod newton;
mod rows;

pub use dirichlet::{Dirichlet, Method, Solution};
