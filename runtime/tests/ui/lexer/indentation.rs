use fa::Lexer;

#[derive(Lexer)]
#[lexer(indentation(newline = Newline, dedent = Dedent, open(Open)))]
enum Missing {
    Newline,
    #[token("}")]
    Dedent,
    #[token("(")]
    Open,
}

#[derive(Lexer)]
#[lexer(indentation(newline = Newline, indent = Indnet, dedent = End, open(Open), close(Open)))]
enum Misnamed {
    #[token("\n", |_| 1)]
    Newline(u8),
    Indent,
    #[token("(")]
    Open,
    #[eof]
    End,
}

#[derive(Lexer)]
#[lexer(indentation(newline = Newline, newline = Newline, outdent = Dedent))]
enum Options {
    Newline,
}

#[derive(Lexer)]
#[lexer(skip r"\s+", indentation(newline = Newline, indent = Indent, dedent = Dedent))]
enum Skipped {
    #[token("\n")]
    Newline,
    Indent,
    Dedent,
}

fn main() {}
