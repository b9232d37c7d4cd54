//! Numerical expressions: the probabilities of basic events, and the parameters behind them.

use roxmltree::Node;
use rustc_hash::FxHashMap;

use super::Event;
use super::catalogue::{Catalogue, Definition};
use super::xml::{children, line, tag};
use crate::data::Error;
use crate::data::error::quoted;
use crate::stats::life::{Distribution, Model};
use crate::stats::system::Chance;

const MOST_WARNINGS: usize = 6;

#[derive(Debug, Clone, Copy)]
struct Value {
    number: f64,
    timing: Timing,
}

/// How a value depends on the mission time.
#[derive(Debug, Clone, Copy, PartialEq)]
enum Timing {
    Constant,
    /// It is the mission time.
    Mission,
    /// It is the chance that this life ends within the mission.
    Life(Distribution),
    Otherwise,
}

pub(super) struct Expressions<'a> {
    catalogue: &'a Catalogue<'a>,
    mission: f64,
    parameters: FxHashMap<usize, Value>,
    pub is_timed: bool,
    pub has_deviates: bool,
    pub warnings: Vec<String>,
}

pub(super) fn truth(node: Node) -> Option<bool> {
    match node.attribute("value")?.trim() {
        "true" | "1" => Some(true),
        "false" | "0" => Some(false),
        _ => None,
    }
}

impl<'a> Expressions<'a> {
    pub fn new(catalogue: &'a Catalogue<'a>, mission: f64) -> Self {
        Self {
            catalogue,
            mission,
            parameters: FxHashMap::default(),
            is_timed: false,
            has_deviates: false,
            warnings: Vec::new(),
        }
    }

    /// Works out a parameter, once those that it uses are known.
    pub fn define(&mut self, index: usize) -> Result<(), Error> {
        let definition = &self.catalogue.definitions[index];
        self.check_unit(definition, definition.node);
        let value =
            self.value(definition, definition.body()?.ok_or_else(|| definition.error("this parameter has no value"))?)?;
        self.parameters.insert(index, value);
        Ok(())
    }

    pub fn event(&mut self, definition: &Definition<'a>) -> Result<Event, Error> {
        let body = definition.body()?.ok_or_else(|| definition.error("this basic event has no probability"))?;
        let Value { number, timing } = self.value(definition, body)?;
        let life = if let Timing::Life(life) = timing { Some(life) } else { None };
        let chance =
            Chance::of_failing(number).map_err(|error| definition.error_at(body, format!("{error}, not {number}")))?;
        Ok(Event {
            name: definition.id.clone(),
            chance: life.map_or(chance, |life| life.cdf(self.mission).into()),
            life,
        })
    }

    fn check_unit(&mut self, owner: &Definition, node: Node) {
        if let Some(unit @ ("years" | "years-1" | "fit")) =
            node.attribute("unit").filter(|_| self.warnings.len() < MOST_WARNINGS)
        {
            let (file, line, id) = (owner.file, line(node), quoted(&owner.id));
            self.warnings.push(format!("{file}:{line}: {id}: the unit `{unit}` is not converted; rates and the mission must be in one unit of time"));
        }
    }

    fn value(&mut self, owner: &Definition, node: Node<'a, 'a>) -> Result<Value, Error> {
        let error = |cause: String| owner.error_at(node, cause);
        if let Some(target) = self.catalogue.target(owner, node)? {
            return self
                .parameters
                .get(&target)
                .copied()
                .ok_or_else(|| error("an event cannot stand in an expression".to_owned()));
        }
        let operation = tag(node);
        // The cases of a switch and the bins of a histogram are pairs.
        let operands = children(node).flat_map(|child| match (operation, tag(child)) {
            ("switch", "case") | ("histogram", "bin") => children(child).collect(),
            _ => vec![child],
        });
        let operands = operands.map(|operand| self.value(owner, operand)).collect::<Result<Vec<_>, _>>()?;
        let numbers: Vec<f64> = operands.iter().map(|operand| operand.number).collect();
        let timings: Vec<Timing> = operands.iter().map(|operand| operand.timing).collect();
        let number = match (operation, &numbers[..]) {
            ("system-mission-time", []) => {
                self.check_unit(owner, node);
                self.is_timed = true;
                return Ok(Value { number: self.mission, timing: Timing::Mission });
            }
            ("float" | "int", []) => {
                let text = node.attribute("value").unwrap_or_default();
                text.trim().parse().map_err(|_| error(format!("{} is not a number", quoted(text))))?
            }
            ("bool", []) => f64::from(truth(node).ok_or_else(|| error("a `bool` is `true` or `false`".to_owned()))?),
            ("lognormal-deviate", &[first, _]) if first > 0.0 => {
                return Err(error("with two arguments `lognormal-deviate` could mean a mean and an error factor, or mu and sigma; add the level as a third".to_owned()));
            }
            _ => {
                let mean = mean_of_deviate(operation, &numbers);
                self.has_deviates |= mean.is_some();
                mean.or_else(|| failure_model(operation, &numbers))
                    .or_else(|| arithmetic(operation, &numbers))
                    .ok_or_else(|| {
                        error(format!(
                            "{} with {} arguments is not a supported expression",
                            quoted(operation),
                            numbers.len()
                        ))
                    })?
            }
        };
        if !number.is_finite() {
            return Err(error(format!("`{operation}` has no finite value here; an argument is out of its range")));
        }
        let life = match (operation, &numbers[..], &timings[..]) {
            ("exponential", [rate, _], [Timing::Constant, Timing::Mission]) => {
                Distribution::new(Model::Exponential, &[rate.recip()]).ok()
            }
            (
                "Weibull",
                &[scale, shape, 0.0, _],
                [Timing::Constant, Timing::Constant, Timing::Constant, Timing::Mission],
            ) => Distribution::new(Model::Weibull, &[scale, shape]).ok(),
            _ => None,
        };
        let otherwise =
            if timings.iter().all(|&timing| timing == Timing::Constant) { Timing::Constant } else { Timing::Otherwise };
        Ok(Value { number, timing: life.map_or(otherwise, Timing::Life) })
    }
}

/// NaN when an argument is out of range.
fn failure_model(name: &str, arguments: &[f64]) -> Option<f64> {
    let probability = match (name, arguments) {
        ("exponential", &[rate, time]) => -(-rate * time).exp_m1(),
        ("Weibull", &[scale, shape, delay, time]) if scale > 0.0 && shape > 0.0 => {
            -(-((time - delay).max(0.0) / scale).powf(shape)).exp_m1()
        }
        ("Weibull", [_, _, _, _]) => f64::NAN,
        ("GLM", &[on_demand, 0.0, 0.0, _]) => on_demand,
        ("GLM", &[on_demand, failure, repair, time]) => {
            let decay = -(failure + repair) * time;
            on_demand * decay.exp() - failure / (failure + repair) * decay.exp_m1()
        }
        _ => return None,
    };
    Some(if arguments.iter().all(|&argument| argument >= 0.0) { probability } else { f64::NAN })
}

fn mean_of_deviate(name: &str, arguments: &[f64]) -> Option<f64> {
    Some(match (name, arguments) {
        ("uniform-deviate", &[low, high]) => f64::midpoint(low, high),
        ("normal-deviate", &[mean, _]) | ("lognormal-deviate", &[mean, _, _]) => mean,
        ("lognormal-deviate", &[mu, sigma]) => (mu + sigma * sigma / 2.0).exp(),
        ("gamma-deviate", &[shape, scale]) => shape * scale,
        ("beta-deviate", &[alpha, beta]) => alpha / (alpha + beta),
        ("histogram", [_, bins @ ..]) if bins.len().is_multiple_of(2) => {
            let edges = std::iter::once(&arguments[0]).chain(bins.iter().step_by(2));
            let weighted = edges.zip(bins.chunks(2)).map(|(&from, bin)| f64::midpoint(from, bin[0]) * bin[1]);
            weighted.sum::<f64>() / bins.chunks(2).map(|bin| bin[1]).sum::<f64>()
        }
        _ => return None,
    })
}

fn arithmetic(name: &str, arguments: &[f64]) -> Option<f64> {
    let fold = |combine: fn(f64, f64) -> f64| arguments.iter().copied().reduce(combine);
    Some(match (name, arguments) {
        ("pi", []) => std::f64::consts::PI,
        ("add", _) => fold(|a, b| a + b)?,
        ("sub", [_, _, ..]) => fold(|a, b| a - b)?,
        ("mul", _) => fold(|a, b| a * b)?,
        ("div", [_, _, ..]) => fold(|a, b| a / b)?,
        ("min", _) => fold(f64::min)?,
        ("max", _) => fold(f64::max)?,
        ("mean", _) => fold(|a, b| a + b)? / arguments.len() as f64,
        ("pow", &[base, power]) => base.powf(power),
        ("mod", &[a, b]) => a.trunc() % b.trunc(),
        ("not", &[a]) => f64::from(a == 0.0),
        ("and", [_, ..]) => f64::from(!arguments.contains(&0.0)),
        ("or", [_, ..]) => f64::from(arguments.iter().any(|&a| a != 0.0)),
        ("eq", [a, b]) => f64::from(a == b),
        ("df", [a, b]) => f64::from(a != b),
        ("lt", [a, b]) | ("gt", [b, a]) => f64::from(a < b),
        ("leq", [a, b]) | ("geq", [b, a]) => f64::from(a <= b),
        ("ite", &[condition, then, otherwise]) => {
            if condition != 0.0 {
                then
            } else {
                otherwise
            }
        }
        ("switch", [cases @ .., otherwise]) if cases.len().is_multiple_of(2) => {
            cases.chunks(2).find(|case| case[0] != 0.0).map_or(*otherwise, |case| case[1])
        }
        (_, &[a]) => match name {
            "neg" => -a,
            "abs" => a.abs(),
            "sqrt" => a.sqrt(),
            "exp" => a.exp(),
            "log" => a.ln(),
            "log10" => a.log10(),
            "ceil" => a.ceil(),
            "floor" => a.floor(),
            "sin" => a.sin(),
            "cos" => a.cos(),
            "tan" => a.tan(),
            "asin" => a.asin(),
            "acos" => a.acos(),
            "atan" => a.atan(),
            "sinh" => a.sinh(),
            "cosh" => a.cosh(),
            "tanh" => a.tanh(),
            _ => return None,
        },
        _ => return None,
    })
}
