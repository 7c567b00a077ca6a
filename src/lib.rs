//! Optimal transport that you can see: spline solvers for the Monge–Ampère equation.
//!
//! By Brenier's theorem, the cheapest map from one density to another is the gradient of a convex
//! function u with det D²u = f / g(∇u). Every solver here returns that u as a
//! [`Potential`](spline::Potential).
//!
//! ```
//! use brenier::spline::Potential;
//! use brenier::transport::{FreeMovement, Target};
//! use brenier::{Point, Unobserved};
//!
//! let square = Point::from([1.0, 1.0]);
//! let solution = FreeMovement::new(square, Target::ball()).solve(&mut Unobserved)?;
//! assert!(solution.converged);
//!
//! let image_of_corner = solution.potential.gradient(&Point::from([1.0, 1.0]));
//! assert!((image_of_corner.norm() - 1.0).abs() < 5e-3);
//! # Ok::<(), brenier::Error>(())
//! ```
//!
//! [`warp`] is what the page and the command line call: pictures and settings in, a report and a
//! picture out. Work is spread over the current [rayon] pool, and results do not depend on its size.

pub mod collocation;
pub mod mesh;
pub mod picture;
pub mod problems;
pub mod spline;
pub mod transport;
pub mod warp;

mod cache;
mod clock;
mod either;
mod error;
mod geometry;
mod memory;
mod pack;
mod parallel;
mod probe;
mod progress;
mod tensor;
#[cfg(test)]
mod testing;
mod vector;
#[cfg(target_arch = "wasm32")]
mod wasm;

pub use error::{Error, Result};
pub use geometry::{Lattice, Matrix, Point};
/// The version of nalgebra whose types [`Point`] and [`Matrix`] are.
pub use nalgebra;
pub use probe::Probe;
pub use progress::{Observer, Progress, Unobserved};

#[cfg(doctest)]
#[doc = include_str!("../docs/library.md")]
struct ManualExamples;
