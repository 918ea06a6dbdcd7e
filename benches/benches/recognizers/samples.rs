//! Seeded strings of the kinds that people validate.

use fastrand::Rng;

/// Too many for a branch predictor to learn by heart.
const COUNT: usize = 20_000;

const LOWER: &str = "abcdefghijklmnopqrstuvwxyz";
const HEX: &str = "0123456789abcdef";

/// Strings made by `sample`, a third of them with a typing mistake, which most often spoils them.
pub fn valid_and_not(sample: fn(&mut Rng) -> String) -> Vec<String> {
    let rng = &mut Rng::with_seed(4);
    let mut one = || {
        let mut characters: Vec<char> = sample(rng).chars().collect();
        let at = rng.usize(..characters.len());
        let stray = pick(rng, &[' ', '_', ',', 'x', 'Q', '7', '"', '@', 'é']);
        match rng.u8(..12) {
            0 => characters.truncate(at),
            1 => characters.insert(at, stray),
            2 | 3 => characters[at] = stray,
            _ => {}
        }
        characters.into_iter().collect()
    };
    (0..COUNT).map(|_| one()).collect()
}

/// Strings made by `sample`, as they are.
pub fn valid(sample: fn(&mut Rng) -> String) -> Vec<String> {
    let rng = &mut Rng::with_seed(5);
    (0..COUNT).map(|_| sample(rng)).collect()
}

fn pick<T: Copy>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())]
}

fn letters(rng: &mut Rng, from: &str, least: usize, most: usize) -> String {
    (0..rng.usize(least..=most)).map(|_| char::from(pick(rng, from.as_bytes()))).collect()
}

fn words(rng: &mut Rng, most: usize, separator: &str) -> String {
    (0..rng.usize(1..=most)).map(|_| letters(rng, LOWER, 2, 9)).collect::<Vec<_>>().join(separator)
}

pub fn date(rng: &mut Rng) -> String {
    format!("{}-{:02}-{:02}", rng.u32(1950..2040), rng.u8(1..=12), rng.u8(1..=28))
}

pub fn timestamp(rng: &mut Rng) -> String {
    let time = format!("{:02}:{:02}:{:02}", rng.u8(..24), rng.u8(..60), rng.u8(..60));
    let fraction = pick(rng, &["", "", ".250", ".048213"]);
    format!("{}T{time}{fraction}{}", date(rng), pick(rng, &["Z", "Z", "+01:00", "-08:00"]))
}

pub fn uuid(rng: &mut Rng) -> String {
    [8, 4, 4, 4, 12].map(|length| letters(rng, HEX, length, length)).join("-")
}

pub fn ipv4(rng: &mut Rng) -> String {
    std::net::Ipv4Addr::from(rng.u32(..)).to_string()
}

pub fn email(rng: &mut Rng) -> String {
    let domain = pick(rng, &["com", "org", "co.uk", "de"]);
    format!("{}@{}.{domain}", words(rng, 2, "."), words(rng, 1, ""))
}

pub fn version(rng: &mut Rng) -> String {
    let suffix = pick(rng, &["", "", "", "-alpha.1", "-rc.2", "+build.5114f85"]);
    format!("{}.{}.{}{suffix}", rng.u8(..12), rng.u8(..40), rng.u8(..120))
}

pub fn name(rng: &mut Rng) -> String {
    let (capitals, small) = pick(
        rng,
        &[
            ("ABDGJKLMRS", "aeilnorstu"),
            ("ABDGJKLMRS", "aeilnorstu"),
            ("AÉŁMØS", "aeéilnöřst"),
            ("АВДИМС", "аеилнорст"),
        ],
    );
    let [capitals, small] = [capitals, small].map(|set| set.chars().collect::<Vec<_>>());
    let parts = rng.usize(2..=3);
    let mut part = || {
        let first = pick(rng, &capitals);
        [first].into_iter().chain((0..rng.usize(2..9)).map(|_| pick(rng, &small))).collect()
    };
    (0..parts).map(|_| part()).collect::<Vec<String>>().join(" ")
}

pub fn url(rng: &mut Rng) -> String {
    let scheme = pick(rng, &["http", "https", "https"]);
    let (port, query) = (pick(rng, &["", "", ":8080"]), pick(rng, &["", "", "?page=2&sort=new"]));
    format!("{scheme}://{}.org{port}/{}{query}", words(rng, 2, "."), words(rng, 4, "/"))
}

pub fn uri(rng: &mut Rng) -> String {
    let (scheme, user) =
        (pick(rng, &["http", "https", "https", "git+ssh"]), pick(rng, &["", "", "", "ann:pw@"]));
    let host = if rng.u8(..16) == 0 { "[2001:db8::7]".into() } else { words(rng, 2, ".") + ".org" };
    let (port, query) = (pick(rng, &["", "", ":8080"]), pick(rng, &["", "", "?page=2&sort=new"]));
    let fragment = pick(rng, &["", "", "", "#top"]);
    format!("{scheme}://{user}{host}{port}/{}{query}{fragment}", words(rng, 4, "/"))
}

/// A line of a web server's log, in the combined format.
pub fn access(rng: &mut Rng) -> String {
    let (host, user) = (ipv4(rng), pick(rng, &["-", "-", "-", "frank"]));
    let time =
        format!("{:02}/Oct/2030:{:02}:{:02}:07 -0700", rng.u8(1..=28), rng.u8(..24), rng.u8(..60));
    let request =
        format!("{} /{} HTTP/1.1", pick(rng, &["GET", "GET", "POST", "HEAD"]), words(rng, 4, "/"));
    let (status, size) = match rng.u8(..6) {
        0 => (304, "-".to_owned()),
        kind => {
            (if kind == 1 { 404 } else { 200 }, (rng.u32(..1 << 20) >> rng.u8(..12)).to_string())
        }
    };
    let referrer = if rng.bool() { "-".into() } else { url(rng) };
    let agent = pick(
        rng,
        &["curl/8.5.0", "Mozilla/5.0 (X11; Linux x86_64; rv:128.0) Gecko/20100101 Firefox/128.0"],
    );
    format!(r#"{host} - {user} [{time}] "{request}" {status} {size} "{referrer}" "{agent}""#)
}

pub fn setting(rng: &mut Rng) -> String {
    let value = match rng.u8(..3) {
        0 => rng.u16(..).to_string(),
        1 => pick(rng, &["true", "false"]).into(),
        _ => words(rng, 4, " "),
    };
    format!("{}{}{value}", words(rng, 3, "_"), pick(rng, &["=", "=", " = "]))
}

pub fn colour(rng: &mut Rng) -> String {
    let length = pick(rng, &[3, 6, 6]);
    format!("#{}", letters(rng, HEX, length, length))
}

pub fn number(rng: &mut Rng) -> String {
    let value = (rng.f64() - 0.3) * 10_f64.powi(rng.i32(0..7));
    match rng.u8(..4) {
        0 => format!("{value:.0}"),
        1 => format!("{value:.2}"),
        2 => format!("{value:.4e}"),
        _ => format!("{value}"),
    }
}

pub fn slug(rng: &mut Rng) -> String {
    words(rng, 5, "-")
}

pub fn quoted(rng: &mut Rng) -> String {
    format!("\"{}{}\"", words(rng, 6, " "), pick(rng, &["", "", r"\n", " café", r#" \"a\""#]))
}
