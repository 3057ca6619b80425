grammar::part! {
    /// The blanks, numbers and strings of JSON, for any grammar that wants them.
    pub tokens;

    skip r"[ \t\r\n]+";
    #[name = "a number"]
    token NUMBER = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";
    #[name = "a string"]
    token STRING = r#""([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#;
}
