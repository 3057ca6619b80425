//! The two Lua grammars, each with the variants that the build script derives from it.

// For `literals`.
use grammar_examples::lua::ast;

macro_rules! variants {
    ($grammar:literal) => {
        pub mod ll1 {
            include!(concat!(env!("OUT_DIR"), "/", $grammar, "_ll1.rs"));
        }

        /// With an `error` alternative in `statement`.
        pub mod with_error {
            include!(concat!(env!("OUT_DIR"), "/", $grammar, "_error.rs"));
        }

        /// With a name for each literal. Its `tokenize` feeds `external`.
        pub mod lexer {
            include!(concat!(env!("OUT_DIR"), "/", $grammar, "_lexer.rs"));
        }

        /// With `extern` for its lexer, whose imports stay behind.
        #[allow(unused_imports)]
        pub mod external {
            use super::lexer::Terminal as Lexed;
            include!(concat!(env!("OUT_DIR"), "/", $grammar, "_extern.rs"));
        }
    };
}

pub mod counting {
    pub use crate::lua::count as plain;

    variants!("lua_count");
}

pub mod typed {
    use super::literals;
    pub use grammar_examples::lua as plain;
    use grammar_examples::lua::ast;

    variants!("lua_tree");
}

// The example keeps the functions that its actions call to itself.
#[allow(dead_code)]
#[path = "../../../examples/src/lua/literals.rs"]
mod literals;
