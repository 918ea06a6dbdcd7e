//! Turns a layout's paths into curves, spreading the arrows at each state around its outline.
//!
//! An arrow meets a state on its left or right flank, at an angle from the level: negative is up.

use std::f64::consts::PI;

use super::geometry::{End, Oval, Point, Segment, Size, curve, sort_key};
use super::layout::{LOOP_HEIGHT, Layout, Path};
use super::{Arrow, Diagram};
use fa_automata::collections::{CollectVec, Sort};

const START_ARROW: f64 = 28.0;
const DEGREE: f64 = PI / 180.0;
/// The angle that keeps two arrowheads apart.
const SPACING: f64 = 27.0 * DEGREE;
const STEEPEST: f64 = 64.0 * DEGREE;
const STEEPEST_BESIDE_LOOP: f64 = 42.0 * DEGREE;

pub struct Route {
    pub segments: Vec<Segment>,
    pub label: Point,
}

/// One end of one arrow.
struct Port {
    arrow: usize,
    /// 0 for the tail, 1 for the head.
    end: usize,
    on_right: bool,
    angle: f64,
}

/// A route for each arrow.
pub fn routes(diagram: &Diagram, layout: &Layout) -> Vec<Route> {
    let mut ports: Vec<Vec<Port>> = layout.states.iter().map_vec(|_| Vec::new());
    let mut has_loop = vec![false; ports.len()];
    for (index, (arrow, path)) in diagram.arrows.iter().zip(&layout.paths).enumerate() {
        let Some(path) = path else {
            has_loop[arrow.from] = true;
            continue;
        };
        let nearest = [path.waypoints[0], path.waypoints[path.waypoints.len() - 1]];
        for end in 0..2 {
            let (state, next) = ([arrow.from, arrow.to][end], nearest[end]);
            let centre = layout.states[state].centre;
            let angle = (next.y - centre.y).atan2((next.x - centre.x).abs());
            ports[state].push(Port { arrow: index, end, on_right: next.x > centre.x, angle });
        }
    }

    let mut ends = vec![[None; 2]; diagram.arrows.len()];
    let mut loop_sides = Vec::new();
    for (state, ports) in ports.iter_mut().enumerate() {
        // A loop goes on top, unless more arrows are in its way there than below.
        let steep = |side: f64| {
            ports.iter().filter(|port| port.angle * side > STEEPEST_BESIDE_LOOP).count()
        };
        let loop_side = if steep(-1.0) > steep(1.0) { 1.0 } else { -1.0 };
        loop_sides.push(loop_side);
        let limit = |side: f64| {
            side * if has_loop[state] && side == loop_side {
                STEEPEST_BESIDE_LOOP
            } else {
                STEEPEST
            }
        };
        ports.order_by_key(|port| (port.on_right, sort_key(port.angle)));
        for flank in ports.chunk_by_mut(|a, b| a.on_right == b.on_right) {
            spread(flank, limit(-1.0), limit(1.0));
        }
        for port in ports {
            let x = if port.on_right { port.angle.cos() } else { -port.angle.cos() };
            ends[port.arrow][port.end] = Some(End::on(layout.states[state], x, port.angle.sin()));
        }
    }

    let route =
        |((arrow, path), ends): ((&Arrow, &Option<Path>), [Option<End>; 2])| match (path, ends) {
            (Some(path), [Some(tail), Some(head)]) => {
                Route { segments: curve(tail, &path.waypoints, head), label: path.label }
            }
            _ => self_loop(
                layout.states[arrow.from],
                loop_sides[arrow.from],
                Size::of_label(&arrow.lines),
            ),
        };
    diagram.arrows.iter().zip(&layout.paths).zip(ends).map_vec(route)
}

/// Moves sorted ports apart within `low..=high`: the mean of pushing them down and pushing them up.
fn spread(ports: &mut [Port], low: f64, high: f64) {
    let spacing = SPACING.min((high - low) / (ports.len() as f64 - 1.0).max(1.0));
    let last = ports.len() - 1;
    let within = |(i, port): (usize, &Port)| {
        port.angle.min(high - spacing * (last - i) as f64).max(low + spacing * i as f64)
    };
    let mut down: Vec<f64> = ports.iter().enumerate().map_vec(within);
    let mut up = down.clone();
    for i in 1..=last {
        down[i] = down[i].max(down[i - 1] + spacing);
        up[last - i] = up[last - i].min(up[last - i + 1] - spacing);
    }
    ports.iter_mut().enumerate().for_each(|(i, port)| port.angle = f64::midpoint(down[i], up[i]));
}

/// `side` is -1 for above and 1 for below.
fn self_loop(state: Oval, side: f64, label: Size) -> Route {
    let foot = |dx| state.centre.moved(dx, side * state.half_height_at(dx));
    let (start, end) = (foot(-7.0), foot(7.0));
    // A Bézier curve rises three quarters of the way to its control points.
    let rise = side * LOOP_HEIGHT / 0.75;
    Route {
        segments: vec![Segment([start, start.moved(-14.0, rise), end.moved(14.0, rise), end])],
        label: Point { x: state.centre.x, y: start.y + side * (LOOP_HEIGHT + label.height / 2.0) },
    }
}

pub fn start_arrow(state: Oval) -> Segment {
    let tip = state.centre.moved(-state.rx, 0.0);
    let back = |thirds: f64| tip.moved(-START_ARROW * thirds / 3.0, 0.0);
    Segment([back(3.0), back(2.0), back(1.0), back(0.0)])
}
