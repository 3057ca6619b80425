use super::ast::{Attribute, BinaryOperator, Block, Expr, ExprKind, Field, Function, Name, Range};
use super::ast::{Statement, StatementKind, UnaryOperator};
use super::literals::{Invalid, attribute, long_bracket, malformed, string};

grammar::grammar! {
    #![nodes(view)]
    type Error = Invalid;

    skip r"[ \t\r\n\x0b\x0c]+";
    // A comment that is not in long brackets runs to the end of its line.
    skip COMMENT = r"--\[=*\[" with long_bracket | r"--([^\[\r\n][^\r\n]*|\[=*([^\[=\r\n][^\r\n]*)?)?";

    #[name = "a name"]
    token NAME = r"[A-Za-z_][A-Za-z0-9_]*";

    // Lua takes a letter or point that touches a number as part of it, as in `3x` or `1..2`.
    #[name = "a number"]
    token NUMBER = r"([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?"
        | r"0[xX]([[:xdigit:]]+\.?[[:xdigit:]]*|\.[[:xdigit:]]+)([pP][+-]?[0-9]+)?"
        | r"([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?[A-Za-z_.]" with malformed
        | r"0[xX]([[:xdigit:]]+\.?[[:xdigit:]]*|\.[[:xdigit:]]+)([pP][+-]?[0-9]+)?[A-Za-z_.]" with malformed;

    #[name = "a string"]
    token STRING = r#""([^"\\\r\n]|\\([abfnrtv\\"'0-9]|\r\n?|\n\r?|z(?-u:\s)*|x[[:xdigit:]]{2}|u\{[[:xdigit:]]+\}))*""#
        | r#"'([^'\\\r\n]|\\([abfnrtv\\"'0-9]|\r\n?|\n\r?|z(?-u:\s)*|x[[:xdigit:]]{2}|u\{[[:xdigit:]]+\}))*'"#
        | r"\[=*\[" with long_bracket;

    left "or";
    left "and";
    left "<" ">" "<=" ">=" "~=" "==";
    left "|";
    left "~";
    left "&";
    left "<<" ">>";
    right "..";
    left "+" "-";
    left "*" "/" "//" "%";
    precedence UNARY;
    right "^";

    hint "if a = 1" => "compare with `==`";
    hint "if a ! b" => "write `~=` for \"not equal\"";

    /// A file, or any other run of statements.
    pub rule block -> Block<'input> {
        mut statements:spanned<statement>* last:spanned<return_statement>? span:@span => {
            statements.extend(last);
            Block { statements, span }
        }
    }

    rule spanned<Kind> -> Statement<'input> {
        kind:Kind span:@span => Statement { kind, span },
    }

    #[name = "a statement"]
    rule statement -> StatementKind<'input> {
        #[node(Empty)] ";" => StatementKind::Empty,
        #[node(Assign)]
        targets:variable ++ "," "=" values:expr ++ "," => StatementKind::Assign { targets, values },
        call:call => StatementKind::Call(call),
        #[node(Label)] "::" name:name "::" => StatementKind::Label(name),
        #[node(Break)] "break" => StatementKind::Break,
        #[node(Goto)] "goto" name:name => StatementKind::Goto(name),
        #[node(Do)] "do" body:block "end" => StatementKind::Do(body),
        #[node(While)]
        "while" condition:expr "do" body:block "end" => StatementKind::While { condition, body },
        #[node(Repeat)]
        "repeat" body:block "until" until:expr => StatementKind::Repeat { body, until },
        #[node(If)] "if" branches:(expr "then" block) ++ "elseif" otherwise:("else" block)? "end"
            => StatementKind::If { branches, otherwise },
        #[node(NumericFor)]
        "for" name:name "=" first:expr "," last:expr step:("," expr)? "do" body:block "end"
            => StatementKind::NumericFor { name, range: Box::new(Range { first, last, step }), body },
        #[node(GenericFor)] "for" names:name ++ "," "in" values:expr ++ "," "do" body:block "end"
            => StatementKind::GenericFor { names, values, body },
        #[node(Function)] "function" path:name ++ "." method:(":" name)? function:function_body
            => StatementKind::Function { path, method, function },
        #[node(LocalFunction)] "local" "function" name:name function:function_body
            => StatementKind::LocalFunction { name, function },
        #[node(Local)] "local" names:(name attribute?) ++ "," values:("=" expr ++ ",")?
            => StatementKind::Local { names, values: values.unwrap_or_default() },
    }

    rule return_statement -> StatementKind<'input> {
        "return" values:expr ** "," ";"? => StatementKind::Return(values),
    }

    rule attribute -> Attribute {
        "<" name:NAME ">" => attribute(name)?,
    }

    rule name -> Name<'input> {
        text:NAME span:@span => Name { text, span },
    }

    rule function_body -> Box<Function<'input>> {
        "(" parameters:name ++ "," rest:("," "...")? ")" body:block "end"
            => Box::new(Function { parameters, is_variadic: rest.is_some(), body }),
        "(" rest:"..."? ")" body:block "end"
            => Box::new(Function { parameters: Vec::new(), is_variadic: rest.is_some(), body }),
    }

    /// An expression.
    #[name = "an expression"]
    pub rule expr -> Expr<'input> {
        #[node(Binary)] left:expr operator:binary_operator right:expr span:@span
            => ExprKind::Binary(left.into(), operator, right.into()).at(span),
        #[node(Unary)] #[prec(UNARY)] operator:unary_operator operand:expr span:@span
            => ExprKind::Unary(operator, operand.into()).at(span),
        #[node(Nil)] "nil" span:@span => ExprKind::Nil.at(span),
        #[node(True)] "true" span:@span => ExprKind::Bool(true).at(span),
        #[node(False)] "false" span:@span => ExprKind::Bool(false).at(span),
        #[node(Ellipsis)] "..." span:@span => ExprKind::Ellipsis.at(span),
        #[node(Number)] text:NUMBER span:@span => ExprKind::Number(text).at(span),
        #[node(Closure)]
        "function" function:function_body span:@span => ExprKind::Function(function).at(span),
        string,
        table,
        prefix,
    }

    // Statements need no separator, so in `a = f (g)()` the bracket could start the next one.
    // Lua takes it as a call, which is what the two `#[prefer]` say.
    rule prefix -> Expr<'input> {
        variable,
        #[prefer] call,
        #[node(Bracketed)]
        "(" inner:expr ")" span:@span => ExprKind::Bracketed(inner.into()).at(span),
    }

    rule call -> Expr<'input> {
        #[prefer] callee:prefix method:(":" name)? arguments:arguments span:@span
            => ExprKind::Call { callee: callee.into(), method: method.map(Box::new), arguments }.at(span),
    }

    rule arguments -> Vec<Expr<'input>> {
        "(" values:expr ** "," ")" => values,
        only:(string | table) => vec![only],
    }

    rule variable -> Expr<'input> {
        #[node(Identifier)] name:NAME span:@span => ExprKind::Variable(name).at(span),
        #[node(Index)]
        table:prefix "[" key:expr "]" span:@span => ExprKind::Index(table.into(), key.into()).at(span),
        #[node(Member)]
        table:prefix "." name:name span:@span => ExprKind::Member(table.into(), name).at(span),
    }

    rule string -> Expr<'input> {
        text:STRING span:@span => ExprKind::String(string(text)?).at(span),
    }

    rule table -> Expr<'input> {
        "{" fields:field **? ("," | ";") "}" span:@span => ExprKind::Table(fields).at(span),
    }

    rule field -> Field<'input> {
        #[node(Positional)] value:expr => Field::Positional(value),
        #[node(Named)] name:name "=" value:expr => Field::Named(name, value),
        #[node(Keyed)] "[" key:expr "]" "=" value:expr => Field::Keyed(key, value),
    }

    rule unary_operator -> UnaryOperator {
        "-" => UnaryOperator::Negate,
        "not" => UnaryOperator::Not,
        "#" => UnaryOperator::Length,
        "~" => UnaryOperator::Complement,
    }

    // Substituted into `expr`, so that each operator brings its precedence.
    #[inline]
    #[name = "an operator"]
    rule binary_operator -> BinaryOperator {
        "or" => BinaryOperator::Or,
        "and" => BinaryOperator::And,
        "<" => BinaryOperator::Less,
        ">" => BinaryOperator::Greater,
        "<=" => BinaryOperator::LessOrEqual,
        ">=" => BinaryOperator::GreaterOrEqual,
        "~=" => BinaryOperator::NotEqual,
        "==" => BinaryOperator::Equal,
        "|" => BinaryOperator::BitOr,
        "~" => BinaryOperator::BitXor,
        "&" => BinaryOperator::BitAnd,
        "<<" => BinaryOperator::ShiftLeft,
        ">>" => BinaryOperator::ShiftRight,
        ".." => BinaryOperator::Concat,
        "+" => BinaryOperator::Add,
        "-" => BinaryOperator::Subtract,
        "*" => BinaryOperator::Multiply,
        "/" => BinaryOperator::Divide,
        "//" => BinaryOperator::FloorDivide,
        "%" => BinaryOperator::Modulo,
        "^" => BinaryOperator::Power,
    }
}
