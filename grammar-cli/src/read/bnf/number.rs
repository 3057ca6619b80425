//! From alternatives in pieces to a plain grammar.

use super::alternatives::Alternative;
use super::pieces::{Kind, Names, Piece};
use crate::read::{Source, spelling};
use grammar_core::cfg::{
    self, Attributes, Cfg, MAX_PRODUCTIONS, RuleId, RuleKind, Symbol, TerminalId,
};
use grammar_core::diagnostic::{Location, Problem};
use grammar_core::util::{FastMap, FastSet};

struct Numbering<'a> {
    source: &'a mut Source,
    names: &'a Names,
    cfg: Cfg,
    rules: FastMap<String, RuleId>,
    terminals: FastMap<String, TerminalId>,
    /// The arrows that start rules in this file.
    arrows: FastSet<&'a str>,
    /// The terminals such as `</b>`, which show that `<b>` is one too.
    closing_tags: FastSet<&'a str>,
}

pub(super) fn number<'a>(
    source: &'a mut Source,
    alternatives: &[Alternative<'a>],
    names: &'a Names,
) -> Cfg {
    if alternatives.len() > MAX_PRODUCTIONS {
        let problem = Problem::TooLarge { what: "productions", limit: MAX_PRODUCTIONS };
        source.diagnostics.push(problem.at(Location::WHOLE));
        return Cfg::default();
    }
    let texts = alternatives.iter().flat_map(|each| &each.pieces).map(|piece| piece.text);
    let mut numbering = Numbering {
        source,
        names,
        cfg: Cfg::default(),
        rules: FastMap::default(),
        terminals: [("error".into(), TerminalId::ERROR)].into_iter().collect(),
        arrows: alternatives
            .iter()
            .map(|each| each.arrow)
            .filter(|arrow| crate::read::heading::arrow(arrow).is_some())
            .collect(),
        closing_tags: texts.filter(|text| text.starts_with("</")).collect(),
    };
    let rules: Vec<_> = alternatives.iter().map(|each| numbering.rule(&each.name)).collect();
    for (index, (alternative, &rule)) in alternatives.iter().zip(&rules).enumerate() {
        let mut pieces = &alternative.pieces[..];
        // Some books end the start rule with the end of input, which is implied here.
        if rule == rules[0] && pieces.last().is_some_and(|last| last.text == "$") {
            pieces.split_off_last();
        }
        let bodies = match elided(alternatives, index) {
            Some(texts) => texts.iter().map(|text| vec![numbering.terminal(text)]).collect(),
            None => vec![pieces.iter().map(|piece| numbering.symbol(piece)).collect()],
        };
        let location = numbering.source.locate(alternative.bytes.clone());
        for symbols in bodies {
            let attributes = Attributes::default();
            numbering.cfg.add_alternative(cfg::Alternative { rule, symbols, location, attributes });
        }
    }
    let Numbering { source, mut cfg, .. } = numbering;
    source.finish(&mut cfg, rules.first().copied());
    cfg
}

/// The terminals for which the alternative at `index` stands, if it is the `...` in `a | ... | z`.
fn elided(alternatives: &[Alternative<'_>], index: usize) -> Option<Vec<String>> {
    let sole = |index: usize| {
        let other = alternatives.get(index)?;
        if let [only] = other.pieces[..] { Some((only.text, other.name.start)) } else { None }
    };
    let (dots, rule) = sole(index).filter(|(text, _)| spelling::ELLIPSES.contains(text))?;
    let neighbours = [sole(index.checked_sub(1)?)?, sole(index + 1)?];
    let [from, to] = neighbours.map(|(text, own)| if own == rule { text } else { dots });
    let plain = |text| spelling::unquoted(text).unwrap_or(text);
    let (first, last) = spelling::between(plain(from), plain(to))?;
    Some((first..=last).map(|c| from.replace(plain(from), &c.to_string())).collect())
}

impl Numbering<'_> {
    fn rule(&mut self, name: &Piece<'_>) -> RuleId {
        *self.rules.entry(spelling::key(name.text)).or_insert_with(|| {
            self.cfg.add_rule(name.text, RuleKind::Written, self.source.locate(name.bytes()))
        })
    }

    fn terminal(&mut self, name: &str) -> Symbol {
        Symbol::Terminal(
            *self.terminals.entry(name.into()).or_insert_with(|| self.cfg.add_terminal(name)),
        )
    }

    fn symbol(&mut self, piece: &Piece<'_>) -> Symbol {
        let text = piece.text;
        if piece.kind != Kind::Quoted && self.names.contains(text) {
            return Symbol::Rule(self.rule(piece));
        }
        let is_tag = || self.closing_tags.contains(&*text.replacen('<', "</", 1));
        if piece.kind == Kind::Angled && !self.terminals.contains_key(text) && !is_tag() {
            self.source.lacks_rule(piece.bytes(), &self.cfg);
        } else if text == "$" || self.arrows.contains(text) && !piece.is_joined {
            let reason = match text {
                "$" => "it is the end of input",
                _ => "it starts a rule, which needs a line of its own",
            };
            let error =
                self.source.add(Problem::ReservedName { name: text.into(), reason }, piece.bytes());
            error.help = vec![format!("the terminal is written `\"{text}\"`")];
        }
        self.terminal(text)
    }
}
