//! Splines as VTK's `.vtu` files.

use std::io::{self, Write};

use crate::mesh::MAX_CORNERS;
use crate::mesh::subdivision::subdivision;
use crate::numerics::geometry::symmetric::determinant;
use crate::spline::{Potential, Spline};
use crate::{Matrix, Point};

/// Writes the spline at its domain points, with each simplex cut into degreeᵈ flat cells, which
/// every reader can show.
pub fn write<const D: usize>(
    spline: &Spline<D>,
    estimated: Option<&Spline<D>>,
    exact: Option<&dyn Potential<D>>,
    mut output: impl Write,
) -> io::Result<()> {
    let (space, polynomials) = (spline.space(), &spline.space().basis().polynomials);
    let degree = space.degree().0;
    let mut nodes = vec![None; space.coefficient_count()];
    let (mut cells, mut parents, pattern) = (Vec::new(), Vec::new(), subdivision::<D>(degree));
    for (number, simplex) in space.mesh().simplices().iter().enumerate() {
        let point = |index: &[usize; MAX_CORNERS]| simplex.point(&index.map(|share| share as f64 / degree as f64));
        for (index, &node) in polynomials.indices.iter().zip(space.numbers(number)) {
            nodes[node].get_or_insert_with(|| {
                (point(index), spline.jet_of_piece(number, &simplex.barycentric(&point(index))))
            });
        }
        for mut corners in pattern.clone() {
            if determinant(&Matrix::<D>::from_fn(|axis, edge| (point(&corners[edge + 1]) - point(&corners[0]))[axis]))
                < 0.0
            {
                corners.swap(0, 1);
            }
            cells.extend(corners.iter().map(|corner| space.numbers(number)[polynomials.position(corner)]));
            parents.push(number);
        }
    }
    let nodes: Vec<_> = nodes.into_iter().flatten().collect();
    let in_space = |vector: Point<D>| [0, 1, 2].map(|axis| if axis < D { vector[axis] } else { 0.0 });
    let output = &mut output;

    writeln!(
        output,
        "<?xml version=\"1.0\"?>\n<VTKFile type=\"UnstructuredGrid\" version=\"0.1\" byte_order=\"LittleEndian\">"
    )?;
    writeln!(
        output,
        "<UnstructuredGrid>\n<Piece NumberOfPoints=\"{}\" NumberOfCells=\"{}\">\n<Points>",
        nodes.len(),
        parents.len()
    )?;
    array(output, "Float64", "points", 3, nodes.iter().flat_map(|node| in_space(node.0)))?;
    writeln!(output, "</Points>\n<Cells>")?;
    array(output, "Int64", "connectivity", 1, cells)?;
    array(output, "Int64", "offsets", 1, (1..=parents.len()).map(|cell| cell * (D + 1)))?;
    array(output, "UInt8", "types", 1, parents.iter().map(|_| [5, 10][D - 2]))?;
    writeln!(output, "</Cells>\n<PointData Scalars=\"u\" Vectors=\"gradient\">")?;
    array(output, "Float64", "u", 1, nodes.iter().map(|node| node.1.value))?;
    array(output, "Float64", "gradient", 3, nodes.iter().flat_map(|node| in_space(node.1.gradient)))?;
    array(output, "Float64", "determinant", 1, nodes.iter().map(|node| determinant(&node.1.hessian)))?;
    if let Some(estimated) = estimated {
        array(output, "Float64", "estimated_error", 1, nodes.iter().map(|node| estimated.value(&node.0)))?;
    }
    if let Some(exact) = exact {
        // VTK's text reader stops at a NaN.
        let errors = nodes.iter().map(|(point, jet)| jet.value - exact.value(point));
        array(output, "Float64", "error", 1, errors.map(|error| if error.is_finite() { error } else { 0.0 }))?;
    }
    writeln!(output, "</PointData>\n<CellData>")?;
    array(output, "Int64", "simplex", 1, parents)?;
    writeln!(output, "</CellData>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>")?;
    output.flush()
}

fn array(
    output: &mut impl Write,
    kind: &str,
    name: &str,
    components: usize,
    values: impl IntoIterator<Item = impl std::fmt::Debug>,
) -> io::Result<()> {
    let components = if components > 1 { format!(" NumberOfComponents=\"{components}\"") } else { String::new() };
    writeln!(output, "<DataArray type=\"{kind}\" Name=\"{name}\"{components} format=\"ascii\">")?;
    values.into_iter().try_for_each(|value| writeln!(output, "{value:?}"))?;
    writeln!(output, "</DataArray>")
}
