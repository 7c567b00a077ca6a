//! What does not fit in memory is refused, with a setting that fits.

use crate::common::folder::Folder;

fn with_picture() -> Folder {
    let folder = Folder::new();
    image::GrayImage::from_fn(8, 8, |x, _| [30 * x as u8].into()).save(folder.0.path().join("ramp.png")).unwrap();
    folder
}

/// The word of a message that stands `offset` words from another.
fn word_near<'a>(message: &'a str, word: &str, offset: isize) -> &'a str {
    let words: Vec<_> = message.split([' ', ',']).collect();
    words[words.iter().position(|own| *own == word).expect(message).wrapping_add_signed(offset)]
}

#[test]
fn the_cells_that_a_refused_warp_names_do_fit() {
    let folder = with_picture();
    for (problem, cells) in [
        ("--mode mass", 900),
        ("--mode mass --onto ball", 60),
        ("--centre 0.1,0.2", 40),
        ("--onto ball --centre 0,0,0.1", 8),
        ("--mode shape", 900),
        ("--mode shape --onto ball", 90),
    ] {
        let command = format!("warp ramp.png --memory 0.02 {problem} --cells");
        let (status, _, message) = folder.run(&format!("{command} {cells}"));
        assert!(status == 2 && message.contains("20 MB is available"), "{message}");
        folder.report(&format!("{command} {}", word_near(&message, "cells", -1)));
    }
}

#[test]
fn the_degree_and_the_h_that_a_refused_solve_names_do_fit() {
    for (domain, h) in [("square", 0.05), ("disc", 0.1), ("cube", 0.25), ("ball", 0.5), ("letter-l", 0.25)] {
        let run = |degree: &str, h: f64| {
            let size = format!("--domain {domain} --degree {degree} --h {h}");
            Folder::new().run(&format!("solve --exact x^2 --equation poisson --grid 2 --memory 0.04 {size}"))
        };
        let (status, _, message) = run("7", h);
        assert_eq!(status, 2, "{domain}");
        assert_eq!(run(word_near(&message, "degree", 1), h).0, 0, "{domain}: {message}");
        assert_eq!(run("7", h * word_near(&message, "times", -1).parse::<f64>().unwrap()).0, 0, "{domain}: {message}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn the_limit_of_the_process_is_heeded() {
    let folder = with_picture();
    std::fs::File::create(folder.0.path().join("huge.png")).unwrap().set_len(700_000_000).unwrap();
    for arguments in [
        "warp huge.png",
        "warp ramp.png --mode mass --onto ball --cells 128",
        "warp ramp.png --onto ball --centre 0.1,0.1,0.1 --cells 8",
        "solve --domain cube --exact u3ds3 --degree 9",
    ] {
        let script = format!("ulimit -v 1000000 && exec \"$0\" {arguments} --threads 2");
        let (status, _, message) =
            folder.finish(std::process::Command::new("sh").args(["-c", &script, crate::common::folder::PROGRAM]));
        assert!(status == 2 && message.contains("too large for memory"), "{arguments}: {message}");
    }
}
