//! What ends every rule without being part of it: `;`, `.` or `,`, or a number such as `(3)`.

use super::pieces::{Kind, Piece, Rule};
use crate::read::{Source, spelling};

pub(super) fn remove(source: &mut Source, rules: &mut [Rule<'_>]) {
    remove_numbers(rules);
    let Some(last) = rules.first().and_then(|rule| rule.pieces().last().copied()) else { return };
    let Some(mark) = [";", ".", ","].into_iter().find(|&mark| ends_with(&last, mark)) else {
        return;
    };
    // A list of rules with commas ends with a full stop, or with nothing.
    let listed = if mark == "," { rules.len() - 1 } else { rules.len() };
    let is_ended = |rule: &Rule<'_>| rule.pieces().last().is_some_and(|last| ends_with(last, mark));
    if listed == 0 || !rules[..listed].iter().all(is_ended) || is_terminal(rules, mark) {
        return;
    }
    let end = last.bytes().end;
    if !is_terminator(rules) {
        let help = format!("remove it if it only ends the rule, or else write `\"{mark}\"`");
        return source.read_as(end - 1..end, "a terminal, though every rule ends with it", help);
    }
    let help = format!("the terminal is written `\"{mark}\"`");
    source.note_as(end - 1..end, "the end of a rule, since every rule has one", help);
    for (index, rule) in rules.iter_mut().enumerate() {
        let Some(line) = rule.lines.iter_mut().rfind(|line| !line.is_empty()) else { continue };
        let is_marked =
            |last: &mut Piece<'_>| ends_with(last, mark) || index == listed && ends_with(last, ".");
        if let Some(last) = line.pop_if(is_marked).filter(|last| last.text.len() > 1) {
            line.push(last.part(&last.text[..last.text.len() - 1], Kind::Bare));
        }
    }
}

fn ends_with(piece: &Piece<'_>, mark: &str) -> bool {
    piece.kind == Kind::Bare
        && piece.text.ends_with(mark)
        && !spelling::ELLIPSES.contains(&piece.text)
}

/// The last piece of each alternative of `rule` but the last.
fn inner_ends<'a, 't>(rule: &'a Rule<'t>) -> impl Iterator<Item = &'a Piece<'t>> {
    let pairs = rule.pieces().zip(rule.pieces().skip(1));
    pairs.filter(|(_, next)| next.kind == Kind::Bar).map(|(piece, _)| piece)
}

/// Whether each alternative has the mark, as in `S -> a ; | b ;`, and none has it twice.
fn is_terminal(rules: &[Rule<'_>], mark: &str) -> bool {
    let ends = || rules.iter().flat_map(inner_ends);
    let is_doubled =
        |rule: &Rule<'_>| rule.pieces().nth_back(1).is_some_and(|piece| ends_with(piece, mark));
    ends().next().is_some()
        && ends().all(|end| ends_with(end, mark))
        && !rules.iter().any(is_doubled)
}

/// Whether it can hardly be chance that all rules end alike.
fn is_terminator(rules: &[Rule<'_>]) -> bool {
    let has_choices = rules.iter().any(|rule| inner_ends(rule).next().is_some());
    let is_plain = |rule: &Rule<'_>| {
        let mut backwards = rule.pieces().rev();
        let (last, before) = (backwards.next(), backwards.next());
        let is_empty =
            |piece: &Piece<'_>| spelling::means_empty(piece.text.trim_end_matches([';', '.', ',']));
        let is_on_own_line =
            rule.lines.len() > 1 && rule.lines.last().is_some_and(|line| line.len() == 1);
        let is_alone = last.is_some_and(|last| last.text.len() == 1);
        last.is_some_and(is_empty) || is_alone && (is_on_own_line || before.is_some_and(is_empty))
    };
    let quotes_terminals =
        rules.iter().all(|rule| rule.pieces().rev().skip(1).all(|piece| piece.kind != Kind::Bare))
            && rules.iter().flat_map(Rule::pieces).any(|piece| piece.kind == Kind::Quoted);
    // `:` and `=` come from yacc and ISO, which both end their rules.
    let has_signs = rules.iter().all(|rule| matches!(rule.arrow.text, ":" | "="));
    has_signs
        || rules.len() >= if has_choices { 2 } else { 4 }
        || quotes_terminals
        || rules.iter().any(is_plain)
}

/// Removes `(1)`, `(2)` and so on, if every line ends with the next.
fn remove_numbers(rules: &mut [Rule<'_>]) {
    let mut lines: Vec<_> = rules.iter_mut().flat_map(|rule| &mut rule.lines).collect();
    let number = |line: &[Piece<'_>]| {
        let last = line.last().filter(|last| !last.is_joined && line.len() > 1)?;
        last.text.strip_prefix(['(', '['])?.strip_suffix([')', ']'])?.parse::<u32>().ok()
    };
    let are_counted = lines.windows(2).all(|pair| {
        number(pair[0])
            .zip(number(pair[1]))
            .is_some_and(|(above, own)| own.checked_sub(above) == Some(1))
    });
    if lines.len() > 1 && are_counted {
        lines.iter_mut().for_each(|line| _ = line.pop());
    }
}
