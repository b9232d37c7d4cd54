//! Boolean formulas as parts of a structure. A formula is true when its part has failed.

use roxmltree::Node;
use rustc_hash::FxHashMap;

use super::catalogue::{Catalogue, Definition, Kind};
use super::xml::{children, tag};
use crate::data::Error;
use crate::data::error::quoted;
use crate::stats::system::{Gate, Part, Structure};

pub(super) struct Formulas<'a> {
    catalogue: &'a Catalogue<'a>,
    pub structure: Structure,
    parts: FxHashMap<usize, Part>,
}

impl<'a> Formulas<'a> {
    pub fn new(catalogue: &'a Catalogue<'a>) -> Self {
        Self { catalogue, structure: Structure::default(), parts: FxHashMap::default() }
    }

    /// Adds a gate or event, whose inputs have all been added.
    pub fn define(&mut self, index: usize) -> Result<Part, Error> {
        let definition = &self.catalogue.definitions[index];
        let part = match (definition.kind, definition.body()?) {
            (Kind::BasicEvent, _) => self.structure.unit(),
            (Kind::HouseEvent, None) => self.constant(false),
            (_, Some(body)) => self.formula(definition, body)?,
            (_, None) => return Err(definition.error("this gate has no formula")),
        };
        self.parts.insert(index, part);
        Ok(part)
    }

    fn constant(&mut self, happens: bool) -> Part {
        self.structure.at_least(usize::from(happens), [])
    }

    /// True when at least `count` of the inputs are. The format counts failures, and a structure what works.
    fn at_least(&mut self, count: usize, inputs: Vec<Part>) -> Part {
        self.structure.at_least((inputs.len() + 1).saturating_sub(count), inputs)
    }

    fn formula(&mut self, owner: &Definition, node: Node<'a, 'a>) -> Result<Part, Error> {
        let error = |cause: String| owner.error_at(node, cause);
        if let Some(target) = self.catalogue.target(owner, node)? {
            return self
                .parts
                .get(&target)
                .copied()
                .ok_or_else(|| error("a parameter cannot stand in a formula".to_owned()));
        }
        let inputs = children(node).map(|input| self.formula(owner, input)).collect::<Result<Vec<_>, _>>()?;
        let (connective, count) = (tag(node), inputs.len());
        let bound = |name: &str| {
            let bound =
                node.attribute(name).and_then(|text| text.trim().parse().ok()).filter(|&bound: &usize| bound <= count);
            bound.ok_or_else(|| error(format!("`{connective}` needs a whole `{name}` of at most its {count} inputs")))
        };
        let (part, is_inverted) = match (connective, &inputs[..]) {
            ("constant", []) => {
                let value = super::expression::truth(node)
                    .ok_or_else(|| error("a constant is `true` or `false`".to_owned()))?;
                (self.constant(value), false)
            }
            ("not", &[only]) => (only, true),
            ("and" | "nand", [_, ..]) => (self.structure.parallel(inputs), connective == "nand"),
            ("or" | "nor", [_, ..]) => (self.structure.series(inputs), connective == "nor"),
            ("xor" | "iff", [_, _, ..]) => {
                (self.structure.gate(Gate::Even, inputs), connective == "iff" && count % 2 == 0)
            }
            ("imply", &[premise, conclusion]) => {
                let denied = self.structure.not(premise);
                (self.structure.series([denied, conclusion]), false)
            }
            ("atleast", [_, ..]) => (self.at_least(bound("min")?, inputs), false),
            ("cardinality", [_, ..]) => {
                let (least, most) = (bound("min")?, bound("max")?);
                if least > most {
                    return Err(error("`min` is above `max`".to_owned()));
                }
                let (enough, too_many) = (self.at_least(least, inputs.clone()), self.at_least(most + 1, inputs));
                let not_too_many = self.structure.not(too_many);
                (self.structure.parallel([enough, not_too_many]), false)
            }
            (
                "constant" | "not" | "and" | "nand" | "or" | "nor" | "xor" | "iff" | "imply" | "atleast"
                | "cardinality",
                _,
            ) => {
                return Err(error(format!("`{connective}` cannot have {count} inputs")));
            }
            _ => return Err(error(format!("{} is not a Boolean connective", quoted(connective)))),
        };
        Ok(if is_inverted { self.structure.not(part) } else { part })
    }
}
