/* Lua for Bison, and for grmtools, which passes over the actions. Of the two conflicts, the shift
   and the earlier rule make a bracket after a call go on with that call. */
%token NAME NUMBER STRING LABEL CONCAT DOTS IDIV SHL SHR LE GE EQ NE UNARY
%token AND BREAK DO ELSE ELSEIF END FALSE FOR FUNCTION GOTO IF IN
%token LOCAL NIL NOT OR REPEAT RETURN THEN TRUE UNTIL WHILE
%left OR
%left AND
%left '<' '>' LE GE NE EQ
%left '|'
%left '~'
%left '&'
%left SHL SHR
%right CONCAT
%left '+' '-'
%left '*' '/' IDIV '%'
%right UNARY
%right '^'
%start block
%%
block: statements | statements last ;
statements: | statements statement { nodes++; } ;
last: RETURN semicolon { nodes++; } | RETURN exprs semicolon { nodes++; } ;
semicolon: | ';' ;
prefix: variable | call | '(' expr ')' { nodes++; } ;
statement
  : ';'
  | variables '=' exprs
  | call
  | LABEL NAME LABEL
  | BREAK
  | GOTO NAME
  | DO block END
  | WHILE expr DO block END
  | REPEAT block UNTIL expr
  | IF branches END
  | IF branches ELSE block END
  | FOR NAME '=' expr ',' expr DO block END
  | FOR NAME '=' expr ',' expr ',' expr DO block END
  | FOR names IN exprs DO block END
  | FUNCTION path body
  | FUNCTION path ':' NAME body
  | LOCAL FUNCTION NAME body
  | LOCAL locals
  | LOCAL locals '=' exprs
  ;
branches: expr THEN block | branches ELSEIF expr THEN block ;
variables: variable | variables ',' variable ;
names: NAME | names ',' NAME ;
path: NAME | path '.' NAME ;
locals: declared | locals ',' declared ;
declared: NAME | NAME '<' NAME '>' ;
exprs: expr | exprs ',' expr ;
body: '(' parameters ')' block END ;
parameters: | DOTS | names | names ',' DOTS ;
expr
  : prefix
  | table
  | NIL { nodes++; }
  | TRUE { nodes++; }
  | FALSE { nodes++; }
  | DOTS { nodes++; }
  | NUMBER { nodes++; }
  | STRING { nodes++; }
  | FUNCTION body { nodes++; }
  | '-' expr %prec UNARY { nodes++; }
  | NOT expr %prec UNARY { nodes++; }
  | '#' expr %prec UNARY { nodes++; }
  | '~' expr %prec UNARY { nodes++; }
  | expr OR expr { nodes++; }
  | expr AND expr { nodes++; }
  | expr '<' expr { nodes++; }
  | expr '>' expr { nodes++; }
  | expr LE expr { nodes++; }
  | expr GE expr { nodes++; }
  | expr NE expr { nodes++; }
  | expr EQ expr { nodes++; }
  | expr '|' expr { nodes++; }
  | expr '~' expr { nodes++; }
  | expr '&' expr { nodes++; }
  | expr SHL expr { nodes++; }
  | expr SHR expr { nodes++; }
  | expr CONCAT expr { nodes++; }
  | expr '+' expr { nodes++; }
  | expr '-' expr { nodes++; }
  | expr '*' expr { nodes++; }
  | expr '/' expr { nodes++; }
  | expr IDIV expr { nodes++; }
  | expr '%' expr { nodes++; }
  | expr '^' expr { nodes++; }
  ;
variable: NAME { nodes++; } | prefix '[' expr ']' { nodes++; } | prefix '.' NAME { nodes++; } ;
call: prefix arguments { nodes++; } | prefix ':' NAME arguments { nodes++; } ;
arguments: '(' ')' | '(' exprs ')' | table | STRING { nodes++; } ;
table: '{' '}' { nodes++; } | '{' fields '}' { nodes++; } | '{' fields separator '}' { nodes++; } ;
fields: field | fields separator field ;
separator: ',' | ';' ;
field: expr | NAME '=' expr | '[' expr ']' '=' expr ;
