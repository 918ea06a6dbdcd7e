//! Damages one token of real files, and counts the errors that fa and lrpar then report.
//!
//! `cargo run --profile bench -p fa-repair-bench -- CASES FILE..`, where the files are all `.lua` or all
//! `.json`. Each kind of damage gets `CASES` cases, drawn from all the files' tokens with a fixed
//! seed. Damage that leaves the file correct is drawn again.

mod lrpar_side;

use fa_example_lua::Lua;
use fa_example_parsers::json::Json;
use std::ops::Range;
use std::process::ExitCode;
use std::time::{Duration, Instant};

struct Language {
    yacc: &'static str,
    /// fa's tree, and how many errors there are.
    recover: fn(&str) -> (fa::Tree<'_>, usize),
    /// Whether the text is a sentence, by `tree`.
    is_correct: fn(&str) -> bool,
}

const LUA: Language = Language {
    yacc: include_str!("lua.y"),
    recover: |text| counted(Lua::tree_recovering(text)),
    is_correct: |text| Lua::tree(text).is_ok(),
};

const JSON: Language = Language {
    yacc: include_str!("json.y"),
    recover: |text| counted(Json::tree_recovering(text)),
    is_correct: |text| Json::tree(text).is_ok(),
};

fn counted<T, E>((tree, errors): (T, Vec<E>)) -> (T, usize) {
    (tree, errors.len())
}

/// A token's name in the yacc grammar, and its span.
type Token = (String, Range<usize>);

struct File {
    text: String,
    tokens: Vec<Token>,
}

impl File {
    fn new(language: &Language, text: String) -> Self {
        let name = |leaf: fa::Node<'_, '_>| match leaf.token().unwrap_or_default() {
            literal if literal.starts_with('"') => leaf.text().to_owned(),
            regex if regex.starts_with("/\"") => "STRING".to_owned(),
            regex if regex.starts_with('/') => "NUMBER".to_owned(),
            variant => variant.to_uppercase(),
        };
        let (tree, _) = (language.recover)(&text);
        let tokens = tree.root().leaves().map(|leaf| (name(leaf), leaf.span())).collect();
        Self { text, tokens }
    }

    /// The file with some tokens replaced by another, which is given by its name and its text.
    fn damaged(&self, removed: Range<usize>, added: Option<(&str, &str)>) -> Self {
        let start = self.tokens[removed.start].1.start;
        let end = self.tokens[removed.clone()].last().map_or(start, |last| last.1.end);
        // The spaces keep the neighbours from running together.
        let middle = format!(" {} ", added.map_or("", |added| added.1));
        let moved = |offset: usize| offset - end + start + middle.len();
        let mut tokens = self.tokens[..removed.start].to_vec();
        tokens
            .extend(added.map(|(name, text)| (name.to_owned(), start + 1..start + 1 + text.len())));
        let later = self.tokens[removed.end..].iter();
        tokens.extend(later.map(|(name, span)| (name.clone(), moved(span.start)..moved(span.end))));
        Self { text: [&self.text[..start], &middle, &self.text[end..]].concat(), tokens }
    }
}

/// One parser's results: for each case its errors, if it gave a tree, and its time.
#[derive(Default)]
struct Results(Vec<(Option<usize>, Duration)>);

impl Results {
    fn add(&mut self, run: impl FnOnce() -> Option<usize>) {
        let start = Instant::now();
        self.0.push((run(), start.elapsed()));
    }

    fn print(mut self, damage: &str, parser: &str) {
        self.0.sort_by_key(|case| case.1);
        let (cases, count) = (&self.0, self.0.len());
        let with = |errors| cases.iter().filter(|case| case.0 == errors).count();
        let most = cases.iter().filter_map(|case| case.0).max().unwrap_or(0);
        let total: Duration = cases.iter().map(|case| case.1).sum();
        let [median, mean, longest] =
            [cases[count / 2].1, total / count as u32, cases[count - 1].1];
        let (one, none) = (100.0 * with(Some(1)) as f64 / count as f64, with(None));
        println!(
            "| {damage} | {parser} | {one:.1}% | {most} | {none} | {median:.2?} | {mean:.2?} | {longest:.2?} |"
        );
    }
}

fn measure(language: &Language, files: &[File], cases: usize) {
    let peer = lrpar_side::Parser::new(language.yacc);
    let peer_tokens = |file: &File| -> Vec<_> {
        file.tokens.iter().map(|(name, span)| peer.token(name, span.clone())).collect()
    };
    let (mut plain, mut recovering) = (Duration::ZERO, Duration::ZERO);
    for file in files {
        assert_eq!(peer.errors(&peer_tokens(file)), Some(0), "the two grammars agree");
        let time = |run: &dyn Fn() -> bool| {
            let start = Instant::now();
            assert!(run());
            start.elapsed()
        };
        let turns = (0..9).map(|_| {
            let plain = time(&|| (language.is_correct)(&file.text));
            (plain, time(&|| (language.recover)(&file.text).1 == 0))
        });
        let best = turns.reduce(|a, b| (a.0.min(b.0), a.1.min(b.1))).unwrap_or_default();
        (plain, recovering) = (plain + best.0, recovering + best.1);
    }
    println!("Correct files: `tree` {plain:.2?}, `tree_recovering` {recovering:.2?}\n");

    let all: Vec<_> =
        files.iter().flat_map(|it| (0..it.tokens.len()).map(move |at| (it, at))).collect();
    let mut kinds: Vec<_> = (all.iter().map(|&(file, at)| (file, &file.tokens[at])))
        .map(|(file, (name, span))| (name.as_str(), &file.text[span.clone()]))
        .collect();
    kinds.sort_by_key(|kind| kind.0);
    kinds.dedup_by_key(|kind| kind.0);

    let mut random = fastrand::Rng::with_seed(1);
    println!("| Damage | Parser | One error | Most errors | No tree | Median | Mean | Longest |");
    println!("|---|---|--:|--:|--:|--:|--:|--:|");
    for (damage, removes, adds) in
        [("deleted", 1, false), ("inserted", 0, true), ("replaced", 1, true)]
    {
        let (mut ours, mut theirs) = (Results::default(), Results::default());
        while ours.0.len() < cases {
            let (file, at) = all[random.usize(..all.len())];
            let file =
                file.damaged(at..at + removes, adds.then(|| kinds[random.usize(..kinds.len())]));
            if !(language.is_correct)(&file.text) {
                let tokens = peer_tokens(&file);
                ours.add(|| Some((language.recover)(&file.text).1));
                theirs.add(|| peer.errors(&tokens));
            }
        }
        ours.print(damage, "fa");
        theirs.print(damage, "lrpar");
    }
}

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let cases = arguments.first().and_then(|cases| cases.parse().ok()).filter(|&cases| cases > 0);
    let (Some(cases), Some(first)) = (cases, arguments.get(1)) else {
        eprintln!("usage: fa-repair-bench CASES FILE..");
        return ExitCode::from(2);
    };
    let language = if first.ends_with(".json") { &JSON } else { &LUA };
    let mut files = Vec::new();
    for path in &arguments[1..] {
        match std::fs::read_to_string(path) {
            Ok(text) if (language.is_correct)(&text) => files.push(File::new(language, text)),
            Ok(_) => eprintln!("left out, as it has errors already: {path}"),
            Err(error) => eprintln!("left out: {path}: {error}"),
        }
    }
    if files.iter().all(|file| file.tokens.is_empty()) {
        eprintln!("error: no file has any tokens");
        return ExitCode::from(2);
    }
    measure(language, &files, cases);
    ExitCode::SUCCESS
}
