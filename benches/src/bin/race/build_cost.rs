//! What users pay at build time, measured on crates written for the purpose.

use crate::table;
use grammar_benches::inputs;
use grammar_benches::timing::timed;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

/// The seconds that `command` takes, whether it finds fault with a grammar or not.
fn seconds(command: &mut Command) -> f64 {
    let (output, time) = timed(|| {
        command
            .stdin(Stdio::null())
            .output()
            .unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"))
    });
    assert!(
        output.status.success() || output.stdout.starts_with(b"{"),
        "{command:?}: {}",
        String::from_utf8_lossy(&output.stderr)
    );
    time.as_secs_f64()
}

fn best_of(runs: usize, run: impl FnMut() -> f64) -> f64 {
    std::iter::repeat_with(run).take(runs).fold(f64::MAX, f64::min)
}

fn cargo(folder: &Path, arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO"));
    command.args(arguments).current_dir(folder).env("CARGO_TARGET_DIR", folder.join("target"));
    command
}

fn grammar(profile: &str, arguments: &[&str], file: &Path) -> Command {
    let mut command = Command::new(root().join("target").join(profile).join("grammar"));
    command.args(arguments).arg(file);
    command
}

fn bison(arguments: &[&str], file: &Path) -> f64 {
    seconds(
        Command::new("bison")
            .args(arguments)
            .arg("-o")
            .arg(root().join("target/bison.c"))
            .arg(file),
    )
}

fn yacc_file(name: &str) -> Option<PathBuf> {
    inputs::corpus().map(|corpus| corpus.join(format!("yacc/{name}.y")))
}

fn row(name: &str, unit: &str, ours: f64, theirs: f64) -> Vec<String> {
    let decimals = if unit == "s" { 2 } else { 0 };
    vec![
        name.into(),
        format!("{ours:.decimals$} {unit}"),
        format!("{theirs:.decimals$} {unit}"),
        format!("{:.2}", ours / theirs),
    ]
}

/// Building tables and finding counterexamples, beside Bison.
pub fn tables() {
    let Some(large) = yacc_file("postgresql") else {
        return println!("\nThe tables need $GRAMMAR_CORPUS.");
    };
    ["dev", "release"].iter().for_each(|profile| {
        _ = seconds(&mut cargo(root(), &["build", "--bin", "grammar", "--profile", profile]))
    });
    let ours = |profile, arguments: &[&str]| {
        best_of(3, || seconds(&mut grammar(profile, arguments, &large)))
    };
    let lalr = best_of(3, || bison(&[], &large));
    let conflicted = ["bc", "gawk", "pic"].map(|name| yacc_file(name).unwrap());
    let examples = conflicted
        .iter()
        .map(|file| seconds(&mut grammar("release", &["check", "--json"], file)))
        .sum();
    let rows = [
        row("PostgreSQL, LALR(1)", "s", ours("release", &["check"]), lalr),
        row(
            "PostgreSQL, IELR(1)",
            "s",
            ours("release", &["check", "-a", "ielr1"]),
            bison(&["-Dlr.type=ielr"], &large),
        ),
        row("PostgreSQL, LALR(1), unoptimised as in a macro", "s", ours("debug", &["check"]), lalr),
        row(
            "an example for each conflict of bc, gawk and pic",
            "s",
            examples,
            conflicted.iter().map(|file| bison(&["-Wcounterexamples"], file)).sum(),
        ),
    ];
    table("Tables", &["", "`grammar check`", "Bison", "ratio"], rows);
}

/// Writes a crate with one program, and gives its folder.
fn write_crate(name: &str, dependencies: &str, program: &str) -> PathBuf {
    let folder = root().join("target/build-cost").join(name);
    fs::create_dir_all(folder.join("src")).unwrap();
    let manifest = format!(
        "[package]\nname = \"program\"\nedition = \"2024\"\n[workspace]\n[profile.release]\nstrip = true\n[dependencies]\n{dependencies}"
    );
    fs::write(folder.join("Cargo.toml"), manifest).unwrap();
    fs::copy(root().join("Cargo.lock"), folder.join("Cargo.lock")).unwrap();
    fs::write(folder.join("src/main.rs"), program).unwrap();
    seconds(&mut cargo(&folder, &["fetch"]));
    folder
}

/// The seconds for Cargo to run after `program` is written with another number for `EDIT`.
fn after_edit(folder: &Path, command: &str, program: &str) -> f64 {
    let mut edits = 0;
    let mut edit = || {
        edits += 1;
        fs::write(folder.join("src/main.rs"), program.replace("EDIT", &edits.to_string())).unwrap();
        seconds(&mut cargo(folder, &[command]))
    };
    edit();
    best_of(2, edit)
}

pub fn builds() {
    let ours = format!("grammar = {{ path = {:?} }}", root().join("grammar"));
    let main = |body: &str| {
        format!(
            "fn main() {{ let text = std::io::read_to_string(std::io::stdin()).unwrap(); {body} }}"
        )
    };
    let parse = main(
        r#"match parse(&text) { Ok(count) => println!("{count}"), Err(error) => println!("{}", error.render(&text)) }"#,
    );
    let small =
        write_crate("json", &ours, &format!("{}{parse}", include_str!("../../json/count.rs")));
    let lexer = include_str!("../../json/logos_lexer.rs")
        .split_once("#[derive(Logos")
        .unwrap()
        .1
        .split_once("\n}\n")
        .unwrap()
        .0;
    let logos = write_crate(
        "logos",
        "logos = \"0.16\"",
        &format!(
            "use logos::Logos; #[derive(Logos{lexer}}} {}",
            main("Token::lexer(text.as_bytes()).count();")
        ),
    );
    let [clean, clean_logos] = [&small, &logos].map(|folder| {
        best_of(2, || {
            _ = fs::remove_dir_all(folder.join("target/debug"));
            // Cargo builds published crates thus. Ours come by path here, and logos does not.
            seconds(cargo(folder, &["build"]).env("CARGO_INCREMENTAL", "0"))
        })
    });
    let size = |folder: &Path| {
        seconds(&mut cargo(folder, &["build", "--release"]));
        folder.join("target/release/program").metadata().unwrap().len() as f64 / 1024.0
    };
    let added =
        size(&small) - size(&write_crate("empty", "", &main(r#"println!("{}", text.len());"#)));
    let mut rows = vec![row(
        "clean debug build of the JSON parser, beside a logos lexer",
        "s",
        clean,
        clean_logos,
    )];
    let alone =
        |name: &str, figure: String| vec![name.into(), figure, String::new(), String::new()];
    rows.push(alone("size that it adds to a stripped release program", format!("{added:.1} KiB")));
    let (rebuild, expansion) = lua_rebuild(&small);
    rows.push(alone(
        "debug rebuild of the Lua example after editing an action",
        format!("{rebuild:.2} s"),
    ));
    rows.push(alone("of which expanding macros", format!("{expansion:.2} s")));
    rows.extend(python(&ours));
    rows.extend(yacc_file("postgresql").iter().flat_map(|file| imported(&small, file)));
    table("Build cost", &["", "grammar", "peer", "ratio"], rows);
}

/// Checking the Python example after an edit, and optimising it beside ruff's parser crate.
fn python(ours: &str) -> [Vec<String>; 2] {
    let others = "memchr = \"2\"\nunicode-ident = \"1\"\nunicode-normalization = \"0.1\"\n\
        unicode_names2 = \"4\"\nruff_python_parser = \"=0.0.10\"";
    let program = "#![allow(dead_code, unused_imports)] mod python;
        fn main() { python::parse(&std::env::args().collect::<String>()).unwrap(); }";
    let folder = write_crate("python", &format!("{ours}\n{others}"), program);
    let copy = folder.join("src/python");
    fs::create_dir_all(&copy).unwrap();
    for file in root().join("examples/src/python").read_dir().unwrap().map(Result::unwrap) {
        fs::copy(file.path(), copy.join(file.file_name())).unwrap();
    }
    // As most edits do, each changes the grammar's length, and so the span of all generated code.
    let mut syntax = fs::read_to_string(copy.join("syntax.rs")).unwrap();
    let mut check = || {
        syntax = syntax.replace("S::Pass", "{ let _ = 1; S::Pass }");
        fs::write(copy.join("syntax.rs"), &syntax).unwrap();
        seconds(&mut cargo(&folder, &["check"]))
    };
    check();
    let check = format!("{:.2} s", best_of(2, check));
    seconds(&mut cargo(&folder, &["build", "--release"]));
    let [ours, ruff] = ["program", "ruff_python_parser"].map(|package| {
        // Built alone, a dependency may have other features, and then so must those below it.
        let build = ["build", "--release", "--package", package];
        seconds(&mut cargo(&folder, &build));
        seconds(&mut cargo(&folder, &["clean", "--release", "--package", package]));
        seconds(&mut cargo(&folder, &build))
    });
    let name = "`cargo check` of the Python example after editing an action";
    [
        vec![name.into(), check, String::new(), String::new()],
        row("its release build, beside that of ruff's parser crate", "s", ours, ruff),
    ]
}

/// The whole rebuild, and the compiler's own figure for expanding macros.
fn lua_rebuild(folder: &Path) -> (f64, f64) {
    let source = root().join("examples/src/lua");
    let syntax = fs::read_to_string(source.join("syntax.rs"))
        .unwrap()
        .replace("=> StatementKind::Break", "=> { let _ = EDIT; StatementKind::Break }");
    let modules = ["ast", "literals"]
        .map(|name| format!("#[path = {:?}] mod {name};", source.join(format!("{name}.rs"))))
        .concat();
    let rebuild = after_edit(
        folder,
        "build",
        &format!(
            "#![allow(dead_code)] {modules} mod syntax {{ {syntax} }} fn main() {{ syntax::parse(\"\").unwrap(); }}"
        ),
    );
    let passes = cargo(folder, &["rustc", "--", "-Ztime-passes"])
        .env("RUSTC_BOOTSTRAP", "program")
        .output()
        .unwrap()
        .stderr;
    let passes = String::from_utf8_lossy(&passes);
    let line = passes
        .lines()
        .rfind(|line| line.ends_with("macro_expand_crate"))
        .expect("the compiler times its passes");
    (rebuild, line.split([':', ';']).nth(1).unwrap().trim().parse().unwrap())
}

fn imported(folder: &Path, file: &Path) -> [Vec<String>; 2] {
    seconds(&mut cargo(root(), &["build", "--bin", "grammar", "--release"]));
    let program =
        String::from_utf8(grammar("release", &["import"], file).output().unwrap().stdout).unwrap();
    let check = after_edit(
        folder,
        "check",
        &format!(
            "{program} fn main() {{ let _ = (EDIT, parse(Vec::<(Token, _)>::new().into_iter().map(|(token, ())| (token, 0..0)))); }}"
        ),
    );
    let time = best_of(3, || bison(&[], file));
    let summary: serde_json::Value = serde_json::from_slice(
        &grammar("release", &["check", "--json"], file).output().unwrap().stdout,
    )
    .unwrap();
    [
        row(
            "`cargo check` of the imported PostgreSQL grammar, beside Bison's run",
            "s",
            check,
            time,
        ),
        row(
            "its packed tables, beside Bison's",
            "KiB",
            summary["table_bytes"].as_f64().unwrap() / 1024.0,
            bison_table_bytes() as f64 / 1024.0,
        ),
    ]
}

/// The size of the arrays that Bison's parser reads, in its last output.
fn bison_table_bytes() -> usize {
    let code = fs::read_to_string(root().join("target/bison.c")).unwrap();
    let each = ["yypact", "yydefact", "yypgoto", "yydefgoto", "yytable", "yycheck", "yyr1", "yyr2"]
        .map(|name| {
            let (before, after) = code.split_once(&format!(" {name}[] =")).unwrap();
            let width = if before.ends_with("int8") {
                1
            } else if before.ends_with("int16") {
                2
            } else {
                4
            };
            width * after.split_once('}').unwrap().0.split(',').count()
        });
    each.iter().sum()
}
