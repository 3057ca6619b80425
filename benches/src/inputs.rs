//! What is parsed: the files under `$GRAMMAR_CORPUS` if that is set, and else generated text.

use grammar_examples::lua::without_shebang;
use std::fmt::Write;
use std::path::PathBuf;

pub fn corpus() -> Option<PathBuf> {
    std::env::var_os("GRAMMAR_CORPUS").map(PathBuf::from)
}

/// JSON documents with their names.
pub fn json() -> Vec<(&'static str, String)> {
    let Some(corpus) = corpus() else { return vec![("generated", generated_json(10_000))] };
    let read = |name| {
        let path = corpus.join(format!("json-data/{name}.json"));
        (
            name,
            std::fs::read_to_string(&path)
                .unwrap_or_else(|error| panic!("cannot read {}: {error}", path.display())),
        )
    };
    ["canada", "citm_catalog", "twitter"].map(read).into()
}

/// An indented array of records with every kind of value.
pub fn generated_json(records: u64) -> String {
    let mut text = String::from("[");
    for index in 0..records {
        let noise = index.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 40;
        let words = "lorem ipsum ".repeat(noise as usize % 7);
        let comma = if index == 0 { "" } else { "," };
        _ = write!(
            text,
            "{comma}\n  {{\n    \"id\": {noise},\n    \"text\": \"{words}{}\",\n    \"at\": [{:.6}, -{index}.5e-3],\n    \"seen\": {},\n    \"next\": null\n  }}",
            if noise % 5 == 0 { "\\n\\u00e9" } else { "é" },
            noise as f64 / 7.0,
            noise % 2 == 0,
        );
    }
    text + "\n]"
}

/// Lua files. Without the corpus, they are copies of the example's sample.
pub fn lua() -> Vec<String> {
    let Some(corpus) = corpus() else {
        return vec![
            without_shebang(include_str!("../../examples/data/sample.lua")).repeat(20);
            100
        ];
    };
    let texts = files_in(corpus.join("lua")).into_iter().map(std::fs::read_to_string);
    texts.map(|text| without_shebang(&text.unwrap()).into_owned()).collect()
}

/// The Python files that are UTF-8. Without the corpus, they are copies of the example's sample.
pub fn python() -> Vec<String> {
    let Some(corpus) = corpus() else {
        return vec![include_str!("../../examples/data/sample.py").repeat(20); 100];
    };
    let paths = files_in(corpus.join("python")).into_iter();
    let sources = paths.filter(|path| path.extension().is_some_and(|ending| ending == "py"));
    sources.filter_map(|path| std::fs::read_to_string(path).ok()).collect()
}

fn files_in(folder: PathBuf) -> Vec<PathBuf> {
    let (mut files, mut pending) = (Vec::new(), vec![folder]);
    while let Some(path) = pending.pop() {
        match path.read_dir() {
            Ok(entries) => pending.extend(entries.map(|entry| entry.unwrap().path())),
            Err(_) => files.push(path),
        }
    }
    files.sort();
    files
}
