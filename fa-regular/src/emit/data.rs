//! The plan's shared data as constant expressions. `private` is the path of `fa::__private`.

use super::{commas, either, number};
use crate::collections::CollectVec;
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
    let parts = commas(&parts.iter().map_vec(|part| {
        let (offset, part) = (number(part.start), Literal::byte_string(&bytes[part.clone()]));
        quote!((#offset, #part))
    }));
    let len = number(bytes.len());
    quote!(&#private::sparse::<#len>(&[#parts]))
}

/// A `Packed`.
pub fn packed(packed: &Packed, private: &TokenStream) -> TokenStream {
    let (bits, bytes) = (number(packed.bits), Literal::byte_string(&packed.bytes));
    quote!(#private::Packed { bits: #bits, bytes: #bytes })
}

/// A `ClassMap`.
pub fn class_map(map: &ClassMap, private: &TokenStream) -> TokenStream {
    let (top, middle) = (packed(&map.top, private), packed(&map.middle, private));
    let (leaves, classes) = (packed(&map.leaves, private), packed(&map.classes, private));
    quote!(#private::ClassMap { top: #top, middle: #middle, leaves: #leaves, classes: #classes })
}

/// A `ByteSet`.
pub fn byte_set(set: &ByteSet, private: &TokenStream) -> TokenStream {
    let (ranges, inverted) = (byte_ranges(set), set.inverted);
    quote!(#private::ByteSet { ranges: &[#ranges], inverted: #inverted })
}

/// The ranges of a set as pairs, with commas between them.
pub(super) fn byte_ranges(set: &ByteSet) -> TokenStream {
    commas(&set.ranges.iter().map_vec(|&(first, last)| {
        let (first, last) = (byte(first), byte(last));
        quote!((#first, #last))
    }))
}

/// A pattern that matches a set of bytes that is not empty.
pub fn byte_pattern(bytes: &SymbolSet) -> TokenStream {
    either(&bytes.ranges().iter().map_vec(|&(first, last)| {
        let (from, to) = (byte(first as u8), byte(last as u8));
        if first == last { quote!(#from) } else { quote!(#from..=#to) }
    }))
}

/// A byte, as a character where that reads better.
pub fn byte(byte: u8) -> Literal {
    if matches!(byte, b' '..=b'~' | b'\t' | b'\n' | b'\r') {
        Literal::byte_character(byte)
    } else {
        Literal::u8_unsuffixed(byte)
    }
}
