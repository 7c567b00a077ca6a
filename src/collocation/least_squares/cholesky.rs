//! The multifrontal Cholesky factorisation of AᵀA.
//!
//! faer's sparse Cholesky cannot use threads in the browser. This one does, by working on the
//! halves of a dissection side by side, and it never forms AᵀA as a sparse matrix.

use super::dissection::{Content, Dissection, Front};
use super::{System, dense};
use crate::numerics::vector::{add_scaled, dot};
use crate::{Interrupt, Result};

/// Parts with fewer unknowns are solved on one thread: waking another would take longer.
const PARALLEL_UNKNOWNS: usize = 500;

/// The columns of the factor that one front eliminates, and those of the fronts below it.
pub struct Factor {
    panel: Vec<f64>,
    halves: Option<Box<[Factor; 2]>>,
}

/// From a block's entries and its width, adds its part of the matrix to the lower triangle of a square.
pub type Part = fn(&[f64], usize, &mut [f64], &Interrupt) -> Result<()>;

/// The part of AᵀA that some rows of A make.
pub fn gram(rows: &[f64], width: usize, square: &mut [f64], interrupt: &Interrupt) -> Result<()> {
    let rows = dense::block(rows, width, rows.len() / width);
    dense::add_gram(&mut dense::block_mut(square, width, width), &rows, 1.0, interrupt)
}

/// What all the fronts of one factorisation share.
struct Elimination<'a> {
    turn: &'a [usize],
    system: &'a System,
    part: Part,
    interrupt: &'a Interrupt,
}

impl Factor {
    pub fn new(dissection: &Dissection, system: &System, part: Part, interrupt: &Interrupt) -> Result<Self> {
        Ok(Self::of_front(&dissection.root, &Elimination { turn: &dissection.turn, system, part, interrupt })?.0)
    }

    /// Also returns the Schur complement on the unknowns that the front passes up.
    fn of_front(front: &Front, elimination: &Elimination) -> Result<(Self, Vec<f64>)> {
        let interrupt = elimination.interrupt;
        interrupt.check()?;
        let (mut matrix, halves) = match &front.content {
            Content::Rows { blocks, ties } => (FrontMatrix::of_rows(front, elimination, blocks, ties)?, None),
            Content::Halves(halves) => {
                let (first, second) =
                    rayon::join(|| Self::of_front(&halves[0], elimination), || Self::of_front(&halves[1], elimination));
                let (first, second) = (first?, second?);
                let mut matrix = FrontMatrix::zeros(front);
                for (half, complement) in halves.iter().zip([&first.1, &second.1]) {
                    interrupt.check()?;
                    matrix.add_complement(&half.in_parent, complement);
                }
                (matrix, Some(Box::new([first.0, second.0])))
            }
        };
        let (size, passed_up) = (front.turns.len(), front.in_parent.len());
        dense::eliminate(
            &mut dense::block_mut(&mut matrix.panel, size, front.pivots),
            &mut dense::block_mut(&mut matrix.rest, passed_up, passed_up),
            interrupt,
        )?;
        Ok((Self { panel: matrix.panel, halves }, matrix.rest))
    }

    /// (AᵀA)⁻¹ · right_side
    pub fn solve(&self, dissection: &Dissection, right_side: &[f64]) -> Vec<f64> {
        let mut by_turn = vec![0.0; right_side.len()];
        dissection.turn.iter().zip(right_side).for_each(|(&turn, &entry)| by_turn[turn] = entry);
        self.forward(&dissection.root, &mut by_turn);
        self.backward(&dissection.root, &mut by_turn, &[]);
        dissection.turn.iter().map(|&turn| by_turn[turn]).collect()
    }

    /// Solves Ly = x in place for the unknowns eliminated here and below. The end of the returned
    /// vector is what that adds to the passed-up ones.
    fn forward(&self, front: &Front, x: &mut [f64]) -> Vec<f64> {
        let (below, own) = x.split_at_mut(front.eliminated - front.pivots);
        let mut local = own.to_vec();
        local.resize(front.turns.len(), 0.0);
        for (half, passed) in front.halves().iter().zip(self.on_halves(front, below, Self::forward).iter().flatten()) {
            half.in_parent.iter().zip(&passed[half.pivots..]).for_each(|(&at, entry)| local[at] += entry);
        }
        for (pivot, own) in own.iter_mut().enumerate() {
            let column = self.column(front, pivot);
            *own = local[pivot] / column[0];
            add_scaled(&mut local[pivot + 1..], -*own, &column[1..]);
        }
        local
    }

    /// Solves Lᵀy = x in place, given the solution on the parent's unknowns.
    fn backward(&self, front: &Front, x: &mut [f64], parent: &[f64]) {
        let (below, own) = x.split_at_mut(front.eliminated - front.pivots);
        let mut local: Vec<f64> = own.iter().copied().chain(front.in_parent.iter().map(|&at| parent[at])).collect();
        for pivot in (0..front.pivots).rev() {
            let column = self.column(front, pivot);
            local[pivot] = (local[pivot] - dot(&column[1..], &local[pivot + 1..])) / column[0];
        }
        own.copy_from_slice(&local[..front.pivots]);
        self.on_halves(front, below, |factor, half, x| factor.backward(half, x, &local));
    }

    /// A column of the factor, from its diagonal down.
    fn column(&self, front: &Front, pivot: usize) -> &[f64] {
        let size = front.turns.len();
        &self.panel[pivot * size + pivot..(pivot + 1) * size]
    }

    fn on_halves<T: Send>(
        &self,
        front: &Front,
        x: &mut [f64],
        work: impl Fn(&Self, &Front, &mut [f64]) -> T + Sync,
    ) -> Option<[T; 2]> {
        let (factors, halves) = (self.halves.as_ref()?, front.halves());
        let (first, second) = x.split_at_mut(halves[0].eliminated);
        let (mut first, mut second) =
            (|| work(&factors[0], &halves[0], first), || work(&factors[1], &halves[1], second));
        Some(if front.eliminated < PARALLEL_UNKNOWNS { [first(), second()] } else { rayon::join(first, second).into() })
    }
}

/// The lower triangle of a front's matrix, stored by columns in two parts so that the factor can
/// keep one and the parent take the other.
struct FrontMatrix {
    size: usize,
    pivots: usize,
    panel: Vec<f64>,
    rest: Vec<f64>,
}

impl FrontMatrix {
    fn zeros(front: &Front) -> Self {
        let (size, pivots) = (front.turns.len(), front.pivots);
        Self { size, pivots, panel: vec![0.0; size * pivots], rest: vec![0.0; (size - pivots).pow(2)] }
    }

    fn of_rows(front: &Front, elimination: &Elimination, blocks: &[usize], ties: &[usize]) -> Result<Self> {
        let Elimination { turn, system, part, interrupt } = *elimination;
        let mut matrix = Self::zeros(front);
        let (mut gram, mut positions) = (Vec::new(), Vec::new());
        for block in blocks.iter().map(|&block| &system.blocks[block]) {
            let width = block.unknowns.len();
            gram.clear();
            gram.resize(width * width, 0.0);
            part(&block.rows, width, &mut gram, interrupt)?;
            positions.clear();
            positions.extend(block.unknowns.iter().map(|&unknown| front.position(turn[unknown])));
            for column in 0..width {
                (column..width)
                    .for_each(|row| matrix.add(positions[row], positions[column], gram[column * width + row]));
            }
        }
        for terms in ties.iter().map(|&tie| &system.ties[tie].terms) {
            positions.clear();
            positions.extend(terms.iter().map(|&(unknown, _)| front.position(turn[unknown])));
            for column in 0..terms.len() {
                (column..terms.len())
                    .for_each(|row| matrix.add(positions[row], positions[column], terms[row].1 * terms[column].1));
            }
        }
        Ok(matrix)
    }

    /// A column from its diagonal down.
    fn column_mut(&mut self, column: usize) -> &mut [f64] {
        let (storage, size, column) = match column.checked_sub(self.pivots) {
            None => (&mut self.panel, self.size, column),
            Some(later) => (&mut self.rest, self.size - self.pivots, later),
        };
        &mut storage[column * size + column..(column + 1) * size]
    }

    fn add(&mut self, i: usize, j: usize, entry: f64) {
        self.column_mut(i.min(j))[i.abs_diff(j)] += entry;
    }

    fn add_complement(&mut self, positions: &[usize], complement: &[f64]) {
        let size = positions.len();
        for (column, &to) in positions.iter().enumerate() {
            let sum = self.column_mut(to);
            let entries = &complement[column * size + column..(column + 1) * size];
            positions[column..].iter().zip(entries).for_each(|(&row, entry)| sum[row - to] += entry);
        }
    }
}
