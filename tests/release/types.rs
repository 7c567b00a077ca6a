//! The traits of the released types, and the shapes of those that callers can build or match in full.

use std::fmt::Debug;
use std::ops::ControlFlow;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::str::FromStr;

use brenier::collocation::{Dirichlet, Iterate, Method, Options, Solution, Stop, Work};
use brenier::mesh::{AnyMesh, Mesh};
use brenier::picture::{
    Animation, Header, Heavy, Picture, ReadOptions, Reader, Show, Source, Stroke, View, Volume, Weighing,
};
use brenier::problems::tables::{Recipe, Row};
use brenier::problems::{self, Answer, Domain, Equation, Errors, Formula, Problem};
use brenier::spline::{Degree, GridSpline, Jet, Potential, Smoothness, Spline, SplineSpace};
use brenier::transport::{
    Barycentre, BarycentreSolution, CellTransport, Cells, Cloud, Cost, Density, FreeMovement, FreeSolution, InverseMap,
    MassSolution, MassTransport, Plan, PointTransport, Quality, Shipment, SinkhornPotential, SinkhornSolution,
    SinkhornTransport, Target,
};
use brenier::warp::{
    self, Blend, BlendJob, BlendReport, Direction, Job, MapTable, Mode, Onto, RecolourJob, RecolourReport, Recolouring,
    Rival, RivalWarp, Settings, Solver, Stipple, StippleJob, StippleReport, Summary, Warp,
};
use brenier::{Error, Lattice, Matrix, Observer, Point, Probe, Progress, Unobserved, nalgebra};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{from_value, json, to_value};

/// Compiles only if each type has the traits.
macro_rules! implement {
    ([$($bounds:tt)+]: $($kind:ty),+ $(,)?) => {
        const _: fn() = || {
            fn check<T: $($bounds)+>() {}
            $(check::<$kind>();)+
        };
    };
}

implement!([Copy + Debug + Eq + Send + Sync]: Degree, Direction, Domain, Smoothness, Volume);
implement!([Copy + Debug + Eq + Default + Send + Sync + Serialize + DeserializeOwned + clap::ValueEnum]:
    Equation, Heavy, Method, Mode, Stop);
implement!([Copy + Debug + PartialEq + Send + Sync + Serialize]: Errors, Iterate, Options, Progress, Quality, Work);
implement!([Copy + Debug + PartialEq + Send + Sync + DeserializeOwned]: Options, Rival, Show, Stroke, View, Volume);
implement!([Clone + Debug + PartialEq + Send + Sync + Serialize]:
    Header, Probe, Problem, problems::Report, Row, Settings, Summary, warp::Report);
implement!([Clone + Debug + PartialEq + Send + Sync]: Density<2>, Error, Jet<3>, Lattice<3>, Picture, Target<2>);
implement!([Clone + Debug + Send + Sync + UnwindSafe + RefUnwindSafe]:
    AnyMesh, Formula<2>, FreeMovement<2>, FreeSolution<3>, GridSpline<2>, MapTable, MassSolution<2>, MassTransport<3>,
    Mesh<3>, Onto, Recipe, Solution<2>, Source, Spline<3>, SplineSpace<2>);
implement!([Send + Sync + Unpin]: Animation, Answer, InverseMap<'static, 2>, Job, RivalWarp, Warp);
implement!([Sync]: Dirichlet<'static, 3>);
implement!([Clone]: Job);
implement!([Eq]: Header, Picture);
implement!([Copy]: Jet<2>);
implement!([Default]: Onto, Options, Problem, Settings, Show, Summary, View, Work);
implement!([DeserializeOwned]: Onto, Problem, Settings);
implement!([Copy + Debug + Default + Observer]: Unobserved);
implement!([Observer]: fn(&Progress) -> ControlFlow<()>);
implement!([Potential<2>]: Formula<2>, GridSpline<2>, Spline<2>);
implement!([std::error::Error + 'static]: Error);
implement!([FromStr<Err = Error>]: Domain);
implement!([clap::ValueEnum]: Volume);
implement!([clap::Args]: Options);

// Since 9a2babc.
implement!([Copy + Debug + Eq + Default + Send + Sync + Serialize + DeserializeOwned]: Cost, Solver);
implement!([Clone + Debug + PartialEq + Default + Send + Sync + Serialize + DeserializeOwned]: ReadOptions, Weighing);
implement!([Clone + Debug + PartialEq + Send + Sync + Serialize]:
    BlendReport, Plan, RecolourReport, Shipment, StippleReport);
implement!([Clone + Debug + PartialEq + Send + Sync]: Cells, Cloud<1>);
implement!([Clone + Debug + Send + Sync + UnwindSafe + RefUnwindSafe]:
    Barycentre<2>, BarycentreSolution<3>, BlendJob, CellTransport, PointTransport<4>, RecolourJob, SinkhornPotential<2>,
    SinkhornSolution<3>, SinkhornTransport<2>, StippleJob);
implement!([Send + Sync + Unpin]: Blend, Reader, Recolouring, Stipple);
implement!([Copy]: Shipment, Weighing);
implement!([Serialize]: Show, View);
implement!([Potential<3>]: SinkhornPotential<3>);
implement!([clap::ValueEnum]: Solver);

#[test]
fn types_that_callers_build_or_match_in_full_have_gained_nothing() {
    let names = [Heavy::Light, Heavy::Dark].map(|heavy| match heavy {
        Heavy::Light => "light",
        Heavy::Dark => "dark",
    });
    assert_eq!(to_value([Heavy::Light, Heavy::Dark]).unwrap(), json!(names));
    let (Direction::Forward | Direction::Inverse) = Direction::Forward;
    let (AnyMesh::Plane(_) | AnyMesh::Space(_)) = AnyMesh::Plane(Mesh::unit_square(1));
    let (Degree(_), Unobserved) = (Degree(5), Unobserved);
    let _: Jet<2> = Jet { value: 0.0, gradient: Point::zeros(), hessian: Matrix::zeros() };
    let _: (nalgebra::Vector2<f64>, nalgebra::Matrix3<f64>) = (Point::<2>::zeros(), Matrix::<3>::zeros());

    let stroke = Stroke { from: [0.0, 0.1], to: [0.2, 0.3], radius: 0.4 };
    assert_eq!(from_value::<Stroke>(json!({ "from": [0, 0.1], "to": [0.2, 0.3], "radius": 0.4 })).unwrap(), stroke);
    let (contrast, heavy) = (3.0, Heavy::Dark);
    for (kind, show) in [
        ("picture", Show::Picture),
        ("density", Show::Density { contrast, heavy }),
        ("flow", Show::Flow { contrast, heavy }),
        ("area", Show::Area),
        ("potential", Show::Potential),
        ("mass", Show::Mass),
        ("relit", Show::Relit),
    ] {
        assert_eq!(from_value::<Show>(json!({ "kind": kind, "contrast": 3, "heavy": "dark" })).unwrap(), show);
    }
    for (kind, rival) in
        [("concentric", Rival::Concentric), ("knothe", Rival::Knothe), ("turned", Rival::Turned { degrees: 5.0 })]
    {
        assert_eq!(from_value::<Rival>(json!({ "kind": kind, "degrees": 5 })).unwrap(), rival);
    }
}

#[test]
fn the_defaults_are_the_released_ones() {
    let Settings { mode, centre, rounds, contrast, heavy, cells, memory, .. } = Settings::default();
    assert_eq!((mode, centre, contrast, heavy), (Mode::Free, Vec::<f64>::new(), 10.0_f64, Heavy::Light));
    assert_eq!((rounds, cells, memory), (None::<usize>, None::<usize>, None::<f64>));
    assert!(matches!(Onto::default(), Onto::Disc));

    let View { size, time, turn, cut, zoom, show, .. } = View::default();
    assert_eq!((size, show), (512_usize, Show::Picture));
    assert_eq!((time, turn, cut, zoom), (1.0_f64, [-25.0_f64, 18.0], 0.0_f64, 1.0_f64));

    let Problem { exact, f, g, equation, degree, smoothness, method, adapt, max_simplices, options, .. } =
        Problem::default();
    assert_eq!([exact, f, g], [None::<String>, None, None]);
    assert_eq!((equation, degree, smoothness), (Equation::MongeAmpere, 5_usize, 1_usize));
    assert_eq!((method, adapt, max_simplices), (Method::Newton, false, None::<usize>));
    let Options { collocation_degree, a, p, stop, max_iterations, memory, .. } = options;
    assert_eq!(([collocation_degree, max_iterations], [a, p, memory]), ([None::<usize>; 2], [None::<f64>; 3]));
    assert_eq!(stop, Stop::Settled);
}

#[test]
fn the_defaults_that_9a2babc_added_are_the_released_ones() {
    let Settings { empty_below, solver, blur, .. } = Settings::default();
    assert_eq!((empty_below, solver, blur), (0.0_f64, Solver::Auto, None::<f64>));
    let Weighing { contrast, heavy, empty_below, is_shape, .. } = Weighing::default();
    assert_eq!((contrast, heavy, empty_below, is_shape), (f64::INFINITY, Heavy::Light, 0.0_f64, false));
    let ReadOptions { range, spacing, memory, most_pixels, .. } = ReadOptions::default();
    assert_eq!(([range, spacing], memory, most_pixels), ([Vec::<f64>::new(), Vec::new()], None::<f64>, None::<usize>));
    let Problem { tolerance, plain, .. } = Problem::default();
    assert_eq!((tolerance, plain), (None::<f64>, false));
    assert_eq!((View::default().see_through, Cost::default()), (0.0_f64, Cost::Square));
}

#[test]
fn choices_keep_their_names_in_json() {
    let solvers = [Solver::Auto, Solver::Collocation, Solver::Spline, Solver::Sinkhorn];
    assert_eq!(json!(solvers), json!(["auto", "collocation", "spline", "sinkhorn"]));
    assert_eq!(json!([Mode::Free, Mode::Mass, Mode::Shape]), json!(["free", "mass", "shape"]));
    assert_eq!(json!([Cost::Square, Cost::Distance]), json!(["square", "distance"]));
    assert_eq!(from_value::<Volume>(json!("torus")).unwrap(), Volume::Torus);
    assert_eq!(from_value::<Settings>(json!({ "contrast": "inf" })).unwrap().contrast, f64::INFINITY);
}

#[test]
fn errors_keep_their_variants_and_fields() {
    let square = || FreeMovement::new(Point::from([1.0, 1.0]), Target::ball());
    let result: brenier::Result<_> = square().rounds(0).solve(&mut Unobserved);
    assert!(matches!(result, Err(Error::Setting { name: "rounds", problem, .. }) if !problem.is_empty()));
    assert!(matches!(square().memory(1e-6).solve(&mut Unobserved),
        Err(Error::TooLarge { needed, limit, advice, .. }) if needed > limit && !advice.is_empty()));
    assert!(matches!(Picture::new(0, 0, Vec::new()), Err(Error::Picture(_))));
    assert!(matches!(AnyMesh::from_gmsh(b"words"), Err(Error::Mesh(_))));
    assert!(matches!(square().solve(&mut |_: &Progress| ControlFlow::Break(())), Err(Error::Cancelled)));
    for error in [Error::Mesh("cause".into()), Error::Picture("cause".into()), Error::Breakdown("cause")] {
        assert!(error.to_string().ends_with(": cause"));
    }
}
