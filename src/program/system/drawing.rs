//! A system drawn as a tree.

use rustc_hash::FxHashSet;

use super::System;
use crate::report::{Block, number};
use crate::stats::system::{Chance, Gate, Node, Part};

const MOST_LINES: usize = 60;
const MOST_LEVELS: usize = 10;
const MOST_MEMBERS: usize = 12;

impl System {
    /// A named subsystem is opened only where it first comes. A large system is cut short, level by level.
    pub fn drawing(&self, chances: &[Chance]) -> Block {
        let drawn = |levels: usize| {
            let mut artist = Artist { system: self, chances, lines: Vec::new(), opened: FxHashSet::default() };
            artist.draw(self.top, "", "", levels);
            artist.lines
        };
        let fitting = (2..=MOST_LEVELS).rev().map(drawn).find(|lines| lines.len() <= MOST_LINES);
        Block::Drawing {
            title: "Structure, with each unit's reliability".to_owned(),
            lines: fitting.unwrap_or_else(|| drawn(1)),
        }
    }
}

struct Artist<'a> {
    system: &'a System,
    chances: &'a [Chance],
    lines: Vec<String>,
    opened: FxHashSet<Part>,
}

impl Artist<'_> {
    fn draw(&mut self, part: Part, branch: &str, indent: &str, levels: usize) {
        let (gate, members) = match self.system.structure.node(part) {
            Node::Gate(gate, members) => (*gate, members),
            Node::Unit(unit) => {
                let (name, chance) = (&self.system.units[*unit].name, self.chances[*unit]);
                return self
                    .lines
                    .push(format!("{branch}{name}  {}", number::probability(chance.works(), chance.fails())));
            }
        };
        let count = members.len();
        let rule = match gate {
            Gate::AtLeast(0) => "always works".to_owned(),
            Gate::AtLeast(working) if working > count => "never works".to_owned(),
            Gate::AtLeast(working) if working == count => "series".to_owned(),
            Gate::AtLeast(1) => "parallel".to_owned(),
            Gate::AtLeast(working) => format!("at least {working} of {count}"),
            Gate::Not => "not".to_owned(),
            Gate::Even => "fails when an odd number have".to_owned(),
        };
        let label = self.system.names.get(&part).map_or(rule.clone(), |name| format!("{name}: {rule}"));
        if count > 0 && self.opened.contains(&part) {
            return self.lines.push(format!("{branch}{label}, as above"));
        } else if count > 0 && (levels == 0 || self.lines.len() > MOST_LINES) {
            return self.lines.push(format!("{branch}{label} ({}, not shown)", number::counted(count, "member")));
        }
        self.opened.insert(part);
        self.lines.push(format!("{branch}{label}"));
        for (index, &member) in members.iter().enumerate().take(MOST_MEMBERS) {
            let (fork, trunk) = if index + 1 == count { ("└─ ", "   ") } else { ("├─ ", "│  ") };
            self.draw(member, &format!("{indent}{fork}"), &format!("{indent}{trunk}"), levels - 1);
        }
        self.lines.extend(
            (count > MOST_MEMBERS).then(|| format!("{indent}└─ … and {} more", number::count(count - MOST_MEMBERS))),
        );
    }
}
