//! Local refinement by bisecting longest edges, which keeps the mesh conforming and its angles fair.

use super::Mesh;
use crate::{Error, Point, Result};

type Edge = [usize; 2];

struct Refiner<const D: usize> {
    vertices: Vec<Point<D>>,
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
    pub fn refined(&self, simplices: &[usize]) -> Result<Self> {
        if let Some(missing) = simplices.iter().find(|&&simplex| simplex >= self.simplex_count()) {
            return Err(Error::Mesh(format!("it has no simplex {missing} to refine")));
        }
        let mut refiner = Refiner {
            vertices: self.vertices.clone(),
            simplices: Vec::new(),
            owed: Vec::new(),
            around: vec![Vec::new(); self.vertices.len()],
        };
        self.elements().for_each(|corners| refiner.add(corners.to_vec(), 0));
        simplices.iter().for_each(|&simplex| refiner.owed[simplex] = D);
        for owed in (1..=D).rev() {
            let due = (0..refiner.simplices.len()).filter(|&simplex| refiner.owed[simplex] == owed);
            let edges: Vec<_> = due.map(|simplex| refiner.longest_edge(simplex)).collect();
            edges.into_iter().for_each(|edge| refiner.bisect(edge));
        }
        Self::trusted(refiner.vertices, refiner.simplices)
    }
}

impl<const D: usize> Refiner<D> {
    fn add(&mut self, corners: Vec<usize>, owed: usize) {
        self.owed.push(owed);
        corners.iter().for_each(|&corner| self.around[corner].push(self.simplices.len()));
        self.simplices.push(corners);
    }

    /// Equal lengths are ranked by the vertices' numbers, so that all simplices agree.
    fn longest_edge(&self, simplex: usize) -> Edge {
        let corners = &self.simplices[simplex];
        let edges = corners.iter().flat_map(|&a| corners.iter().filter(move |&&b| a < b).map(move |&b| [a, b]));
        edges
            .max_by_key(|&[a, b]| (((self.vertices[a] - self.vertices[b]).norm() as f32).to_bits(), [a, b]))
            .expect("a simplex has edges")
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
                self.split(edge, sharing);
            }
        }
    }

    fn split(&mut self, [a, b]: Edge, sharing: Vec<usize>) {
        let middle = self.vertices.len();
        self.vertices.push((self.vertices[a] + self.vertices[b]) / 2.0);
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
