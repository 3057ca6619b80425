%option noyywrap nounput noinput never-interactive
%x LONG
%{
#include "lua.tab.h"
unsigned long nodes;
static int level, in_comment;
%}
%%
[ \t\r\n\v\f]+ ;
--\[=*\[ { level = yyleng - 2; in_comment = 1; BEGIN(LONG); }
\[=*\[ { level = yyleng; in_comment = 0; BEGIN(LONG); }
<LONG>[^\]]+|\] ;
<LONG>\]=*\] { if (yyleng != level) yyless(1); else { BEGIN(INITIAL); if (!in_comment) return STRING; } }
<LONG><<EOF>> { BEGIN(INITIAL); return YYUNDEF; }
--([^\[\n][^\n]*|\[=*([^\[=\n][^\n]*)?)? ;
and return AND;
break return BREAK;
do return DO;
else return ELSE;
elseif return ELSEIF;
end return END;
false return FALSE;
for return FOR;
function return FUNCTION;
goto return GOTO;
if return IF;
in return IN;
local return LOCAL;
nil return NIL;
not return NOT;
or return OR;
repeat return REPEAT;
return return RETURN;
then return THEN;
true return TRUE;
until return UNTIL;
while return WHILE;
"::" return LABEL;
".." return CONCAT;
"..." return DOTS;
"//" return IDIV;
"<<" return SHL;
">>" return SHR;
"<=" return LE;
">=" return GE;
"==" return EQ;
"~=" return NE;
[A-Za-z_][A-Za-z0-9_]* return NAME;
([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)? return NUMBER;
0[xX]([0-9a-fA-F]+\.?[0-9a-fA-F]*|\.[0-9a-fA-F]+)([pP][+-]?[0-9]+)? return NUMBER;
\"([^"\\\n]|\\[^z]|\\z[ \t\r\n]*)*\" return STRING;
'([^'\\\n]|\\[^z]|\\z[ \t\r\n]*)*' return STRING;
\0 return YYUNDEF;
. return yytext[0];
%%
/* The buffer ends with two zeros, which its size includes. */
long lua_count(char *buffer, size_t size) {
    YY_BUFFER_STATE state = yy_scan_buffer(buffer, size);
    nodes = 0;
    int failed = yyparse();
    yy_delete_buffer(state);
    return failed ? -1 : (long) nodes;
}
