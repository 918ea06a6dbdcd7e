//! JSON and TOML over characters, on pest.

use pest::Parser;
use pest::iterators::Pairs;

mod silent {
    #[derive(pest_derive::Parser)]
    #[grammar = "pest/json.pest"]
    pub struct Json;
}

mod json {
    #[derive(pest_derive::Parser)]
    #[grammar = "pest/json_pairs.pest"]
    pub struct Json;
}

mod toml {
    #[derive(pest_derive::Parser)]
    #[grammar = "pest/toml.pest"]
    pub struct Toml;
}

/// Whether the text is JSON.
pub fn matches(text: &str) -> bool {
    silent::Json::parse(silent::Rule::json, text).is_ok()
}

/// The tree of a JSON text.
pub fn json_tree(text: &str) -> Option<Pairs<'_, json::Rule>> {
    json::Json::parse(json::Rule::json, text).ok()
}

/// The tree of a TOML text.
pub fn toml_tree(text: &str) -> Option<Pairs<'_, toml::Rule>> {
    toml::Toml::parse(toml::Rule::document, text).ok()
}
