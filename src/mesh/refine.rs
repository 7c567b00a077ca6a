//! Local refinement by bisecting longest edges, which keeps the mesh conforming and its angles fair.

use std::cmp::Reverse;

use super::Mesh;
use crate::{Error, Point, Result};

type Edge = [usize; 2];

struct Refiner<const D: usize> {
    vertices: Vec<Point<D>>,
    /// The edge on which each new vertex lies.
    parents: Vec<Edge>,
    simplices: Vec<Vec<usize>>,
    /// How often each simplex must still be halved.
    owed: Vec<usize>,
    /// The simplices at each vertex.
    around: Vec<Vec<usize>>,
}

impl<const D: usize> Mesh<D> {
    /// The mesh in which each of these simplices is cut into 2ᵈ or more parts, and as many others
    /// are cut as that takes.
    ///
    /// # Errors
    /// If a simplex does not exist, or has become too small for its corners to be told apart.
    #[inline(never)]
    pub fn refined(&self, simplices: &[usize]) -> Result<Self> {
        if let Some(missing) = simplices.iter().find(|&&simplex| simplex >= self.simplex_count()) {
            return Err(Error::Mesh(format!("it has no simplex {missing} to refine")));
        }
        let mut refiner = Refiner::new(self);
        simplices.iter().for_each(|&simplex| refiner.owed[simplex] = D);
        for owed in (1..=D).rev() {
            let due = (0..refiner.simplices.len()).filter(|&simplex| refiner.owed[simplex] == owed);
            let edges: Vec<_> = due.map(|simplex| refiner.longest_edge(simplex)).collect();
            edges.into_iter().for_each(|edge| refiner.bisect(edge));
        }
        self.derived(refiner.vertices, refiner.simplices, &refiner.parents)
    }

    /// The mesh in which each edge that leads away from these vertices is cut at `share` of its
    /// length. Along a line of them the new cells are needles, far fewer than bisection would make.
    pub(crate) fn graded_towards(&self, vertices: impl IntoIterator<Item = usize>, share: f64) -> Result<Self> {
        let mut refiner = Refiner::new(self);
        let mut is_target = vec![false; self.vertices.len()];
        vertices.into_iter().for_each(|vertex| is_target[vertex] = true);
        let mut edges = Vec::new();
        for corners in self.elements() {
            for &from in corners.iter().filter(|&&corner| is_target[corner]) {
                edges.extend(corners.iter().filter(|&&to| !is_target[to]).map(|&to| [from, to]));
            }
        }
        // Longest first, which makes the fairest angles.
        edges.sort_unstable_by_key(|&edge| Reverse(refiner.rank(edge)));
        edges.dedup();
        for edge in edges {
            let [from, to] = edge.map(|end| self.vertices[end]);
            refiner.split(edge, from.lerp(&to, share), refiner.sharing(edge));
        }
        self.derived(refiner.vertices, refiner.simplices, &refiner.parents)
    }
}

impl<const D: usize> Refiner<D> {
    fn new(mesh: &Mesh<D>) -> Self {
        let mut refiner = Self {
            vertices: mesh.vertices.clone(),
            parents: Vec::new(),
            simplices: Vec::new(),
            owed: Vec::new(),
            around: vec![Vec::new(); mesh.vertices.len()],
        };
        mesh.elements().for_each(|corners| refiner.add(corners.to_vec(), 0));
        refiner
    }

    fn add(&mut self, corners: Vec<usize>, owed: usize) {
        self.owed.push(owed);
        corners.iter().for_each(|&corner| self.around[corner].push(self.simplices.len()));
        self.simplices.push(corners);
    }

    /// Equal lengths are ranked by the vertices' numbers, so that all simplices agree.
    fn rank(&self, [a, b]: Edge) -> (u32, Edge) {
        (((self.vertices[a] - self.vertices[b]).norm() as f32).to_bits(), [a, b])
    }

    fn longest_edge(&self, simplex: usize) -> Edge {
        let corners = &self.simplices[simplex];
        let edges = corners.iter().flat_map(|&a| corners.iter().filter(move |&&b| a < b).map(move |&b| [a, b]));
        edges.max_by_key(|&edge| self.rank(edge)).expect("a simplex has edges")
    }

    fn sharing(&self, [a, b]: Edge) -> Vec<usize> {
        self.around[a].iter().copied().filter(|&simplex| self.simplices[simplex].contains(&b)).collect()
    }

    /// An edge is split only when it is the longest of every simplex around it.
    fn bisect(&mut self, edge: Edge) {
        let mut waiting = vec![edge];
        while let Some(&edge) = waiting.last() {
            let sharing = self.sharing(edge);
            if let Some(longer) =
                sharing.iter().map(|&simplex| self.longest_edge(simplex)).find(|&longest| longest != edge)
            {
                waiting.push(longer);
                continue;
            }
            waiting.pop();
            if !sharing.is_empty() {
                self.split(edge, (self.vertices[edge[0]] + self.vertices[edge[1]]) / 2.0, sharing);
            }
        }
    }

    fn split(&mut self, [a, b]: Edge, at: Point<D>, sharing: Vec<usize>) {
        let middle = self.vertices.len();
        self.vertices.push(at);
        self.parents.push([a, b]);
        self.around[b].retain(|simplex| !sharing.contains(simplex));
        self.around.push(sharing.clone());
        for simplex in sharing {
            let [first, second] = [b, a]
                .map(|end| self.simplices[simplex].iter().map(|&own| if own == end { middle } else { own }).collect());
            self.simplices[simplex] = first;
            self.owed[simplex] = self.owed[simplex].saturating_sub(1);
            self.add(second, self.owed[simplex]);
        }
    }
}
