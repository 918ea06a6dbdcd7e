//! Moves a label off any other arrow that it would cover.
//!
//! The layout leaves room for a label where it stands, but an arrow that climbs steeply to its own
//! place can still cut a wide label's corner. That label then goes to the nearest free spot at
//! which it still touches its own arrow.

use super::Diagram;
use super::geometry::{Oval, Point, Size};
use super::routes::{Route, start_arrow};
use fa_automata::collections::CollectVec;

/// How far apart the points are that stand for a curve.
const STEP: f64 = 3.0;
/// The room that a label keeps around it.
const CLEARANCE: f64 = 2.0;
/// How far along its arrow a label may go.
const REACH: f64 = 240.0;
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
    for (arrow, route) in routes.iter().enumerate() {
        points.extend(
            route.segments.iter().flat_map(|it| it.points(STEP)).map(|it| (it, Some(arrow))),
        );
    }
    points.extend(
        diagram.starts().flat_map(|it| start_arrow(states[it]).points(STEP)).map(|it| (it, None)),
    );
    points.sort_by(|a, b| a.0.x.total_cmp(&b.0.x));
    let covers_another = |arrow: usize, plate: Plate| {
        let reach = plate.size.width / 2.0 + CLEARANCE;
        let from = points.partition_point(|it| it.0.x < plate.centre.x - reach);
        let mut near = points[from..].iter().take_while(|it| it.0.x <= plate.centre.x + reach);
        near.any(|&(point, owner)| owner != Some(arrow) && plate.covers(point))
    };

    let labels = diagram
        .arrows
        .iter()
        .zip(&*routes)
        .map(|(arrow, route)| Plate { centre: route.label, size: Size::of_label(&arrow.lines) });
    let outlines = states.iter().map(|it| Plate {
        centre: it.centre,
        size: Size { width: 2.0 * it.rx + 16.0, height: 2.0 * it.ry },
    });
    let mut plates: Vec<Plate> = labels.chain(outlines).collect_vec();
    let covering: Vec<usize> = (0..routes.len())
        .filter(|&it| covers_another(it, plates[it]))
        .take(MOST_MOVED)
        .collect_vec();
    for arrow in covering {
        let Plate { centre, size } = plates[arrow];
        let along = routes[arrow]
            .segments
            .iter()
            .flat_map(|it| it.points(2.0 * STEP))
            .filter(|it| it.distance(centre) < REACH);
        // Its arrow may run through its middle, or along any side.
        let shifts = [0.0, -0.25, 0.25, -0.5, 0.5];
        let around = |point: Point| {
            shifts
                .into_iter()
                .flat_map(move |dx| shifts.map(|dy| point.moved(dx * size.width, dy * size.height)))
        };
        let mut spots: Vec<Point> = along.flat_map(around).collect_vec();
        spots.sort_by(|a, b| a.distance(centre).total_cmp(&b.distance(centre)));
        if diagram.arrows[arrow].from == diagram.arrows[arrow].to {
            // A loop is so small that its label would hide it, so that first slides sideways.
            let sideways = (1..=8).flat_map(|step| {
                [1.0, -1.0].map(|sign| sign * f64::from(step) * size.width / 18.0)
            });
            spots.splice(..0, sideways.map(|dx| centre.moved(dx, 0.0)));
        }
        let is_free = |&plate: &Plate| {
            plates.iter().enumerate().all(|(other, &it)| other == arrow || !it.meets(plate))
                && !covers_another(arrow, plate)
        };
        if let Some(free) = spots.into_iter().map(|centre| Plate { centre, size }).find(is_free) {
            (plates[arrow], routes[arrow].label) = (free, free.centre);
        }
    }
}
