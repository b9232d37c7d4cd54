//! A plot drawn in braille dots, two across and four down in each cell.

use unicode_width::UnicodeWidthStr;

use super::{Layer, Mark, Plot, Point, Ruler};
use crate::report::styled::{Line, Tone, flowed, shortened};

const WIDEST: usize = 100;
const NARROWEST: usize = 16;

/// Shapes tell series of points apart where there is no colour.
const POINT_GLYPHS: [char; 6] = ['●', '○', '+', '×', '◆', '□'];

/// The plot in `width` columns and about `height` rows, its title and legend included.
pub fn terminal(plot: &Plot, width: usize, height: usize) -> Vec<Line> {
    let width = width.min(WIDEST);
    if width < NARROWEST {
        return Vec::new();
    }
    let rows = plot.y.category_count().unwrap_or(height.saturating_sub(4).clamp(4, 14)).max(1);
    let (x, y) = plot.rulers(width / 12, rows / 2);
    let mut labels = vec![String::new(); rows];
    for (at, label) in &y.ticks {
        labels[index(1.0 - at, rows)] = shortened(label, width / 4);
    }
    let margin = labels.iter().map(|label| label.width()).max().unwrap_or(0) + 1;
    let mut canvas = Canvas::new(width - margin - 1, rows);
    for layer in &plot.layers {
        layer.strokes(&x, &y).iter().for_each(|stroke| canvas.draw(layer, stroke));
    }
    for layer in plot.layers.iter().filter(|layer| is_one_of_several_curves(plot, layer)) {
        let points = layer.strokes(&x, &y).concat();
        // Each curve is marked at places of its own, so that curves which run together still show their marks.
        for share in [0.15, 0.55].map(|share| share + 0.06 * (layer.series % POINT_GLYPHS.len()) as f64) {
            let marked = points.get((share * points.len() as f64) as usize);
            marked.into_iter().for_each(|&(x, y)| {
                canvas.set(index(x, 2 * canvas.columns), index(1.0 - y, 4 * rows), Some(glyph_of(layer)), layer.series)
            });
        }
    }

    let mut lines = Line::new(&plot.title, Tone::Strong).wrapped(width, 0);
    for (label, cells) in labels.iter().zip(canvas.cells.chunks(canvas.columns)) {
        let axis = if label.is_empty() { '│' } else { '┤' };
        let mut line = Line::new(&format!("{}{label} {axis}", " ".repeat(margin - 1 - label.width())), Tone::Faint);
        cells.iter().for_each(|cell| line.push(cell.glyph().encode_utf8(&mut [0; 4]), Tone::Series(cell.series)));
        lines.push(line);
    }
    lines.extend(bottom_axis(&x, margin, canvas.columns));
    lines.extend(legend(plot, width));
    lines
}

fn bottom_axis(x: &Ruler, margin: usize, columns: usize) -> [Line; 2] {
    let mut rule = vec!['─'; columns];
    let mut labels = String::new();
    for (at, label) in &x.ticks {
        let column = index(*at, columns);
        let centred = (margin + 1 + column).saturating_sub(label.width() / 2);
        let start = centred.min((margin + 1 + columns).saturating_sub(label.width()));
        if start > labels.width() {
            rule[column] = '┬';
            labels = format!("{labels:start$}{label}");
        }
    }
    [Line::new(&format!("{:margin$}└{}", "", String::from_iter(rule)), Tone::Faint), Line::new(&labels, Tone::Faint)]
}

/// What the axes and marks mean.
fn legend(plot: &Plot, width: usize) -> Vec<Line> {
    let axes = [("→", &plot.x.label), ("↑", &plot.y.label)].into_iter().filter(|(_, label)| !label.is_empty());
    let key = |layer| {
        if is_one_of_several_curves(plot, layer) { format!("⠒{}⠒", glyph_of(layer)) } else { legend_key(layer) }
    };
    let marks = plot.legend().map(|layer| (key(layer), Tone::Series(layer.series), &layer.label));
    let entries = axes.map(|(arrow, label)| (arrow.to_owned(), Tone::Faint, label)).chain(marks);
    flowed(
        entries.map(|(key, tone, label)| Line::new(&key, tone).with(" ", Tone::Plain).with(label, Tone::Plain)),
        width,
    )
}

fn is_one_of_several_curves(plot: &Plot, layer: &Layer) -> bool {
    layer.mark == Mark::Line && plot.legend().filter(|other| other.mark == Mark::Line).count() > 1
}

fn glyph_of(layer: &Layer) -> char {
    POINT_GLYPHS[layer.series % POINT_GLYPHS.len()]
}

fn legend_key(layer: &Layer) -> String {
    match layer.mark {
        Mark::Points => glyph_of(layer).to_string(),
        Mark::Line => "⠒⠒".to_owned(),
        Mark::Dashed | Mark::Horizontal => "⠂⠂".to_owned(),
        Mark::Area => "··".to_owned(),
        Mark::Segments => "──".to_owned(),
        Mark::Vertical => "┃".to_owned(),
    }
}

/// Which of `count` slots holds a position in [0, 1].
fn index(at: f64, count: usize) -> usize {
    ((at * count as f64) as usize).min(count - 1)
}

#[derive(Clone, Copy, Default)]
struct CanvasCell {
    dots: u8,
    symbol: Option<char>,
    is_shaded: bool,
    series: usize,
}

impl CanvasCell {
    fn glyph(self) -> char {
        let braille = char::from_u32(0x2800 + u32::from(self.dots)).filter(|_| self.dots != 0);
        self.symbol.or(braille).unwrap_or(if self.is_shaded { '·' } else { ' ' })
    }
}

struct Canvas {
    columns: usize,
    rows: usize,
    cells: Vec<CanvasCell>,
}

impl Canvas {
    fn new(columns: usize, rows: usize) -> Self {
        Self { columns, rows, cells: vec![CanvasCell::default(); columns * rows] }
    }

    fn draw(&mut self, layer: &Layer, stroke: &[Point]) {
        let dot_of = |(x, y): Point| (index(x, 2 * self.columns) as f64, index(1.0 - y, 4 * self.rows) as f64);
        let corners: Vec<Point> = stroke.iter().map(|&point| dot_of(point)).collect();
        let mut dots: Vec<(usize, usize)> =
            corners.windows(2).flat_map(|ends| dots_between(ends[0], ends[1])).collect();
        dots.dedup();
        for (count, (x, y)) in dots.into_iter().enumerate() {
            match layer.mark {
                Mark::Dashed | Mark::Horizontal if count % 2 == 1 => {}
                Mark::Line | Mark::Dashed | Mark::Horizontal => self.set(x, y, None, layer.series),
                Mark::Area => {
                    (y..4 * self.rows).for_each(|below| self.set(x, below, None, layer.series));
                    let column = self.cells.iter_mut().skip(x / 2).step_by(self.columns);
                    column.for_each(|cell| (cell.is_shaded, cell.series) = (true, layer.series));
                }
                Mark::Points | Mark::Segments | Mark::Vertical => {
                    self.set(x, y, legend_key(layer).chars().next(), layer.series)
                }
            }
        }
    }

    fn set(&mut self, x: usize, y: usize, symbol: Option<char>, series: usize) {
        const BITS: [[u8; 2]; 4] = [[0x01, 0x08], [0x02, 0x10], [0x04, 0x20], [0x40, 0x80]];
        let cell = &mut self.cells[y / 4 * self.columns + x / 2];
        if symbol.is_some() || cell.symbol.is_none() {
            *cell = CanvasCell { dots: cell.dots | BITS[y % 4][x % 2], symbol, series, ..*cell };
        }
    }
}

fn dots_between(from: Point, to: Point) -> impl Iterator<Item = (usize, usize)> {
    let count = (to.0 - from.0).abs().max((to.1 - from.1).abs()) as usize + 1;
    let along = move |first, last| super::spread(first, last, count).map(|at| at.round() as usize);
    along(from.0, to.0).zip(along(from.1, to.1))
}
