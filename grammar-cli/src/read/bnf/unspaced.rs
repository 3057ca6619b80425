//! Symbols with no spaces between them, as in `E+T`, `(E)` and `aSb`.
//!
//! A word is first cut into runs of letters and marks of punctuation. That is kept if a run is the
//! name of a rule. Runs are cut further only in a file that is seen to write single letters.

use super::alternatives::Alternative;
use super::letters::{self, Run, Unit};
use super::pieces::{Kind, MAX_PARTS, MAX_PIECES, Names, Piece, is_short};
use crate::read::spelling;
use crate::read::{Source, excerpt};
use grammar_core::util::{FastSet, join_with};

/// Punctuation that stays together. Of two with the same start, the longer is first.
const OPERATORS: [&str; 28] = [
    "...", "<->", "<=>", "===", "!==", "<<=", ">>=", ":=", "<=", ">=", "==", "!=", "<>", "&&",
    "||", "**", "++", "--", "<<", ">>", "+=", "-=", "*=", "/=", "::", "..", "=>", "->",
];

pub(super) fn separate(source: &mut Source, alternatives: &mut [Alternative<'_>], names: &Names) {
    let habits = Habits::new(alternatives, names);
    let (mut example, mut total) = (None, 0);
    for alternative in alternatives.iter_mut() {
        let is_spaced = alternative.is_spaced();
        let mut pieces = Vec::new();
        for piece in &alternative.pieces {
            let first = pieces.len();
            match habits.cut(piece, alternative.name.text, is_spaced) {
                Some(parts) if total + first <= MAX_PIECES => pieces.extend(parts),
                _ => pieces.push(*piece),
            }
            if example.is_none() && pieces.len() > first + 1 {
                let texts: Vec<_> = pieces[first..].iter().map(|part| part.text).collect();
                example = Some((piece.bytes(), texts.join(" ")));
            }
        }
        total += pieces.len();
        alternative.pieces = pieces;
    }
    if let Some((bytes, reading)) = example {
        let mut seen = FastSet::default();
        let pieces = alternatives.iter().flat_map(|alternative| &alternative.pieces);
        let words =
            pieces.filter(|piece| piece.is_divisible() && piece.text.chars().nth(1).is_some());
        let words =
            words.filter(|piece| !spelling::means_empty(piece.text) && seen.insert(piece.text));
        let words = join_with("and", words.map(|piece| format!("`{}`", excerpt(piece.text))));
        let mut reading = format!("`{}`", excerpt(&reading));
        if !words.is_empty() {
            reading += &format!(", with {words} kept whole");
        }
        let help = "to leave no doubt, put spaces between symbols, or quotes round a terminal";
        source.note_as(bytes, &reading, help);
    }
}

/// `piece` as runs of letters and digits, and marks of punctuation.
pub(super) fn runs<'t>(piece: &Piece<'t>, names: &Names) -> Vec<Piece<'t>> {
    let (mut parts, mut rest) = (Vec::new(), piece.text);
    while let Some(first) = rest.chars().next() {
        let len = if parts.len() == MAX_PARTS {
            rest.len()
        } else if first == 'λ' && rest.contains('.') {
            first.len_utf8()
        } else if first.is_alphanumeric() || first == '_' {
            name_len(rest, names)
        } else {
            let operator = OPERATORS.iter().find(|&operator| rest.starts_with(operator));
            operator.map_or(first.len_utf8(), |operator| operator.len())
        };
        let kind = if names.contains(&rest[..len]) { Kind::Rule } else { Kind::Bare };
        parts.push(piece.part(&rest[..len], kind));
        rest = &rest[len..];
    }
    parts
}

/// `end-if` is one name, but `E-T` and `expr-term` are subtractions if their parts are rules.
fn name_len(text: &str, names: &Names) -> usize {
    let name = spelling::leading_name(text).trim_end_matches('-');
    if name.len() > letters::MAX_RUN {
        return name.len();
    }
    let is_operand = |part: &str| names.contains(part) || part.chars().nth(1).is_none();
    let has_short_rule = names.are_short && name.split('-').any(|part| names.contains(part));
    let is_terse = |part: &str| ["id", "num"].contains(&part) || !Run::new(part, names).is_name();
    let are_operands =
        name.split('-').all(|part| is_operand(part) || has_short_rule && is_terse(part));
    match name.find('-') {
        Some(len) if are_operands && !names.contains(name) => len,
        _ => name.len(),
    }
}

/// Whether `parts` are a name after a sigil, such as `#define`, or a tag such as `</body>`.
pub(super) fn is_marked_name(parts: &[Piece<'_>]) -> bool {
    let texts: Vec<_> = parts.iter().take(5).map(|part| part.text).collect();
    let name = match texts[..] {
        ["#" | "@" | "%" | "." | "$" | "&" | ":" | "--", name] | ["&", name, ";"] => name,
        ["<", name, ">"] | ["<", "/", name, ">"] | ["<", name, "/", ">"] => name,
        _ => return false,
    };
    name.starts_with(char::is_alphabetic) && !is_short(name)
}

/// How a file writes its symbols.
struct Habits<'a, 't> {
    names: &'a Names,
    /// Whether some alternative has a space in it.
    has_spaces: bool,
    /// Whether punctuation touches a rule's name somewhere.
    joins_punctuation: bool,
    /// Whether letters do.
    joins_letters: bool,
    /// Whether that is the rule rather than a slip.
    mostly_joins_letters: bool,
    /// The rules that are used without any cutting of runs, and the start rule.
    used: FastSet<&'t str>,
    /// The letters and digits that are terminals by themselves.
    alphabet: FastSet<&'t str>,
}

impl<'a, 't> Habits<'a, 't> {
    fn new(alternatives: &[Alternative<'t>], names: &'a Names) -> Self {
        let spaced = alternatives.iter().filter(|alternative| alternative.is_spaced()).count();
        let mut habits = Self {
            names,
            has_spaces: spaced > 0,
            joins_punctuation: false,
            joins_letters: false,
            mostly_joins_letters: false,
            used: alternatives.iter().take(1).map(|first| first.name.text).collect(),
            alphabet: FastSet::default(),
        };
        let mut words = FastSet::default();
        for piece in alternatives.iter().flat_map(|alternative| &alternative.pieces) {
            let parts = if piece.is_divisible() { runs(piece, names) } else { vec![*piece] };
            if is_marked_name(&parts) {
                continue;
            }
            habits.joins_punctuation |= piece.is_joined;
            for part in &parts {
                if part.kind == Kind::Rule {
                    habits.joins_punctuation |= parts.len() > 1;
                    habits.used.insert(part.text);
                } else if part.is_divisible() && part.text.starts_with(char::is_alphanumeric) {
                    words.insert(part.text);
                }
            }
        }
        let mut joined = 0;
        for run in words.iter().map(|word| Run::new(word, names)) {
            let is_several = habits.is_several(&run);
            joined += usize::from(is_several);
            if is_several || run.text.len() == 1 {
                habits
                    .alphabet
                    .extend(run.units.iter().map(|&(text, _)| text).filter(|text| text.len() == 1));
            }
        }
        habits.joins_letters = joined > 0;
        habits.mostly_joins_letters = joined > 0 && joined >= spaced;
        habits
    }

    /// Whether `run` is several symbols, whatever the other runs are.
    fn is_several(&self, run: &Run<'_>) -> bool {
        if run.units.len() < 2 || !run.has(Unit::Rule) {
            return false;
        }
        let is_all_known = !run.has(Unit::Capital);
        let is_only_use = run.rules().any(|rule| !self.used.contains(rule));
        let is_all_rules = run.rules().count() == run.units.len();
        let is_odd_shout =
            !run.has(Unit::Letters) && !run.has(Unit::Other) && !spelling::is_usual_name(run.text);
        match (run.is_name(), self.has_spaces) {
            (true, false) => is_only_use && (is_all_rules || is_odd_shout),
            (true, true) => false,
            (false, false) => is_all_known || is_only_use,
            (false, true) => run.is_plainly_several() || is_all_known && is_only_use,
        }
    }

    /// The symbols of `piece`, which stands in an alternative of `rule`, if they are several.
    fn cut(&self, piece: &Piece<'t>, rule: &str, is_spaced: bool) -> Option<Vec<Piece<'t>>> {
        if !piece.is_divisible() || spelling::ELLIPSES.contains(&piece.text) {
            return None;
        }
        let parts = runs(piece, self.names);
        let joins = self.joins_punctuation || self.joins_letters;
        if is_marked_name(&parts) {
            // `.field` is two symbols where `(expr)` is three, but `#define` may have a rule `define`.
            let is_use = |part: &Piece<'_>| part.kind == Kind::Rule && part.text != rule;
            return (joins && parts.len() == 2 && is_use(&parts[1])).then_some(parts);
        }
        let is_alone = !is_spaced || parts.len() > 1;
        let parts: Vec<_> = parts.iter().flat_map(|part| self.cut_run(part, is_alone)).collect();
        let has_rule = parts.iter().any(|part| part.kind == Kind::Rule);
        let is_operator =
            !piece.text.contains(|c: char| c.is_alphanumeric() || "()[]{},;".contains(c));
        (has_rule || joins && !is_operator).then_some(parts)
    }

    fn cut_run(&self, piece: &Piece<'t>, is_alone: bool) -> Vec<Piece<'t>> {
        if !self.joins_letters
            || piece.kind != Kind::Bare
            || !piece.text.starts_with(char::is_alphanumeric)
            || spelling::means_empty(piece.text)
            || spelling::says_empty(piece.text)
        {
            return vec![*piece];
        }
        let run = Run::new(piece.text, self.names);
        let is_spelt = |text: &str| {
            text.split("").all(|letter| letter.is_empty() || self.alphabet.contains(letter))
        };
        let is_usual = spelling::is_usual_name(run.text);
        let is_like_others = match run.has(Unit::Rule) {
            true => !run.is_name() && (self.mostly_joins_letters || !run.has(Unit::Capital)),
            false => {
                is_spelt(run.text) && !is_usual
                    || !run.is_name() && self.mostly_joins_letters && is_alone
            }
        };
        if run.units.is_empty() || !self.is_several(&run) && !is_like_others {
            return vec![*piece];
        }
        let mut parts = Vec::new();
        for (text, unit) in run.units {
            let is_word =
                spelling::is_usual_name(text) || letters::is_word(text) && !is_spelt(text);
            match unit {
                Unit::Rule => parts.push(piece.part(text, Kind::Rule)),
                Unit::Letters if !is_word => {
                    parts.extend((0..text.len()).map(|at| piece.part(&text[at..=at], Kind::Bare)));
                }
                _ => parts.push(piece.part(text, Kind::Bare)),
            }
        }
        parts
    }
}
