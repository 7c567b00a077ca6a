use crate::common::folder::Folder;

/// The numbers of a named array in a `.vtu` file.
fn array(file: &str, name: &str) -> Vec<f64> {
    let lines = file.lines().skip_while(|line| !line.contains(&format!("Name=\"{name}\""))).skip(1);
    lines.map_while(|line| line.parse().ok()).collect()
}

#[test]
fn a_gmsh_file_is_solved_probed_and_written_for_paraview() {
    let folder = Folder::new();
    folder.write("cube.msh", include_bytes!("../meshes/cube-4.1.msh"));
    folder.write("probe.json", r#"{"points": [[0.5, 1, 0.25]]}"#);
    let report =
        folder.report("solve --domain cube.msh --f 48 --g -x+X**2+2y^2+3z^2 --degree 3 --probe probe.json -o out.vtu");
    assert!(
        (report["values"][0].as_f64().unwrap() - 1.9375).abs() < 1e-10
            && (report["mapped"][0][1].as_f64().unwrap() - 4.0).abs() < 1e-10
    );
    assert!(report["l2"].is_null() && report["folded"] == 0.0);

    let file = String::from_utf8(folder.read("out.vtu")).unwrap();
    let points: Vec<_> = array(&file, "points").chunks(3).map(brenier::Point::<3>::from_column_slice).collect();
    assert!(
        points
            .iter()
            .zip(array(&file, "u"))
            .all(|(p, u)| (p.x * p.x - p.x + 2.0 * p.y * p.y + 3.0 * p.z * p.z - u).abs() < 1e-10)
    );
    let volume = |cell: &[f64]| {
        let [a, b, c] = [1, 2, 3].map(|corner| points[cell[corner] as usize] - points[cell[0] as usize]);
        a.cross(&b).dot(&c) / 6.0
    };
    assert!(
        (array(&file, "connectivity").chunks(4).map(volume).sum::<f64>() - 1.0).abs() < 1e-12,
        "the cells fill the cube, all the right way round"
    );
}

#[test]
fn a_solve_that_does_not_converge_says_so_and_ends_with_status_one() {
    let (status, output, errors) =
        Folder::new().run("solve --domain square --exact u3ds2 --method averaged --max-iterations 3");
    assert!(status == 1 && output.contains("did not converge") && errors.contains("best iterate"));
}

#[test]
fn a_rough_answer_shows_its_estimated_error_with_a_note() {
    let folder = Folder::new();
    let problem = "solve --domain flat-l --equation poisson --f 1 --g 0";
    let (status, output, errors) = folder.run(&format!("{problem} --plain -o out.vtu"));
    assert!(status == 0 && output.contains("estimated error 3.1e-3") && errors.contains("rough"), "{output}{errors}");
    // The plain solution lies above the true one, by up to a fifth of its depth of 0.037.
    let field = array(&String::from_utf8(folder.read("out.vtu")).unwrap(), "estimated_error");
    assert!((field.into_iter().fold(0.0, f64::max) - 0.0076).abs() < 5e-4);

    let report = folder.report(&format!("{problem} --tolerance 2e-5 --adapt --max-simplices 5000"));
    assert!(report["estimated_error"].as_f64().unwrap() < 2e-5 * 0.038 && report["notes"][0].is_null());
    let (status, output, errors) = folder.run(&format!("{problem} --tolerance 1e-12 --memory 0.02"));
    assert!(status == 1 && output.contains("did not converge") && errors.contains("memory limit"), "{errors}");
}

#[test]
fn bad_input_is_refused_with_its_cause() {
    let folder = Folder::new();
    folder.write("words.msh", "these are words");
    for (arguments, cause) in [
        ("--domain blob --exact x", "letter-l"),
        ("--domain words.msh --exact x", "words.msh"),
        ("--domain cube --exact x^^2", "character 3"),
        ("--domain cube --f -1 --g 0", "negative"),
        ("--domain square --exact x^2+y^2+sqrt((x-y)^2)", "derived from the exact function, which may have a kink"),
        ("--domain cube --exact x --h -1", "positive"),
        ("--domain cube --exact x --h 0.03 --degree 9", "memory"),
        ("--domain cube --exact x --memory 0.001", "memory"),
        ("--domain cube --exact x --tolerance -1", "tolerance: -1 is not a positive number"),
        ("--domain cube --exact x --tolerance nan", "tolerance: NaN is not a positive number"),
        ("--domain cube --exact x --max-simplices 9", "--tolerance"),
    ] {
        folder.assert_refused(&format!("solve {arguments}"), cause);
    }
}

#[test]
fn a_table_has_our_figures_beside_the_papers_and_its_rivals() {
    let (status, output, _) = Folder::new().run("tables 4");
    assert!(
        status == 0
            && output.matches("better").count() == 4
            && output.contains("** / 1.69e-2")
            && output.contains("| SE "),
        "{output}"
    );
}
