//! The files that are for taking away: strips, grounds, loops, vectors and plots.

use std::io::Cursor;

use base64::Engine;
use image::codecs::gif::GifDecoder;
use image::codecs::png::PngDecoder;
use image::{AnimationDecoder, RgbaImage, imageops};

use crate::common::folder::Folder;
use crate::common::{read_npy, reference_path};

const WARP: &str = "warp camera.png --mode mass --cells 24 --size 96";

fn with_pictures() -> Folder {
    let folder = Folder::new();
    folder.write("camera.png", std::fs::read(reference_path("camera.png")).unwrap());
    for (name, level) in [("white.png", 255), ("black.png", 0)] {
        let is_inside = |x: u32, y: u32| (16..48).contains(&x) && (24..40).contains(&y);
        let logo = RgbaImage::from_fn(64, 64, |x, y| [level, level, level, 255 * u8::from(is_inside(x, y))].into());
        logo.save(folder.0.path().join(name)).unwrap();
    }
    folder
}

fn drawn(folder: &Folder, arguments: &str) -> RgbaImage {
    folder.report(&format!("{arguments} -o drawn.png"));
    folder.picture("drawn.png")
}

fn frames<'a>(decoder: impl AnimationDecoder<'a>) -> Vec<RgbaImage> {
    decoder.into_frames().map(|frame| frame.unwrap().into_buffer()).collect()
}

fn gif(folder: &Folder, arguments: &str) -> Vec<RgbaImage> {
    folder.report(&format!("{arguments} -o loop.gif"));
    frames(GifDecoder::new(Cursor::new(folder.read("loop.gif"))).unwrap())
}

/// The text of each attribute with this name.
fn attributes<'a>(svg: &'a str, name: &str) -> Vec<&'a str> {
    svg.split(&format!(" {name}=\"")).skip(1).map(|rest| rest.split('"').next().unwrap()).collect()
}

#[test]
fn a_strip_numbered_frames_and_both_loops_show_the_same_moments() {
    let folder = with_pictures();
    let warp = format!("{WARP} --overlays grid,arrows");
    let moments = ["0", "0.5", "1"].map(|time| drawn(&folder, &format!("{warp} --time {time}")));
    assert!(moments[0] != moments[1] && moments[2] != drawn(&folder, WARP));

    let strip = drawn(&folder, &format!("{warp} --time 0,0.5,1"));
    assert_eq!(strip.dimensions(), (288, 96));
    folder.report(&format!("{warp} --frames 3 -o frame%03d.png"));
    folder.report(&format!("{warp} --frames 3 -o loop.apng"));
    let apng = frames(PngDecoder::new(Cursor::new(folder.read("loop.apng"))).unwrap().apng().unwrap());
    for (number, moment) in (0..).zip(&moments) {
        assert!(imageops::crop_imm(&strip, 96 * number, 0, 96, 96).to_image() == *moment, "strip {number}");
        assert!(folder.picture(&format!("frame00{number}.png")) == *moment, "frame {number}");
        assert!(apng[number as usize] == *moment, "APNG {number}");
    }
    folder.report(&format!("{warp} -o 50%done.png"));
    assert!(folder.picture("50%done.png") == moments[2]);
    assert!(apng.len() == 4 && apng[3] == apng[1], "it comes back");

    let (there_and_back, on_white) =
        (gif(&folder, &format!("{warp} --frames 3")), drawn(&folder, &format!("{warp} --ground white")));
    let difference: usize =
        there_and_back[2].iter().zip(on_white.iter()).map(|(a, b)| usize::from(a.abs_diff(*b))).sum();
    assert!(there_and_back.len() == 4 && difference < 2 * on_white.len(), "{difference}");
}

#[test]
fn a_png_has_no_ground_unless_asked_and_a_gif_one_on_which_a_logo_shows() {
    let folder = with_pictures();
    let corner = |flags: &str| drawn(&folder, &format!("{WARP}{flags}")).get_pixel(0, 0).0;
    assert_eq!([corner("")[3], corner(" --ground none")[3]], [0, 0]);
    assert_eq!([corner(" --ground #102030"), corner(" --ground 102030")], [[16, 32, 48, 255]; 2]);
    assert_eq!(corner(" --ground rebeccapurple"), [102, 51, 153, 255]);

    for (logo, flags) in [("white.png", ""), ("black.png", ""), ("white.png", " --mode shape --cells 24")] {
        for frame in gif(&folder, &format!("warp {logo} --size 64 --frames 2{flags}")) {
            let [ground, ink] = [0, 32].map(|along| frame.get_pixel(along, along).0);
            assert!(ground[3] == 255 && ground[1].abs_diff(ink[1]) > 150, "{logo}{flags}: {ink:?} on {ground:?}");
        }
    }
    let ball = drawn(&folder, "warp white.png --onto ball --cells 2 --fill faces --turn 0,0 --size 64");
    assert!(ball.get_pixel(32, 32)[1] > ball.get_pixel(32, 16)[1] + 150);
    assert_eq!(gif(&folder, &format!("{WARP} --frames 2 --ground none"))[1].get_pixel(0, 0)[3], 0);
}

#[test]
fn an_svg_has_the_picture_as_pixels_and_the_overlays_as_vectors() {
    let folder = with_pictures();
    folder.report(&format!("{WARP} --overlays arrows --time 0.5,1 -o figure.svg"));
    let svg = String::from_utf8(folder.read("figure.svg")).unwrap();
    assert_eq!(attributes(&svg, "viewBox"), ["0 0 192 96"]);
    let png = attributes(&svg, "xlink:href")[1].strip_prefix("data:image/png;base64,").unwrap();
    let embedded = image::load_from_memory(&base64::prelude::BASE64_STANDARD.decode(png).unwrap()).unwrap();
    assert!(embedded.into_rgba8() == drawn(&folder, WARP));

    let first = attributes(&svg, "d").last().unwrap().split('M').nth(1).unwrap();
    let pixels: Vec<f64> = first.split(['L', ' ']).map(|number| number.parse().unwrap()).collect();
    let [from, to] = [0, 2].map(|start| [pixels[start] / 48.0 - 1.0, 1.0 - pixels[start + 1] / 48.0]);
    folder.write("tail.json", serde_json::json!({ "points": [from] }).to_string());
    let head = &folder.report(&format!("{WARP} --probe tail.json"))["mapped"][0];
    assert!((0..2).all(|axis| (head[axis].as_f64().unwrap() - to[axis]).abs() < 2e-3), "{head} against {to:?}");
}

#[test]
fn the_exported_potential_has_the_map_as_its_slope_and_the_density_ends_even() {
    let folder = with_pictures();
    let warp = "warp camera.png --mode mass --cells 64";
    folder.report(&format!("{warp} --export map.npy --export-potential u.npy --export-density end.npy"));
    let [(shape, u), (_, map), (cells, end)] = ["u.npy", "map.npy", "end.npy"].map(|name| read_npy(&folder.read(name)));
    let side = shape[0] as usize;
    assert_eq!((shape.len(), &cells), (2, &shape));
    for pixel in (side + 1..side * (side - 1) - 1).step_by(997).filter(|pixel| (1..side - 1).contains(&(pixel % side)))
    {
        let slopes =
            [u[pixel + 1] - u[pixel - 1], u[pixel - side] - u[pixel + side]].map(|rise| rise * side as f64 / 4.0);
        assert!((slopes[0] - map[2 * pixel]).hypot(slopes[1] - map[2 * pixel + 1]) < 2e-3, "{pixel}");
    }
    let in_top_half = |masses: &[f64]| masses[..masses.len() / 2].iter().sum::<f64>();
    assert!((end.iter().sum::<f64>() - 1.0).abs() < 1e-9 && (in_top_half(&end) - 0.5).abs() < 2e-3 && end[0] == 0.0);
    folder.report(&format!("{warp} --time 0 --export-density start.npy"));
    assert!(in_top_half(&read_npy(&folder.read("start.npy")).1) > 0.53, "the sky is bright");
}

#[test]
fn figures_that_cannot_be_made_are_refused_by_their_cause() {
    let folder = with_pictures();
    let before = folder.file_count();
    for (flags, cause) in [
        ("--ground plaid -o a.png", "opaque colour"),
        ("--overlays grid,stars -o a.png", "stars"),
        ("--time 0,2 -o a.png", "time"),
        ("--time 0,1 -o a.gif", "strip"),
        ("--time 0,1 --export-density a.npy", "takes one"),
        ("--frames 5 -o a.png", "frame%03d.png"),
        ("--frames 1 -o a.gif", "frames"),
        ("--onto ball --fill faces -o a.png", "free movement"),
    ] {
        folder.assert_refused(&format!("{WARP} {flags}"), cause);
    }
    folder.assert_refused("stipple camera.png --points 9 --pen 0.3 -o a.png", "SVG");
    folder.assert_refused("stipple camera.png --points 9 --width 0 -o a.svg", "width");
    assert_eq!(folder.file_count(), before);
}

#[test]
fn a_plotted_stipple_has_a_size_on_paper_no_frame_and_dots_that_the_pen_fills() {
    let folder = with_pictures();
    let report =
        folder.report("stipple camera.png --points 40 --size 400 --width 100 --pen 0.8 --outlines -o plot.svg");
    let svg = String::from_utf8(folder.read("plot.svg")).unwrap();
    assert!(attributes(&svg, "width")[0] == "100mm" && !svg.contains("<rect") && svg.matches("<polygon").count() == 40);
    let numbers = |name| attributes(&svg, name).iter().map(|own| own.parse().unwrap()).collect::<Vec<f64>>();
    let (pen, radii) = (numbers("stroke-width")[0], numbers("r"));
    let dot = &radii[..radii.len() / 40];
    assert!((pen - 3.2).abs() < 1e-6, "0.8 mm, at 4 units to the millimetre");
    assert!((dot[0] + pen / 2.0 - 200.0 * report["radius"].as_f64().unwrap()).abs() < 0.06);
    assert!(
        dot.len() > 2
            && dot.windows(2).all(|pair| pair[0] - pair[1] < pen + 0.11)
            && dot[dot.len() - 1] < pen / 2.0 + 0.06
    );
}

#[test]
fn the_manual_has_a_command_for_each_of_the_papers_five_figures() {
    let folder = with_pictures();
    let commands = include_str!("../../docs/paper.md").split('`').filter_map(|own| own.strip_prefix("brenier "));
    let figure = |command: &str| {
        let report = folder.report(&command.replace("tests/references/", ""));
        assert!(folder.picture(command.rsplit(' ').next().unwrap()).pixels().any(|pixel| pixel[3] == 255), "{command}");
        report["cost"].as_f64().unwrap()
    };
    let costs: Vec<f64> = commands.map(figure).collect();
    assert!(costs.len() == 5 && costs[1] > costs[0] && costs[2] > costs[0], "as the paper says: {costs:?}");
}
