//! lexer-cases.jsonl: rules and inputs that have gone wrong in other generators.

use super::{ERROR, Rule, RuleSet, Token};
use serde_json::Value;

pub struct Case {
    pub name: String,
    pub set: RuleSet,
    pub input: String,
    pub expected: Vec<Token>,
}

pub fn cases() -> Vec<Case> {
    let lines = include_str!("../../lexer-cases.jsonl").lines();
    lines.map(|line| case(&serde_json::from_str(line).unwrap())).collect()
}

fn case(json: &Value) -> Case {
    let number = |value: &Value| value.as_u64().unwrap() as usize;
    let rules = json["rules"].as_array().unwrap();
    let rule = |rule: &Value| Rule {
        literal: rule["token"].is_string(),
        skip: rule["skip"] == true,
        priority: Some(number(&rule["priority"])),
        ..Rule::regex(rule["token"].as_str().or(rule["regex"].as_str()).unwrap())
    };
    let token = |token: &Value| {
        let kind = rules.iter().position(|rule| rule["name"] == token[0]);
        (kind.map_or(ERROR, |kind| kind as u16), number(&token[1]), number(&token[2]))
    };
    Case {
        name: json["id"].as_str().unwrap().into(),
        set: RuleSet::of(rules.iter().map(rule)),
        input: json["input"].as_str().unwrap().into(),
        expected: json["expect"].as_array().unwrap().iter().map(token).collect(),
    }
}
