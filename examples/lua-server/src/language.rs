//! Completion, colours, folding and an outline, all read from the tree.

use crate::file::File;
use crate::lua::{Terminal, view};
use grammar::{NodeKind, Span};
use lsp_types::{CompletionItem, CompletionItemKind, DocumentSymbol, FoldingRange};
use lsp_types::{Position, SemanticToken, SemanticTokens, SymbolKind};
use std::collections::BTreeSet;

type Node<'a> = grammar::Node<'a, 'a, Terminal>;

pub const TOKEN_TYPES: [&str; 8] =
    ["comment", "string", "number", "keyword", "operator", "variable", "property", "parameter"];

/// The text of a terminal that is a literal. Those display in quotes.
pub fn literal(terminal: Terminal) -> Option<String> {
    Some(terminal.to_string().strip_prefix('"')?.strip_suffix('"')?.into())
}

fn keyword(terminal: Terminal) -> Option<String> {
    literal(terminal).filter(|text| text.starts_with(char::is_alphabetic))
}

/// The keywords that can stand at the word under the cursor, and if a name can, the file's names.
pub fn completions(file: &File, position: Position) -> Vec<CompletionItem> {
    let (document, offset) = (&file.document, file.offset(position));
    let start =
        document.text()[..offset].trim_end_matches(|c: char| c.is_alphanumeric() || c == '_').len();
    let expected = document.expected_at(start);
    let mut names = BTreeSet::new();
    if expected.clone().any(|terminal| terminal == Terminal::NAME) {
        let all =
            document.root().leaves().filter(|leaf| leaf.kind() == NodeKind::Token(Terminal::NAME));
        let others = all.filter(|name| name.span().start != start && !name.span().is_empty());
        names.extend(others.filter_map(Node::text));
    }
    let item =
        |label, kind| CompletionItem { label, kind: Some(kind), ..CompletionItem::default() };
    let keywords =
        expected.filter_map(keyword).map(|label| item(label, CompletionItemKind::KEYWORD));
    keywords
        .chain(names.into_iter().map(|name| item(name.into(), CompletionItemKind::VARIABLE)))
        .collect()
}

pub fn semantic_tokens(file: &File) -> SemanticTokens {
    let (mut data, mut previous) = (Vec::new(), Position::default());
    for leaf in file.document.root().leaves() {
        let Some(name) = token_type(leaf) else { continue };
        let token_type = TOKEN_TYPES.iter().take_while(|other| **other != name).count() as u32;
        let (whole, lines) = (leaf.span(), file.range(leaf.span()));
        // Not every client takes a token of several lines.
        for line in
            (lines.start.line..=lines.end.line).filter_map(|line| file.lines.line(line as usize))
        {
            let part = file.range(Span::new(whole.start.max(line.start), whole.end.min(line.end)));
            let (start, length) =
                (part.start, part.end.character.saturating_sub(part.start.character));
            if length > 0 {
                let delta_line = start.line - previous.line;
                let delta_start =
                    start.character - if delta_line == 0 { previous.character } else { 0 };
                data.push(SemanticToken {
                    delta_line,
                    delta_start,
                    length,
                    token_type,
                    token_modifiers_bitset: 0,
                });
                previous = start;
            }
        }
    }
    SemanticTokens { result_id: None, data }
}

fn token_type(leaf: Node<'_>) -> Option<&'static str> {
    Some(match leaf.kind() {
        NodeKind::Trivia(Terminal::COMMENT) => "comment",
        NodeKind::Token(Terminal::STRING) => "string",
        NodeKind::Token(Terminal::NUMBER) => "number",
        NodeKind::Token(Terminal::NAME) => {
            let owner = view::Name::cast(leaf.parent()?).and_then(|name| name.node().parent());
            match owner.and_then(view::Rule::of) {
                Some(view::Rule::Variable | view::Rule::Call | view::Rule::Field) => "property",
                Some(view::Rule::FunctionBody) => "parameter",
                _ => "variable",
            }
        }
        NodeKind::Token(terminal) if keyword(terminal).is_some() => "keyword",
        NodeKind::Token(_) => "operator",
        _ => return None,
    })
}

/// The functions, blocks, tables and comments that have lines to hide. The last line stays visible.
pub fn folds(file: &File) -> Vec<FoldingRange> {
    let is_foldable = |node: &Node<'_>| match view::Rule::of(*node) {
        Some(view::Rule::FunctionBody | view::Rule::Table) => true,
        Some(view::Rule::Statement) => {
            node.children().any(|child| view::Block::cast(child).is_some())
        }
        _ => node.kind() == NodeKind::Trivia(Terminal::COMMENT),
    };
    let ranges =
        file.document.root().descendants().filter(is_foldable).map(|node| file.range(node.span()));
    let folds =
        ranges.filter(|range| range.end.line > range.start.line + 1).map(|range| FoldingRange {
            start_line: range.start.line,
            end_line: range.end.line - 1,
            ..FoldingRange::default()
        });
    folds.collect()
}

/// The functions and locals of the file, each function with those of its own body.
pub fn outline(file: &File) -> Vec<DocumentSymbol> {
    view::Block::cast(file.document.root()).map(|block| symbols(file, block, 0)).unwrap_or_default()
}

fn symbols(file: &File, block: view::Block<'_, '_>, depth: usize) -> Vec<DocumentSymbol> {
    /// Clients refuse JSON that nests very deeply.
    const MAX_DEPTH: usize = 32;
    let mut all = Vec::new();
    for statement in block.statements().filter_map(|spanned| view::Statement::cast(spanned.kind()))
    {
        let mut add = |name: Span, function: Option<view::FunctionBody<'_, '_>>| {
            let body = function.filter(|_| depth < MAX_DEPTH).map(|function| function.body());
            #[allow(deprecated, reason = "the field must be given, though it is of no use")]
            let symbol = DocumentSymbol {
                name: file.document.text()[name.range()].into(),
                kind: if function.is_some() { SymbolKind::FUNCTION } else { SymbolKind::VARIABLE },
                range: file.range(statement.node().span()),
                selection_range: file.range(name),
                children: body.map(|body| symbols(file, body, depth + 1)),
                detail: None,
                tags: None,
                deprecated: None,
            };
            // A name that a repair has made up is empty.
            all.extend((!name.is_empty()).then_some(symbol));
        };
        match statement {
            view::Statement::Function(each) => {
                let names = each.path().chain(each.method()).map(|name| name.node().span());
                add(names.reduce(Span::to).unwrap_or_default(), Some(each.function()));
            }
            view::Statement::LocalFunction(each) => {
                add(each.name().node().span(), Some(each.function()))
            }
            view::Statement::Local(each) => {
                each.names().for_each(|(name, _)| add(name.node().span(), None))
            }
            _ => {}
        }
    }
    all
}
