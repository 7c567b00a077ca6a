//! The numbers of the spline solver that were chosen and not derived, each with its reason.
//!
//! "Photos" are the references `camera`, `horse` and `coffee`, and "hard pictures" are those of
//! tests/mass_transport.rs at contrast 100. A residual is a share of the mass, and a blur is a
//! variance in squared cells.

pub const TUNING: Tuning = Tuning {
    // Photos are then within 1e-4 of their references, which they are not at 128, and the ball within 1e-3.
    cells: [256.0, 32.0],
    // Photos have up to 0.2, even at contrast 100. A thin bright ring has 0.7, and three times the error
    // that is allowed, unless it gets more cells.
    roughness: 0.2,
    // Onto a ball the map is singular along the box's edges. Thin cells there halve the boundary's error.
    ball_grading: 0.75,
    // What a step leaves of the residual varies from cell to cell, and changes the map less than the grid does.
    tolerance: 6e-4,
    // A coarse grid is only a start, and the next one's finer detail misplaces more than this anyway.
    coarse_tolerance: 3e-3,
    // Contrast 10 with paint. Past it, a loose solve lets faint parts fold so deeply that mending stalls.
    gentle_contrast: 25.0,
    // One step takes a photo to 6e-4 or less, and a second one would lower its map error by under a tenth.
    gentle_tolerances: [7.5e-4, 6e-4],
    // From further off, Newton's steps are damped and each costs a whole fine grid. Coarse grids are cheaper.
    warm_limit: 0.25,
    // A start that reaches past the target's boundary takes more steps, and so does one far short of it.
    start_scale: 0.7,
    blur: Blur {
        // A deviation of half a cell. With none, hard pictures fold more and need more blur afterwards.
        usual: 0.25,
        // An edge of contrast 10 has about 0.2. Photos then have a quarter of the error that blur everywhere gives them,
        // and with half as much again a thin ring folds. In 3D a fold is dearer to mend.
        rises: [[0.2, 0.5], [0.1, 0.3]],
        // Interpolating g blurs a sharp edge in another way than the source's is blurred.
        rises_with_target: [0.03, 0.1],
        // Accuracy does not count there, and without blur hard pictures take 40% more steps.
        coarse: 0.5,
        // Each doubles the deviation, so that few attempts span 1.4 to 11 cells.
        extras: [0.0, 2.0, 8.0, 32.0, 128.0],
        // A cell's image is longer where g is lower, and must not step over g's edges. Without tails
        // on their thin sides, a dot does not converge onto a silhouette; steeper ones move less mass.
        tail_slope: 3.0,
        // The tails do most of that work, and the full blur would only misplace more.
        share_with_tails: 0.25,
    },
    folds: Folds {
        // Under the 1e-4 that a report should show at most, since it samples at other points.
        limit: 8e-5,
        // Half the limit, so that mending which runs out of rounds near its goal still counts.
        goal: 4e-5,
        // Folds lie where there is little mass. At the usual tolerance ten times the limit stays folded.
        tolerance: 1e-4,
        // By then the blur is 6 cells wide, and blurring everywhere is the better try.
        most_rounds: 24,
        // Most folds are a cell wide and go with a light touch, which moves little mass. The result
        // hardly depends on these three: halving or doubling one changes `extra_blur` by a tenth at most.
        first_variance: 0.5,
        first_radius: 3,
        // Stubborn folds must be outgrown within `most_rounds`, so later rounds grow faster.
        speed_up_rounds: 13,
        // The map can stretch a cell over several of the target's.
        target_widening: 2,
    },
    tether: Tether {
        // Without a tether, hard pictures miss the boundary by 6e-2. Four times this fights the
        // equation, and photos take half as many steps again.
        stiffness: 0.25,
        // K has the tether at the nearest Gauss points, where slopes are less than on the side.
        damping: 1.2,
        // Near a corner the target's boundary may run along the side's normal, and never be met that way.
        least_facing: 0.5,
    },
    newton: Newton {
        // A grid takes about three. One that takes ten times that needs more blur, not more steps.
        most_steps: 30,
        // A small feature can hide under the tolerance, so there is always one step, unless only round-off is left.
        negligible: 2e-6,
        // Photos start at half of this or less. New matrices and conjugate gradients would gain them nothing.
        close_start: 0.05,
        // Assembling K is the dearest part of a step, and a move of the brush changes it little.
        most_drift: 0.03,
        // A fresh K gains far more than this near the solution, so a K that does not is stale.
        least_gain: 4.0,
        // A step of under 1/64 gains less than a fresh K or more blur would.
        most_halvings: 6,
        // Armijo's rule, loose enough to take any step that makes real progress.
        sufficient_decrease: 0.1,
        // They count towards the work of a trial.
        passes_to_assemble: 3,
        passes_to_evaluate: 3,
        passes_to_iterate: [2, 1],
    },
    trial: Trial {
        // Photos take about half of this. Pictures that take more go on to fold on the finest grid, or to fail there.
        work_per_node: [12.5, 16.0],
        // The first takes milliseconds, and the second about as long as Sinkhorn's solver does on its usual cells.
        work_range: [3e5, 1.5e6],
        // On smaller grids a long box often fails, and still does well on the finer ones.
        failing_nodes: 300,
    },
    linear: Linear {
        // K is itself an estimate. Twenty times closer saves photos one step in 45, and ten times
        // looser costs them nine.
        tolerance: 2e-2,
        // The last step need not go far below the goal. The rest is left for the equation's nonlinearity.
        share_of_goal: 0.3,
        // A step that is taken at all should gain a digit.
        loosest: 0.1,
        // A sound K takes a few. This only bounds the work on one that is not.
        most_iterations: 60,
        // Chebyshev's for the part [0.15, 1] of the spectrum. The coarser grids deal with the rest. With three, one
        // cycle does for most of a photo's steps in 2D, where two need two cycles. In 3D a third gains nothing.
        sweeps: [&[1.060, 1.739, 4.832], &[1.142, 3.643]],
        // Conjugate gradients need a positive K, and multigrid slows down as it couples one direction alone.
        eigenvalue_floor: 0.01,
    },
};

pub struct Tuning {
    /// The default cells along each side of a square and of a cube.
    pub cells: [f64; 2],
    /// In 2D, a source that is rougher gets more cells.
    pub roughness: f64,
    /// As in [`Lattice::graded`](crate::Lattice::graded).
    pub ball_grading: f64,
    /// The residual at which a grid is solved, unless the problem is gentle.
    pub tolerance: f64,
    /// A coarse grid whose steps stop gaining below this is still a good start.
    pub coarse_tolerance: f64,
    /// Onto an even target, and up to this ratio of the greatest density to the least, a problem is gentle.
    /// Its coarse grids are solved only to `coarse_tolerance`.
    pub gentle_contrast: f64,
    /// For its finest grid, at the default cells in 2D and 3D.
    pub gentle_tolerances: [f64; 2],
    /// An earlier solution with a larger residual is not started from.
    pub warm_limit: f64,
    /// How much of the target's box the first, linear map fills along each axis.
    pub start_scale: f64,
    pub blur: Blur,
    pub folds: Folds,
    pub tether: Tether,
    pub newton: Newton,
    pub trial: Trial,
    pub linear: Linear,
}

pub struct Blur {
    /// On the finest grid, and on the others.
    pub usual: f64,
    pub coarse: f64,
    /// Those two act only around a node that a quarter of a squared cell would raise by the first of these shares,
    /// and fully from the second. There is a pair for 2D and one for 3D.
    pub rises: [[f64; 2]; 2],
    /// The same where the target has a density.
    pub rises_with_target: [f64; 2],
    /// What is added, one after the other, when a grid cannot be solved.
    pub extras: [f64; 5],
    /// With extra blur, peak / g may rise by this much over one deviation.
    pub tail_slope: f64,
    /// The share of the extra blur that densities then get.
    pub share_with_tails: f64,
}

/// Mending: blurring around the places where u is not convex, and solving again.
pub struct Folds {
    /// The share of the box that may stay folded, and the share that mending aims for.
    pub limit: f64,
    pub goal: f64,
    /// The residual to which each round is solved.
    pub tolerance: f64,
    pub most_rounds: usize,
    pub first_variance: f64,
    /// In cells.
    pub first_radius: usize,
    /// After this many further rounds, the variance is twice what even growth would give.
    pub speed_up_rounds: usize,
    /// The factor on the radius and the variance around a fold's image.
    pub target_widening: usize,
}

/// Where a thin part of a side is squeezed to almost nothing, its gap holds almost no mass however
/// wide it is. A tether pulls such parts to the target's boundary too.
pub struct Tether {
    /// Relative to an even target's density.
    pub stiffness: f64,
    /// The factor on the tether's part of K.
    pub damping: f64,
    /// The least that the cosine between the side's normal and the boundary's counts as.
    pub least_facing: f64,
}

pub struct Newton {
    /// On one grid.
    pub most_steps: usize,
    /// The residual below which not even one step is taken.
    pub negligible: f64,
    /// Under this residual, a grid's first step uses the coarser grids' matrices as they are, and in 2D one cycle alone.
    pub close_start: f64,
    /// An earlier K serves until this share of the mass has moved,
    pub most_drift: f64,
    /// or until a step divides the residual by less than this.
    pub least_gain: f64,
    pub most_halvings: i32,
    /// A whole step must lower the residual by this share, and a shorter one in proportion.
    pub sufficient_decrease: f64,
    /// What these take, in passes over the grid. The last is an iteration of conjugate gradients, in 2D and 3D.
    pub passes_to_assemble: usize,
    pub passes_to_evaluate: usize,
    pub passes_to_iterate: [usize; 2],
}

/// When a solve that has Sinkhorn's solver to fall back on is given up.
pub struct Trial {
    /// The work that the coarse grids may take, for each node of the finest in 2D and 3D, and in all.
    pub work_per_node: [f64; 2],
    pub work_range: [f64; 2],
    /// No grid with more nodes may fail.
    pub failing_nodes: usize,
}

pub struct Linear {
    /// The defect that may be left of Kδ = R, relative to R.
    pub tolerance: f64,
    /// More may be left, up to this share of the residual that Newton's method aims for,
    pub share_of_goal: f64,
    /// but never over this share of R.
    pub loosest: f64,
    /// Of conjugate gradients.
    pub most_iterations: usize,
    /// The step lengths of the ℓ¹-Jacobi sweeps, in 2D and 3D.
    pub sweeps: [&'static [f32]; 2],
    /// In K, no eigenvalue of the Hessian counts as less than this share of the largest.
    pub eigenvalue_floor: f64,
}

impl Folds {
    /// The variance and the radius of a round, counted from 1.
    pub fn blur_in(&self, round: usize) -> (f64, usize) {
        let growth = (round * (self.speed_up_rounds + round - 1)) as f64 / self.speed_up_rounds as f64;
        (self.first_variance * growth, self.first_radius + round - 1)
    }
}

impl Trial {
    /// Cells that the user has chosen are Sinkhorn's too, so its time grows with them.
    pub fn work<const D: usize>(&self, cells: [usize; D], is_chosen: bool) -> f64 {
        let nodes: f64 = cells.iter().map(|&along| along as f64 + 2.0).product();
        let work = (self.work_per_node[D - 2] * nodes).max(self.work_range[0]);
        if is_chosen { work } else { work.min(self.work_range[1]) }
    }
}

impl Linear {
    /// The defect to reach for this residual, on the way to `goal`.
    pub fn goal(&self, residual: f64, goal: f64) -> f64 {
        (self.tolerance * residual).max((self.share_of_goal * goal).min(self.loosest * residual))
    }
}

impl Tuning {
    /// For the finest grid of a gentle problem. One with few cells has a larger error of its own.
    pub fn gentle_tolerance<const D: usize>(&self, cells: [usize; D]) -> f64 {
        let side = cells.iter().map(|&along| along as f64).product::<f64>().powf(1.0 / D as f64);
        self.gentle_tolerances[D - 2] * (self.cells[D - 2] / side).clamp(1.0, 2.0)
    }

    /// The factor on the usual cells. The error falls with its square. It moves in steps, so that the
    /// grid outlasts most strokes of a brush.
    pub fn refinement(&self, roughness: f64) -> Option<f64> {
        let factor = (4.0 * (roughness / self.roughness).sqrt()).round() / 4.0;
        (factor > 1.0).then_some(factor.min(2.0))
    }
}
