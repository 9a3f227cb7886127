//! Series of points on two axes.

use super::axis::{Axis, Scale, Tick};
use super::terminal::Terminal;
use super::terminal::paper::{Paper, ROWS};
use crate::format::text::printable;

const MARKS: [char; 6] = ['●', '○', '■', '△', '◆', '×'];

pub(crate) struct Series {
    pub name: String,
    /// Their positions on the axes.
    pub points: Vec<[f64; 2]>,
}

/// Each pair has the horizontal axis first.
pub(crate) struct Plot {
    pub(super) series: Vec<Series>,
    pub(super) labels: [String; 2],
    pub(super) axes: [Axis; 2],
    pub(super) ticks: [Vec<Tick>; 2],
}

impl Series {
    /// Whether it runs in one direction, as the graph of a function does.
    pub(super) fn is_curve(&self) -> bool {
        self.points.len() > 1
            && (self.points.is_sorted_by(|a, b| a[0] < b[0]) || self.points.is_sorted_by(|a, b| a[0] > b[0]))
    }
}

impl Plot {
    /// `None` if the points, of which there must be some, are too close together for an axis.
    pub fn new(series: Vec<Series>, labels: [String; 2], scales: [Scale; 2]) -> Option<Plot> {
        let positions =
            |axis: usize| series.iter().flat_map(|series| &series.points).map(move |point| point[axis]);
        let axes = [Axis::holding(positions(0))?, Axis::holding(positions(1))?];
        let ticks = [0, 1].map(|axis| {
            let all_whole = positions(axis).all(|position| position.fract() == 0.0);
            axes[axis].ticks(scales[axis], all_whole)
        });
        Some(Plot { series, labels, axes, ticks })
    }

    pub fn in_terminal(&self, terminal: Terminal) -> String {
        let entry = |(series, mark): (&Series, char)| format!("{mark} {}", printable(&series.name));
        let key = self.marked_series().map(entry).filter(|_| self.series.len() > 1).collect();
        let paper = Paper { axes: self.axes, ticks: &self.ticks, labels: self.labels.clone(), rows: ROWS };
        paper.show(terminal, key, |grid| {
            for (series, mark) in self.marked_series() {
                for &point in &series.points {
                    grid.mark(point, mark);
                }
            }
        })
    }

    fn marked_series(&self) -> impl Iterator<Item = (&Series, char)> {
        self.series.iter().zip(MARKS.into_iter().cycle())
    }
}
