%glr-parser
%expect-rr 1
%define api.prefix {statements_}
%define api.value.type {unsigned long}
%code {
static const unsigned char *next;
static unsigned long total;

static int statements_lex(void) {
    while (*next == ' ' || *next == '\n') next++;
    if (*next < 'a' || *next > 'z') return *next ? *next++ : 0;
    while (*next >= 'a' && *next <= 'z') next++;
    return NAME;
}

static void statements_error(const char *message) { (void) message; }
}
%token NAME
%%
file: program { total = $1; };
program: %empty { $$ = 0; } | program statement { $$ = $1 + $2; };
statement: type '*' NAME '=' sum ';' { $$ = $5 + 100; } | sum ';';
type: NAME;
sum: product | sum '+' product { $$ = $1 + $3; };
product: factor | product '*' factor { $$ = $1 + $3; };
factor: NAME { $$ = 1; } | '(' sum ')' { $$ = $2; };
%%
/* The text ends with a zero. */
long statements_count(const char *text) {
    next = (const unsigned char *) text;
    return statements_parse() ? -1 : (long) total;
}
