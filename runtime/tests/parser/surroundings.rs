//! `grammar!` among the user's macros, names and types.

#![allow(non_upper_case_globals, dead_code)]

const input: u8 = 1;
const tokens: u8 = 2;
static token: u8 = 3;
const number: u8 = 4;
const error: u8 = 5;

#[derive(fa::Lexer)]
enum Token<'s> {
    #[regex("[a-z]+")]
    Word(&'s str),
}

type Signatures<'s> =
    (fn(&str) -> &str, &'s str, Box<dyn Fn(&u8) -> Option<&u8> + 's>, [&'s str; 3 & 1]);

macro_rules! from_fragments {
    (
        $visibility:vis $name:ident, $attribute:meta, $skip:literal, $choice:expr, $pattern:literal,
        $binding:pat, $value:ty, $sum:expr, $block:block, $lifetime:lifetime, $path:path, $enum:ty
    ) => {
        fa::grammar! {
            #[lexer(skip $skip)] #[$attribute]
            $visibility grammar $name {
                all: [$value; $sum * 2] = "x" $choice "y" => { [$sum * 2; 6] } | "b" => $block
                                        | $binding:pair => { [1; 6] };
                pair: (u8, &$lifetime str) = n:one text:regex($pattern, priority = 9);
                one: $value = "1" => $sum;
            }

            #[tokens($enum)]
            grammar Paths { word:&$lifetime str = text:$path; }
        }
    };
}

from_fragments! {
    pub(crate) Fragments, limits(depth = 9), " +", "p" | "q", "[0-9]{2}",
    (_, _), u8, 1 + 2, { [4; 6] }, 's, Token::Word, Token<'s>
}

fa::grammar! {
    #[tokens(Token)]
    grammar Constants { sum: u8 = Token::Word => { input + tokens + token + number + error }; }

    #[state(count: &mut u8)]
    grammar Functions {
        word: (fn(&str) -> &str, &str, Box<dyn Fn(&u8) -> Option<&u8> + '_>, [&str; 3 & 1]) =
            text:regex("[a-z]+") => { *count += 1; (str::trim, text, Box::new(|it| Some(it)), [text]) };
    }
}

#[test]
fn fragments_mean_what_they_do_in_rust() {
    assert_eq!(Fragments::parse("x q y"), Ok([6; 6]));
    assert_eq!(Fragments::parse("b"), Ok([4; 6]));
    assert_eq!(Fragments::parse("1 23"), Ok([1; 6]));
    assert_eq!(Paths::parse("abc"), Ok("abc"));
}

#[test]
fn constants_may_have_the_names_of_generated_variables() {
    assert_eq!(Constants::parse("a"), Ok(15));
}

#[test]
fn elided_lifetimes_are_the_input_s_except_in_function_types() {
    let (trim, text, same, all): Signatures<'_> = Functions::parse("a", &mut 0).unwrap();
    assert_eq!((trim(&String::from(" b")), text, same(&1), all), ("b", "a", Some(&1), ["a"]));
}
