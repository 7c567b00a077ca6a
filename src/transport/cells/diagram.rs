//! Laguerre cells as polygons. Each starts as the whole box, and is cut by the sites that a search tree cannot rule out.

use std::ops::Range;

use crate::Point;
use crate::numerics::geometry::bounding_box;
use crate::numerics::geometry::halving::halve;
use crate::numerics::parallel;

const LEAF_SITES: usize = 8;

/// The sites in nested groups. It serves on when they move a little.
pub struct Tree {
    order: Vec<usize>,
    /// The first is the root, and a group's first half follows it.
    groups: Vec<Group>,
}

struct Group {
    members: Range<usize>,
    second_half: Option<usize>,
}

impl Tree {
    pub fn new(sites: &[Point<2>]) -> Self {
        let mut tree = Self { order: (0..sites.len()).collect(), groups: Vec::new() };
        tree.add(0..sites.len(), sites);
        tree
    }

    fn add(&mut self, members: Range<usize>, sites: &[Point<2>]) {
        let own = self.groups.len();
        self.groups.push(Group { members: members.clone(), second_half: None });
        if members.len() > LEAF_SITES
            && let Some(count) = halve(&mut self.order[members.clone()], sites)
        {
            self.add(members.start..members.start + count, sites);
            self.groups[own].second_half = Some(self.groups.len());
            self.add(members.start + count..members.end, sites);
        }
    }
}

/// A box round a group's sites, and a plane over their weights: w ≤ `height` + 2 `slope`·y. Where mass travels far the
/// weights are steep, and the greatest one alone would rule out little.
struct Bound {
    corners: (Point<2>, Point<2>),
    slope: Point<2>,
    height: f64,
}

impl Bound {
    fn new(members: &[(Point<2>, f64)]) -> Self {
        let mean = members.iter().map(|member| member.0).sum::<Point<2>>() / members.len() as f64;
        let (mut squares, mut product, mut rise) = (Point::<2>::zeros(), 0.0, Point::<2>::zeros());
        for (site, weight) in members {
            let offset = site - mean;
            squares += offset.component_mul(&offset);
            product += offset.x * offset.y;
            rise += offset * (weight - members[0].1);
        }
        // Least squares, damped for sites in a line.
        squares.add_scalar_mut(1e-3 * squares.sum() + 1e-100);
        let slope = Point::from([squares.y * rise.x - product * rise.y, squares.x * rise.y - product * rise.x])
            / (2.0 * (squares.product() - product * product));
        let heights = members.iter().map(|(site, weight)| weight - 2.0 * slope.dot(site));
        Self {
            corners: bounding_box(members.iter().map(|member| &member.0)),
            slope,
            height: heights.fold(f64::MIN, f64::max),
        }
    }

    fn squared_distance(&self, point: &Point<2>) -> f64 {
        let (low, high) = self.corners;
        // Comparisons, because `max` also looks for NaN, which is slow in a browser.
        let outside = (low - point).zip_map(&(point - high), |a, b| {
            if a > 0.0 {
                a
            } else if b > 0.0 {
                b
            } else {
                0.0
            }
        });
        outside.norm_squared()
    }

    /// No member has a smaller |x − y|² − w.
    fn least_power(&self, x: &Point<2>) -> f64 {
        self.squared_distance(&(x + self.slope)) - self.slope.dot(&(2.0 * x + self.slope)) - self.height
    }
}

/// Of a cell, anticlockwise.
#[derive(Clone, Copy)]
pub struct Corner {
    pub place: Point<2>,
    /// Whose cell lies across the edge to the next corner, unless that is the box's.
    pub neighbour: Option<usize>,
    /// |x − y|² − w here, for the cell's own site.
    power: f64,
}

/// Room in which to cut one cell after another.
#[derive(Default)]
pub struct Workspace {
    corners: Vec<Corner>,
    kept: Vec<Corner>,
    waiting: Vec<usize>,
}

pub struct Diagram<'a> {
    tree: &'a Tree,
    half_sides: Point<2>,
    /// Sites and weights in the tree's order.
    members: Vec<(Point<2>, f64)>,
    bounds: Vec<Bound>,
}

impl<'a> Diagram<'a> {
    pub fn new(tree: &'a Tree, sites: &[Point<2>], weights: &[f64], half_sides: Point<2>) -> Self {
        let members: Vec<_> = tree.order.iter().map(|&site| (sites[site], weights[site])).collect();
        let bounds = parallel::map(tree.groups.len(), 256, |at| Bound::new(&members[tree.groups[at].members.clone()]));
        Self { tree, half_sides, members, bounds }
    }

    /// The site that has this place in the tree's order, in which neighbours are near each other.
    pub fn site_at(&self, place: usize) -> usize {
        self.tree.order[place]
    }

    /// Its cell, which may have no corners.
    pub fn cell_at<'w>(&self, place: usize, workspace: &'w mut Workspace) -> &'w [Corner] {
        let (Workspace { corners, kept, waiting }, (site, weight)) = (workspace, self.members[place]);
        let corner =
            |place: Point<2>, neighbour| Corner { place, neighbour, power: (place - site).norm_squared() - weight };
        corners.clear();
        for signs in [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]] {
            corners.push(corner(self.half_sides.component_mul(&Point::from(signs)), None));
        }
        waiting.push(0);
        while let Some(at) = waiting.pop() {
            let Group { members, second_half } = &self.tree.groups[at];
            let may_cut = |corner: &Corner| self.bounds[at].least_power(&corner.place) < corner.power;
            if !(members.contains(&place) || corners.iter().any(may_cut)) {
                continue;
            }
            if let &Some(second) = second_half {
                let [to_first, to_second] =
                    [self.bounds[at + 1].squared_distance(&site), self.bounds[second].squared_distance(&site)];
                waiting.extend(if to_first < to_second { [second, at + 1] } else { [at + 1, second] });
                continue;
            }
            for other in members.clone().filter(|&other| other != place) {
                let (rival, rivals_weight) = self.members[other];
                let (normal, middle, lead) = (rival - site, (rival + site) / 2.0, (weight - rivals_weight) / 2.0);
                let beyond = |corner: &Corner| normal.dot(&(corner.place - middle)) - lead;
                if !corners.iter().any(|corner| beyond(corner) > 0.0) {
                    continue;
                }
                kept.clear();
                for (from, to) in edges(corners) {
                    let [here, there] = [beyond(from), beyond(to)];
                    if here <= 0.0 {
                        kept.push(*from);
                    }
                    if (here > 0.0) != (there > 0.0) {
                        let neighbour = if here > 0.0 { from.neighbour } else { Some(self.site_at(other)) };
                        kept.push(corner(from.place + (to.place - from.place) * (here / (here - there)), neighbour));
                    }
                }
                std::mem::swap(corners, kept);
            }
        }
        corners
    }
}

pub fn edges(corners: &[Corner]) -> impl Iterator<Item = (&Corner, &Corner)> {
    corners.iter().enumerate().map(|(at, from)| (from, corners.get(at + 1).unwrap_or(&corners[0])))
}
