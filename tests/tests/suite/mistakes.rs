//! What the Python example says of everyday mistakes.

use grammar_examples::python;

const MISTAKES: [&str; 15] = [
    "if x > 0\n    print(x)\n",
    "total = sum(a, b\nprint(total)\n",
    "name = \"Ada\nprint(name)\n",
    "if a:\n    b()\nelse if c:\n    d()\n",
    "if x = 3:\n    pass\n",
    "ages = {\"ada\": 36 \"alan\": 41}\n",
    "if a:\n    b()\n  c()\n",
    "def f():\nreturn 1\n",
    "a = 1\n    b = 2\n",
    "y = x.\n",
    "def f(\n",
    "class = 1\n",
    "print \"x\"\n",
    "f(x) = 1\n",
    "a = [1, 2)\n",
];

/// With `TRYBUILD=overwrite`, this writes the snapshot.
#[test]
fn each_is_one_error_in_plain_words() {
    let drawn = MISTAKES.map(|text| {
        let recovered = python::Grammar::module().recover(text);
        assert_eq!((recovered.errors.len(), recovered.value.is_some()), (1, true), "{text}");
        assert_eq!(recovered.errors[0], python::parse(text).unwrap_err());
        format!("{}\n", recovered.errors[0].render(text))
    });
    let path = grammar_tests::root().join("tests/snapshots/python_mistakes.txt");
    if std::env::var_os("TRYBUILD").is_some_and(|mode| mode == "overwrite") {
        std::fs::write(&path, drawn.join("\n")).unwrap();
    }
    assert_eq!(drawn.join("\n"), std::fs::read_to_string(path).unwrap());
}
