//! The derivation that a tree stands for.

use crate::Failure;
use grammar_core::cfg::Cfg;
use grammar_runtime::{NodeKind, Tree};

/// The most nodes in a tree whose derivation is shown, as that grows with their square.
const MAX_NODES: usize = 5_000;

/// Every sentential form, from the start rule to the input.
pub(super) fn forms(
    cfg: &Cfg,
    tree: &Tree<'_, u16, [u8]>,
    leftmost: bool,
) -> Result<Vec<String>, Failure> {
    if tree.root().descendants().count() > MAX_NODES {
        return Err(Failure::Fault(format!(
            "the tree has more than {MAX_NODES} nodes, too many to show its derivation"
        )));
    }
    let (mut form, mut forms) = (vec![tree.root()], Vec::new());
    loop {
        let names = form.iter().filter_map(|node| match node.kind() {
            NodeKind::Rule(name) => Some(name),
            NodeKind::Token(terminal) => {
                cfg.terminals.get(usize::from(terminal)).map(|terminal| &*terminal.name)
            }
            _ => None,
        });
        forms.push(
            Some(names.collect::<Vec<_>>().join(" "))
                .filter(|text| !text.is_empty())
                .unwrap_or("ε".into()),
        );
        let mut rules =
            (0..form.len()).filter(|&index| matches!(form[index].kind(), NodeKind::Rule(_)));
        let Some(index) = (if leftmost { rules.next() } else { rules.next_back() }) else {
            return Ok(forms);
        };
        form.splice(index..=index, form[index].children());
    }
}
