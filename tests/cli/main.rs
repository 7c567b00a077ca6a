//! The `brenier` command, run as users run it.

#[path = "../common/mod.rs"]
mod common;
mod dots_and_colours;
#[path = "../common/folder.rs"]
mod folder;
mod formats;
mod memory;
mod readings;
#[path = "../common/recount.rs"]
mod recount;
mod shapes;
mod solve;
mod warp;
#[path = "../common/writers.rs"]
mod writers;

use folder::{Folder, PROGRAM};
