%grmtools{yacckind: Grmtools, recoverer: RecoveryKind::None}
%start Value
%%
Value -> Value<'input>:
    "null" { Value::Null }
  | "true" { Value::Bool(true) }
  | "false" { Value::Bool(false) }
  | "NUMBER" { number($lexer.span_str($span)).unwrap() }
  | Text { Value::String($1) }
  | "[" "]" { Value::Array(Vec::new()) }
  | "[" Items "]" { Value::Array($2) }
  | "{" "}" { Value::Object(Vec::new()) }
  | "{" Members "}" { Value::Object($2) }
  ;
Text -> Cow<'input, str>:
    "STRING" { string($lexer.span_str($span)).unwrap() }
  ;
Items -> Vec<Value<'input>>:
    Value { with(Vec::new(), $1) }
  | Items "," Value { with($1, $3) }
  ;
Members -> Vec<(Cow<'input, str>, Value<'input>)>:
    Text ":" Value { with(Vec::new(), ($1, $3)) }
  | Members "," Text ":" Value { with($1, ($3, $5)) }
  ;
%%
use grammar_examples::json::{Value, number, string};
use std::borrow::Cow;

fn with<T>(mut list: Vec<T>, item: T) -> Vec<T> {
    list.push(item);
    list
}
