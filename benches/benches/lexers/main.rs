//! Lexers beside logos, through the public iterator; then scans, streams and worst cases.

mod bulk;
mod lexers;
mod texts;

use fa_benches::compare::{Row, Run};
use fa_benches::inputs;
use fa_peers::token_sets::{self as peer, logos_c, logos_json, logos_log, logos_rust, logos_sql};

/// A row with logos first, and then each back end.
macro_rules! row {
    ($name:expr, $bytes:expr, $input:expr, $logos:path, $set:ident::$function:ident) => {
        Row::new($name, $bytes)
            .side("logos", || $logos($input))
            .side("fa", || lexers::$set::auto::$function($input))
            .side("fa, match", || lexers::$set::direct::$function($input))
            .side("fa, table", || lexers::$set::table::$function($input))
    };
}

fn main() {
    let mut run = Run::from_args();
    let (c, rust, mut json) = (inputs::c_sources(), inputs::rust_sources(), inputs::json_corpus());
    if let Some(citm) = json.get(1) {
        json.push(inputs::Input {
            name: "citm_catalog.json, minified",
            text: texts::minified(&citm.text),
        });
    }

    let c_rows =
        c.iter().map(|it| row!(it.name, it.text.len(), &it.text, logos_c::whole, c::whole));
    let rust_rows = rust
        .iter()
        .map(|it| row!(it.name, it.text.len(), &it.text, logos_rust::whole, rust::whole));
    run.table("Source code", c_rows.chain(rust_rows).collect());
    run.table(
        "JSON",
        json.iter()
            .map(|it| row!(it.name, it.text.len(), &it.text, logos_json::whole, json::whole))
            .collect(),
    );

    let (sql, log, template) = (texts::sql(), texts::log(), texts::template());
    let wide = texts::beyond_ascii(&rust[0].text);
    let all_rust: String = rust.iter().map(|input| &input.text[..]).collect();
    let [rust_lines, sql_lines, log_lines] =
        [&all_rust, &sql, &log].map(|text| text.lines().collect::<Vec<_>>());
    let rows = vec![
        row!("SQL", sql.len(), &sql, logos_sql::whole, sql::whole),
        row!("Access log", log.len(), &log, logos_log::whole, log::whole),
        row!(
            "Rust with Cyrillic and Chinese words",
            wide.len(),
            &wide,
            logos_rust::whole,
            rust::whole
        ),
        row!(
            "Templates: callbacks and modes",
            template.len(),
            &template,
            peer::template::checksum,
            template::whole
        ),
        row!(
            "Rust, a lexer for each line",
            all_rust.len(),
            &rust_lines,
            logos_rust::by_line,
            rust::by_line
        ),
        row!("SQL, a lexer for each line", sql.len(), &sql_lines, logos_sql::by_line, sql::by_line),
        row!(
            "Access log, a lexer for each line",
            log.len(),
            &log_lines,
            logos_log::by_line,
            log::by_line
        ),
    ];
    run.table("Other work", rows);

    bulk::scans(&mut run, &c, &rust);
    bulk::threads(&mut run, &c[0].text);
    bulk::streams(&mut run, &c[0].text);
    bulk::worst_cases(&run);
}
