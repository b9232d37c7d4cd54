//! All that is reported of one fitted model.

use super::Request;
use crate::program::kinds::common::{interval_cells, interval_record, limit_columns};
use crate::report::{Cell, Datum, Record, Table, number, record};
use crate::stats::life::{Distribution, Fit};
use crate::stats::{Error, Interval, Tails};

pub struct Figures {
    pub distribution: Distribution,
    pub log_likelihood: f64,
    pub aicc: f64,
    pub estimated_parameters: u64,
    pub parameters: Vec<Interval>,
    covariance: Vec<Vec<f64>>,
    pub mean_life: Interval,
    pub b10: Interval,
    median: Interval,
    /// The mission, and the chance of failure within it.
    pub mission: Option<(f64, Interval<Tails>)>,
}

impl Figures {
    pub fn new(fit: &Fit, request: &Request) -> Result<Self, Error> {
        let Request { confidence, limits, .. } = *request;
        let at_mission = |mission| Ok((mission, fit.cdf(mission, confidence, limits)?));
        Ok(Self {
            distribution: fit.distribution(),
            log_likelihood: fit.log_likelihood(),
            aicc: fit.aicc(),
            estimated_parameters: fit.estimated_parameters(),
            parameters: fit.parameters(confidence, limits)?,
            covariance: fit.covariance(),
            mean_life: fit.mean_life(confidence, limits)?,
            b10: fit.quantile(0.1, confidence, limits)?,
            median: fit.quantile(0.5, confidence, limits)?,
            mission: request.mission.map(at_mission).transpose()?,
        })
    }

    pub fn name(&self) -> &'static str {
        self.distribution.model().name()
    }

    /// Smaller is better. With too few units for AICc, plain AIC settles it.
    pub fn rank(&self) -> [f64; 2] {
        [self.aicc, self.estimated_parameters as f64 - self.log_likelihood]
    }

    fn named_parameters(&self) -> impl Iterator<Item = (usize, &'static str, Interval)> {
        let names = self.distribution.model().parameter_names();
        self.parameters.iter().enumerate().map(|(index, &interval)| (index, names[index], interval))
    }

    fn is_fixed(&self, parameter: usize) -> bool {
        parameter as u64 >= self.estimated_parameters
    }

    /// As in `scale 81.87, shape 2.102`.
    pub fn summary(&self) -> String {
        let parts =
            self.named_parameters().map(|(_, name, interval)| format!("{name} {}", number::figure(interval.estimate)));
        parts.collect::<Vec<_>>().join(", ")
    }

    pub fn table(&self, confidence: f64) -> Table {
        let [lower, upper] = limit_columns(confidence);
        let mut table =
            Table::new(format!("The {} fit", self.name()), ["Quantity", "Estimate", &lower, &upper, "Standard error"]);
        for (index, name, interval) in self.named_parameters() {
            if self.is_fixed(index) {
                table.row([format!("{name} (fixed)").into(), interval.estimate.into()]);
            } else {
                let error = self.covariance[index][index].sqrt();
                table.row([name.into()].into_iter().chain(interval_cells(interval)).chain([error.into()]));
            }
        }
        if self.estimated_parameters == 2 {
            table.row(["their covariance".into(), self.covariance[0][1].into()]);
        }
        for (label, interval) in [("Mean life", self.mean_life), ("B10 life", self.b10), ("Median life", self.median)] {
            table.row([label.into()].into_iter().chain(interval_cells(interval)));
        }
        if let Some((mission, failure)) = self.mission {
            let cells = [failure.estimate, failure.upper, failure.lower]
                .map(|tails| Cell::probability_from_ln(tails.ln_upper()));
            table.row([format!("Reliability at {}", number::exact(mission)).into()].into_iter().chain(cells));
        }
        table
    }

    pub fn record(&self) -> Record {
        let parameter = |(index, name, interval): (usize, &'static str, Interval)| {
            let mut record = interval_record(interval);
            record.extend(record! { standard_error: self.covariance[index][index].sqrt(), fixed: self.is_fixed(index).then_some(true) });
            (name, record.into())
        };
        let failure = self.mission.map(|(_, failure)| failure);
        record! {
            model: self.name(), log_likelihood: self.log_likelihood, aicc: self.aicc,
            parameters: Record(self.named_parameters().map(parameter).collect()),
            covariance: Datum::list(self.covariance.iter().map(|row| Datum::list(row.iter().copied()))),
            mean_life: interval_record(self.mean_life), b10: interval_record(self.b10), median: interval_record(self.median),
            reliability: failure.map(|by| record! { estimate: by.estimate.upper(), lower: by.upper.upper(), upper: by.lower.upper() }),
            unreliability: failure.map(|by| record! { estimate: by.estimate.lower(), lower: by.lower.lower(), upper: by.upper.lower() }),
        }
    }
}
