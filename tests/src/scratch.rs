//! Crates that a test writes and builds, outside the workspace.

use crate::{lean_cargo, root};
use std::fs;
use std::path::PathBuf;
use std::process::Command;

/// A crate that depends on the macro and the runtime.
pub struct Crate {
    name: String,
    edition: &'static str,
    /// Where each of the two comes from, as in a manifest.
    sources: [String; 2],
    more: String,
}

const DEPENDENCIES: [&str; 2] = ["grammar-macro", "grammar-runtime"];

impl Crate {
    pub fn new(name: &str, edition: &'static str) -> Self {
        let sources = DEPENDENCIES.map(|name| format!("path = {:?}", root().join(name)));
        Self { name: name.into(), edition, sources, more: String::new() }
    }

    /// All of them share this, so that their dependencies are built once.
    pub fn target() -> PathBuf {
        // The test program lies in `deps`, in the profile's folder, in the workspace's target.
        std::env::current_exe().unwrap().ancestors().nth(3).unwrap().join("scratch")
    }

    pub fn folder(&self) -> PathBuf {
        Self::target().join("crates").join(&self.name)
    }

    pub fn depending_on(self, source: impl Fn(&str) -> String) -> Self {
        Self { sources: DEPENDENCIES.map(source), ..self }
    }

    pub fn without_default_features(mut self) -> Self {
        self.sources[1] += ", default-features = false";
        self
    }

    /// Adds `text` to the manifest, after the dependencies.
    pub fn with(self, text: &str) -> Self {
        Self { more: text.into(), ..self }
    }

    pub fn library(self, code: &str) -> Self {
        self.write("lib.rs", code)
    }

    pub fn program(self, code: &str) -> Self {
        self.write("main.rs", code)
    }

    fn write(self, file: &str, code: &str) -> Self {
        let (Self { name, edition, sources: [generator, runtime], more }, folder) =
            (&self, self.folder());
        let manifest = format!(
            "[package]\nname = \"{name}\"\nedition = \"{edition}\"\n[workspace]\n[dependencies]\n\
             grammar-macro = {{ {generator} }}\ngrammar-runtime = {{ {runtime} }}\n{more}"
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
