//! The constants of one recognizer. Its automata have many tables in common, and each is written once.

use crate::emit::data::byte;
use crate::emit::{commas, either, number};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{ToTokens, format_ident, quote};

/// The constants so far. As tokens, it is their items.
#[derive(Default)]
pub struct Constants {
    known: Vec<Constant>,
    items: TokenStream,
}

struct Constant {
    word: &'static str,
    value: String,
    name: Ident,
}

impl Constants {
    /// The name of a `const` with this type and value. It is `word`, numbered after the first.
    pub fn constant(&mut self, word: &'static str, kind: TokenStream, value: TokenStream) -> Ident {
        self.item(quote!(const), word, kind, value)
    }

    /// The same for an array of bytes in a `static`, which is never copied.
    pub fn bytes(&mut self, word: &'static str, bytes: &[u8]) -> Ident {
        let (length, bytes) = (Literal::usize_unsuffixed(bytes.len()), Literal::byte_string(bytes));
        self.item(quote!(static), word, quote!([u8; #length]), quote!(*#bytes))
    }

    fn item(
        &mut self,
        keyword: TokenStream,
        word: &'static str,
        kind: TokenStream,
        value: TokenStream,
    ) -> Ident {
        let (text, mut count) = (value.to_string(), 0usize);
        for known in &self.known {
            if known.word == word && known.value == text {
                return known.name.clone();
            }
            count += usize::from(known.word == word);
        }
        let name = match count {
            0 => format_ident!("{word}"),
            _ => format_ident!("{word}_{}", count + 1),
        };
        self.items.extend(quote!(#keyword #name: #kind = #value;));
        self.known.push(Constant { word, value: text, name: name.clone() });
        name
    }
}

impl ToTokens for Constants {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        self.items.to_tokens(tokens);
    }
}

/// A reference to an array with a number for each byte, written as the ranges whose number is not 0.
pub fn by_byte(number_of: &dyn Fn(u8) -> u64) -> TokenStream {
    let (mut ranges, mut first) = (Vec::new(), 0);
    for last in 0..=0xFF {
        let number = number_of(last);
        if last == 0xFF || number_of(last + 1) != number {
            if number != 0 {
                let (first, last, number) =
                    (byte(first), byte(last), Literal::u64_unsuffixed(number));
                ranges.push(quote!((#first..=#last, #number)));
            }
            first = last.wrapping_add(1);
        }
    }
    let ranges = commas(&ranges);
    quote!(&rt::by_byte(0, &[#ranges]))
}

/// A pattern for ascending numbers, with a range for three or more in a row.
pub fn number_pattern(numbers: &[usize]) -> TokenStream {
    let (mut parts, mut rest) = (Vec::new(), numbers);
    while let Some(&first) = rest.first() {
        let mut count = 1;
        while rest.get(count) == Some(&(first + count)) {
            count += 1;
        }
        let (first, last) = (number(first), number(first + count - 1));
        parts.push(match count {
            1 => quote!(#first),
            2 => quote!(#first | #last),
            _ => quote!(#first..=#last),
        });
        rest = &rest[count..];
    }
    either(&parts)
}
