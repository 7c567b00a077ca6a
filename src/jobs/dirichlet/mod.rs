//! Dirichlet problems from typed formulas, as the page and the command line pose them, and the
//! paper's domains, functions and tables.
//!
//! ```
//! use brenier::Unobserved;
//! use brenier::jobs::dirichlet::{Domain, Problem};
//!
//! let mut problem = Problem::default();
//! problem.exact = Some("exp((x^2 + y^2)/2)".into());
//! let answer = problem.solve(Domain::Disc.mesh(0.25)?, &mut Unobserved)?;
//! assert!(answer.report(101).errors.is_some_and(|errors| errors.l2 < 1e-5));
//! # Ok::<(), brenier::Error>(())
//! ```

mod answer;
mod blind_spot;
pub(crate) mod domains;
mod errors;
mod folds;
mod formula;
mod notes;
#[cfg(target_arch = "wasm32")]
mod pieces;
mod problem;
#[cfg(target_arch = "wasm32")]
mod slice;
mod solve;
mod survey;
pub mod tables;

pub use answer::{Answer, Report};
pub use domains::Domain;
pub use errors::Errors;
pub use formula::{Formula, TEST_FUNCTIONS};
pub use problem::{Equation, Problem};
