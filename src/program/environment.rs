//! The `environment` statement: how the distribution of L is computed.

use super::arguments::{Argument, Arguments, Choice, Domain, Shape};
use super::run::Failure;
use crate::stats::lrt::{Expansion, MAX_TERMS, NullDistribution, Theorem};

const METHOD: Argument = Argument::new(
    "method",
    Shape::Choice(&[
        Choice::also("exact", &["ex"]),
        Choice::new("series"),
        // The original compiler spelt it wrongly, so old programs do too.
        Choice::also("asymptotic", &["as", "asymtotic"]),
    ]),
    "how the distribution of L is computed",
)
.short("me")
.default("exact");

const MAXTERMS: Argument =
    Argument::new("maxterms", Shape::Number(Domain::whole_from(1)), "where `series` and `asymptotic` are cut")
        .short("ma")
        .default("10");

pub const ARGUMENTS: &[Argument] = &[METHOD, MAXTERMS];

/// One of Cole's expansions, when the environment asks for one in place of the exact law.
#[derive(Debug, Clone, Copy)]
pub struct Approximation {
    theorem: Theorem,
    terms: usize,
}

impl Approximation {
    pub fn of(environment: &Arguments) -> Result<Option<Self>, Failure> {
        let theorem = match environment.need::<&str>(&METHOD)? {
            "series" => Theorem::Series,
            "asymptotic" => Theorem::Asymptotic,
            _ => return Ok(None),
        };
        Ok(Some(Self { theorem, terms: environment.need::<usize>(&MAXTERMS)?.min(MAX_TERMS) }))
    }

    pub fn expand(self, distribution: &NullDistribution) -> Expansion {
        Expansion::new(distribution, self.theorem, self.terms)
    }

    /// The method, for a report's notes.
    pub fn describe(chosen: Option<Self>) -> String {
        match chosen {
            None => "exact distribution of L, by contour inversion".to_owned(),
            Some(Self { theorem, terms }) => {
                let name = if theorem == Theorem::Series {
                    "series (Cole's theorem 4.1)"
                } else {
                    "asymptotic expansion (Cole's theorem 5.1)"
                };
                format!("{name} cut at {terms} terms, checked against the exact distribution")
            }
        }
    }
}
