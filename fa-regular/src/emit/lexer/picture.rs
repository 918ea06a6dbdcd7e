//! The automaton as a graph in text, for `export_dir`.

use crate::collections::{CollectVec, Sort};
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
    let starts = &dfa.entries()[..plan.automaton.modes];
    let paths = crate::regular::Paths::new(dfa, starts.as_flattened().iter().copied());
    let mut lines = Vec::new();
    for &state in paths.reached() {
        if Some(state) == plan.automaton.dead {
            continue;
        }
        let (from, name) = (state.index(), notation.label(&[name(spec, plan, state)]));
        lines.push(match notation {
            Notation::Dot => format!(
                "s{from} [label={name}, peripheries={}];",
                1 + usize::from(!dfa.label(state).is_empty())
            ),
            Notation::Mermaid => format!("s{from}([{name}])"),
        });
        let (row, sets) = (dfa.row(state), dfa.classes().sets());
        let mut classes = (0..sets.len()).collect_vec();
        classes.order_by_key(|&class| row[class].index());
        for edge in classes.chunk_by(|&a, &b| row[a] == row[b]) {
            if Some(row[edge[0]]) == plan.automaton.dead {
                continue;
            }
            let mut symbols = SymbolSet::default();
            for &class in edge {
                symbols = symbols.union(&sets[class]);
            }
            let (to, label) = (row[edge[0]].index(), notation.label(&[class(spec, &symbols)]));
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

/// The modes that start in a state, and the rules that end in it.
fn name(spec: &LexerSpec, plan: &LexerPlan, state: StateId) -> String {
    let (dfa, mut names) = (&plan.automaton.dfa, Vec::new());
    for mode in 0..plan.automaton.modes {
        if dfa.entries()[mode].contains(&state) {
            names.push(match spec.modes.get(mode) {
                Some(name) => format!("start {name}"),
                None => "start".into(),
            });
        }
    }
    for end in dfa.label(state).iter() {
        names.push(match plan.outcomes.variant(spec, end.outcome) {
            Some(id) => spec.variants[id.index()].name.to_string(),
            None => "skip".into(),
        });
    }
    names.join(", ")
}

/// The first ranges of a set, or of its complement if that is smaller.
fn class(spec: &LexerSpec, symbols: &SymbolSet) -> String {
    const SHOWN: usize = 6;
    let others = spec.unit.alphabet().difference(symbols);
    let (prefix, set) =
        if others.len() < symbols.len() { ("not ", &others) } else { ("", symbols) };
    let symbol = |symbol| spec.unit.quote(&[symbol]);
    let mut shown = Vec::new();
    for &(first, last) in set.ranges() {
        if shown.len() == SHOWN {
            shown.push("…".into());
            break;
        }
        shown.push(if first == last {
            symbol(first)
        } else {
            format!("{}-{}", symbol(first), symbol(last))
        });
    }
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
        line.chars().map_vec(escape).join("")
    }
}
