//! The views of the Lua example, and its formatter.

use grammar_examples::lua::ast::{self, ExprKind, StatementKind};
use grammar_examples::lua::{self, Grammar, Terminal, view};
use grammar_runtime::{NodeKind, Span};
use grammar_tests::trees::{Dice, check_navigation};

#[allow(dead_code, clippy::duplicate_mod)]
#[path = "../../../examples/src/lua/literals.rs"]
mod literals;

type Node<'a> = grammar_runtime::Node<'a, 'a, Terminal>;

const SAMPLE: &str = include_str!("../../../examples/data/sample.lua");
/// What the sample lacks.
const REST: &str =
    "::top:: goto top; while not a do break end repeat local b <close>, c = ... until #b > -1
for i = 1, 2, 3 do f{ [1] = nil; x = true, false } end
for k, v in g'' do if k then elseif v then (a).b[c] = function(...) end else do return end end end
function a.b:c(d, ...) return end local function e() end";

fn text(node: Node<'_>) -> &str {
    node.text().unwrap()
}

/// The root's own span has the skipped text round it too.
fn span_of_tokens(node: Node<'_>) -> Span {
    let rules = node.children().filter(|child| view::Rule::of(*child).is_some());
    rules
        .map(Node::span)
        .reduce(Span::to)
        .unwrap_or(Span::new(node.span().start, node.span().start))
}

fn block<'a>(block: view::Block<'a, 'a>) -> ast::Block<'a> {
    let each = block.statements().chain(block.last()).map(|spanned| {
        let kind = match view::ReturnStatement::cast(spanned.kind()) {
            Some(last) => StatementKind::Return(last.values().map(expr).collect()),
            None => statement(view::Statement::cast(spanned.kind()).unwrap()),
        };
        ast::Statement { kind, span: spanned.node().span() }
    });
    ast::Block { statements: each.collect(), span: span_of_tokens(block.node()) }
}

fn statement<'a>(statement: view::Statement<'a, 'a>) -> StatementKind<'a> {
    use view::Statement as View;
    match statement {
        View::Empty(_) => StatementKind::Empty,
        View::Assign(each) => StatementKind::Assign {
            targets: each.targets().map(variable).collect(),
            values: each.values().map(expr).collect(),
        },
        View::Call(each) => StatementKind::Call(call(each)),
        View::Label(each) => StatementKind::Label(name(each.name())),
        View::Break(_) => StatementKind::Break,
        View::Goto(each) => StatementKind::Goto(name(each.name())),
        View::Do(each) => StatementKind::Do(block(each.body())),
        View::While(each) => {
            StatementKind::While { condition: expr(each.condition()), body: block(each.body()) }
        }
        View::Repeat(each) => {
            StatementKind::Repeat { body: block(each.body()), until: expr(each.until()) }
        }
        View::If(each) => StatementKind::If {
            branches: each.branches().map(|(test, body)| (expr(test), block(body))).collect(),
            otherwise: each.otherwise().map(block),
        },
        View::NumericFor(each) => {
            let range = ast::Range {
                first: expr(each.first()),
                last: expr(each.last()),
                step: each.step().map(expr),
            };
            StatementKind::NumericFor {
                name: name(each.name()),
                range: range.into(),
                body: block(each.body()),
            }
        }
        View::GenericFor(each) => StatementKind::GenericFor {
            names: each.names().map(name).collect(),
            values: each.values().map(expr).collect(),
            body: block(each.body()),
        },
        View::Function(each) => StatementKind::Function {
            path: each.path().map(name).collect(),
            method: each.method().map(name),
            function: function(each.function()),
        },
        View::LocalFunction(each) => StatementKind::LocalFunction {
            name: name(each.name()),
            function: function(each.function()),
        },
        View::Local(each) => {
            let attribute =
                |each: view::Attribute<'a, 'a>| literals::attribute(text(each.name())).ok();
            let names = each.names().map(|(own, marked)| (name(own), marked.and_then(attribute)));
            StatementKind::Local {
                names: names.collect(),
                values: each.values().into_iter().flatten().map(expr).collect(),
            }
        }
    }
}

fn name<'a>(name: view::Name<'a, 'a>) -> ast::Name<'a> {
    ast::Name { text: text(name.text()), span: name.node().span() }
}

fn function<'a>(function: view::FunctionBody<'a, 'a>) -> Box<ast::Function<'a>> {
    let parameters = function.parameters().into_iter().flatten().map(name).collect();
    ast::Function {
        parameters,
        is_variadic: function.rest().is_some(),
        body: block(function.body()),
    }
    .into()
}

fn expr<'a>(whole: view::Expr<'a, 'a>) -> ast::Expr<'a> {
    use ast::{BinaryOperator::*, UnaryOperator::*};
    use view::Expr as View;
    let kind = match whole {
        View::Binary(each) => {
            let spellings = "or and < > <= >= ~= == | ~ & << >> .. + - * / // % ^".split(' ');
            let operators = [
                Or,
                And,
                Less,
                Greater,
                LessOrEqual,
                GreaterOrEqual,
                NotEqual,
                Equal,
                BitOr,
                BitXor,
                BitAnd,
            ];
            let tighter = [
                ShiftLeft,
                ShiftRight,
                Concat,
                Add,
                Subtract,
                Multiply,
                Divide,
                FloorDivide,
                Modulo,
                Power,
            ];
            let mut known = spellings.zip(operators.into_iter().chain(tighter));
            let (_, operator) =
                known.find(|known| known.0 == text(each.operator())).unwrap_or(("", Add));
            ExprKind::Binary(expr(each.left()).into(), operator, expr(each.right()).into())
        }
        View::Unary(each) => {
            let operator = match text(each.operator().node()) {
                "-" => Negate,
                "not" => Not,
                "#" => Length,
                _ => Complement,
            };
            ExprKind::Unary(operator, expr(each.operand()).into())
        }
        View::Nil(_) => ExprKind::Nil,
        View::True(_) => ExprKind::Bool(true),
        View::False(_) => ExprKind::Bool(false),
        View::Ellipsis(_) => ExprKind::Ellipsis,
        View::Number(each) => ExprKind::Number(text(each.text())),
        View::Closure(each) => ExprKind::Function(function(each.function())),
        View::String(each) => return string(each),
        View::Table(each) => return table(each),
        View::Prefix(each) => return prefix(each),
    };
    kind.at(whole.node().span())
}

fn prefix<'a>(prefix: view::Prefix<'a, 'a>) -> ast::Expr<'a> {
    match prefix {
        view::Prefix::Variable(each) => variable(each),
        view::Prefix::Call(each) => call(each),
        view::Prefix::Bracketed(each) => {
            ExprKind::Bracketed(expr(each.inner()).into()).at(each.node().span())
        }
    }
}

fn call<'a>(call: view::Call<'a, 'a>) -> ast::Expr<'a> {
    let only = call.arguments().only().map(|only| {
        view::String::cast(only).map_or_else(|| table(view::Table::cast(only).unwrap()), string)
    });
    let arguments = call.arguments().values().into_iter().flatten().map(expr).chain(only).collect();
    let (callee, method) = (prefix(call.callee()).into(), call.method().map(name).map(Box::new));
    ExprKind::Call { callee, method, arguments }.at(call.node().span())
}

fn variable<'a>(variable: view::Variable<'a, 'a>) -> ast::Expr<'a> {
    let kind = match variable {
        view::Variable::Identifier(each) => ExprKind::Variable(text(each.name())),
        view::Variable::Index(each) => {
            ExprKind::Index(prefix(each.table()).into(), expr(each.key()).into())
        }
        view::Variable::Member(each) => {
            ExprKind::Member(prefix(each.table()).into(), name(each.name()))
        }
    };
    kind.at(variable.node().span())
}

fn string<'a>(string: view::String<'a, 'a>) -> ast::Expr<'a> {
    // One that a repair has made up has no text.
    let token = Some(text(string.text())).filter(|token| !token.is_empty());
    let bytes = token.and_then(|token| literals::string(token).ok()).unwrap_or_default();
    ExprKind::String(bytes).at(string.node().span())
}

fn table<'a>(table: view::Table<'a, 'a>) -> ast::Expr<'a> {
    let fields = table.fields().map(|field| match field {
        view::Field::Positional(each) => ast::Field::Positional(expr(each.value())),
        view::Field::Named(each) => ast::Field::Named(name(each.name()), expr(each.value())),
        view::Field::Keyed(each) => ast::Field::Keyed(expr(each.key()), expr(each.value())),
    });
    ExprKind::Table(fields.collect()).at(table.node().span())
}

fn check_against_actions(source: &str) {
    let tree = Grammar::block().tree(source).unwrap();
    assert!(block(view::Block::cast(tree.root()).unwrap()) == lua::parse(source).unwrap());
}

/// The tokens and comments, and what is no token.
fn words(source: &str) -> Vec<String> {
    let code = lua::without_shebang(source);
    let (tree, _) = Grammar::block().recover_tree(&code);
    let leaves = tree.leaves().filter(|leaf| leaf.kind() != NodeKind::Skipped);
    leaves.map(|leaf| text(leaf).to_owned()).collect()
}

fn check_formatter(source: &str) {
    let (formatted, errors) = lua::format(source);
    assert!(errors.is_empty() && words(&formatted) == words(source));
    assert!(lua::format(&formatted).0 == formatted);
}

#[test]
fn the_views_give_the_tree_that_the_actions_build() {
    check_against_actions(&lua::without_shebang(SAMPLE));
    check_against_actions(&format!("do {REST} end ").repeat(30));
}

#[test]
#[ignore = "needs GRAMMAR_CORPUS"]
fn they_do_for_every_real_file() {
    crate::lua::sources().iter().for_each(|source| check_against_actions(source));
}

#[test]
#[ignore = "needs GRAMMAR_CORPUS"]
fn real_files_are_formatted_without_loss() {
    crate::lua::sources().iter().step_by(24).for_each(|source| check_formatter(source));
}

#[test]
fn no_method_panics_after_damage() {
    let (mut dice, mut statements) = (Dice(4), 0);
    for _ in 0..20 {
        let mut source = format!("do {} end {REST}", lua::without_shebang(SAMPLE));
        for _ in 0..=dice.below(3) {
            let range = dice.range(&source, 12);
            source.replace_range(range, dice.pick(&["", "(", " end ", "'", "--[[", "é", " = "]));
        }
        for parser in [Grammar::block(), Grammar::block().without_repair()] {
            let (tree, _) = parser.recover_tree(&source);
            check_navigation(tree.root());
            statements += block(view::Block::cast(tree.root()).unwrap()).statements.len();
        }
        let visible = |text: &str| text.split_whitespace().collect::<String>();
        assert_eq!(visible(&lua::format(&source).0), visible(&source));
    }
    assert!(statements > 200, "{statements}");
}

#[test]
fn the_formatter_keeps_comments_and_goes_on_after_errors() {
    let source = "#!/bin/lua\nlocal  t<const> ={1,- -2 ;[ k ]=f (a . b)}--one\n\n\n\nif not t[ 1 ]then\n-- two\nrun( function( )\nreturn#t\nend )\n      else :: a :: end";
    let wanted = "#!/bin/lua\nlocal t <const> = { 1, - -2; [k] = f(a.b) } --one\n\nif not t[1] then\n  -- two\n  run(function()\n    return #t\n  end)\nelse ::a:: end\n";
    assert_eq!(lua::format(source), (wanted.to_owned(), Vec::new()));
    let (formatted, errors) = lua::format("x=1  $  \r\nif x then\r\ny=f( 1,2 )end");
    assert_eq!((&*formatted, errors.len()), ("x = 1  $\r\nif x then\r\n  y = f(1, 2) end\r\n", 1));
    [SAMPLE, REST].into_iter().for_each(check_formatter);
}
