//! SVG. Each piece of a label has its own position, so that a subscript and a superscript can stand one
//! above the other, and a substituted font cannot push a label out of its box.

use super::style::{BAND, DOT, FILL_EDGE, LINE, Pen, escaped, number, palette, pen};
use crate::picture::label::{FONT_SIZE, Label, Role, SCRIPT_SIZE, Symbol};
use crate::picture::scene::{Curve, Edge, Ink, Node, Point, Rect, Scene, Stroke, Style, point};

/// Pixels for each point of the scene. It brings the labels to the size of a browser's own text.
const ZOOM: f64 = 1.5;
const FONTS: &str = "'Times New Roman', Times, 'Liberation Serif', 'Nimbus Roman', serif";

fn pair(p: Point) -> String {
    format!("{},{}", number(p.x), number(p.y))
}

fn rectangle(rect: Rect, radius: f64, paint: &str) -> String {
    let [x, y, width, height, radius] =
        [rect.low().x, rect.low().y, rect.size.x, rect.size.y, radius].map(number);
    format!("<rect x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\" rx=\"{radius}\" {paint}/>\n")
}

fn path(curve: &Curve) -> String {
    let command = |at: usize| {
        if at == 0 {
            "M"
        } else if at % 3 == 1 {
            " C"
        } else {
            " "
        }
    };
    curve.0.iter().enumerate().map(|(at, &p)| format!("{}{}", command(at), pair(p))).collect()
}

fn link(edge: &Edge, directed: bool) -> String {
    let colour = if edge.dashed && !directed { FILL_EDGE } else { LINE };
    let dashes = if edge.dashed { " stroke-dasharray=\"3 2.4\"" } else { "" };
    let line = |curve| format!("<path d=\"{}\" fill=\"none\" stroke=\"#{colour}\"{dashes}/>\n", path(curve));
    if !directed {
        return line(&edge.curve);
    }
    let (head, shaft) = edge.curve.with_arrowhead();
    format!("{}<polygon points=\"{}\" fill=\"#{colour}\"/>\n", line(&shaft), head.map(pair).join(" "))
}

fn stroke(stroke: &Stroke) -> String {
    let Pen { colour, width, .. } = pen(stroke.ink);
    let is_open = stroke.ink == Ink::Open;
    if let [only] = stroke.points[..] {
        let paint =
            if is_open { format!("FFFFFF\" stroke-width=\"1\" stroke=\"#{colour}") } else { colour.into() };
        return format!(
            "<circle cx=\"{}\" cy=\"{}\" r=\"{DOT}\" fill=\"#{paint}\"/>\n",
            number(only.x),
            number(only.y)
        );
    }
    let points = stroke.points.iter().map(|&p| pair(p)).collect::<Vec<_>>().join(" ");
    let (shape, fill) = if let Ink::Area(_) = stroke.ink {
        ("polygon", format!("#{colour}"))
    } else {
        ("polyline", "none".into())
    };
    let dashes = if is_open { " stroke-dasharray=\"3 4\"" } else { "" };
    format!(
        "<{shape} points=\"{points}\" fill=\"{fill}\" stroke=\"#{colour}\" stroke-width=\"{width}\" stroke-linejoin=\"round\" stroke-linecap=\"round\"{dashes}/>\n"
    )
}

fn text(label: &Label, middle: Point, colour: &str) -> String {
    let span = |at: Point, style: &str, content: &str| {
        format!("<tspan x=\"{}\" y=\"{}\"{style}>{content}</tspan>", number(at.x), number(at.y))
    };
    let small = format!(" font-size=\"{SCRIPT_SIZE}\" text-anchor=\"start\"");
    let mut spans = String::new();
    let mut cursor = middle - point(label.width() / 2.0, 0.0);
    for atom in &label.0 {
        let style = if atom.role == Role::Letter { " font-style=\"italic\"" } else { "" };
        let inset = if atom.role == Role::Symbol(Symbol::Comma) { 1.5 } else { atom.base_width() / 2.0 };
        spans += &span(cursor + point(inset, 0.0), style, &escaped(&atom.text));
        let corner = cursor + point(atom.base_width(), 0.0);
        if !atom.subscript.is_empty() {
            let index =
                atom.subscript.replace('-', "−").replace('i', "<tspan font-style=\"italic\">i</tspan>");
            let drop = if atom.superscript.is_empty() { 2.2 } else { 3.0 };
            spans += &span(corner + point(0.0, drop), &small, &index);
        }
        if !atom.superscript.is_empty() {
            spans += &span(corner + point(0.3, -4.0), &small, &atom.superscript.replace('-', "−"));
        }
        cursor.x += atom.width();
    }
    format!("<text fill=\"#{colour}\">{spans}</text>\n")
}

fn node(node: &Node) -> String {
    let colours = palette(node.style);
    let mut drawn = String::new();
    let dashes = if node.style == Style::Inequation { " stroke-dasharray=\"2.5 1.8\"" } else { "" };
    let paint = format!("fill=\"#{}\" stroke=\"#{}\"{dashes}", colours.fill, colours.border);
    if node.style != Style::Note {
        drawn += &rectangle(node.rect, node.corner_radius(), &paint);
    }
    if node.terminal {
        drawn += &rectangle(node.rect.grown(-2.0), node.corner_radius() - 1.6, &paint);
    }
    drawn.extend(node.placed_lines().map(|(line, middle)| text(line, middle, colours.text)));
    drawn
}

pub(in crate::picture) fn svg(scene: &Scene) -> String {
    let bounds = scene.bounds();
    let view = [bounds.low().x, bounds.low().y, bounds.size.x, bounds.size.y].map(number).join(" ");
    let [width, height] = [bounds.size.x, bounds.size.y].map(|side| (side * ZOOM).round());
    let mut file = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"{view}\" \
         font-family=\"{FONTS}\" font-size=\"{FONT_SIZE}\" text-anchor=\"middle\" stroke-width=\"0.7\">\n"
    );
    file += &rectangle(bounds, 0.0, "fill=\"#FFFFFF\"");
    file.extend(scene.bands.iter().map(|band| rectangle(band.rect, 5.0, &format!("fill=\"#{BAND}\""))));
    file.extend(scene.edges.iter().map(|edge| link(edge, scene.directed)));
    file.extend(scene.strokes.iter().map(stroke));
    file.extend(scene.boxes().map(node));
    file + "</svg>\n"
}
