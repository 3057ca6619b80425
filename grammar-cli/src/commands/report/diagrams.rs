//! Railroad diagrams.

use super::anchor;
use crate::output::harmless;
use grammar_core::cfg::{Cfg, RuleId, RuleKind, Symbol};
use railroad::{
    Choice, Diagram, Empty, Link, MultiChoice, Node, NonTerminal, Repeat, Sequence, SimpleEnd,
    SimpleStart, Stack, Terminal,
};

/// A sequence wider than this many pixels wraps.
const MAX_WIDTH: i64 = 900;
/// More alternatives than this, of one symbol each, stand in columns.
const MAX_COLUMN: usize = 12;

type Part = Box<dyn Node>;

pub(super) fn svg(cfg: &Cfg, rule: RuleId) -> String {
    let parts: Vec<Part> = vec![Box::new(SimpleStart), choice(cfg, rule), Box::new(SimpleEnd)];
    let mut diagram = Diagram::new(Sequence::new(parts));
    let size = [("width", diagram.width()), ("height", diagram.height())];
    size.into_iter()
        .for_each(|(name, pixels)| _ = diagram.attr(name.into()).or_insert(pixels.to_string()));
    diagram.to_string().replace('\n', "")
}

fn choice(cfg: &Cfg, rule: RuleId) -> Part {
    let mut bodies: Vec<&[Symbol]> = cfg.bodies(rule).collect();
    // The straight line is the way past an optional part.
    bodies.sort_by_key(|body| !body.is_empty());
    let mut parts: Vec<Part> = bodies.iter().map(|body| sequence(cfg, body)).collect();
    if parts.len() > MAX_COLUMN && bodies.iter().all(|body| body.len() <= 1) {
        let widest = parts.iter().map(|part| part.width()).max().unwrap_or(0);
        let height = parts.len().div_ceil((MAX_WIDTH / (widest + 60)).max(1) as usize);
        let columns = std::iter::from_fn(|| {
            (!parts.is_empty()).then(|| parts.drain(..height.min(parts.len())).collect())
        });
        return Box::new(MultiChoice::new(columns.collect()));
    }
    if parts.len() == 1 { parts.remove(0) } else { Box::new(Choice::new(parts)) }
}

fn sequence(cfg: &Cfg, symbols: &[Symbol]) -> Part {
    let (mut lines, mut width) = (Vec::<Vec<Part>>::new(), MAX_WIDTH);
    for part in symbols.iter().map(|&each| symbol(cfg, each)) {
        width += part.width() + 10;
        match lines.last_mut() {
            Some(line) if width <= MAX_WIDTH => line.push(part),
            _ => {
                width = part.width();
                lines.push(vec![part]);
            }
        }
    }
    let mut lines: Vec<_> = lines.into_iter().map(Sequence::new).collect();
    match lines.len() {
        0 => Box::new(Empty),
        1 => Box::new(lines.remove(0)),
        _ => Box::new(Stack::new(lines)),
    }
}

/// This recurses only as deep as the user's groups nest.
fn symbol(cfg: &Cfg, symbol: Symbol) -> Part {
    let name = harmless(cfg.name(symbol)).into_owned();
    let Symbol::Rule(rule) = symbol else { return Box::new(Terminal::new(name)) };
    match (cfg.rules[rule].kind, cfg.bodies(rule).nth(1)) {
        (RuleKind::List(_), Some([_, separator @ .., item])) => {
            Box::new(Repeat::new(self::symbol(cfg, *item), sequence(cfg, separator)))
        }
        (RuleKind::Choice(_), _) => choice(cfg, rule),
        _ => Box::new(Link::new(NonTerminal::new(name), format!("#{}", anchor(rule)))),
    }
}
