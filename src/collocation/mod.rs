//! Lai and Lee's spline collocation: ask a spline to satisfy the equation at many points of each
//! simplex, the boundary condition at many points of each boundary face, and the smoothness
//! conditions, all in the sense of least squares.

mod adaptive;
mod anderson;
pub(crate) mod conditions;
mod dirichlet;
mod history;
mod iteration;
mod least_squares;
pub(crate) mod newton;
mod options;
mod rows;
mod size;

pub use dirichlet::{Dirichlet, Solution, Work};
pub use history::Iterate;
pub use options::{Method, Options, Stop};
pub(crate) use rows::inner_points;
pub(crate) use size::Size;
