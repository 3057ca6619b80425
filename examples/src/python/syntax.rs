//! The grammar.
//!
//! Where one token cannot tell two phrases apart, a rule takes both, and an action in `checks`
//! refuses what does not belong. So the target of an assignment is read as an expression.

use super::ast::{Comparison as Cmp, ExprKind as E, PatternKind as P, StmtKind as S, *};
use super::checks::{self, Invalid, ParameterItem, store, store_name};
use super::{build, literals, strings};

grammar::grammar! {
    type Error = Invalid;

    // ---- Tokens ----

    skip r"[ \t\x0c]+";
    skip COMMENT = r"#[^\r\n\x00]*";
    // A backslash joins two lines, if there is a second.
    skip r"\\\r?\n(?=(?s:.))" | r"\\\r(?=[^\n])";

    layout {
        #[name = "the end of the line"] newline NEWLINE;
        #[name = "an indented block"] indent INDENT;
        #[name = "the end of the block"] dedent DEDENT;
        join "(" ")", "[" "]", "{" "}", FIELD FIELD_END, FIELD FORMAT_END;
    }

    // As in CPython, any character beyond ASCII is taken here, and judged with the whole name.
    #[name = "a name"]
    token NAME = r"[A-Za-z_[^\x00-\x7f]][A-Za-z0-9_[^\x00-\x7f]]*";
    soft "case" as NAME;
    // Only a later token tells `match (a):` from `match (a)`, and `type a` from `type.a`.
    #[fork] soft "match" "type" as NAME;

    fragment DIGITS = r"[0-9](_?[0-9])*";
    fragment WHOLE = r"[1-9](_?[0-9])*|0(_?0)*|0[xX](_?[0-9a-fA-F])+|0[oO](_?[0-7])+|0[bB](_?[01])+";
    fragment POINTED = r"(?&DIGITS)\.(?&DIGITS)?|\.(?&DIGITS)";
    fragment REAL = r"(?&POINTED)|((?&POINTED)|(?&DIGITS))[eE][+-]?(?&DIGITS)";
    // A keyword may touch a number, as in `1if a else 2`, but these may not.
    #[name = "an integer"]
    token INT = r"(?&WHOLE)" | r"((?&WHOLE)|((?&REAL)|(?&DIGITS))[jJ]?)(as|from)|0o" with literals::malformed;
    #[name = "a float"]
    token FLOAT = r"(?&REAL)";
    #[name = "an imaginary number"]
    token IMAGINARY = r"((?&REAL)|(?&DIGITS))[jJ]";

    fragment PREFIX = r"(?i:[rub]|br|rb)?";
    fragment ESCAPE = r"\\([^\x00]|\r\n)";
    #[name = "a string"]
    token STRING = r#"(?&PREFIX)''(?!')"# | r#"(?&PREFIX)""(?!")"#
        | r#"(?&PREFIX)'([^'\\\r\n\x00]|(?&ESCAPE))+'"#
        | r#"(?&PREFIX)"([^"\\\r\n\x00]|(?&ESCAPE))+""#
        | r#"(?&PREFIX)'''('{0,2}([^'\\\x00]|(?&ESCAPE)))*'''"#
        | r#"(?&PREFIX)"""("{0,2}([^"\\\x00]|(?&ESCAPE)))*""""#;

    // An f-string has a mode for each way to open it, which knows the quote that closes it.
    token F_SINGLE = r"(?i)f'" push single;
    token F_DOUBLE = r#"(?i)f""# push double;
    token F_LONG_SINGLE = r"(?i)f'''" push long_single;
    token F_LONG_DOUBLE = r#"(?i)f""""# push long_double;
    token RF_SINGLE = r"(?i)(rf|fr)'" push raw_single;
    token RF_DOUBLE = r#"(?i)(rf|fr)""# push raw_double;
    token RF_LONG_SINGLE = r"(?i)(rf|fr)'''" push raw_long_single;
    token RF_LONG_DOUBLE = r#"(?i)(rf|fr)""""# push raw_long_double;
    mode single extends escaped { token SINGLE = "'" pop; }
    mode double extends escaped { token DOUBLE = "\"" pop; }
    mode long_single extends escaped { token LONG_SINGLE = "'''" pop; }
    mode long_double extends escaped { token LONG_DOUBLE = "\"\"\"" pop; }
    mode raw_single extends raw { token RAW_SINGLE = "'" pop; }
    mode raw_double extends raw { token RAW_DOUBLE = "\"" pop; }
    mode raw_long_single extends raw { token RAW_LONG_SINGLE = "'''" pop; }
    mode raw_long_double extends raw { token RAW_LONG_DOUBLE = "\"\"\"" pop; }

    mode fields { #[name = r#""{""#] token FIELD = r"\{" push field; }
    mode raw extends fields {
        #[name = "text"]
        token TEXT = r#"([^{}\\'"\r\n\x00]|\\[^{}N\x00]|\\\r\n)+"# | r#"['"]|\\N?|\{\{|\}\}"#;
        #[name = "a line break"]
        token LINE_BREAK = r"\r\n?|\n";
    }
    mode escaped extends raw { #[name = "a named escape"] token NAMED_ESCAPE = r"\\N\{[-A-Za-z0-9 ]*\}"; }
    mode field extends main {
        #[name = "a conversion"] token CONVERSION = r"![rsa]";
        // `{a:=1}` has the format `=1`.
        #[name = "a format"] token FORMAT = r":=?" switch format;
        #[name = r#""}""#] token FIELD_END = r"\}" pop;
    }
    mode format extends fields {
        #[name = "text"]
        token FORMAT_TEXT = r"([^{}\\\x00]|\\[^{}N\x00]|\\N\{[-A-Za-z0-9 ]*\})+" | r"\\N?";
        #[name = r#""}""#] token FORMAT_END = r"\}" pop;
    }
    // Between brackets, a colon in a field is a colon again.
    token OPEN_ROUND = "(" push main;
    token OPEN_SQUARE = "[" push main;
    token OPEN_CURLY = "{" push main;
    token CLOSE_ROUND = ")" pop;
    token CLOSE_SQUARE = "]" pop;
    token CLOSE_CURLY = "}" pop;

    left "or";
    left "and";
    precedence "not";
    left "|";
    left "^";
    left "&";
    left "<<" ">>";
    left "+" "-";
    left "*" "/" "//" "%" "@";
    precedence UNARY;
    right "**";

    sync NEWLINE;

    hint "if a = 1" means "if a == 1" => "compare with `==`";
    hint "if a: b\nelse if c" means "if a: b\nelif c" => "write `elif` for `else if`";
    hint "a\n  b" => "this line is indented, but the line before it opens no block";
    hint "print 'a'" means "print('a')"
        => "to call a function such as `print`, put its arguments in brackets";
    hint "{a: 'b' 'c': d}" => "a comma may be missing before this key";
    hint "class = 1" => "`class` is a keyword, so it cannot be a name";

    // ---- Statements ----

    /// A file.
    pub rule module -> Block<'input> {
        block:statements at:@span => checks::length(at).map(|()| block)?,
    }

    rule statements -> Block<'input> {
        () => Block::default(),
        block:statements next:compound_statement => block.then(next),
        line<statements>,
    }

    rule block -> Block<'input> {
        ":" line<nothing>,
        ":" NEWLINE INDENT block:statements DEDENT => block,
    }

    // A line adds its statements to the block `Before` it, and so needs no list of its own.
    #[inline]
    rule line<Before> -> Block<'input> {
        block:simple_statements<Before> NEWLINE => block,
        block:simple_statements<Before> last:";" NEWLINE at:@span_of(last)
            => Block { end: Span::from(at).end, ..block },
    }
    rule simple_statements<Before> -> Block<'input> {
        block:Before next:spanned<simple> => block.then(next),
        block:simple_statements<Before> ";" next:spanned<simple> => block.then(next),
    }
    rule nothing -> Block<'input> { () => Block::default() }

    #[inline]
    rule spanned<Kind> -> Stmt<'input> { kind:Kind at:@span => kind.at(at) }

    #[name = "a statement"]
    rule simple -> StmtKind<'input> {
        value:values => S::Expr(value.into()),
        targets:assigned+ value:values => S::Assign { targets, value: value.into() },
        left:exprs operator:augmented right:values errors:@errors
            => S::AugAssign(Binary { left: checks::single_target(left, errors), operator, right }.into()),
        target:exprs ":" annotation:expr value:("=" values)? at:@span errors:@errors
            => build::annotated(target, annotation, value, at, errors),
        "type" name:variable generics:generics "=" value:expr
            => S::TypeAlias(TypeAlias { name: store_name(name), generics, value }.into()),
        "return" value:exprs? => S::Return(value.map(Box::new)),
        "raise" => S::Raise { exception: None, cause: None },
        "raise" exception:boxed<expr> cause:("from" boxed<expr>)?
            => S::Raise { exception: Some(exception), cause },
        "assert" test:boxed<expr> message:("," boxed<expr>)? => S::Assert { test, message },
        "del" targets:primary ++? "," errors:@errors => S::Delete(checks::deleted(targets, errors)),
        "global" names:name ++ "," => S::Global(names),
        "nonlocal" names:name ++ "," => S::Nonlocal(names),
        "import" modules:alias<path> ++ "," => S::Import(modules),
        "from" level:level? module:path "import" names:imported
            => S::ImportFrom(ImportFrom { level: level.unwrap_or(0), module, names }.into()),
        "from" level:level "import" names:imported
            => S::ImportFrom(ImportFrom { level, module: Vec::new(), names }.into()),
        "pass" => S::Pass,
        "break" => S::Break,
        "continue" => S::Continue,
    }

    #[inline]
    rule assigned -> Expr<'input> { target:exprs "=" errors:@errors => store(target, errors) }

    rule level -> usize { counts:dots+ => counts.into_iter().sum() }
    rule dots -> usize { "." => 1, "..." => 3 }
    rule path -> Vec<Name<'input>> { name ++ "." }
    rule member -> Vec<Name<'input>> { name:name => vec![name] }
    rule alias<Path> -> Alias<'input> {
        path:Path rename:("as" boxed<name>)? at:@span => Alias { path, rename, span: at.into() },
    }
    rule imported -> Option<Vec<Alias<'input>>> {
        "*" => None,
        names:alias<member> ++ "," => Some(names),
        "(" names:alias<member> ++? "," ")" => Some(names),
    }

    #[name = "a statement"]
    rule compound_statement -> Stmt<'input> {
        spanned<control>,
        spanned<definition>,
        decorators:decorator+ definition:spanned<definition> => definition.decorated(decorators),
    }

    rule control -> StmtKind<'input> {
        branches:branches otherwise:("else" boxed<block>)? => S::If { branches, otherwise },
        "while" test:named body:block otherwise:("else" block)?
            => S::While(While { test, body, otherwise }.into()),
        is_async:has<"async"> "for" target:targets "in" iterable:exprs body:block otherwise:("else" block)?
            => S::For(For { is_async, target, iterable, body, otherwise }.into()),
        is_async:has<"async"> "with" items:with_items body:block
            => S::With(With { is_async, items, body }.into()),
        "try" body:block "finally" finally:block => {
            let finally = Some(finally);
            S::Try(Try { body, handlers: Vec::new(), is_star: false, otherwise: None, finally }.into())
        },
        "try" body:block handlers:handler+ otherwise:("else" block)? finally:("finally" block)?
            => S::Try(Try { body, handlers, is_star: false, otherwise, finally }.into()),
        "try" body:block handlers:star_handler+ otherwise:("else" block)? finally:("finally" block)?
            => S::Try(Try { body, handlers, is_star: true, otherwise, finally }.into()),
        "match" subject:(named | tuple<element>) ":" NEWLINE INDENT cases:case+ DEDENT
            => S::Match { subject: subject.into(), cases },
    }

    rule branches -> Vec<Branch<'input>> {
        first:branch<"if"> => vec![first],
        mut branches:branches next:branch<"elif"> => { branches.push(next); branches },
    }
    #[inline]
    rule branch<Keyword> -> Branch<'input> {
        Keyword test:named body:block at:@span => Branch { start: Span::from(at).start, test, body },
    }

    // `with (a, b):` has two items, and `with (a, b) as c:` has one, which is a tuple.
    rule with_items -> Vec<WithItem<'input>> {
        #[rank(1)] "(" with_item ++? "," ")",
        with_item ++ ",",
    }
    #[fork]
    rule with_item -> WithItem<'input> {
        manager:expr => WithItem { manager: manager.into(), target: None },
        manager:expr "as" target:target errors:@errors
            => WithItem { manager: manager.into(), target: Some(store(target, errors).into()) },
    }

    #[span(at)]
    rule handler -> Handler<'input> {
        "except" body:block => Handler::new(None, None, body, at),
        "except" class:boxed<expr> name:("as" boxed<name>)? body:block
            => Handler::new(Some(class), name, body, at),
    }
    rule star_handler -> Handler<'input> {
        "except" "*" class:boxed<expr> name:("as" boxed<name>)? body:block at:@span
            => Handler::new(Some(class), name, body, at),
    }

    // ---- Definitions ----

    rule decorator -> Expr<'input> { "@" value:named NEWLINE => value }

    rule definition -> StmtKind<'input> {
        is_async:has<"async"> "def" name:name generics:generics
            "(" parameters:parameters<annotation<expr>, annotation<item>> ")" returns:("->" expr)? body:block
        => {
            let decorators = Vec::new();
            S::FunctionDef(FunctionDef { decorators, is_async, name, generics, parameters, returns, body }.into())
        },
        "class" name:name generics:generics arguments:arguments? body:block => {
            let arguments = arguments.unwrap_or_default();
            S::ClassDef(ClassDef { decorators: Vec::new(), name, generics, arguments, body }.into())
        },
    }

    // `Hint` may follow a name, and `StarHint` a name with one star.
    rule parameters<Hint, StarHint> -> Vec<Parameter<'input>> {
        items:parameter<Hint, StarHint> **? "," at:@span errors:@errors => checks::parameters(items, at, errors),
    }
    #[inline]
    #[span(at)]
    rule parameter<Hint, StarHint> -> ParameterItem<'input> {
        name:name hint:Hint default:default<expr>
            => ParameterItem::new(ParameterKind::Ordinary, name, hint, default, at),
        "*" name:name hint:StarHint => ParameterItem::new(ParameterKind::VarPositional, name, hint, None, at),
        "**" name:name hint:Hint => ParameterItem::new(ParameterKind::VarKeyword, name, hint, None, at),
        "*" => ParameterItem::Star,
        "/" => ParameterItem::Slash,
    }
    rule annotation<Value> -> Option<Box<Expr<'input>>> { (":" boxed<Value>)? }
    rule no_annotation -> Option<Box<Expr<'input>>> { () => None }
    rule default<Value> -> Option<Box<Expr<'input>>> { ("=" boxed<Value>)? }

    rule generics -> Vec<TypeParameter<'input>> { () => Vec::new(), "[" type_parameter ++? "," "]" }
    #[inline]
    #[span(at)]
    rule type_parameter -> TypeParameter<'input> {
        name:name bound:annotation<expr> default:default<expr>
            => TypeParameter { kind: TypeParameterKind::TypeVar { bound }, name, default, span: at.into() },
        "*" name:name default:default<item>
            => TypeParameter { kind: TypeParameterKind::TypeVarTuple, name, default, span: at.into() },
        "**" name:name default:default<expr>
            => TypeParameter { kind: TypeParameterKind::ParamSpec, name, default, span: at.into() },
    }

    // ---- Expressions, from the loosest to the tightest ----

    // `exprs` may be a tuple without brackets, whose items may have stars. So may an `element`
    // between brackets, and it may also be `name := value`.
    #[inline] rule values -> Expr<'input> { exprs, yielded }
    #[inline] rule exprs -> Expr<'input> { item, tuple<item> }
    #[inline] rule item -> Expr<'input> { expr, starred<arithmetic> }
    #[inline] rule element -> Expr<'input> { named, starred<arithmetic> }
    #[inline] rule named -> Expr<'input> { expr, walrus }

    rule targets -> Expr<'input> { targets:(target | tuple<target>) errors:@errors => store(targets, errors) }
    rule target -> Expr<'input> { primary, starred<primary> }

    rule tuple<Item> -> Expr<'input> { items:with_comma<Item> at:@span => E::Tuple(items).at(at)? }
    rule starred<Value> -> Expr<'input> { "*" value:Value at:@span => E::Starred(value.into()).at(at)? }
    rule walrus -> Expr<'input> {
        target:variable ":=" value:expr at:@span
            => E::NamedExpr { target: store_name(target).into(), value: value.into() }.at(at)?,
    }
    #[span(at)]
    rule yielded -> Expr<'input> {
        "yield" value:exprs? => E::Yield(value.map(Box::new)).at(at)?,
        "yield" "from" value:expr => E::YieldFrom(value.into()).at(at)?,
    }

    #[name = "an expression"]
    #[span(at)]
    rule expr -> Expr<'input> {
        logic,
        body:logic "if" test:logic "else" otherwise:expr
            => E::IfExp(IfExp { body, test, otherwise }.into()).at(at)?,
        "lambda" parameters:parameters<no_annotation, no_annotation> ":" body:expr
            => E::Lambda(Lambda { parameters, body }.into()).at(at)?,
    }

    #[name = "an expression"]
    #[span(at)]
    rule logic -> Expr<'input> {
        arithmetic,
        left:logic "or" right:logic => build::boolean(left, BoolOperator::Or, right, at)?,
        left:logic "and" right:logic => build::boolean(left, BoolOperator::And, right, at)?,
        "not" operand:logic => E::UnaryOp(UnaryOperator::Not, operand.into()).at(at)?,
        left:arithmetic rest:(comparison arithmetic)+ => E::Compare(Compare { left, rest }.into()).at(at)?,
    }

    #[name = "an expression"]
    #[span(at)]
    rule arithmetic -> Expr<'input> {
        primary,
        left:arithmetic operator:operator right:arithmetic
            => E::BinOp(Binary { left, operator, right }.into()).at(at)?,
        #[prec(UNARY)] operator:sign operand:arithmetic => E::UnaryOp(operator, operand.into()).at(at)?,
        "await" operand:primary => E::Await(operand.into()).at(at)?,
    }

    #[name = "an expression"]
    #[span(at)]
    rule primary -> Expr<'input> {
        variable,
        strings,
        generator,
        value:(real | imaginary | singleton) => E::Constant(value).leaf(at),
        "..." => E::Constant(Constant::Ellipsis).leaf(at),
        value:primary "." name:name => E::Attribute(Attribute { value, name }.into()).at(at)?,
        value:primary "[" index:index "]" => E::Subscript(Subscript { value, index }.into()).at(at)?,
        callee:primary arguments:arguments => E::Call(Call { callee, arguments }.into()).at(at)?,
        callee:primary only:generator
            => E::Call(Call { callee, arguments: vec![Argument::Positional(only)] }.into()).at(at)?,
        "(" named ")",
        "(" yielded ")",
        "(" items:with_comma<element>? ")" => E::Tuple(items.unwrap_or_default()).at(at)?,
        "[" items:element **? "," "]" => E::List(items).at(at)?,
        "{" items:element ++? "," "}" => E::Set(items).at(at)?,
        "{" items:dict_item **? "," "}" => E::Dict(items).at(at)?,
        "[" inner:comprehension<named> "]" => E::ListComp(inner).at(at)?,
        "{" inner:comprehension<named> "}" => E::SetComp(inner).at(at)?,
        "{" inner:comprehension<pair> "}" => E::DictComp(inner).at(at)?,
    }

    #[inline]
    rule variable -> Expr<'input> { text:NAME at:@span => E::Name(literals::name(text)?).leaf(at) }
    rule name -> Name<'input> {
        text:NAME at:@span => Name { text: literals::name(text)?, span: at.into() },
    }

    rule arguments -> Vec<Argument<'input>> {
        "(" arguments:argument **? "," ")" errors:@errors made_up:@repaired => {
            // A made-up comma or bracket can make any argument seem out of order.
            if !made_up {
                checks::arguments(&arguments, errors);
            }
            arguments
        },
    }
    #[inline]
    #[span(at)]
    rule argument -> Argument<'input> {
        value:named => Argument::Positional(value),
        values:starred<expr> => Argument::Positional(values),
        name:name "=" value:expr
            => Argument::Keyword(Keyword { name: Some(name), value, span: at.into() }.into()),
        "**" value:expr => Argument::Keyword(Keyword { name: None, value, span: at.into() }.into()),
    }

    rule index -> Expr<'input> {
        slice,
        only:starred<expr> at:@span => E::Tuple(vec![only]).at(at)?,
        tuple<dimension>,
    }
    rule dimension -> Expr<'input> { slice, starred<expr> }
    rule slice -> Expr<'input> {
        named,
        lower:expr? ":" upper:expr? step:(":" expr?)? at:@span
            => E::Slice(Slice { lower, upper, step: step.flatten() }.into()).at(at)?,
    }

    #[inline]
    rule pair -> (Expr<'input>, Expr<'input>) { key:expr ":" value:expr => (key, value) }
    #[inline]
    rule dict_item -> DictItem<'input> {
        (key, value):pair => DictItem { key: Some(key), value },
        "**" value:arithmetic => DictItem { key: None, value },
    }

    rule generator -> Expr<'input> {
        "(" inner:comprehension<named> ")" at:@span => E::GeneratorExp(inner).at(at)?,
    }
    rule comprehension<Element> -> Box<Comprehension<'input, Element>> {
        element:Element clauses:clause+ => Comprehension { element, clauses }.into(),
    }
    rule clause -> Clause<'input> {
        is_async:has<"async"> "for" target:boxed<targets> "in" iterable:logic conditions:("if" logic)*
            => Clause { is_async, target, iterable: iterable.into(), conditions },
    }

    // ---- Literals ----

    rule singleton -> Constant<'input> {
        "None" => Constant::None,
        "True" => Constant::Bool(true),
        "False" => Constant::Bool(false),
    }
    rule real -> Constant<'input> {
        text:INT => literals::integer(text)?,
        text:FLOAT => Constant::Float(literals::float(text)),
    }
    rule imaginary -> Constant<'input> { text:IMAGINARY => Constant::Imaginary(literals::float(text)) }

    rule strings -> Expr<'input> {
        string,
        left:strings right:string => strings::concatenate(left, right)?,
    }
    #[inline]
    #[span(at)]
    rule string -> Expr<'input> {
        text:STRING => E::Constant(strings::plain(text)?).leaf(at),
        open:short_open parts:part* short_close => E::JoinedStr(strings::formatted(open, parts)?).at(at)?,
        open:long_open parts:(part | text<LINE_BREAK>)* long_close
            => E::JoinedStr(strings::formatted(open, parts)?).at(at)?,
    }
    #[name = "an f-string"]
    rule short_open -> &'input str { F_SINGLE, F_DOUBLE, RF_SINGLE, RF_DOUBLE }
    #[name = "an f-string"]
    rule long_open -> &'input str { F_LONG_SINGLE, F_LONG_DOUBLE, RF_LONG_SINGLE, RF_LONG_DOUBLE }
    #[name = "the closing quote"]
    rule short_close { SINGLE, DOUBLE, RAW_SINGLE, RAW_DOUBLE }
    #[name = "the closing quotes"]
    rule long_close { LONG_SINGLE, LONG_DOUBLE, RAW_LONG_SINGLE, RAW_LONG_DOUBLE }

    rule part -> Part<'input> { text<TEXT>, text<NAMED_ESCAPE>, field }
    rule text<Token> -> Part<'input> { text:Token => Part::Text(text.into()) }
    rule field -> Part<'input> {
        FIELD value:values is_echoed:has<"="> (end, conversion, format):field_end at:@span => {
            let span = Span::from(at);
            let echo = is_echoed.then_some(Span { start: span.start + 1, end });
            Part::Field(Field { value, echo, conversion, format, span }.into())
        },
    }
    rule field_end -> (u32, Option<char>, Option<Vec<Part<'input>>>) {
        conversion:CONVERSION? format:format at:@span
            => (Span::from(at).start, conversion.and_then(|text| text.chars().last()), format),
    }
    rule format -> Option<Vec<Part<'input>>> {
        FIELD_END => None,
        colon:FORMAT mut parts:(text<FORMAT_TEXT> | field)* FORMAT_END => {
            parts.insert(0, Part::Text(colon[1..].into()));
            Some(parts)
        },
    }

    // ---- Patterns ----

    rule case -> Case<'input> {
        "case" pattern:(pattern | open_sequence) guard:("if" boxed<named>)? body:block
            => Case { pattern: pattern.into(), guard, body },
    }
    rule open_sequence -> Pattern<'input> {
        items:with_comma<sequence_item> at:@span => P::MatchSequence(items).at(at),
    }
    rule sequence_item -> Pattern<'input> {
        pattern,
        "*" name:name at:@span => P::MatchStar(build::capture(name)).at(at),
    }

    #[name = "a pattern"]
    rule pattern -> Pattern<'input> {
        choice,
        inner:choice "as" name:binding at:@span => P::MatchAs(Some(inner.into()), Some(name)).at(at),
    }
    rule choice -> Pattern<'input> {
        closed_pattern,
        first:closed_pattern "|" mut choices:closed_pattern ++ "|" at:@span => {
            choices.insert(0, first);
            P::MatchOr(choices).at(at)
        },
    }
    #[name = "a pattern"]
    rule closed_pattern -> Pattern<'input> {
        "(" pattern ")",
        kind:pattern_kind at:@span => kind.at(at),
    }
    rule pattern_kind -> PatternKind<'input> {
        name:name => P::MatchAs(None, build::capture(name)),
        value:singleton => P::MatchSingleton(value),
        value:literal => P::MatchValue(value.into()),
        value:dotted => P::MatchValue(checks::not_wildcard(value)?.into()),
        "(" items:with_comma<sequence_item>? ")" => P::MatchSequence(items.unwrap_or_default()),
        "[" items:sequence_item **? "," "]" => P::MatchSequence(items),
        "{" pairs:entry **? "," "}" => P::MatchMapping { pairs, rest: None },
        "{" pairs:(entry ++ "," ",")? "**" rest:binding ","? "}"
            => P::MatchMapping { pairs: pairs.unwrap_or_default(), rest: Some(rest) },
        class:(variable | dotted) "(" arguments:pattern_argument **? "," ")" => P::MatchClass {
            class: checks::not_wildcard(class)?.into(),
            arguments: checks::pattern_arguments(arguments)?,
        },
    }
    rule binding -> Box<Name<'input>> {
        name:name => build::capture(name).ok_or(Invalid("`_` cannot be bound"))?,
    }
    #[inline]
    rule entry -> (Expr<'input>, Pattern<'input>) {
        key:(literal | dotted | constant<singleton>) ":" value:pattern => (key, value),
    }
    #[inline]
    rule pattern_argument -> PatternArgument<'input> {
        pattern:pattern => PatternArgument { keyword: None, pattern },
        keyword:name "=" pattern:pattern => PatternArgument { keyword: Some(keyword.into()), pattern },
    }
    rule dotted -> Expr<'input> {
        value:(variable | dotted) "." name:name at:@span
            => E::Attribute(Attribute { value, name }.into()).at(at)?,
    }
    rule literal -> Expr<'input> {
        strings,
        signed<real>,
        signed<imaginary>,
        left:signed<real> operator:plus_or_minus right:constant<imaginary> at:@span
            => E::BinOp(Binary { left, operator, right }.into()).at(at)?,
    }
    rule signed<Number> -> Expr<'input> {
        constant<Number>,
        "-" operand:constant<Number> at:@span => E::UnaryOp(UnaryOperator::USub, operand.into()).at(at)?,
    }
    rule constant<Value> -> Expr<'input> { value:Value at:@span => E::Constant(value).leaf(at) }

    // ---- Operators ----

    // Substituted into `arithmetic`, so that each operator brings its precedence.
    #[inline]
    #[name = "an operator"]
    rule operator -> Operator {
        "+" => Operator::Add, "-" => Operator::Sub, "*" => Operator::Mult, "@" => Operator::MatMult,
        "/" => Operator::Div, "//" => Operator::FloorDiv, "%" => Operator::Mod, "**" => Operator::Pow,
        "<<" => Operator::LShift, ">>" => Operator::RShift,
        "|" => Operator::BitOr, "^" => Operator::BitXor, "&" => Operator::BitAnd,
    }
    #[name = "an augmented assignment"]
    rule augmented -> Operator {
        "+=" => Operator::Add, "-=" => Operator::Sub, "*=" => Operator::Mult, "@=" => Operator::MatMult,
        "/=" => Operator::Div, "//=" => Operator::FloorDiv, "%=" => Operator::Mod, "**=" => Operator::Pow,
        "<<=" => Operator::LShift, ">>=" => Operator::RShift,
        "|=" => Operator::BitOr, "^=" => Operator::BitXor, "&=" => Operator::BitAnd,
    }
    #[name = "a comparison"]
    rule comparison -> Comparison {
        "==" => Cmp::Eq, "!=" => Cmp::NotEq, "<" => Cmp::Lt, "<=" => Cmp::LtE, ">" => Cmp::Gt, ">=" => Cmp::GtE,
        "is" => Cmp::Is, "is" "not" => Cmp::IsNot, "in" => Cmp::In, "not" "in" => Cmp::NotIn,
    }
    rule sign -> UnaryOperator {
        "+" => UnaryOperator::UAdd,
        "-" => UnaryOperator::USub,
        "~" => UnaryOperator::Invert,
    }
    rule plus_or_minus -> Operator { "+" => Operator::Add, "-" => Operator::Sub }

    // ---- Templates ----

    rule boxed<Value> -> Box<Value> { value:Value => Box::new(value) }
    #[inline] rule has<Token> -> bool { () => false, Token => true }

    // A list with at least one comma, which is what makes a tuple.
    rule with_comma<Item> -> Vec<Item> {
        mut items:(Item ",")+ last:Item? => { items.extend(last); items },
    }
}
