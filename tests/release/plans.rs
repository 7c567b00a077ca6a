//! The released solvers of `transport` for densities with empty parts, for barycentres and for points.

use brenier::spline::Potential;
use brenier::transport::{
    Barycentre, BarycentreSolution, CellTransport, Cells, Cloud, Cost, Density, Plan, PointTransport, Quality,
    Shipment, SinkhornPotential, SinkhornSolution, SinkhornTransport, Target,
};
use brenier::{Point, Result, Unobserved};

/// All mass is in one of four columns.
fn bar(column: usize) -> Result<Density<2>> {
    Density::with_empty_parts(Point::repeat(1.0), [4, 1], (0..4).map(|own| f64::from(own == column)).collect())
}

#[test]
fn sinkhorn_takes_every_option() -> Result<()> {
    let (source, target) = (bar(0)?, Target::weighted(bar(3)?));
    assert!(source.has_empty_parts());
    let problem = SinkhornTransport::new(source.clone(), target.clone()).blur(None).cells(None).memory(None);
    let problem = problem.blur(0.02).cells(96).memory(1.0).start_from(None);
    let mut previews = Vec::new();
    let cold = problem.solve_with_previews(&mut Unobserved, &mut |coarse: &SinkhornSolution<2>| {
        previews.push(coarse.cells[1]);
    })?;
    let Quality { cost, .. } = cold.measure(&source, &target);
    assert!((cost - 1.125).abs() < 1e-3);

    let SinkhornSolution { potential, inverse, converged, iterations, blur, cells, .. } =
        problem.start_from(&cold).solve(&mut Unobserved)?;
    assert!(converged && iterations <= cold.iterations && (blur - 0.02).abs() < 1e-12);
    assert!(previews.last().is_some_and(|&coarse| coarse < cells[1]));
    let [there, back]: [SinkhornPotential<2>; 2] = [potential, inverse];
    let point = Point::from([-0.75, 0.0]);
    assert!((there.gradient(&point) + point).norm() + (back.gradient(&-point) - point).norm() < 1e-2);
    Ok(())
}

#[test]
fn a_barycentre_takes_every_option() -> Result<()> {
    let problem = Barycentre::new(vec![bar(0)?, bar(3)?]).weights(None).memory(None);
    let solution: BarycentreSolution<2> = problem.weights(vec![2.0, 1.0]).memory(1.0).solve(&mut Unobserved)?;
    let heaviest = |cells: Density<2>| (0..4).max_by(|&a, &b| cells.values()[a].total_cmp(&cells.values()[b]));
    assert_eq!([solution.density(4)?, solution.estimate(&[1.0, 2.0], 4)?].map(heaviest), [Some(1), Some(2)]);
    let BarycentreSolution { converged, rounds, iterations, weights, distances, .. } = solution;
    assert!(converged && (1_usize..iterations).contains(&rounds));
    assert!((weights[0] - 2.0_f64 / 3.0).abs() + (distances[0] - 0.5_f64).abs() < 1e-2);
    Ok(())
}

#[test]
fn plans_between_points_take_every_option() -> Result<()> {
    let one: Cloud<1> = Cloud::even(vec![Point::from([0.0])])?;
    let two = Cloud::new(vec![Point::from([-4.0]), Point::from([4.0])], vec![1.0, 3.0])?;
    assert_eq!((two.points()[1], two.masses()), (Point::from([4.0]), &[0.25, 0.75][..]));
    assert_eq!([PointTransport::<1>::MAX_EXACT, PointTransport::<1>::MAX_ENTROPIC], [5000_usize, 2000]);

    let problem = PointTransport::new(one, two);
    let Plan { converged, iterations, cost, mass_error, shipments, source_prices, target_prices, .. } =
        problem.exact(&mut Unobserved)?;
    assert!(converged && iterations < 10_usize && cost == 8.0 && mass_error < 1e-15);
    let Shipment { from, to, mass, .. } = shipments[1];
    assert_eq!((from, to, mass), (0_usize, 1_usize, 0.75));
    assert_eq!(source_prices[from] + target_prices[to], cost);

    let plan = problem.cost(Cost::Distance).tolerance(1e-6).max_scalings(50).entropic(1.0, &mut Unobserved)?;
    assert!(plan.converged && (plan.cost - 4.0).abs() < 1e-5);
    Ok(())
}

#[test]
fn cells_are_solved_for_and_measured() -> Result<()> {
    let points = vec![Point::from([-0.5, 0.0]), Point::from([0.5, 0.0])];
    let problem =
        CellTransport::new(Density::uniform(Point::repeat(1.0))?, Cloud::new(points.clone(), vec![3.0, 1.0])?);
    assert_eq!(CellTransport::MAX_SITES, 200_000_usize);
    assert!(!problem.measure(vec![0.0, 0.0])?.converged);

    let cells = problem.tolerance(1e-9).solve(&mut Unobserved)?;
    let outlines: Vec<Vec<Point<2>>> = cells.outlines();
    assert!(outlines[1].len() == 4 && outlines[1].iter().all(|corner| corner.x > 0.499));
    let Cells { converged, iterations, sites, weights, masses, mass_error, cost, .. } = cells;
    assert!(converged && iterations > 0_usize && sites == points && mass_error < 1e-9 && cost > 0.0);
    assert!((weights[0] - weights[1] - 1.0_f64).abs() + (masses[0] - 0.75_f64).abs() < 1e-6);
    Ok(())
}
