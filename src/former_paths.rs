//! The paths under which a release offered what has since moved. Programs that use them keep working, and the crate
//! itself uses none.

/// Former paths of what is in [`jobs`](crate::jobs).
pub mod warp {
    pub use crate::jobs::blend::{Blend, BlendJob, BlendReport};
    pub use crate::jobs::recolour::{RecolourJob, RecolourReport, Recolouring};
    pub use crate::jobs::stipple::{Stipple, StippleJob, StippleReport};
    pub use crate::jobs::warp::{
        Direction, Job, MapTable, Mode, Onto, Report, Rival, RivalWarp, Settings, Solver, Summary, Warp,
    };
}

/// Former paths of what is in [`jobs::dirichlet`](crate::jobs::dirichlet).
pub mod problems {
    pub use crate::jobs::dirichlet::{
        Answer, Domain, Equation, Errors, Formula, Problem, Report, TEST_FUNCTIONS, tables,
    };
}

pub mod picture {
    pub use crate::formats::{Animation, Header, ReadOptions, Reader, as_utf8};
    pub use crate::render::{Show, View};
}

pub mod transport {
    pub use crate::transport::{
        CollocationSolution as FreeSolution, CollocationTransport as FreeMovement, SplineSolution as MassSolution,
        SplineTransport as MassTransport,
    };
}
