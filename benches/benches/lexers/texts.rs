//! Inputs that are made here: from real text where there is some, else from a seeded generator.

use fastrand::Rng;
use std::fmt::Write;

/// The size of a generated text.
const SIZE: usize = 2 << 20;

const NOUNS: [&str; 16] = [
    "id",
    "name",
    "user",
    "order_id",
    "total",
    "created_at",
    "status",
    "price",
    "item",
    "email",
    "account",
    "region",
    "quantity",
    "title",
    "invoice_line",
    "key_value",
];
const WORDS: [&str; 12] = [
    "the", "of", "delivery", "is", "ready", "for", "your", "next", "month", "a", "customer",
    "report",
];

fn pick<'a>(random: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[random.usize(..choices.len())]
}

fn sentence(random: &mut Rng, most: usize) -> String {
    (0..random.usize(1..=most)).map(|_| pick(random, &WORDS)).collect::<Vec<_>>().join(" ")
}

/// Fills a text with forms picked at random. In them `@` is a noun, `#` a number and `~` a sentence.
fn filled(forms: &[&str], mut finish: impl FnMut(&mut Rng, &str) -> String) -> String {
    let (mut random, mut text) = (Rng::with_seed(1), String::new());
    while text.len() < SIZE {
        let form = pick(&mut random, forms);
        for char in finish(&mut random, form).chars() {
            match char {
                '@' => text += pick(&mut random, &NOUNS),
                '#' => text += &(random.u32(..100_000) >> random.u32(..14)).to_string(),
                '~' => text += &sentence(&mut random, 9),
                _ => text.push(char),
            }
        }
    }
    text
}

/// Queries whose keywords are in upper or lower case.
pub fn sql() -> String {
    let forms = [
        "SELECT @, @.@ AS @\n  FROM @\n  WHERE @ >= # AND @ IS NOT NULL;\n",
        "SELECT DISTINCT @.@, COUNT(*) FROM @ LEFT OUTER JOIN @ ON @.@ = @.@\n  GROUP BY @ HAVING SUM(@) > #.# ORDER BY @ DESC LIMIT #;\n",
        "INSERT INTO @ (@, @, \"@\") VALUES (#, '~', 'it''s ~');\n",
        "UPDATE @ SET @ = @ * # + #, @ = '~' || @ WHERE @ IN (#, #, #) OR @ LIKE '@%';\n",
        "-- ~\nCREATE TABLE @ (\n    @ INTEGER PRIMARY KEY,\n    @ TEXT NOT NULL DEFAULT '',\n    @ REAL CHECK (@ <> #)\n);\n",
        "DELETE FROM @ WHERE NOT EXISTS (SELECT * FROM @ WHERE @ BETWEEN # AND #);\n",
        "SELECT CASE WHEN @ < # THEN '~' ELSE @ END FROM @ UNION ALL SELECT @ FROM @;\n",
    ];
    filled(&forms, |random, form| if random.bool() { form.to_lowercase() } else { form.into() })
}

/// An access log in the combined format.
pub fn log() -> String {
    let forms = [
        "\"GET /@/#/@.html HTTP/1.1\" 200 # \"https://example.com/@\" \"Mozilla/5.0 (X11; Linux x86_64) ~\"\n",
        "\"POST /api/@?@=# HTTP/2\" 201 # \"-\" \"client/#\"\n",
        "\"GET /@ HTTP/1.1\" 304 - \"-\" \"\\\"~\\\"\"\n",
    ];
    filled(&forms, |random, form| {
        let mut line = [(); 4].map(|()| random.u8(..).to_string()).join(".");
        let [day, hour, minute, second] = [28, 24, 60, 60].map(|limit| random.u8(..limit));
        let user = pick(random, &["-", "-", "@"]);
        write!(
            line,
            " - {user} [{:02}/Mar/2031:{hour:02}:{minute:02}:{second:02} +0100] {form}",
            day + 1
        )
        .expect("a string takes any text");
        line
    })
}

/// Markup with short expressions in it.
pub fn template() -> String {
    let forms = [
        "<p>~ {{ @.@ }} ~.</p>\n",
        "{{ if @ > # }}~{{ else }}~{{ end }}\n",
        "<ul>\n  {{ for @ in @.@ | @(#, #) }}\n    <li class=\"@\">{{@}}</li>\n  {{ end }}\n</ul>\n",
        "<td>{{ (@ + #) * @ - # }}</td>\n",
        "~, ~.\n",
    ];
    filled(&forms, |_, form| form.into())
}

/// `source` with each word of five letters or more in Cyrillic or in Chinese characters.
pub fn beyond_ascii(source: &str) -> String {
    let word = regex::Regex::new(r"\\?\b[A-Za-z_]{5,}\b").expect("a valid regex");
    let translate = |found: &regex::Captures| {
        let (word, first) = (&found[0], if found[0].len().is_multiple_of(2) { 'а' } else { '一' });
        let letter = |byte: u8| {
            char::from_u32(u32::from(first) + u32::from(byte % 32)).expect("a character")
        };
        if word.starts_with('\\') { word.to_owned() } else { word.bytes().map(letter).collect() }
    };
    word.replace_all(source, translate).into_owned()
}

/// `json` without space between its tokens.
pub fn minified(json: &str) -> String {
    crate::lexers::json::table::Token::lexer(json).spanned().map(|(_, span)| &json[span]).collect()
}
