%grmtools{yacckind: Grmtools, recoverer: RecoveryKind::None}
%start Value
%%
Value -> usize:
    "null" { 1 }
  | "true" { 1 }
  | "false" { 1 }
  | "NUMBER" { 1 }
  | "STRING" { 1 }
  | "[" "]" { 1 }
  | "[" Items "]" { $2 + 1 }
  | "{" "}" { 1 }
  | "{" Members "}" { $2 + 1 }
  ;
Items -> usize:
    Value { $1 }
  | Items "," Value { $1 + $3 }
  ;
Members -> usize:
    "STRING" ":" Value { $3 }
  | Members "," "STRING" ":" Value { $1 + $5 }
  ;
