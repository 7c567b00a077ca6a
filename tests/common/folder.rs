//! Running the `brenier` command.

use std::process::Command;

use serde_json::Value;

pub const PROGRAM: &str = env!("CARGO_BIN_EXE_brenier");

/// A folder of files to run the command in.
pub struct Folder(pub tempfile::TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::write(self.0.path().join(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.0.path().join(name)).unwrap()
    }

    pub fn picture(&self, name: &str) -> image::RgbaImage {
        image::load_from_memory(&self.read(name)).unwrap().into_rgba8()
    }

    pub fn file_count(&self) -> usize {
        self.0.path().read_dir().unwrap().count()
    }

    /// The exit status, standard output and standard error.
    pub fn run(&self, arguments: &str) -> (i32, String, String) {
        self.finish(Command::new(PROGRAM).args(arguments.split(' ')))
    }

    pub fn finish(&self, command: &mut Command) -> (i32, String, String) {
        let output = command.current_dir(&self.0).output().unwrap();
        (
            output.status.code().unwrap(),
            String::from_utf8(output.stdout).unwrap(),
            String::from_utf8(output.stderr).unwrap(),
        )
    }

    pub fn report(&self, arguments: &str) -> Value {
        let (status, output, errors) = self.run(&format!("{arguments} --json"));
        assert_eq!(status, 0, "{arguments}: {errors}");
        serde_json::from_str(&output).unwrap()
    }

    pub fn assert_refused(&self, arguments: &str, cause: &str) {
        let (status, output, errors) = self.run(arguments);
        assert!(status == 2 && output.is_empty() && errors.contains(cause), "{arguments}: status {status}, {errors}");
    }
}
