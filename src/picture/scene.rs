//! A picture as boxes and curves, in points, with y growing downwards.

use super::label::Label;
use std::ops::{Add, Mul, Range, Sub};

/// The font's size, with room for indices and exponents.
pub(super) const LINE_HEIGHT: f64 = 14.0;
/// How far the base line of a text lies below its middle.
const BASE_LINE: f64 = 3.2;
/// The space around a scene, so that no stroke or arrowhead is clipped.
const MARGIN: f64 = 6.0;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Point {
    pub x: f64,
    pub y: f64,
}

pub(super) const fn point(x: f64, y: f64) -> Point {
    Point { x, y }
}

impl Point {
    pub fn dot(self, other: Point) -> f64 {
        self.x * other.x + self.y * other.y
    }

    pub fn length(self) -> f64 {
        self.dot(self).sqrt()
    }

    pub fn unit(self) -> Point {
        self * (1.0 / self.length().max(1e-9))
    }

    /// The same vector after a quarter turn.
    pub fn normal(self) -> Point {
        point(-self.y, self.x)
    }
}

impl Add for Point {
    type Output = Point;
    fn add(self, other: Point) -> Point {
        point(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Point {
    type Output = Point;
    fn sub(self, other: Point) -> Point {
        point(self.x - other.x, self.y - other.y)
    }
}

impl Mul<f64> for Point {
    type Output = Point;
    fn mul(self, factor: f64) -> Point {
        point(self.x * factor, self.y * factor)
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Rect {
    pub centre: Point,
    pub size: Point,
}

impl Rect {
    /// The smallest rectangle that holds some points.
    pub fn around(points: impl IntoIterator<Item = Point>) -> Rect {
        let mut points = points.into_iter();
        let mut low = points.next().unwrap_or_default();
        let mut high = low;
        for next in points {
            low = point(low.x.min(next.x), low.y.min(next.y));
            high = point(high.x.max(next.x), high.y.max(next.y));
        }
        Rect { centre: (low + high) * 0.5, size: high - low }
    }

    /// The top left corner.
    pub fn low(self) -> Point {
        self.centre - self.size * 0.5
    }

    /// The bottom right corner.
    pub fn high(self) -> Point {
        self.centre + self.size * 0.5
    }

    pub fn grown(self, margin: f64) -> Rect {
        Rect { size: self.size + point(margin, margin) * 2.0, ..self }
    }

    pub fn overlaps(self, other: Rect) -> bool {
        let apart = self.centre - other.centre;
        let reach = (self.size + other.size) * 0.5;
        apart.x.abs() < reach.x && apart.y.abs() < reach.y
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Style {
    Equation,
    Inequation,
    Free,
    Vertex,
    /// Text without a box.
    Note,
}

#[derive(Clone, Debug)]
pub(super) struct Node {
    pub lines: Vec<Label>,
    pub style: Style,
    /// Whether it is a final state, which gets a second border.
    pub terminal: bool,
    pub rect: Rect,
}

impl Node {
    /// A node of the right size, not yet placed.
    pub fn new(lines: Vec<Label>, style: Style) -> Node {
        let height = LINE_HEIGHT * lines.len() as f64 + 5.0;
        let padding = if style == Style::Vertex { 6.0 } else { 13.0 };
        let width = lines.iter().map(|line| line.width() + padding).fold(LINE_HEIGHT + 5.0, f64::max);
        let rect = Rect { centre: Point::default(), size: point(width, height) };
        Node { lines, style, terminal: false, rect }
    }

    pub fn note(text: &str) -> Node {
        Node::new(vec![Label::word(text)], Style::Note)
    }

    pub fn corner_radius(&self) -> f64 {
        if self.style == Style::Vertex { self.rect.size.y / 2.0 } else { 4.0 }
    }

    /// Each line, with the middle of its base line.
    pub fn placed_lines(&self) -> impl Iterator<Item = (&Label, Point)> {
        let first = self.rect.centre.y - LINE_HEIGHT * (self.lines.len() as f64 - 1.0) / 2.0 + BASE_LINE;
        self.lines
            .iter()
            .enumerate()
            .map(move |(at, line)| (line, point(self.rect.centre.x, first + LINE_HEIGHT * at as f64)))
    }
}

/// A start, and then two control points and an end for each cubic piece.
#[derive(Clone, Debug, Default)]
pub(super) struct Curve(pub Vec<Point>);

impl Curve {
    pub fn from(start: Point) -> Curve {
        Curve(vec![start])
    }

    fn end(&self) -> Point {
        self.0[self.0.len() - 1]
    }

    pub fn line_to(&mut self, end: Point) {
        let start = self.end();
        if (end - start).length() > 0.01 {
            self.0.extend([start + (end - start) * 0.3, start + (end - start) * 0.7, end]);
        }
    }

    /// Adds a piece that leaves and arrives upright.
    pub fn descend_to(&mut self, end: Point) {
        let start = self.end();
        let pull = point(0.0, 0.42 * (end.y - start.y));
        self.0.extend([start + pull, end - pull, end]);
    }

    /// The corners of an arrowhead, and the curve shortened to end inside it.
    pub fn with_arrowhead(&self) -> ([Point; 3], Curve) {
        let [.., control, tip] = self.0[..] else { return (Default::default(), self.clone()) };
        let direction = (tip - control).unit();
        let back = tip - direction * 5.0;
        let side = direction.normal() * 1.9;
        let mut shorter = self.clone();
        for moved in shorter.0.iter_mut().rev().take(2) {
            *moved = *moved - direction * 4.0;
        }
        ([tip, back + side, back - side], shorter)
    }
}

#[derive(Clone, Debug)]
pub(super) struct Edge {
    /// No source stands for the arrow into an initial state.
    pub from: Option<usize>,
    pub to: usize,
    pub dashed: bool,
    pub curve: Curve,
}

impl Edge {
    pub fn new(from: usize, to: usize, dashed: bool) -> Edge {
        Edge { from: Some(from), to, dashed, curve: Curve::default() }
    }
}

/// The nodes of one rank, on a shaded strip with its variable at the left.
#[derive(Clone, Debug)]
pub(super) struct Band {
    pub title: Node,
    pub nodes: Range<usize>,
    pub rect: Rect,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Ink {
    Grid,
    Axis,
    Curve,
    /// An unstable branch, or an edge that is not part of its region. A single point is a ring.
    Open,
    Mark,
    /// The inside of a polygon, in one of several shades.
    Area(usize),
    /// One of several, by its number.
    Series(usize),
}

/// Straight pieces through some points of a chart. A single point is a dot.
#[derive(Clone, Debug)]
pub(super) struct Stroke {
    pub points: Vec<Point>,
    pub ink: Ink,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Scene {
    pub directed: bool,
    pub bands: Vec<Band>,
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
    pub strokes: Vec<Stroke>,
}

impl Scene {
    /// A rectangle around everything, with a margin.
    pub fn bounds(&self) -> Rect {
        let rects = self.bands.iter().map(|band| band.rect).chain(self.nodes.iter().map(|node| node.rect));
        let curves = self.edges.iter().flat_map(|edge| edge.curve.0.iter().copied());
        let corners = rects.flat_map(|rect| [rect.low(), rect.high()]);
        let strokes = self.strokes.iter().flat_map(|stroke| stroke.points.iter().copied());
        Rect::around(corners.chain(curves).chain(strokes)).grown(MARGIN)
    }

    /// The nodes and the titles of the bands.
    pub fn boxes(&self) -> impl Iterator<Item = &Node> {
        self.bands.iter().map(|band| &band.title).chain(&self.nodes)
    }
}
