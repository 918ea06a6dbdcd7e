//! However a lexer is used, the work that it throws away is a bounded share of what it hands out.

use fa::__private::lexer::{Change, Found, Kernel, Machine, Streamable, Tables};
use fa::{Lex, Lexer, Span, Stream};
use fastrand::Rng;
use std::cell::Cell;

#[derive(Lexer, Clone, Copy)]
#[lexer(skip r"[ \n]+", skip "//[^\n]*", modes(Code))]
enum Token {
    #[regex("[a-z]+")]
    Name,
    #[regex("[-+=]=?|[();]")]
    Sign,
    #[regex(r#""[^"\n]*""#)]
    Text,
    #[token("@", switch = Code)]
    Switch,
}

type Generated = <Token as Lex<'static>>::Machine;

thread_local! {
    static STEPS: Cell<usize> = const { Cell::new(0) };
    static LISTINGS: Cell<usize> = const { Cell::new(0) };
}

/// The machine of `Token`, which counts its steps, and has windows in a debug build too.
#[derive(Clone, Default)]
struct Counting<const DIRECT: bool>(Generated);

impl<const DIRECT: bool> Machine for Counting<DIRECT> {
    type Modes = <Generated as Machine>::Modes;
    type DeadEndSets = <Generated as Machine>::DeadEndSets;
    const WINDOWS: bool = true;
    const DIRECT: bool = DIRECT;

    fn tables(&self) -> &Tables<'_> {
        self.0.tables()
    }

    fn eof(&self) -> Option<u16> {
        None
    }

    fn dead_end_sets(&self) -> Self::DeadEndSets {
        self.0.dead_end_sets()
    }

    fn kernel(&self, _: usize) -> Option<Kernel> {
        LISTINGS.set(LISTINGS.get() + 1);
        Some(Kernel::fastest())
    }

    fn count_steps(&self, bytes: usize) {
        STEPS.set(STEPS.get() + bytes);
    }

    fn change(&self, outcome: u16) -> (Change, u16) {
        self.0.change(outcome)
    }

    fn direct(bytes: &[u8], at: usize, mode: u8) -> Found {
        Generated::direct(bytes, at, mode)
    }
}

/// A token of that machine, by its variant's number.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Counted<const DIRECT: bool>(u16);

impl<'s, const DIRECT: bool> Lex<'s> for Counted<DIRECT> {
    type Extras = ();
    type Source = str;
    type Error = ();
    type Machine = Counting<DIRECT>;
    const FA_VARIANTS: u16 = 4;
    const FA_HAS_TEXT: bool = false;

    fn fa_variant(outcome: u16, _: impl FnOnce() -> &'s str) -> Option<Result<Self, ()>> {
        Some(Ok(Self(outcome)))
    }
}

impl<const DIRECT: bool> Streamable for Counted<DIRECT> {
    type Text = str;
    type State = ();
    type Engine = Counting<DIRECT>;
    type Borrowing<'b> = Self;
}

fn text(rng: &mut Rng) -> String {
    let common = ["name ", "x", "(", ")", ";\n", " += ", "-", "=+", "\"a b\"", " // c\n"];
    let piece = |_| match rng.u32(..400) {
        0 => format!("//{}\n", "long ".repeat(rng.usize(..4000))),
        1 => "@".into(),
        _ => rng.choice(common).unwrap().into(),
    };
    (0..8000).map(piece).collect()
}

/// The least that any lexer must read, and how many tokens were asked for.
#[derive(Default)]
struct Need {
    bytes: usize,
    tokens: usize,
}

impl Need {
    /// Checks the item that was read from `from` against a new lexer's first, and counts it.
    fn note(&mut self, text: &str, from: usize, item: Option<(Result<u16, ()>, Span)>) {
        let mut new = Token::lexer(text);
        new.bump(from);
        let expected = new.next().map(|token| (token.map(|it| it as u16), new.span()));
        assert_eq!(item, expected, "from {from}");
        self.bytes += new.span().end - from;
        self.tokens += 1;
    }

    fn next<const D: bool>(&mut self, lexer: &mut Lexer<Counted<D>>) -> bool {
        let from = lexer.span().end;
        let item = lexer.next().map(|token| (token.map(|it| it.0), lexer.span()));
        self.note(lexer.source(), from, item.clone());
        item.is_some()
    }

    /// A listing reads at most 64 bytes for each token of its allowance, and what it leaves
    /// unsettled is read again.
    #[track_caller]
    fn check(&self, case: &str) {
        let steps = STEPS.get();
        let bound = 2 * self.bytes + 64 * self.tokens;
        assert!(steps >= self.bytes / 2, "{case}: steps are not counted");
        assert!(
            steps <= bound,
            "{case}: {steps} steps for {} tokens in {} bytes",
            self.tokens,
            self.bytes
        );
    }
}

fn random_use<const D: bool>(seed: u64, rarity: u32) {
    let rng = &mut Rng::with_seed(seed);
    let (text, mut need) = (&text(rng), Need::default());
    let mut lexer = Counted::<D>::lexer(text);
    STEPS.set(0);
    // Each run has a few of the habits, so that one can dominate.
    let habits = [(); 3].map(|()| rng.u8(..5));
    while need.next(&mut lexer) {
        match habits.get(rng.u32(..rarity) as usize) {
            Some(0) => {
                lexer.peek();
                if rng.bool() {
                    // A forgotten token counts as asked for.
                    need.next(&mut lexer.clone());
                    lexer = lexer.morph();
                }
            }
            Some(1) => {
                let mut clone = lexer.clone();
                (0..rng.u8(..80)).for_each(|_| _ = need.next(&mut clone));
            }
            Some(2) => lexer.bump(rng.usize(..200).min(lexer.remainder().len())),
            Some(3) => lexer = lexer.morph(),
            Some(_) => {
                let end = lexer.span().end;
                lexer = Counted::lexer(text);
                lexer.bump(end);
            }
            None => {}
        }
        if need.tokens % 64 == 0 {
            need.check(&format!("seed {seed}, habits {habits:?}"));
        }
    }
}

#[test]
fn any_mix_of_next_peek_clone_bump_and_morph() {
    for (seed, rarity) in (0..16).zip([30, 100, 200, 1000].into_iter().cycle()) {
        random_use::<true>(seed, rarity);
        random_use::<false>(seed, rarity);
    }
    assert!(LISTINGS.get() > 1000, "only {} listings were made", LISTINGS.get());
}

#[test]
fn any_number_of_tokens_for_each_push() {
    for (seed, most_taken) in (0..).zip([1, 40, 60, 300]) {
        let rng = &mut Rng::with_seed(seed);
        let (text, mut need, mut from) = (&text(rng), Need::default(), 0);
        let mut stream = Stream::<Counted<true>>::new();
        STEPS.set(0);
        for chunk in text.as_bytes().chunks(3000) {
            for item in stream.push(chunk).take(rng.usize(1..=most_taken)) {
                let (token, span) = item.unwrap();
                let end = span.end;
                need.note(
                    text,
                    std::mem::replace(&mut from, end),
                    Some((token.map(|it| it.0), span)),
                );
            }
        }
        // A token that the last chunk cuts is read as far as it has come, and then again.
        need.bytes += need.bytes / 2;
        need.check(&format!("up to {most_taken} tokens"));
    }
}
