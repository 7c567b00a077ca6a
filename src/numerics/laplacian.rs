//! Linear systems of a weighted graph's Laplacian, by conjugate gradients.
//!
//! The preconditioner is Kyng and Sachdeva's approximate elimination. Its time is nearly linear, and it
//! does not mind weights that differ by many orders, as those across a picture's empty parts do.

use super::random::Random;
use super::vector::{add_scaled, dot};

const MAX_STEPS: usize = 200;

#[derive(Clone, Copy)]
pub struct Link {
    pub ends: [usize; 2],
    pub weight: f64,
}

/// An x with Σⱼ wᵢⱼ (xᵢ − xⱼ) = bᵢ, to a share of the residual. The graph must be connected, and b sum to 0.
pub fn solve(links: &[Link], right_side: &[f64], tolerance: f64) -> Vec<f64> {
    let factor = Factor::new(right_side.len(), links);
    let (mut solution, mut residual) = (vec![0.0; right_side.len()], right_side.to_vec());
    let mut direction = factor.solve(&residual);
    let mut energy = dot(&residual, &direction);
    let goal = tolerance.powi(2) * dot(right_side, right_side);
    for _ in 0..MAX_STEPS {
        let image = product(links, &direction);
        let length = energy / dot(&direction, &image);
        if !length.is_finite() {
            break;
        }
        add_scaled(&mut solution, length, &direction);
        add_scaled(&mut residual, -length, &image);
        if dot(&residual, &residual) <= goal {
            break;
        }
        let mut next = factor.solve(&residual);
        let next_energy = dot(&residual, &next);
        add_scaled(&mut next, next_energy / energy, &direction);
        (direction, energy) = (next, next_energy);
    }
    solution
}

fn product(links: &[Link], x: &[f64]) -> Vec<f64> {
    let mut image = vec![0.0; x.len()];
    for &Link { ends: [a, b], weight } in links {
        let flow = weight * (x[a] - x[b]);
        image[a] += flow;
        image[b] -= flow;
    }
    image
}

/// L·D·Lᵀ
struct Factor {
    /// From each eliminated node to a neighbour of that time, with its share of the node's weight. In order.
    shares: Vec<Link>,
    /// 0 for the last node, whose value is free.
    inverse_pivots: Vec<f64>,
}

impl Factor {
    fn new(count: usize, links: &[Link]) -> Self {
        let mut graph = Graph((0..count).map(|_| Vec::with_capacity(12)).collect());
        links.iter().for_each(|link| graph.link(link.ends, link.weight));
        let mut factor = Self { shares: Vec::with_capacity(3 * links.len()), inverse_pivots: vec![0.0; count] };
        let (mut random, mut touched_in) = (Random::default(), vec![0; count]);
        let (mut left, mut pass) = ((0..count).collect::<Vec<_>>(), 0);
        // Each pass takes nodes that have few neighbours and are not next to each other, which keeps the factor sparse.
        while !left.is_empty() {
            pass += 1;
            let usual = left.iter().map(|&node| graph.0[node].len()).sum::<usize>() / left.len();
            left.retain(|&node| {
                let waits = touched_in[node] == pass || graph.0[node].len() > usual;
                if !waits {
                    graph.0[node].iter().for_each(|&(other, _)| touched_in[other] = pass);
                    factor.eliminate(&mut graph, node, &mut random);
                }
                waits
            });
        }
        factor
    }

    /// Exact elimination would link all the neighbours to each other. A random tree does that on average.
    fn eliminate(&mut self, graph: &mut Graph, node: usize, random: &mut Random) {
        let mut neighbours = graph.remove(node);
        let total: f64 = neighbours.iter().map(|neighbour| neighbour.1).sum();
        self.inverse_pivots[node] = if total > 0.0 { 1.0 / total } else { 0.0 };
        while let Some(lightest) = (0..neighbours.len()).min_by(|&a, &b| neighbours[a].1.total_cmp(&neighbours[b].1)) {
            let (other, weight) = neighbours.swap_remove(lightest);
            self.shares.push(Link { ends: [node, other], weight: weight / total });
            let rest: f64 = neighbours.iter().map(|neighbour| neighbour.1).sum();
            let mut lot = random.share() * rest;
            let drawn = neighbours.iter().find(|neighbour| {
                lot -= neighbour.1;
                lot < 0.0
            });
            if let Some(&(partner, _)) = drawn.or(neighbours.last()) {
                graph.link([other, partner], weight * rest / total);
            }
        }
    }

    fn solve(&self, right_side: &[f64]) -> Vec<f64> {
        let mut x = right_side.to_vec();
        self.shares.iter().for_each(|&Link { ends: [node, other], weight }| x[other] += weight * x[node]);
        x.iter_mut().zip(&self.inverse_pivots).for_each(|(x, inverse)| *x *= inverse);
        self.shares.iter().rev().for_each(|&Link { ends: [node, other], weight }| x[node] += weight * x[other]);
        x
    }
}

/// Each node's neighbours, with the links' weights.
struct Graph(Vec<Vec<(usize, f64)>>);

impl Graph {
    fn link(&mut self, [a, b]: [usize; 2], weight: f64) {
        for [node, other] in [[a, b], [b, a]] {
            match self.0[node].iter_mut().find(|neighbour| neighbour.0 == other) {
                Some(neighbour) => neighbour.1 += weight,
                None => self.0[node].push((other, weight)),
            }
        }
    }

    fn remove(&mut self, node: usize) -> Vec<(usize, f64)> {
        let neighbours = std::mem::take(&mut self.0[node]);
        neighbours.iter().for_each(|&(other, _)| self.0[other].retain(|neighbour| neighbour.0 != node));
        neighbours
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_solves_a_grid_whose_weights_span_eight_orders() {
        let (side, mut random) = (60, Random::default());
        let pairs = (0..side * side).flat_map(|node| [[node, node + 1], [node, node + side]]);
        let links: Vec<_> = pairs
            .filter(|ends| ends[1] < side * side)
            .map(|ends| Link { ends, weight: 1e-8_f64.powf(random.share()) })
            .collect();
        let exact: Vec<_> = (0..side * side).map(|_| random.share()).collect();
        let found = solve(&links, &product(&links, &exact), 1e-13);
        let offset = found[0] - exact[0];
        assert!(found.iter().zip(&exact).all(|(found, exact)| (found - exact - offset).abs() < 1e-5));
    }
}
