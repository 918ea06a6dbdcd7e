//! Typed parsers beside lalrpop with logos, in both of lalrpop's forms, and beside winnow and serde_json.

mod arithmetic;
mod building;
mod contextual;
mod json;
mod values;

use arithmetic::{Ranked, Tiered};
use fa_benches::compare::{Row, Run};
use fa_benches::inputs::{self, Input};
use fa_peers::lalrpop as peer;
use json::Json;
use serde::de::IgnoredAny;

fn json_row(Input { name, text }: &Input) -> Row<'_> {
    // serde_json counts nothing here, so its checksum says only that it read the whole text.
    let values = Json::parse(text).expect("the corpus is JSON");
    Row::new(*name, text.len())
        .side("lalrpop", || peer::json::by_tables(text).unwrap_or(0))
        .side("lalrpop, recursive ascent", || peer::json::by_ascent(text).unwrap_or(0))
        .side("fa", || Json::parse(text).unwrap_or(0))
        .side("serde_json, `IgnoredAny`", move || {
            serde_json::from_str::<IgnoredAny>(text).map_or(0, |_| values)
        })
}

/// A row that parses each text on its own.
fn arithmetic_row<'a>(name: &str, texts: &'a [&'a str]) -> Row<'a> {
    let all = move |parse: fn(&str) -> Option<i64>| {
        move || {
            texts
                .iter()
                .fold(0, |sum, text| sum ^ parse(text).expect("an expression"))
                .cast_unsigned()
        }
    };
    Row::new(name, texts.iter().map(|text| text.len()).sum())
        .side("lalrpop", all(peer::arithmetic::by_tables))
        .side("lalrpop, recursive ascent", all(peer::arithmetic::by_ascent))
        .side("winnow", all(fa_peers::winnow::arithmetic::evaluate))
        .side("fa", all(|text| Tiered::parse(text).ok()))
        .side("fa, with precedence", all(|text| Ranked::parse(text).ok()))
}

fn main() {
    let mut run = Run::from_args();
    let corpus = inputs::json_corpus();
    run.table("JSON, counting values", corpus.iter().map(json_row).collect());
    run.table("JSON to a value", corpus.iter().map(values::row).collect());

    let [spaced, dense] = [" ", ""].map(|gap| arithmetic::expressions(4_000_000, gap));
    let (lines, spaced, dense): (Vec<_>, _, _) = (spaced.lines().collect(), [&*spaced], [&*dense]);
    let rows = vec![
        arithmetic_row("4 MB, with spaces", &spaced),
        arithmetic_row("4 MB, without", &dense),
        arithmetic_row("A parse for each line", &lines),
    ];
    run.table("Arithmetic, evaluated", rows);
    contextual::table(&mut run);

    if run.wants(building::TITLE) {
        building::table();
    }
}
