//! Lexers with fragments, modes, `scan` or a layout, beside a naive lexer that tries each pattern.
//!
//! A case is written as lines, so that a fuzzer can make one up:
//!
//! | Line | Meaning |
//! |---|---|
//! | `layout` | A layout, with blanks and `#` comments skipped, and lines joined in round brackets. |
//! | `=regex` | The next of the fragments `F0`, `F1` and so on. |
//! | any other | A token: flags, and then a literal of letters and digits, or else a regex. |
//!
//! The flags are `%` for contextual, `!` for `scan`, `@` for a token of the mode `inner`, and `>`,
//! `<` and `~` for `push inner`, `pop` and `switch inner`.

use crate::lexers::{Naive, can_take};
use crate::run;
use grammar_core::interpreter::TablesOnly;
use grammar_core::pack::LexerTable;
use grammar_runtime::__private::{END, Lexer, NONE, Scanner};
use grammar_runtime::Span;
use std::cmp::Reverse;

const FLAGS: [char; 6] = ['%', '!', '@', '>', '<', '~'];
/// As the manual has them.
const MAX_MODE_DEPTH: usize = 255;
const MAX_DECLINED: usize = 64;

/// Each token's name and span, and where the first error is. A layout's tokens have no span here.
pub type Lexed = (Vec<(String, Option<Span>)>, Option<usize>);

/// The `scan` function of every token. It counts its matches, and by that declines some.
fn scan(count: &mut usize, matched: &str, rest: &str) -> Option<usize> {
    *count += 1;
    (!(*count + matched.len()).is_multiple_of(3)).then_some(usize::from(rest.starts_with('a')))
}

struct WithScan;

impl Scanner for WithScan {
    type Input = str;
    type StateSet = <TablesOnly<str> as Scanner>::StateSet;
    type Levels = <TablesOnly<str> as Scanner>::Levels;
    type State = usize;

    fn extend(_: u16, count: &mut usize, matched: &str, rest: &str) -> Option<usize> {
        scan(count, matched, rest)
    }
}

struct Pattern {
    flags: String,
    text: String,
    is_regex: bool,
    naive: Naive,
}

/// A lexer in both forms.
pub struct Case {
    has_layout: bool,
    /// The tokens `T0`, `T1` and so on. Under a layout, the last two are its brackets.
    patterns: Vec<Pattern>,
    table: LexerTable,
    /// The name of each terminal.
    names: Vec<String>,
}

impl Case {
    /// None if either lexer refuses the `lines`.
    pub fn new(lines: &str) -> Option<Self> {
        let has_layout = lines.lines().any(|line| line == "layout");
        let fragments: Vec<_> = lines.lines().filter_map(|line| line.strip_prefix('=')).collect();
        let tokens = lines.lines().filter(|line| *line != "layout" && !line.starts_with('='));
        let brackets = ["(", ")"].into_iter().filter(|_| has_layout);
        let tokens = tokens.map(|line| Pattern::new(line, &fragments));
        let brackets = brackets.map(Pattern::bracket);
        let patterns: Vec<_> = tokens.chain(brackets).collect::<Option<_>>()?;
        let source = run::block(&source(has_layout, &fragments, &patterns));
        let block = source.block().filter(|_| !source.has_errors())?;
        let names = block.lowered.terminals.iter().map(|terminal| {
            terminal.declared.as_ref().map_or(String::new(), |name| name.text.clone())
        });
        let table = LexerTable::new(block.lexer.as_ref()?);
        Some(Self { has_layout, patterns, table, names: names.collect() })
    }

    /// What our tables make of `text`.
    pub fn by_tables(&self, text: &str) -> Lexed {
        let name = |terminal: u16| &self.names[usize::from(terminal)];
        let number = |terminal| name(terminal).strip_prefix('T')?.parse().ok();
        self.table.view(|table| {
            let (mut lexer, mut tokens) = (Lexer::<WithScan>::new(table, text), Vec::new());
            loop {
                let before = tokens.len();
                let token =
                    lexer.next_token(|next| number(next).is_none_or(|n| can_take(n, before)));
                match token.terminal {
                    END => return (tokens, None),
                    NONE => return (tokens, Some(token.span.start)),
                    terminal => {
                        tokens.push((name(terminal).clone(), number(terminal).map(|_| token.span)))
                    }
                }
            }
        })
    }

    /// What the naive lexer makes of it, unless a token vies with the layout for a line's edges.
    pub fn naively(&self, text: &str) -> Option<Lexed> {
        let is_edge = |(at, _)| self.patterns.iter().any(|it| it.naive.longest(text, at).is_some());
        let mut edges = text.match_indices([' ', '\t', '#', '\r', '\n']);
        if self.has_layout && (text.contains('\x0c') || edges.any(is_edge)) {
            return None;
        }
        let mut lexer = NaiveLexer {
            case: self,
            text,
            at: 0,
            tokens: Vec::new(),
            modes: vec![false],
            scans: 0,
        };
        let outcome = if self.has_layout { lexer.lines() } else { lexer.all() };
        Some((lexer.tokens, outcome.is_none().then_some(lexer.at)))
    }
}

impl Pattern {
    fn new(line: &str, fragments: &[&str]) -> Option<Self> {
        let text = line.trim_start_matches(FLAGS);
        let mut written_out = text.to_owned();
        // A fragment that uses an earlier one is written out before that is.
        for (index, fragment) in fragments.iter().enumerate().rev() {
            written_out = written_out.replace(&format!("(?&F{index})"), &format!("(?:{fragment})"));
        }
        Some(Self {
            flags: line[..line.len() - text.len()].into(),
            text: text.into(),
            is_regex: !text.chars().all(char::is_alphanumeric),
            naive: Naive::new(&written_out)?,
        })
    }

    fn bracket(text: &str) -> Option<Self> {
        let naive = Naive::new(&format!("\\{text}"))?;
        Some(Self { flags: String::new(), text: text.into(), is_regex: false, naive })
    }

    fn has(&self, flag: char) -> bool {
        self.flags.contains(flag)
    }

    fn declaration(&self, index: usize) -> String {
        let words = [('!', " scan f"), ('>', " push inner"), ('<', " pop"), ('~', " switch inner")];
        let words: String =
            words.iter().filter(|word| self.has(word.0)).map(|word| word.1).collect();
        let attribute = if self.has('%') { "#[contextual]" } else { "" };
        let raw = if self.is_regex { "r" } else { "" };
        format!("{attribute} token T{index} = {raw}\"{}\"{words};\n", self.text)
    }
}

/// The inside of the `grammar!` for a case.
fn source(has_layout: bool, fragments: &[&str], patterns: &[Pattern]) -> String {
    let mut source = String::from("#![allow(unused)] state usize; rule start { T0 }\n");
    for (index, fragment) in fragments.iter().enumerate() {
        source += &format!("fragment F{index} = r\"{fragment}\";\n");
    }
    let skips = if has_layout { r##"skip r"[ \t]+" | r"#[^\r\n]*";"## } else { "" };
    let [main, inner] = [false, true].map(|is_inner| {
        let own = patterns.iter().enumerate().filter(|(_, each)| each.has('@') == is_inner);
        own.map(|(index, each)| each.declaration(index)).collect::<String>()
    });
    source += &format!("{main} {skips}\n");
    if !inner.is_empty() {
        source += &format!("mode inner {{ {inner} {skips} }}\n");
    }
    if has_layout {
        source += r#"layout { newline NEWLINE; indent INDENT; dedent DEDENT; join "(" ")"; }"#;
    }
    source
}

/// Each method gives none at an error, which is then at `at`.
struct NaiveLexer<'a> {
    case: &'a Case,
    text: &'a str,
    at: usize,
    tokens: Vec<(String, Option<Span>)>,
    /// Whether each open mode is `inner`.
    modes: Vec<bool>,
    scans: usize,
}

impl<'a> NaiveLexer<'a> {
    fn all(&mut self) -> Option<()> {
        while self.at < self.text.len() {
            self.token()?;
        }
        Some(())
    }

    /// The longest match wins, then a literal, then the earlier pattern, unless `scan` declines it.
    fn token(&mut self) -> Option<&'a Pattern> {
        let mut matches = Vec::new();
        for (index, pattern) in self.case.patterns.iter().enumerate() {
            let exists = !pattern.has('%') || can_take(index, self.tokens.len());
            if exists && Some(&pattern.has('@')) == self.modes.last() {
                let ends = pattern.naive.ends(self.text, self.at);
                matches.extend(ends.map(|end| (Reverse(end), pattern.is_regex, index)));
            }
        }
        matches.sort();
        let mut declined = 0;
        let (index, end) = matches.into_iter().find_map(|(Reverse(end), _, index)| {
            if !self.case.patterns[index].has('!') {
                return Some((index, end));
            }
            let mut scans = self.scans;
            let more = scan(&mut scans, &self.text[self.at..end], &self.text[end..]);
            let more = more.filter(|_| declined < MAX_DECLINED);
            declined += 1;
            more.inspect(|_| self.scans = scans).map(|more| (index, end + more))
        })?;
        let pattern = &self.case.patterns[index];
        if pattern.has('<') || pattern.has('~') {
            self.modes.pop();
        }
        if pattern.has('>') || pattern.has('~') {
            self.modes.push(true);
        }
        if !(1..=MAX_MODE_DEPTH + 1).contains(&self.modes.len()) {
            return None;
        }
        self.tokens.push((format!("T{index}"), Some(Span::new(self.at, end))));
        self.at = end;
        Some(pattern)
    }

    /// Python's algorithm, a line at a time.
    fn lines(&mut self) -> Option<()> {
        let mut levels = vec![(0, 0)];
        while self.at < self.text.len() {
            let blanks = self.text[self.at..].chars().take_while(|c| matches!(c, ' ' | '\t'));
            let width = blanks.fold((0, 0), |(wide, narrow), blank| {
                (if blank == '\t' { wide / 8 * 8 + 8 } else { wide + 1 }, narrow + 1)
            });
            if self.ends_line() {
                continue;
            }
            self.indent(&mut levels, width)?;
            let mut brackets = 0;
            loop {
                if !self.ends_line() {
                    let token = self.token()?;
                    brackets += i32::from(token.text == "(") - i32::from(token.text == ")");
                } else if brackets <= 0 || self.at == self.text.len() {
                    break;
                }
            }
            self.add("NEWLINE");
        }
        levels[1..].iter().for_each(|_| self.add("DEDENT"));
        Some(())
    }

    /// Passes over blanks, a comment and a line break, and says whether the line has ended.
    fn ends_line(&mut self) -> bool {
        let mut rest = self.text[self.at..].trim_start_matches([' ', '\t']);
        if rest.starts_with('#') {
            rest = rest.trim_start_matches(|next| next != '\r' && next != '\n');
        }
        let after = rest.strip_prefix("\r\n").or(rest.strip_prefix(['\r', '\n']));
        self.at = self.text.len() - after.unwrap_or(rest).len();
        after.is_some() || rest.is_empty()
    }

    /// A width is measured with tabs of eight and of one, which must give the same order.
    fn indent(&mut self, levels: &mut Vec<(usize, usize)>, width: (usize, usize)) -> Option<()> {
        let is_deeper = |a: (usize, usize), b: (usize, usize)| a.0 > b.0 && a.1 > b.1;
        if is_deeper(width, *levels.last()?) {
            levels.push(width);
            self.add("INDENT");
        }
        while let [.., outer, level] = levels[..]
            && is_deeper(level, width)
            && (outer == width || is_deeper(outer, width))
        {
            levels.pop();
            self.add("DEDENT");
        }
        (levels.last() == Some(&width)).then_some(())
    }

    fn add(&mut self, name: &str) {
        self.tokens.push((name.into(), None));
    }
}
