//! The `grammar` command.

fn main() -> std::process::ExitCode {
    grammar_cli::run()
}
