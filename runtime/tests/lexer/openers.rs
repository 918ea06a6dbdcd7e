//! Windows leave strings and comments to another scanner, and must then go on where it ended.

use fa::Lexer;

macro_rules! on_both {
    ($test:ident, $($rules:tt)*) => {
        #[test]
        fn $test() {
            #[derive(Lexer)]
            #[lexer(backend = match)]
            enum Direct { $($rules)* }
            #[derive(Lexer)]
            #[lexer(backend = table)]
            enum Windows { $($rules)* }

            for seed in 0..6 {
                let text = text(seed);
                let direct = Direct::lexer(&text).spanned().map(|(token, span)| (token.map(|it| it as u8), span));
                let windows = Windows::lexer(&text).spanned().map(|(token, span)| (token.map(|it| it as u8), span));
                assert_eq!(windows.collect::<Vec<_>>(), direct.collect::<Vec<_>>(), "seed {seed}");
            }
        }
    };
}

/// Indented lines with comments. From seed to seed, more of them hold an opener that opens nothing.
fn text(seed: u64) -> String {
    let common = [
        "\n        ",
        "\r\n    ",
        "// a longer comment, größe 語\n",
        "# another one  here\n",
        "ab",
        "é",
        " ",
        "  ",
        "/",
    ];
    let rare = [
        "\"a // b  # c\"",
        "/* // */",
        "/*  #\n  */",
        "'  '",
        "\"",
        "//",
        "#",
        "\r",
        "  a",
        "//\n",
    ];
    let mut random = fastrand::Rng::with_seed(seed);
    let mut piece = |_| {
        if random.u64(..200) < seed * seed {
            rare[random.usize(..rare.len())]
        } else {
            common[random.usize(..common.len())]
        }
    };
    (0..12_000).map(&mut piece).collect()
}

on_both! {
    openers_inside_strings_and_comments_open_nothing,
    #[regex("[ \r\n]+", fa::skip)] Space,
    #[regex("//[^\n]*")] Comment,
    #[regex(r"/\*([^*]|\*+[^*/])*\*+/", fa::skip)] Block,
    #[regex("\"[^\"\n]*\"")] Text,
    #[regex("'.'")] Char,
    #[regex(r"\w+")] Word,
    #[regex("[/#,]")] Mark,
}

on_both! {
    tokens_that_count_spaces_see_them_all,
    #[regex(" +")] Space,
    #[regex("\r?\n {4}")] Indent,
    #[token("\n")] Newline,
    #[regex("#[^\r\n]*", fa::skip)] Comment,
    #[token("# another one  here")] Pragma,
    #[regex("[^ \r\n#]+")] Word,
}
