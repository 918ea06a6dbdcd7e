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

    /// Reads up to `most` digits as the number of a character.
    pub fn code_point(&mut self, radix: u32, most: usize) -> Option<char> {
        let digits = self.rest.chars().take(most).take_while(|it| it.is_digit(radix)).count();
        char::from_u32(u32::from_str_radix(self.take(digits), radix).ok()?)
    }
}
