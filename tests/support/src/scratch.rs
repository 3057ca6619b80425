//! Crates that a test writes and builds, outside the workspace.

use crate::{lean_cargo, root};
use std::fs;
use std::path::PathBuf;
use std::process::Command;

/// A crate that depends on `grammar`.
pub struct Crate {
    name: String,
    edition: &'static str,
    /// The rest of its manifest, from under `[dependencies]`.
    dependencies: String,
}

impl Crate {
    pub fn new(name: &str, edition: &'static str) -> Self {
        let dependencies = format!("grammar = {{ {} }}", Self::path_of("grammar"));
        Self { name: name.into(), edition, dependencies }
    }

    /// Where a crate of the workspace is, as a manifest says it.
    pub fn path_of(name: &str) -> String {
        format!("path = {:?}", root().join(name))
    }

    /// All of them share this with trybuild, so that their dependencies are built once.
    pub fn target() -> PathBuf {
        // The test program lies in `deps`, in the profile's folder, in the workspace's target.
        std::env::current_exe().unwrap().ancestors().nth(3).unwrap().join("tests/trybuild")
    }

    pub fn folder(&self) -> PathBuf {
        Self::target().join("crates").join(&self.name)
    }

    /// Has these lines under `[dependencies]` instead.
    pub fn depending_on(self, dependencies: &str) -> Self {
        Self { dependencies: dependencies.into(), ..self }
    }

    pub fn without_default_features(self) -> Self {
        let path = Self::path_of("grammar");
        self.depending_on(&format!("grammar = {{ {path}, default-features = false }}"))
    }

    /// Adds `text` to the manifest, after the dependencies.
    pub fn with(self, text: &str) -> Self {
        Self { dependencies: format!("{}\n{text}", self.dependencies), ..self }
    }

    pub fn library(self, code: &str) -> Self {
        self.file("lib.rs", code)
    }

    pub fn program(self, code: &str) -> Self {
        self.file("main.rs", code)
    }

    /// Writes the manifest, and a file in `src`.
    pub fn file(self, file: &str, code: &str) -> Self {
        let (Self { name, edition, dependencies }, folder) = (&self, self.folder());
        let manifest = format!(
            "[package]\nname = \"{name}\"\nedition = \"{edition}\"\n[workspace]\n[dependencies]\n{dependencies}"
        );
        fs::create_dir_all(folder.join("src")).unwrap();
        fs::write(folder.join("Cargo.toml"), manifest).unwrap();
        fs::copy(root().join("Cargo.lock"), folder.join("Cargo.lock")).unwrap();
        fs::write(folder.join("src").join(file), code).unwrap();
        self
    }

    pub fn cargo(&self, arguments: &[&str]) -> Command {
        let mut command = lean_cargo(arguments);
        command
            .current_dir(self.folder())
            .env("CARGO_TARGET_DIR", Self::target())
            .env("CARGO_TERM_QUIET", "true");
        command
    }
}
