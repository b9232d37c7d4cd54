use super::condense::Condensed;
use super::distribution::Point;
use super::terms::Terms;

/// The log-likelihood as seen from its own maximum, ready to be asked many times.
#[derive(Debug, Clone)]
pub(super) struct Likelihood {
    terms: Terms,
    condensed: Option<Condensed>,
}

impl Likelihood {
    /// `top` is the value of the terms at `peak`, against which their condensed form is checked.
    pub fn around(mut terms: Terms, peak: Point, top: f64) -> Self {
        let slope = peak.form(terms.model).1;
        let origin = Point { a: 0.0, b: peak.b / slope };
        let top = top - terms.exact_failures() * slope.ln() + terms.failed_at_once * peak.a;
        terms.move_to(peak);
        let agrees = |condensed: &Condensed| (condensed.terms.value(origin) - top).abs() <= 1e-7 + 1e-10 * top.abs();
        Self { condensed: Condensed::new(&terms, origin).filter(agrees), terms }
    }

    pub fn at(&self, point: Point) -> f64 {
        match &self.condensed {
            Some(condensed) if condensed.holds_at(point) => condensed.terms.value(point),
            _ => self.terms.value(point),
        }
    }

    pub fn has_late_entry(&self) -> bool {
        self.terms.has_late_entry()
    }

    /// The number of units that failed, at whatever time.
    pub fn failures(&self) -> f64 {
        let inexact = self.terms.before.iter().map(|term| term.1).chain(self.terms.between.iter().map(|term| term.1));
        self.terms.exact_failures() + self.terms.failed_at_once + inexact.sum::<f64>()
    }
}
