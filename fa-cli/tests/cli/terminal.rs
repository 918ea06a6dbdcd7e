//! Colour, pipes, help and completions.

use crate::support::Shell;

const ESCAPE: char = '\x1b';

#[test]
fn colour_is_off_unless_asked_for() {
    let shell = Shell::empty();
    assert!(!shell.fails("fa info '('").contains(ESCAPE));
    assert!(shell.fails("fa info '(' --color always").contains(ESCAPE));
    assert!(shell.fails("CLICOLOR_FORCE=1 fa info '('").contains(ESCAPE));
    assert!(!shell.fails("CLICOLOR_FORCE=1 NO_COLOR=1 fa info '('").contains(ESCAPE));
}

#[test]
fn a_closed_pipe_ends_it_quietly() {
    let shell = Shell::empty();
    shell.write("long.txt", "a".repeat(200_000));
    for command in ["fa lex a long.txt", "fa sample '[a-z]*' -n 50000"] {
        let outcome = shell.run(&format!("({command}; echo $? >&2) | head -n 1"));
        assert_eq!((outcome.out.lines().count(), outcome.err.as_str()), (1, "0\n"));
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error() {
    assert!(Shell::empty().fails("fa sample a > /dev/full").contains("cannot write"));
}

#[test]
fn control_characters_never_reach_the_terminal() {
    let shell = Shell::empty();
    let name = r#""\u{1b}[2J\u{9b}\u{202e}""#;
    shell.write(
        "m.fa",
        format!("start {name}\naccept {name}\n{name} \"\\u{{1b}}\" -> {name} p\nlost a -> p\n"),
    );
    shell.write("g.bnf", "S -> \"\\u{1b}\" S | ε\n");
    shell.write("bad\x1b.fa", "start \x1b[2J\u{9b} \"");
    shell.write("in.txt", "\x1b\x1b\u{9b}");
    for command in [
        "convert @m.fa --to min-dfa --steps",
        "convert @m.fa --to regex --steps",
        "convert @m.fa --to right-linear",
        "info @m.fa --closures --classes",
        "sample @m.fa",
        "sample @m.fa --pump",
        "equiv @m.fa ''",
        "match @m.fa in.txt --trace",
        "match @m.fa in.txt --lines",
        "lex . in.txt",
        "parse @g.bnf in.txt",
        "parse '.*' in.txt --derivation left",
        "parse @g.bnf in.txt --cyk",
        "check bad*.fa",
        "draw @m.fa --format dot",
        "info @g.bnf --ll1 --lr1 --first-follow",
    ] {
        for format in ["", "--json"] {
            let outcome = shell.run(&format!("fa {command} {format}"));
            let printed = outcome.out + &outcome.err;
            assert!(
                !printed.is_empty() && !printed.contains([ESCAPE, '\u{9b}', '\u{202e}']),
                "{command} {format}: {printed:?}"
            );
        }
    }
}

const COMMANDS: [&str; 14] = [
    "lex",
    "match",
    "parse",
    "check",
    "equiv",
    "subset",
    "op",
    "convert",
    "info",
    "sample",
    "draw",
    "translate",
    "generate",
    "completions",
];

#[test]
fn every_command_has_examples_and_completes() {
    let shell = Shell::empty();
    for command in COMMANDS {
        assert!(
            shell
                .yes(&format!("fa {command} --help"))
                .contains(&format!("Examples:\n  fa {command} "))
        );
    }
    for name in ["bash", "zsh", "fish", "elvish", "powershell"] {
        let script = shell.yes(&format!("fa completions {name}"));
        assert!(COMMANDS.iter().all(|command| script.contains(command)), "{name}");
    }
}
