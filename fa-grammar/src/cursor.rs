//! A place in a text, for the readers' scanners.

#[derive(Clone, Copy)]
pub struct Cursor<'t> {
    /// What is still to be read.
    pub rest: &'t str,
}

impl<'t> Cursor<'t> {
    /// Reads this many bytes.
    pub fn take(&mut self, length: usize) -> &'t str {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest;
        taken
    }

    pub fn take_while(&mut self, wanted: fn(char) -> bool) -> &'t str {
        self.take(self.rest.find(|it| !wanted(it)).unwrap_or(self.rest.len()))
    }

    /// Reads any blanks, and gives what follows them up to the next.
    pub fn word(&mut self) -> &'t str {
        self.take_while(char::is_whitespace);
        self.take_while(|letter| !letter.is_whitespace())
    }

    /// What is left of the line, without its ending.
    pub fn line(&self) -> &'t str {
        self.rest.split('\n').next().unwrap_or_default()
    }

    pub fn take_line(&mut self) -> &'t str {
        self.take(self.line().len())
    }

    /// Reads through the next `closer` if there is one, and gives what came before it.
    pub fn take_through(&mut self, closer: &str) -> Option<&'t str> {
        let (inside, rest) = self.rest.split_once(closer)?;
        self.rest = rest;
        Some(inside)
    }

    pub fn next(&mut self) -> Option<char> {
        let letter = self.rest.chars().next()?;
        self.take(letter.len_utf8());
        Some(letter)
    }

    /// Reads `text` if it is next.
    pub fn eat(&mut self, text: &str) -> bool {
        self.rest.strip_prefix(text).map(|rest| self.rest = rest).is_some()
    }

    /// Reads the first of `texts` that is next.
    pub fn eat_any(&mut self, texts: &[&str]) -> bool {
        texts.iter().any(|text| self.eat(text))
    }

    /// Reads up to `most` digits as the number of a character.
    pub fn code_point(&mut self, radix: u32, most: usize) -> Option<char> {
        let (bytes, mut digits) = (self.rest.as_bytes(), 0);
        while digits < most.min(bytes.len()) && char::from(bytes[digits]).is_digit(radix) {
            digits += 1;
        }
        char::from_u32(u32::from_str_radix(self.take(digits), radix).ok()?)
    }
}

/// Whether the first character of `text` is `wanted`.
pub fn begins(text: &str, wanted: fn(char) -> bool) -> bool {
    matches!(text.chars().next(), Some(first) if wanted(first))
}

/// Whether `text` begins with one of `letters`.
pub fn begins_with_one_of(text: &str, letters: &str) -> bool {
    matches!(text.chars().next(), Some(first) if letters.contains(first))
}

/// Whether any character of `text` is `wanted`.
pub fn holds(text: &str, wanted: fn(char) -> bool) -> bool {
    text.chars().any(wanted)
}
