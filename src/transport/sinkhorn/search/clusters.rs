//! The source's cells, gathered into ever larger clusters, none of which reaches across a tear or a gap.

use crate::numerics::groups::Groups;
use crate::numerics::parallel;
use crate::transport::sinkhorn::grid::{Axis, Grid};
use crate::transport::sinkhorn::tuning::TUNING;

/// Two neighbouring cells or clusters.
#[derive(Clone, Copy)]
struct Link {
    ends: [u32; 2],
    /// The mass that changes sides when one end's potential rises by 1.
    flow: f32,
    /// The ends join in blocks with a side of 2 to this power, or never.
    joins_at: u8,
}

const NEVER: u8 = u8::MAX;
/// The smallest clusters lie in blocks with a side of 2 to this power.
const FIRST: u8 = 2;

#[derive(Clone, Debug, Default)]
pub struct Clusters {
    /// For each cell, its smallest cluster.
    pub of_cells: Vec<u32>,
    /// The cells of the smallest clusters, and where each cluster's cells end.
    members: Vec<u32>,
    ends: Vec<u32>,
    /// Clusters are listed before the one that they lie in. The largest ones have no entry.
    parents: Vec<u32>,
    /// A cluster's step for each unit of surplus.
    pub weights: Vec<f32>,
}

impl Clusters {
    /// `images` has a list for each axis, in units of the target's cells.
    pub fn new<const D: usize>(grid: &Grid<D>, images: &[Vec<f32>; D]) -> Self {
        let (mut links, mut masses) = (links(grid, images), grid.masses.clone());
        let span = grid.axes.iter().map(Axis::span).fold(1, usize::max);
        // In cells of the mean mass.
        let width = |mass: f32| (mass * grid.masses.len() as f32).powf(1.0 / D as f32);
        let mut clusters = Self::default();
        for power in FIRST..=FIRST.max(span.next_power_of_two().ilog2() as u8) {
            let (groups, count) = join(masses.len(), &mut links, power);
            let (mut sums, mut parts, mut flows) = (vec![0.0; count], vec![0_u32; count], vec![0.0; count]);
            for (&group, mass) in groups.iter().zip(&masses) {
                sums[group as usize] += mass;
                parts[group as usize] += 1;
            }
            links.iter().for_each(|link| link.ends.iter().for_each(|&end| flows[end as usize] += link.flow));
            let first = clusters.weights.len() as u32;
            let stiffness = |group: usize| flows[group] + TUNING.cluster_softness * sums[group] / width(sums[group]);
            // A cluster that has not grown has had its step.
            let weight = |group: usize| if parts[group] > 1 { TUNING.cluster_share / stiffness(group) } else { 0.0 };
            clusters.weights.extend((0..count).map(weight));
            if power == FIRST {
                clusters.list_members(groups, &parts);
            } else {
                clusters.parents.extend(groups.iter().map(|group| first + group));
            }
            masses = sums;
        }
        clusters
    }

    fn list_members(&mut self, groups: Vec<u32>, sizes: &[u32]) {
        self.ends = vec![0];
        sizes.iter().enumerate().for_each(|(group, size)| self.ends.push(self.ends[group] + size));
        let mut next = self.ends.clone();
        self.members = vec![0; groups.len()];
        for (cell, &group) in (0..).zip(&groups) {
            self.members[next[group as usize] as usize] = cell;
            next[group as usize] += 1;
        }
        self.of_cells = groups;
    }

    /// Each cluster's sum of a value on the cells.
    pub fn add_up(&self, values: &[f32], sums: &mut Vec<f32>) {
        const PER_TASK: usize = 512;
        sums.clear();
        sums.resize(self.weights.len(), 0.0);
        parallel::for_each_chunk(&mut sums[..self.ends.len() - 1], PER_TASK, |task, sums| {
            for (sum, ends) in sums.iter_mut().zip(self.ends[task * PER_TASK..].windows(2)) {
                *sum = self.members[ends[0] as usize..ends[1] as usize].iter().map(|&cell| values[cell as usize]).sum();
            }
        });
        for (cluster, &parent) in self.parents.iter().enumerate() {
            sums[parent as usize] += sums[cluster];
        }
    }

    /// Turns each cluster's surplus into its step, together with those of the larger ones.
    pub fn hand_down(&self, sums: &mut [f32]) {
        sums.iter_mut().zip(&self.weights).for_each(|(sum, weight)| *sum *= weight);
        for (cluster, &parent) in self.parents.iter().enumerate().rev() {
            sums[cluster] += sums[parent as usize];
        }
    }
}

fn links<const D: usize>(grid: &Grid<D>, images: &[Vec<f32>; D]) -> Vec<Link> {
    let along = |axis: usize| {
        let mut links = Vec::with_capacity(if axis == 0 { D } else { 1 } * grid.masses.len());
        grid.for_each_neighbours(axis, |ends, column| {
            let [from, to] = ends.map(|end| end as usize);
            let stretch = images.iter().map(|along| (along[to] - along[from]).powi(2)).sum::<f32>().sqrt();
            // The plan's blur on the source's side has a variance of half a cell over the stretch.
            let flow = 0.4 * grid.masses[from].min(grid.masses[to])
                / if stretch > 1.0 { stretch } else { (stretch + 0.04).sqrt() };
            links.push(Link {
                ends,
                flow,
                joins_at: if stretch < TUNING.tear { column.trailing_ones() as u8 + 1 } else { NEVER },
            });
        });
        links
    };
    let append = |mut all: Vec<Link>, more: Vec<Link>| {
        all.extend(more);
        all
    };
    parallel::map(D, 1, along).into_iter().reduce(append).expect("there are axes")
}

/// Joins the ends of the links within blocks of this power, and returns each old end's group and the
/// number of groups. The links between groups remain.
fn join(count: usize, links: &mut Vec<Link>, power: u8) -> (Vec<u32>, usize) {
    let mut groups = Groups::new(count);
    links.iter().filter(|link| link.joins_at <= power).for_each(|link| groups.join(link.ends));
    let (groups, found) = groups.numbered();
    links.retain_mut(|link| {
        link.ends = link.ends.map(|end| groups[end as usize]);
        link.ends[0] != link.ends[1]
    });
    (groups, found)
}
