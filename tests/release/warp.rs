//! The released functions of `picture` and `warp`.

use brenier::picture::{Animation, Header, Heavy, Picture, Source, Stroke, View, Volume};
use brenier::transport::Density;
use brenier::warp::{Direction, Job, MapTable, Mode, Onto, Report, Rival, RivalWarp, Settings, Summary, Warp};
use brenier::{Point, Probe, Unobserved};

use crate::common::{self, reference_path, silhouette};

pub type Outcome = Result<(), Box<dyn std::error::Error>>;

pub fn small_view() -> View {
    let mut view = View::default();
    view.size = 16;
    view
}

/// The header and the numbers of a `.npy` file.
fn read_npy(table: &MapTable) -> (Vec<u64>, Vec<f64>) {
    let mut bytes = Vec::new();
    table.write_npy(&mut bytes).unwrap();
    common::read_npy(&bytes)
}

#[test]
fn pictures_are_built_read_painted_and_drawn() -> Outcome {
    let picture = Picture::new(2, 1, vec![0, 0, 0, 255, 255, 255, 255, 255])?;
    assert_eq!((picture.width(), picture.height(), picture.pixels()[1]), (2, 1, [255; 4]));
    assert_eq!(picture.clone().into_rgba().len(), 8);

    let mut source = Source::new(vec![picture])?;
    assert_eq!((source.shape(), source.half_sides::<3>()), ([2, 1, 1], Point::from([1.0, 0.5, 1.0])));
    let plain: Density<2> = source.density::<2>(3.0, Heavy::Light)?;
    assert_eq!(plain.values(), [1.0, 3.0]);
    source.paint(&Stroke { from: [0.0, 0.0], to: [0.5, 0.0], radius: 0.2 })?;
    assert_ne!(source.density(3.0, Heavy::Light)?, plain);
    source.clear_paint();
    assert_eq!(source.density(3.0, Heavy::Light)?, plain);
    small_view().check()?;
    assert_eq!(source.draw::<2>(&small_view())?.pixels()[8 * 16 + 15], [255; 4]);
    assert_eq!(source.draw::<3>(&small_view())?.width(), 16);

    assert!([Volume::Balls, Volume::Rings, Volume::Helix].iter().all(|volume| volume.source().shape() == [96; 3]));
    assert!(Source::from_npy(b"words").is_err());
    let header = Header::read(&std::fs::read(reference_path("camera.png"))?)?;
    assert!(header.advice().contains("PNG"));
    let Header { format, size, .. } = header;
    assert_eq!((format, size), (String::from("PNG"), Some([256_usize, 256])));
    Ok(())
}

#[test]
fn a_job_is_solved_reported_probed_drawn_and_raced() -> Outcome {
    let (source, mut settings) = (silhouette(8, 8, |x, _| x > 0.0), Settings::default());
    let warp: Warp = Job::new(source.clone(), Onto::Disc, settings.clone()).start_from(None).solve(&mut Unobserved)?;
    let Report { solve, quality, notes, .. } = warp.report();
    assert!(solve == *warp.summary() && (quality.cost - 0.009265).abs() < 1e-5 && notes == Vec::<String>::new());
    let Summary { converged, iterations, seconds, cells, rounds, complete, extra_blur, .. } = solve;
    assert!(converged && complete && Some(iterations) >= rounds && seconds > 0.0 && extra_blur == 0.0);
    assert_eq!(cells.len(), warp.dimension());

    let Probe { values, mapped, .. } = warp.probe(&[vec![0.0, 0.0], vec![0.5, 0.25]])?;
    assert!(values[1] > values[0] && (warp.preimages(&mapped)?[1][0] - 0.5).abs() < 1e-8);

    let rival: RivalWarp = warp.rival(Rival::Concentric)?;
    assert!(rival.image(&Point::from([1.0, 0.0])) == Point::from([1.0, 0.0]) && rival.cost() > quality.cost);
    for (picture, motion) in [
        (warp.draw(&small_view()), warp.animate(&small_view())),
        (rival.draw(&small_view()), rival.animate(&small_view())),
    ] {
        let (motion, mut gif): (Animation, _) = (motion?, Vec::new());
        motion.write_gif(&mut gif)?;
        assert!(picture?.pixels()[8 * 16 + 12] == [255; 4] && gif.starts_with(b"GIF89a"));
    }

    (settings.mode, settings.cells) = (Mode::Mass, Some(16));
    for onto in [Onto::Square, Onto::Ball, Onto::Cube, Onto::Picture(source.clone())] {
        let (job, mut previews) = (Job::new(source.clone(), onto, settings.clone()).start_from(&warp), Vec::new());
        let last = job.solve_with_previews(&mut Unobserved, &mut |coarse: Warp| previews.push(coarse.dimension()))?;
        assert_eq!(previews.last(), Some(&last.dimension()));
    }
    Ok(())
}

#[test]
fn exported_maps_keep_the_order_and_meaning_of_their_axes() -> Outcome {
    // A box twice as wide as high goes onto the square or the cube by doubling y.
    let solve = |onto| Job::new(silhouette(16, 8, |_, _| true), onto, Settings::default()).solve(&mut Unobserved);
    let assert_near = |found: &[f64], sixteenths: &[f64]| {
        assert!(found.iter().zip(sixteenths).all(|(found, own)| (16.0 * found - own).abs() < 1e-2), "{found:?}");
    };
    let flat = solve(Onto::Square)?;
    let (shape, images) = read_npy(&flat.table(Direction::Forward));
    assert_eq!(shape, [8, 16, 2]);
    assert_near(&images[..4], &[-15.0, 14.0, -13.0, 14.0]);
    let (shape, preimages) = read_npy(&flat.table(Direction::Inverse));
    assert_eq!(shape, [16, 16, 2]);
    assert_near(&preimages[32..34], &[-15.0, 6.5]);
    let (shape, images) = read_npy(&solve(Onto::Cube)?.table(Direction::Forward));
    assert_eq!(shape, [16, 8, 16, 3]);
    assert_near(&images[3 * 16..3 * 17], &[-15.0, 10.0, -15.0]);
    assert!(read_npy(&solve(Onto::Disc)?.table(Direction::Inverse)).1[0].is_nan());

    for (direction, start) in [
        (Direction::Forward, "x,y,mapped_x,mapped_y\n-0.937500000,0.437500000,"),
        (Direction::Inverse, "x,y,source_x,source_y\n-0.937500000,0.937500000,"),
    ] {
        let mut text = Vec::new();
        flat.table(direction).write_csv(&mut text)?;
        assert!(text.starts_with(start.as_bytes()));
    }
    Ok(())
}
