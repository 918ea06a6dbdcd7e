// The rules of src/token_sets/c.rs, for re2rust, each with its variant's number. It reads without
// bounds checks, and stops at the final NUL.

/// The checksum of all the tokens.
pub fn whole(text: &CStr) -> u64 {
    let (text, mut at, mut marker, mut sum) = (text.to_bytes_with_nul(), 0usize, 0usize, 0);
    'tokens: loop {
        let start = at;
        let kind: u16 = 'kind: {
            /*!re2c
            re2c:define:YYCTYPE = u8;
            re2c:define:YYPEEK = "*text.get_unchecked(at)";
            re2c:define:YYSKIP = "at += 1;";
            re2c:define:YYBACKUP = "marker = at;";
            re2c:define:YYRESTORE = "at = marker;";
            re2c:yyfill:enable = 0;

            exponent = [eE] [+-]? [0-9]+;
            escape = "\\" [^\n\x00];

            "\x00" { return sum; }
            ([ \t\r\n\x0B\x0C] | "\\" "\r"? "\n")+ { continue 'tokens; }
            "//" [^\n\x00]* { continue 'tokens; }
            "/*" ([^*\x00] | "*"+ [^*/\x00])* "*"+ "/" { continue 'tokens; }
            "auto" { break 'kind 0; }
            "break" { break 'kind 1; }
            "case" { break 'kind 2; }
            "char" { break 'kind 3; }
            "const" { break 'kind 4; }
            "continue" { break 'kind 5; }
            "default" { break 'kind 6; }
            "do" { break 'kind 7; }
            "double" { break 'kind 8; }
            "else" { break 'kind 9; }
            "enum" { break 'kind 10; }
            "extern" { break 'kind 11; }
            "float" { break 'kind 12; }
            "for" { break 'kind 13; }
            "goto" { break 'kind 14; }
            "if" { break 'kind 15; }
            "inline" { break 'kind 16; }
            "int" { break 'kind 17; }
            "long" { break 'kind 18; }
            "register" { break 'kind 19; }
            "restrict" { break 'kind 20; }
            "return" { break 'kind 21; }
            "short" { break 'kind 22; }
            "signed" { break 'kind 23; }
            "sizeof" { break 'kind 24; }
            "static" { break 'kind 25; }
            "struct" { break 'kind 26; }
            "switch" { break 'kind 27; }
            "typedef" { break 'kind 28; }
            "union" { break 'kind 29; }
            "unsigned" { break 'kind 30; }
            "void" { break 'kind 31; }
            "volatile" { break 'kind 32; }
            "while" { break 'kind 33; }
            "{" { break 'kind 34; }
            "}" { break 'kind 35; }
            "[" { break 'kind 36; }
            "]" { break 'kind 37; }
            "(" { break 'kind 38; }
            ")" { break 'kind 39; }
            ";" { break 'kind 40; }
            ":" { break 'kind 41; }
            "," { break 'kind 42; }
            "." { break 'kind 43; }
            "..." { break 'kind 44; }
            "?" { break 'kind 45; }
            "~" { break 'kind 46; }
            "!" { break 'kind 47; }
            "+" { break 'kind 48; }
            "-" { break 'kind 49; }
            "*" { break 'kind 50; }
            "/" { break 'kind 51; }
            "%" { break 'kind 52; }
            "^" { break 'kind 53; }
            "&" { break 'kind 54; }
            "|" { break 'kind 55; }
            "=" { break 'kind 56; }
            "<" { break 'kind 57; }
            ">" { break 'kind 58; }
            "#" { break 'kind 59; }
            "##" { break 'kind 60; }
            "->" { break 'kind 61; }
            "++" { break 'kind 62; }
            "--" { break 'kind 63; }
            "<<" { break 'kind 64; }
            ">>" { break 'kind 65; }
            "<=" { break 'kind 66; }
            ">=" { break 'kind 67; }
            "==" { break 'kind 68; }
            "!=" { break 'kind 69; }
            "&&" { break 'kind 70; }
            "||" { break 'kind 71; }
            "+=" { break 'kind 72; }
            "-=" { break 'kind 73; }
            "*=" { break 'kind 74; }
            "/=" { break 'kind 75; }
            "%=" { break 'kind 76; }
            "^=" { break 'kind 77; }
            "&=" { break 'kind 78; }
            "|=" { break 'kind 79; }
            "<<=" { break 'kind 80; }
            ">>=" { break 'kind 81; }
            [A-Za-z_] [A-Za-z0-9_]* { break 'kind 82; }
            ("0" [xX] [0-9a-fA-F]+ | [0-9]+) [uUlL]* { break 'kind 83; }
            (([0-9]+ "." [0-9]* | "." [0-9]+) exponent? | [0-9]+ exponent) [fFlL]? { break 'kind 84; }
            "'" ([^'\\\n\x00] | escape)+ "'" { break 'kind 85; }
            ["] ([^"\\\n\x00] | escape | "\\" "\r"? "\n")* ["] { break 'kind 86; }
            * { break 'kind ERROR; }
            */
        };
        sum = fold(sum, kind, start..at);
    }
}
