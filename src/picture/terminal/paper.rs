//! Marks on two axes, in the terminal.

use super::Terminal;
use crate::format::text::printable;
use crate::picture::axis::{Axis, Tick};

pub(in crate::picture) const ROWS: usize = 17;
const MIN_COLUMNS: usize = 16;
const MAX_COLUMNS: usize = 64;

/// Each pair has the horizontal axis first.
pub(in crate::picture) struct Paper<'a> {
    pub axes: [Axis; 2],
    pub ticks: &'a [Vec<Tick>; 2],
    pub labels: [String; 2],
    pub rows: usize,
}

/// The characters within the axes, from the top row down.
pub(in crate::picture) struct Grid {
    axes: [Axis; 2],
    cells: Vec<Vec<char>>,
}

fn tick_text(tick: &Tick) -> String {
    if tick.raised.is_empty() { tick.text.clone() } else { format!("{}^{}", tick.text, tick.raised) }
}

/// The nearest of so many evenly spaced places to a share of the way through them.
fn place(share: f64, count: usize) -> usize {
    ((share * (count - 1) as f64).round() as usize).min(count - 1)
}

impl Grid {
    fn column(&self, x: f64) -> usize {
        place(self.axes[0].share(x), self.cells[0].len())
    }

    fn row(&self, y: f64) -> usize {
        place(1.0 - self.axes[1].share(y), self.cells.len())
    }

    pub fn mark(&mut self, [x, y]: [f64; 2], mark: char) {
        let (row, column) = (self.row(y), self.column(x));
        self.cells[row][column] = mark;
    }

    /// Marks each place whose position, or one just inside the axes, passes a test.
    pub fn shade(&mut self, mark: char, is_inside: impl Fn([f64; 2]) -> bool) {
        let position = |axis: Axis, at: usize, count: usize| {
            axis.low + (axis.high - axis.low) * (at as f64 / (count - 1) as f64).clamp(1e-4, 0.9999)
        };
        let rows = self.cells.len();
        for (row, cells) in self.cells.iter_mut().rev().enumerate() {
            let columns = cells.len();
            for (column, cell) in cells.iter_mut().enumerate() {
                if is_inside([position(self.axes[0], column, columns), position(self.axes[1], row, rows)]) {
                    *cell = mark;
                }
            }
        }
    }

    /// A rule, and under it the numbers of the ticks that have room.
    fn horizontal_axis(&self, ticks: &[Tick], margin: usize) -> [String; 2] {
        let mut rule = vec!['─'; self.cells[0].len()];
        let mut numbers = String::new();
        for tick in ticks {
            let column = self.column(tick.position);
            let text = tick_text(tick);
            let start = (margin + 2 + column).saturating_sub(text.len() / 2);
            if numbers.is_empty() || start > numbers.len() {
                rule[column] = '┬';
                numbers = format!("{numbers:start$}{text}");
            }
        }
        [format!("{:margin$} └{}", "", String::from_iter(rule)), numbers]
    }
}

impl Paper<'_> {
    /// The axes around some marks, and under them the entries of a key.
    pub fn show(&self, terminal: Terminal, key: Vec<String>, draw: impl FnOnce(&mut Grid)) -> String {
        let [x_label, y_label] = self.labels.each_ref().map(|label| printable(label));
        let [x_ticks, y_ticks] = self.ticks;
        let margin = y_ticks.iter().map(|tick| tick_text(tick).len()).fold(0, usize::max);
        let columns = terminal.columns.saturating_sub(margin + 8).clamp(MIN_COLUMNS, MAX_COLUMNS);
        let mut grid = Grid { axes: self.axes, cells: vec![vec![' '; columns]; self.rows] };
        draw(&mut grid);

        let mut lines = Vec::from_iter((self.rows > 1).then(|| format!("{:margin$} {y_label}", "")));
        for (row, cells) in grid.cells.iter().enumerate() {
            let marks = String::from_iter(cells);
            lines.push(match y_ticks.iter().find(|tick| grid.row(tick.position) == row) {
                Some(tick) => format!("{:>margin$} ┤{marks}", tick_text(tick)),
                None => format!("{:margin$} │{marks}", ""),
            });
        }
        lines.extend(grid.horizontal_axis(x_ticks, margin));
        lines.push(format!("{:margin$}  {x_label:^columns$}", ""));
        lines.extend((!key.is_empty()).then(|| format!("{:margin$}  {}", "", key.join("   "))));
        Vec::from_iter(lines.iter().map(|line| line.trim_end())).join("\n")
    }
}
