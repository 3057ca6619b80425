//! The shape of the runtime's source, which people read to learn from.

use grammar_tests::{files_in, root};
use std::collections::{BTreeMap, BTreeSet};

/// The modules that each file names after `super::` or `crate::`, by their paths from the root.
fn imports() -> BTreeMap<Vec<String>, BTreeSet<Vec<String>>> {
    let source = root().join("grammar-runtime/src");
    let each = files_in(&source).into_iter().map(|file| {
        let relative = file.strip_prefix(&source).unwrap().with_extension("");
        let mut module: Vec<_> =
            relative.iter().map(|part| part.to_str().unwrap().to_owned()).collect();
        module.retain(|part| part != "mod" && part != "lib");
        let text = std::fs::read_to_string(&file).unwrap();
        let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
        let code: String = code.lines().filter(|line| !line.trim().starts_with("//")).collect();
        let mut named = BTreeSet::new();
        for (prefix, base) in
            [("super::", &module[..module.len().saturating_sub(1)]), ("crate::", &[])]
        {
            for path in code.split(prefix).skip(1) {
                let list = path.strip_prefix('{').map_or(vec![path], |list| {
                    list.split('}').next().unwrap().split(", ").collect()
                });
                for item in list {
                    let first =
                        item.split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap();
                    let is_module = first.starts_with(char::is_lowercase);
                    named.insert([base, &[first.to_owned()][..usize::from(is_module)]].concat());
                }
            }
        }
        (module, named)
    });
    each.collect()
}

#[test]
fn no_two_files_of_the_runtime_import_each_other() {
    let imports = imports();
    let mut pairs = 0;
    for (module, named) in &imports {
        for other in named {
            // A parent names its children by declaring them.
            let is_parent =
                module[..module.len().saturating_sub(1)] == other[..] && module.len() > 1;
            let names_back = imports.get(other).is_some_and(|back| back.contains(module));
            assert!(other == module || !(is_parent || names_back), "{module:?} and {other:?}");
            pairs += 1;
        }
    }
    assert!(pairs > 100, "only {pairs} imports were found");
}
