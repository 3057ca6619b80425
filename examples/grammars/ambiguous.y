%token NUM NAME IF "if" THEN "then" ELSE "else"
%%
statement
  : "if" expr "then" statement
  | "if" expr "then" statement "else" statement
  | NAME '=' expr  { assign($1, $3); }
  ;
expr
  : expr '+' expr  { $$ = $1 + $3; }
  | expr '*' expr  { $$ = $1 * $3; }
  | '(' expr ')'   { $$ = $2; }
  | NUM
  ;
