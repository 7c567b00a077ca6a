//! What 9d5d4d7 and 9a2babc promised to Rust programs and to scripts that run the command. A failure here is a
//! broken promise: mend the code, not the test. docs/stability.md has the policy.

mod command_line;
mod dirichlet;
mod jobs;
mod plans;
mod reading;
mod transport;
mod types;
mod warp;
