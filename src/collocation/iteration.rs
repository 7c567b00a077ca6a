//! The iterations that solve a Dirichlet problem on one mesh.

use super::anderson::Anderson;
use super::conditions::{BoundaryValue, Condition, Framed, IteratedPoisson, MongeAmpere, Poisson};
use super::cures::Cures;
use super::history::Recorder;
use super::newton::{Newton, Pinned, Problem};
use super::{Dirichlet, Method, Solution, Stop};
use crate::mesh::Simplex;
use crate::numerics::geometry::describe;
use crate::runtime::memory::Budget;
use crate::spline::{Potential, Spline, SplineSpace};
use crate::{Error, Interrupt, Observer, Point, Progress, Result};

/// Steps this small, relative to the solution, are round-off.
const TOLERANCE: f64 = 1e-13;
/// Steps that stop shrinking below this have reached the round-off of an ill-conditioned system.
const NOISE: f64 = 1e-9;
/// How many steps without a new smallest one count as having stopped shrinking.
const PATIENCE: usize = 10;
/// An iteration whose residual has grown by this factor has diverged.
const DIVERGED: f64 = 1e6;

impl<const D: usize> Dirichlet<'_, D> {
    /// Solves it in a spline space.
    ///
    /// # Errors
    /// If f is negative, f or g is not finite, an option is out of range, the problem is too large
    /// for memory, or the observer cancels.
    pub fn solve(&self, space: &SplineSpace<D>, method: Method, observer: &mut dyn Observer) -> Result<Solution<D>> {
        Iteration::new(self, space, &Cures::default(), observer)?.run(method, None)
    }
}

pub struct Iteration<'a, const D: usize> {
    problem: &'a Dirichlet<'a, D>,
    newton: Newton<D>,
    recorder: Recorder<D>,
    observer: &'a mut dyn Observer,
    /// Where earlier meshes left off: their iterations, and this mesh's number from 1.
    pub earlier: (usize, usize),
    /// As in [`Cures`].
    lift: f64,
    /// The problem's own, whichever equations the method solves on the way.
    equation: Box<dyn Condition<D> + 'a>,
    /// The iterate with the least residual, and that residual.
    best: Option<(Spline<D>, f64)>,
}

/// Evaluates data at points, and names a point where a value is not finite or is below `least`.
fn checked<const D: usize>(
    name: &'static str,
    function: &(dyn Fn(&Point<D>) -> f64 + Sync),
    points: &[Point<D>],
    least: f64,
    interrupt: &Interrupt,
) -> Result<Vec<f64>> {
    let values = interrupt.map(points.len(), 256, |index| function(&points[index]))?;
    let Some((value, point)) = values.iter().zip(points).find(|(value, _)| !(value.is_finite() && **value >= least))
    else {
        return Ok(values);
    };
    let fault = if value.is_finite() { format!("negative ({value:.3e})") } else { format!("not finite ({value})") };
    Err(Error::setting(name, format!("it is {fault} at {}", describe(point))))
}

impl<'a, const D: usize> Iteration<'a, D> {
    #[inline(never)]
    pub fn new(
        problem: &'a Dirichlet<'a, D>,
        space: &SplineSpace<D>,
        cures: &Cures<D>,
        observer: &'a mut dyn Observer,
    ) -> Result<Self> {
        let size = problem.options.checked_size::<D>(space.mesh().simplex_count(), space.degree().0)?;
        let interrupt = observer.interrupt();
        let mut newton = Newton::new(space, Pinned::Constant, size.collocation_degree, interrupt.clone())?;
        let budget = Budget::new(problem.options.memory)?;
        if !budget.holds(newton.bytes()) {
            return Err(size.refusal(newton.bytes(), budget));
        }

        cures.apply(&mut newton.rows);
        let equation: Box<dyn Condition<D> + 'a> = if problem.is_poisson {
            Box::new(Poisson(&problem.right_side))
        } else {
            let framed = if cures.sides.is_empty() { &[] } else { space.mesh().simplices() };
            Box::new(Framed {
                equation: MongeAmpere { density: &problem.right_side, stretch: Point::repeat(1.0) },
                frames: framed.iter().map(Simplex::frame).collect(),
            })
        };

        let points = super::inner_points(space, size.collocation_degree);
        let least = if problem.is_poisson { f64::MIN } else { 0.0 };
        let right_side = checked("f", &problem.right_side, &points, least, &interrupt)?;
        checked("g", &problem.boundary, &newton.rows.boundary_points(), f64::MIN, &interrupt)?;
        let exact = problem.exact.map(|exact| interrupt.map(points.len(), 64, |index| exact.jet(&points[index])));
        let recorder = Recorder::new(&points, right_side, exact.transpose()?, problem.is_poisson);
        Ok(Self { problem, newton, recorder, observer, equation, earlier: (0, 1), lift: cures.lift, best: None })
    }

    /// Scales all rows of each simplex, before the run.
    pub fn weigh(&mut self, weights: &[f64]) {
        self.newton.rows.weigh(weights, 1.0);
    }

    /// Starts from `start`, or else as Lai and Lee do.
    #[inline(never)]
    pub fn run(&mut self, method: Method, start: Option<&Spline<D>>) -> Result<Solution<D>> {
        let Dirichlet { right_side, options, is_poisson, .. } = self.problem;
        let first = self.newton.rows.space.interpolate(|point| start.map_or(0.0, |start| start.value(point)));
        self.newton.start_from(&first, 1.0);
        if start.is_none() && !is_poisson {
            let laplacian = |point: &Point<D>| {
                options.p.unwrap_or_else(|| D as f64 * right_side(point).powf(1.0 / D as f64) + self.lift)
            };
            let (_, step) = self.newton.linear_step(Problem {
                equation: &Poisson(laplacian),
                boundary: &BoundaryValue(&self.problem.boundary),
            })?;
            self.newton.advance(&step);
        }
        self.record();

        let a = options.a.unwrap_or((D as f64).powi(D as i32));
        let converged = match method {
            _ if *is_poisson => self.fixed_point(&Poisson(right_side), Method::Iterative)?,
            Method::Newton => self.shifted_newton()?,
            _ => self.fixed_point(&IteratedPoisson { density: right_side, a }, method)?,
        };
        let (best, residual) = self.best.take().expect("the start was recorded");
        if !residual.is_finite() {
            return Err(Error::Breakdown("the equation or its boundary data are too large to compute with"));
        }
        // Newton's steps only ever lower their own residual, so its last iterate is its best.
        let potential = if converged || method == Method::Newton { self.newton.spline() } else { best };
        let history = std::mem::take(&mut self.recorder.history);
        Ok(Solution {
            potential,
            converged,
            iterations: self.earlier.0 + history.len() - 1,
            history,
            work: self.newton.work(),
        })
    }

    /// Each simplex's part of the squared residuals of the last iterate.
    pub fn energies(&mut self) -> Result<Vec<f64>> {
        self.newton.energies(Problem { equation: &*self.equation, boundary: &BoundaryValue(&self.problem.boundary) })
    }

    fn shifted_newton(&mut self) -> Result<bool> {
        let boundary = &BoundaryValue(&self.problem.boundary);
        for _ in 0..self.problem.options.max_iterations.unwrap_or(100) {
            let step = self.newton.step(Problem { equation: &*self.equation, boundary })?;
            let goes_on = self.finish_step(step.residual, step.size)?;
            if let Some(converged) = step.verdict(TOLERANCE).or((!goes_on).then_some(step.size <= NOISE)) {
                return Ok(converged);
            }
        }
        Ok(false)
    }

    fn fixed_point(&mut self, equation: &dyn Condition<D>, method: Method) -> Result<bool> {
        let (mut anderson, mut smallest, mut since_smallest) = (Anderson::default(), f64::INFINITY, 0);
        for _ in 0..self.problem.options.max_iterations.unwrap_or(1000) {
            let (residual, plain) =
                self.newton.linear_step(Problem { equation, boundary: &BoundaryValue(&self.problem.boundary) })?;
            let size = self.newton.size_of(&plain);
            self.newton.advance(&match method {
                Method::Anderson => anderson.improve(plain),
                Method::Averaged => plain.iter().map(|change| change / 2.0).collect(),
                _ => plain,
            });
            since_smallest = if size < 0.9 * smallest { 0 } else { since_smallest + 1 };
            if since_smallest == 0 {
                smallest = size;
            }
            let is_settled = size <= TOLERANCE || (size <= NOISE && since_smallest >= PATIENCE);
            if !self.finish_step(residual, size)? || is_settled {
                return Ok(size <= NOISE);
            }
        }
        Ok(false)
    }

    fn record(&mut self) {
        let spline = self.newton.spline();
        let residual = self.recorder.record(&self.newton.rows.inner_jets(&spline)).rms_residual;
        if self.best.as_ref().is_none_or(|best| residual < best.1) {
            self.best = Some((spline, residual));
        }
    }

    /// Records the new iterate and tells the observer. Says whether the stop rules let it go on.
    fn finish_step(&mut self, residual: f64, step: f64) -> Result<bool> {
        self.record();
        let history = &self.recorder.history;
        let [before, last] = [2, 1].map(|back| history[history.len() - back]);
        Progress { iteration: self.earlier.0 + last.iteration, round: self.earlier.1, residual, step }
            .tell(self.observer)?;
        let has_risen =
            self.problem.options.stop == Stop::Paper && !self.problem.is_poisson && last.residual > before.residual;
        Ok(!has_risen && last.residual <= DIVERGED * history[0].residual.max(1.0))
    }
}
