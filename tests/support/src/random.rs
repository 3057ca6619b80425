//! Random grammars and lexers. The build script uses this file too, to make some for the macro.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use proptest::{collection, option, sample};
use std::fmt::Write;

/// The tokens of every random grammar.
pub const LETTERS: [char; 4] = ['a', 'b', 'c', 'd'];

/// A runner with a fixed seed. `$EFFORT` multiplies the cases, and changes the seed.
pub fn runner(cases: u32) -> TestRunner {
    let effort: u32 = std::env::var("EFFORT").map_or(1, |effort| effort.parse().unwrap());
    TestRunner::new(Config {
        cases: cases * effort,
        rng_seed: RngSeed::Fixed(effort.into()),
        failure_persistence: None,
        ..Config::default()
    })
}

#[derive(Clone, Debug)]
pub enum Part {
    Letter(char),
    Rule(usize),
    Optional(Box<Part>),
    Group(Vec<Vec<Part>>),
    Repeat { item: Box<Part>, may_be_empty: bool, separator: Option<(char, bool)> },
}

#[derive(Clone)]
pub struct Model {
    /// The alternatives of each rule. The first rule is the start.
    pub rules: Vec<Vec<Vec<Part>>>,
    /// Each precedence line's keyword and letters.
    pub levels: Vec<(&'static str, Vec<char>)>,
}

fn letter() -> impl Strategy<Value = char> {
    sample::select(&LETTERS[..])
}

fn part(rules: usize, has_forms: bool) -> BoxedStrategy<Part> {
    let plain =
        prop_oneof![3 => letter().prop_map(Part::Letter), 2 => (0..rules).prop_map(Part::Rule)];
    if !has_forms {
        return plain.boxed();
    }
    let form = plain.clone().prop_recursive(2, 6, 2, |inner| {
        prop_oneof![
            inner.clone().prop_map(|part| Part::Optional(part.into())),
            collection::vec(collection::vec(inner.clone(), 1..3), 1..3).prop_map(Part::Group),
            (inner, any::<bool>(), option::of((letter(), any::<bool>()))).prop_map(
                |(item, may_be_empty, separator)| Part::Repeat {
                    item: item.into(),
                    may_be_empty,
                    separator
                }
            ),
        ]
    });
    prop_oneof![2 => plain, 1 => form].boxed()
}

fn levels() -> impl Strategy<Value = Vec<(&'static str, Vec<char>)>> {
    let keywords = collection::vec(
        sample::select(&["left", "right", "nonassoc", "left", "precedence"][..]),
        3,
    );
    (keywords, collection::vec(0..3usize, LETTERS.len())).prop_map(|(keywords, places)| {
        let letters = |level| {
            LETTERS
                .iter()
                .zip(&places)
                .filter(|(_, place)| **place == level)
                .map(|(letter, _)| *letter)
                .collect::<Vec<_>>()
        };
        keywords
            .into_iter()
            .enumerate()
            .map(|(level, keyword)| (keyword, letters(level)))
            .filter(|line| !line.1.is_empty())
            .collect()
    })
}

/// Any grammar, with optional parts, groups and repetitions if it `has_forms`.
pub fn grammar(has_forms: bool) -> impl Strategy<Value = Model> {
    let rules = (1..5usize).prop_flat_map(move |count| {
        collection::vec(collection::vec(collection::vec(part(count, has_forms), 0..4), 1..4), count)
    });
    rules.prop_map(|rules| Model { rules, levels: Vec::new() })
}

/// Any plain grammar, with a precedence for every letter.
pub fn grammar_with_precedence() -> impl Strategy<Value = Model> {
    (grammar(false), levels()).prop_map(|(model, levels)| Model { levels, ..model })
}

/// Expressions of `d`, with the other letters as infix, prefix or postfix operators.
pub fn operators() -> impl Strategy<Value = Model> {
    let shapes: Vec<Vec<Part>> = (LETTERS[..3].iter().map(|&letter| Part::Letter(letter)))
        .flat_map(|op| {
            [
                vec![Part::Rule(0), op.clone(), Part::Rule(0)],
                vec![op.clone(), Part::Rule(0)],
                vec![Part::Rule(0), op],
            ]
        })
        .collect();
    (sample::subsequence(shapes, 1..5), levels()).prop_map(|(mut alternatives, levels)| {
        alternatives.push(vec![Part::Letter('d')]);
        Model { rules: vec![alternatives], levels }
    })
}

impl Part {
    fn source(&self) -> String {
        let all = |parts: &Vec<Self>| parts.iter().map(Self::source).collect::<Vec<_>>().join(" ");
        match self {
            Self::Letter(letter) => format!("\"{letter}\""),
            Self::Rule(rule) => format!("r{rule}"),
            Self::Optional(part) => format!("({})?", part.source()),
            Self::Group(choices) => {
                format!("({})", choices.iter().map(all).collect::<Vec<_>>().join(" | "))
            }
            Self::Repeat { item, may_be_empty, separator } => {
                let operator = if *may_be_empty { '*' } else { '+' };
                let separator = separator.map(|(letter, may_trail)| {
                    format!("{operator}{} \"{letter}\"", if may_trail { "?" } else { "" })
                });
                format!("({}){operator}{}", item.source(), separator.unwrap_or_default())
            }
        }
    }

    /// Whether all choices of every group in it have one type, so that it can be bound.
    fn is_bindable(&self) -> bool {
        match self {
            Self::Letter(_) | Self::Rule(_) => true,
            Self::Optional(item) | Self::Repeat { item, .. } => item.is_bindable(),
            Self::Group(choices) => choices.len() == 1 && choices[0].iter().all(Self::is_bindable),
        }
    }
}

impl Model {
    /// The inside of a `grammar!`, without actions.
    pub fn source(&self) -> String {
        self.write("", |_, _, parts| parts.iter().map(Part::source).collect::<Vec<_>>().join(" "))
    }

    /// The same, with actions that log what they are given. Which parts are bound varies.
    pub fn source_with_actions(&self) -> String {
        let rules = self.write("-> usize", |rule, index, parts| {
            let (mut symbols, mut values, mut spans) =
                (String::new(), String::new(), String::new());
            for (place, part) in parts.iter().enumerate() {
                if part.is_bindable() && (rule + index + place) % 3 != 2 {
                    _ = write!(symbols, "x{place}:{} s{place}:@span_of(x{place}) ", part.source());
                    _ = write!(values, "&x{place}, ");
                    _ = write!(spans, "s{place}, ");
                } else {
                    _ = write!(symbols, "{} ", part.source());
                }
            }
            format!("{symbols} span:@span => log.add(\"r{rule}\", span, &[{values}], &[{spans}])")
        });
        format!("context(log: &mut Log);\n{rules}")
    }

    /// The same for an `extern` lexer, whose tokens are pairs of a letter and its text.
    pub fn source_with_extern(&self) -> String {
        let lines = LETTERS.map(|letter| format!("\"{letter}\" -> &'input str = ({letter:?}, _),"));
        let source = self.source_with_actions();
        let rules =
            source.lines().filter(|line| !line.starts_with("skip") && !line.starts_with("token"));
        format!(
            "{}\nextern (char, &'input str) {{ {} }}",
            rules.collect::<Vec<_>>().join("\n"),
            lines.concat()
        )
    }

    fn write(
        &self,
        value_type: &str,
        alternative: impl Fn(usize, usize, &[Part]) -> String,
    ) -> String {
        let mut text = String::from("#![allow(unused)]\nskip \" \";\n");
        LETTERS.iter().for_each(|letter| {
            _ = writeln!(text, "token {} = \"{letter}\";", letter.to_ascii_uppercase())
        });
        for (keyword, letters) in &self.levels {
            _ = writeln!(
                text,
                "{keyword} {};",
                letters.iter().map(|letter| format!("\"{letter}\"")).collect::<Vec<_>>().join(" ")
            );
        }
        for (rule, alternatives) in self.rules.iter().enumerate() {
            let each = alternatives
                .iter()
                .enumerate()
                .map(|(index, parts)| format!("() {}", alternative(rule, index, parts)));
            _ = writeln!(
                text,
                "rule r{rule} {value_type} {{ {} }}",
                each.collect::<Vec<_>>().join(", ")
            );
        }
        text
    }
}

impl std::fmt::Debug for Model {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.source())
    }
}

/// The characters of random patterns and their inputs: of each length in UTF-8, and some blanks.
pub const CHARACTERS: [char; 9] = ['a', 'b', 'c', 'A', '0', '\n', 'é', '漢', '😀'];

/// Regular expressions and literals. A literal is marked by being no regular expression.
pub fn patterns() -> impl Strategy<Value = Vec<(String, bool)>> {
    let classes = [
        "[ab]", "[a-c0]", "[^a]", r"[^b\n]", ".", r"\p{L}", r"\w", "[é-漢]", r"(?i:a)", "[a-zA-Z]",
    ];
    let character = sample::select(&CHARACTERS[..]).prop_map(|c| c.escape_debug().to_string());
    let regex = prop_oneof![2 => character, 1 => sample::select(classes.to_vec()).prop_map(String::from)].prop_recursive(3, 10, 3, |inner| {
        prop_oneof![
            3 => collection::vec(inner.clone(), 2..4).prop_map(|parts| parts.concat()),
            1 => collection::vec(inner.clone(), 2..4).prop_map(|parts| format!("({})", parts.join("|"))),
            3 => (inner, sample::select(&["*", "+", "+", "?", "{2}", "{1,3}", "{2,}"][..])).prop_map(|(part, count)| format!("({part}){count}")),
        ]
    });
    let literal =
        collection::vec(sample::select(&CHARACTERS[..4]), 1..4).prop_map(String::from_iter);
    collection::vec(
        prop_oneof![2 => regex.prop_map(|regex| (regex, true)), 1 => literal.prop_map(|text| (text, false))],
        1..6,
    )
}

/// The same, where some regular expressions have assertions or are [`CONTEXTUAL`].
pub fn conditional_patterns() -> impl Strategy<Value = Vec<(String, bool)>> {
    let starts =
        sample::select(&["", "", "", CONTEXTUAL, CONTEXTUAL, "^", "(?m:^)", "%(?m:^)"][..]);
    let ends = [
        "",
        "",
        "",
        "$",
        "(?m:$)",
        r"\b",
        r"\B",
        "(?=a)",
        "(?![ab])",
        "(?=b|$)",
        r"(?!\w{2})",
        "(?=é.)",
    ];
    let edges = collection::vec((starts, sample::select(ends.to_vec())), 5);
    (patterns(), edges).prop_map(|(patterns, edges)| {
        let each = patterns.into_iter().zip(edges).map(|((text, is_regex), (start, end))| {
            (if is_regex { format!("{start}{text}{end}") } else { text }, is_regex)
        });
        // The last takes any character, so that lexing goes on to the end.
        each.chain([("(?s:.)".into(), true)]).collect()
    })
}

/// A pattern that starts with this stands for a `#[contextual]` token of the rest.
pub const CONTEXTUAL: &str = "%";

/// Text with runs long enough for vector scans.
pub fn text() -> impl Strategy<Value = String> {
    let run = (sample::select(&CHARACTERS[..]), prop_oneof![8 => 1..3usize, 1 => 10..40usize]);
    collection::vec(run, 0..16).prop_map(|runs| {
        runs.into_iter().flat_map(|(c, count)| std::iter::repeat_n(c, count)).collect()
    })
}

/// The inside of a `grammar!` with a token `T0`, `T1` and so on for each of `patterns`.
pub fn lexer_source(patterns: &[(String, bool)]) -> String {
    let tokens = patterns.iter().enumerate().map(|(index, (text, is_regex))| {
        let (attribute, text) =
            text.strip_prefix(CONTEXTUAL).map_or(("", &**text), |rest| ("#[contextual]", rest));
        format!(
            "{attribute} #[name = \"{index}\"] token T{index} = {}\"{text}\";\n",
            if *is_regex { "r" } else { "" }
        )
    });
    format!("#![allow(unused)]\n{}rule start {{ T0 }}", tokens.collect::<String>())
}
