use std::sync::atomic::{AtomicBool, Ordering};

use nalgebra::{DMatrix, DVector};

use super::*;

/// A chain of overlapping blocks with ties between neighbours, filled with numbers that look random.
fn chain(drift: f64) -> System {
    let noise = |seed: usize| ((seed * seed) as f64).sin() + drift * (seed as f64).cos();
    let block = |number: usize| Block {
        unknowns: (7 * number..7 * number + 10).collect(),
        rows: (0..140).map(|entry| noise(140 * number + entry)).collect(),
        right_side: (0..14).map(|row| noise(14 * number + row + 5)).collect(),
        position: vec![number as f64, 0.0],
    };
    let tie = |number: usize| Tie {
        blocks: [number, number + 1],
        terms: vec![(7 * number, 1.0), (7 * number + 16, -2.0)],
        right_side: 0.5,
    };
    System { unknown_count: 7 * 40 + 3, blocks: (0..40).map(block).collect(), ties: (0..39).map(tie).collect() }
}

fn dense_solution(system: &System) -> DVector<f64> {
    let block_rows = system.blocks.iter().flat_map(|block| {
        block
            .rows
            .chunks(10)
            .zip(&block.right_side)
            .map(|(row, &side)| (block.unknowns.iter().copied().zip(row.iter().copied()).collect(), side))
    });
    let rows: Vec<(Vec<_>, f64)> =
        block_rows.chain(system.ties.iter().map(|tie| (tie.terms.clone(), tie.right_side))).collect();
    let mut matrix = DMatrix::zeros(rows.len(), system.unknown_count);
    for (row, (terms, _)) in rows.iter().enumerate() {
        terms.iter().for_each(|&(column, entry)| matrix[(row, column)] = entry);
    }
    let factors = matrix.qr();
    factors
        .r()
        .solve_upper_triangular(
            &(factors.q().transpose() * DVector::from_iterator(rows.len(), rows.iter().map(|row| row.1))),
        )
        .unwrap()
}

#[test]
fn the_solution_is_that_of_a_dense_qr_factorisation_also_with_a_stale_factor() {
    let mut solver = Solver::new(&chain(0.0), Interrupt::default()).unwrap();
    solver.break_even = 50;
    for system in [chain(0.0), chain(0.02), chain(3.0)] {
        let found = DVector::from(solver.solve(&system, 1e-10).unwrap());
        assert!((found - dense_solution(&system)).amax() < 1e-8);
    }
}

#[test]
fn an_unknown_that_no_row_determines_is_a_breakdown() {
    let mut system = chain(0.0);
    system.blocks[0].rows.iter_mut().skip(1).step_by(10).for_each(|entry| *entry = 0.0);
    let mut solver = Solver::new(&system, Interrupt::default()).unwrap();
    assert!(matches!(solver.solve(&system, 1e-10), Err(crate::Error::Breakdown(_))));
}

#[test]
fn an_interrupted_update_of_a_large_front_ends_within_one_task() {
    const SIZE: usize = 2048;
    let column = vec![1.0; SIZE];
    let mut sum = vec![0.0; SIZE * SIZE];
    let was_asked = AtomicBool::new(false);
    let interrupt = Interrupt::when(move || was_asked.swap(true, Ordering::Relaxed));
    let outcome =
        dense::add_gram(&mut dense::block_mut(&mut sum, SIZE, SIZE), &dense::block(&column, SIZE, 1), 1.0, &interrupt);
    assert_eq!(outcome, Err(crate::Error::Cancelled));
    let done = sum.iter().filter(|&&entry| entry != 0.0).count();
    assert!((1..=SIZE * SIZE / 16).contains(&done), "{done}");
}
