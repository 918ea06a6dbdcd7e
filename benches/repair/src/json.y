%start value
%%
value: "null" | "true" | "false" | "NUMBER" | "STRING"
     | "[" "]" | "[" values "]" | "{" "}" | "{" members "}" ;
values: value | values "," value ;
members: member | members "," member ;
member: "STRING" ":" value ;
