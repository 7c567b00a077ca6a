//! The released functions of `mesh`, `spline`, `collocation` and `problems`.

use brenier::collocation::{Dirichlet, Iterate, Method, Options, Solution, Stop, Work};
use brenier::mesh::{AnyMesh, Mesh};
use brenier::problems::tables::{ROUND_OFF, Recipe, Row, published};
use brenier::problems::{Answer, Domain, Equation, Errors, Formula, Problem, Report, TEST_FUNCTIONS};
use brenier::spline::{Degree, Potential, Smoothness, Spline, SplineSpace};
use brenier::{Point, Result, Unobserved};

#[test]
fn meshes_and_spaces_are_built_and_inspected() -> Result<()> {
    let triangle = Mesh::new([[0.0, 0.0], [1.0, 0.0], [0.0, 1.0]].map(Point::from).to_vec(), [[0, 1, 2]])?;
    assert_eq!((triangle.vertices().len(), triangle.simplex_count(), triangle.elements().len()), (3, 1, 1));
    assert!(triangle.refined(&[0])?.elements().all(|corners: &[usize]| corners.len() == 3));
    assert_eq!((Mesh::unit_square(2).simplex_count(), Mesh::unit_cube(2).simplex_count()), (8, 48));
    assert!(matches!(AnyMesh::from_gmsh(include_bytes!("../meshes/cube-4.1.msh"))?, AnyMesh::Space(_)));

    let space = SplineSpace::new(triangle, Degree(3), Smoothness::C2)?;
    assert_eq!((space.degree(), space.smoothness(), space.coefficient_count()), (Degree(3), Smoothness::C2, 10));
    assert!(space.contains(&Point::repeat(0.25)) && !space.contains(&Point::repeat(0.75)));
    let spline: Spline<2> = space.interpolate(|point| point.x * point.y);
    assert!((spline.value(&Point::repeat(0.25)) - 0.0625).abs() < 1e-14 && spline.space().mesh().simplex_count() == 1);
    Ok(())
}

#[test]
fn dirichlet_problems_take_closures_and_every_method() -> Result<()> {
    let (exact, space) =
        (Formula::<2>::parse("x^2 + y^2")?, SplineSpace::new(Mesh::unit_square(2), Degree(3), Smoothness::C1)?);
    let mut options = Options::default();
    (options.stop, options.max_iterations) = (Stop::Paper, Some(50));
    let problem = Dirichlet::new(|_| 4.0, |point| exact.value(point)).options(options).exact(&exact);
    for method in [Method::Newton, Method::Anderson, Method::Iterative, Method::Averaged] {
        let Solution { potential, converged, iterations, history, work, .. } =
            problem.solve(&space, method, &mut Unobserved)?;
        let Errors { l2, h1, h2, max, .. } = Errors::measure(&potential, &exact, Errors::PAPER_GRID);
        assert!(converged && l2 + h1 + h2 + max < 1e-9, "{method:?}");

        let Iterate { iteration, residual, rms_residual, running_mean, laplacian, .. } = history[iterations];
        assert!(iteration == iterations && residual + rms_residual + running_mean + (laplacian - 4.0).abs() < 1e-8);
        let Iterate { smallest_eigenvalue, folded, contraction, rho, l2, h1, max, .. } = history[0];
        assert!((smallest_eigenvalue - 2.0).abs() + folded < 1e-8 && contraction.is_none());
        assert!([rho, l2, h1, max].iter().all(|measure| measure.is_some_and(f64::is_finite)));
        let Work {
            assemblies, assembly_seconds, factorisations, factorisation_seconds, flops_per_factorisation, ..
        } = work;
        assert!(assemblies >= factorisations && assembly_seconds + factorisation_seconds < flops_per_factorisation);
    }
    let poisson = Dirichlet::poisson(|_| 4.0, |point| exact.value(point));
    assert!(poisson.solve_adaptively(&space, Method::Newton, 100, &mut Unobserved)?.converged);
    Ok(())
}

#[test]
fn problems_in_words_are_solved_on_every_named_domain() -> Result<()> {
    use Domain::*;
    let names = "square disc flat-l cube letter-l letter-c letter-s ball three-quarter-ball torus".split(' ');
    let domains = [Square, Disc, FlatL, Cube, LetterL, LetterC, LetterS, Ball, ThreeQuarterBall, Torus];
    assert_eq!(names.map(str::parse).collect::<Result<Vec<Domain>>>()?, domains);
    assert!(matches!(Disc.mesh(None)?, AnyMesh::Plane(_)));

    let mut problem = Problem::default();
    (problem.exact, problem.equation) = (Some("x^2 + y^2".into()), Equation::Poisson);
    let answer: Answer = problem.solve(Square.mesh(1.0)?, &mut Unobserved)?;
    let Report { converged, iterations, seconds, folded, errors, dimension, simplices, unknowns, work, .. } =
        answer.report(11);
    assert!(converged && seconds > 0.0 && folded == 0.0 && errors.is_some() && work.factorisations > 0);
    assert_eq!((dimension, simplices, unknowns), (2, 2, 36));
    let Report { notes, history, .. } = answer.report(11);
    assert!(notes.is_empty() && history.len() == iterations + 1);
    assert!((answer.probe(&[vec![0.5, 0.5]])?.values[0] - 0.5).abs() < 1e-12);
    let mut file = Vec::new();
    assert!(answer.write_vtu(&mut file).is_ok() && file.starts_with(b"<"));
    Ok(())
}

#[test]
fn a_problem_takes_a_tolerance_and_estimates_its_error() -> Result<()> {
    let mut problem = Problem::default();
    problem.exact = Some("exp(x + y/2)".into());
    problem.equation = Equation::Poisson;
    problem.degree = 3;
    problem.plain = true;
    problem.tolerance = Some(1e-4);
    let Report { converged, estimated_error, simplices, .. } =
        problem.solve(Domain::Square.mesh(1.0)?, &mut Unobserved)?.report(2);
    assert!(converged && simplices > 2 && estimated_error.is_some_and(|error: f64| error < 4e-4));
    Ok(())
}

#[test]
fn the_papers_functions_and_rows_are_listed() -> Result<()> {
    let functions: [(&str, &str); 9] = TEST_FUNCTIONS;
    assert_eq!((functions[2].0, ROUND_OFF), ("u3ds3", 1e-11));
    let row: Row = published().into_iter().find(|row| row.table == 3 && !row.is_rival()).unwrap();
    let Recipe { problem, mesh, remark, .. } = row.recipe()?;
    let Row { by, solution, domain, degree, h, simplices, p, l2, h1, h2, seconds, doubt, .. } = row;
    assert_eq!([by, solution, domain, doubt, remark], ["paper", "u3ds3", "cube", "", ""]);
    assert!(Some(problem.degree) == degree && matches!(mesh, AnyMesh::Space(_)) && h.is_some() && l2 < h1);
    let _: (Option<usize>, [Option<f64>; 3]) = (simplices, [p, h2, seconds]);
    Ok(())
}
