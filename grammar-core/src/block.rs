//! What is known of a `grammar!` block. `pipeline` fills it in.

use crate::cfg::Cfg;
use crate::lexer::Lexer;
use crate::lower::Lowered;
use crate::surface::Surface;
use crate::views::Views;
use grammar_runtime::__private::{Found, Meant, TerminalIndex};

/// A block, as far as it can be known without building the parser's tables.
pub struct Block {
    /// The block as written.
    pub surface: Surface,
    /// Its plain grammar and side tables.
    pub lowered: Lowered,
    /// The built-in lexer, unless the tokens are `extern`.
    pub lexer: Option<Lexer>,
    /// The plain grammar with its `#[inline]` rules substituted, if it is sound.
    pub cfg: Option<Cfg>,
    /// Its typed views, if it has `#![nodes]`.
    pub views: Option<Views>,
    /// Its hints, once the tables are built.
    pub hints: Vec<Hint>,
}

/// A hint, as the runtime's type of this name describes it.
#[derive(Clone, Debug)]
#[allow(missing_docs)]
pub struct Hint {
    pub message: String,
    pub previous: TerminalIndex,
    pub found: Found,
    pub expected: Vec<u8>,
    pub essential: Vec<u8>,
    pub meant: Vec<Meant>,
    pub meant_from: usize,
    pub meant_after: String,
}
