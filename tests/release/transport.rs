//! The released functions of `transport`, and the traits that callers implement.

use std::ops::ControlFlow;

use brenier::spline::{GridSpline, Jet, Potential, Spline};
use brenier::transport::{
    Density, FreeMovement, FreeSolution, InverseMap, MassSolution, MassTransport, Quality, Target,
};
use brenier::{Lattice, Matrix, Observer, Point, Progress, Result, Unobserved};

/// The potential of (x, y) ↦ (x, 2y). It defines only what the trait demanded.
struct Stretch;

impl Potential<2> for Stretch {
    fn jet(&self, point: &Point<2>) -> Jet<2> {
        let hessian = Matrix::from_diagonal(&Point::from([1.0, 2.0]));
        Jet { value: point.dot(&(hessian * point)) / 2.0, gradient: hessian * point, hessian }
    }
}

struct Steps(Vec<(usize, usize, f64, f64)>);

impl Observer for Steps {
    fn observe(&mut self, &Progress { iteration, round, residual, step, .. }: &Progress) -> ControlFlow<()> {
        self.0.push((iteration, round, residual, step));
        ControlFlow::Continue(())
    }
}

const HALF_SIDES: Point<2> = Point::<2>::new(1.0, 0.5);

#[test]
fn lattices_number_their_points_with_x_running_fastest() {
    let lattice = Lattice::new([vec![-1.0, 0.0, 1.0], vec![-0.5, 0.5]]);
    assert_eq!(lattice, Lattice::corners(&HALF_SIDES, [2, 1]));
    assert_eq!((lattice.shape(), lattice.len(), lattice.is_empty()), ([3, 2], 6, false));
    assert_eq!([lattice.point(1), lattice.points().last().unwrap()], [Point::from([0.0, -0.5]), HALF_SIDES]);
    assert_eq!(Lattice::centres(&HALF_SIDES, [2, 1]).axis(0), [-0.5, 0.5]);
}

#[test]
fn a_callers_own_potential_is_evaluated_measured_and_inverted() -> Result<()> {
    let (boxed, point): (Box<dyn Potential<2>>, _) = (Box::new(Stretch), Point::from([0.5, 0.25]));
    assert_eq!((boxed.value(&point), boxed.gradient(&point)), (0.1875, Point::repeat(0.5)));
    assert_eq!(boxed.jets(&Lattice::centres(&HALF_SIDES, [2, 2]))[3].hessian, boxed.hessian(&point));

    let Quality { cost, mass_error, boundary_error, folded, .. } =
        Quality::measure(&Stretch, &Density::uniform(HALF_SIDES)?, &Target::cube());
    assert!((cost - 1.0 / 24.0).abs() < 1e-5 && mass_error + boundary_error + folded < 1e-2);

    let inverse: InverseMap<'_, 2> = InverseMap::new(&*boxed, HALF_SIDES);
    assert!((inverse.preimage(&Point::repeat(0.5)) - point).norm() < 1e-9);
    // The borrow ends with the inverse's last use.
    drop(boxed);
    Ok(())
}

#[test]
fn free_movement_takes_every_option() -> Result<()> {
    let mut steps = Steps(Vec::new());
    let problem = FreeMovement::new(HALF_SIDES, Target::cuboid(Point::repeat(1.0))?).centre(Point::zeros());
    let FreeSolution { potential, converged, complete, iterations, rounds, cells, .. } =
        problem.rounds(1).rounds(None).cells(4).cells(Some(4)).memory(1.0).memory(None).solve(&mut steps)?;
    let potential: Spline<2> = potential;
    assert!(converged && complete && cells[0] == 4);
    assert!(matches!(steps.0.last(), Some(&(last, round, ..)) if (last, round) == (iterations, rounds)));
    assert!((potential.gradient(&HALF_SIDES) - Stretch.gradient(&HALF_SIDES)).norm() < 1e-4);
    Ok(())
}

#[test]
fn mass_transport_takes_every_option_and_target() -> Result<()> {
    let density = Density::new(HALF_SIDES, [2, 1], vec![1.0, 3.0])?;
    assert_eq!((density.half_sides(), density.shape(), density.values()), (&HALF_SIDES, [2, 1], &[1.0, 3.0][..]));
    let diamond = [[1.0, 0.0], [0.0, 1.0], [-1.0, 0.0], [0.0, -1.0]].map(Point::from);
    for target in [Target::ellipsoid(HALF_SIDES)?, Target::polygon(&diamond)?, Target::weighted(density.clone())] {
        let problem = MassTransport::new(density.clone(), target).cells(32).memory(1.0).start_from(None);
        let mut previews = Vec::new();
        let cold = problem.solve_with_previews(&mut Unobserved, &mut |coarse: &GridSpline<2>| {
            previews.push(coarse.cells()[0]);
        })?;
        let MassSolution { potential, converged, iterations, extra_blur, .. } =
            problem.start_from(&cold).solve(&mut Unobserved)?;
        assert!(converged && iterations <= cold.iterations && (0.0..0.1).contains(&extra_blur));
        assert!(potential.cells()[0] == 32 && previews.last().is_some_and(|&coarse| coarse < 32));
    }
    Ok(())
}
