//! The lexers work with none of fa's features.

use fa_example_no_std_lexer::{Command, Reply};

#[test]
fn commands_and_replies() {
    use Command::{End, Name, Number, Verb};
    let line = [Verb("SET"), Name("größe"), Number(31), Number(7)];
    let text = "SET größe 0x1F (a (b) c) 7 ".repeat(1000);
    assert!(Command::lexer(&text).eq(line.repeat(1000).into_iter().chain([End]).map(Ok)));
    assert!(Command::lexer("70000)").eq([Err(()), Err(()), Ok(End)]));

    let replies = [Ok(Reply::Frame(b"\x02\xFF\x03")), Err(()), Ok(Reply::Done)];
    assert!(Reply::lexer(&b"\x02\xFF\x03?\x06".repeat(4000)).eq(replies.repeat(4000)));
}

/// Whether another package of this build has turned on fa's `alloc`, which brings `LineIndex`.
#[allow(dead_code, unused_imports)]
fn fa_allocates() -> bool {
    struct LineIndex;
    {
        use fa::*;
        size_of::<LineIndex>() > 0
    }
}

#[test]
fn without_an_allocator_the_push_after_32_is_an_error_token() {
    let text = "(".repeat(33);
    let mut lexer = Command::lexer(&text);
    let expected =
        if fa_allocates() { (Ok(Command::End), 33..33, 33) } else { (Err(()), 32..33, 32) };
    assert_eq!((lexer.next().unwrap(), lexer.span(), lexer.mode_depth()), expected);
}
