//! The typed views of `#![nodes]`.

use grammar_runtime::__private::{Entries, Lexer, Lexicon, Parse, Settings, Tables};
use grammar_runtime::{Node, TerminalKind, Tree};
use grammar_tests::trees::{Chopping, Dice};

fn text<T: Copy>(node: Node<'_, '_, T>) -> String {
    node.text().unwrap().to_owned()
}

/// The tree of `input` in chunks of a few records each, so that most children lie in another.
fn chopped<G: Lexicon<Input = str>>(input: &str, seed: u64) -> Tree<'_, G::Terminal> {
    let mut sink = Chopping::new(G::Terminal::VOCABULARY, seed);
    let parse = Parse::<_, Entries<128>>::new(<G as Tables>::FULL_SYNTAX, Settings::new(0));
    parse.run(Lexer::<G>::new(G::LEXER, input), drop, &mut sink).unwrap();
    sink.builder.finish(Some(input), &[], G::Terminal::from_index)
}

macro_rules! under {
    ($($module:ident: $algorithm:meta),*) => { $(mod $module {
        use super::*;

        grammar_macro::grammar! {
            #![$algorithm]
            #![nodes(ast)]
            skip r"\s+";
            token NAME = r"[a-z]+";
            token NUM = r"[0-9]+";
            left "+" "-";

            /// A whole file.
            pub rule file { items:item* }
            rule item { function, constant, table }
            rule function { "fn" name:NAME "(" parameters:NAME ** "," ")" result:("->" r#type)? body:block<expr> }
            rule constant { "let" mutable:"mut"? name:NAME "=" value:expr ";", "use" name:NAME ";" }
            rule table { "table" rows:(NAME (":" NUM+)?) **? ("," | ";") "." mixed:(NUM | NAME "=" NUM) "." }
            rule r#type { r#ref:"&"? name:NAME }
            rule block<Inside> { "{" inside:Inside ++ ";" "}" }
            rule expr {
                #[node(Sum)] left:expr operator:sign right:expr,
                #[node(Number)] digits:NUM,
                #[node(Broken)] "(" error ")",
                block<expr>,
            }
            #[inline] rule sign { "+", "-" }
        }

        fn show_expr(expr: ast::Expr<'_, '_>) -> String {
            assert_eq!(ast::Expr::cast(expr.node()), Some(expr));
            match expr {
                ast::Expr::Sum(sum) => {
                    format!("({} {} {})", show_expr(sum.left()), text(sum.operator()), show_expr(sum.right()))
                }
                ast::Expr::Number(number) => text(number.digits()),
                ast::Expr::Broken(_) => "?".into(),
                ast::Expr::Block(block) => show_block(block),
            }
        }

        fn show_block(block: ast::Block<'_, '_>) -> String {
            format!("{{{}}}", block.inside().map(show_expr).collect::<Vec<_>>().join(" "))
        }

        /// Calls every method.
        fn show(item: ast::Item<'_, '_>) -> String {
            assert_eq!(ast::Rule::of(item.node()), Some(ast::Rule::Item));
            let shown = match item {
                ast::Item::Function(each) => {
                    let result = each.result().map(|result| (result.r#ref().is_some(), text(result.name())));
                    let parameters: Vec<_> = each.parameters().map(text).collect();
                    format!("{} {parameters:?} {result:?} {}", text(each.name()), show_block(each.body()))
                }
                ast::Item::Constant(each) => {
                    format!("{:?} {} {:?}", each.mutable().map(text), text(each.name()), each.value().map(show_expr))
                }
                ast::Item::Table(each) => {
                    let rows = each.rows().map(|(name, numbers)| (text(name), numbers.map(|all| all.map(text).collect::<Vec<_>>())));
                    format!("{:?} {:?}", rows.collect::<Vec<_>>(), each.mixed().map(text).collect::<Vec<_>>())
                }
            };
            shown.replace('"', "")
        }

        #[test]
        fn each_binding_gives_its_children_wherever_chunks_end() {
            let whole = Grammar::file().tree(SAMPLE).unwrap();
            for tree in (0..40).map(|seed| chopped::<Grammar>(SAMPLE, seed)).chain([whole]) {
                assert_eq!(ast::File::cast(tree.root()).unwrap().items().map(show).collect::<Vec<_>>(), SHOWN);
            }
        }

        #[test]
        fn a_view_casts_only_its_own_nodes() {
            let tree = Grammar::file().tree("let a = 1 + 2;").unwrap();
            let nodes = || tree.root().descendants();
            assert_eq!(nodes().filter_map(ast::Sum::cast).map(|sum| text(sum.node())).collect::<Vec<_>>(), ["1 + 2"]);
            assert_eq!((nodes().filter_map(ast::Expr::cast).count(), nodes().filter_map(ast::Function::cast).count()), (3, 0));
            assert_eq!(nodes().filter_map(ast::Rule::of).take(3).collect::<Vec<_>>(), [ast::Rule::File, ast::Rule::Item, ast::Rule::Constant]);
        }

        #[test]
        fn no_method_panics_on_a_recovered_tree() {
            let (mut dice, mut items) = (Dice(3), 0);
            for _ in 0..40 {
                let mut damaged = SAMPLE.to_owned();
                for _ in 0..=dice.below(2) {
                    let range = dice.range(&damaged, 6);
                    damaged.replace_range(range, dice.pick(&["", "(", "}", "$", " fn ", "+"]));
                }
                for parser in [Grammar::file(), Grammar::file().without_repair()] {
                    let (tree, _) = parser.recover_tree(&damaged);
                    items += ast::File::cast(tree.root()).unwrap().items().map(show).count();
                    tree.root().descendants().filter_map(ast::Expr::cast).for_each(|expr| _ = show_expr(expr));
                }
            }
            assert!(items > 240, "{items}");
        }
    })* };
}

under!(lalr1: algorithm(lalr1), ll1: algorithm(ll1), glr: algorithm(glr));

const SAMPLE: &str = "fn f(a, b) -> &t { 1 + 2 - 3; { 4 } } fn g() { 5 } let mut x = 6; use y;
    table a: 1 2, b; c: 3, . d = 4 . table . 5 .";
const SHOWN: [&str; 6] = [
    "f [a, b] Some((true, t)) {((1 + 2) - 3) {4}}",
    "g [] None {5}",
    "Some(mut) x Some(6)",
    "None y None",
    "[(a, Some([1, 2])), (b, None), (c, Some([3]))] [d, =, 4]",
    "[] [5]",
];

#[test]
fn children_of_one_kind_are_told_apart_by_their_place() {
    // In a function, where a module cannot see the names round it.
    grammar_macro::grammar! {
        #![algorithm(ll(3))]
        #![nodes(ast)]
        skip " ";
        token NAME = r"[a-z]+";
        pub rule line { first:NAME? last:NAME ":" odd:NAME ++ NAME ":" runs:("-" NAME ++ ",")* end:(";" | EOF) }
    }
    for seed in 0..20 {
        let trees =
            ["a : b c d : - e, f - g", "a b : c : ;"].map(|input| chopped::<Grammar>(input, seed));
        let [one, other] = [0, 1].map(|index| ast::Line::cast(trees[index].root()).unwrap());
        assert_eq!((one.first(), text(one.last()), one.end()), (None, "a".into(), None));
        assert_eq!(one.odd().map(text).collect::<Vec<_>>(), ["b", "d"]);
        assert_eq!(
            one.runs().map(|run| run.map(text).collect()).collect::<Vec<String>>(),
            ["ef", "g"]
        );
        assert_eq!(
            [other.first(), Some(other.last()), other.end()].map(|node| text(node.unwrap())),
            ["a", "b", ";"]
        );
    }
    let (unfinished, _) = Grammar::line().without_repair().recover_tree("a b :");
    assert_eq!(ast::Line::cast(unfinished.root()), None);
}

#[test]
fn views_may_have_the_names_of_the_prelude_and_of_keywords() {
    grammar_macro::grammar! {
        #![nodes(r#mod)]
        #![input(bytes)]
        pub rule option { some:some? node_:node result:r#rule }
        rule some { "a" }
        rule node { #[node(Letter)] clone:"b", #[node(Letter)] "c" clone:some, "d" }
        #[node(Law)] rule r#rule { r#match:"e" }
    }
    let tree = Grammar::option().tree(b"cae").unwrap();
    let option = r#mod::Option::cast(tree.root()).unwrap();
    let letter = r#mod::Letter::cast(option.node_().node()).unwrap();
    assert_eq!((option.some(), letter.clone().text()), (None, Some(&b"a"[..])));
    assert_eq!(option.result().r#match().span().range(), 2..3);
    assert_eq!(r#mod::Rule::of(option.result().node()), Some(r#mod::Rule::Law));
}

#[test]
fn views_work_on_extern_tokens() {
    grammar_macro::grammar! {
        #![nodes(ast)]
        extern char { "," = ',', DIGIT -> char = _ }
        pub rule digits { all:DIGIT ++ "," }
    }
    let tree = Grammar::digits().tree([('1', 0..1), (',', 1..2), ('2', 5..6)]).unwrap();
    assert!(
        ast::Digits::cast(tree.root()).unwrap().all().map(|digit| digit.span().start).eq([0, 5])
    );
}

#[test]
fn a_literal_is_found_at_compile_time() {
    grammar_macro::grammar! {
        #![ignore_case]
        pub rule word { "ÉTÉ", "kelvin" }
    }
    const SUMMER: Terminal = Terminal::literal("été").unwrap();
    assert!(matches!(Terminal::literal("Été"), Some(SUMMER)));
    assert_eq!(Terminal::literal("\u{212a}ELVIN"), Terminal::literal("kelvin"));
    assert_eq!(
        [Terminal::literal("ét"), Terminal::literal("étés"), Terminal::literal("ètè")],
        [None; 3]
    );
}

#[test]
fn a_view_that_cannot_be_made_is_an_error() {
    let cases = [
        (r#"rule rule { "a" }"#, "this view would be called `Rule`, as the enum of all rules is"),
        (
            r#"rule a_b { a__b } rule a__b { "a" }"#,
            "this view would be called `AB`, as another view is",
        ),
        (
            r#"rule a { #[node(B)] "a", b } rule b { "b" }"#,
            "this view would be called `B`, as another view is",
        ),
        (r#"rule _1 { "a" }"#, "the view of `_1` would be called `1`, which is no name for a type"),
        (
            r#"rule self_ { "a" }"#,
            "the view of `self_` would be called `Self`, which is no name for a type",
        ),
        (r#"rule a { node:"a" }"#, "every view has a method `node` already"),
        (
            r#"rule a { b } #[inline] rule b { #[node(C)] "b" }"#,
            "`b` is `#[inline]`, so it has no node to name",
        ),
        (
            r#"rule a { x:b } #[inline] rule b { "(" b ")", "b" }"#,
            "`b` uses itself, so it cannot be `#[inline]`",
        ),
    ];
    for (rules, wanted) in cases {
        let (_, found) =
            grammar_core::Block::read(format!("#![nodes(ast)] {rules}").parse().unwrap());
        assert_eq!(found.iter().map(|each| each.problem.to_string()).collect::<Vec<_>>(), [wanted]);
    }
}
