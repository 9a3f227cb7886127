//! A region on a line or in the plane, in the terminal.

use super::Terminal;
use super::paper::{Paper, ROWS};
use crate::picture::axis::{Axis, Scale};
use crate::plan::{Edge, Map};

/// The marks along each straight piece of an edge.
const MARKS_PER_PIECE: u32 = 128;

/// Whether an upright ray from a point crosses a polygon's outline an odd number of times.
fn encloses(outline: &[[f64; 2]], [x, y]: [f64; 2]) -> bool {
    let crosses = |(&[x0, y0], &[x1, y1]): (&[f64; 2], &[f64; 2])| {
        (x0 <= x) != (x1 <= x) && y < y0 + (y1 - y0) * (x - x0) / (x1 - x0)
    };
    outline.iter().zip(outline.iter().cycle().skip(1)).filter(|&side| crosses(side)).count() % 2 == 1
}

pub(crate) fn show_map(map: &Map, terminal: Terminal) -> String {
    let axes = map.window.map(|[low, high]| Axis { low, high });
    let is_line = map.axes.len() == 1;
    let ticks = [
        axes[0].ticks(Scale::Linear, false),
        if is_line { Vec::new() } else { axes[1].ticks(Scale::Linear, false) },
    ];
    let labels = [0, 1].map(|at| map.axes.get(at).map_or_else(String::new, ToString::to_string));
    let mark = |edge: &Edge| match (edge.is_included, is_line && edge.points.len() > 1) {
        (true, true) => '━',
        (true, false) => '●',
        (false, _) => '○',
    };
    let uses = |wanted: char| map.edges.iter().any(|edge| mark(edge) == wanted);
    let entries = [(!map.areas.is_empty(), "░ inside"), (uses('●'), "● included"), (uses('○'), "○ left out")];
    let key = entries.into_iter().filter(|(is_used, _)| *is_used).map(|(_, entry)| entry.into()).collect();
    Paper { axes, ticks: &ticks, labels, rows: if is_line { 1 } else { ROWS } }.show(terminal, key, |grid| {
        grid.shade('░', |point| map.areas.iter().any(|(_, outline)| encloses(outline, point)));
        for edge in &map.edges {
            grid.mark(edge.points[0], mark(edge));
            for (piece, step) in
                edge.points.windows(2).flat_map(|piece| (1..=MARKS_PER_PIECE).map(move |step| (piece, step)))
            {
                let share = f64::from(step) / f64::from(MARKS_PER_PIECE);
                grid.mark(
                    [0, 1].map(|axis| piece[0][axis] + share * (piece[1][axis] - piece[0][axis])),
                    mark(edge),
                );
            }
        }
    })
}
