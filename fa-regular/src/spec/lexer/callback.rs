//! A callback: a Rust expression, kept as its tokens.
//!
//! Parsing it would need all of syn, which every user would have to compile. So this only finds
//! where it ends, and rustc reports any mistake inside it.

use crate::collections::CollectVec;
use crate::spec::is_one_of;
use proc_macro2::{Delimiter, Ident, Spacing, TokenStream, TokenTree};
use quote::ToTokens;
use syn::parse::{Parse, ParseStream};
use syn::{AngleBracketedGenericArguments, ExprPath, Path, Result, Token, Type};

/// The keywords that an operand may follow.
const LEADING_WORDS: [&str; 14] = [
    "async", "break", "const", "else", "for", "if", "in", "let", "match", "move", "mut", "ref",
    "return", "while",
];

/// A function or closure that a rule calls.
#[derive(Clone)]
pub struct Callback(TokenStream);

impl Callback {
    /// Stands for one whose code is generated. Rules of one variant whose callbacks read the same
    /// share their code, so each gets a `number` of its own.
    pub(super) fn generated(number: usize) -> Self {
        Self(number.into_token_stream())
    }

    /// Its path, if it is nothing else.
    pub fn path(&self) -> Option<Path> {
        syn::parse2::<ExprPath>(self.0.clone()).ok().map(|expression| expression.path)
    }

    /// Whether it is `|lex| lex.slice()`, whatever the parameter's name.
    pub fn is_slice(&self) -> bool {
        let words = self.0.clone().into_iter().map_vec(|tree| tree.to_string());
        words.len() == 7 && words == ["|", &words[1], "|", &words[1], ".", "slice", "()"]
    }

    /// Whether `name` is one of its words.
    pub fn mentions(&self, name: &Ident) -> bool {
        mentions(self.0.clone(), name)
    }
}

/// Whether `name` stands in `code`, at any depth.
pub(super) fn mentions(code: TokenStream, name: &Ident) -> bool {
    code.into_iter().any(|tree| match tree {
        TokenTree::Ident(word) => word == *name,
        TokenTree::Group(group) => mentions(group.stream(), name),
        _ => false,
    })
}

impl ToTokens for Callback {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        self.0.to_tokens(tokens);
    }
}

/// What may come next in an expression.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Expecting {
    /// Here `|` opens a closure, and `<` a qualified path.
    Operand,
    /// Here a name would be an option whose comma is missing.
    Operator,
    /// The rest of an operator such as `||`, or what follows square brackets.
    More,
}

impl Parse for Callback {
    /// Reads up to the first comma outside brackets, a closure's parameters and generic arguments.
    fn parse(input: ParseStream) -> Result<Self> {
        let (mut tokens, mut expecting) = (TokenStream::new(), Expecting::Operand);
        while !input.is_empty() && !input.peek(Token![,]) {
            if expecting == Expecting::Operator && input.peek(syn::Ident) && !is_group(input) {
                break;
            }
            expecting = read_part(input, expecting, &mut tokens)?;
        }
        if tokens.is_empty() {
            return Err(input.error("expected an expression"));
        }
        // Build scripts and the command have all of syn, and no rustc to find the mistakes.
        #[cfg(feature = "check_callbacks")]
        syn::parse2::<syn::Expr>(tokens.clone())?;
        Ok(Self(tokens))
    }
}

/// Whether the invisible brackets of a `macro_rules` argument come next.
pub(super) fn is_group(input: ParseStream) -> bool {
    input.cursor().group(Delimiter::None).is_some()
}

/// Moves one token to `tokens`, or a run of them that may hold commas.
fn read_part(
    input: ParseStream,
    expecting: Expecting,
    tokens: &mut TokenStream,
) -> Result<Expecting> {
    if is_group(input) {
        input.parse::<TokenTree>()?.to_tokens(tokens);
    } else if expecting == Expecting::Operand && input.peek(Token![|]) {
        input.parse::<TokenTree>()?.to_tokens(tokens);
        while !input.peek(Token![|]) {
            input.parse::<TokenTree>()?.to_tokens(tokens);
        }
        input.parse::<Token![|]>()?.to_tokens(tokens);
        return Ok(Expecting::Operand);
    } else if expecting == Expecting::Operand && input.peek(Token![<]) {
        input.parse::<ExprPath>()?.to_tokens(tokens);
    } else if input.peek(Token![::]) && input.peek3(Token![<]) {
        input.parse::<AngleBracketedGenericArguments>()?.to_tokens(tokens);
    } else if let Some(arrow) = input.parse::<Option<Token![->]>>()? {
        arrow.to_tokens(tokens);
        input.parse::<Type>()?.to_tokens(tokens);
    } else if let Some(cast) = input.parse::<Option<Token![as]>>()? {
        cast.to_tokens(tokens);
        input.call(Type::without_plus)?.to_tokens(tokens);
    } else {
        let tree: TokenTree = input.parse()?;
        tree.to_tokens(tokens);
        return Ok(match tree {
            TokenTree::Punct(sign) if sign.as_char() == '?' => Expecting::Operator,
            TokenTree::Punct(sign)
                if sign.spacing() == Spacing::Joint && matches!(sign.as_char(), '|' | '<') =>
            {
                Expecting::More
            }
            TokenTree::Punct(_) => Expecting::Operand,
            TokenTree::Ident(word) if is_one_of(&word, &LEADING_WORDS) => Expecting::Operand,
            // After an attribute's brackets an operand comes.
            TokenTree::Group(group) if group.delimiter() == Delimiter::Bracket => Expecting::More,
            _ => Expecting::Operator,
        });
    }
    Ok(Expecting::Operator)
}

#[cfg(test)]
mod tests {
    use super::*;
    use syn::parse::Parser;

    /// The callback at the start of `text`, and what is left, without spaces.
    fn split(text: &str) -> Result<[String; 2]> {
        let both = |input: ParseStream| Ok([input.parse::<Callback>()?.0, input.parse()?]);
        Ok(both.parse_str(text)?.map(|tokens| tokens.to_string().replace(' ', "")))
    }

    #[test]
    fn only_a_comma_outside_the_expression_ends_it() {
        for callback in [
            "skip",
            "parse::<u8, 16>",
            "<Pair<A, B> as From<C, D>>::from",
            "|lex: &mut Lexer<'s, Token<A, B>>| lex.slice().len()",
            "move |lex| -> Result<u8, Error> { Ok(1) }",
            "|lex| lex.slice().parse::<Pair<u8, u8>>().ok()",
            "|_| a < b || c | d > e << 2",
            "|_| &raw as *const Pair<A, B>",
            "|lex| if let Some(x) = f(lex)? { x } else { <Map<K, V>>::new() }",
            "|_|-<Pair<A, B>>::ONE",
            "|_| #[allow(x)] y[0] | 'a: loop { break 'a 1 }",
            "make(|a, b| a, 2)",
        ] {
            let found = split(&format!("{callback}, priority = 3")).unwrap();
            assert_eq!(found, [callback.replace(' ', ""), ",priority=3".into()]);
        }
    }

    #[test]
    fn an_option_without_its_comma_is_not_taken_in() {
        assert_eq!(split("|lex| f(lex) pop").unwrap(), ["|lex|f(lex)", "pop"]);
        assert!(split(", pop").is_err() && split("|lex, pop").is_err());
    }
}
