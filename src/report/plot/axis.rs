//! Axes, and where their ticks fall.

use crate::report::number;

#[derive(Debug, Clone)]
pub struct Axis {
    pub(super) label: String,
    scale: Scale,
    range: Option<(f64, f64)>,
}

#[derive(Debug, Clone)]
enum Scale {
    Linear,
    /// Linear, with ticks at whole numbers only.
    Whole,
    Log,
    /// Linear, with these labelled ticks, the most wanted first.
    Marked(Vec<(f64, String)>),
    /// Rows named from the top; the first is at 0, the next at 1.
    Categories(Vec<String>),
}

impl Axis {
    fn new(label: impl Into<String>, scale: Scale) -> Self {
        Self { label: label.into(), scale, range: None }
    }

    pub fn linear(label: impl Into<String>) -> Self {
        Self::new(label, Scale::Linear)
    }

    pub fn whole(label: impl Into<String>) -> Self {
        Self::new(label, Scale::Whole)
    }

    pub fn log(label: impl Into<String>) -> Self {
        Self::new(label, Scale::Log)
    }

    pub fn marked(label: impl Into<String>, ticks: Vec<(f64, String)>) -> Self {
        Self::new(label, Scale::Marked(ticks))
    }

    pub fn categories(names: impl IntoIterator<Item = String>) -> Self {
        Self::new("", Scale::Categories(names.into_iter().collect()))
    }

    /// Fixes the ends, which otherwise follow the data.
    #[must_use]
    pub fn spanning(self, low: f64, high: f64) -> Self {
        Self { range: Some((low, high)), ..self }
    }

    pub(super) fn category_count(&self) -> Option<usize> {
        if let Scale::Categories(names) = &self.scale { Some(names.len()) } else { None }
    }

    /// The axis fitted to `values`, with about `wanted` ticks.
    pub(super) fn ruler(&self, values: impl Iterator<Item = f64>, wanted: usize) -> Ruler {
        let log = matches!(self.scale, Scale::Log);
        let (low, high) = match (&self.scale, self.range) {
            (Scale::Categories(names), _) => (names.len() as f64 - 0.5, -0.5),
            (_, Some((low, high))) => extent([low, high].into_iter(), log, 0.0),
            (_, None) => extent(values, log, 0.03),
        };
        let mut ruler = Ruler { low, high, log, ticks: Vec::new() };
        let wanted = wanted.max(2);
        let (ticks, gap) = match &self.scale {
            Scale::Linear => (even_ticks(low, high, wanted, 0.0), 0.0),
            Scale::Whole => (even_ticks(low, high, wanted, 1.0), 0.0),
            Scale::Log => (log_ticks(low, high, wanted), 0.6 / wanted as f64),
            Scale::Marked(ticks) => (ticks.clone(), 0.6 / wanted as f64),
            Scale::Categories(names) => {
                (names.iter().enumerate().map(|(row, name)| (row as f64, name.clone())).collect(), 0.0)
            }
        };
        for (value, label) in ticks {
            let at = ruler.place(value);
            if (0.0..=1.0).contains(&at) && ruler.ticks.iter().all(|(other, _)| (at - other).abs() >= gap) {
                ruler.ticks.push((at, label));
            }
        }
        ruler.ticks.sort_by(|a, b| a.0.total_cmp(&b.0));
        ruler
    }
}

/// An axis laid over the unit interval.
pub(super) struct Ruler {
    low: f64,
    high: f64,
    log: bool,
    pub ticks: Vec<(f64, String)>,
}

impl Ruler {
    /// Where a value falls: 0 and 1 are the ends, and an infinite value is far outside.
    pub fn place(&self, value: f64) -> f64 {
        let at = (if self.log { value.log10() } else { value } - self.low) / (self.high - self.low);
        if (at - at.round()).abs() < 1e-9 { at.round() } else { at.clamp(-1e6, 1e6) }
    }
}

fn extent(values: impl Iterator<Item = f64>, log: bool, margin: f64) -> (f64, f64) {
    let finite = values.map(|value| if log { value.log10() } else { value }).filter(|value| value.abs() < 1e300);
    let (low, high) = super::ends_of(finite);
    if low > high {
        return (0.0, 1.0);
    }
    let margin =
        if high - low > 1e-14 * high.abs() + 1e-300 { margin * (high - low) } else { (0.1 * high.abs()).max(0.1) };
    (low - margin, high + margin)
}

/// Ticks at multiples of 1, 2 or 5 times a power of ten.
fn even_ticks(low: f64, high: f64, wanted: usize, least_step: f64) -> Vec<(f64, String)> {
    let rough = (high - low) / wanted as f64;
    let power = 10f64.powf(rough.log10().floor());
    let step = [1.0, 2.0, 5.0].into_iter().find(|factor| factor * power >= 0.75 * rough).unwrap_or(10.0) * power;
    let step = step.max(least_step);
    let digits = ((low.abs().max(high.abs()) / step).log10().ceil() as usize).min(14) + 1;
    let values = (0..=2 * wanted + 2).map(|index| ((low / step).floor() + index as f64) * step);
    values.map(|value| (value, number::rounded(value, digits))).collect()
}

/// Ticks between the powers `low` and `high` of ten, the roundest first.
fn log_ticks(low: f64, high: f64, wanted: usize) -> Vec<(f64, String)> {
    if high - low < 0.8 {
        return even_ticks(10f64.powf(low), 10f64.powf(high), wanted, 0.0);
    }
    let stride = ((high - low) / wanted as f64).ceil() as usize;
    let factors: &[f64] = if (high - low) * 2.0 < wanted as f64 { &[1.0, 5.0, 2.0] } else { &[1.0] };
    let powers = (low.floor() as i32..=high.ceil() as i32).step_by(stride);
    let values = factors.iter().flat_map(|factor| powers.clone().map(move |power| factor * 10f64.powi(power)));
    values.map(|value| (value, number::rounded(value, 1))).collect()
}
