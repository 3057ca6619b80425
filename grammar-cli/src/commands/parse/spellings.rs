//! Input for a grammar without a lexer: the names of its terminals, or their texts.

use super::input::InputToken;
use crate::read::{Extras, Source, spelling};
use grammar_core::cfg::{Cfg, Symbol, TerminalId};
use grammar_core::util::FastMap;
use grammar_runtime::__private::Cause;
use grammar_runtime::Span;

/// Every way to write each terminal.
pub(crate) struct Spellings {
    words: FastMap<String, TerminalId>,
    /// The lengths of `words`, from the longest.
    lengths: Vec<usize>,
    /// The characters of the terminals that are classes, in order.
    ranges: Vec<(char, char, TerminalId)>,
    /// Whether the grammar says where blanks go, so that they are tokens like any others.
    pub(crate) has_blanks: bool,
}

impl Spellings {
    /// A terminal goes by its name, by what it was declared as, and by either without quotes.
    pub(super) fn new(source: &Source, cfg: &Cfg) -> Self {
        let declared = |terminal| match &source.extras {
            Extras::Block(block) => {
                block.lowered.terminals[terminal].declared.as_ref().map(|name| name.text.clone())
            }
            Extras::Yacc(extras) => extras.aliases.get(&terminal).cloned(),
            Extras::Ebnf(extras) => extras.texts.get(&terminal).cloned(),
            Extras::Bnf => None,
        };
        let terminals = || cfg.terminals.ids().skip(1);
        let mut words: Vec<_> =
            terminals().map(|each| (cfg.terminals[each].name.clone(), each)).collect();
        let mut spellings = Self {
            words: FastMap::default(),
            lengths: Vec::new(),
            ranges: Vec::new(),
            has_blanks: false,
        };
        if let Extras::Ebnf(extras) = &source.extras {
            let classes = extras.classes.iter();
            let ranges = classes.flat_map(|(&terminal, class)| {
                class.iter().map(move |range| (range.start(), range.end(), terminal))
            });
            spellings.ranges = ranges.collect();
            spellings.ranges.sort_unstable();
            spellings.has_blanks = extras.texts.values().any(|text| text == " ")
                || extras.classes.values().any(|class| {
                    class.iter().any(|range| range.end() == ' ')
                        && class.iter().all(|range| range.end() <= ' ')
                });
            // Where a quote is input, `"1"` is three characters.
            let is_input = |quote: char| {
                spellings.class_of(quote).is_some()
                    || extras.texts.values().any(|text| text.starts_with(quote))
            };
            let quotes: Vec<_> = ['"', '\''].into_iter().filter(|&quote| is_input(quote)).collect();
            words.retain(|(name, terminal)| {
                *terminal != TerminalId::ERROR && !name.starts_with(&quotes[..])
            });
            words.extend(described(cfg));
        }
        words.extend(terminals().filter_map(|each| Some((declared(each)?, each))));
        let has_texts = matches!(source.extras, Extras::Ebnf(_));
        let plain = words.iter().map(|(word, terminal)| {
            let unquoted = spelling::unquoted(word).filter(|_| !has_texts);
            (unquoted.unwrap_or(spelling::plain_name(word)).to_owned(), *terminal)
        });
        let plain: Vec<_> = plain.collect();
        for (word, terminal) in words.into_iter().chain(plain) {
            // A yacc alias such as "end of file" must not take three tokens' names.
            let is_several = word.contains(' ')
                && word.split(' ').all(|part| spellings.words.contains_key(part));
            if !word.is_empty()
                && (!is_several || matches!(source.extras, Extras::Bnf | Extras::Ebnf(_)))
            {
                spellings.lengths.push(word.len());
                spellings.words.entry(word).or_insert(terminal);
            }
        }
        spellings.lengths.sort_unstable_by(|a, b| b.cmp(a));
        spellings.lengths.dedup();
        spellings
    }

    /// Whether a text may be cut in several ways, between which only the parser can choose.
    pub(super) fn needs_parser(&self) -> bool {
        !self.ranges.is_empty() || self.has_blanks
    }

    fn class_of(&self, c: char) -> Option<TerminalId> {
        let index = self.ranges.partition_point(|&(_, end, _)| end < c);
        self.ranges.get(index).filter(|&&(start, ..)| start <= c).map(|range| range.2)
    }

    /// The terminals that `text` starts with, each with its length, from the longest.
    fn prefixes(&self, text: &str) -> impl Iterator<Item = (usize, TerminalId)> {
        let words =
            self.lengths.iter().filter_map(|&len| Some((len, *self.words.get(text.get(..len)?)?)));
        let class = text.chars().next().and_then(|c| Some((c.len_utf8(), self.class_of(c)?)));
        words.chain(class)
    }

    /// The same without those that end within a word: `ab` may be `a b`, but `idx` is not `id x`.
    fn matches(&self, text: &str) -> impl Iterator<Item = (usize, TerminalId)> {
        self.prefixes(text).filter(move |&(len, _)| {
            let (own, rest) = text.split_at(len);
            let is_within_word =
                own.ends_with(char::is_alphanumeric) && rest.starts_with(char::is_alphanumeric);
            let is_letter = |len: usize, text: &str| text[..len].chars().nth(1).is_none();
            !is_within_word
                || is_letter(len, own)
                || self.prefixes(rest).any(|(len, _)| is_letter(len, rest))
        })
    }

    /// The token after `offset`: the longest that the parser `can_take`, or else the longest.
    pub(super) fn token(
        &self,
        text: &str,
        offset: usize,
        can_take: impl Fn(u16) -> bool,
    ) -> Option<InputToken> {
        let after = &text[offset..];
        let rest = after.trim_start();
        // Where the grammar has blanks, one is a token if it can be. Elsewhere it only parts tokens.
        let blank = self.matches(after).find(|&(_, terminal)| can_take(terminal.into()));
        let (rest, found) = match blank.filter(|_| self.needs_parser() && rest.len() < after.len())
        {
            Some(blank)
                if self.has_blanks
                    || !self.matches(rest).any(|(_, next)| can_take(next.into())) =>
            {
                (after, Some(blank))
            }
            None if self.has_blanks && !rest.is_empty() && rest.len() < after.len() => {
                (after, self.matches(after).next())
            }
            _ => {
                let taken = self.matches(rest).find(|&(_, terminal)| can_take(terminal.into()));
                (rest, taken.or_else(|| self.matches(rest).next()))
            }
        };
        // Books end their inputs with `$`.
        if rest.is_empty() || found.is_none() && rest.trim_end() == "$" {
            return None;
        }
        let len = found.map_or_else(|| self.unknown_len(rest), |(len, _)| len);
        let start = text.len() - rest.len();
        let read = found.map(|(_, terminal)| terminal.into()).ok_or(Cause::Undeclared);
        Some(InputToken { read, span: Span::new(start, start + len) })
    }

    /// Text that is no token goes on to a blank, or to a token that does not cut a word.
    fn unknown_len(&self, text: &str) -> usize {
        let is_end = |&(at, c): &(usize, char)| {
            let is_within_word = c.is_alphanumeric() && text[..at].ends_with(char::is_alphanumeric);
            c.is_whitespace() || !is_within_word && self.matches(&text[at..]).next().is_some()
        };
        text.char_indices().skip(1).find(is_end).map_or(text.len(), |(at, _)| at)
    }
}

/// A rule such as `letter = ? any letter ?;` lends its name to its terminal.
fn described(cfg: &Cfg) -> impl Iterator<Item = (String, TerminalId)> {
    cfg.rules.entries().filter_map(|(id, rule)| match cfg.bodies(id).next()? {
        &[Symbol::Terminal(only)]
            if rule.productions.len() == 1 && cfg.terminals[only].name.starts_with("? ") =>
        {
            Some((rule.name.clone(), only))
        }
        _ => None,
    })
}
