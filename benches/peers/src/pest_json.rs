//! JSON over characters, on pest.

use pest::Parser;

#[derive(pest_derive::Parser)]
#[grammar = "json.pest"]
struct Json;

/// Whether the text is JSON.
pub fn matches(text: &str) -> bool {
    Json::parse(Rule::json, text).is_ok()
}
