//! The matrix A and the right side b.

use rayon::prelude::*;

use crate::numerics::vector::{add_scaled, dot};

/// Rows that all involve the same few unknowns.
pub struct Block {
    pub unknowns: Vec<usize>,
    /// Row after row, each as long as `unknowns`.
    pub rows: Vec<f64>,
    pub right_side: Vec<f64>,
    /// Where the block lies in space, which guides the order of elimination.
    pub position: Vec<f64>,
}

/// A row with a few entries, all among the unknowns of two blocks.
pub struct Tie {
    pub blocks: [usize; 2],
    pub terms: Vec<(usize, f64)>,
    pub right_side: f64,
}

pub struct System {
    pub unknown_count: usize,
    pub blocks: Vec<Block>,
    pub ties: Vec<Tie>,
}

impl Tie {
    pub fn times(&self, x: &[f64]) -> f64 {
        self.terms.iter().map(|&(unknown, weight)| weight * x[unknown]).sum()
    }
}

impl System {
    pub fn entries(&self) -> usize {
        self.blocks.iter().map(|block| block.unknowns.len() * block.right_side.len()).sum()
    }

    /// ‖b‖²
    pub fn energy(&self) -> f64 {
        self.energies().iter().sum()
    }

    /// ‖b‖², shared among the blocks.
    pub fn energies(&self) -> Vec<f64> {
        let mut energies: Vec<f64> =
            self.blocks.iter().map(|block| dot(&block.right_side, &block.right_side)).collect();
        self.ties
            .iter()
            .for_each(|tie| tie.blocks.iter().for_each(|&block| energies[block] += tie.right_side.powi(2) / 2.0));
        energies
    }

    /// Aᵀb
    pub fn transposed_right_side(&self) -> Vec<f64> {
        self.sum_rows(&vec![0.0; self.unknown_count], |right_side, _| right_side)
    }

    /// AᵀAx
    pub fn normal_product(&self, x: &[f64]) -> Vec<f64> {
        self.sum_rows(x, |_, product| product)
    }

    /// The sum of all rows, each times `factor(its right side, its product with x)`.
    fn sum_rows(&self, x: &[f64], factor: impl Fn(f64, f64) -> f64 + Sync) -> Vec<f64> {
        // Each block has room for its share of x and its own sum. Adding those up in order
        // afterwards makes the result independent of the number of threads.
        let width = self.blocks.iter().map(|block| block.unknowns.len()).max().unwrap_or(1);
        let mut scratch = vec![0.0; 2 * width * self.blocks.len()];
        scratch.par_chunks_mut(2 * width).zip(&self.blocks).with_min_len(16).for_each(|(scratch, block)| {
            let size = block.unknowns.len();
            let (sum, share) = scratch[..2 * size].split_at_mut(size);
            share.iter_mut().zip(&block.unknowns).for_each(|(entry, &unknown)| *entry = x[unknown]);
            for (row, &right_side) in block.rows.chunks(size).zip(&block.right_side) {
                add_scaled(sum, factor(right_side, dot(row, share)), row);
            }
        });

        let mut total = vec![0.0; self.unknown_count];
        for (sum, block) in scratch.chunks(2 * width).zip(&self.blocks) {
            block.unknowns.iter().zip(sum).for_each(|(&unknown, entry)| total[unknown] += entry);
        }
        for tie in &self.ties {
            let factor = factor(tie.right_side, tie.times(x));
            tie.terms.iter().for_each(|&(unknown, weight)| total[unknown] += factor * weight);
        }
        total
    }
}
