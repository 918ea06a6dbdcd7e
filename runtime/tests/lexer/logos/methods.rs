//! The methods of a lexer and of its source.

use fa::{Lex, Lexer, Source, SpannedIter};

#[derive(Lexer, Clone, Debug, PartialEq)]
#[lexer(extras = u8, skip " +")]
enum Outer {
    #[regex("[a-z]+", |lex| lex.extras += 1)]
    Word,
    #[token("\"")]
    Quote,
}

#[derive(Lexer, Clone, Debug, PartialEq)]
#[lexer(extras = u32)]
enum Inner {
    #[regex("[^\"]+")]
    Text,
}

#[test]
fn a_lexer_shows_where_it_stands() {
    let mut lexer = Lexer::<Outer>::new(" ab cd  ");
    assert_eq!((lexer.span(), lexer.slice(), lexer.remainder()), (0..0, "", " ab cd  "));
    assert_eq!(lexer.next(), Some(Ok(Outer::Word)));
    assert_eq!((lexer.span(), lexer.slice(), lexer.remainder()), (1..3, "ab", " cd  "));
    #[expect(deprecated)]
    let old_name = lexer.range();
    assert_eq!(old_name, 1..3);
    lexer.bump(2);
    assert_eq!((lexer.slice(), lexer.source()), ("ab c", " ab cd  "));
    assert_eq!((lexer.next(), lexer.slice()), (Some(Ok(Outer::Word)), "d"));
    assert_eq!((lexer.next(), lexer.span()), (None, 8..8));
    assert_eq!((lexer.next(), lexer.span(), lexer.extras), (None, 8..8, 2));
}

#[test]
fn a_clone_goes_its_own_way() {
    let mut lexer = Lexer::<Outer>::with_extras("a b c", 10);
    lexer.next();
    let mut clone = lexer.clone();
    assert_eq!((clone.span(), clone.by_ref().count(), clone.extras), (0..1, 2, 13));
    assert_eq!((lexer.span(), lexer.extras), (0..1, 11));
    assert!(format!("{lexer:?}").contains("a b c"));
}

#[test]
fn a_spanned_iterator_is_a_lexer_too() {
    let mut tokens: SpannedIter<Outer> = Outer::lexer_with_extras("a b", 1).spanned();
    assert_eq!(tokens.next(), Some((Ok(Outer::Word), 0..1)));
    tokens.extras += 5;
    assert_eq!((tokens.slice(), tokens.extras, tokens.clone().count()), ("a", 7, 1));
}

#[test]
fn morphing_keeps_the_place() {
    let mut outer = Outer::lexer("a\"b c\"d");
    outer.nth(1);
    let mut inner = outer.morph::<Inner>();
    assert_eq!((inner.span(), inner.extras), (1..2, 1));
    assert_eq!((inner.next(), inner.slice()), (Some(Ok(Inner::Text)), "b c"));
    assert_eq!(inner.clone().morph_default_extras::<Outer>().extras, 0);
    assert_eq!(inner.clone().morph_with_extras::<Outer>(9).extras, 9);
    let outer: Lexer<Outer> = inner.morph_map_extras(|count| count as u8 + 1);
    assert_eq!(outer.extras, 2);
    assert!(outer.eq([Ok(Outer::Quote), Ok(Outer::Word)]));
}

#[test]
fn a_partial_lexer_holds_back_what_may_go_on() {
    let mut lexer = Lexer::<Outer>::new_partial("ab cd");
    assert_eq!([lexer.next(), lexer.next()], [Some(Ok(Outer::Word)), None]);
    assert_eq!((lexer.span(), lexer.remainder()), (3..3, "cd"));
    let mut lexer = Lexer::<Outer>::partial_with_extras("ab\"", 4);
    assert_eq!((lexer.by_ref().count(), lexer.extras), (2, 5));
}

#[test]
fn generic_code_names_the_trait() {
    fn first<'s, T: Lex<'s, Extras: Default>>(source: &'s T::Source) -> bool {
        T::lex(&mut T::lexer_with_extras(source, Default::default())).is_some_and(|it| it.is_ok())
    }
    assert!(first::<Outer>("a") && !first::<Inner>("\""));
}

#[test]
fn sources_are_read_by_offset() {
    assert_eq!("aé".read::<u8>(0), Some(b'a'));
    assert_eq!("aé".read::<&[u8; 2]>(1), Some(b"\xC3\xA9"));
    assert_eq!("aé".read::<&[u8; 2]>(2), None);
    assert_eq!(("aé".slice(0..2), "aé".slice(1..3)), (None, Some("é")));
    assert_eq!(("aé".is_boundary(2), "aé".find_boundary(2)), (false, 3));
    assert_eq!((b"ab"[..].is_boundary(2), b"ab"[..].is_boundary(3)), (true, false));
}
