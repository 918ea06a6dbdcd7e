//! Shows users' text so that it stays text: nothing in it can move the cursor, end a line or hide.

use fa_automata::collections::CollectVec;
use std::borrow::Cow;
use std::fmt::Write;

/// Whether `c` leaves a mark or a plain space. Controls, direction overrides and unassigned code
/// points do not.
pub fn is_printable(c: char) -> bool {
    // The standard library tells this only through its escaping, and there a combining mark counts
    // as printable when it follows a letter.
    matches!(c, ' '..='~') || (!c.is_ascii() && format!("a{c}").escape_debug().nth(1) == Some(c))
}

fn push_visible(out: &mut String, c: char) {
    match c {
        '\n' => out.push_str("\\n"),
        '\r' => out.push_str("\\r"),
        '\t' => out.push_str("\\t"),
        _ if is_printable(c) => out.push(c),
        _ => _ = write!(out, "{}", c.escape_unicode()),
    }
}

/// A name or label with its unprintable characters spelled out.
pub fn visible(text: &str) -> Cow<'_, str> {
    if text.chars().all(is_printable) {
        return Cow::Borrowed(text);
    }
    let mut out = String::new();
    text.chars().for_each(|c| push_visible(&mut out, c));
    Cow::Owned(out)
}

/// Like [`visible`], for text of several lines.
pub fn visible_lines(text: &str) -> String {
    text.split('\n').map_vec(visible).join("\n")
}

/// Appends input text in a form that can be undone: `\\`, `\n`, `\r`, `\t`, `\u{..}`, and `\xNN`
/// for a byte that is not UTF-8.
pub fn push_escaped(out: &mut String, text: &[u8]) {
    for chunk in text.utf8_chunks() {
        for c in chunk.valid().chars() {
            match c {
                '\\' => out.push_str("\\\\"),
                ' '..='~' => out.push(c),
                _ => push_visible(out, c),
            }
        }
        for byte in chunk.invalid() {
            // Writing to a `String` cannot fail.
            let _ = write!(out, "\\x{byte:02x}");
        }
    }
}

/// Appends a number without the cost of `format!`, which `fa lex` would pay twice a token.
pub fn push_number(out: &mut String, number: usize) {
    out.push_str(itoa::Buffer::new().format(number));
}

/// A string of a language, escaped and in double quotes.
pub fn quoted(text: impl AsRef<[u8]>) -> String {
    let mut escaped = String::new();
    push_escaped(&mut escaped, text.as_ref());
    format!("\"{}\"", escaped.replace('"', "\\\""))
}

/// Serialised JSON with the unprintable characters that JSON allows raw turned into `\u` escapes.
pub fn visible_json(json: &str) -> String {
    let mut out = String::with_capacity(json.len());
    for c in json.chars() {
        if c == '\n' || is_printable(c) {
            out.push(c);
        } else {
            for unit in c.encode_utf16(&mut [0; 2]) {
                _ = write!(out, "\\u{unit:04x}");
            }
        }
    }
    out
}

/// Text for an XML element or attribute. White space other than a space becomes a character
/// reference, which no XML reader alters.
pub fn xml(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '&' => out.push_str("&amp;"),
            '<' => out.push_str("&lt;"),
            '>' => out.push_str("&gt;"),
            '"' => out.push_str("&quot;"),
            _ if is_printable(c) => out.push(c),
            _ => out.push_str(&format!("&#{};", u32::from(c))),
        }
    }
    out
}

/// `1 state`, `2 states`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn controls_and_direction_overrides_are_spelled_out() {
        assert_eq!(visible("a\x1b[2J\u{202e}\u{9b}\n"), r"a\u{1b}[2J\u{202e}\u{9b}\n");
    }

    #[test]
    fn letters_and_their_marks_are_left_alone() {
        assert_eq!(visible("e\u{301} हिंदी \\"), "e\u{301} हिंदी \\");
    }

    #[test]
    fn quoting_tells_every_input_apart() {
        assert_eq!(quoted(b"\"\\n\n\xff"), r#""\"\\n\n\xff""#);
    }

    #[test]
    fn escaped_json_has_the_same_value() {
        let value = serde_json::json!(["\u{7f}\u{9b}\u{10ffff}é"]);
        let text = visible_json(&value.to_string());
        assert_eq!(text, r#"["\u007f\u009b\udbff\udfffé"]"#);
        assert_eq!(serde_json::from_str::<serde_json::Value>(&text).unwrap(), value);
    }
}
