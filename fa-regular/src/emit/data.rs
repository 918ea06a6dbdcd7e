//! The plan's shared data as constant expressions. `private` is the path of `fa::__private`.

use crate::plan::byte_set::ByteSet;
use crate::plan::class_map::ClassMap;
use crate::plan::packed::Packed;
use crate::regular::SymbolSet;
use proc_macro2::{Literal, TokenStream};
use quote::quote;
use std::ops::Range;

/// A reference to `bytes`, written without their long runs of zeros.
pub fn sparse(bytes: &[u8], private: &TokenStream) -> TokenStream {
    /// A shorter run takes less room than the offset after it would.
    const LONG_RUN: usize = 16;
    let mut parts: Vec<Range<usize>> = Vec::new();
    for (at, &byte) in bytes.iter().enumerate() {
        match parts.last_mut() {
            _ if byte == 0 => {}
            Some(part) if at - part.end < LONG_RUN => part.end = at + 1,
            _ => parts.push(at..at + 1),
        }
    }
    let parts = parts.into_iter().map(|part| {
        let offset = Literal::usize_unsuffixed(part.start);
        let part = Literal::byte_string(&bytes[part]);
        quote!((#offset, #part))
    });
    let len = Literal::usize_unsuffixed(bytes.len());
    quote!(&#private::sparse::<#len>(&[#(#parts),*]))
}

/// A `Packed`.
pub fn packed(packed: &Packed, private: &TokenStream) -> TokenStream {
    let (bits, bytes) =
        (Literal::usize_unsuffixed(packed.bits), Literal::byte_string(&packed.bytes));
    quote!(#private::Packed { bits: #bits, bytes: #bytes })
}

/// A `ClassMap`.
pub fn class_map(map: &ClassMap, private: &TokenStream) -> TokenStream {
    let [top, middle, leaves, classes] =
        [&map.top, &map.middle, &map.leaves, &map.classes].map(|it| packed(it, private));
    quote!(#private::ClassMap { top: #top, middle: #middle, leaves: #leaves, classes: #classes })
}

/// A `ByteSet`.
pub fn byte_set(set: &ByteSet, private: &TokenStream) -> TokenStream {
    let ranges = set.ranges.iter().map(|&(first, last)| {
        let (first, last) = (byte(first), byte(last));
        quote!((#first, #last))
    });
    let inverted = set.inverted;
    quote!(#private::ByteSet { ranges: &[#(#ranges),*], inverted: #inverted })
}

/// A pattern that matches a set of bytes that is not empty.
pub fn byte_pattern(bytes: &SymbolSet) -> TokenStream {
    let ranges = bytes.ranges().iter().map(|&(first, last)| {
        let (from, to) = (byte(first as u8), byte(last as u8));
        if first == last { quote!(#from) } else { quote!(#from..=#to) }
    });
    quote!(#(#ranges)|*)
}

/// A byte, as a character where that reads better.
pub fn byte(byte: u8) -> Literal {
    if matches!(byte, b' '..=b'~' | b'\t' | b'\n' | b'\r') {
        Literal::byte_character(byte)
    } else {
        Literal::u8_unsuffixed(byte)
    }
}
