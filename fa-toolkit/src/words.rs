//! How people spell the empty string and the empty set, in every format.

/// Whether a word stands for the empty string.
pub fn is_epsilon(word: &str) -> bool {
    let names = ["eps", "epsilon", "lambda", r"\eps", r"\epsilon", r"\varepsilon", r"\lambda"];
    word.parse().is_ok_and(|letter| "εϵɛƐ𝜀𝜖𝛆𝛜λΛ𝜆𝛌".contains::<char>(letter))
        || names.iter().any(|name| word.eq_ignore_ascii_case(name))
}

/// Whether a letter is often typed for ε, but is also a letter in its own right.
pub fn resembles_epsilon(letter: char) -> bool {
    "∈∊єЄ€".contains(letter)
}

/// Whether a word stands for the empty set.
pub fn is_empty_set(word: &str) -> bool {
    matches!(word, "∅" | "⌀" | r"\emptyset" | r"\varnothing")
}

/// Whether a letter is often typed for ∅, but is also a letter in its own right.
pub fn resembles_empty_set(letter: char) -> bool {
    "ØøΦφϕ𝜙".contains(letter)
}

/// The command such as `\epsilon` that `text` begins with, if it stands for one of the two.
pub fn latex_command(text: &str) -> Option<&str> {
    let name = text.strip_prefix('\\')?;
    let length = name.bytes().take(16).take_while(u8::is_ascii_alphabetic).count();
    Some(&text[..=length]).filter(|word| is_epsilon(word) || is_empty_set(word))
}

/// How many primes a mark stands for. Editors turn `'` into any of these.
pub fn primes_in(mark: char) -> usize {
    match mark {
        '\'' | '′' | '’' | 'ʹ' | '´' => 1,
        '″' => 2,
        '‴' => 3,
        _ => 0,
    }
}

pub fn is_prime(mark: char) -> bool {
    primes_in(mark) > 0
}

/// The digit that a subscript such as `₀` shows.
pub fn subscript_digit(mark: char) -> Option<char> {
    char::from_digit(u32::from(mark).checked_sub('₀'.into()).filter(|&digit| digit < 10)?, 10)
}
