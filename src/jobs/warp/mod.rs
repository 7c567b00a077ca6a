//! A picture carried onto a disc, a ball or another picture by the cheapest map.
//!
//! ```
//! use brenier::Unobserved;
//! use brenier::jobs::warp::{Job, Mode, Onto, Settings};
//! use brenier::picture::{Picture, Source};
//! use brenier::render::View;
//!
//! let black_and_white = Picture::new(2, 1, vec![0, 0, 0, 255, 255, 255, 255, 255])?;
//! let mut settings = Settings::default();
//! settings.mode = Mode::Mass;
//!
//! let warp = Job::new(Source::new(vec![black_and_white])?, Onto::Disc, settings).solve(&mut Unobserved)?;
//! assert!(warp.report().solve.converged);
//!
//! // White is heavy, so it has taken most of the disc.
//! let disc = warp.draw(&View::default())?;
//! assert!(disc.pixels()[256 * 512 + 200][0] > 128);
//! # Ok::<(), brenier::Error>(())
//! ```

mod carried;
mod choice;
mod cross_check;
mod exports;
mod job;
mod marks;
mod report;
mod result;
mod rival;
mod rounding;
mod settings;
mod solver_mesh;
mod solvers;

pub use self::job::Job;
pub use self::report::{Report, Summary};
pub use self::result::Warp;
pub use self::rival::RivalWarp;
pub use self::settings::{Mode, Onto, Settings, Solver};
pub use crate::transport::map::{Direction, MapTable};
pub use crate::transport::rivals::Rival;
