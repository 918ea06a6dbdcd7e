//! The fields of a web server's access log.

/// Defines an enum of these tokens for a lexer generator: its derive, its attribute, and the head of the enum.
#[macro_export]
macro_rules! log_tokens {
    ($derive:path, $options:ident, $($head:tt)*) => {
        #[derive($derive, Clone, Copy)]
        #[$options(skip(" +"))]
        $($head)* {
            #[token("\n")] Newline,
            #[token("-")] Dash,
            #[regex(r"[0-9]{1,3}(\.[0-9]{1,3}){3}")] Address,
            #[regex(r"\[[0-9]{2}/[A-Z][a-z]{2}/[0-9]{4}(:[0-9]{2}){3} [+-][0-9]{4}\]")] Time,
            #[regex(r#""([^"\\\n]|\\.)*""#)] Quoted,
            #[regex("[0-9]+")] Number,
            #[regex("[a-z][a-z0-9_]*")] User,
        }
    };
}
