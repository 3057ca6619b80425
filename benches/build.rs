//! Runs the peers' generators, and derives the variants of our grammars.

#[path = "build/variants.rs"]
mod variants;
#[path = "build/without_actions.rs"]
mod without_actions;

use std::path::{Path, PathBuf};
use std::process::Command;

fn main() {
    let out = PathBuf::from(std::env::var_os("OUT_DIR").expect("Cargo sets OUT_DIR"));
    println!("cargo::rerun-if-changed=peers");
    lalrpop(&out);
    for job in ["count", "tree"] {
        grmtools(&out, job);
    }
    bison_and_flex(&out);
    variants::write(&out);
}

/// The JSON grammars are built twice: as written, and with LALRPOP's default, which is tables.
fn lalrpop(out: &Path) {
    let copies = out.join("tables");
    std::fs::create_dir_all(&copies).expect("OUT_DIR is writable");
    for job in ["count", "tree"] {
        let text = std::fs::read_to_string(format!("peers/json_{job}.lalrpop"))
            .expect("the grammar is there");
        std::fs::write(
            copies.join(format!("json_{job}_tables.lalrpop")),
            text.replace("#[recursive_ascent]", ""),
        )
        .expect("OUT_DIR is writable");
    }
    for folder in [Path::new("peers"), &copies] {
        let built = lalrpop::Configuration::new().set_in_dir(folder).set_out_dir(out).process();
        built.expect("the LALRPOP grammars are valid");
    }
}

fn grmtools(out: &Path, job: &'static str) {
    let parser = out.join(format!("json_{job}.y.rs"));
    lrlex::CTLexerBuilder::new()
        .lrpar_config(move |config| {
            config.grammar_path(format!("peers/json_{job}.y")).output_path(&parser)
        })
        .lexer_path("peers/json.l")
        .output_path(out.join(format!("json_{job}.l.rs")))
        .build()
        .expect("the grmtools grammars are valid");
}

/// Without the two programs, that peer is left out.
fn bison_and_flex(out: &Path) {
    println!("cargo::rustc-check-cfg=cfg(bison)");
    let rules = std::fs::read_to_string("peers/lua.y").expect("the grammar is there");
    let prologue = "%{\nextern unsigned long nodes;\nint yylex(void);\nstatic void yyerror(const char *message) { (void) message; }\n%}\n";
    std::fs::write(out.join("lua.y"), format!("{prologue}{rules}")).expect("OUT_DIR is writable");
    let run = |program: &str, arguments: &[&str], input: &Path| {
        Command::new(program)
            .args(arguments)
            .arg(input)
            .current_dir(out)
            .status()
            .is_ok_and(|status| status.success())
    };
    let scanner = std::path::absolute("peers/lua.l").expect("the folder exists");
    if run("bison", &["-Wnone", "-d", "-o", "lua.tab.c"], &out.join("lua.y"))
        && run("flex", &["-Cf", "-8", "-o", "lua.yy.c"], &scanner)
        && run("bison", &["-o", "statements.tab.c"], &scanner.with_file_name("statements.y"))
    {
        cc::Build::new()
            .compiler("gcc")
            .opt_level(2)
            .warnings(false)
            .files(["lua.tab.c", "lua.yy.c", "statements.tab.c"].map(|file| out.join(file)))
            .compile("lua_bison");
        println!("cargo::rustc-cfg=bison");
    }
}
