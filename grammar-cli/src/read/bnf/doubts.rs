//! Warnings for what was read in the plain way, but may be meant otherwise.

use super::alternatives::Alternative;
use super::letters::{Run, Unit};
use super::pieces::{Kind, Names, Piece, is_short};
use super::{extended, unspaced};
use crate::read::{Source, spelling};
use grammar_core::util::{FastMap, FastSet};

const SPACES_OR_QUOTES: &str = "put spaces between its symbols, or quotes round it if it is one";
const FOR_EBNF: &str = "for EBNF, name the file `.ebnf`; or else put the terminals in quotes";

struct Doubts<'a, 't> {
    source: &'a mut Source,
    names: &'a Names,
    terminals: FastSet<&'t str>,
    /// The rules that repeat something, as in `list -> list item`.
    lists: FastSet<&'t str>,
    has_spaces: bool,
}

pub(super) fn warn(source: &mut Source, alternatives: &[Alternative<'_>], names: &Names) {
    let pieces = || alternatives.iter().flat_map(|alternative| &alternative.pieces);
    let terminals = || pieces().filter(|piece| piece.kind != Kind::Rule);
    let is_list = |alternative: &&Alternative<'_>| {
        let Alternative { name, pieces, .. } = alternative;
        let mut ends = pieces.first().into_iter().chain(pieces.last());
        pieces.is_empty() || pieces.len() <= 3 && ends.any(|end| end.text == name.text)
    };
    let mut doubts = Doubts {
        source,
        names,
        terminals: terminals().map(|piece| piece.text).collect(),
        lists: alternatives.iter().filter(is_list).map(|list| list.name.text).collect(),
        has_spaces: alternatives.iter().any(|alternative| alternative.pieces.len() > 1),
    };
    let (mut seen, mut spellings) = (FastSet::default(), FastMap::default());
    for piece in terminals().filter(|piece| seen.insert(piece.text)) {
        if piece.is_divisible() {
            doubts.word(piece);
        }
        let first = *spellings
            .entry(spelling::unquoted(piece.text).unwrap_or(piece.text))
            .or_insert(piece.text);
        if first != piece.text {
            let reading = format!("another terminal than `{first}`");
            doubts.source.read_as(piece.bytes(), &reading, "if they are one, spell them alike");
        }
    }
    for alternative in alternatives {
        doubts.brackets(alternative);
        doubts.repeats(alternative);
    }
    let rules = || alternatives.chunk_by(|a, b| a.name.start == b.name.start);
    rules().flat_map(|rule| rule.windows(2)).for_each(|pair| doubts.cut_group(&pair[0], &pair[1]));
    if rules().all(|rule| rule.len() == 1) {
        alternatives.iter().for_each(|alternative| doubts.other_bars(alternative));
    }
}

/// Whether `text` is like `a-z` or `0..9`.
fn is_range(text: &str) -> bool {
    let mut ends = spelling::ELLIPSES.iter().chain(&["-"]).filter_map(|dots| text.split_once(dots));
    ends.any(|(from, to)| spelling::between(from, to).is_some())
}

impl Doubts<'_, '_> {
    fn word(&mut self, piece: &Piece<'_>) {
        let (text, parts) = (piece.text, unspaced::runs(piece, self.names));
        let is_rule = self.names.are_short && is_short(text) && !text.contains(char::is_numeric)
            || self.names.contains(text.trim_end_matches(spelling::PRIMES));
        let is_tag = self.terminals.contains(&*text.replacen('<', "</", 1));
        if is_rule {
            let help = "give it a rule, or put it in quotes";
            self.source.read_as(piece.bytes(), "a terminal, as it has no rule", help);
        } else if spelling::is_angled(text)
            && self.names.contains(spelling::plain_name(text))
            && !is_tag
        {
            let help = format!("the rule is written `{}`", spelling::plain_name(text));
            self.source.read_as(piece.bytes(), "a terminal", help);
        } else if is_range(text) {
            let help = "for each character in it, write its ends as in `a | ... | z`";
            self.source.read_as(piece.bytes(), "one terminal", help);
        } else if self.may_be_several(text, &parts) {
            self.source.read_as(piece.bytes(), "one terminal", SPACES_OR_QUOTES);
        }
    }

    fn may_be_several(&self, text: &str, parts: &[Piece<'_>]) -> bool {
        let is_known = |text: &str| self.terminals.contains(text) || self.names.contains(text);
        if parts.len() > 1 {
            let has_letters = text.contains(char::is_alphanumeric);
            let has_operator =
                text.contains(['(', ')', '[', ']', '{', '}', '+', '*', '=', ',', ';', '?', '/']);
            let is_brackets =
                text.contains(['(', '[', '{']) && parts.iter().all(|part| is_known(part.text));
            return (has_letters && has_operator || is_brackets)
                && !unspaced::is_marked_name(parts);
        }
        if !text.starts_with(char::is_alphanumeric)
            || text.chars().nth(1).is_none()
            || spelling::is_usual_name(text)
        {
            return false;
        }
        let run = Run::new(text, self.names);
        let letters = || text.split("").filter(|letter| !letter.is_empty());
        let is_spelt = !run.units.is_empty() && letters().all(is_known);
        let holds_rule =
            run.has(Unit::Rule) && !run.has(Unit::Capital) && !run.is_name() && !is_short(text);
        let is_terse =
            !self.has_spaces && !run.is_name() && !run.has(Unit::Capital) && self.names.are_short;
        let is_numbered = run.has(Unit::Letters) && run.has(Unit::Other);
        let holds_small_rule = !self.has_spaces
            && (text.len() < 4 || !run.is_name())
            && letters().any(|letter| self.names.contains(letter));
        // A grammar that lists the alphabet can spell any word.
        let has_alphabet = self.terminals.contains("q") && self.terminals.contains("j");
        is_spelt && !has_alphabet || holds_rule || is_terse && !is_numbered || holds_small_rule
    }

    /// `{ statement }` and `[ sign ] number`, but not `{ stmts }` or `id [ expr ]`.
    fn brackets(&mut self, alternative: &Alternative<'_>) {
        let pieces = &alternative.pieces;
        for (opener, closer) in extended::pairs(pieces) {
            let (before, inside) = (pieces[..opener].last(), &pieces[opener + 1..closer]);
            let (Some(first), Some(last)) = (inside.first(), inside.last()) else { continue };
            let is_operator = first.kind != Kind::Rule
                && !first.text.contains(|c: char| c.is_alphanumeric() || "([{".contains(c));
            let is_continuation = inside.len() > 1 && is_operator;
            let is_extended = match pieces[opener].text {
                "{" => {
                    let is_item = inside.len() == 1
                        && first.kind == Kind::Rule
                        && !self.lists.contains(first.text)
                        && first.text != alternative.name.text;
                    is_continuation
                        || is_item
                        || before.is_some_and(|before| before.text == last.text)
                }
                "[" => {
                    let is_prefix = opener == 0 && closer + 1 < pieces.len() && inside.len() == 1;
                    is_continuation || is_prefix && first.text != alternative.name.text
                }
                _ => is_continuation && pieces.get(closer + 1).is_some_and(|next| next.text == "*"),
            };
            if is_extended {
                let bytes = pieces[opener].start..pieces[closer].bytes().end;
                self.source.read_as(bytes, "symbols, with the brackets as terminals", FOR_EBNF);
            }
        }
    }

    /// Two alternatives that open and close a bracket between them.
    fn cut_group(&mut self, first: &Alternative<'_>, second: &Alternative<'_>) {
        if let ([opener, _, ..], [.., _, closer]) = (&first.pieces[..], &second.pieces[..])
            && extended::pairs(&[*opener, *closer]).len() == 1
            && extended::pairs(&first.pieces).iter().all(|&(index, _)| index > 0)
        {
            self.source.read_as(opener.start..closer.bytes().end, "two alternatives", FOR_EBNF);
        }
    }

    /// `S -> aA / b`, in a file without bars.
    fn other_bars(&mut self, alternative: &Alternative<'_>) {
        let has_joined = alternative.pieces.iter().any(|piece| piece.is_joined);
        for pair in alternative.pieces.windows(2).filter(|_| has_joined) {
            if ["/", "+"].contains(&pair[0].text) && !pair[0].is_joined && !pair[1].is_joined {
                self.source.read_as(
                    pair[0].bytes(),
                    "a terminal",
                    "alternatives are parted by `|`",
                );
            }
        }
    }

    /// `S -> A* b`, but not `R -> R*` or `S -> SS+`.
    fn repeats(&mut self, alternative: &Alternative<'_>) {
        let pieces = &alternative.pieces;
        for (index, pair) in pieces.windows(2).enumerate() {
            let is_repeat = pair[1].is_joined && ["*", "+", "?"].contains(&pair[1].text);
            let is_last = pieces.get(index + 2).is_none_or(|next| !next.is_joined);
            if is_repeat && is_last && pair[0].text != alternative.name.text && pair[0].text != ")"
            {
                self.source.read_as(pair[1].bytes(), "a terminal", FOR_EBNF);
            }
        }
    }
}
