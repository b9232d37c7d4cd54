//! The test itself, by whichever method applies, and its verdict.

use super::study::Study;
use super::{SEED, TRIALS};
use crate::program::Failure;
use crate::program::environment::Approximation;
use crate::program::run::Run;
use crate::report::number::{self, probability_from_ln};
use crate::report::{Cell, Record, Report, record};
use crate::stats::lrt::{Basis, Comparison, Expansion, NullDistribution, Stopped, TimedComparison};

#[derive(Default)]
pub struct Test {
    pub alpha: Option<f64>,
    pub ln_statistic: f64,
    ln_p: f64,
    pub ln_critical: Option<f64>,
    pub distribution: Option<NullDistribution>,
    pub method: String,
    /// What the p-value is, if it is not exact.
    qualifier: Option<&'static str>,
    warnings: Vec<String>,
    simulation: Record,
}

impl Test {
    pub fn new(run: &Run, study: &Study, alpha: Option<f64>) -> Result<Self, Failure> {
        let mut test = Self { alpha, ..Self::default() };
        match study.stopped {
            Stopped::AtFailure => {
                test.stopped_at_failures(study, Approximation::of(&run.program.shared.environment)?)?
            }
            Stopped::AtTime => test.stopped_at_times(run, study)?,
        }
        Ok(test)
    }

    pub fn rejects(&self) -> Option<bool> {
        self.alpha.map(|alpha| self.ln_p < alpha.ln())
    }

    fn stopped_at_failures(&mut self, study: &Study, approximation: Option<Approximation>) -> Result<(), Failure> {
        let comparison = Comparison::new(&study.samples)?;
        let distribution = comparison.distribution();
        (self.ln_statistic, self.ln_p) = (comparison.ln_statistic(), comparison.p_value().ln_lower());
        self.ln_critical = self.alpha.map(|alpha| distribution.ln_quantile(alpha)).transpose()?;
        self.method =
            format!("likelihood-ratio test for exponential lives; {}", Approximation::describe(approximation));
        if let Some(approximation) = approximation {
            self.approximate(&approximation.expand(distribution));
        }
        if study.has_summaries {
            self.method += "; the summaries are taken to be of tests stopped at a failure";
        }
        if !study.otherwise_censored.is_empty() {
            self.qualifier = Some("approximate");
            self.warnings.push(format!(
                "the p-value and limits are approximate, because {} did not simply stop at the last failure; if the tests stopped at planned times, give `stopped = time`",
                number::listed(&study.otherwise_censored, 3)
            ));
        }
        self.distribution = Some(distribution.clone());
        Ok(())
    }

    /// Puts an expansion's values in place of the exact ones, and says where they differ.
    fn approximate(&mut self, expansion: &Expansion) {
        let (exact_verdict, p) = (self.rejects(), expansion.cdf(self.ln_statistic));
        let mut adopt = |what: &str, exact: &mut f64, found: Option<f64>| {
            let truth = probability_from_ln(*exact);
            self.warnings.extend(match found.map(probability_from_ln) {
                Some(shown) if shown == truth => None,
                Some(shown) => Some(format!(
                    "this method gives a {what} of {shown}, but the exact one is {truth}; use `method = exact`"
                )),
                None => {
                    Some(format!("this method breaks down for these samples, so the exact {what} is given instead"))
                }
            });
            *exact = found.unwrap_or(*exact);
        };
        adopt("p-value", &mut self.ln_p, (p > 0.0 && p < 1.0 + 1e-9).then(|| p.min(1.0).ln()));
        if let (Some(alpha), Some(ln_critical)) = (self.alpha, &mut self.ln_critical) {
            let found = expansion.ln_quantile(alpha, *ln_critical);
            adopt("percentage point", ln_critical, found);
        }
        if self.rejects() != exact_verdict {
            self.warnings.push("the exact method gives the OPPOSITE verdict".to_owned());
        }
        self.qualifier = (!self.warnings.is_empty()).then_some("approximate");
    }

    fn stopped_at_times(&mut self, run: &Run, study: &Study) -> Result<(), Failure> {
        let seed: u64 = run.arguments.need(&SEED)?;
        let comparison = TimedComparison::new(&study.samples, run.arguments.get(&TRIALS), seed, run.host)?;
        (self.ln_statistic, self.ln_p) = (comparison.ln_statistic, comparison.ln_p);
        let (basis, undecided) = match comparison.basis {
            Basis::Enumerated => ("summed over every outcome".to_owned(), false),
            Basis::Simulated { trials, standard_error } => {
                self.qualifier = Some("simulated");
                self.simulation = record! { trials: trials, seed: seed, p_value_standard_error: standard_error };
                let is_near = self.alpha.is_some_and(|alpha| (self.ln_p.exp() - alpha).abs() < 3.0 * standard_error);
                (
                    format!(
                        "simulated in {} with seed {seed}, to a standard error of {}",
                        number::counted(trials, "trial"),
                        number::rounded(standard_error, 2)
                    ),
                    is_near,
                )
            }
            Basis::Bounded { trials } => {
                self.qualifier = Some("at most");
                self.simulation = record! { trials: trials, seed: seed, p_value_is_upper_bound: true };
                (
                    format!(
                        "an upper bound, since none of {} with seed {seed} was as extreme",
                        number::counted(trials, "trial")
                    ),
                    self.rejects() == Some(false),
                )
            }
        };
        if undecided {
            self.warnings.push("the simulation is too short to be sure of this verdict; raise `trials`".to_owned());
        }
        if study.samples.iter().all(|sample| sample.failures() == 0) {
            self.warnings.push("no sample has a failure, so the test could not have found a difference".to_owned());
        }
        self.method = format!(
            "likelihood-ratio test on the multinomial law of the failure counts, given their total; the p-value is {basis}. \
             That law is exact if failed units were replaced or repaired, and otherwise approximate"
        );
        Ok(())
    }

    /// The verdict and the figures behind it.
    pub fn report(&self, study: &Study) -> Report {
        let relation = match self.qualifier {
            None => "=",
            Some("at most") => "≤",
            Some(_) => "≈",
        };
        let (count, p) =
            (number::count(study.samples.len()), format!("p {relation} {}", probability_from_ln(self.ln_p)));
        let alpha = self.alpha.map(number::exact).unwrap_or_default();
        let mut report = Report::new(match self.rejects() {
            Some(true) => {
                format!("The {count} samples CANNOT be assumed to share one failure rate ({p}, alpha = {alpha}).")
            }
            Some(false) => format!("The {count} samples MAY share one failure rate ({p}, alpha = {alpha})."),
            None => {
                format!("For the {count} samples {p}. There is no verdict, because no level of significance was given.")
            }
        });
        report.adverse = self.rejects() == Some(true);
        report.warnings.clone_from(&self.warnings);
        let p_label = self.qualifier.map_or("p-value".to_owned(), |qualifier| format!("p-value ({qualifier})"));
        for (label, ln_label, ln) in
            [("Statistic L".to_owned(), "ln L", self.ln_statistic), (p_label, "ln p", self.ln_p)]
        {
            report.figure(label, Cell::probability_from_ln(ln));
            if !ln.exp().is_normal() {
                report.figure(ln_label, ln);
            }
        }
        if let Some(ln_critical) = self.ln_critical {
            report.figure("Reject when L is below", Cell::probability_from_ln(ln_critical));
        }
        report.data = record! {
            statistic: self.ln_statistic.exp(), log_statistic: self.ln_statistic, p_value: self.ln_p.exp(), log_p_value: self.ln_p,
            alpha: self.alpha, critical_value: self.ln_critical.map(f64::exp), log_critical_value: self.ln_critical, reject: self.rejects(),
            exact: self.qualifier.is_none(),
        };
        report.data.extend(self.simulation.clone());
        report
    }
}
