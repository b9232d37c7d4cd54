//! Plots as data, drawn alike in the terminal and as SVG.

mod axis;
mod svg;
mod terminal;

pub use axis::Axis;
use axis::Ruler;
pub(super) use svg::{inline_svg, svg};
pub(super) use terminal::terminal;

pub type Point = (f64, f64);

#[derive(Debug, Clone)]
pub struct Plot {
    title: String,
    x: Axis,
    y: Axis,
    layers: Vec<Layer>,
}

/// How a layer's points are drawn.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Mark {
    Line,
    Dashed,
    Points,
    /// The region under a line, with the rest of its height lightly shaded so that a thin tail shows.
    Area,
    /// A separate line between each pair of points.
    Segments,
    /// A line from top to bottom at each point's x.
    Vertical,
    /// A line from side to side at each point's y.
    Horizontal,
}

#[derive(Debug, Clone)]
struct Layer {
    /// Its entry in the legend; empty for none.
    label: String,
    mark: Mark,
    series: usize,
    points: Vec<Point>,
}

impl Plot {
    pub fn new(title: impl Into<String>, x: Axis, y: Axis) -> Self {
        Self { title: title.into(), x, y, layers: Vec::new() }
    }

    /// Adds a layer over the others. Layers with one `series` number share a colour.
    pub fn add(&mut self, label: impl Into<String>, mark: Mark, series: usize, points: Vec<Point>) {
        self.layers.push(Layer { label: label.into(), mark, series, points });
    }

    fn rulers(&self, x_ticks: usize, y_ticks: usize) -> (Ruler, Ruler) {
        let points_except =
            |mark: Mark| self.layers.iter().filter(move |layer| layer.mark != mark).flat_map(|layer| &layer.points);
        (
            self.x.ruler(points_except(Mark::Horizontal).map(|point| point.0), x_ticks),
            self.y.ruler(points_except(Mark::Vertical).map(|point| point.1), y_ticks),
        )
    }

    fn legend(&self) -> impl Iterator<Item = &Layer> {
        self.layers.iter().filter(|layer| !layer.label.is_empty() && !layer.points.is_empty())
    }
}

impl Layer {
    /// The layer as runs of points in the unit square, with y upwards; what lies outside is cut off.
    fn strokes(&self, x: &Ruler, y: &Ruler) -> Vec<Vec<Point>> {
        let placed: Vec<Point> = self.points.iter().map(|point| (x.place(point.0), y.place(point.1))).collect();
        let separate = |ends: &dyn Fn(Point) -> (Point, Point)| {
            placed.iter().filter_map(|&point| clip(ends(point))).map(|(from, to)| vec![from, to]).collect()
        };
        match self.mark {
            Mark::Points => separate(&|point| (point, point)),
            Mark::Vertical => separate(&|(x, _)| ((x, 0.0), (x, 1.0))),
            Mark::Horizontal => separate(&|(_, y)| ((0.0, y), (1.0, y))),
            Mark::Segments => placed
                .chunks_exact(2)
                .filter_map(|pair| clip((pair[0], pair[1])))
                .map(|(from, to)| vec![from, to])
                .collect(),
            Mark::Line | Mark::Dashed | Mark::Area => {
                let mut runs: Vec<Vec<Point>> = Vec::new();
                for (from, to) in placed.windows(2).filter_map(|pair| clip((pair[0], pair[1]))) {
                    match runs.last_mut() {
                        Some(run) if run.last() == Some(&from) => run.push(to),
                        _ => runs.push(vec![from, to]),
                    }
                }
                runs
            }
        }
    }
}

/// The part of a segment inside the unit square (Liang and Barsky).
fn clip((from, to): (Point, Point)) -> Option<(Point, Point)> {
    let (mut enter, mut leave) = (0.0f64, 1.0f64);
    for (start, change) in [(from.0, to.0 - from.0), (from.1, to.1 - from.1)] {
        if change == 0.0 && (0.0..=1.0).contains(&start) {
            continue;
        }
        if change == 0.0 || change.is_nan() {
            return None;
        }
        let (a, b) = (-start / change, (1.0 - start) / change);
        (enter, leave) = (enter.max(a.min(b)), leave.min(a.max(b)));
    }
    let at = |share: f64| (from.0 * (1.0 - share) + to.0 * share, from.1 * (1.0 - share) + to.1 * share);
    (enter <= leave).then(|| (at(enter), at(leave)))
}

/// `count` values evenly spread from `first` to `last`.
pub fn spread(first: f64, last: f64, count: usize) -> impl Iterator<Item = f64> + Clone {
    (0..count).map(move |index| first + (last - first) * (index as f64 / (count - 1).max(1) as f64))
}

/// The least and the greatest of some values; the wrong way round when there are none.
pub fn ends_of(values: impl Iterator<Item = f64>) -> (f64, f64) {
    values.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), value| (low.min(value), high.max(value)))
}
