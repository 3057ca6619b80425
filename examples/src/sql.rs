//! A SQL `SELECT`. It shows keywords in any case, soft keywords, optional clauses and a template.

#[derive(Debug, PartialEq)]
pub struct Select<'a> {
    pub columns: Vec<(Expr<'a>, Option<&'a str>)>,
    pub table: &'a str,
    pub filter: Option<Expr<'a>>,
    pub order: Vec<(Expr<'a>, Direction)>,
    pub limit: Option<u64>,
}

#[derive(Debug, PartialEq)]
pub enum Expr<'a> {
    Column(&'a str),
    Number(u64),
    Text(String),
    Compare(Box<[Expr<'a>; 2]>, &'a str),
    All(Vec<Expr<'a>>),
    Any(Vec<Expr<'a>>),
}

#[derive(Debug, PartialEq)]
pub enum Direction {
    Ascending,
    Descending,
}

/// The only one of `parts`, or all of them joined.
fn join<'a>(mut parts: Vec<Expr<'a>>, several: fn(Vec<Expr<'a>>) -> Expr<'a>) -> Expr<'a> {
    if parts.len() == 1 { parts.remove(0) } else { several(parts) }
}

grammar::grammar! {
    #![ignore_case]
    type Error = std::num::ParseIntError;

    skip r"\s+" | r"--[^\n]*";
    #[name = "a name"]
    token NAME = r"[\p{XID_Start}_]\p{XID_Continue}*";
    #[name = "a number"]
    token NUMBER = r"[0-9]+";
    #[name = "a string"]
    token STRING = r"'([^']|'')*'";

    // These are keywords only where one can stand, so a column may be called `order` or `desc`.
    soft "order" "by" "asc" "desc" "limit" as NAME;

    pub rule select -> Select<'input> {
        "select" columns:commas<(expr ("as" NAME)?)>
        "from" table:NAME
        filter:("where" expr)?
        order:("order" "by" commas<(expr direction)>)?
        limit:("limit" number)?
        ";"?
            => Select { columns, table, filter, order: order.unwrap_or_default(), limit },
    }

    rule commas<Item> -> Vec<Item> { Item ++ "," }

    rule direction -> Direction {
        "asc"? => Direction::Ascending,
        "desc" => Direction::Descending,
    }

    #[name = "an expression"]
    rule expr -> Expr<'input> { parts:conjunction ++ "or" => join(parts, Expr::Any) }

    rule conjunction -> Expr<'input> { parts:comparison ++ "and" => join(parts, Expr::All) }

    rule comparison -> Expr<'input> {
        a:operand operator:("=" | "<>" | "<" | ">") b:operand => Expr::Compare([a, b].into(), operator),
        operand,
    }

    rule operand -> Expr<'input> {
        name:NAME => Expr::Column(name),
        value:number => Expr::Number(value),
        text:STRING => Expr::Text(text[1..text.len() - 1].replace("''", "'")),
        "(" expr ")",
    }

    rule number -> u64 { digits:NUMBER => digits.parse()? }
}
