//! A LaTeX document with one TikZ picture. Its colours and styles are named, so that they can be changed.

use super::style::{BAND, DOT, FILL_EDGE, LINE, Pen, number, palette, pen};
use crate::algebra::Polynomial;
use crate::picture::label::{Atom, Label, Role, Symbol};
use crate::picture::scene::{Curve, Ink, Node, Point, Rect, Scene, Stroke, Style};
use std::collections::BTreeSet;

/// The commands for α to ω.
const GREEK: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi mathit{o} pi rho \
                     varsigma sigma tau upsilon phi chi psi omega";

fn pair(p: Point) -> String {
    format!("({},{})", number(p.x), number(p.y))
}

fn greek(c: char) -> Option<&'static str> {
    GREEK.split(' ').nth((c as usize).checked_sub('α' as usize)?)
}

/// Whether pdfLaTeX can print a character with no more packages.
fn is_known(c: char) -> bool {
    c.is_ascii() || c == '…' || greek(c).is_some() || ('À'..='ÿ').contains(&c) && !"ÐðÞþ".contains(c)
}

fn escaped(text: &str) -> String {
    let escape = |c: char| match (c, greek(c)) {
        (_, Some(name)) => format!("\\ensuremath{{\\{name}}}"),
        ('#' | '$' | '%' | '&' | '_' | '{' | '}', _) => format!("\\{c}"),
        // The typewriter font has these at their ASCII positions.
        ('\\' | '^' | '~' | '<' | '>' | '|' | '"' | '`', _) => {
            format!("\\texttt{{\\symbol{{{}}}}}", c as u32)
        }
        ('-', _) => "{-}".into(),
        _ => c.into(),
    };
    text.chars().map(escape).collect()
}

fn atom(atom: &Atom) -> String {
    let base = match atom.role {
        Role::Symbol(Symbol::Plus) => " + ".into(),
        Role::Symbol(Symbol::Minus) => " - ".into(),
        Role::Symbol(Symbol::Negation) => "-".into(),
        Role::Symbol(Symbol::Times) => "{\\cdot}".into(),
        Role::Symbol(Symbol::Unequal) => " \\neq ".into(),
        Role::Symbol(Symbol::Comma) => ", ".into(),
        Role::Symbol(Symbol::Dots) => "\\cdots".into(),
        Role::Letter | Role::Number if atom.text.is_ascii() => atom.text.clone(),
        _ => format!("\\mbox{{{}}}", escaped(&atom.text)),
    };
    let script =
        |mark: char, text: &str| if text.is_empty() { String::new() } else { format!("{mark}{{{text}}}") };
    base + &script('_', &atom.subscript) + &script('^', &atom.superscript)
}

/// Like [`atom`], but with stacked fractions and with Greek letters as commands, whether they were spelt out or not.
fn formula_atom(given: &Atom) -> String {
    if given.role == Role::Number
        && let Some((numerator, denominator)) = given.text.split_once('/')
    {
        return format!("\\frac{{{numerator}}}{{{denominator}}}");
    }
    let greek_name = match given.role {
        Role::Word => GREEK.split_whitespace().find(|&name| name == given.text),
        Role::Letter => given.text.chars().next().and_then(greek),
        _ => None,
    };
    match greek_name {
        Some(name) => atom(&Atom { role: Role::Letter, text: format!("\\{name} "), ..given.clone() }),
        None => atom(given),
    }
}

/// A polynomial as a formula. It may take a few lines of a page.
pub(crate) fn latex(polynomial: &Polynomial) -> String {
    const MAX_WIDTH: f64 = 4000.0;
    if polynomial.is_zero() {
        "0".into()
    } else {
        Label::within(polynomial, MAX_WIDTH).0.iter().map(formula_atom).collect()
    }
}

fn path(curve: &Curve) -> String {
    let joint = |at: usize| if at == 0 { "" } else { [" .. ", " .. controls ", " and "][at % 3] };
    curve.0.iter().enumerate().map(|(at, &p)| format!("{}{}", joint(at), pair(p))).collect()
}

fn rectangle(rect: Rect, style: &str, radius: f64) -> String {
    format!(
        "\\path[{style}, rounded corners={}pt] {} rectangle {};\n",
        number(radius),
        pair(rect.low()),
        pair(rect.high())
    )
}

fn stroke(stroke: &Stroke) -> String {
    let Pen { name, width, .. } = pen(stroke.ink);
    let points = stroke.points.iter().map(|&p| pair(p)).collect::<Vec<_>>().join(" -- ");
    let line = format!("cn{name}, line width={width}pt, line join=round, line cap=round");
    match (stroke.points.len(), stroke.ink) {
        (1, Ink::Open) => {
            format!("\\draw[cn{name}, fill=white, line width=1pt] {points} circle[radius={DOT}pt];\n")
        }
        (1, _) => format!("\\fill[cn{name}] {points} circle[radius={DOT}pt];\n"),
        (_, Ink::Area(_)) => format!("\\filldraw[{line}] {points} -- cycle;\n"),
        (_, Ink::Open) => format!("\\draw[{line}, dash pattern=on 3pt off 4pt] {points};\n"),
        _ => format!("\\draw[{line}] {points};\n"),
    }
}

fn node(node: &Node) -> String {
    let name = palette(node.style).name;
    let mut drawn = String::new();
    if node.style != Style::Note {
        drawn += &rectangle(node.rect, name, node.corner_radius());
    }
    if node.terminal {
        drawn += &rectangle(node.rect.grown(-2.0), name, node.corner_radius() - 1.6);
    }
    for (line, middle) in node.placed_lines().filter(|(line, _)| !line.0.is_empty()) {
        drawn += &format!(
            "\\node[text=cn{name}text] at {} {{${}$}};\n",
            pair(middle),
            line.0.iter().map(atom).collect::<String>()
        );
    }
    drawn
}

/// The characters in a scene that pdfLaTeX cannot print. Each is shown by its code instead.
fn unknown_characters(scene: &Scene) -> BTreeSet<char> {
    let atoms = scene.boxes().flat_map(|node| &node.lines).flat_map(|line| &line.0);
    let texts = atoms.filter(|atom| !matches!(atom.role, Role::Symbol(_))).map(|atom| &atom.text);
    texts.flat_map(|text| text.chars()).filter(|&c| !is_known(c)).collect()
}

/// Everything before the first shape.
fn opening(scene: &Scene) -> String {
    let mut text = String::from("\\documentclass[tikz,border=4pt]{standalone}\n");
    for code in unknown_characters(scene).into_iter().map(u32::from) {
        text += &format!(
            "\\ifdefined\\DeclareUnicodeCharacter\\DeclareUnicodeCharacter{{{code:04X}}}{{{{\\tiny {code:04X}}}}}\\fi\n"
        );
    }
    text += "\\begin{document}\n";
    let mut colour =
        |name: &str, value: &str| text += &format!("\\definecolor{{cn{name}}}{{HTML}}{{{value}}}\n");
    colour("band", BAND);
    colour("line", LINE);
    colour("filledge", FILL_EDGE);
    let pens = scene.strokes.iter().map(|stroke| pen(stroke.ink));
    for (name, value) in pens.map(|pen| (pen.name, pen.colour)).collect::<BTreeSet<_>>() {
        colour(name, value);
    }
    let mut styles = String::new();
    for style in [Style::Equation, Style::Inequation, Style::Free, Style::Vertex, Style::Note] {
        if scene.boxes().any(|node| node.style == style) {
            let colours = palette(style);
            let name = colours.name;
            colour(name, colours.border);
            colour(&format!("{name}fill"), colours.fill);
            colour(&format!("{name}text"), colours.text);
            let dashes = if style == Style::Inequation { ", densely dashed" } else { "" };
            styles += &format!("  {name}/.style={{draw=cn{name}, fill=cn{name}fill{dashes}}},\n");
        }
    }
    let line = if scene.directed { "draw=cnline, -latex" } else { "draw=cnline" };
    let dashed = if scene.directed { "densely dashed" } else { "draw=cnfilledge, densely dashed" };
    text + &format!(
        "\\begin{{tikzpicture}}[x=1pt, y=-1pt, line width=0.6pt,\n{styles}  link/.style={{{line}}},\n  \
         dashed link/.style={{link, {dashed}}},\n  every node/.style={{anchor=base, inner sep=0pt, font=\\small}}]\n"
    )
}

pub(in crate::picture) fn tikz(scene: &Scene) -> String {
    let mut file = opening(scene);
    file.extend(scene.bands.iter().map(|band| rectangle(band.rect, "fill=cnband", 5.0)));
    for edge in &scene.edges {
        file +=
            &format!("\\path[{}] {};\n", if edge.dashed { "dashed link" } else { "link" }, path(&edge.curve));
    }
    file.extend(scene.strokes.iter().map(stroke));
    file.extend(scene.boxes().map(node));
    file + "\\end{tikzpicture}\n\\end{document}\n"
}
