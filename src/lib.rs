//! Optimal transport that you can see: spline solvers for the Monge–Ampère equation.
//!
//! By Brenier's theorem, the cheapest map from one density to another is the gradient of a convex
//! function u with det D²u = f / g(∇u). Every solver here returns that u as a
//! [`Potential`](spline::Potential).
//!
//! ```
//! use brenier::spline::Potential;
//! use brenier::transport::{CollocationTransport, Target};
//! use brenier::{Point, Unobserved};
//!
//! let square = Point::from([1.0, 1.0]);
//! let solution = CollocationTransport::new(square, Target::ball()).solve(&mut Unobserved)?;
//! assert!(solution.converged);
//!
//! let image_of_corner = solution.potential.gradient(&Point::from([1.0, 1.0]));
//! assert!((image_of_corner.norm() - 1.0).abs() < 5e-3);
//! # Ok::<(), brenier::Error>(())
//! ```
//!
//! [`jobs`] has what the page and the command line call: pictures and settings in, a report and a
//! picture out. Work is spread over the current [rayon] pool, and results do not depend on its size.

#![cfg_attr(brenier_decoders, allow(dead_code, unused_imports, reason = "that module exports none of the solver"))]

// Large generic functions are `#[inline(never)]`. Other crates, such as the tests, then link the copies for 2D and 3D
// that this one has, and do not compile them again.

// Each folder imports only those listed before it. tests/layers.rs holds that.
mod numerics;
mod runtime;

pub mod mesh;

pub mod spline;

pub mod collocation;

pub mod transport;

pub mod picture;

pub mod formats;
pub mod render;

pub mod jobs;

#[cfg(target_arch = "wasm32")]
mod wasm;

mod former_paths;
#[cfg(test)]
mod testing;

pub use former_paths::{problems, warp};
/// The version of nalgebra whose types [`Point`] and [`Matrix`] are.
pub use nalgebra;
pub use numerics::geometry::{Lattice, Matrix, Point};
pub use runtime::error::{Error, Result};
pub use runtime::interrupt::Interrupt;
pub use runtime::progress::{Observer, Progress, Unobserved};
pub use spline::probe::Probe;

#[cfg(doctest)]
#[doc = include_str!("../docs/library.md")]
struct ManualExamples;
