//! Plots as SVG.

use unicode_width::UnicodeWidthStr;

use super::{Layer, Mark, Plot, Point};
use crate::report::escape_markup as escape;
use crate::report::styled::shortened;

const WIDTH: f64 = 720.0;
const TOP: f64 = 40.0;
const RIGHT: f64 = WIDTH - 30.0;
const LEGEND_ROW: f64 = 20.0;
/// A generous average for the 13-unit type.
const CHARACTER_WIDTH: f64 = 7.2;

/// Okabe and Ito's palette, which colour-blind readers can tell apart.
const COLOURS: [&str; 6] = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"];

/// One file with the plots one under another.
pub fn svg(plots: &[&Plot]) -> String {
    document(plots, " xmlns=\"http://www.w3.org/2000/svg\"")
}

/// One plot, to stand within an HTML page.
pub fn inline_svg(plot: &Plot) -> String {
    document(&[plot], "")
}

fn document(plots: &[&Plot], namespace: &str) -> String {
    let (mut body, mut height) = (String::new(), 0.0);
    for plot in plots {
        let (drawing, own_height) = draw(plot);
        body += &format!("<g transform=\"translate(0 {height})\">\n{drawing}</g>\n");
        height += own_height;
    }
    let title = escape(&plots.iter().map(|plot| plot.title.as_str()).collect::<Vec<_>>().join("; "));
    format!(
        "<svg{namespace} width=\"{WIDTH}\" height=\"{height}\" viewBox=\"0 0 {WIDTH} {height}\" role=\"img\" \
         font-family=\"sans-serif\" font-size=\"13\" fill=\"#1f2328\">\n<title>{title}</title>\n\
         <rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n{body}</svg>\n"
    )
}

/// The rectangle that holds the data.
struct Frame {
    left: f64,
    bottom: f64,
}

impl Frame {
    fn at(&self, (x, y): Point) -> Point {
        (self.left + x * (RIGHT - self.left), self.bottom - y * (self.bottom - TOP))
    }
}

/// The plot's elements and its height.
fn draw(plot: &Plot) -> (String, f64) {
    let (x, y) = plot.rulers(7, 7);
    let y_labels: Vec<(f64, String)> = y.ticks.iter().map(|(at, label)| (*at, shortened(label, 28))).collect();
    let longest = y_labels.iter().map(|(_, label)| label.width()).max().unwrap_or(0);
    let inner_height = plot.y.category_count().map_or(300.0, |rows| (24.0 * rows as f64).max(72.0));
    let frame = Frame { left: 40.0 + CHARACTER_WIDTH * longest as f64, bottom: TOP + inner_height };

    let mut out = text(
        (WIDTH / 2.0, 24.0),
        "text-anchor=\"middle\" font-size=\"15\" font-weight=\"bold\"",
        &shortened(&plot.title, 78),
    );
    for (at, label) in &x.ticks {
        let foot = frame.at((*at, 0.0));
        out += &path(&[foot, (foot.0, TOP)], "stroke=\"#e6e9ed\"");
        out += &text((foot.0, foot.1 + 18.0), "text-anchor=\"middle\"", label);
    }
    for (at, label) in &y_labels {
        let side = frame.at((0.0, *at));
        out += &path(&[side, (RIGHT, side.1)], "stroke=\"#e6e9ed\"");
        out += &text((side.0 - 8.0, side.1 + 4.5), "text-anchor=\"end\"", label);
    }
    out +=
        &path(&[(0.0, 1.0), (0.0, 0.0), (1.0, 0.0)].map(|corner| frame.at(corner)), "fill=\"none\" stroke=\"#57606a\"");
    out += &text((frame.at((0.5, 0.0)).0, frame.bottom + 40.0), "text-anchor=\"middle\"", &plot.x.label);
    out += &text((-frame.at((0.0, 0.5)).1, 18.0), "text-anchor=\"middle\" transform=\"rotate(-90)\"", &plot.y.label);
    for layer in &plot.layers {
        for stroke in layer.strokes(&x, &y) {
            out += &mark(layer, stroke.into_iter().map(|point| frame.at(point)).collect(), (TOP, frame.bottom));
        }
    }

    let mut pen = (frame.left, frame.bottom + 64.0);
    for layer in plot.legend() {
        let needed = 46.0 + CHARACTER_WIDTH * layer.label.width() as f64;
        if pen.0 + needed > WIDTH && pen.0 > frame.left {
            pen = (frame.left, pen.1 + LEGEND_ROW);
        }
        let key = match layer.mark {
            Mark::Points => [(10.0, -4.0); 2],
            Mark::Vertical => [(10.0, -12.0), (10.0, 3.0)],
            Mark::Area => [(0.0, -10.0), (20.0, -10.0)],
            _ => [(0.0, -4.0), (20.0, -4.0)],
        };
        out += &mark(layer, key.map(|(dx, dy)| (pen.0 + dx, pen.1 + dy)).to_vec(), (pen.1 - 10.0, pen.1 + 1.0));
        out += &text((pen.0 + 26.0, pen.1), "", &layer.label);
        pen.0 += needed;
    }
    (out, pen.1 + LEGEND_ROW)
}

fn mark(layer: &Layer, mut points: Vec<Point>, (ceiling, floor): (f64, f64)) -> String {
    let colour = COLOURS[layer.series % COLOURS.len()];
    let (Some(&first), Some(&last)) = (points.first(), points.last()) else { return String::new() };
    match layer.mark {
        Mark::Points => format!("<circle cx=\"{:.1}\" cy=\"{:.1}\" r=\"3.2\" fill=\"{colour}\"/>\n", first.0, first.1),
        Mark::Area => {
            points.extend([(last.0, floor), (first.0, floor)]);
            let band = [(first.0, ceiling), (last.0, ceiling), (last.0, floor), (first.0, floor)];
            path(&band, &format!("fill=\"{colour}\" fill-opacity=\"0.08\""))
                + &path(&points, &format!("fill=\"{colour}\" fill-opacity=\"0.45\""))
        }
        Mark::Dashed | Mark::Horizontal => {
            path(&points, &format!("fill=\"none\" stroke=\"{colour}\" stroke-width=\"1.4\" stroke-dasharray=\"5 4\""))
        }
        Mark::Line | Mark::Segments | Mark::Vertical => {
            path(&points, &format!("fill=\"none\" stroke=\"{colour}\" stroke-width=\"2\" stroke-linejoin=\"round\""))
        }
    }
}

fn path(points: &[Point], style: &str) -> String {
    let points: Vec<String> = points.iter().map(|(x, y)| format!("{x:.1},{y:.1}")).collect();
    format!("<polyline points=\"{}\" {style}/>\n", points.join(" "))
}

fn text((x, y): Point, style: &str, content: &str) -> String {
    format!("<text x=\"{x:.1}\" y=\"{y:.1}\" {style}>{}</text>\n", escape(content))
}
