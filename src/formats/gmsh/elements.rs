//! Gmsh's kinds of element, and how each is cut into simplices.

#[derive(Clone, Copy, PartialEq)]
pub enum Shape {
    /// Points and lines.
    Thin,
    Triangle,
    Quadrangle,
    Tetrahedron,
    Hexahedron,
    Prism,
    Pyramid,
}

/// For each shape, Gmsh's type numbers with their numbers of nodes. The corners come first.
const TYPES: [(Shape, &[(u64, u64)]); 7] = [
    (Shape::Thin, &[(15, 1), (1, 2), (8, 3), (26, 4), (27, 5), (28, 6)]),
    (Shape::Triangle, &[(2, 3), (9, 6), (20, 9), (21, 10), (22, 12), (23, 15), (24, 15), (25, 21)]),
    (Shape::Quadrangle, &[(3, 4), (10, 9), (16, 8), (36, 16), (37, 25)]),
    (Shape::Tetrahedron, &[(4, 4), (11, 10), (29, 20), (30, 35), (31, 56)]),
    (Shape::Hexahedron, &[(5, 8), (12, 27), (17, 20), (92, 64), (93, 125)]),
    (Shape::Prism, &[(6, 6), (13, 18), (18, 15)]),
    (Shape::Pyramid, &[(7, 5), (14, 14), (19, 13)]),
];

impl Shape {
    /// The shape of a type of element, and its number of nodes.
    pub fn of_type(number: u64) -> Option<(Self, u64)> {
        TYPES.iter().find_map(|(shape, types)| types.iter().find(|own| own.0 == number).map(|own| (*shape, own.1)))
    }

    pub fn dimension(self) -> usize {
        match self {
            Self::Thin => 1,
            Self::Triangle | Self::Quadrangle => 2,
            _ => 3,
        }
    }

    fn faces(self) -> &'static [&'static [usize]] {
        match self {
            Self::Thin => &[],
            Self::Triangle => &[&[0, 1], &[1, 2], &[2, 0]],
            Self::Quadrangle => &[&[0, 1], &[1, 2], &[2, 3], &[3, 0]],
            Self::Tetrahedron => &[&[0, 1, 2], &[0, 1, 3], &[0, 2, 3], &[1, 2, 3]],
            Self::Hexahedron => {
                &[&[0, 1, 2, 3], &[4, 5, 6, 7], &[0, 1, 5, 4], &[1, 2, 6, 5], &[2, 3, 7, 6], &[3, 0, 4, 7]]
            }
            Self::Prism => &[&[0, 1, 2], &[3, 4, 5], &[0, 1, 4, 3], &[1, 2, 5, 4], &[2, 0, 3, 5]],
            Self::Pyramid => &[&[0, 1, 2, 3], &[0, 1, 4], &[1, 2, 4], &[2, 3, 4], &[3, 0, 4]],
        }
    }

    /// Joins the corner with the lowest tag to the faces opposite it. A face is cut from its own
    /// lowest corner, so both its elements cut it alike.
    pub fn simplices(self, nodes: &[u64]) -> Vec<Vec<u64>> {
        let Some(&apex) = self.faces().iter().copied().flatten().min_by_key(|&&corner| nodes[corner]) else {
            return Vec::new();
        };
        let mut simplices = Vec::new();
        for face in self.faces().iter().filter(|face| !face.contains(&apex)) {
            let mut face: Vec<u64> = face.iter().map(|&corner| nodes[corner]).collect();
            let lowest = (0..face.len()).min_by_key(|&corner| face[corner]).unwrap_or(0);
            face.rotate_left(lowest);
            simplices
                .extend(face[1..].windows(self.dimension() - 1).map(|rest| [&[nodes[apex], face[0]], rest].concat()));
        }
        simplices
    }
}
