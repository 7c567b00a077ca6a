//! Hidden files that become results when they are whole. A signal that ends the program removes them first.

use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use tempfile::NamedTempFile;

/// All drafts so far. No signal is acted on while this is locked, and none is made or kept after one.
static PATHS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

fn paths() -> MutexGuard<'static, Vec<PathBuf>> {
    PATHS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// It is removed when it is dropped.
pub fn create(folder: &Path) -> io::Result<NamedTempFile> {
    #[cfg(unix)]
    signals::watch();
    let mut paths = paths();
    // Opened like any new file, so that it gets the usual permissions.
    let draft = tempfile::Builder::new().prefix(".brenier-").make_in(folder, |path| File::create_new(path))?;
    paths.push(draft.path().to_owned());
    Ok(draft)
}

pub fn keep(draft: NamedTempFile, path: &Path) -> io::Result<()> {
    let _paths = paths();
    draft.persist(path).map(drop).map_err(|error| error.error)
}

#[cfg(unix)]
mod signals {
    use std::ffi::c_int;
    use std::sync::{Once, mpsc};

    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};
    use signal_hook::iterator::Signals;
    use signal_hook::low_level::emulate_default_handler;

    /// If it fails, signals end the program as they did before.
    pub fn watch() {
        static STARTED: Once = Once::new();
        STARTED.call_once(|| {
            // The thread comes first, because a signal that is caught with nobody to act on it would be lost.
            let (sender, receiver) = mpsc::channel();
            if std::thread::Builder::new().spawn(move || receiver.recv().map(end_at_first)).is_ok()
                && let Ok(signals) = Signals::new([SIGINT, SIGTERM, SIGHUP].into_iter().filter(|&own| !is_ignored(own)))
            {
                sender.send(signals).expect("the thread waits for them");
            }
        });
    }

    fn end_at_first(mut signals: Signals) {
        for signal in &mut signals {
            let paths = super::paths();
            // Most are gone already.
            paths.iter().for_each(|path| drop(std::fs::remove_file(path)));
            // Dying by the signal tells a shell to end its script too.
            drop(emulate_default_handler(signal));
        }
    }

    /// As under `nohup`. Only Linux tells, so elsewhere a hang-up is left alone.
    fn is_ignored(signal: c_int) -> bool {
        let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
        let mask = status.lines().find_map(|line| u128::from_str_radix(line.strip_prefix("SigIgn:")?.trim(), 16).ok());
        mask.map_or(signal == SIGHUP, |mask| mask >> (signal - 1) & 1 == 1)
    }
}
