//! The automaton as a graph in text, for `export_dir`.

use crate::collections::{CollectVec, SortedMap};
use crate::plan::lexer::LexerPlan;
use crate::regular::{StateId, SymbolSet};
use crate::spec::lexer::LexerSpec;

/// A language for graphs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    /// Graphviz.
    Dot,
    /// Mermaid.
    Mermaid,
}

/// The live states, each named by the rules that end in it, and the edges between them.
pub fn picture(spec: &LexerSpec, plan: &LexerPlan, notation: Notation) -> String {
    let dfa = &plan.automaton.dfa;
    let live = |state: &StateId| Some(*state) != plan.automaton.dead;
    let starts = &dfa.entries()[..plan.automaton.modes];
    let paths = crate::regular::Paths::new(dfa, starts.iter().flatten().copied());
    let mut lines = Vec::new();
    for state in paths.reached().iter().copied().filter(live) {
        let modes = starts.iter().enumerate().filter(|(_, starts)| starts.contains(&state));
        let modes = modes.map(|(mode, _)| {
            spec.modes.get(mode).map_or("start".into(), |name| format!("start {name}"))
        });
        let variants = dfa.label(state).iter().map(|end| plan.outcomes.variant(spec, end.outcome));
        let ends = variants.map(|variant| {
            variant.map_or("skip".into(), |id| spec.variants[id.index()].name.to_string())
        });
        let (from, name) =
            (state.index(), notation.label(&[modes.chain(ends).collect_vec().join(", ")]));
        lines.push(match notation {
            Notation::Dot => format!(
                "s{from} [label={name}, peripheries={}];",
                1 + usize::from(!dfa.label(state).is_empty())
            ),
            Notation::Mermaid => format!("s{from}([{name}])"),
        });
        let mut edges = SortedMap::new();
        for (symbols, to) in
            dfa.classes().sets().iter().zip(dfa.row(state)).filter(|(_, to)| live(to))
        {
            let known = edges.get_or_insert_with(to.index(), |_| SymbolSet::default());
            *known = known.union(symbols);
        }
        for (to, symbols) in edges.into_vec() {
            let label = notation.label(&[class(spec, &symbols)]);
            lines.push(match notation {
                Notation::Dot => format!("s{from} -> s{to} [label={label}];"),
                Notation::Mermaid => format!("s{from} -->|{label}| s{to}"),
            });
        }
    }
    let body = lines.join("\n    ");
    match notation {
        Notation::Dot => format!("digraph {{\n    rankdir=LR;\n    {body}\n}}\n"),
        Notation::Mermaid => format!("flowchart LR\n    {body}\n"),
    }
}

/// The first ranges of a set, or of its complement if that is smaller.
fn class(spec: &LexerSpec, symbols: &SymbolSet) -> String {
    const SHOWN: usize = 6;
    let others = spec.unit.alphabet().difference(symbols);
    let (prefix, set) =
        if others.len() < symbols.len() { ("not ", &others) } else { ("", symbols) };
    let symbol = |symbol| spec.unit.quote(&[symbol]);
    let range = |&(first, last): &(u32, u32)| {
        if first == last { symbol(first) } else { format!("{}-{}", symbol(first), symbol(last)) }
    };
    let shown = set
        .ranges()
        .iter()
        .take(SHOWN)
        .map(range)
        .chain((set.ranges().len() > SHOWN).then(|| "…".into()))
        .collect_vec();
    if shown.is_empty() { "any".into() } else { format!("{prefix}{}", shown.join(" ")) }
}

impl Notation {
    /// Lines of text as a label in quotes, in which no character has a meaning of its own.
    pub fn label(self, lines: &[String]) -> String {
        let line_break = match self {
            Self::Dot => "\\n",
            Self::Mermaid => "<br>",
        };
        format!("\"{}\"", lines.iter().map_vec(|line| self.escape(line)).join(line_break))
    }

    fn escape(self, line: &str) -> String {
        if self == Self::Mermaid && line.is_empty() {
            return " ".into();
        }
        let escape = |char: char| match (self, char) {
            // Graphviz reads both backslash escapes and HTML entities.
            (Self::Dot, '"' | '\\') => format!("\\{char}"),
            (Self::Dot, '&') => "&amp;".into(),
            // Mermaid reads HTML, Markdown, icons and formulas, so little punctuation is harmless.
            (Self::Mermaid, _) if char.is_ascii_punctuation() && !matches!(char, ',' | '/') => {
                format!("#{};", u32::from(char))
            }
            _ => char.into(),
        };
        line.chars().map(escape).collect()
    }
}
