//! Writes SVG that needs no style sheet, script or marker, so it looks the same everywhere.

use super::geometry::{FONT_SIZE, LINE_HEIGHT, Oval, Point, Segment, Size, arrowhead};
use super::labels::uncover;
use super::layout::Layout;
use super::routes::{routes, start_arrow};
use super::{Diagram, label};
use crate::io::escape::xml;
use crate::tree::Tree;
use fa_automata::collections::CollectVec;

const INK: &str = "#1f2328";
const LINE: &str = "#59636e";
const LABEL: &str = "#0a3069";
const PLATE: &str = "#ddf4ff";
const STATE: &str = "#f6f8fa";
const ACCEPTING: &str = "#dafbe1";
const MARGIN: f64 = 14.0;

pub fn diagram(diagram: &Diagram, layout: &Layout) -> String {
    let mut canvas = Canvas::default();
    let mut routes = routes(diagram, layout);
    uncover(diagram, &layout.states, &mut routes);
    for route in &routes {
        canvas.arrow(&route.segments);
    }
    for state in diagram.starts() {
        canvas.arrow(&[start_arrow(layout.states[state])]);
    }
    for (state, &oval) in diagram.states.iter().zip(&layout.states) {
        canvas.oval(oval, if state.accepting { ACCEPTING } else { STATE });
        if state.accepting {
            canvas.oval(Oval { rx: oval.rx - 4.0, ry: oval.ry - 4.0, ..oval }, "none");
        }
        canvas.text(oval.centre, &state.lines, INK);
    }
    for (arrow, route) in diagram.arrows.iter().zip(&routes) {
        canvas.plate(route.label, Size::of_label(&arrow.lines), PLATE, "none");
        canvas.text(route.label, &arrow.lines, LABEL);
    }
    canvas.caption(&diagram.caption);
    canvas.finish()
}

/// Draws a tree from the top down, each subtree in a strip of its own, so leaves stay in order.
pub fn tree(tree: &Tree) -> String {
    const GAP: f64 = 12.0;
    const ROW: f64 = 54.0;
    const BOX_HEIGHT: f64 = 26.0;
    let nodes = tree.nodes();
    let parents = tree.parents();
    let labels: Vec<[String; 1]> = nodes.iter().map_vec(|node| [label(&node.label())]);
    let widths: Vec<f64> = labels.iter().map_vec(|text| Size::of_text(text).width + 16.0);

    // Parents come before their children: sum strips backwards, then share them out forwards.
    let mut below = vec![0.0; nodes.len()];
    let mut strip = vec![0.0; nodes.len()];
    for node in (0..nodes.len()).rev() {
        strip[node] = f64::max(widths[node] + GAP, below[node]);
        if let Some(parent) = parents[node] {
            below[parent] += strip[node];
        }
    }
    let mut next_child_at = vec![0.0; nodes.len()];
    let mut centres = Vec::new();
    for (index, node) in nodes.iter().enumerate() {
        let left = parents[index].map_or(GAP, |parent| next_child_at[parent]);
        if let Some(parent) = parents[index] {
            next_child_at[parent] += strip[index];
        }
        next_child_at[index] = left + (strip[index] - below[index]) / 2.0;
        centres.push(Point { x: left + strip[index] / 2.0, y: ROW * (node.depth as f64 + 0.5) });
    }

    let mut canvas = Canvas::default();
    for (index, node) in nodes.iter().enumerate() {
        if let Some(parent) = parents[index] {
            let from = centres[parent].moved(0.0, BOX_HEIGHT / 2.0);
            canvas.path(&format!("M{from} L{}", centres[index].moved(0.0, -BOX_HEIGHT / 2.0)));
        }
        let fill = if node.is_terminal() { ACCEPTING } else { STATE };
        let size = Size { width: widths[index], height: BOX_HEIGHT };
        canvas.plate(centres[index], size, fill, INK);
        canvas.text(centres[index], &labels[index], INK);
    }
    canvas.finish()
}

/// Elements, and the top left and bottom right corners of the room that they take.
#[derive(Default)]
struct Canvas {
    elements: Vec<String>,
    corners: Option<(Point, Point)>,
}

impl Canvas {
    fn cover(&mut self, centre: Point, half_width: f64, half_height: f64) {
        let (low, high) = self.corners.get_or_insert((centre, centre));
        *low = Point { x: low.x.min(centre.x - half_width), y: low.y.min(centre.y - half_height) };
        *high =
            Point { x: high.x.max(centre.x + half_width), y: high.y.max(centre.y + half_height) };
    }

    fn path(&mut self, data: &str) {
        self.elements.push(format!("<path d=\"{data}\" fill=\"none\" stroke=\"{LINE}\"/>"));
    }

    fn arrow(&mut self, segments: &[Segment]) {
        let mut segments = segments.to_vec();
        let Some(last) = segments.last_mut() else { return };
        let [tip, left, right] = arrowhead(last);
        segments.iter().for_each(|segment| self.cover(segment.0[0], 0.0, 0.0));
        let mut data = format!("M{}", segments[0].0[0]);
        segments.iter().for_each(|Segment([_, b, c, d])| data += &format!(" C{b} {c} {d}"));
        self.path(&data);
        self.elements.push(format!("<polygon points=\"{tip} {left} {right}\" fill=\"{LINE}\"/>"));
    }

    fn oval(&mut self, Oval { centre: Point { x, y }, rx, ry }: Oval, fill: &str) {
        self.cover(Point { x, y }, rx, ry);
        self.elements.push(format!(
            "<ellipse cx=\"{x:.1}\" cy=\"{y:.1}\" rx=\"{rx:.1}\" ry=\"{ry:.1}\" \
             fill=\"{fill}\" stroke=\"{INK}\"/>"
        ));
    }

    /// A rounded box for text to stand on.
    fn plate(&mut self, centre: Point, Size { width, height }: Size, fill: &str, stroke: &str) {
        self.cover(centre, width / 2.0, height / 2.0);
        let Point { x, y } = centre.moved(-width / 2.0, -height / 2.0);
        self.elements.push(format!(
            "<rect x=\"{x:.1}\" y=\"{y:.1}\" width=\"{width:.1}\" height=\"{height:.1}\" \
             rx=\"5\" fill=\"{fill}\" stroke=\"{stroke}\"/>"
        ));
    }

    fn text(&mut self, centre: Point, lines: &[String], colour: &str) {
        let first_baseline = 0.34 * FONT_SIZE - LINE_HEIGHT * (lines.len() as f64 - 1.0) / 2.0;
        for (index, line) in lines.iter().enumerate() {
            let Point { x, y } = centre.moved(0.0, first_baseline + LINE_HEIGHT * index as f64);
            let line = xml(line);
            self.elements
                .push(format!("<text x=\"{x:.1}\" y=\"{y:.1}\" fill=\"{colour}\">{line}</text>"));
        }
    }

    /// Text under all that is drawn so far.
    fn caption(&mut self, lines: &[String]) {
        let Some((low, high)) = self.corners.filter(|_| !lines.is_empty()) else { return };
        let size = Size::of_text(lines);
        let centre =
            Point { x: f64::midpoint(low.x, high.x), y: high.y + MARGIN + size.height / 2.0 };
        self.cover(centre, size.width / 2.0, size.height / 2.0);
        self.text(centre, lines, LINE);
    }

    fn finish(self) -> String {
        let origin = Point { x: 0.0, y: 0.0 };
        let (low, high) = self.corners.unwrap_or((origin, origin));
        let (x, y) = ((low.x - MARGIN).floor(), (low.y - MARGIN).floor());
        let (width, height) = ((high.x + MARGIN).ceil() - x, (high.y + MARGIN).ceil() - y);
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
             viewBox=\"{x} {y} {width} {height}\" font-size=\"{FONT_SIZE}\" text-anchor=\"middle\" \
             font-family=\"'DejaVu Sans Mono', Menlo, Consolas, monospace\" stroke-width=\"1.3\" \
             xml:space=\"preserve\">\n\
             <rect x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\" fill=\"white\"/>\n\
             {}\n</svg>\n",
            self.elements.join("\n")
        )
    }
}
