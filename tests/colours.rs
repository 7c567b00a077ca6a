//! Recolouring, measured on the pixels that it draws.

use brenier::jobs::recolour::{RecolourJob, Recolouring};
use brenier::picture::{Picture, Source};
use brenier::{Point, Unobserved};

use crate::common::{picture, scattered};

fn sample(name: &str) -> Picture {
    let path = format!("{}/www/src/pictures/samples/{name}.jpg", env!("CARGO_MANIFEST_DIR"));
    let image = image::open(path).unwrap().into_rgba8();
    Picture::new(image.width() as usize, image.height() as usize, image.into_raw()).unwrap()
}

fn recolour(own: &Picture, like: &Picture) -> Recolouring {
    let [own, like] = [own, like].map(|picture| Source::new(vec![picture.clone()]).unwrap());
    let recolouring = RecolourJob::new(own, like).solve(&mut Unobserved).unwrap();
    assert!(recolouring.report().converged);
    recolouring
}

fn recoloured(own: &Picture, like: &Picture) -> Picture {
    recolour(own, like).draw(1.0, None).unwrap()
}

fn colour(pixel: &[u8; 4]) -> Point<3> {
    Point::from_fn(|channel, _| pixel[channel].into())
}

fn greyed(own: &Picture) -> Picture {
    let pixels = own.pixels().iter().flat_map(|&[_, green, ..]| [green, green, green, 255]);
    Picture::new(own.width(), own.height(), pixels.collect()).unwrap()
}

/// The mean and the root mean square of the difference between quantiles along random directions.
fn quantile_difference(a: &Picture, b: &Picture) -> [f64; 2] {
    let mut differences = Vec::new();
    for direction in scattered::<3>(60, 11).iter().filter(|own| own.norm() < 1.0).map(Point::normalize) {
        let [a, b] = [a, b].map(|picture| {
            let mut along: Vec<_> = picture.pixels().iter().step_by(3).map(|own| colour(own).dot(&direction)).collect();
            along.sort_by(f64::total_cmp);
            (0..200).map(move |quantile| along[(2 * quantile + 1) * along.len() / 400])
        });
        differences.extend(a.zip(b).map(|(a, b)| (a - b).abs()));
    }
    [1.0, 2.0].map(|power| {
        (differences.iter().map(|own| own.powf(power)).sum::<f64>() / differences.len() as f64).powf(1.0 / power)
    })
}

#[test]
fn the_rocket_takes_the_coffees_colours_and_its_sky_stays_smooth() {
    let (rocket, coffee) = (sample("rocket"), sample("coffee"));
    let recolouring = recolour(&rocket, &coffee);
    let result = recolouring.draw(1.0, None).unwrap();
    let [before, after] = [&rocket, &result].map(|own| quantile_difference(own, &coffee));
    println!("left: {} of the mean, {} of the rms", after[0] / before[0], after[1] / before[1]);
    assert!(after[0] < 0.1 * before[0] && after[1] < 0.1 * before[1]);
    let report = recolouring.report();
    assert!(
        (report.difference_before / before[0] - 1.0).abs() < 0.15 && (report.difference_after - after[0]).abs() < 1.0
    );

    // Second differences show both speckle and the edges of bands, and not the sky's own gradient.
    let roughness = |picture: &Picture| {
        let at = |index: usize| colour(&picture.pixels()[index]);
        let sky = (5..110).flat_map(|row| (110..520).map(move |column| row * picture.width() + column));
        let bends = sky
            .flat_map(|own| [1, picture.width()].map(|step| (at(own - step) + at(own + step) - 2.0 * at(own)).norm()));
        let mut bends: Vec<_> = bends.collect();
        bends.sort_by(f64::total_cmp);
        [bends.iter().sum::<f64>() / bends.len() as f64, bends[bends.len() * 999 / 1000]]
    };
    let [own, new] = [&rocket, &result].map(roughness);
    println!("roughness: {own:?} to {new:?}");
    assert!(new[0] < 2.0 * own[0] && new[1] < 2.0 * own[1]);
}

#[test]
fn a_gradient_of_few_levels_is_stretched_without_steps() {
    let dim = picture(400, 20, |x, _| [(110.0 + 15.0 * x) as u8, (110.0 + 15.0 * x) as u8, 90, 255]);
    let result =
        recoloured(&dim, &picture(256, 4, |x, _| [(128.0 + 127.0 * x) as u8, (128.0 + 127.0 * x) as u8, 0, 255]));
    let reds: Vec<_> = result.pixels()[4000..4400].iter().map(|pixel| i32::from(pixel[0])).collect();
    // Pixel by pixel, each of its 30 levels would become a step of 8.
    assert!(reds[399] - reds[0] > 200 && reds.windows(2).all(|pair| (pair[1] - pair[0]).abs() <= 3), "{reds:?}");
}

#[test]
fn a_picture_like_itself_stays_and_time_goes_from_it_to_the_result() {
    let (cat, coffee) = (sample("chelsea"), sample("coffee"));
    let same = recoloured(&cat, &cat);
    let moved = cat.pixels().iter().zip(same.pixels()).map(|(a, b)| (colour(a) - colour(b)).norm());
    assert!(moved.sum::<f64>() < 2.0 * cat.pixels().len() as f64);

    let recolouring = recolour(&cat, &coffee);
    let [start, middle, end] = [0.0, 0.5, 1.0].map(|time| recolouring.draw(time, None).unwrap());
    assert_eq!(start, cat);
    for ((start, middle), end) in start.pixels().iter().zip(middle.pixels()).zip(end.pixels()) {
        assert!(((colour(start) + colour(end)) / 2.0 - colour(middle)).amax() <= 1.0);
    }
}

#[test]
fn grey_and_plain_pictures_recolour_sensibly() {
    let (cat, coffee, plain) = (sample("chelsea"), sample("coffee"), picture(9, 7, |_, _| [20, 140, 200, 255]));
    let is_grey = |&[red, green, blue, _]: &[u8; 4]| red.abs_diff(green) <= 1 && green.abs_diff(blue) <= 1;
    assert!(recoloured(&cat, &greyed(&coffee)).pixels().iter().all(is_grey));
    assert!(recoloured(&cat, &plain).pixels().iter().all(|pixel| *pixel == plain.pixels()[0]));

    let grey = greyed(&cat);
    let toned = recoloured(&grey, &coffee);
    assert!(quantile_difference(&toned, &coffee)[0] < 0.2 * quantile_difference(&grey, &coffee)[0]);

    let recolouring = recolour(&plain, &coffee);
    let mean = coffee.pixels().iter().map(colour).sum::<Point<3>>() / coffee.pixels().len() as f64;
    assert!(recolouring.draw(1.0, None).unwrap().pixels().iter().all(|pixel| (colour(pixel) - mean).amax() < 2.0));
    assert!(recolouring.report().notes[0].contains("one colour"));
}

#[test]
fn flat_pictures_get_the_others_mean_and_only_one_colour_is_called_so() {
    let mean = |own: &Picture| own.pixels().iter().map(colour).sum::<Point<3>>() / own.pixels().len() as f64;
    let like =
        picture(64, 64, |x, y| [(150.0 + 90.0 * x) as u8, (100.0 + 60.0 * y) as u8, (30.0 + 60.0 * x * x) as u8, 255]);
    let grain = |x: f64, y: f64| u8::from((1e4 * x * y + 1e3 * x).sin() > 0.0);
    type Flat<'a> = &'a dyn Fn(f64, f64) -> [u8; 3];
    let flats: [(Flat, bool); 8] = [
        (&|_, _| [255, 0, 0], true),
        (&|_, _| [255; 3], true),
        (&|_, _| [101, 54, 203], true),
        (&|x, y| [200, 180, 160].map(|level| level + grain(x, y)), false),
        (&|x, _| if x > 0.0 { [90; 3] } else { [95; 3] }, false),
        (&|x, y| if x.hypot(y) < 0.05 { [0; 3] } else { [254; 3] }, false),
        (&|x, _| [[10, 30, 50], [22, 30, 61], [35, 41, 50]][(1.5 * (x + 1.0)) as usize], false),
        // The samples are likely to miss this one pixel.
        (&|x, y| if x.min(y) > 0.995 { [131; 3] } else { [130; 3] }, false),
    ];
    for (index, (flat, is_plain)) in flats.into_iter().enumerate() {
        let own = picture(256, 256, |x, y| {
            let [red, green, blue] = flat(x, y);
            [red, green, blue, 255]
        });
        let recolouring = recolour(&own, &like);
        let found = mean(&recolouring.draw(1.0, None).unwrap());
        assert!((found - mean(&like)).amax() < 1.0, "{index}: {found:?} for {:?}", mean(&like));
        assert_eq!(recolouring.report().notes.concat().contains("one colour"), is_plain, "{index}");
    }
}

#[test]
fn transparent_pixels_neither_count_nor_change() {
    let cut_out =
        |shown: [u8; 4], grey: u8| picture(40, 40, |x, _| if x > 0.0 { shown } else { [grey, grey, grey, 0] });
    // If the hidden black and white counted, the pale half would become white.
    let result = recoloured(&cut_out([200, 200, 200, 128], 0), &cut_out([0, 60, 50, 255], 255));
    assert_eq!(result, cut_out([0, 60, 50, 128], 0));
}
