//! A yacc file as an enum of tokens and a `grammar!` over them.
//!
//! The file does not say what its tokens look like, so each matches the ways in which the file
//! writes it: its name, its character and its alias.

use std::ops::Range;

use fa_automata::collections::{CollectVec, Sort, TextInterner};
use fa_grammar::grammar::{Associativity, Production, ProductionId, Symbol, TerminalId};
use fa_grammar::yacc::{Arrangement, Token, Yacc};

use super::{INDENT, Names, attribute_lines, is_reserved_for_rules, rule_lines};

/// The names of ASCII's signs, for the variants of tokens that have no name.
const SIGNS: &str = "!BANG \"QUOTE #HASH $DOLLAR %PERCENT &AMPERSAND 'APOSTROPHE (LPAREN )RPAREN \
    *STAR +PLUS ,COMMA -MINUS .DOT /SLASH :COLON ;SEMICOLON <LESS =EQUALS >GREATER ?QUESTION @AT \
    [LBRACKET \\BACKSLASH ]RBRACKET ^CARET _UNDERSCORE `BACKQUOTE {LBRACE |BAR }RBRACE ~TILDE \
    \nNEWLINE \tTAB \rRETURN";
const KEYWORDS: &str = "Self abstract as async await become box break const continue crate do dyn \
    else enum extern false final fn for gen if impl in let loop macro match mod move mut override \
    priv pub ref return self static struct super trait true try type typeof unsafe unsized use \
    virtual where while yield";

/// The text, and in order each line, from 1, that stands for bytes of the file, with those bytes.
pub fn write(yacc: &Yacc, arrangement: &Arrangement) -> (String, Vec<(usize, Range<usize>)>) {
    let mut writer = Writer::new(yacc, arrangement);
    writer.token_enum();
    for line in ["", "fa::grammar! {", "    #[tokens(Token)]"] {
        writer.lines.push(line.to_owned());
    }
    writer.terminals();
    writer.levels();
    if arrangement.contested.contains(&true) {
        let attribute = if yacc.is_glr { "engine(glr)" } else { "resolve(yacc)" };
        writer.lines.push(format!("    #[{attribute}]"));
    }
    writer.lines.push("    pub grammar Grammar {".to_owned());
    writer.rules();
    (writer.lines.join("\n") + "\n    }\n}\n", writer.origins)
}

/// How an alternative gets its precedence.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Rank {
    /// From its last token that has one, as `grammar!` has it.
    Implied,
    Of(TerminalId),
    /// It has none, though an earlier token has. The weakest level loses to every shift likewise.
    Weakest,
}

/// One token as the Rust has it.
#[derive(Default)]
struct Variant {
    name: String,
    /// The texts that it matches.
    spellings: Vec<String>,
    /// The one that the rules write in place of the name.
    literal: Option<String>,
    is_in_rules: bool,
}

struct Writer<'y> {
    yacc: &'y Yacc,
    arrangement: &'y Arrangement,
    /// By [`TerminalId`].
    variants: Vec<Variant>,
    /// By nonterminal.
    rule_names: Vec<String>,
    /// The name of the level of [`Rank::Weakest`].
    weakest: String,
    lines: Vec<String>,
    origins: Vec<(usize, Range<usize>)>,
}

impl<'y> Writer<'y> {
    fn new(yacc: &'y Yacc, arrangement: &'y Arrangement) -> Self {
        let mut names = Names::default();
        let wanted = yacc.grammar.nonterminals.iter().map_vec(|it| it.name.as_str());
        let rule_names = names.all(&wanted, is_reserved_for_rules);
        let variants = variants(yacc);
        for variant in &variants {
            names.taken.insert(&variant.name);
        }
        let (weakest, lines, origins) = (names.fresh("weakest"), Vec::new(), Vec::new());
        Self { yacc, arrangement, variants, rule_names, weakest, lines, origins }
    }

    fn tokens(&self) -> impl Iterator<Item = (&'y Token, &Variant)> {
        self.yacc.tokens.iter().zip(&self.variants).filter(|(token, _)| !token.is_error())
    }

    fn token_enum(&mut self) {
        let is_token =
            |blank: &char| self.tokens().any(|it| it.1.spellings.contains(&blank.to_string()));
        let mut blanks = " \t\r\n".to_owned();
        blanks.retain(|blank| !is_token(&blank));
        let blanks = blanks.escape_default();
        let mut lines = vec![
            "/// Each token matches its name or its text in the grammar. Put the real patterns here.".to_owned(),
            "#[allow(non_camel_case_types, clippy::upper_case_acronyms, missing_docs)]".to_owned(),
            "#[derive(fa::Lexer, Clone, Copy, Debug, PartialEq, Eq)]".to_owned(),
            format!("#[lexer(skip r\"[{blanks}]+\")]"),
            "pub enum Token {".to_owned(),
        ];
        for (_, variant) in self.tokens().filter(|it| it.0.is_declared || it.1.is_in_rules) {
            variant.spellings.iter().for_each(|text| lines.push(format!("    #[token({text:?})]")));
            lines.push(format!("    {},", variant.name));
        }
        lines.push("}".to_owned());
        self.lines.append(&mut lines);
    }

    fn terminals(&mut self) {
        let entry = |(token, Variant { name, literal, .. }): (&Token, &Variant)| match literal {
            Some(text) => Some(format!("{text:?} = Token::{name}")),
            None => token.alias.as_ref().map(|words| format!("Token::{name} as {words:?}")),
        };
        let entries = self.tokens().filter(|it| it.1.is_in_rules).filter_map_vec(entry);
        if !entries.is_empty() {
            self.lines.append(&mut attribute_lines("terminals", &entries));
        }
    }

    fn levels(&mut self) {
        let grammar = &self.yacc.grammar;
        let ranks = ProductionId::all(grammar.productions.len()).map_vec(|id| self.rank(id));
        if ranks.contains(&Rank::Weakest) {
            let why = "    // In yacc an alternative has the level of its last token, even if that has none.";
            self.lines.push(why.to_owned());
            self.lines.push(format!("    #[right({})]", self.weakest));
        }
        let mut is_used = self.variants.iter().map_vec(|variant| variant.is_in_rules);
        for rank in &ranks {
            if let Rank::Of(id) = rank {
                is_used[id.index()] = true;
            }
        }
        let mut ranked = TerminalId::all(grammar.terminals.len())
            .filter(|id| is_used[id.index()])
            .filter_map_vec(|id| Some((grammar.terminals[id.index()].precedence?, id)));
        ranked.order_by_key(|(precedence, _)| precedence.level);
        for level in ranked.chunk_by(|one, next| one.0 == next.0) {
            let entries = level.iter().map_vec(|&(_, id)| self.terminal(id));
            let name = match level[0].0.associativity {
                Associativity::Left => "left",
                Associativity::Right => "right",
                Associativity::None => "nonassoc",
            };
            self.lines.append(&mut attribute_lines(name, &entries));
        }
    }

    fn rank(&self, id: ProductionId) -> Rank {
        let grammar = &self.yacc.grammar;
        let Production { right, precedence, .. } = grammar.production(id);
        let implied = right.iter().rev().find_map(|symbol| match symbol {
            Symbol::Terminal(id) => grammar.terminals[id.index()].precedence,
            Symbol::Nonterminal(_) => None,
        });
        match (precedence, self.yacc.productions[id.index()].ranked_as) {
            (Some(_), Some(token)) => Rank::Of(token),
            (None, _) if implied.is_some() && self.arrangement.contested[id.index()] => {
                Rank::Weakest
            }
            _ => Rank::Implied,
        }
    }

    fn terminal(&self, id: TerminalId) -> String {
        let Variant { name, literal, is_in_rules, .. } = &self.variants[id.index()];
        match literal {
            _ if self.yacc.tokens[id.index()].is_error() || !is_in_rules => name.clone(),
            Some(text) => format!("{text:?}"),
            None => format!("Token::{name}"),
        }
    }

    fn alternative(&self, id: ProductionId) -> String {
        let symbol = |symbol: &Symbol| match *symbol {
            Symbol::Terminal(id) => self.terminal(id),
            Symbol::Nonterminal(id) => self.rule_names[id.index()].clone(),
        };
        let level = match self.rank(id) {
            Rank::Implied => None,
            Rank::Of(token) => Some(self.terminal(token)),
            Rank::Weakest => Some(self.weakest.clone()),
        };
        let mut symbols = self.yacc.grammar.production(id).right.iter().map_vec(symbol);
        if let Some(level) = level {
            symbols.push(format!("#[prec({level})]"));
        }
        symbols.join(" ")
    }

    fn rules(&mut self) {
        let grammar = &self.yacc.grammar;
        for &rule in &self.arrangement.rules {
            if !self.arrangement.is_useful(grammar, rule) {
                self.lines.push(format!("{INDENT}#[allow(unused)]"));
            }
            let productions = &grammar.nonterminal(rule).productions;
            let alternatives = productions.iter().map_vec(|&id| self.alternative(id));
            let lines = rule_lines(&self.rule_names[rule.index()], &alternatives);
            for (line, id) in lines.into_iter().zip(productions) {
                self.lines.push(line);
                self.origins
                    .push((self.lines.len(), self.yacc.productions[id.index()].span.clone()));
            }
        }
    }
}

fn variants(yacc: &Yacc) -> Vec<Variant> {
    let wanted = yacc.tokens.iter().map_vec(variant_name);
    // A token that has a name keeps it.
    let mut order = (0..wanted.len()).collect_vec();
    order.order_by_key(|&at| yacc.tokens[at].name.is_none());
    let in_order = order.iter().map_vec(|&at| wanted[at].as_str());
    let names = Names::default().all(&in_order, |name| KEYWORDS.split(' ').any(|it| it == name));
    let mut variants = wanted.iter().map_vec(|_| Variant::default());
    for (&at, name) in order.iter().zip(names) {
        variants[at].name = name;
    }
    for symbol in yacc.grammar.productions.iter().flat_map(|production| &production.right) {
        if let Symbol::Terminal(id) = symbol {
            variants[id.index()].is_in_rules = true;
        }
    }
    spell(yacc, &mut variants);
    variants
}

fn variant_name(token: &Token) -> String {
    let text = token.character.map(String::from).or(token.alias.clone()).unwrap_or_default();
    let word = |run: &[char]| match run[0] {
        first if first.is_ascii_alphanumeric() => run.iter().collect::<String>().to_uppercase(),
        sign => match SIGNS.split(' ').find_map(|entry| entry.strip_prefix(sign)) {
            Some(name) => name.to_owned(),
            None if sign == ' ' => "SPACE".to_owned(),
            None => format!("U{:04X}", u32::from(sign)),
        },
    };
    let letters = text.chars().collect_vec();
    let runs =
        letters.chunk_by(|one, next| one.is_ascii_alphanumeric() && next.is_ascii_alphanumeric());
    token.name.clone().unwrap_or_else(|| runs.map_vec(word).join("_"))
}

/// Gives each text to one token: names first, then characters, then aliases. A text with a space
/// cannot be told from two tokens. A token that is left with none is written with its quotes.
fn spell(yacc: &Yacc, variants: &mut [Variant]) {
    let mut taken = TextInterner::default();
    for (token, variant) in yacc.tokens.iter().zip(&mut *variants) {
        variant.spellings.extend(token.name.clone().filter(|name| taken.insert(name)));
    }
    let texts: [fn(&Token) -> Option<String>; 2] =
        [|token| token.character.map(String::from), |token| token.alias.clone()];
    for text in texts {
        for (token, variant) in yacc.tokens.iter().zip(&mut *variants) {
            let free = text(token).filter(|text| !text.contains(' ') && taken.insert(text));
            variant.spellings.extend(free.clone());
            variant.literal = variant.literal.take().or(free);
        }
    }
    let bare =
        variants.iter_mut().zip(&yacc.grammar.terminals).filter(|it| it.0.spellings.is_empty());
    for (variant, terminal) in bare {
        let mut quoted = terminal.name.clone();
        while !taken.insert(&quoted) {
            quoted.push('\'');
        }
        variant.spellings.push(quoted);
    }
}
