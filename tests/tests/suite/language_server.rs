//! Just enough of a client to ask rust-analyzer about a crate.

use grammar_tests::Crate;
use serde_json::{Value, json};
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdout, Command, Stdio};

/// The codes with which a server says that it was busy, and may be asked again.
const ASK_AGAIN: [i64; 2] = [-32801, -32802];

pub struct Server {
    process: Child,
    output: BufReader<ChildStdout>,
    /// The folder of the crate's source, as a URL.
    source: String,
    requests: u64,
}

impl Server {
    /// Starts `$RUST_ANALYZER`, or else the one on the path, and waits until it has loaded `project`.
    pub fn start(project: &Crate) -> Self {
        let program = std::env::var_os("RUST_ANALYZER").unwrap_or("rust-analyzer".into());
        let mut command = Command::new(&program);
        // Its own run of Cargo then finds the macro built.
        let cargo = project.cargo(&[]);
        command.envs(cargo.get_envs().filter_map(|(name, value)| Some((name, value?))));
        command.current_dir(project.folder()).stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut process =
            command.spawn().unwrap_or_else(|error| panic!("cannot run {program:?}: {error}"));
        let output = BufReader::new(process.stdout.take().unwrap());
        let root = format!("file://{}", project.folder().display());
        let mut server = Self { process, output, source: format!("{root}/src/"), requests: 0 };
        let options = json!({
            "cachePriming": { "enable": false },
            "checkOnSave": false,
            "cargo": { "allTargets": false, "buildScripts": { "useRustcWrapper": false } },
        });
        let capabilities = json!({ "experimental": { "serverStatusNotification": true } });
        let hello = json!({ "rootUri": root, "capabilities": capabilities, "initializationOptions": options });
        server.ask("initialize", &hello);
        server.send(json!({ "method": "initialized", "params": {} }));
        while server.receive()["params"]["quiescent"] != true {}
        server
    }

    pub fn url(&self, file: &str) -> String {
        format!("{}{file}", self.source)
    }

    /// The result of a request, or its error.
    pub fn ask(&mut self, method: &str, parameters: &Value) -> Value {
        loop {
            self.requests += 1;
            self.send(json!({ "id": self.requests, "method": method, "params": parameters }));
            let mut answer = self.receive();
            while answer["id"] != self.requests || !answer["method"].is_null() {
                answer = self.receive();
            }
            match answer["error"]["code"].as_i64() {
                None => return answer["result"].take(),
                Some(code) if ASK_AGAIN.contains(&code) => {}
                Some(_) => return answer["error"].take(),
            }
        }
    }

    fn send(&mut self, mut message: Value) {
        message["jsonrpc"] = "2.0".into();
        let (text, input) = (message.to_string(), self.process.stdin.as_mut().unwrap());
        write!(input, "Content-Length: {}\r\n\r\n{text}", text.len()).unwrap();
    }

    fn receive(&mut self) -> Value {
        let (mut line, mut length) = (String::new(), 0);
        while line != "\r\n" {
            line.clear();
            assert!(self.output.read_line(&mut line).unwrap() > 0, "the server has stopped");
            if let Some(number) = line.strip_prefix("Content-Length: ") {
                length = number.trim().parse().unwrap();
            }
        }
        let mut body = vec![0; length];
        self.output.read_exact(&mut body).unwrap();
        serde_json::from_slice(&body).unwrap()
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        _ = self.process.kill();
        _ = self.process.wait();
    }
}
