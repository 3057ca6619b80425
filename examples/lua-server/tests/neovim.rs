//! The server in a real editor.

use std::process::{Command, Stdio};

#[test]
#[ignore = "needs nvim"]
fn neovim_shows_a_fault_and_applies_its_fix() {
    let folder = env!("CARGO_TARGET_TMPDIR");
    let file = format!("{folder}/edited.lua");
    let text = "local greeting = '🦀'\nlocal function greet(name)\n  local line = greeting .. name\n  return line\nend\n";
    std::fs::write(&file, text).unwrap();
    let output = Command::new("nvim")
        .args(["--headless", "--clean", "-n", &file, "-c", "lua dofile(vim.env.SCRIPT)"])
        .env("SCRIPT", concat!(env!("CARGO_MANIFEST_DIR"), "/tests/neovim.lua"))
        .env("SERVER", env!("CARGO_BIN_EXE_lua-server"))
        .envs(["XDG_CACHE_HOME", "XDG_STATE_HOME"].map(|name| (name, folder)))
        .stdin(Stdio::null())
        .output()
        .unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    assert_eq!(
        std::fs::read_to_string(&file).unwrap(),
        format!("{text}if greeting == '🦀' then greet('é') end\n")
    );
}
