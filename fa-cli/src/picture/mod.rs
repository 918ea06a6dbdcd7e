//! Pictures of state diagrams and syntax trees, as SVG, DOT or Mermaid.
//!
//! Nothing here knows what kind of machine it shows: a [`Diagram`] is circles and labelled arrows.

mod dot;
mod geometry;
mod labels;
pub mod layout;
mod mermaid;
mod routes;
mod svg;

use std::collections::HashMap;

use clap::ValueEnum;
use fa_automata::collections::CollectVec;

use crate::failure::Failure;
use crate::io::escape::visible;
use crate::tree::Tree;

/// A longer label is cut, so that one arrow cannot stretch the whole picture.
const LONGEST_LABEL: usize = 64;
/// The most nodes of a tree in an SVG.
const MOST_TREE_NODES: usize = 10_000;

/// A file format for pictures.
#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    /// A finished picture, for a browser or a document
    Svg,
    /// For Graphviz
    #[value(alias = "gv")]
    Dot,
    /// For Mermaid, as in Markdown on GitHub
    #[value(alias = "mermaid")]
    Mmd,
}

impl Format {
    pub fn diagram(self, diagram: &Diagram) -> Result<String, Failure> {
        Ok(match self {
            Self::Svg => svg::diagram(diagram, &layout::place(diagram)?),
            Self::Dot => dot::diagram(diagram),
            Self::Mmd => mermaid::diagram(diagram),
        })
    }

    pub fn tree(self, tree: &Tree) -> Result<String, Failure> {
        let nodes = tree.nodes().len();
        match self {
            Self::Svg if nodes > MOST_TREE_NODES => Err(Failure::new(format!(
                "a tree of {nodes} nodes is too large for a readable SVG"
            ))
            .help("write a `.dot` file, which has no limit, or print it with `fa parse`")),
            Self::Svg => Ok(svg::tree(tree)),
            Self::Dot => Ok(dot::tree(tree)),
            Self::Mmd => Ok(mermaid::tree(tree)),
        }
    }
}

/// A circle in a diagram.
pub struct State {
    /// The name, then what the state stands for or puts out, if anything.
    pub lines: Vec<String>,
    pub start: bool,
    pub accepting: bool,
}

/// All the moves from one state to another, a line each.
pub struct Arrow {
    pub from: usize,
    pub to: usize,
    pub lines: Vec<String>,
}

/// A state diagram. Its text is printable.
#[derive(Default)]
pub struct Diagram {
    states: Vec<State>,
    arrows: Vec<Arrow>,
    /// Lines under the picture, for what circles and arrows do not show.
    caption: Vec<String>,
    arrow_between: HashMap<(usize, usize), usize>,
}

impl Diagram {
    /// Adds a state. States are numbered from 0 in the order that they are added.
    pub fn add_state(&mut self, mut state: State) {
        state.lines = state.lines.iter().map_vec(|line| label(line));
        self.states.push(state);
    }

    /// Adds a line to the arrow between two states, making the arrow if it is the first.
    pub fn add_move(&mut self, from: usize, to: usize, text: &str) {
        let index = *self.arrow_between.entry((from, to)).or_insert(self.arrows.len());
        if index == self.arrows.len() {
            self.arrows.push(Arrow { from, to, lines: Vec::new() });
        }
        self.arrows[index].lines.push(label(text));
    }

    pub fn add_caption(&mut self, line: &str) {
        self.caption.push(label(line));
    }

    pub fn state_count(&self) -> usize {
        self.states.len()
    }

    fn starts(&self) -> impl Iterator<Item = usize> {
        (0..self.states.len()).filter(|&state| self.states[state].start)
    }
}

/// Text as a picture shows it: printable and short.
fn label(text: &str) -> String {
    let text = visible(text);
    if text.chars().count() <= LONGEST_LABEL {
        return text.into_owned();
    }
    format!("{text:.*}…", LONGEST_LABEL - 1)
}
