//! Lossless trees.

use grammar_runtime::NodeKind;
use grammar_tests::for_both_families;

for_both_families!(lossless, {
    skip r"\s+" | r"#[^\n]*";
    token NUM = r"[0-9]+";
    left "+";
    rule expr -> u8 { expr plus expr => panic!("no action runs"), NUM => 0, list<expr> => 0 }
    #[inline] rule plus { "+" }
    rule list<X> { "[" X ** "," mark "]" }
    rule mark { (), "!" }
},
    #[test]
    fn show_only_the_users_rules() {
        assert_eq!(Grammar::expr().tree("1 + 2").unwrap().to_string(), "(expr (expr 1) + (expr 2))");
        assert_eq!(Grammar::expr().tree("[1, 2 ]").unwrap().to_string(), "(expr (list [ (expr 1) , (expr 2) (mark) ]))");
        assert_eq!(Grammar::expr().tree("1 +").unwrap_err(), parse("1 +").unwrap_err());
    }

    #[test]
    fn print_back_byte_for_byte() {
        let input = "\u{feff} # one\r\n1 +\t[ ] # end";
        let tree = Grammar::expr().tree(input).unwrap();
        assert_eq!(tree.leaves().map(|leaf| leaf.text().unwrap()).collect::<String>(), input);
        let children = tree.root().children().map(|child| (child.kind(), child.text().unwrap()));
        let (skipped, expr, plus) = (NodeKind::Skipped, NodeKind::Rule("expr"), NodeKind::Token(Terminal::literal("+").unwrap()));
        let wanted = [(skipped, "\u{feff} # one\r\n"), (expr, "1"), (skipped, " "), (plus, "+"), (skipped, "\t"), (expr, "[ ]"), (skipped, " # end")];
        assert_eq!(children.collect::<Vec<_>>(), wanted);
    }

    #[test]
    fn are_built_walked_and_dropped_without_recursion() {
        let input = "[".repeat(100_000) + &"]".repeat(100_000);
        let thread = std::thread::Builder::new().stack_size(128 << 10).spawn(move || {
            let tree = Grammar::expr().max_depth(usize::MAX).tree(&input).unwrap();
            (tree.root().walk().count(), tree.to_string().len())
        });
        assert_eq!(thread.unwrap().join().unwrap(), (1_000_000, 100_000 * "(expr (list [ (mark) ])) ".len() - 1));
    }
);
