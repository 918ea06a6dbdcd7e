//! The rows of the lexer benchmarks: each a token set and a text.

use crate::{lexers, texts};
use fa_benches::compare::Row;
use fa_benches::inputs::{self, Input};
use fa_peers::token_sets::{logos_c, logos_json, logos_log, logos_rust, logos_sql, template};

const BETWEEN_FILES: &str = "\0";

/// A text, and its parts for the rows that start a lexer on each.
pub struct Text<'a> {
    whole: &'a str,
    lines: Vec<&'a str>,
    files: Vec<&'a str>,
}

impl<'a> Text<'a> {
    pub fn new(whole: &'a str) -> Self {
        Self { whole, lines: whole.lines().collect(), files: whole.split(BETWEEN_FILES).collect() }
    }
}

type Checksum = fn(&Text) -> u64;

/// A token set, used in one way, on logos and on each of fa's back ends.
pub struct Set {
    pub name: &'static str,
    pub sides: [(&'static str, Checksum); 4],
}

macro_rules! sets {
    ($($name:ident = $logos:path, $set:ident::$function:ident($input:ident);)*) => {
        $(const $name: Set = Set {
            name: stringify!($name),
            sides: [
                ("logos", |text| $logos(&text.$input)),
                ("fa", |text| lexers::$set::auto::$function(&text.$input)),
                ("fa, match", |text| lexers::$set::direct::$function(&text.$input)),
                ("fa, table", |text| lexers::$set::table::$function(&text.$input)),
            ],
        };)*
        pub const SETS: &[Set] = &[$($name),*];
    };
}

sets! {
    C = logos_c::whole, c::whole(whole);
    RUST = logos_rust::whole, rust::whole(whole);
    JSON = logos_json::whole, json::whole(whole);
    SQL = logos_sql::whole, sql::whole(whole);
    LOG = logos_log::whole, log::whole(whole);
    TEMPLATE = template::checksum, template::whole(whole);
    RUST_FILES = logos_rust::by_part, rust::by_part(files);
    RUST_LINES = logos_rust::by_part, rust::by_part(lines);
    SQL_LINES = logos_sql::by_part, sql::by_part(lines);
    LOG_LINES = logos_log::by_part, log::by_part(lines);
}

pub struct Case {
    pub name: &'static str,
    pub set: &'static Set,
    pub text: String,
}

impl Case {
    pub fn row(&self) -> Row<'_> {
        self.set.sides.iter().fold(
            Row::new(self.name, self.text.len()),
            |row, &(name, checksum)| {
                let text = Text::new(&self.text);
                row.side(name, move || checksum(&text))
            },
        )
    }
}

/// The cases, in three tables.
pub fn all(c: &[Input], rust: &[Input]) -> [(&'static str, Vec<Case>); 3] {
    let case = |name, set, text: &str| Case { name, set, text: text.into() };
    let each = |inputs: &[Input], set| {
        inputs.iter().map(|input| case(input.name, set, &input.text)).collect::<Vec<_>>()
    };
    let mut json = each(&inputs::json_corpus(), &JSON);
    let minified = json
        .get(1)
        .map(|citm| case("citm_catalog.json, minified", &JSON, &texts::minified(&citm.text)));
    json.extend(minified);
    let (sql, log, wide) = (texts::sql(), texts::log(), texts::beyond_ascii(&rust[0].text));
    let others = vec![
        case("SQL", &SQL, &sql),
        case("Access log", &LOG, &log),
        case("Rust with Cyrillic and Chinese words", &RUST, &wide),
        case("Templates: callbacks and modes", &TEMPLATE, &texts::template()),
        case("Rust, a lexer for each file", &RUST_FILES, &inputs::rust_files().join(BETWEEN_FILES)),
        case(
            "Rust, a lexer for each line",
            &RUST_LINES,
            &rust.iter().map(|input| &input.text[..]).collect::<String>(),
        ),
        case("Cyrillic and Chinese, a lexer for each line", &RUST_LINES, &wide),
        case("SQL, a lexer for each line", &SQL_LINES, &sql),
        case("Access log, a lexer for each line", &LOG_LINES, &log),
    ];
    [
        ("Source code", each(c, &C).into_iter().chain(each(rust, &RUST)).collect()),
        ("JSON", json),
        ("Other work", others),
    ]
}
