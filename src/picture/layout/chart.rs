//! Curves on two labelled axes.

use crate::algebra::Polynomial;
use crate::picture::axis::{Axis, Scale, Tick};
use crate::picture::label::Label;
use crate::picture::plot::Plot;
use crate::picture::scene::{Ink, Node, Point, Scene, Stroke, Style, point};
use crate::plan::{Branches, Map};

/// The frame, in points. With its labels it fits a page's text.
const SIZE: Point = point(330.0, 220.0);
const TICK: f64 = 3.5;
/// On a curve with more points than this, their dots would run together.
const MAX_DOTS: usize = 60;

/// Where a segment that reaches the frame ends, once it is cut at the frame's top and bottom.
fn clipped_end(end: Point, other_end: Point) -> Point {
    let y = end.y.clamp(0.0, SIZE.y);
    if y == end.y {
        return end;
    }
    point(other_end.x + (end.x - other_end.x) * (y - other_end.y) / (end.y - other_end.y), y)
}

/// The pieces of a curve that lie between the bottom and the top of the frame.
fn clipped(curve: &[Point]) -> Vec<Vec<Point>> {
    let mut pieces: Vec<Vec<Point>> = Vec::new();
    for pair in curve.windows(2) {
        let reaches_frame = pair[0].y.max(pair[1].y) >= 0.0 && pair[0].y.min(pair[1].y) <= SIZE.y;
        if reaches_frame {
            let from = clipped_end(pair[0], pair[1]);
            let to = clipped_end(pair[1], pair[0]);
            match pieces.last_mut() {
                Some(piece) if piece.last() == Some(&from) => piece.push(to),
                _ => pieces.push(vec![from, to]),
            }
        }
    }
    pieces
}

/// Where a label stands, seen from the point that it belongs to.
#[derive(Clone, Copy)]
enum Side {
    Left,
    Right,
    Above,
    Below,
}

/// A label beside a point.
fn note(label: Label, anchor: Point, side: Side) -> Node {
    let across = label.width() / 2.0 + 5.0;
    let offset = match side {
        Side::Left => point(-across, 0.0),
        Side::Right => point(across, 0.0),
        Side::Above => point(0.0, -10.0),
        Side::Below => point(0.0, 10.0),
    };
    let mut node = Node::new(vec![label], Style::Note);
    node.rect.centre = anchor + offset;
    node
}

/// The point of the frame at some positions on its axes.
fn place([x_axis, y_axis]: [Axis; 2], [x, y]: [f64; 2]) -> Point {
    point(SIZE.x * x_axis.share(x), SIZE.y * (1.0 - y_axis.share(y)))
}

/// The axes, with their grid, ticks and labels.
fn frame(axes @ [x, y]: [Axis; 2], [x_ticks, y_ticks]: &[Vec<Tick>; 2], [across, up]: [Label; 2]) -> Scene {
    let mut scene = Scene::default();
    let mut draw = |ink, points: &[Point]| scene.strokes.push(Stroke { points: points.to_vec(), ink });
    let label = |tick: &Tick| Label::number(&tick.text).raised(&tick.raised);
    for tick in x_ticks {
        let foot = place(axes, [tick.position, y.low]);
        draw(Ink::Grid, &[foot, point(foot.x, 0.0)]);
        draw(Ink::Axis, &[foot, foot + point(0.0, TICK)]);
        scene.nodes.push(note(label(tick), foot + point(0.0, 2.0), Side::Below));
    }
    for tick in y_ticks {
        let foot = place(axes, [x.low, tick.position]);
        draw(Ink::Grid, &[foot, point(SIZE.x, foot.y)]);
        draw(Ink::Axis, &[foot, foot - point(TICK, 0.0)]);
        scene.nodes.push(note(label(tick), foot - point(2.0, 0.0), Side::Left));
    }
    draw(Ink::Axis, &[point(0.0, 0.0), point(0.0, SIZE.y), SIZE, point(SIZE.x, 0.0), point(0.0, 0.0)]);
    scene.nodes.push(note(across, point(SIZE.x / 2.0, SIZE.y + 17.0), Side::Below));
    scene.nodes.push(note(up, point(0.0, -2.0), Side::Above));
    scene
}

pub(in crate::picture) fn plot(plot: &Plot) -> Scene {
    let mut scene = frame(plot.axes, &plot.ticks, plot.labels.each_ref().map(|label| Label::variable(label)));
    for (at, series) in plot.series.iter().enumerate() {
        let ink = Ink::Series(at);
        let points: Vec<Point> = series.points.iter().map(|&positions| place(plot.axes, positions)).collect();
        let mut draw = |points: &[Point]| scene.strokes.push(Stroke { points: points.to_vec(), ink });
        if series.is_curve() {
            draw(&points);
        }
        if points.len() <= MAX_DOTS || !series.is_curve() {
            for &dot in &points {
                draw(&[dot]);
            }
        }
        if plot.series.len() > 1 {
            let key = point(SIZE.x + 18.0, 8.0 + 16.0 * at as f64);
            draw(&[key - point(8.0, 0.0), key + point(8.0, 0.0)]);
            draw(&[key]);
            scene.nodes.push(note(Label::variable(&series.name), key + point(8.0, 0.0), Side::Right));
        }
    }
    scene
}

pub(in crate::picture) fn branches(branches: &Branches, labels: [&Polynomial; 2]) -> Scene {
    let [low, high] = branches.range;
    let axes @ [x, y] = [Axis { low, high }, Axis::around(&branches.curves)];
    let mut scene =
        frame(axes, &axes.map(|axis| axis.ticks(Scale::Linear, false)), labels.map(Label::polynomial));
    let place = |positions: [f64; 2]| place(axes, positions);
    let mut draw = |ink, points: &[Point]| scene.strokes.push(Stroke { points: points.to_vec(), ink });
    let curves: Vec<Vec<Point>> =
        branches.curves.iter().map(|curve| curve.iter().copied().map(place).collect()).collect();
    for (curve, is_unstable) in curves.iter().zip(&branches.is_unstable) {
        let mut start = 0;
        for run in is_unstable.chunk_by(|a, b| a == b) {
            let end = start + run.len();
            for piece in clipped(&curve[start..curve.len().min(end + 1)]) {
                draw(if run[0] { Ink::Open } else { Ink::Curve }, &piece);
            }
            start = end;
        }
    }
    for &fold in branches.folds.iter().filter(|fold| (0.0..=1.0).contains(&y.share(fold[1]))) {
        let at = place(fold);
        draw(Ink::Mark, &[at]);
        // The label goes on the side that the two branches leave empty.
        let ending = curves.iter().filter(|curve| (curve[curve.len() - 1] - at).length() < 1.0).count();
        let side = if ending > 1 { Side::Right } else { Side::Left };
        let label = note(Label::number(&x.text(fold[0], 3)), at, side);
        let has_room =
            scene.nodes.iter().all(|other| !other.rect.grown(-4.0).overlaps(label.rect.grown(-4.0)));
        if has_room {
            scene.nodes.push(label);
        }
    }
    scene
}

/// A line of numbers, which stands at the foot of the frame.
fn number_line(axis: Axis, label: Label) -> Scene {
    let mut scene = Scene::default();
    let foot = |share: f64| point(SIZE.x * share, SIZE.y);
    scene.strokes.push(Stroke { points: vec![foot(0.0), foot(1.0)], ink: Ink::Axis });
    for tick in axis.ticks(Scale::Linear, false) {
        let foot = foot(axis.share(tick.position));
        scene.strokes.push(Stroke { points: vec![foot, foot + point(0.0, TICK)], ink: Ink::Axis });
        scene.nodes.push(note(
            Label::number(&tick.text).raised(&tick.raised),
            foot + point(0.0, 2.0),
            Side::Below,
        ));
    }
    scene.nodes.push(note(label, foot(1.0), Side::Right));
    scene
}

pub(in crate::picture) fn map(map: &Map) -> Scene {
    let axes = map.window.map(|[low, high]| Axis { low, high });
    let (mut scene, lift) = match &map.axes[..] {
        [across, up] => (
            frame(
                axes,
                &axes.map(|axis| axis.ticks(Scale::Linear, false)),
                [across, up].map(Label::polynomial),
            ),
            0.0,
        ),
        only => (number_line(axes[0], Label::polynomial(&only[0])), 8.0),
    };
    let stroke = |ink, points: &[[f64; 2]]| Stroke {
        points: points.iter().map(|&at| place(axes, at) - point(0.0, lift)).collect(),
        ink,
    };
    // The grid would hide the areas, or they the grid.
    scene.strokes.retain(|stroke| stroke.ink != Ink::Grid);
    scene.strokes.splice(0..0, map.areas.iter().map(|(shade, outline)| stroke(Ink::Area(*shade), outline)));
    scene.strokes.extend(
        map.edges
            .iter()
            .map(|edge| stroke(if edge.is_included { Ink::Curve } else { Ink::Open }, &edge.points)),
    );
    for (at, (shade, text)) in map.legend.iter().enumerate() {
        let key = point(SIZE.x + 12.0, 8.0 + 16.0 * at as f64);
        let corners = [point(0.0, -5.0), point(14.0, -5.0), point(14.0, 5.0), point(0.0, 5.0)];
        scene
            .strokes
            .push(Stroke { points: corners.map(|corner| key + corner).to_vec(), ink: Ink::Area(*shade) });
        scene.nodes.push(note(Label::word(text), key + point(14.0, 0.0), Side::Right));
    }
    scene
}
