// The grammar of examples/lua, with its lists and options written out.
%start block
%left "or"
%left "and"
%left "<" ">" "<=" ">=" "~=" "=="
%left "|"
%left "~"
%left "&"
%left "<<" ">>"
%right ".."
%left "+" "-"
%left "*" "/" "//" "%"
%right "not"
%right "^"
%right "("
%%
block: statements | statements last | statements last ";" ;
statements: | statements statement ;
last: "return" | "return" exprs ;
statement: ";"
    | variables "=" exprs
    | call %prec "("
    | "::" "NAME" "::"
    | "break"
    | "goto" "NAME"
    | body
    | "while" expr body
    | "repeat" block "until" expr
    | "if" branches "end"
    | "if" branches "else" block "end"
    | "for" "NAME" "=" expr "," expr body
    | "for" "NAME" "=" expr "," expr "," expr body
    | "for" names "in" exprs body
    | "function" path function
    | "function" path ":" "NAME" function
    | "local" "function" "NAME" function
    | "local" locals
    | "local" locals "=" exprs ;
branches: expr "then" block | branches "elseif" expr "then" block ;
body: "do" block "end" ;
path: "NAME" | path "." "NAME" ;
names: "NAME" | names "," "NAME" ;
locals: local | locals "," local ;
local: "NAME" | "NAME" "<" "NAME" ">" ;
function: "(" parameters ")" block "end" ;
parameters: | "..." | names | names "," "..." ;
exprs: expr | exprs "," expr ;
expr: "nil" | "false" | "true" | "..." | "NUMBER" | "STRING" | table
    | "function" function
    | head %prec "("
    | call %prec "("
    | unary expr %prec "not"
    | expr "or" expr | expr "and" expr
    | expr "<" expr | expr ">" expr | expr "<=" expr | expr ">=" expr | expr "~=" expr | expr "==" expr
    | expr "|" expr | expr "~" expr | expr "&" expr | expr "<<" expr | expr ">>" expr | expr ".." expr
    | expr "+" expr | expr "-" expr | expr "*" expr | expr "/" expr | expr "//" expr | expr "%" expr
    | expr "^" expr ;
unary: "not" | "#" | "-" | "~" ;
head: variable | "(" expr ")" ;
variables: variable | variables "," variable ;
variable: "NAME" | head key | call key ;
key: "[" expr "]" | "." "NAME" ;
call: head invocation | call invocation ;
invocation: arguments | ":" "NAME" arguments ;
arguments: "(" ")" | "(" exprs ")" | table | "STRING" ;
table: "{" "}" | "{" fields "}" | "{" fields separator "}" ;
fields: field | fields separator field ;
separator: "," | ";" ;
field: "[" expr "]" "=" expr | "NAME" "=" expr | expr ;
