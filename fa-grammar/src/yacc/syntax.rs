//! The declarations and productions of a yacc file, before any name is looked up.

use super::problem::{Remark, YaccError, YaccProblem};
use super::tokens::{Kind, Token};
use crate::grammar::Associativity;
use crate::spelling::nearest;
use std::ops::Range;

/// The directives that say something of the language.
const READ: &str = "token left right nonassoc precedence start prec empty glr-parser";
/// Those of Bison, Berkeley yacc and their kin that are about code, types, messages or files.
const PASSED_OVER: &str = "actiontype avoid-insert code debug define defines destructor epp \
    error-verbose expect expect-rr expect-unused file-prefix fixed-output-files header ident \
    initial-action language lex-param locations name-prefix no-lines nterm output param \
    parse-param printer pure-parser require semantic-parser skeleton token-table type union \
    verbose yacc";

/// A name, a character or a string.
pub type Symbol<'t> = &'t Token<'t>;

#[derive(Default)]
pub struct File<'t> {
    pub tokens: Vec<Declared<'t>>,
    /// Weakest first.
    pub levels: Vec<(Associativity, Vec<Symbol<'t>>)>,
    pub start: Option<Symbol<'t>>,
    pub productions: Vec<Production<'t>>,
    pub is_glr: bool,
    /// Whether `%no-default-prec` leaves a production without `%prec` with no precedence.
    pub needs_prec: bool,
    pub remarks: Vec<(Remark, Option<Range<usize>>)>,
}

/// One entry of a `%token`.
pub struct Declared<'t> {
    pub symbol: Symbol<'t>,
    pub alias: Option<Symbol<'t>>,
    /// Whether its number is 0, which makes it the end of the input.
    pub is_end: bool,
}

pub struct Production<'t> {
    pub left: Symbol<'t>,
    /// Its symbols and the code among them. The code at its end is left out.
    pub right: Vec<&'t Token<'t>>,
    pub ranked_as: Option<Symbol<'t>>,
    pub span: Range<usize>,
}

pub fn parse<'t>(tokens: &'t [Token<'t>], errors: &mut Vec<YaccError>) -> File<'t> {
    let Some(middle) = tokens.iter().position(|token| token.kind == Kind::Sections) else {
        errors.push(YaccError { span: None, problem: YaccProblem::NoRules });
        return File::default();
    };
    let mut parser = Parser { rest: &tokens[..middle], ..Parser::default() };
    parser.section(Parser::declaration, errors);
    parser.rest = &tokens[middle + 1..];
    parser.section(Parser::rule_or_declaration, errors);
    let Parser { mut file, passed_over, .. } = parser;
    if file.productions.is_empty() && errors.is_empty() {
        errors.push(YaccProblem::NoRules.at(tokens[middle].span.clone()));
    }
    if !passed_over.is_empty() {
        file.remarks.insert(0, (Remark::PassedOver(passed_over), None));
    }
    file
}

fn is_symbol(token: &Token<'_>) -> bool {
    matches!(token.kind, Kind::Name | Kind::Character(_) | Kind::Text(_))
}

fn is_code(token: &Token<'_>) -> bool {
    matches!(token.kind, Kind::Code | Kind::Predicate)
}

/// A directive's word, in its present spelling.
fn word(directive: &Token<'_>) -> String {
    match &directive.text[1..] {
        "term" | "0" => "token".into(),
        "binary" | "2" => "nonassoc".into(),
        "<" => "left".into(),
        ">" => "right".into(),
        "=" => "prec".into(),
        word => word.replace('_', "-"),
    }
}

fn expected(what: &'static str, at: &Token<'_>) -> YaccError {
    YaccProblem::Expected(what).at(at.span.clone())
}

#[derive(Default)]
struct Parser<'t> {
    rest: &'t [Token<'t>],
    file: File<'t>,
    /// The rule that a `|` adds to.
    left: Option<Symbol<'t>>,
    passed_over: Vec<String>,
}

impl<'t> Parser<'t> {
    /// Reads items to the end. After a mistake it goes on where the next item may begin.
    fn section(
        &mut self,
        item: fn(&mut Self, &'t Token<'t>) -> Result<(), YaccError>,
        errors: &mut Vec<YaccError>,
    ) {
        while let Some(first) = self.next() {
            if let Err(error) = item(self, first) {
                errors.push(error);
                let is_among_rules = self.left.is_some();
                let ends_item = |it: &Token<'_>| match is_among_rules {
                    true => it.kind == Kind::Semicolon,
                    false => it.kind == Kind::Directive,
                };
                while self.next_if(|it| !ends_item(it)).is_some() {}
            }
        }
    }

    fn next(&mut self) -> Option<&'t Token<'t>> {
        self.rest.split_off_first()
    }

    /// The next token, if it is wanted and does not begin a rule. A rule needs no `;` at its end.
    fn next_if(&mut self, wanted: impl Fn(&Token<'_>) -> bool) -> Option<&'t Token<'t>> {
        let (first, after) = self.rest.split_first()?;
        let begins_rule = first.kind == Kind::Name && colon_among(after).is_some();
        if wanted(first) && !begins_rule { self.next() } else { None }
    }

    fn pass_over(&mut self, kind: &str) {
        if !self.passed_over.iter().any(|known| known == kind) {
            self.passed_over.push(kind.to_owned());
        }
    }

    fn declaration(&mut self, first: &'t Token<'t>) -> Result<(), YaccError> {
        match first.kind {
            Kind::Directive => return self.directive(first),
            Kind::Code => self.pass_over("code"),
            Kind::Semicolon => {}
            _ => return Err(expected("a declaration such as `%token`; rules follow `%%`", first)),
        }
        Ok(())
    }

    fn directive(&mut self, directive: &'t Token<'t>) -> Result<(), YaccError> {
        match word(directive).as_str() {
            "token" => self.tokens(directive)?,
            "left" => self.level(Associativity::Left, directive)?,
            // Between equals `%precedence` leaves a conflict, which yacc settles by shifting.
            "right" | "precedence" => self.level(Associativity::Right, directive)?,
            "nonassoc" => self.level(Associativity::None, directive)?,
            "start" => {
                let name = self.next_if(|it| it.kind == Kind::Name);
                self.file.start =
                    Some(name.ok_or(expected("a rule's name after this", directive))?);
            }
            "glr-parser" | "nondeterministic-parser" => self.file.is_glr = true,
            "default-prec" => self.file.needs_prec = false,
            "no-default-prec" => self.file.needs_prec = true,
            "prec" | "empty" | "dprec" | "merge" => {
                return Err(expected("this only within a rule", directive));
            }
            word if PASSED_OVER.split(' ').any(|known| known == word) => {
                self.pass_over(&format!("`%{word}`"));
                let ends = |it: &Token<'_>| matches!(it.kind, Kind::Directive | Kind::Semicolon);
                while let Some(argument) = self.next_if(|it| !ends(it)) {
                    self.file.is_glr |= word == "skeleton" && argument.text.contains("glr");
                }
            }
            word => {
                let near = nearest(word, READ.split(' ').chain(PASSED_OVER.split(' ')));
                let problem = YaccProblem::UnknownDirective(word.into(), near.map(str::to_owned));
                return Err(problem.at(directive.span.clone()));
            }
        }
        Ok(())
    }

    /// The next symbol of a declaration, and whether it is given the number 0.
    fn listed(&mut self) -> Option<(Symbol<'t>, bool)> {
        while self.next_if(|it| it.kind == Kind::Type).is_some() {
            self.pass_over("types");
        }
        let symbol = self.next_if(is_symbol)?;
        let number = self.next_if(|it| it.kind == Kind::Number);
        Some((symbol, number.is_some_and(|it| it.text.trim_matches(['0', 'x']).is_empty())))
    }

    fn tokens(&mut self, directive: &Token<'_>) -> Result<(), YaccError> {
        let known = self.file.tokens.len();
        while let Some((symbol, is_end)) = self.listed() {
            let is_text = |it: &Token<'_>| matches!(it.kind, Kind::Text(_));
            let alias = if is_text(symbol) { None } else { self.next_if(is_text) };
            self.file.tokens.push(Declared { symbol, alias, is_end });
        }
        if self.file.tokens.len() == known {
            return Err(expected("tokens after this", directive));
        }
        Ok(())
    }

    fn level(&mut self, kind: Associativity, directive: &Token<'_>) -> Result<(), YaccError> {
        let symbols: Vec<_> = std::iter::from_fn(|| Some(self.listed()?.0)).collect();
        if symbols.is_empty() {
            return Err(expected("tokens after this", directive));
        }
        self.file.levels.push((kind, symbols));
        Ok(())
    }

    fn rule_or_declaration(&mut self, first: &'t Token<'t>) -> Result<(), YaccError> {
        match (&first.kind, colon_among(self.rest), self.left) {
            (Kind::Name, Some(colon), _) => {
                (self.left, self.rest) = (Some(first), &self.rest[colon + 1..]);
                self.production(first, first)
            }
            (Kind::Bar, _, Some(left)) => self.production(left, first),
            (Kind::Directive | Kind::Semicolon, ..) | (Kind::Code, _, None) => {
                self.declaration(first)
            }
            _ => Err(expected("a rule: `name: ...;`", first)),
        }
    }

    /// Reads the alternative that follows `opener`.
    fn production(&mut self, left: Symbol<'t>, opener: &Token<'_>) -> Result<(), YaccError> {
        let (mut right, mut ranked_as, mut empty) = (Vec::new(), None, None);
        let is_inside = |it: &Token<'_>| match it.kind {
            Kind::Directive => {
                ["prec", "empty", "dprec", "merge", "expect", "expect-rr"].contains(&&*word(it))
            }
            _ => !matches!(it.kind, Kind::Bar | Kind::Semicolon),
        };
        while let Some(token) = self.next_if(is_inside) {
            match token.kind {
                Kind::Name | Kind::Character(_) | Kind::Text(_) => right.push(token),
                Kind::Code => {
                    self.pass_over("code");
                    right.push(token);
                }
                Kind::Predicate => {
                    self.chooser("%?", token);
                    right.push(token);
                }
                Kind::Reference => self.pass_over("named references"),
                Kind::Type if self.rest.first().is_some_and(is_code) => self.pass_over("types"),
                Kind::Directive => match word(token).as_str() {
                    "empty" => empty = Some(token),
                    "prec" if ranked_as.is_some() => {
                        return Err(expected("only one `%prec` in an alternative", token));
                    }
                    "prec" => {
                        let symbol = self.next_if(is_symbol);
                        ranked_as = Some(symbol.ok_or(expected("a token after this", token))?);
                    }
                    word => self.annotation(word, token)?,
                },
                _ => return Err(expected("a symbol, code, `|` or `;`", token)),
            }
        }
        right.pop_if(|last| is_code(last));
        if let Some(empty) = empty.filter(|_| !right.is_empty()) {
            return Err(YaccProblem::NotEmpty.at(empty.span.clone()));
        }
        let span = match (right.first(), right.last()) {
            (Some(first), Some(last)) => first.span.start..last.span.end,
            _ => empty.map_or(opener.span.clone(), |empty| empty.span.clone()),
        };
        self.file.productions.push(Production { left, right, ranked_as, span });
        Ok(())
    }

    /// Passes over a directive of an alternative, and its argument.
    fn annotation(&mut self, word: &str, directive: &Token<'_>) -> Result<(), YaccError> {
        match word {
            "dprec" => self.chooser("%dprec", directive),
            "merge" => self.chooser("%merge", directive),
            _ => self.pass_over(&format!("`%{word}`")),
        }
        let argument = self.next_if(|it| matches!(it.kind, Kind::Number | Kind::Type));
        argument.map(drop).ok_or(expected("a number or a `<name>` after this", directive))
    }

    /// Remarks on the first use of a directive.
    fn chooser(&mut self, directive: &'static str, token: &Token<'_>) {
        let remark = Remark::Chooser(directive);
        if self.file.remarks.iter().all(|known| known.0 != remark) {
            self.file.remarks.push((remark, Some(token.span.clone())));
        }
    }
}

/// Where the colon is, if these tokens follow the name at the start of a rule.
fn colon_among(tokens: &[Token<'_>]) -> Option<usize> {
    let at = usize::from(matches!(tokens.first()?.kind, Kind::Reference | Kind::Type));
    (tokens.get(at)?.kind == Kind::Colon).then_some(at)
}
