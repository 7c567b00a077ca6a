//! Meshes from files, from names and from refinement.

use brenier::Unobserved;
use brenier::jobs::dirichlet::{Domain, Problem};
use brenier::mesh::{AnyMesh, Mesh};
use proptest::prelude::*;

use crate::common::testing::seeded;

const FILES: [&str; 7] =
    ["parametric-2.2", "cube-2.2", "cube-2.2-binary", "cube-4.1", "cube-4.1-binary", "square-2.2", "layers-4.1"];

fn file(name: &str) -> Vec<u8> {
    std::fs::read(format!("{}/tests/meshes/{name}.msh", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

/// Also passes the simplices through the checks of `Mesh::new`.
fn count_and_volume<const D: usize>(mesh: &Mesh<D>) -> (usize, f64) {
    Mesh::new(mesh.vertices().to_vec(), mesh.elements()).unwrap();
    let volume = |corners: &[usize]| {
        let edge = |axis, edge: usize| {
            if axis < D && edge < D {
                (mesh.vertices()[corners[edge + 1]] - mesh.vertices()[corners[0]])[axis]
            } else {
                f64::from(axis == edge)
            }
        };
        brenier::Matrix::<3>::from_fn(edge).determinant().abs() / [2.0, 6.0][D - 2]
    };
    (mesh.simplex_count(), mesh.elements().map(volume).sum())
}

fn measure(mesh: &AnyMesh) -> (usize, f64) {
    match mesh {
        AnyMesh::Plane(mesh) => count_and_volume(mesh),
        AnyMesh::Space(mesh) => count_and_volume(mesh),
    }
}

#[test]
fn gmsh_files_fill_their_box_and_can_be_solved_on() {
    let with_line_end = |end| String::from_utf8(file("cube-4.1")).unwrap().replace('\n', end).into_bytes();
    for bytes in FILES.map(file).into_iter().chain(["\r\n", "\r"].map(with_line_end)) {
        let mesh = AnyMesh::from_gmsh(&bytes).unwrap();
        assert!((measure(&mesh).1 - 1.0).abs() < 1e-12);
        let problem: Problem = serde_json::from_str(r#"{"exact": "u3ds1", "degree": 3}"#).unwrap();
        assert!(problem.solve(mesh, &mut Unobserved).unwrap().report(21).errors.unwrap().h1 < 1e-10);
    }
}

#[test]
fn a_solid_saved_without_its_volume_and_an_empty_file_are_named() {
    for (bytes, cause) in [
        (file("cube-floor-only"), "Physical Volume"),
        (file("cube-walls-only"), "Physical Volume"),
        (Vec::new(), "is empty"),
    ] {
        assert!(AnyMesh::from_gmsh(&bytes).unwrap_err().to_string().contains(cause), "{cause}");
    }
}

#[test]
fn faulty_meshes_are_refused_with_their_fault() {
    let nodes = "10 0 0 0\n20 1 0 0\n30 0 1 0\n40 1 1 0\n55 0.5 0.5 0\n60 0.2 0.2 0\n70 0 0 1";
    for (triangles, fault) in [
        (&["10 55 40"][..], "flat"),
        (&["10 20 30", "20 55 40", "55 30 40"], "non-conforming"),
        (&["10 20 30", "60 20 30"], "overlap"),
        (&["10 20 99"], "node 99"),
        (&["10 20 70"], "surface"),
        (&["10 20 x"], "line 16"),
        (&[], "no triangles"),
    ] {
        let elements: String = triangles.iter().map(|corners| format!("7 2 1 0 {corners}\n")).collect();
        let text = format!(
            "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n7\n{nodes}\n$EndNodes\n$Elements\n{}\n{elements}$EndElements\n",
            triangles.len()
        );
        let message = AnyMesh::from_gmsh(text.as_bytes()).unwrap_err().to_string();
        assert!(message.contains(fault), "{message}");
    }
    let message = AnyMesh::from_gmsh(b"$MeshFormat\n2.2 0 8\n$Nodes\n90000000\n").unwrap_err().to_string();
    assert!(message.contains("limit"), "{message}");
    assert!(Mesh::unit_square(1).refined(&[2]).is_err());
}

#[test]
fn named_domains_have_about_the_papers_tetrahedra() {
    for (name, h, count, volume) in [
        ("cube", 0.25, 384, 1.0),
        ("L", 0.25, 288, 0.75),
        ("letter C", 0.25, 432, 1.0 / 3.0),
        ("letter-s", 0.25, 168, 0.224),
        ("3/4 ball", 0.25, 2304, std::f64::consts::PI),
        ("torus", 0.15, 2304, 1.2436),
        ("disc", 0.125, 512, std::f64::consts::PI),
    ] {
        let found = measure(&name.parse::<Domain>().unwrap().mesh(h).unwrap());
        assert!(found.0 == count && (found.1 / volume - 1.0).abs() < 0.05, "{name}: {found:?}");
    }
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn refinement_keeps_a_mesh_conforming_and_whole(picks in prop::collection::vec(0..10_000_usize, 1..4)) {
        let AnyMesh::Space(mut mesh) = AnyMesh::from_gmsh(&file("cube-4.1")).unwrap() else { unreachable!() };
        for pick in picks {
            let before = mesh.simplex_count();
            mesh = mesh.refined(&[pick % before]).unwrap();
            let (count, volume) = count_and_volume(&mesh);
            prop_assert!(count >= before + 7 && (volume - 1.0).abs() < 1e-12);
        }
    }

    #[test]
    fn a_damaged_file_gives_a_sound_mesh_or_an_error(damage in prop::collection::vec((0..100_000_usize, any::<u8>()), 1..4), cut in 0.5..2.0) {
        for mut bytes in FILES.map(file) {
            let length = bytes.len();
            damage.iter().for_each(|&(place, byte)| bytes[place % length] = if byte < 128 { b'0' + byte % 10 } else { byte });
            bytes.truncate((cut * length as f64) as usize);
            if let Ok(mesh) = AnyMesh::from_gmsh(&bytes) {
                prop_assert!(measure(&mesh).1 > 0.0);
            }
        }
    }
}
