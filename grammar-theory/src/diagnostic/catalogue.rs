//! Everything that can be wrong with a grammar, and the words for it.

use super::Severity;
use std::fmt;

macro_rules! catalogue {
    ($(
        $severity:ident $name:ident $({ $($field:ident: $type:ty),* })?
            => $message:literal $(, help $help:literal)?;
    )*) => {
        /// A kind of fault, with what its message needs.
        #[derive(Clone, Debug, PartialEq, Eq)]
        #[allow(missing_docs, reason = "each variant's message says what its fields are")]
        pub enum Problem {
            $($name $({ $($field: $type),* })?,)*
        }

        #[allow(unused_variables, reason = "a field may serve only the message or only the help")]
        impl Problem {
            pub(super) fn severity(&self) -> Severity {
                match self {
                    $(Self::$name { .. } => Severity::$severity,)*
                }
            }

            pub(super) fn help(&self) -> Option<String> {
                match self {
                    $(Self::$name $({ $($field),* })? => None$(.or(Some(format!($help))))?,)*
                }
            }
        }

        #[allow(unused_variables)]
        impl fmt::Display for Problem {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                match self {
                    $(Self::$name $({ $($field),* })? => write!(f, $message),)*
                }
            }
        }
    };
}

catalogue! {
    // Reading.
    Error Expected { wanted: String, found: String } => "expected {wanted}, found {found}";
    Error BadRust { message: String } => "{message}";
    Error BadAction { message: String } => "this action is not a Rust expression: {message}";
    Error ForeignAction { text: &'static str } => "`{text}` has no meaning in an action",
        help "name the symbol, as in `x:symbol`, and use `x` here";
    Error SwallowedAlternative => "this action runs on into the next alternative", help "put a `,` after the action";
    Error UnknownLifetime { name: String } => "no lifetime is named `'{name}`",
        help "what borrows from the input has the lifetime `'input`";
    Error ImplTrait => "a type in a grammar cannot be `impl Trait`",
        help "name the type, or write `Box<dyn Trait>`; for one that the caller chooses, declare `context<T: Trait>(...)`";
    Error SelfType => "`Self` has no meaning in a grammar", help "write the name of the type";
    Error SelfValue => "an action has no `self`",
        help "pass the value in with `context(name: &mut Type);`, and use `name` here";
    Error BadAlgorithm { message: String } => "{message}";
    Error UnknownOption { name: String } => "unknown option `{name}`",
        help "the options are `algorithm`, `expect`, `input`, `ignore_case`, `stack`, `nodes`, `allow` and `runtime`";
    Error MisplacedAttribute { name: String, place: &'static str, allowed: &'static str }
        => "`#[{name}]` does not apply to {place}", help "{place} takes {allowed}";
    Error Repeated { what: String } => "{what} is given twice", help "remove one of them";
    Error OutOfRange { what: &'static str, least: usize, most: usize }
        => "{what} must be from {least} to {most}";
    Error NestedTooDeeply { limit: usize } => "this nests more than {limit} levels deep",
        help "move the inner part to a rule of its own";
    Error BadCondition => "this is not a condition",
        help "write one as in Rust, such as `#[cfg(feature = \"name\")]`";
    Note AssumedCondition { condition: String, holds: bool } => "`cfg({condition})` is taken to be {holds}",
        help "nothing is set but what `--features` and `--cfg` name";
    Error UnknownPart { path: String } => "cannot find the part `{path}`",
        help "the command line finds a `part!` only in the modules of the same crate";
    Error NothingToExtend { name: String } => "there is no rule `{name}` to extend",
        help "include the part that has it, or leave out `extend`";
    Error TypedExtension { name: String } => "`{name}` has its type where it is declared",
        help "leave out the `-> Type` here";
    Error ExtensionParameters { head: String } => "an extension must have the parameters of its rule",
        help "write `extend rule {head}`";
    Error PatternInRule => "a rule cannot hold a regular expression",
        help "declare it with `token NAME = r\"...\";` and use `NAME` here";
    Error CodeInGroup { what: &'static str } => "a group cannot hold {what}",
        help "bind the whole group, as in `pair:(a b)`, or make it a rule of its own";

    // Reading other notations.
    Error Unclosed { what: &'static str } => "this {what} is never closed";
    Error UnknownDirective { name: String } => "unknown directive `%{name}`";
    Error UndefinedSymbol { name: String } => "`{name}` is not a token, and has no rule",
        help "declare it with `%token {name}`, or give it a rule";
    Error RuleForToken { name: String } => "`{name}` is a token, so it cannot have a rule";
    Error TokenAndRule { name: String } => "`{name}` is a token, so it cannot be declared with `%nterm`";
    Error TokenNumberTaken { number: usize, name: String, owner: String }
        => "{name} cannot have the number {number}, which is that of {owner}";
    Error EmptyWithSymbols => "this alternative is marked `%empty`, but is not empty",
        help "remove `%empty`, or put a `|` between it and the rest";
    Error UnknownVariable { name: String } => "`%define` has no variable `{name}`";
    Error NoRuleFor { name: String } => "`{name}` has no rule",
        help "give it one; a terminal is written without angle brackets, or in quotes";
    Warning ReadAs { text: String, reading: String } => "`{text}` is read as {reading}";
    Warning NoEffect { what: String, reason: &'static str } => "{what} has no effect: {reason}";
    Note Augmented { name: String }
        => "`{name}` augments the grammar, as the LR constructions do again, so they have one state more than in a book",
        help "leave this rule out to get the book's states";
    Note Merge => "`%merge` is not followed: one reading wins by `%dprec`, or else the input is ambiguous";
    Warning Unreachable { name: String } => "rule `{name}` takes part in no sentence";

    // Names.
    Error NoRules => "the grammar has no rule", help "add one, such as `pub rule start {{ \"a\" }}`";
    Error Undefined { name: String } => "no rule or token is named `{name}`",
        help "declare it with `rule {name} {{ ... }}` or `token {name} = ...;`";
    Error DefinedTwice { name: String } => "`{name}` is defined twice", help "rename one of them";
    Error ReservedName { name: String, reason: &'static str }
        => "the name `{name}` is taken: {reason}", help "choose another name";
    Error SkipInRule { name: String } => "`{name}` is a `skip`, so the parser never sees it",
        help "to use it in a rule, declare it with `token`";
    Error FragmentInRule { name: String } => "`{name}` is a fragment, which is only a piece of a pattern",
        help "make a token of it, as in `token NAME = r\"(?&{name})\";`";
    Error NotAToken { name: String } => "`{name}` is a rule, but only a token can stand here";
    Error NoPrecedence { name: String } => "`{name}` has no precedence",
        help "put it on a precedence line, such as `precedence {name};`";
    Error PrecedenceTwice { name: String } => "`{name}` is on two precedence lines",
        help "for a second meaning, declare a label and mark that alternative `#[prec(LABEL)]`";
    Error AmbiguousLiteral { literal: String, names: String }
        => "{literal} is declared more than once", help "use {names} instead";
    Error PartOfToken { literal: String, name: String }
        => "{literal} is only part of the token `{name}`", help "use `{name}` instead";
    Warning UnusedRule { name: String } => "rule `{name}` is never used",
        help "use it, make it `pub`, or mark it `#[allow(unused)]`";
    Warning UnusedToken { name: String } => "token `{name}` is never used",
        help "use it, make it a `skip`, or mark it `#[allow(unused)]`";

    // Rules.
    Error NoAlternatives { name: String } => "rule `{name}` has no alternative",
        help "write `()` for one that matches nothing";
    Error Unproductive { name: String }
        => "rule `{name}` can never be finished: each of its alternatives leads back to it",
        help "add an alternative that ends the recursion";
    Error Cycle { name: String, through: String }
        => "cycle: `{name}` can derive itself{through} without taking any input",
        help "its input would have endlessly many trees; remove this step, or put a token in it";
    Error EmptyRepetition
        => "cycle: this repeats something that can be empty, so it could repeat for ever",
        help "repeat only what takes input, as in `a*` for `(a?)*`";
    Error EndlessEnd => "cycle: `EOF` takes no input, so this could repeat for ever",
        help "take some input in each round, or put the `EOF` after the repetition";
    Error DuplicateAlternative { text: String } => "duplicate alternative `{text}`",
        help "no input can tell the two apart; remove one";
    Error NeedsAction { rule: String, reason: String }
        => "this alternative of `{rule}` needs an action: {reason}",
        help "bind what you need, as in `x:symbol`, and end with `=> value`";
    Error BoundTwice { name: String } => "`{name}` is bound twice in this alternative",
        help "give each symbol a name of its own";
    Error UnknownBinding { name: String } => "no symbol of this alternative is bound to `{name}`",
        help "bind one, as in `{name}:symbol`";
    Error ErrorsNeedType => "`@errors` reports the grammar's `Error`, and this grammar has none",
        help "declare it, as in `type Error = String;`";
    Error SpanOfPart { name: String } => "`{name}` is a part of a value, and only a whole symbol has a span",
        help "bind the symbol to one name, as in `pair:symbol`, and take `@span_of(pair)`";
    Error ArgumentCount { name: String, wanted: usize, given: usize }
        => "`{name}` takes {wanted} in angle brackets, but is given {given}";
    Error TemplateEntry { name: String } => "the template `{name}` cannot be an entry point",
        help "add a `pub rule` that uses it";
    Error EndlessTemplate { name: String } => "the template `{name}` expands without end, or too far",
        help "where a template uses itself, pass its parameters on unchanged";
    Error RecursiveInline { name: String } => "`{name}` uses itself, so it cannot be `#[inline]`",
        help "remove the attribute";
    Error InlineTooLarge { limit: usize }
        => "substituting the `#[inline]` rules here takes the grammar past {limit} productions, or makes one too long",
        help "remove `#[inline]` from some of the rules that this alternative uses";

    // Tokens.
    Error BadPattern { message: String } => "bad regular expression: {message}";
    Error LazyRepeat => "a token takes the longest match, so a lazy repeat has no meaning",
        help "exclude the end from the repeat, as in r#\"\"[^\"]*\"\"# or r\"/\\*([^*]|\\*+[^*/])*\\*+/\", or find it with `with function`";
    Error MisplacedAssertion => "this assertion cannot stand here",
        help "a pattern may start with `^` or `(?m)^`, and end with `$`, `(?m)$`, `\\b`, `\\B`, `(?=...)` or `(?!...)`";
    Error AssertionInLookAhead => "a look-ahead can hold no assertion but a `$` at its end";
    Error AssertionInLanguage => "an assertion such as `^`, `$` or `\\b` looks outside the match, which rules cannot do";
    Error LookBehind => "a pattern cannot look behind",
        help "start it with `(?m)^` for the start of a line, or mark the token `#[contextual]` to let the parser decide";
    Error UnboundedLookAhead => "a look-ahead must have a bounded length, or lexing would not be linear",
        help "give each repeat in it a limit, as in `{{0,8}}`, or look further with `scan function`";
    Error UnknownFragment { name: String } => "no fragment is named `{name}`",
        help "declare it with `fragment {name} = r\"...\";`";
    Error RecursiveFragment { name: String } => "fragment `{name}` uses itself",
        help "a regular expression cannot nest; use a repeat, a rule, or `with function`";
    Error FragmentsTooLarge => "with its fragments in place, this pattern is too long or nests too deeply";
    Warning UnusedFragment { name: String } => "fragment `{name}` is never used",
        help "use it in a pattern, as `(?&{name})`, or remove it";
    Warning ByteOrCharacter { digits: String }
        => "this pattern has Unicode in it, so here `\\x{digits}` is a character of two bytes, not the byte",
        help "write `(?-u:\\x{digits})` for the byte, or `\\u{{{digits}}}` for the character";
    Error MatchesEmpty => "this pattern matches the empty string",
        help "a token must take some input: write `+` for `*`, and make the token optional in the rule";
    Error MatchesNothing => "this pattern can match nothing at all";
    Error Shadowed { loser: String, winner: String }
        => "{loser} can never match: {winner} always beats it",
        help "at equal length a literal wins, then the earlier declaration; reorder them or narrow one";
    Error AlwaysSkipped { loser: String } => "{loser} can never match: a `skip` always takes its text",
        help r#"leave that text out of the `skip`; where line breaks matter, skip r"[ \t]+" and not r"\s+""#;
    Warning OutsideItsMode { name: String, before: String }
        => "this can never match: after {before} the lexer is in a mode that has no {name}",
        help "a mode has only the tokens that are declared in it; declare one there, or write `mode name extends main`";
    Warning NeverInItsMode { name: String, mode: String }
        => "this can never match: it starts in the lexer's mode `{mode}`, which has no {name}",
        help "a mode has only the tokens that are declared in it, and those of a mode that it `extends`";
    Warning LiteralLikePattern => "this plain string is a literal, but it looks like a regular expression",
        help "write a raw string, as in r\"[0-9]+\"; to match these very characters, escape them in one";
    Warning BlankSkipped { name: String } => "{name} is skipped wherever it follows other blanks",
        help "the longest match wins, so leave it out of the `skip`, as in r\"[ \\t]+\"";
    Error LexerTooLarge { limit: usize } => "this pattern takes the lexer past its limit of {limit} states",
        help "shorten its counted repeats, or match the rest with `with function`";
    Error BytesInText => "a byte string needs `#![input(bytes)]`", help "add that option, or remove the `b`";
    Error UnknownMode { name: String } => "no mode is named `{name}`",
        help "declare it with `mode {name} {{ ... }}`";
    Warning UnusedMode { name: String } => "mode `{name}` is never entered",
        help "end a token with `push {name}`";
    Error ModeExtendsItself { name: String } => "mode `{name}` extends itself";
    Error ScanWithoutState => "`scan` needs a `state`",
        help "declare its type, as in `state Pending;`, or `state ();` if there is nothing to remember";
    Error StateBorrows => "the lexer's state cannot borrow", help "keep offsets, lengths or copies in it";
    Error LayoutLacks { line: &'static str } => "this `layout` lacks a line", help "add `{line};`";
    Error BadJoin { name: String } => "{name} cannot be a bracket of `join`",
        help "a bracket is a token with a pattern, and either opens or closes";
    Error SkipsLineBreaks => "this `skip` swallows the line breaks that `layout` needs",
        help r##"leave them out of it, as in r"[ \t]+" or r"#[^\r\n]*""##;
    Error NotWithExtern { what: &'static str } => "{what} belongs to the built-in lexer, but the grammar has `extern` tokens",
        help "remove it, and do this in your own lexer";
    Error NotInExtern { literal: String } => "{literal} is not in the `extern` block",
        help "add a line such as `{literal} = Token::Variant,`";
    Error NoValueHole => "the pattern of a token with a value needs a `_`",
        help "the value is what `_` stands for, or a tuple if there are several";
    Error UnevenHoles => "the choices of this pattern have different numbers of `_`",
        help "each `_` is a part of the value; pass over other fields with `..`";
    Error SoftWithoutValue { keyword: String, name: String }
        => "{keyword} cannot stand for `{name}`, as it has no value of that token's type",
        help "give its line in `extern` that type, as in `{keyword} -> Type = Token::Variant(_)`";
    Error UnknownLiteral { literal: String } => "no rule or token has the literal {literal}";

    // Typed views.
    Error NoViewName { rule: String, name: String }
        => "the view of `{rule}` would be called `{name}`, which is no name for a type",
        help "name it with `#[node(Name)]` before the rule";
    Error ViewNameTaken { name: String, owner: &'static str }
        => "this view would be called `{name}`, as {owner} is",
        help "choose another name with `#[node(Name)]`, before a rule or an alternative";
    Error MethodTaken { name: String } => "every view has a method `{name}` already",
        help "give this binding another name";
    Error NodeOfInline { rule: String } => "`{rule}` is `#[inline]`, so it has no node to name",
        help "remove one of the two attributes";
    Error ViewTooLarge { limit: usize }
        => "with its `#[inline]` rules in place, this alternative has more than {limit} parts, too many for a view",
        help "remove `#[inline]` from some of the rules that it uses";

    // Hints.
    Error HintParses => "the example of this hint has no error",
        help "give an input that the start rule refuses, with the mistake that the hint is for";
    Error HintNeedsTerminals => "this example cannot be lexed at compile time, as that takes your own code",
        help "give it as terminals, as in `hint [NAME \"(\" \",\"] => \"...\";`";
    Error HintMeansAnError => "what this hint means has an error too, or is the example again",
        help "give the example as it should have been written; it may stop before its end";
    Warning HintRepeated => "an earlier hint is for the same error, so this one is never shown",
        help "remove one of them";

    // Tables.
    Error TooLarge { what: &'static str, limit: usize } => "the grammar has more than {limit} {what}";
    Error AutomatonTooLarge { algorithm: &'static str, limit: usize }
        => "the {algorithm} automaton has more than {limit} states";
    Error Conflict { kind: &'static str, lookahead: String, summary: String }
        => "{kind} conflict on {lookahead}{summary}";
    Error ForkUnderLl => "forks are for the LR algorithms",
        help "remove `#[fork]`, or the `#![algorithm]` line; `ll(k)` can look up to 8 tokens ahead";
    Error Tie { phrase: String, reading: String } => "a fork leaves a tie in `{phrase}`: {reading}",
        help "say which wins with `#[rank(1)]` on one alternative, or with precedence lines";
    Warning SoftKeywordWins { keyword: String, name: String, sentence: String }
        => "{keyword} is never read as `{name}` where the keyword can come, so `{sentence}` is refused",
        help "write `#[fork]` before `soft` to try both readings";
    Error WrongExpectation { kind: &'static str, expected: usize, found: usize }
        => "{kind} conflicts: expected {expected}, but found {found}";
    Error HiddenLeftRecursion { name: String, before: String }
        => "`{name}` is left-recursive behind `{before}`, which can be empty",
        help "no parser can tell how many empty ones to take; mark the empty rule `#[inline]`, or write the alternative with and without it";
    Error TransformTooLarge { name: String, limit: usize }
        => "rewriting `{name}` takes the grammar past {limit} productions";
    Warning SilentDifference { prefix: String, lookahead: String, lalr: String, exact: String }
        => "after `{prefix}`, with {lookahead} next, LALR(1) {lalr} but LR(1) {exact}";
    Warning IdlePrecedence { names: String } => "the precedence of {names} settles no conflict",
        help "remove it, or check that it names the token or label that you mean";
    Warning NeverReduced { text: String }
        => "the alternative `{text}` can never be used: it loses every conflict",
        help "remove it, or change the precedence or `#[prefer]` that it loses to";
}
