//! The Newton matrix on a hierarchy of grids, and a V-cycle whose work grows linearly.

use nalgebra::{DMatrix, DVector};

use super::field::Field;
use super::stencil::Stencil;
use crate::numerics::geometry::unflatten;
use crate::numerics::tensor::{Banded, add_line, for_each_term};
use crate::spline::knots::Knots;
use crate::transport::spline::grid::Grid;
use crate::transport::spline::tuning::TUNING;

/// A grid with the Newton matrix on it.
pub struct Level<const D: usize> {
    pub grid: Grid<D>,
    pub field: Field<D>,
    /// How much mass has been moved since the matrix was assembled.
    pub drift: f64,
    pub stencil: Stencil<D>,
    pub is_assembled: bool,
    /// One over each row's sum of absolute values.
    damping: Vec<f32>,
    below: Below<D>,
    pub right_side: Vec<f32>,
    pub solution: Vec<f32>,
    spare: Vec<f32>,
}

enum Below<const D: usize> {
    Coarser(Transfers<D>),
    /// The coarsest level is solved directly, with the nodes stored at these positions.
    Nothing {
        positions: Vec<usize>,
        inverse: DMatrix<f64>,
    },
}

struct Transfers<const D: usize> {
    refine: [Banded<f32>; D],
    restrict: [Banded<f32>; D],
    merge_points: [Banded<f32>; D],
}

impl<const D: usize> Transfers<D> {
    fn new(coarse: &Grid<D>, fine: &Grid<D>) -> Self {
        let refine: [Banded; D] = std::array::from_fn(|axis| coarse.knots[axis].transfer_to(&fine.knots[axis]));
        let merge = |axis: usize| {
            let fine_cell = |&edge: &f64| fine.knots[axis].edges().partition_point(|&own| own < edge);
            let cells: Vec<usize> = coarse.knots[axis].edges().iter().map(fine_cell).collect();
            // A coarse cell's two points share the fine points in it equally.
            let halves = cells
                .windows(2)
                .flat_map(|ends| [2 * ends[0], ends[0] + ends[1]].map(|first| (first, ends[1] - ends[0])));
            Banded::new(
                2 * fine.knots[axis].cells(),
                halves.map(|(first, count)| (first, std::iter::repeat_n(1.0, count))),
            )
        };
        Self {
            restrict: std::array::from_fn(|axis| coarse.framed(axis, fine, &refine[axis].transposed())),
            refine: std::array::from_fn(|axis| fine.framed(axis, coarse, &refine[axis])),
            merge_points: std::array::from_fn(merge),
        }
    }
}

impl<const D: usize> Level<D> {
    /// The knots of `coarser` must be among these.
    pub fn new(knots: [Knots; D], coarser: Option<&Self>) -> Self {
        let grid = Grid::new(knots);
        let below = match coarser {
            Some(coarser) => Below::Coarser(Transfers::new(&coarser.grid, &grid)),
            None => {
                let shape = grid.knots.each_ref().map(Knots::nodes);
                let positions = (0..shape.iter().product()).map(|node| grid.position(unflatten(node, shape))).collect();
                Below::Nothing { positions, inverse: DMatrix::zeros(0, 0) }
            }
        };
        let [damping, right_side, solution, spare] = [0; 4].map(|_| grid.zeros());
        Self {
            field: Field::new(&grid),
            drift: f64::INFINITY,
            stencil: Stencil::new(&grid),
            is_assembled: false,
            damping,
            below,
            right_side,
            solution,
            spare,
            grid,
        }
    }

    /// solution ← solution + length · damping · (right side − K · solution)
    fn sweep(&mut self, length: f32) {
        let grid = &self.grid;
        grid.for_each_line(&mut self.spare, |line, next| {
            self.stencil.times(grid, &self.solution, line, next);
            let known = grid
                .of(&self.solution, line)
                .iter()
                .zip(grid.of(&self.right_side, line))
                .zip(grid.of(&self.damping, line));
            next.iter_mut().zip(known).for_each(|(next, ((x, b), damping))| *next = x + length * damping * (b - *next));
        });
        std::mem::swap(&mut self.solution, &mut self.spare);
    }
}

/// Assembles the last level's matrix from its field. Unless the coarser ones are kept, they come from that field's sums.
pub fn assemble<const D: usize>(levels: &mut [Level<D>], keeps_coarser: bool) {
    let Some((level, coarser)) = levels.split_last_mut() else { return };
    level.is_assembled = true;
    let Level { grid, field, stencil, damping, below, spare, solution, .. } = level;
    match (below, coarser.last_mut()) {
        (Below::Coarser(transfers), Some(next)) => {
            next.drift = f64::INFINITY;
            let mut own = || {
                stencil.assemble(grid, field);
                grid.for_each_line(spare, |_, ones| ones.fill(1.0));
                grid.for_each_line(damping, |line, damping| {
                    stencil.absolute_times(grid, spare, line, damping);
                    damping.iter_mut().for_each(|sum| *sum = if *sum > 0.0 { sum.recip() } else { 0.0 });
                });
            };
            if keeps_coarser {
                return own();
            }
            next.field.coarsen(&next.grid, field, &transfers.merge_points);
            crate::numerics::parallel::join(|| assemble(coarser, false), own);
        }
        (Below::Nothing { positions, inverse }, _) => {
            stencil.assemble(grid, field);
            let mut matrix = DMatrix::zeros(positions.len(), positions.len());
            for (mut column, &position) in matrix.column_iter_mut().zip(&*positions) {
                spare.fill(0.0);
                spare[position] = 1.0;
                grid.for_each_line(solution, |line, product| stencil.times(grid, spare, line, product));
                column.iter_mut().zip(&*positions).for_each(|(entry, &row)| *entry = f64::from(solution[row]));
            }
            // Constants are K's null space. Adding a multiple of 11ᵀ picks the solution with mean zero.
            let size = positions.len();
            matrix.add_scalar_mut(matrix.trace() / (size * size) as f64);
            *inverse = matrix.cholesky().map_or_else(|| DMatrix::zeros(size, size), |factor| factor.inverse());
        }
        (Below::Coarser(_), None) => unreachable!("the first level has none below it"),
    }
}

/// Takes the last level's right side to an approximate solution.
pub fn v_cycle<const D: usize>(levels: &mut [Level<D>]) {
    let (level, coarser) = levels.split_last_mut().expect("there is a level");
    if let Below::Nothing { positions, inverse } = &level.below {
        let solution = inverse
            * DVector::from_iterator(positions.len(), positions.iter().map(|&at| f64::from(level.right_side[at])));
        return positions.iter().zip(&solution).for_each(|(&at, &entry)| level.solution[at] = entry as f32);
    }
    let sweeps = TUNING.linear.sweeps[D - 2];
    level.grid.for_each_line(&mut level.solution, |line, first| {
        let known = level.grid.of(&level.right_side, line).iter().zip(level.grid.of(&level.damping, line));
        first.iter_mut().zip(known).for_each(|(x, (b, damping))| *x = sweeps[0] * damping * b);
    });
    sweeps[1..].iter().for_each(|&length| level.sweep(length));
    correct_from_below(level, coarser);
    sweeps.iter().rev().for_each(|&length| level.sweep(length));
}

fn correct_from_below<const D: usize>(level: &mut Level<D>, coarser: &mut [Level<D>]) {
    let (Below::Coarser(transfers), Some(next), grid) = (&level.below, coarser.last_mut(), &level.grid) else { return };
    grid.for_each_line(&mut level.spare, |line, defect| {
        level.stencil.times(grid, &level.solution, line, defect);
        defect.iter_mut().zip(grid.of(&level.right_side, line)).for_each(|(defect, b)| *defect = b - *defect);
    });
    transfer(&transfers.restrict, &level.spare, &next.grid, &mut next.right_side, |entry, new| *entry = new);
    v_cycle(coarser);
    transfer(&transfers.refine, &coarser[coarser.len() - 1].solution, grid, &mut level.solution, |entry, new| {
        *entry += new
    });
}

fn transfer<const D: usize>(
    matrices: &[Banded<f32>; D],
    from: &[f32],
    grid: &Grid<D>,
    to: &mut [f32],
    merge: impl Fn(&mut f32, f32) + Sync,
) {
    let matrices = matrices.each_ref();
    let scratch = || (vec![0.0; matrices[0].columns()], vec![0.0; grid.stride]);
    grid.sum_lines_with(to, scratch, |(sum, moved), line, entries| {
        sum.fill(0.0);
        for_each_term(&matrices[1..], line, |source, factor| add_line(from, source, factor, sum));
        matrices[0].apply(sum, moved);
        entries.iter_mut().zip(moved).for_each(|(entry, &mut new)| merge(entry, new));
        0.0
    });
}
