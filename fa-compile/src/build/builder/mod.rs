//! Lexers and recognizers from data that a build script computes.

mod draft;
mod lexer;
mod recognizer;

pub use lexer::{LexerBuilder, Rule};
pub use recognizer::{Language, RecognizerBuilder};

use super::cargo;
use super::message::Error;
use super::spec_file::{Generated, SpecFile};
use draft::Draft;
use std::path::Path;

/// A file of generated code, put together in a build script.
///
/// It makes the same code as the macros and [`generate`](crate::generate), and finds the same
/// mistakes. None of its methods fails until the end, where each mistake is shown at the call that
/// made it.
///
/// ```
/// use fa_compile::{Builder, Language, LexerBuilder, RecognizerBuilder};
///
/// let keywords = [("If", "if"), ("Else", "else")];
/// let mut token = LexerBuilder::new("Token");
/// token.attribute("derive(Debug, PartialEq)").skip(r"\s+").regex("Name", "[a-z]+");
/// for (variant, word) in keywords {
///     token.token(variant, word);
/// }
/// let name = Language::regex("[a-z]+") - Language::any_of(keywords.map(|pair| pair.1));
///
/// let mut file = Builder::new();
/// file.lexer(&token).recognizer(&RecognizerBuilder::new("Name", name));
/// assert!(file.to_code()?.contains("pub enum Token")); // or `file.write("tokens.rs")?`
/// # Ok::<(), fa_compile::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Builder {
    items: Draft,
    /// The inside of the one `recognizer!`, in which all can name each other.
    recognizers: Draft,
}

impl Builder {
    /// A file with nothing in it.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds Rust items: imports, callbacks, or anything else that a spec file can hold.
    #[track_caller]
    pub fn code(&mut self, items: &str) -> &mut Self {
        self.items.code("", items, "");
        self
    }

    /// Adds a lexer.
    pub fn lexer(&mut self, lexer: &LexerBuilder) -> &mut Self {
        self.items.append(&lexer.draft());
        self
    }

    /// Adds a recognizer.
    pub fn recognizer(&mut self, recognizer: &RecognizerBuilder) -> &mut Self {
        self.recognizers.append(&recognizer.draft());
        self
    }

    /// Gives the recognizers another path to the runtime library than `::fa`.
    ///
    /// A lexer takes it as `attribute("lexer(crate = path)")`.
    #[track_caller]
    pub fn crate_path(&mut self, path: &str) -> &mut Self {
        self.recognizers.code("#![crate = ", path, "]");
        self
    }

    /// Fails the build, with a string that shows why, unless the two have the same strings.
    #[track_caller]
    pub fn assert_equal(&mut self, left: Language, right: Language) -> &mut Self {
        self.assert("equal", &left, &right)
    }

    /// The same, unless every string of `part` is in `whole`.
    #[track_caller]
    pub fn assert_subset(&mut self, part: Language, whole: Language) -> &mut Self {
        self.assert("subset", &part, &whole)
    }

    /// The same, unless no string is in both.
    #[track_caller]
    pub fn assert_disjoint(&mut self, left: Language, right: Language) -> &mut Self {
        self.assert("disjoint", &left, &right)
    }

    #[track_caller]
    fn assert(&mut self, relation: &str, left: &Language, right: &Language) -> &mut Self {
        let (left, right) =
            (left.notation(&mut self.recognizers), right.notation(&mut self.recognizers));
        self.recognizers.line(format!("assert {relation}({left}, {right});"));
        self
    }

    /// Writes the code to the file `name` in `OUT_DIR`, as [`generate`](crate::generate) does.
    ///
    /// # Errors
    ///
    /// With every mistake, or when the file cannot be written. It is then left as it was.
    pub fn write(&self, name: impl AsRef<Path>) -> Result<(), Error> {
        let code = cargo::report(self.generate()?)?;
        cargo::write(&cargo::output_path(name.as_ref())?, &code)
    }

    /// The code as text. This prints nothing, so warnings are lost.
    ///
    /// # Errors
    ///
    /// With every mistake.
    pub fn to_code(&self) -> Result<String, Error> {
        let Generated { code, messages, .. } = self.generate()?;
        code.ok_or_else(|| Error::new(messages))
    }

    fn generate(&self) -> Result<Generated, Error> {
        let mut draft = self.items.clone();
        draft.line("fa::recognizer! {");
        draft.append(&self.recognizers);
        draft.line("}");
        let (text, root) = (draft.text()?, cargo::manifest_folder().unwrap_or_default());
        cargo::on_large_stack(|| {
            let file = SpecFile::parse(Path::new("a build script"), text, &root);
            let file = file.map_err(|error| Error::new(draft.at_callers(error.messages())))?;
            let generated = file.generate();
            Ok(Generated { messages: draft.at_callers(&generated.messages), ..generated })
        })
    }
}
