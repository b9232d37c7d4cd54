use crate::stats::{Error, graph};

/// Units, and the ways in which they are combined, as they were given.
#[derive(Debug, Clone, Default)]
pub struct Structure {
    nodes: Vec<Node>,
    units: usize,
}

/// A unit or subsystem of one [`Structure`]. Used twice, it is still one physical thing.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Part(usize);

#[derive(Debug, Clone)]
pub(crate) enum Node {
    /// The unit with this number.
    Unit(usize),
    Gate(Gate, Vec<Part>),
}

/// When a combination of members works.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Gate {
    /// At least this many of them work.
    AtLeast(usize),
    /// Its one member has failed.
    Not,
    /// An even number of them have failed.
    Even,
}

impl Part {
    pub(crate) fn index(self) -> usize {
        self.0
    }
}

impl Structure {
    /// Adds a unit. Units are numbered from 0, in the order in which they are added.
    pub fn unit(&mut self) -> Part {
        self.units += 1;
        self.add(Node::Unit(self.units - 1))
    }

    /// A subsystem that works when all its members do.
    pub fn series(&mut self, members: impl Into<Vec<Part>>) -> Part {
        let members = members.into();
        self.at_least(members.len(), members)
    }

    /// A subsystem that works when any member does.
    pub fn parallel(&mut self, members: impl Into<Vec<Part>>) -> Part {
        self.at_least(1, members)
    }

    /// A subsystem that works when at least `working` of its members do.
    pub fn at_least(&mut self, working: usize, members: impl Into<Vec<Part>>) -> Part {
        self.gate(Gate::AtLeast(working), members.into())
    }

    /// A subsystem that works when `member` has failed.
    pub fn not(&mut self, member: Part) -> Part {
        self.gate(Gate::Not, vec![member])
    }

    pub(crate) fn gate(&mut self, gate: Gate, members: Vec<Part>) -> Part {
        self.add(Node::Gate(gate, members))
    }

    fn add(&mut self, node: Node) -> Part {
        self.nodes.push(node);
        Part(self.nodes.len() - 1)
    }

    /// Copies another structure in, with `units` standing for its own. Gives the copy of each of its parts, by index.
    pub(crate) fn graft(&mut self, other: &Self, units: &[Part]) -> Vec<Part> {
        let mut copies: Vec<Part> = Vec::with_capacity(other.nodes.len());
        for node in &other.nodes {
            copies.push(match node {
                Node::Unit(unit) => units[*unit],
                Node::Gate(gate, members) => self.gate(*gate, members.iter().map(|member| copies[member.0]).collect()),
            });
        }
        copies
    }

    pub(crate) fn node(&self, part: Part) -> &Node {
        &self.nodes[part.0]
    }

    pub(super) fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    pub(crate) fn part_count(&self) -> usize {
        self.nodes.len()
    }

    pub(crate) fn unit_count(&self) -> usize {
        self.units
    }

    /// The parts that make up `top`, each after its members.
    pub(super) fn parts_of(&self, top: Part) -> Result<Vec<Part>, Error> {
        let members = |index: usize| match &self.nodes[index] {
            Node::Gate(_, members) => members.as_slice(),
            Node::Unit(_) => &[],
        };
        let is_sound = (0..self.nodes.len()).all(|index| members(index).iter().all(|member| member.0 < index));
        Error::require(is_sound && top.0 < self.nodes.len(), "a part belongs to another structure")?;
        if self.units > super::MAX_UNITS {
            return Err(Error::TooLarge("a system can have at most 100,000 units".to_owned()));
        }
        let order =
            graph::dependencies_first(self.nodes.len(), [top.0], |index| members(index).iter().map(|member| member.0));
        Ok(order.unwrap_or_default().into_iter().map(Part).collect())
    }
}
