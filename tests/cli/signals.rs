//! A signal during a write leaves nothing behind.

use std::os::unix::process::ExitStatusExt;
use std::process::{Command, ExitStatus, Stdio};

use crate::common::folder::{Folder, PROGRAM};

/// Sends these signals once the GIF's draft is there. It stays for as long as the frames take to draw.
fn interrupted(folder: &Folder, setup: &str, signals: &[&str]) -> ExitStatus {
    image::GrayImage::from_fn(8, 8, |x, _| [30 * x as u8].into()).save(folder.0.path().join("ramp.png")).unwrap();
    let script = format!("{setup} exec \"$0\" warp ramp.png --cells 2 --size 1024 --threads 1 -o out.gif");
    let mut command = Command::new("sh");
    let mut child =
        command.args(["-c", &script, PROGRAM]).current_dir(&folder.0).stdout(Stdio::null()).spawn().unwrap();
    // The first draft only tries the folder, and stays empty.
    let is_written = |entry: std::fs::DirEntry| {
        entry.file_name().to_string_lossy().starts_with(".brenier-") && entry.metadata().is_ok_and(|own| own.len() > 0)
    };
    while !folder.0.path().read_dir().unwrap().flatten().any(is_written) {
        assert!(child.try_wait().unwrap().is_none(), "it ended before a draft was seen");
        std::thread::sleep(std::time::Duration::from_millis(1));
    }
    for signal in signals {
        Command::new("sh").args(["-c", &format!("kill -s {signal} {}", child.id())]).status().unwrap();
    }
    child.wait().unwrap()
}

/// A script's background jobs inherit an ignored SIGINT, and `nohup` an ignored SIGHUP.
fn is_inherited_as_ignored(signal: &str) -> bool {
    Command::new("sh").args(["-c", &format!("kill -s {signal} $$")]).status().unwrap().success()
}

#[test]
fn the_program_dies_by_the_signal_and_leaves_an_earlier_result_as_it_was() {
    let signals =
        [("TERM", 15), ("INT", 2), ("HUP", 1)].into_iter().take(if cfg!(target_os = "linux") { 3 } else { 2 });
    for (signal, number) in signals.filter(|(signal, _)| !is_inherited_as_ignored(signal)) {
        let folder = Folder::new();
        folder.write("out.gif", "earlier");
        assert_eq!(interrupted(&folder, "", &[signal]).signal(), Some(number));
        assert_eq!((folder.file_count(), folder.read("out.gif")), (2, b"earlier".to_vec()), "{signal}");
    }
}

#[test]
fn a_signal_that_was_ignored_stays_so() {
    let folder = Folder::new();
    assert_eq!(interrupted(&folder, "trap '' HUP;", &["HUP", "TERM"]).signal(), Some(15));
    assert_eq!(folder.file_count(), 1);
}
