//! The released jobs of `warp` beside `Job`, and what 9a2babc added to that one.

use brenier::picture::{Heavy, Picture, Show, Source, View, Weighing};
use brenier::transport::Cells;
use brenier::warp::{
    Blend, BlendJob, BlendReport, Direction, Job, MapTable, Mode, Onto, RecolourJob, RecolourReport, Recolouring,
    Report, Rival, Settings, Solver, Stipple, StippleJob, StippleReport, Summary,
};
use brenier::{Observer, Unobserved};

use super::warp::{Outcome, small_view};
use crate::common::{picture, read_npy, silhouette};

#[test]
fn a_job_takes_shapes_and_names_its_solver() -> Outcome {
    let mut settings = Settings::default();
    settings.mode = Mode::Shape;
    settings.solver = Solver::Sinkhorn;
    settings.blur = Some(0.1);
    settings.cells = Some(16);
    settings.empty_below = 0.25;
    let Weighing { contrast, heavy, empty_below, is_shape, .. } = settings.weighing();
    assert_eq!((contrast, heavy, empty_below, is_shape), (10.0, Heavy::Light, 0.25, true));

    let disc = silhouette(16, 16, |x, y| x.hypot(y) < 0.6);
    let warp = Job::new(disc.clone(), Onto::Square, settings).solve(&mut Unobserved)?;
    let Report { solve: Summary { solver, background, .. }, quality, distance, .. } = warp.report();
    assert_eq!((solver, background, distance), (Solver::Sinkhorn, 0.0, (2.0 * quality.cost).sqrt()));
    for show in [Show::Mass, Show::Relit] {
        let mut view: View = small_view();
        view.show = show;
        assert!(warp.draw(&view)?.pixels()[8 * 16 + 8][0] > 0, "{show:?}");
    }

    let free = Job::new(disc, Onto::Disc, Settings::default()).solve(&mut Unobserved)?;
    assert_eq!(free.summary().solver, Solver::Collocation);
    let table: MapTable = free.rival(Rival::Knothe)?.table(Direction::Forward);
    let mut text = Vec::new();
    table.write_csv(&mut text)?;
    assert!(text.starts_with(b"x,y,mapped_x,mapped_y\n"));
    Ok(())
}

#[test]
fn pictures_are_blended() -> Outcome {
    let bar = |middle: f64| silhouette(8, 8, move |x, y| (x - middle).abs() < 0.25 && y.abs() < 0.25);
    let job = BlendJob::new(vec![bar(-0.5), bar(0.5)]).weighing(Weighing::default()).memory(None).memory(1.0);
    let blend: Blend = job.weights(None).weights(vec![1.0, 3.0]).solve(&mut Unobserved as &mut dyn Observer)?;
    let BlendReport { converged, rounds, iterations, seconds, weights, distances, notes, .. } = blend.report().clone();
    assert!(converged && (1..iterations).contains(&rounds) && seconds > 0.0 && notes == Vec::<String>::new());
    assert!(weights == [0.25, 0.75] && (distances[0] - 0.75_f64).abs() < 1e-2);

    let view = small_view();
    let is_lit = |picture: Picture| [4, 10].map(|column| picture.pixels()[8 * 16 + column][0] > 100);
    assert_eq!(is_lit(blend.draw(&view)?), [false, true]);
    assert_eq!(is_lit(blend.draw_estimate(&[1.0, 0.0], &view)?), [true, false]);
    assert_eq!(is_lit(blend.draw_average(&[1.0, 0.0], &view)?), [true, false]);
    let mut bytes = Vec::new();
    blend.write_npy(&mut bytes)?;
    assert_eq!(read_npy(&bytes).0, [8, 8]);
    Ok(())
}

#[test]
fn a_picture_is_stippled() -> Outcome {
    let job = StippleJob::new(silhouette(8, 4, |x, _| x > 0.0), 5).weighing(Weighing::default());
    let stipple: Stipple = job.solve(&mut Unobserved)?;
    let StippleReport { converged, iterations, seconds, cost, mass_error, radius, sites, weights, notes, .. } =
        stipple.report().clone();
    assert!(converged && iterations > 0_usize && mass_error < 1e-3 && notes == Vec::<String>::new());
    assert!([seconds, cost, radius].iter().all(|&positive: &f64| positive > 0.0));
    assert!(sites.len() == 5 && sites.iter().all(|&[x, _]: &[f64; 2]| x > 0.0));
    let cells: &Cells = stipple.cells();
    assert_eq!(cells.weights, weights);

    assert_eq!(Stipple::SIZES, [1_usize, 16_384]);
    assert_eq!((stipple.draw(None)?.width(), stipple.draw(Some(16))?.height()), (256, 8));
    let mut svg = Vec::new();
    stipple.write_svg("five", Some(16), &mut svg)?;
    assert_eq!(String::from_utf8(svg)?.matches("<circle").count(), 5);
    Ok(())
}

#[test]
fn a_picture_is_recoloured() -> Outcome {
    let halves = |left, right| Source::new(vec![picture(2, 1, |x, _| if x < 0.0 { left } else { right })]);
    let [navy, yellow] = [[0, 0, 128, 255], [255, 255, 0, 255]];
    let job = RecolourJob::new(halves([0, 0, 0, 255], [255; 4])?, halves(yellow, navy)?).time(0.5);
    let recolouring: Recolouring = job.solve(&mut Unobserved)?;
    let RecolourReport { converged, iterations, seconds, difference_before, difference_after, notes, .. } =
        recolouring.report().clone();
    assert!(converged && iterations < 1000_usize && seconds > 0.0 && notes == Vec::<String>::new());
    assert_eq!([difference_before, difference_after], [0.0, 0.5].map(|time| recolouring.difference(time)));
    assert_eq!(recolouring.draw(1.0, None)?.pixels(), [navy, yellow]);
    assert_eq!(recolouring.draw(1.0, Some(1))?.width(), 1);
    Ok(())
}
