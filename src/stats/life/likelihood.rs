use super::condense::Condensed;
use super::distribution::Point;
use super::terms::Terms;

/// The log-likelihood as seen from its own maximum, ready to be asked many times.
#[derive(Debug, Clone)]
pub(super) struct Likelihood {
    pub terms: Terms,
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
}
