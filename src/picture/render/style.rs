//! The colours and pens that all formats share, and how they write numbers and text.

use crate::picture::scene::{Ink, Style};

pub(super) const BAND: &str = "F1F4F8";
pub(super) const LINE: &str = "4A5568";
pub(super) const FILL_EDGE: &str = "C2410C";

/// Colours that colour-blind readers can tell apart too (Okabe and Ito, 2008), each after a name for it.
const SERIES: [(&str, &str); 7] = [
    ("first", "0072B2"),
    ("second", "D55E00"),
    ("third", "009E73"),
    ("fourth", "CC79A7"),
    ("fifth", "E69F00"),
    ("sixth", "56B4E9"),
    ("seventh", "000000"),
];

/// Pale colours for areas. The first is for those that have nothing.
const AREAS: [(&str, &str); 8] = [
    ("areanone", "EEF0F3"),
    ("areafirst", "C6DDF2"),
    ("areasecond", "F8CFA6"),
    ("areathird", "B4E2CE"),
    ("areafourth", "E9C2DA"),
    ("areafifth", "F5EBA0"),
    ("areasixth", "9FB4D6"),
    ("areaseventh", "CDB9A0"),
];

/// Colours as six hexadecimal digits.
pub(super) struct Palette {
    pub name: &'static str,
    pub border: &'static str,
    pub fill: &'static str,
    pub text: &'static str,
}

pub(super) fn palette(style: Style) -> Palette {
    match style {
        Style::Equation => Palette { name: "equation", border: "2B5C9E", fill: "FFFFFF", text: "111827" },
        Style::Inequation => Palette { name: "inequation", border: "8A94A3", fill: "FFFFFF", text: "5B6472" },
        Style::Free => Palette { name: "free", border: "3F8F6B", fill: "E9F6EF", text: "25604A" },
        Style::Vertex => Palette { name: "vertex", border: "2B5C9E", fill: "E8F0FB", text: "111827" },
        Style::Note => Palette { name: "note", border: BAND, fill: BAND, text: "4A5568" },
    }
}

/// The radius of a dot, in points.
pub(super) const DOT: f64 = 2.4;

/// How a stroke is drawn.
pub(super) struct Pen {
    pub name: &'static str,
    pub colour: &'static str,
    pub width: f64,
}

pub(super) fn pen(ink: Ink) -> Pen {
    match ink {
        Ink::Grid => Pen { name: "grid", colour: "E2E6EC", width: 0.4 },
        Ink::Axis => Pen { name: "axis", colour: LINE, width: 0.7 },
        Ink::Curve | Ink::Open => Pen { name: "curve", colour: "2B5C9E", width: 1.4 },
        Ink::Area(at) => {
            let (name, colour) = AREAS[if at == 0 { 0 } else { 1 + (at - 1) % (AREAS.len() - 1) }];
            Pen { name, colour, width: 0.5 }
        }
        Ink::Mark => Pen { name: "mark", colour: FILL_EDGE, width: 0.7 },
        Ink::Series(at) => {
            let (name, colour) = SERIES[at % SERIES.len()];
            Pen { name, colour, width: 1.2 }
        }
    }
}

/// A length to a tenth of a point. Adding zero turns -0 into 0.
pub(super) fn number(value: f64) -> String {
    ((value * 10.0).round() / 10.0 + 0.0).to_string()
}

/// Text that XML, and Graphviz's labels in its style, will not take for markup.
pub(super) fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
