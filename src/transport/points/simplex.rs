//! The network simplex method, for routes from every source to every target.
//!
//! The routes in use form a tree, which fixes the prices: along each, the two prices sum to the cost. A route whose
//! prices sum to more enters the tree, and takes mass off the circle that it closes until another route is empty.
//! At first all mass goes the dear way through an extra node, the root.

use super::{Found, Problem, Shipment};
use crate::{Observer, Progress, Result};

/// A gain under this share of the dearest cost may be round-off.
const LEAST_GAIN: f64 = 1e-14;
/// A shipment under this share of the lighter end's mass is what round-off left of none.
const LEAST_SHIPMENT: f64 = 1e-12;
/// The best route of so many rows enters. Searching a row is much quicker than a pivot.
const ROWS_TO_A_PIVOT: usize = 4;
const PIVOTS_TO_A_REPORT: usize = 4096;
const NONE: usize = usize::MAX;

pub fn solve(problem: &Problem, observer: &mut dyn Observer) -> Result<Found> {
    let (mut tree, sources) = (Tree::new(problem), problem.masses[0].len());
    let (mut row, mut iterations) = (0, 0);
    loop {
        let (mut gain, mut best) = (LEAST_GAIN * problem.dearest, None);
        for searched in 1..=sources {
            row = (row + 1) % sources;
            let least = least_difference(problem.row(row), &tree.prices[sources..]);
            if tree.prices[row] - least > gain {
                (gain, best) = (tree.prices[row] - least, Some((row, least)));
            }
            if best.is_some() && searched >= ROWS_TO_A_PIVOT {
                break;
            }
        }
        let Some((source, least)) = best else { break };
        let mut routes = problem.row(source).iter().zip(&tree.prices[sources..]);
        let target = routes.position(|(cost, price)| cost - price == least).expect("the least is among them");
        tree.pivot(source, sources + target, problem.row(source)[target]);
        iterations += 1;
        if iterations % PIVOTS_TO_A_REPORT == 0 {
            Progress { iteration: iterations, round: 1, residual: gain, step: 0.0 }.tell(observer)?;
        }
    }
    let (source_prices, target_prices) = tree.prices[..tree.nodes.len() - 1].split_at(sources);
    let prices = [source_prices.to_vec(), target_prices.to_vec()];
    Ok(Found { converged: true, iterations, shipments: tree.shipments(problem), prices })
}

/// In independent lanes, so that the compiler uses vector instructions.
fn least_difference(costs: &[f64], prices: &[f64]) -> f64 {
    let lesser = |a: f64, b: f64| if a < b { a } else { b };
    let ((costs, other_costs), (prices, other_prices)) =
        (costs.as_chunks::<8>(), prices[..costs.len()].as_chunks::<8>());
    let mut lanes = [f64::INFINITY; 8];
    for (costs, prices) in costs.iter().zip(prices) {
        (0..8).for_each(|lane| lanes[lane] = lesser(lanes[lane], costs[lane] - prices[lane]));
    }
    let others = other_costs.iter().zip(other_prices).map(|(cost, price)| cost - price);
    others.chain(lanes).fold(f64::INFINITY, lesser)
}

/// With the route to its parent, on which mass flows up from a source and down to a target.
#[derive(Clone, Copy)]
struct Node {
    parent: usize,
    flow: f64,
    cost: f64,
    depth: usize,
    first_child: usize,
    /// The one before and the one after.
    siblings: [usize; 2],
}

/// The sources, the targets and the root.
struct Tree {
    sources: usize,
    nodes: Vec<Node>,
    prices: Vec<f64>,
}

impl Tree {
    fn new(Problem { masses, dearest, .. }: &Problem) -> Self {
        let (sources, root) = (masses[0].len(), masses[0].len() + masses[1].len());
        let alone = Node { parent: NONE, flow: 0.0, cost: 0.0, depth: 0, first_child: NONE, siblings: [NONE; 2] };
        let mut tree = Self { sources, nodes: vec![alone; root + 1], prices: vec![0.0; root + 1] };
        let detour = if *dearest > 0.0 { 1.5 * dearest } else { 1.0 };
        for (node, &mass) in masses[0].iter().chain(masses[1]).enumerate() {
            tree.attach(node, root, mass, if node < sources { 0.0 } else { detour });
            tree.reprice(node);
        }
        tree
    }

    fn pivot(&mut self, source: usize, target: usize, cost: f64) {
        // Going up from either end, the routes of nodes like that end lose mass.
        let loses = |side: usize, node: usize| (node < self.sources) == (side == 0);
        let (mut ends, mut emptiest) = ([source, target], [(f64::INFINITY, NONE); 2]);
        while ends[0] != ends[1] {
            let side = usize::from(self.nodes[ends[1]].depth > self.nodes[ends[0]].depth);
            let Node { flow, parent, .. } = self.nodes[ends[side]];
            // Cunningham's rule against endless pivots: of equals, the last round the circle from its top leaves.
            if loses(side, ends[side]) && (flow < emptiest[side].0 || (side == 1 && flow == emptiest[1].0)) {
                emptiest[side] = (flow, ends[side]);
            }
            ends[side] = parent;
        }
        let (top, cut_side) = (ends[0], usize::from(emptiest[1].0 <= emptiest[0].0));
        let (moved, leaving) = emptiest[cut_side];
        if moved > 0.0 {
            for (side, mut node) in [source, target].into_iter().enumerate() {
                while node != top {
                    self.nodes[node].flow += if loses(side, node) { -moved } else { moved };
                    node = self.nodes[node].parent;
                }
            }
        }

        // The part that is cut off now hangs from the new route, so the path to the cut turns round.
        let [hanging, holder] = if cut_side == 0 { [source, target] } else { [target, source] };
        let (mut node, mut parent, mut flow, mut cost) = (hanging, holder, moved, cost);
        while parent != leaving {
            let before = self.nodes[node];
            self.detach(node);
            self.attach(node, parent, flow, cost);
            (node, parent, flow, cost) = (before.parent, node, before.flow, before.cost);
        }
        self.reprice(hanging);
    }

    fn detach(&mut self, node: usize) {
        let Node { parent, siblings: [before, after], .. } = self.nodes[node];
        match before {
            NONE => self.nodes[parent].first_child = after,
            _ => self.nodes[before].siblings[1] = after,
        }
        if after != NONE {
            self.nodes[after].siblings[0] = before;
        }
    }

    fn attach(&mut self, node: usize, parent: usize, flow: f64, cost: f64) {
        let after = std::mem::replace(&mut self.nodes[parent].first_child, node);
        self.nodes[node] = Node { parent, flow, cost, siblings: [NONE, after], ..self.nodes[node] };
        if after != NONE {
            self.nodes[after].siblings[0] = node;
        }
    }

    /// Sets the prices and depths from a node down. They come afresh from the costs, so round-off does not pile up.
    fn reprice(&mut self, top: usize) {
        let mut node = top;
        loop {
            let Node { parent, cost, first_child, .. } = self.nodes[node];
            self.prices[node] = cost - self.prices[parent];
            self.nodes[node].depth = self.nodes[parent].depth + 1;
            if first_child != NONE {
                node = first_child;
                continue;
            }
            while node != top && self.nodes[node].siblings[1] == NONE {
                node = self.nodes[node].parent;
            }
            if node == top {
                return;
            }
            node = self.nodes[node].siblings[1];
        }
    }

    fn shipments(&self, Problem { masses, .. }: &Problem) -> Vec<Shipment> {
        let (root, mut rows) = (self.nodes.len() - 1, vec![Vec::new(); self.sources]);
        for (node, &Node { parent, flow, .. }) in self.nodes[..root].iter().enumerate() {
            let (from, to) = (node.min(parent), node.max(parent) - self.sources);
            if parent != root && flow > LEAST_SHIPMENT * masses[0][from].min(masses[1][to]) {
                let row: &mut Vec<Shipment> = &mut rows[from];
                row.insert(row.partition_point(|other| other.to < to), Shipment { from, to, mass: flow });
            }
        }
        rows.concat()
    }
}
