%{
#include <stdio.h>   /* %% and } mean nothing here */
#define OPEN {
%}
%require "3.2"
%union { int number; char *name; }
%code requires { const char *brace = "}"; char quote = '"'; }
%token <number> NUM 300 _("a number")
%token <std::vector<int>> NAME LE "<=" END 0 "end of file"
%token if else
%type <number> expr
%expect 1
%nonassoc "<="
%left '+' '-'
%precedence NEG
%start program
%%
statement[s]: NAME '=' expr[value] '\n' { set($1, $value); }
    | if expr statement
    | if expr statement else statement
    | '{' { enter(); } statement-list '}' { leave('}'); }
    | error '\n'
program: statement-list END;
statement-list: %empty | statement-list statement ;
expr: NUM | expr "<=" expr | expr '+' expr ; | expr '-' expr
    | '-' expr %prec NEG = { $$ = -$2; }
    ;
spare: NAME;
%%
int main(void) { return yyparse(); /* an open ' */
