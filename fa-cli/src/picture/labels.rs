//! Moves a label off any other arrow that it would cover.
//!
//! The layout leaves room for a label where it stands, but an arrow that climbs steeply to its own
//! place can still cut a wide label's corner. That label then goes to the nearest free spot at
//! which it still touches its own arrow.

use super::Diagram;
use super::geometry::{Oval, Point, Segment, Size, sort_key};
use super::routes::{Route, start_arrow};
use fa_automata::collections::{CollectVec, Sort};

/// How far apart the points are that stand for a curve.
const STEP: f64 = 3.0;
/// The room that a label keeps around it.
const CLEARANCE: f64 = 2.0;
/// How far along its arrow a label may go.
const REACH: f64 = 240.0;
/// A label's arrow may run through its middle, or along any side.
const SHIFTS: [f64; 5] = [0.0, -0.25, 0.25, -0.5, 0.5];
/// The most labels that are moved. A picture that needs more is a tangle in any case.
const MOST_MOVED: usize = 64;

#[derive(Clone, Copy)]
struct Plate {
    centre: Point,
    size: Size,
}

impl Plate {
    fn meets(self, other: Self) -> bool {
        let apart = |a: f64, b: f64, extent: f64| (a - b).abs() >= extent / 2.0 + CLEARANCE;
        !apart(self.centre.x, other.centre.x, self.size.width + other.size.width)
            && !apart(self.centre.y, other.centre.y, self.size.height + other.size.height)
    }

    fn covers(self, point: Point) -> bool {
        self.meets(Self { centre: point, size: Size { width: 0.0, height: 0.0 } })
    }
}

pub fn uncover(diagram: &Diagram, states: &[Oval], routes: &mut [Route]) {
    // Each point with the number of its arrow, from left to right.
    let mut points: Vec<(Point, Option<usize>)> = Vec::new();
    let mut add = |segment: &Segment, owner| {
        for point in segment.points(STEP) {
            points.push((point, owner));
        }
    };
    for (arrow, route) in routes.iter().enumerate() {
        route.segments.iter().for_each(|segment| add(segment, Some(arrow)));
    }
    for state in diagram.starts() {
        add(&start_arrow(states[state]), None);
    }
    points.order_by_key(|it| sort_key(it.0.x));
    let covers_another = |arrow: usize, plate: Plate| {
        let reach = plate.size.width / 2.0 + CLEARANCE;
        let from = points.partition_point(|it| it.0.x < plate.centre.x - reach);
        let mut near = points[from..].iter().take_while(|it| it.0.x <= plate.centre.x + reach);
        near.any(|&(point, owner)| owner != Some(arrow) && plate.covers(point))
    };

    let mut plates = Vec::new();
    for (arrow, route) in diagram.arrows.iter().zip(&*routes) {
        plates.push(Plate { centre: route.label, size: Size::of_label(&arrow.lines) });
    }
    for &Oval { centre, rx, ry } in states {
        plates.push(Plate { centre, size: Size { width: 2.0 * rx + 16.0, height: 2.0 * ry } });
    }
    let covering: Vec<usize> = (0..routes.len())
        .filter(|&it| covers_another(it, plates[it]))
        .take(MOST_MOVED)
        .collect_vec();
    for arrow in covering {
        let Plate { centre, size } = plates[arrow];
        let mut spots = Vec::new();
        if diagram.arrows[arrow].from == diagram.arrows[arrow].to {
            // A loop is so small that its label would hide it, so that first slides sideways.
            for step in 1..9 {
                let dx = f64::from(step) * size.width / 18.0;
                spots.extend_from_slice(&[centre.moved(dx, 0.0), centre.moved(-dx, 0.0)]);
            }
        }
        let sideways = spots.len();
        for segment in &routes[arrow].segments {
            for point in segment.points(2.0 * STEP).filter(|it| it.distance(centre) < REACH) {
                for dx in &SHIFTS {
                    for dy in &SHIFTS {
                        spots.push(point.moved(dx * size.width, dy * size.height));
                    }
                }
            }
        }
        spots[sideways..].order_by_key(|spot| sort_key(spot.distance(centre)));
        let is_free = |&&centre: &&Point| {
            let plate = Plate { centre, size };
            plates.iter().enumerate().all(|(other, &it)| other == arrow || !it.meets(plate))
                && !covers_another(arrow, plate)
        };
        if let Some(&free) = spots.iter().find(is_free) {
            (plates[arrow].centre, routes[arrow].label) = (free, free);
        }
    }
}
