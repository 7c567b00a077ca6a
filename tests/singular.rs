//! Dirichlet problems that are not smooth, and the estimate of the error.

use brenier::collocation::{Dirichlet, Method};
use brenier::jobs::dirichlet::{Answer, Domain, Problem, Report};
use brenier::mesh::{AnyMesh, Mesh};
use brenier::spline::{Degree, Potential, Smoothness, SplineSpace};
use brenier::{Matrix, Point, Unobserved};

const POISSON: &str = r#""equation": "poisson", "f": "1", "g": "0""#;
const BOWL: &str = r#""f": "1", "g": "0""#;
const CREASE: &str = r#""f": "0", "g": "x*y", "exact": "max(x + y - 1, 0)""#;

/// `POISSON` on the L at (⅜, ⅜) and in 3D at (⅜, ⅜, ½), by extrapolated finite differences.
const ON_THE_L: [f64; 2] = [-0.036_036_5, -0.032_339];
/// `BOWL` at the centre of the square and the cube, by Oliker and Prussner's method.
const AT_THE_CENTRE: [f64; 2] = [-0.1856, -0.2451];

fn solve_on(mesh: AnyMesh, fields: &str) -> Answer {
    serde_json::from_str::<Problem>(&format!("{{{fields}}}")).unwrap().solve(mesh, &mut Unobserved).unwrap()
}

fn solve(domain: Domain, h: impl Into<Option<f64>>, fields: &str) -> Answer {
    solve_on(domain.mesh(h).unwrap(), fields)
}

fn value(answer: &Answer, point: &[f64]) -> f64 {
    answer.probe(&[point.to_vec()]).unwrap().values[0]
}

/// Relative, and only for an answer that converged.
fn miss(answer: &Answer, point: &[f64], truth: f64) -> f64 {
    assert!(answer.report(2).converged);
    (value(answer, point) / truth - 1.0).abs()
}

fn says(report: &Report, words: &str) -> bool {
    report.notes.iter().any(|note| note.contains(words))
}

/// As a file would give it: moved, and with its vertices in another order.
fn mapped<const D: usize>(mesh: &Mesh<D>, map: impl Fn(&Point<D>) -> Point<D>) -> Mesh<D> {
    let mut order: Vec<usize> = (0..mesh.vertices().len()).collect();
    order.sort_by_key(|vertex| vertex * 7919 % 101);
    let renumbered = |corners: &[usize]| {
        corners.iter().map(|old| order.iter().position(|own| own == old).unwrap()).collect::<Vec<_>>()
    };
    Mesh::new(order.iter().map(|&old| map(&mesh.vertices()[old])).collect(), mesh.elements().map(renumbered)).unwrap()
}

fn flat(domain: Domain, h: f64) -> Mesh<2> {
    let AnyMesh::Plane(mesh) = domain.mesh(h).unwrap() else { panic!("{domain:?} is solid") };
    mesh
}

#[test]
fn the_l_is_right_and_gets_better_with_each_refinement() {
    let misses =
        [8.0, 16.0, 32.0].map(|cells| miss(&solve(Domain::FlatL, 1.0 / cells, POISSON), &[0.375; 2], ON_THE_L[0]));
    assert!(misses[0] < 1e-3 && misses[1] < 0.7 * misses[0] && misses[2] < 0.7 * misses[1], "{misses:?}");
    assert!(miss(&solve(Domain::LetterL, None, POISSON), &[0.375, 0.375, 0.5], ON_THE_L[1]) < 0.01);
}

#[test]
fn corners_are_found_in_a_mesh_however_it_lies() {
    let (sine, cosine) = 0.7_f64.sin_cos();
    let turn = Matrix::<2>::new(cosine, -sine, sine, cosine);
    // The sheared L's value is by finite differences too.
    for (matrix, truth) in [(turn * 300.0, 9e4 * ON_THE_L[0]), (Matrix::<2>::new(1.0, 1.0, 0.0, 1.0), -0.035_679)] {
        let map = |point: &Point<2>| matrix * point + Point::repeat(5.0);
        let answer = solve_on(AnyMesh::Plane(mapped(&flat(Domain::FlatL, 0.125), map)), POISSON);
        assert!(miss(&answer, map(&Point::repeat(0.375)).as_slice(), truth) < 3e-3, "{matrix}");
    }
}

#[test]
fn flat_sides_get_the_cells_that_they_need() {
    assert!(miss(&solve(Domain::Square, None, BOWL), &[0.5; 2], AT_THE_CENTRE[0]) < 0.005);
    assert!(miss(&solve(Domain::Cube, None, BOWL), &[0.5; 3], AT_THE_CENTRE[1]) < 0.015);
}

#[test]
fn a_linear_map_of_the_domain_scales_monge_amperes_solution_by_its_determinant() {
    for matrix in [Matrix::<2>::new(30.0, 0.0, 0.0, 1.0), Matrix::<2>::new(1e-3, 2e-3, -4e-4, 1e-3)] {
        let answer = solve_on(AnyMesh::Plane(mapped(&Mesh::unit_square(8), |point| matrix * point)), BOWL);
        assert!(
            miss(&answer, (matrix * Point::repeat(0.5)).as_slice(), matrix.determinant() * AT_THE_CENTRE[0]) < 0.005
        );
    }
    let matrix = Matrix::<3>::new(1.0, 1.0, 0.0, 0.0, 2.0, 0.5, 0.2, 0.3, 1.0);
    let answer = solve_on(AnyMesh::Space(mapped(&Mesh::unit_cube(2), |point| matrix * point)), BOWL);
    let truth = matrix.determinant().powf(2.0 / 3.0) * AT_THE_CENTRE[1];
    assert!(miss(&answer, (matrix * Point::repeat(0.5)).as_slice(), truth) < 0.03);
}

#[test]
fn round_domains_have_their_true_boundary() {
    assert!(miss(&solve(Domain::Ball, None, BOWL), &[0.0; 3], -0.5) < 1e-10);
    // This u vanishes on the torus, and only there is it this g.
    let quartic = "((x^2 + y^2 + z^2 + 0.4)^2 - 1.96(x^2 + y^2))";
    let answer = solve(Domain::Torus, None, &format!(r#""equation": "poisson", "exact": "{quartic}", "g": "0""#));
    assert!(answer.report(21).errors.unwrap().max < 1e-10);
    // Refinement moves its new vertices out to the circle. Here u = (r⁴ − 1)/16 + r⁶/36 − 1/36.
    let fields = r#""equation": "poisson", "f": "x^2 + y^2 + (x^2 + y^2)^2", "g": "0", "tolerance": 1e-7"#;
    assert!(miss(&solve(Domain::Disc, 1.0, fields), &[0.0; 2], -1.0 / 16.0 - 1.0 / 36.0) < 1e-6);
}

#[test]
fn with_f_zero_the_solution_tends_to_the_convex_envelope_of_g() {
    let across = r#""f": "0", "g": "x - x*y", "exact": "max(x - y, 0)""#;
    for (fields, bound) in [(CREASE, 1e-3), (across, 6e-3)] {
        let reports = [4.0, 8.0, 16.0].map(|cells| solve(Domain::Square, 1.0 / cells, fields).report(101));
        assert!(reports.iter().all(|report| report.converged));
        let errors = reports.map(|report| report.errors.unwrap().l2);
        assert!(errors[2] < bound && errors.windows(2).all(|pair| pair[1] < 0.7 * pair[0]), "{errors:?}");
    }
}

#[test]
fn only_what_bends_down_is_folded() {
    for (domain, exact) in
        [(Domain::Square, "x^2"), (Domain::Square, "x + y"), (Domain::Square, "exp(x + y/3)"), (Domain::Cube, "x^2")]
    {
        let report = solve(domain, 0.5, &format!(r#""f": "0", "g": "{exact}""#)).report(2);
        assert!(report.converged && report.folded == 0.0, "{exact}: {}", report.folded);
    }
    assert_eq!(solve(Domain::Square, 0.5, r#""exact": "x^2""#).report(2).history.last().unwrap().folded, 0.0);
    let folded =
        |exact| solve(Domain::Square, 0.25, &format!(r#""equation": "poisson", "exact": "{exact}""#)).report(2).folded;
    assert!((folded("x^2 - 1e-6 y^2") - 1.0).abs() < 1e-12 && (folded("(x - 0.5)^3 + y^2") - 0.5).abs() < 1e-12);
}

#[test]
fn the_estimate_is_near_the_true_error_of_the_papers_functions() {
    let meshes = [
        (Domain::Cube, 1.0, 2),
        (Domain::Cube, 0.5, 5),
        (Domain::LetterL, 0.5, 3),
        (Domain::Ball, 1.0, 4),
        (Domain::Square, 0.0625, 4),
        (Domain::Disc, 1.0, 8),
    ];
    for (function, equation) in [3, 5, 6, 8, 9].into_iter().flat_map(|own| [(own, "monge-ampere"), (own, "poisson")]) {
        for (domain, h, degree) in meshes {
            let fields = format!(r#""exact": "u3ds{function}", "equation": "{equation}", "degree": {degree}"#);
            let report = solve(domain, h, &fields).report(60);
            let ratio = report.estimated_error.unwrap() / report.errors.unwrap().l2;
            assert!((0.25..4.0).contains(&ratio), "{domain:?}, {fields}: {ratio}");
        }
    }
}

#[test]
fn the_estimate_does_not_look_at_the_exact_solution() {
    let estimate = |more| solve(Domain::Square, 0.5, &format!("{BOWL}{more}")).report(2).estimated_error.unwrap();
    assert_eq!(estimate(""), estimate(r#", "exact": "x^2 + y^2""#));
}

#[test]
fn the_estimate_sees_what_the_plain_method_gets_wrong_and_a_note_says_so() {
    let grid: Vec<_> =
        (0..1600).map(|index| [index % 40, index / 40].map(|along| (f64::from(along) + 0.5) / 40.0).to_vec()).collect();
    for (domain, fields) in [(Domain::FlatL, POISSON), (Domain::Square, BOWL), (Domain::Disc, BOWL)] {
        let is_inside = |point: &&Vec<f64>| match domain {
            Domain::FlatL => point[0].min(point[1]) < 0.5,
            Domain::Disc => point[0].hypot(point[1]) < 1.0,
            _ => true,
        };
        let points: Vec<_> = grid.iter().filter(is_inside).cloned().collect();
        let [plain, cured] = [true, false].map(|plain| solve(domain, 0.5, &format!(r#"{fields}, "plain": {plain}"#)));
        let [rough, fine] = [&plain, &cured].map(|answer| answer.probe(&points).unwrap().values);
        let error = (rough.iter().zip(&fine).map(|(a, b)| (a - b).powi(2)).sum::<f64>() / points.len() as f64).sqrt();
        let report = plain.report(2);
        assert!((0.5..2.0).contains(&(report.estimated_error.unwrap() / error)), "{domain:?}");
        assert!(says(&report, "rough") && says(&report, "without “plain”"), "{:?}", report.notes);
    }
}

#[test]
fn notes_name_what_is_in_the_way() {
    for (domain, h, fields, words) in [
        (Domain::Cube, 0.5, r#""f": "1", "g": "0", "degree": 4"#, "Try a smaller h"),
        (Domain::Cube, 0.5, r#""f": "1", "g": "0", "memory": 0.03"#, "did not fit in memory"),
        (Domain::Square, 0.25, r#""f": "1", "g": "sin(5x)""#, "g is not convex along the flat side"),
        (Domain::FlatL, 0.25, BOWL, "not convex may have no convex solution"),
        (Domain::Square, 0.25, r#""equation": "poisson", "f": "0", "g": "abs(x - 0.3)/(x - 0.3) * y""#, "near (0.3"),
    ] {
        let report = solve(domain, h, fields).report(2);
        assert!(says(&report, words), "{fields}: {:?}", report.notes);
    }
    assert!(solve(Domain::Square, None, BOWL).report(2).notes.is_empty());
}

#[test]
fn a_smooth_problem_is_solved_once_and_as_the_plain_method_solves_it() {
    for (domain, h) in [(Domain::FlatL, 0.125), (Domain::LetterL, 0.5), (Domain::Ball, 1.0), (Domain::Square, 0.5)] {
        let [plain, usual] =
            [true, false].map(|plain| solve(domain, h, &format!(r#""exact": "u3ds3", "plain": {plain}"#)).report(21));
        assert!(
            plain.history == usual.history && plain.iterations == usual.iterations && usual.notes.is_empty(),
            "{domain:?}"
        );
    }
}

#[test]
fn plain_is_the_papers_method_on_the_mesh_as_given() {
    for domain in [Domain::Square, Domain::Disc] {
        let space = SplineSpace::new(flat(domain, 0.25), Degree(5), Smoothness::C1).unwrap();
        let papers = Dirichlet::new(|_| 1.0, |_| 0.0).solve(&space, Method::Newton, &mut Unobserved).unwrap();
        let answer = solve(domain, 0.25, &format!(r#"{BOWL}, "plain": true"#));
        assert_eq!(value(&answer, &[0.4; 2]), papers.potential.value(&Point::repeat(0.4)));
    }
    assert!(
        brenier::jobs::dirichlet::tables::published().iter().filter(|row| !row.is_rival()).all(|row| row
            .recipe()
            .unwrap()
            .problem
            .plain)
    );
}

#[test]
fn a_tolerance_is_met_or_the_answer_says_what_kept_it() {
    let report = solve(Domain::Square, 1.0, r#""exact": "u3ds3", "tolerance": 1e-8"#).report(101);
    // The range of u is e − 1.
    assert!(report.converged && report.estimated_error.unwrap() < 1.72e-8 && report.errors.unwrap().l2 < 3e-8);
    let answer = solve(Domain::Square, 0.5, &format!(r#"{BOWL}, "tolerance": 2e-4"#));
    assert!(miss(&answer, &[0.5; 2], AT_THE_CENTRE[0]) < 6e-4);

    let first = solve(Domain::Square, 0.5, r#""exact": "u3ds3""#).report(2).estimated_error;
    for (fields, words) in [
        (r#""exact": "u3ds3", "memory": 0.01"#, "within the memory limit"),
        (r#""exact": "u3ds3", "max_simplices": 100"#, "within the limit on simplices"),
        (r#""exact": "x^2 + y^2""#, "no longer lower the error"),
    ] {
        let report = solve(Domain::Square, 0.5, &format!(r#"{fields}, "tolerance": 1e-20"#)).report(2);
        assert!(!report.converged && report.notes.len() == 1 && says(&report, words), "{fields}: {:?}", report.notes);
        assert!(report.estimated_error.unwrap() < first.unwrap() / 10.0);
    }
}

#[test]
fn a_point_just_outside_a_thin_layer_continues_the_solution() {
    let answer = solve(Domain::Square, None, BOWL);
    // u falls from the side with a slope of over 1, in a layer that is 0.008 thick.
    assert!((0.03..0.07).contains(&value(&answer, &[0.53, -0.03])));
    assert!(answer.probe(&[vec![0.53, -0.1]]).is_err());
}
