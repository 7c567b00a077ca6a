//! Picks the solver for a job, and turns what it returns into a map and a summary.

use std::sync::Arc;

use super::carried::Transport;
use super::choice::{choose, has_passed, is_on_trial};
use super::{Mode, Onto, Settings, Solver, Summary};
use crate::picture::{Source, Weighing};
use crate::spline::{GridSpline, Spline};
use crate::transport::map::{Gradient, Mirrored};
use crate::transport::{
    CollocationTransport, Density, SinkhornSolution, SinkhornTransport, SplineSolution, SplineTransport, Target,
};
use crate::{Error, Lattice, Observer, Point, Result};

/// A solver's result in its own form: to start the next solve from, and to show its cells.
#[derive(Clone)]
pub enum Solution<const D: usize> {
    Collocation(Arc<Spline<D>>),
    Spline(Arc<SplineSolution<D>>),
    Sinkhorn(SinkhornSolution<D>),
    Preview,
}

pub struct Solved<const D: usize> {
    pub transport: Transport<D>,
    pub solution: Solution<D>,
    pub summary: Summary,
}

pub fn solve<const D: usize>(
    source: &Source,
    onto: &Onto,
    settings: &Settings,
    earlier: Option<&Solution<D>>,
    observer: &mut dyn Observer,
    preview: &mut dyn FnMut(Solved<D>),
) -> Result<Solved<D>> {
    source.check_dimension(D)?;
    settings.check()?;
    let weighing = settings.weighing();
    let target = match (onto, settings.mode) {
        (Onto::Disc | Onto::Ball, _) => Target::ball(),
        (Onto::Square | Onto::Cube, _) => Target::cube(),
        (Onto::Picture(_), Mode::Free) => {
            return Err(Error::setting("onto", "a picture as the target needs the mass mode or the shape mode"));
        }
        (Onto::Picture(picture), _) => Target::weighted(picture.weigh(&weighing).map_err(|error| match error {
            Error::Picture(lack) => {
                Error::setting("onto", format!("the target picture cannot be filled, because {lack}"))
            }
            other => other,
        })?),
    };
    if settings.mode == Mode::Free {
        return solve_collocation(source.half_sides(), target, settings, observer);
    }
    let density = source.weigh(&weighing)?;
    let background = weighing.line()[0] / density.mean();
    let labelled =
        |solver, solved: Solved<D>| Solved { summary: Summary { solver, background, ..solved.summary }, ..solved };
    if choose(settings, &density, &target)? == Solver::Spline {
        let mut preview = |coarse| preview(labelled(Solver::Spline, coarse));
        if let Some(solved) = solve_spline(&density, &target, settings, earlier, observer, &mut preview)? {
            return Ok(labelled(Solver::Spline, solved));
        }
    }
    let mut preview = |coarse| preview(labelled(Solver::Sinkhorn, coarse));
    Ok(labelled(Solver::Sinkhorn, solve_sinkhorn(&density, &target, settings, earlier, observer, &mut preview)?))
}

fn solve_collocation<const D: usize>(
    half_sides: Point<D>,
    target: Target<D>,
    settings: &Settings,
    observer: &mut dyn Observer,
) -> Result<Solved<D>> {
    if settings.centre.iter().skip(D).any(|&along| along != 0.0) {
        return Err(Error::setting("centre", "a flat target's centre has no z"));
    }
    let centre = Point::from_fn(|axis, _| settings.centre.get(axis).copied().unwrap_or(0.0));
    let solution = CollocationTransport::new(half_sides, target.clone())
        .centre(centre)
        .rounds(settings.rounds)
        .cells(settings.cells)
        .memory(settings.memory)
        .solve(observer)?;
    let summary = Summary {
        converged: solution.converged,
        iterations: solution.iterations,
        cells: solution.cells.to_vec(),
        rounds: Some(solution.rounds),
        complete: solution.complete,
        solver: Solver::Collocation,
        ..Summary::default()
    };
    let potential = Arc::new(solution.potential);
    let transport = Transport {
        map: Arc::new(Mirrored { map: Gradient(potential.clone()), mirrors: solution.mirrors }),
        density: Density::uniform(half_sides)?,
        target,
        drawn_on: drawing_lattice(&half_sides, solution.cells, true),
        weighing: Weighing { heavy: settings.heavy, ..Weighing::EVEN },
        is_complete: solution.complete,
        spline_cells: None,
        entropic: None,
    };
    Ok(Solved { transport, solution: Solution::Collocation(potential), summary })
}

/// `None` if it was on trial, and failed.
fn solve_spline<const D: usize>(
    density: &Density<D>,
    target: &Target<D>,
    settings: &Settings,
    earlier: Option<&Solution<D>>,
    observer: &mut dyn Observer,
    preview: &mut dyn FnMut(Solved<D>),
) -> Result<Option<Solved<D>>> {
    let is_trial = is_on_trial(settings, target);
    let on_grid = |potential: &GridSpline<D>| Solved {
        transport: Transport {
            map: Arc::new(potential.clone()),
            density: density.clone(),
            target: target.clone(),
            drawn_on: drawing_lattice(density.half_sides(), potential.cells(), D == 3),
            weighing: settings.weighing(),
            is_complete: false,
            spline_cells: potential.cells().into_iter().max(),
            entropic: None,
        },
        solution: Solution::Preview,
        summary: Summary { cells: potential.cells().to_vec(), ..Summary::default() },
    };
    let solution = SplineTransport::new(density.clone(), target.clone())
        .cells(settings.cells)
        .memory(settings.memory)
        .start_from(if let Some(Solution::Spline(earlier)) = earlier { Some(&**earlier) } else { None })
        .attempt(is_trial, observer, &mut |coarse| preview(on_grid(coarse)))?;
    let Some(solution) = solution else { return Ok(None) };
    let SplineSolution { converged, iterations, extra_blur, .. } = solution;
    let Solved { transport, summary, .. } = on_grid(&solution.potential);
    let summary = Summary { converged, complete: converged, iterations, extra_blur, ..summary };
    let transport = Transport { is_complete: converged, ..transport };
    let is_kept = !is_trial || has_passed(&summary);
    Ok(is_kept.then(|| Solved { transport, solution: Solution::Spline(Arc::new(solution)), summary }))
}

fn solve_sinkhorn<const D: usize>(
    density: &Density<D>,
    target: &Target<D>,
    settings: &Settings,
    earlier: Option<&Solution<D>>,
    observer: &mut dyn Observer,
    preview: &mut dyn FnMut(Solved<D>),
) -> Result<Solved<D>> {
    let solved = |solution: &SinkhornSolution<D>| {
        let SinkhornSolution { converged, iterations, cells, .. } = *solution;
        // With fewer nodes, the facets of a small shape or a wide blur would show.
        let parts = [128, 32][D - 2] / cells.into_iter().fold(1, usize::max);
        Solved {
            transport: Transport {
                map: Arc::new(solution.clone()),
                density: density.clone(),
                target: target.clone(),
                drawn_on: solution.corners(density.half_sides(), parts.clamp(1, 4)),
                weighing: settings.weighing(),
                is_complete: converged,
                spline_cells: None,
                entropic: Some(solution.clone()),
            },
            solution: Solution::Sinkhorn(solution.clone()),
            summary: Summary {
                converged,
                complete: converged,
                iterations,
                cells: cells.to_vec(),
                ..Summary::default()
            },
        }
    };
    let solution = SinkhornTransport::new(density.clone(), target.clone())
        .blur(settings.blur)
        .cells(settings.cells)
        .memory(settings.memory)
        .start_from(if let Some(Solution::Sinkhorn(earlier)) = earlier { Some(earlier) } else { None })
        .solve_with_previews(observer, &mut |coarse| {
            preview(Solved { solution: Solution::Preview, ..solved(coarse) })
        })?;
    Ok(solved(&solution))
}

/// About as fine as the solver's cells. Where the outline bends more than the inside, it is graded towards the sides.
fn drawing_lattice<const D: usize>(half_sides: &Point<D>, cells: [usize; D], is_graded: bool) -> Lattice<D> {
    let [least, most] = [[96, 512], [44, 96]][D - 2];
    Lattice::graded(half_sides, cells.map(|along| along.clamp(least, most)), if is_graded { 0.75 } else { 0.0 })
}
