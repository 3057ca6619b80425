//! The `layout` block.

use super::names::Target;
use super::{Lowering, TerminalInfo};
use crate::diagnostic::Problem;
use crate::lexer::{Layout, PatternSpec};
use crate::meaning::TypeId;
use crate::surface::LayoutToken;
use crate::util::Id;
use grammar_runtime::__private::{Outcome, TerminalIndex};

impl<'a> Lowering<'a> {
    pub(super) fn declare_layout(&mut self) {
        let Some(layout) = &self.surface.layout else { return };
        let [newline, indent, dedent] = [&layout.newline, &layout.indent, &layout.dedent]
            .map(|token| self.declare_layout_token(token.as_ref()?));
        let lacking = match (&layout.newline, &layout.indent, &layout.dedent) {
            (None, ..) => Some("newline NEWLINE"),
            (_, Some(_), None) => Some("dedent DEDENT"),
            (_, None, Some(_)) => Some("indent INDENT"),
            (_, None, None) => layout.tab.map(|_| "indent INDENT"),
            _ => None,
        };
        if let Some(line) = lacking.filter(|_| !self.surface.incomplete) {
            self.report(Problem::LayoutLacks { line }.at(layout.location));
        }
        self.out.lexer.layout = newline.map(|newline| Layout {
            newline,
            blocks: indent.zip(dedent),
            joins: Vec::new(),
            tab: layout.tab,
        });
    }

    fn declare_layout_token(&mut self, token: &'a LayoutToken) -> Option<TerminalIndex> {
        let LayoutToken { attributes, name } = token;
        let id = self.out.cfg.terminals.next_id();
        let (declared, attributes) = (Some(name.clone()), attributes.clone());
        let info = TerminalInfo { declared, attributes, ..TerminalInfo::default() };
        self.declare(name, Target::Terminal(id))
            .then(|| self.add_terminal(name.text.clone(), TypeId::TEXT, info).into())
    }

    /// Resolves the brackets, and gives every mode the line breaks that nothing else takes.
    pub(super) fn finish_layout(&mut self) {
        let Some(written) = &self.surface.layout else { return };
        // With room for every token of one byte, the scanner needs no test of the bounds.
        let mut joins = vec![0; 128];
        for (word, change) in
            written.joins.iter().flat_map(|(open, close)| [(open, 1), (close, -1)])
        {
            let Some(terminal) = self.terminal(word) else { continue };
            joins.resize(joins.len().max(terminal.index() + 1), 0);
            let is_layouts = [&written.newline, &written.indent, &written.dedent]
                .into_iter()
                .flatten()
                .any(|token| token.name.text == word.spelling());
            if joins[terminal.index()] == -change || is_layouts || terminal.index() < 2 {
                self.report(Problem::BadJoin { name: word.spelling() }.at(word.location()));
            }
            joins[terminal.index()] = change;
        }
        let lexer = &mut self.out.lexer;
        let (Some(layout), Some(token)) = (&mut lexer.layout, &written.newline) else { return };
        layout.joins = joins;
        let outcome = Outcome { terminal: Some(layout.newline), ..Outcome::default() };
        let location = token.name.location;
        let owner = lexer.add_owner(format!("token `{}`", token.name.text), location);
        for mode in (0..=u8::MAX).take(lexer.modes) {
            let breaks = PatternSpec::regex(r"\r\n|\r|\n", mode, outcome, owner, location);
            lexer.patterns.push(PatternSpec { inherited: u8::MAX, ..breaks });
        }
    }
}
