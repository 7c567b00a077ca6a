//! A collocation solve ends within an iteration, wherever it is interrupted.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use brenier::collocation::{Dirichlet, Method};
use brenier::jobs::dirichlet::{Domain, Problem};
use brenier::mesh::Mesh;
use brenier::spline::{Degree, Smoothness, SplineSpace};
use brenier::transport::{CollocationTransport, Target};
use brenier::{Error, Interrupt, Observer, Point, Progress, Result};

/// Never cancels between iterations, and leaves that to its interrupt.
struct Interrupting(Interrupt);

impl Observer for Interrupting {
    fn observe(&mut self, _: &Progress) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }

    fn interrupt(&self) -> Interrupt {
        self.0.clone()
    }
}

/// Interrupts a solve at many places from its first check to its last. The condition holds only once, so a solve that
/// took no notice there would go on to its end.
fn assert_cancelled_anywhere(solve: impl Fn(&mut dyn Observer) -> Result<()>) {
    const PLACES: usize = 40;
    let interrupted_at = |place: usize| {
        let checks = Arc::new(AtomicUsize::new(0));
        let counter = checks.clone();
        let outcome = solve(&mut Interrupting(Interrupt::when(move || counter.fetch_add(1, Relaxed) == place)));
        (outcome, checks.load(Relaxed))
    };
    let (whole, checks) = interrupted_at(usize::MAX);
    assert!(whole.is_ok() && checks > PLACES, "{whole:?} after {checks} checks");
    for place in (0..=PLACES).map(|step| step * (checks - 1) / PLACES) {
        assert_eq!(interrupted_at(place).0, Err(Error::Cancelled), "at check {place} of {checks}");
    }
}

#[test]
fn a_problem_with_cures_refinement_and_estimates_is_cancelled_anywhere() {
    let words = r#"{"equation": "poisson", "f": "1", "g": "0", "degree": 3, "tolerance": 1e-9, "max_simplices": 200}"#;
    let problem: Problem = serde_json::from_str(words).unwrap();
    assert_cancelled_anywhere(|observer| problem.solve(Domain::FlatL.mesh(0.25)?, observer).map(drop));
}

#[test]
fn free_movement_is_cancelled_anywhere() {
    let transport = CollocationTransport::new(Point::from([1.0, 1.0]), Target::ball());
    assert_cancelled_anywhere(|observer| transport.solve(observer).map(drop));
}

#[test]
fn after_an_interrupt_each_thread_finishes_at_most_one_simplex() {
    const THREADS: usize = 2;
    /// The equation's collocation points in one tetrahedron.
    const POINTS: usize = 35;
    let space = SplineSpace::new(Mesh::unit_cube(3), Degree(3), Smoothness::C1).unwrap();
    let pool = rayon::ThreadPoolBuilder::new().num_threads(THREADS).build().unwrap();
    // f is evaluated once at all points to check it, and then in each assembly.
    let pass = POINTS * space.mesh().simplex_count();
    for limit in [pass / 2, pass + pass / 2, 2 * pass + pass / 2] {
        let evaluations = Arc::new(AtomicUsize::new(0));
        let counter = evaluations.clone();
        let mut observer = Interrupting(Interrupt::when(move || counter.load(Relaxed) >= limit));
        let density = |_: &Point<3>| {
            evaluations.fetch_add(1, Relaxed);
            1.0
        };
        let outcome = pool.install(|| Dirichlet::new(density, |_| 0.0).solve(&space, Method::Newton, &mut observer));
        assert_eq!(outcome.err(), Some(Error::Cancelled));
        assert!(evaluations.load(Relaxed) <= limit + THREADS * POINTS, "{evaluations:?} for {limit}");
    }
}
