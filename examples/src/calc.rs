//! Arithmetic, evaluated as it is parsed.

grammar::grammar! {
    type Error = std::num::ParseFloatError;

    skip r"\s+";
    #[name = "a number"]
    token NUM = r"[0-9]+(\.[0-9]+)?";

    // A later line binds tighter.
    left "+" "-";
    left "*" "/";
    precedence NEG;
    right "^";

    /// An arithmetic expression.
    pub rule expr -> f64 {
        a:expr "+" b:expr => a + b,
        a:expr "-" b:expr => a - b,
        a:expr "*" b:expr => a * b,
        a:expr "/" b:expr => a / b,
        a:expr "^" b:expr => a.powf(b),
        #[prec(NEG)] "-" e:expr => -e,
        "(" expr ")",
        "max" "(" xs:expr ++ "," ")" => xs.into_iter().fold(f64::MIN, f64::max),
        n:NUM => n.parse()?,
    }
}
