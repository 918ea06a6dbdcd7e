//! A random grammar, its source, and the meaning that the manual gives its notation.

use fastrand::Rng;
use std::ops::Range;

const RULES: usize = 3;

pub struct Grammar {
    rules: Vec<Vec<Alternative>>,
    has_lexer: bool,
    style: Style,
}

/// How a grammar's source is written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    /// With groups and operators.
    Plain,
    /// The same, but every value is empty, so that the parser keeps no spans.
    Bare,
    /// With options and choices as `#[inline]` rules with parameters, all written out.
    Inlined,
}

/// The rules that [`Style::Inlined`] uses.
const INLINE_RULES: &str = "
    #[inline] #[allow(unused)] maybe<T>: Option<T> = value:T => { Some(value) } | => { None };
    #[inline] #[allow(unused)] either<A, B>: String = A | B;
";

struct Alternative {
    /// Each with whether it is named.
    parts: Vec<(bool, Symbol)>,
    has_action: bool,
}

enum Symbol {
    Literal(String),
    Rule(usize),
    Group(Vec<Alternative>),
    Optional(Box<Symbol>),
    List { item: Box<Symbol>, operator: &'static str, separator: String },
}

/// Makes grammars. Each literal is new and each alternative has one, so that few have conflicts.
struct Maker<'r> {
    random: &'r mut Rng,
    literals: u32,
}

impl Maker<'_> {
    fn literal(&mut self) -> String {
        self.literals += 1;
        let letter = char::from_u32(u32::from('一') + self.literals).unwrap_or('x');
        if self.literals.is_multiple_of(3) { format!("{letter}!") } else { letter.into() }
    }

    /// Rule `r` is used by rule `r - 1` anywhere, and by any rule after a literal in its last
    /// alternative, so that derivations can end.
    fn rule(&mut self, number: usize, depth: usize) -> Vec<Alternative> {
        let mut all: Vec<_> = (0..2).map(|_| self.alternative(number, depth, true)).collect();
        let inner = Symbol::Rule(self.random.usize(..RULES));
        let parts = [Symbol::Literal(self.literal()), inner, Symbol::Literal(self.literal())];
        all.push(Alternative { parts: parts.map(|it| (false, it)).into(), has_action: false });
        all
    }

    fn alternative(&mut self, rule: usize, depth: usize, has_action: bool) -> Alternative {
        let count = self.random.usize(1..3);
        let mut parts: Vec<_> =
            (0..count).map(|_| (self.random.u8(..3) > 0, self.symbol(rule, depth))).collect();
        parts.insert(self.random.usize(..2), (self.random.bool(), Symbol::Literal(self.literal())));
        parts[0].0 |= !has_action;
        Alternative { parts, has_action }
    }

    fn atom(&mut self, rule: usize, depth: usize) -> Symbol {
        match self.random.u8(..if depth == 0 { 4 } else { 6 }) {
            0 if rule + 1 < RULES => Symbol::Rule(rule + 1),
            0..4 => Symbol::Literal(self.literal()),
            4 => Symbol::Group((0..2).map(|_| self.alternative(rule, depth - 1, true)).collect()),
            _ => Symbol::Group(vec![self.alternative(rule, depth - 1, false)]),
        }
    }

    fn symbol(&mut self, rule: usize, depth: usize) -> Symbol {
        match self.random.u8(..4) {
            0 | 1 => self.atom(rule, depth),
            2 => Symbol::Optional(self.atom(rule, depth).into()),
            _ => Symbol::List {
                item: self.atom(rule, depth).into(),
                operator: ["*", "+", "%", "%%", "%?", "%%?"][self.random.usize(..6)],
                separator: self.literal(),
            },
        }
    }
}

impl Grammar {
    pub fn random(random: &mut Rng, has_lexer: bool, style: Style) -> Self {
        let (mut maker, depth) =
            (Maker { random, literals: 0 }, if style == Style::Inlined { 1 } else { 2 });
        Self {
            rules: (0..RULES).map(|number| maker.rule(number, depth)).collect(),
            has_lexer,
            style,
        }
    }

    pub fn source(&self, name: &str) -> String {
        let rule = |(number, all): (usize, &Vec<_>)| {
            format!("r{number}: String = {};\n", alternatives(all, self.style))
        };
        let rules: String = self.rules.iter().enumerate().map(rule).collect();
        let lexer = if self.has_lexer { "#[lexer(skip \" \")]" } else { "" };
        // Under `glr` a rule is written out even where that removes no conflict.
        let (engine, more) =
            if self.style == Style::Inlined { ("#[engine(glr)]", INLINE_RULES) } else { ("", "") };
        format!("fa::grammar! {{ {lexer} {engine} grammar {name} {{\n{rules}{more}}} }}\n")
    }

    /// A sentence and its value.
    pub fn sentence(&self, random: &mut Rng) -> (String, String) {
        let mut writer = Writer { grammar: self, random, text: String::new(), starts: Vec::new() };
        let value = writer.symbol(&Symbol::Rule(0));
        (writer.text, value)
    }
}

fn alternatives(all: &[Alternative], style: Style) -> String {
    let one = |Alternative { parts, has_action }: &Alternative| {
        if style == Style::Bare {
            let symbols: Vec<_> = parts.iter().map(|part| symbol(&part.1, style)).collect();
            return symbols.join(" ") + " => { String::new() }";
        }
        let (mut source, mut shown) =
            (String::from(if *has_action { "@all" } else { "" }), String::new());
        for (at, (is_named, inner)) in parts.iter().enumerate() {
            source += &match (is_named, has_action) {
                (true, true) => format!(" v{at}:{}@s{at}", symbol(inner, style)),
                (true, false) => format!(" v{at}:{}", symbol(inner, style)),
                (false, _) => format!(" {}", symbol(inner, style)),
            };
            shown.extend(is_named.then(|| format!(" {{v{at}:?}}@{{s{at}:?}}")));
        }
        let action = format!(" => {{ format!(\"<{{all:?}}{shown}>\").replace('\"', \"\") }}");
        source + if *has_action { &action } else { "" }
    };
    all.iter().map(one).collect::<Vec<_>>().join("\n  | ")
}

fn symbol(written: &Symbol, style: Style) -> String {
    match written {
        Symbol::Literal(text) => format!("{text:?}"),
        Symbol::Rule(number) => format!("r{number}"),
        Symbol::Group(all) if style == Style::Inlined && all.len() == 2 => {
            format!(
                "either<({}), ({})>",
                alternatives(&all[..1], style),
                alternatives(&all[1..], style)
            )
        }
        Symbol::Optional(inner) if style == Style::Inlined => {
            format!("maybe<{}>", symbol(inner, style))
        }
        Symbol::Group(all) => format!("({})", alternatives(all, style)),
        Symbol::Optional(inner) => format!("({})?", symbol(inner, style)),
        Symbol::List { item, operator: operator @ ("*" | "+"), .. } => {
            format!("({}){operator}", symbol(item, style))
        }
        Symbol::List { item, operator, separator } => {
            format!("({}) {operator} {separator:?}", symbol(item, style))
        }
    }
}

/// Derives a sentence. A value is its `Debug` form, without the quotes of strings.
struct Writer<'a> {
    grammar: &'a Grammar,
    random: &'a mut Rng,
    text: String,
    /// Where each literal begins.
    starts: Vec<usize>,
}

impl Writer<'_> {
    fn literal(&mut self, literal: &str) -> String {
        self.text.extend((self.grammar.has_lexer && self.random.bool()).then_some(' '));
        self.starts.push(self.text.len());
        self.text.push_str(literal);
        literal.to_owned()
    }

    fn span_since(&self, literals: usize) -> Range<usize> {
        self.starts.get(literals).copied().unwrap_or(self.text.len())..self.text.len()
    }

    fn is_long(&self) -> bool {
        self.starts.len() > 25
    }

    fn symbol(&mut self, symbol: &Symbol) -> String {
        match symbol {
            Symbol::Literal(text) => self.literal(text),
            Symbol::Rule(number) => self.choice(&self.grammar.rules[*number]),
            Symbol::Group(all) => self.choice(all),
            Symbol::Optional(inner) if self.random.bool() => {
                format!("Some({})", self.symbol(inner))
            }
            Symbol::Optional(_) => "None".into(),
            Symbol::List { item, operator, separator } => {
                let fewest = usize::from(!operator.starts_with("%%") && *operator != "*");
                let count = if self.is_long() { fewest } else { self.random.usize(fewest..4) };
                let mut values = Vec::new();
                for at in 1..=count {
                    values.push(self.symbol(item));
                    let may_trail = operator.ends_with('?') && self.random.bool();
                    if operator.starts_with('%') && (at < count || may_trail) {
                        self.literal(separator);
                    }
                }
                format!("[{}]", values.join(", "))
            }
        }
    }

    fn choice(&mut self, all: &[Alternative]) -> String {
        let Alternative { parts, has_action } =
            &all[if self.is_long() { 0 } else { self.random.usize(..all.len()) }];
        let (first, mut values) = (self.starts.len(), Vec::new());
        let has_names = parts.iter().any(|part| part.0);
        for (is_named, symbol) in parts {
            let before = self.starts.len();
            let value = self.symbol(symbol);
            if *has_action && *is_named {
                values.push(format!(" {value}@{:?}", self.span_since(before)));
            } else if *is_named || (!has_action && !has_names && matches!(symbol, Symbol::Rule(_)))
            {
                values.push(value);
            }
        }
        match &values[..] {
            _ if *has_action => format!("<{:?}{}>", self.span_since(first), values.concat()),
            [only] => only.clone(),
            _ => format!("({})", values.join(", ")),
        }
    }
}
