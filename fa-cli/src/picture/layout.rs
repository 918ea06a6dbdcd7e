//! Decides where a diagram's states and labels go.
//!
//! dagre puts the states in columns from left to right, with a column of labels between each two.
//! What it makes depends on the order of its input, so a small diagram is tried in several orders
//! and the tidiest is kept. Loops are not shown to it: a state with a loop asks for a taller box.

use std::collections::VecDeque;

use dagre::graph::{Graph, GraphOptions};
use dagre::layout::types::LabelPos;
use dagre::{EdgeLabel, LayoutOptions, NodeLabel, RankDir};
use fa_automata::collections::{CollectVec, Sort};
use fa_compile::graph::components;

use super::geometry::{Oval, Point, Size, crosses, sort_key};
use super::{Arrow, Diagram, State};
use crate::failure::Failure;

/// The most states in an SVG, and the most columns that its arrows may span in all. Past these,
/// layout takes long and nobody can read the result.
const MOST_STATES: usize = 400;
const MOST_SPAN: usize = 2500;
/// The span to lay out over all attempts, and the most attempts.
const SPAN_TO_TRY: usize = 900;
const MOST_ATTEMPTS: usize = 30;
/// A crossing is as untidy as this much more line.
const CROSSING_COST: f64 = 450.0;

pub const LOOP_HEIGHT: f64 = 26.0;
/// An arrow runs level behind a label wider than this, so that it enters and leaves at the sides.
const NARROW_LABEL: f64 = 40.0;

/// A diagram's geometry, in the order of its states and arrows.
pub struct Layout {
    pub(super) states: Vec<Oval>,
    /// A loop has no path.
    pub(super) paths: Vec<Option<Path>>,
}

/// The way between two states.
pub(super) struct Path {
    /// At least one, in the direction of the arrow.
    pub waypoints: Vec<Point>,
    pub label: Point,
}

impl Layout {
    /// The centre of each state, as x and y.
    pub fn centres(&self) -> Vec<(f64, f64)> {
        self.states.iter().map_vec(|oval| (oval.centre.x, oval.centre.y))
    }

    /// The crossings, where a line that grazes a state counts as three, and the length of all
    /// lines.
    fn untidiness(&self, diagram: &Diagram) -> (usize, f64) {
        let (mut lines, mut grazes) = (Vec::new(), 0);
        for (arrow, path) in diagram.arrows.iter().zip(&self.paths) {
            let Some(path) = path else { continue };
            let (first, mut from) = (lines.len(), self.states[arrow.from].centre);
            for &to in &path.waypoints {
                lines.push([from, to]);
                from = to;
            }
            lines.push([from, self.states[arrow.to].centre]);
            for (state, oval) in self.states.iter().enumerate() {
                let is_other = state != arrow.from && state != arrow.to;
                grazes +=
                    usize::from(is_other && lines[first..].iter().any(|&it| oval.is_grazed_by(it)));
            }
        }
        let (mut crossings, mut length) = (0, 0.0);
        for (i, &[a, b]) in lines.iter().enumerate() {
            lines[..i].iter().for_each(|&other| crossings += usize::from(crosses([a, b], other)));
            // Steep lines crowd a state's outline, so height counts more than width.
            length += (b.x - a.x).hypot(2.0 * (b.y - a.y));
        }
        (crossings + 3 * grazes, length)
    }
}

pub fn place(diagram: &Diagram) -> Result<Layout, Failure> {
    let too_large = || {
        let (states, arrows) = (diagram.states.len(), diagram.arrows.len());
        Failure::new(format!(
            "{states} states with {arrows} arrows are too many for a readable SVG"
        ))
        .help("write a `.dot` file, which has no limit, and lay it out with Graphviz")
    };
    if diagram.states.len() > MOST_STATES || diagram.arrows.len() > MOST_SPAN {
        return Err(too_large());
    }
    let orders =
        [LeftToRight::new(diagram, Search::Breadth), LeftToRight::new(diagram, Search::Depth)];
    let affordable: Vec<&LeftToRight> =
        orders.iter().filter(|order| order.span <= MOST_SPAN).collect_vec();
    let (mut best, mut least, mut spent) = (None, 0.0, 0);
    for (attempt, order) in affordable.iter().cycle().take(MOST_ATTEMPTS).enumerate() {
        spent += order.span;
        if attempt > 0 && spent > SPAN_TO_TRY {
            break;
        }
        let layout = attempt_layout(diagram, order, attempt);
        let (crossings, length) = layout.untidiness(diagram);
        let cost = crossings as f64 * CROSSING_COST + length;
        if best.is_none() || cost.total_cmp(&least).is_lt() {
            (best, least) = (Some(layout), cost);
        }
        if crossings == 0 {
            break;
        }
    }
    best.ok_or_else(too_large)
}

#[derive(Clone, Copy)]
enum Search {
    /// Keeps a machine with many cycles compact.
    Breadth,
    /// Strings it out, with fewer arrows that point left.
    Depth,
}

/// Which arrows point left: those of a cycle that lead to a state found earlier from the start.
struct LeftToRight {
    points_left: Vec<bool>,
    /// About how many columns the arrows span in all, which is what dagre's time depends on.
    span: usize,
}

impl LeftToRight {
    fn new(diagram: &Diagram, search: Search) -> Self {
        let mut successors = vec![Vec::new(); diagram.states.len()];
        diagram.arrows.iter().for_each(|arrow| successors[arrow.from].push(arrow.to));
        let mut found_at = vec![usize::MAX; successors.len()];
        let (mut waiting, mut found): (VecDeque<usize>, _) = (diagram.starts().collect(), 0);
        while let Some(state) = waiting.pop_front() {
            if found_at[state] == usize::MAX {
                (found_at[state], found) = (found, found + 1);
                match search {
                    Search::Breadth => waiting.extend(&successors[state]),
                    Search::Depth => {
                        successors[state].iter().rev().for_each(|&next| waiting.push_front(next))
                    }
                }
            }
        }
        let mut order = Vec::new();
        for mut component in components(&successors).into_iter().rev() {
            component.order_by_key(|&state| (found_at[state], state));
            order.append(&mut component);
        }
        let mut position = vec![0; order.len()];
        order.iter().enumerate().for_each(|(at, &state)| position[state] = at);

        let ends = |arrow: &Arrow| {
            if position[arrow.from] < position[arrow.to] {
                (arrow.from, arrow.to)
            } else {
                (arrow.to, arrow.from)
            }
        };
        let mut edges: Vec<(usize, usize)> =
            diagram.arrows.iter().map(ends).filter(|(left, right)| left != right).collect_vec();
        edges.order_by_key(|&(left, _)| position[left]);
        let mut column = vec![0; order.len()];
        edges.iter().for_each(|&(left, right)| column[right] = column[right].max(column[left] + 1));
        Self {
            points_left: diagram
                .arrows
                .iter()
                .map_vec(|arrow| position[arrow.to] < position[arrow.from]),
            span: edges.iter().map(|&(left, right)| column[right] - column[left]).sum(),
        }
    }
}

type Boxes = Graph<NodeLabel, EdgeLabel>;

fn attempt_layout(diagram: &Diagram, order: &LeftToRight, shuffle: usize) -> Layout {
    let mut states: Vec<Oval> = diagram.states.iter().map_vec(outline);
    let mut boxes = state_boxes(diagram, &states);
    let edge = |index: usize| {
        let Arrow { from, to, .. } = diagram.arrows[index];
        let (left, right) = if order.points_left[index] { (to, from) } else { (from, to) };
        (left.to_string(), right.to_string(), index.to_string())
    };
    let mut between: Vec<usize> = (0..diagram.arrows.len())
        .filter(|&i| diagram.arrows[i].from != diagram.arrows[i].to)
        .collect_vec();
    // Multiplying modulo a prime is a cheap shuffle, and the same on every run.
    between.order_by_key(|&index| (index + 1) * shuffle * 389 % 1009);
    for index in between {
        let Size { width, height } = Size::of_label(&diagram.arrows[index].lines);
        let (left, right, name) = edge(index);
        let label = EdgeLabel { width, height, labelpos: LabelPos::Center, ..EdgeLabel::default() };
        boxes.set_edge(left, right, Some(label), Some(&name));
    }
    let spacing = LayoutOptions {
        nodesep: 22.0,
        edgesep: 16.0,
        ranksep: 64.0,
        marginx: 40.0,
        marginy: 40.0,
        ..LayoutOptions::default()
    };
    dagre::layout(&mut boxes, Some(LayoutOptions { rankdir: RankDir::LR, ..spacing }));

    for (state, oval) in states.iter_mut().enumerate() {
        let placed = boxes.node(&state.to_string()).expect("every state was added");
        oval.centre = Point { x: placed.x.unwrap_or_default(), y: placed.y.unwrap_or_default() };
    }
    let placed_path = |index: usize| {
        let (left, right, name) = edge(index);
        let mut path = path(
            boxes.edge(&left, &right, Some(&name))?,
            Size::of_label(&diagram.arrows[index].lines),
        );
        if order.points_left[index] {
            path.waypoints.reverse();
        }
        Some(path)
    };
    Layout { paths: (0..diagram.arrows.len()).map_vec(placed_path), states }
}

fn outline(state: &State) -> Oval {
    let text = Size::of_text(&state.lines);
    let ring = if state.accepting { 3.0 } else { 0.0 };
    let ry = (text.height * 0.62 + 5.0).max(19.0) + ring;
    let rx = (text.width * if state.lines.len() > 1 { 0.64 } else { 0.54 } + 7.0 + ring).max(ry);
    Oval { centre: Point { x: 0.0, y: 0.0 }, rx, ry }
}

fn state_boxes(diagram: &Diagram, states: &[Oval]) -> Boxes {
    let mut sizes: Vec<Size> =
        states.iter().map_vec(|oval| Size { width: 2.0 * oval.rx, height: 2.0 * oval.ry });
    for arrow in diagram.arrows.iter().filter(|arrow| arrow.from == arrow.to) {
        let (size, label) = (&mut sizes[arrow.from], Size::of_label(&arrow.lines));
        size.height += 2.0 * (LOOP_HEIGHT + label.height);
        size.width = size.width.max(label.width);
    }
    let mut boxes =
        Boxes::with_options(GraphOptions { directed: true, multigraph: true, compound: true });
    for (state, Size { width, height }) in sizes.into_iter().enumerate() {
        boxes
            .set_node(state.to_string(), Some(NodeLabel { width, height, ..NodeLabel::default() }));
    }
    boxes
}

fn path(edge: &EdgeLabel, size: Size) -> Path {
    let label = Point { x: edge.x.unwrap_or_default(), y: edge.y.unwrap_or_default() };
    let at_label = match size.width > NARROW_LABEL {
        true => vec![label.moved(-size.width / 2.0, 0.0), label.moved(size.width / 2.0, 0.0)],
        false => vec![label],
    };
    // The first and last points are on the states' boxes; an arrow finds its own ends.
    let inner = edge.points.get(1..edge.points.len().saturating_sub(1)).unwrap_or_default();
    let mut waypoints = inner.iter().map_vec(|point| Point { x: point.x, y: point.y });
    waypoints.retain(|point| (point.x - label.x).abs() > 1.0);
    waypoints.extend_from_slice(&at_label);
    waypoints.order_by_key(|point| sort_key(point.x));
    Path { waypoints, label }
}
