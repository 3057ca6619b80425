use grammar_macro::grammar;

pub enum Token { Plus, Pair(u8, u8) }
mod misuse {
    super::grammar! {
        #![ignore_case]
        skip " ";
        soft PLUS as PAIR;
        extern super::Token {
            "+" = super::Token::Plus,
            PLUS = super::Token::Plus,
            PAIR -> u8 = super::Token::Pair(..),
        }
        rule start { "+" "-" PAIR }
    }
}

pub enum Word { From, Name(u32) }
mod soft_without_text {
    super::grammar! {
        extern super::Word { "from" = super::Word::From, NAME -> u32 = super::Word::Name(_) }
        soft "from" as NAME;
        rule start -> u32 { "from" NAME }
    }
}

fn main() {}
