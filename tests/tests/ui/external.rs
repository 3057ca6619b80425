use grammar_macro::grammar;

pub enum Token { Plus, Pair(u8, u8) }
mod misuse {
    super::grammar! {
        #![ignore_case]
        skip " ";
        soft "+" as PAIR;
        extern super::Token {
            "+" = super::Token::Plus,
            PAIR -> u8 = super::Token::Pair(_, _),
        }
        rule start { "+" "-" PAIR }
    }
}

fn main() {}
