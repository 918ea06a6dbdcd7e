//! Points, sizes of text, and smooth curves. Units are SVG pixels, and y grows downwards.

use std::fmt;

use fa_automata::collections::CollectVec;
use unicode_width::UnicodeWidthStr;

pub const FONT_SIZE: f64 = 14.0;
pub const LINE_HEIGHT: f64 = 17.0;
/// Pictures use a monospaced font, so text is measured without loading one.
const CHARACTER_WIDTH: f64 = 0.61 * FONT_SIZE;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Point {
    pub x: f64,
    pub y: f64,
}

impl Point {
    pub fn moved(self, dx: f64, dy: f64) -> Self {
        Self { x: self.x + dx, y: self.y + dy }
    }

    /// The point `share` of the way to `other`.
    fn towards(self, other: Self, share: f64) -> Self {
        self.moved((other.x - self.x) * share, (other.y - self.y) * share)
    }

    pub fn distance(self, other: Self) -> f64 {
        (other.x - self.x).hypot(other.y - self.y)
    }
}

impl fmt::Display for Point {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:.1},{:.1}", self.x, self.y)
    }
}

#[derive(Clone, Copy)]
pub struct Size {
    pub width: f64,
    pub height: f64,
}

impl Size {
    pub fn of_text(lines: &[String]) -> Self {
        let columns = lines.iter().map(|line| line.width()).max().unwrap_or(0);
        Self { width: columns as f64 * CHARACTER_WIDTH, height: lines.len() as f64 * LINE_HEIGHT }
    }

    /// The plate that an arrow's label stands on.
    pub fn of_label(lines: &[String]) -> Self {
        let text = Self::of_text(lines);
        Self { width: text.width + 9.0, height: text.height + 2.0 }
    }
}

/// An ellipse with level axes.
#[derive(Clone, Copy)]
pub struct Oval {
    pub centre: Point,
    pub rx: f64,
    pub ry: f64,
}

impl Oval {
    /// How far the outline is above and below the point `dx` to one side of the centre.
    pub fn half_height_at(self, dx: f64) -> f64 {
        self.ry * (1.0 - (dx / self.rx).powi(2)).sqrt()
    }

    /// Whether a straight line comes so near that it could be taken to end here.
    pub fn is_grazed_by(self, [a, b]: [Point; 2]) -> bool {
        const CLEARANCE: f64 = 6.0;
        let along = (self.centre.x - a.x) * (b.x - a.x) + (self.centre.y - a.y) * (b.y - a.y);
        let nearest = a.towards(b, (along / a.distance(b).powi(2)).clamp(0.0, 1.0));
        Self { rx: self.rx + CLEARANCE, ry: self.ry + CLEARANCE, ..self }.contains(nearest)
    }

    fn contains(self, point: Point) -> bool {
        ((point.x - self.centre.x) / self.rx).hypot((point.y - self.centre.y) / self.ry) < 1.0
    }
}

/// A cubic Bézier segment: its start, two control points and its end.
#[derive(Clone, Copy)]
pub struct Segment(pub [Point; 4]);

impl Segment {
    /// Points along it, about `step` apart.
    pub fn points(self, step: f64) -> impl Iterator<Item = Point> {
        let length: f64 = self.0.windows(2).map(|pair| pair[0].distance(pair[1])).sum();
        let count = (length / step).ceil().clamp(1.0, 1000.0) as u32;
        (0..=count).map(move |index| self.after(f64::from(index) / f64::from(count)).0[0])
    }

    /// The part from `t` on, by de Casteljau's construction.
    fn after(self, t: f64) -> Self {
        let [a, b, c, d] = self.0;
        let (ab, bc, cd) = (a.towards(b, t), b.towards(c, t), c.towards(d, t));
        let (abc, bcd) = (ab.towards(bc, t), bc.towards(cd, t));
        Self([abc.towards(bcd, t), bcd, cd, d])
    }

    fn reversed(mut self) -> Self {
        self.0.reverse();
        self
    }

    /// The part outside `oval`, for a segment that starts inside it.
    fn leaving(self, oval: Oval) -> Self {
        let (mut inside, mut outside) = (0.0, 1.0);
        for _ in 0..20 {
            let t = f64::midpoint(inside, outside);
            *(if oval.contains(self.after(t).0[0]) { &mut inside } else { &mut outside }) = t;
        }
        self.after(outside)
    }
}

/// Whether two straight lines cross, other than at their ends.
pub fn crosses(one: [Point; 2], other: [Point; 2]) -> bool {
    let splits = |[a, b]: [Point; 2], [p, q]: [Point; 2]| {
        let side = |c: Point| (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
        side(p) * side(q) < 0.0
    };
    splits(one, other) && splits(other, one)
}

/// Where a curve meets an outline, and the direction that leads away from it.
#[derive(Clone, Copy)]
pub struct End {
    point: Point,
    outwards: (f64, f64),
}

impl End {
    /// The end in the unit direction `(x, y)`, as on a circle before it is stretched into `oval`.
    pub fn on(oval: Oval, x: f64, y: f64) -> Self {
        Self { point: oval.centre.moved(oval.rx * x, oval.ry * y), outwards: (x, y) }
    }

    fn control_point(self, next: Point) -> Point {
        // It stops short of `next` sideways, so that the curve does not double back.
        let room = 0.5 * (next.x - self.point.x).abs() / self.outwards.0.abs();
        let reach = (self.point.distance(next) / 3.0).min(room);
        self.point.moved(self.outwards.0 * reach, self.outwards.1 * reach)
    }
}

/// A smooth curve through one or more waypoints that run steadily left or right.
///
/// Slopes follow Fritsch and Butland, so it never swings past a waypoint into a neighbour's room.
pub fn curve(tail: End, waypoints: &[Point], head: End) -> Vec<Segment> {
    let points = [&[tail.point], waypoints, &[head.point]].concat();
    let chords: Vec<f64> = points.windows(2).map_vec(|p| (p[1].y - p[0].y) / (p[1].x - p[0].x));
    let mut slopes = vec![0.0; points.len()];
    for (slope, pair) in slopes[1..].iter_mut().zip(chords.windows(2)) {
        if pair[0] * pair[1] > 0.0 {
            *slope = 2.0 * pair[0] * pair[1] / (pair[0] + pair[1]);
        }
    }
    let segment = |i: usize| {
        let (a, b) = (points[i], points[i + 1]);
        let dx = (b.x - a.x) * 0.42;
        Segment([a, a.moved(dx, dx * slopes[i]), b.moved(-dx, -dx * slopes[i + 1]), b])
    };
    let mut segments: Vec<Segment> = (0..chords.len()).map_vec(segment);
    let last = waypoints.len();
    segments[0].0[1] = tail.control_point(points[1]);
    segments[last].0[2] = head.control_point(points[last]);
    segments
}

/// Shortens a segment to make room for an arrowhead, and gives the head's three corners.
pub fn arrowhead(segment: &mut Segment) -> [Point; 3] {
    const LENGTH: f64 = 9.0;
    const HALF_WIDTH: f64 = 3.6;
    let tip = segment.0[3];
    *segment = segment.reversed().leaving(Oval { centre: tip, rx: LENGTH, ry: LENGTH }).reversed();
    let base = segment.0[3];
    let scale = HALF_WIDTH / base.distance(tip).max(1.0);
    let (dx, dy) = ((tip.y - base.y) * scale, (base.x - tip.x) * scale);
    [tip, base.moved(dx, dy), base.moved(-dx, -dy)]
}

/// A key that sorts as `f64::total_cmp` does.
pub fn sort_key(value: f64) -> i64 {
    let bits = value.to_bits().cast_signed();
    if bits < 0 { bits ^ i64::MAX } else { bits }
}
