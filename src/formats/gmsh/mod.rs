//! Gmsh's `.msh` files. No maintained crate reads version 2.2, which many tools still write.

mod elements;
mod reader;

use std::collections::{BTreeSet, HashMap};

use self::elements::Shape;
use self::reader::Reader;
use crate::mesh::{AnyMesh, MAX_SIMPLICES, Mesh};
use crate::{Error, Point, Result};

/// Curved elements have several nodes for each simplex.
const MAX_NODES: u64 = 5_000_000;
const ADD_VOLUME: &str =
    "mesh the volume and add a Physical Volume, since with physical groups Gmsh saves only their elements";

#[derive(Default)]
struct Content {
    nodes: HashMap<u64, [f64; 3]>,
    /// Triangles and tetrahedra by their nodes' tags. Version 2 repeats an element for each of its groups.
    simplices: [BTreeSet<Vec<u64>>; 2],
}

impl AnyMesh {
    /// Reads a Gmsh file of version 2.2 or 4.1, as text or binary.
    ///
    /// Only the elements of the highest dimension count. Quadrangles, hexahedra, prisms and
    /// pyramids are cut into simplices, and curved elements are straightened. A 2D mesh must lie
    /// in a plane of constant z.
    ///
    /// # Errors
    /// If the file is no such mesh or has over a million simplices, or as [`Mesh::new`].
    pub fn from_gmsh(file: &[u8]) -> Result<Self> {
        if file.trim_ascii().is_empty() {
            return Err(Error::Mesh("the file is empty".into()));
        }
        let mut reader = Reader::new(file);
        let missing = |section: &str| Error::Mesh(format!("this is no whole Gmsh mesh: it has no {section} section"));
        reader.enter("$MeshFormat").ok_or_else(|| missing("$MeshFormat"))?;
        let (version, is_binary, size_bytes) = (reader.word::<f64>()?, reader.word::<u8>()? == 1, reader.word::<u8>()?);
        if !((2.0..3.0).contains(&version) || version == 4.1) {
            return Err(Error::Mesh(format!("Gmsh's format {version} is not read; save it as version 4.1 or 2.2")));
        }
        reader.end_line();
        reader.is_binary = is_binary;
        if is_binary && (size_bytes != 8 || reader.int()? != 1) {
            return Err(Error::Mesh("this binary file is from another kind of machine; save it as text".into()));
        }
        let mut content = Content::default();
        let has_volumes = version > 3.0 && has_volumes(reader.clone());
        let is_parametric = reader.enter("$Nodes").is_none();
        if is_parametric {
            reader.enter("$ParametricNodes").ok_or_else(|| missing("$Nodes"))?;
        }
        if version < 3.0 {
            content.read_node_list(&mut reader, is_parametric)?;
        } else {
            content.read_node_blocks(&mut reader)?;
        }
        reader.enter("$Elements").ok_or_else(|| missing("$Elements"))?;
        if version < 3.0 { content.read_element_list(&mut reader) } else { content.read_element_blocks(&mut reader) }?;
        match &content.simplices {
            [_, tetrahedra] if !tetrahedra.is_empty() => content.mesh().map(Self::Space),
            _ if has_volumes => {
                Err(Error::Mesh(format!("its model has a volume, but it has no tetrahedra; {ADD_VOLUME}")))
            }
            [triangles, _] if !triangles.is_empty() => content.mesh().map(Self::Plane),
            _ => Err(Error::Mesh(
                "it has no triangles or tetrahedra; with physical groups, Gmsh saves only their elements".into(),
            )),
        }
    }
}

/// Whether the model that was meshed has any, which only version 4 tells.
fn has_volumes(mut reader: Reader) -> bool {
    reader.enter("$Entities").is_some() && reader.many(4, Reader::size).is_ok_and(|counts| counts[3] > 0)
}

fn check_node_count(count: u64) -> Result<()> {
    if count > MAX_NODES { Err(Error::Mesh(format!("it is past the limit of {MAX_NODES} nodes"))) } else { Ok(()) }
}

impl Content {
    fn read_node_list(&mut self, reader: &mut Reader, is_parametric: bool) -> Result<()> {
        let count = reader.word()?;
        reader.end_line();
        check_node_count(count)?;
        for _ in 0..count {
            self.nodes.insert(reader.int()?, reader.point()?);
            if is_parametric {
                // A node on a curve or a surface has as many parameters as that has dimensions.
                let dimension = reader.many(2, Reader::int)?[0];
                reader.many(if dimension < 3 { dimension } else { 0 }, Reader::float)?;
            }
        }
        Ok(())
    }

    fn read_node_blocks(&mut self, reader: &mut Reader) -> Result<()> {
        for _ in 0..reader.many(4, Reader::size)?[0] {
            let (dimension, _, is_parametric, count) =
                (reader.int()?, reader.int()?, reader.int()? == 1, reader.size()?);
            check_node_count(count.saturating_add(self.nodes.len() as u64))?;
            for tag in reader.many(count, Reader::size)? {
                self.nodes.insert(tag, reader.point()?);
                reader.many(if is_parametric { dimension } else { 0 }, Reader::float)?;
            }
        }
        Ok(())
    }

    fn read_element_list(&mut self, reader: &mut Reader) -> Result<()> {
        let mut left: u64 = reader.word()?;
        reader.end_line();
        while left > 0 {
            // Text gives each element's type and tag count after its number; binary, before a run of elements.
            let header = reader.many(3, Reader::int)?;
            let (kind, count, tags) =
                if reader.is_binary { (header[0], header[1], header[2] + 1) } else { (header[1], 1, header[2]) };
            for _ in 0..count {
                reader.many(tags, Reader::int)?;
                self.read_element(reader, kind, Reader::int)?;
            }
            left = left.saturating_sub(count);
        }
        Ok(())
    }

    fn read_element_blocks(&mut self, reader: &mut Reader) -> Result<()> {
        for _ in 0..reader.many(4, Reader::size)?[0] {
            let kind = reader.many(3, Reader::int)?[2];
            for _ in 0..reader.size()? {
                reader.size()?;
                self.read_element(reader, kind, Reader::size)?;
            }
        }
        Ok(())
    }

    fn read_element<'a>(
        &mut self,
        reader: &mut Reader<'a>,
        kind: u64,
        tag: fn(&mut Reader<'a>) -> Result<u64>,
    ) -> Result<()> {
        let (shape, count) =
            Shape::of_type(kind).ok_or_else(|| reader.fault(&format!("elements of type {kind} are not read")))?;
        let nodes = reader.many(count, tag)?;
        if let Some(missing) = nodes.iter().find(|node| !self.nodes.contains_key(node)) {
            return Err(reader.fault(&format!("an element names node {missing}, which does not exist")));
        }
        for mut simplex in shape.simplices(&nodes) {
            simplex.sort_unstable();
            self.simplices[shape.dimension() - 2].insert(simplex);
        }
        if self.simplices.iter().any(|simplices| simplices.len() > MAX_SIMPLICES) {
            return Err(Error::Mesh(format!("it is past the limit of {MAX_SIMPLICES} simplices")));
        }
        Ok(())
    }

    fn mesh<const D: usize>(&self) -> Result<Mesh<D>> {
        let simplices = &self.simplices[D - 2];
        let tags: Vec<u64> = simplices.iter().flatten().copied().collect::<BTreeSet<_>>().into_iter().collect();
        let points: Vec<Point<3>> = tags.iter().map(|tag| self.nodes[tag].into()).collect();
        let spread = points.iter().fold(Point::<3>::zeros(), |spread, point| spread.sup(&(point - points[0]).abs()));
        if D == 2 && spread.z > 1e-9 * spread.max() {
            return Err(Error::Mesh(format!(
                "its triangles form a surface in space; lay a flat domain in the xy-plane, and for a solid {ADD_VOLUME}"
            )));
        }
        let numbered = |simplex: &Vec<u64>| {
            simplex.iter().map(|tag| tags.partition_point(|other| other < tag)).collect::<Vec<_>>()
        };
        Mesh::new(
            points.iter().map(|point| Point::from_fn(|axis, _| point[axis])).collect(),
            simplices.iter().map(numbered),
        )
    }
}
