//! Lai and Lee's spline collocation: ask a spline to satisfy the equation at many points of each
//! simplex, the boundary condition at many points of each boundary face, and the smoothness
//! conditions, all in the sense of least squares. `checked` adds an estimate of the error, and cures
//! for solutions that are not smooth.

mod adaptive;
mod anderson;
mod checked;
pub(crate) mod conditions;
mod cures;
mod dirichlet;
mod estimate;
mod history;
mod iteration;
mod least_squares;
pub(crate) mod newton;
mod options;
mod reference_point;
mod rows;
mod run;
mod sides;
mod size;

pub(crate) use checked::Goal;
pub use dirichlet::{Dirichlet, Solution};
pub(crate) use estimate::{Estimate, Sample};
pub use history::Iterate;
pub use least_squares::Work;
pub use options::{Method, Options, Stop};
pub(crate) use rows::inner_points;
pub(crate) use run::{Checked, Limit, Plan};
pub(crate) use size::Size;
