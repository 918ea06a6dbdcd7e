//! The JSON example beside serde_json's `Value`, and beside the example's own value on winnow.

use fa_benches::compare::Row;
use fa_benches::inputs::Input;
use fa_example_parsers::json::{Json, Value};
use fa_peers::winnow::json as winnow;

/// Each side makes the value and drops it.
pub fn row(Input { name, text }: &Input) -> Row<'_> {
    let by_serde = || serde_json::from_str::<serde_json::Value>(text).ok();
    let ours = Json::parse(text).expect("the corpus is JSON");
    assert!(winnow::parse(text).is_some_and(|theirs| are_equal(&ours, &theirs)));
    Row::new(*name, text.len())
        .side("serde_json, `Value`", move || by_serde().is_some().into())
        .side("winnow", || winnow::parse(text).is_some().into())
        .side("fa", || Json::parse(text).is_ok().into())
}

fn are_equal(ours: &Value<'_>, theirs: &winnow::Value<'_>) -> bool {
    match (ours, theirs) {
        (Value::Null, winnow::Value::Null) => true,
        (Value::Bool(a), winnow::Value::Bool(b)) => a == b,
        (Value::Number(a), winnow::Value::Number(b)) => a == b,
        (Value::String(a), winnow::Value::String(b)) => a == b,
        (Value::Array(a), winnow::Value::Array(b)) => {
            a.len() == b.len() && a.iter().zip(b).all(|(a, b)| are_equal(a, b))
        }
        (Value::Object(a), winnow::Value::Object(b)) => {
            a.len() == b.len() && a.iter().zip(b).all(|(a, b)| a.0 == b.0 && are_equal(&a.1, &b.1))
        }
        _ => false,
    }
}
