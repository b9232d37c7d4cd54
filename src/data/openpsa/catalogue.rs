//! Everything that the files define, and what each name in them refers to.

use roxmltree::{Document, Node};
use rustc_hash::FxHashMap;

use super::xml::{children, line, tag};
use crate::data::Error;
use crate::data::error::{quoted, quoted_list};
use crate::stats::graph;

const LONGEST_PATH: usize = 1000;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Gate,
    BasicEvent,
    HouseEvent,
    Parameter,
}

impl Kind {
    fn of_tag(tag: &str) -> Option<Self> {
        Some(match tag {
            "gate" => Self::Gate,
            "basic-event" => Self::BasicEvent,
            "house-event" => Self::HouseEvent,
            "parameter" => Self::Parameter,
            _ => return None,
        })
    }
}

pub(super) struct Definition<'a> {
    pub kind: Kind,
    /// Its name, or its whole path if it is private.
    pub id: String,
    pub node: Node<'a, 'a>,
    pub file: &'a str,
    /// The path of the tree or component that it stands in.
    scope: String,
}

impl<'a> Definition<'a> {
    pub fn error(&self, cause: impl std::fmt::Display) -> Error {
        self.error_at(self.node, cause)
    }

    /// An error at one of the elements within it.
    pub fn error_at(&self, node: Node, cause: impl std::fmt::Display) -> Error {
        Error::at(line(node), format!("{}: {cause}", quoted(&self.id))).in_file(self.file)
    }

    /// Its formula or expression.
    pub fn body(&self) -> Result<Option<Node<'a, 'a>>, Error> {
        let mut bodies = children(self.node);
        match (bodies.next(), bodies.next()) {
            (_, Some(second)) => {
                Err(self.error_at(second, "a definition holds one formula or expression, but this is a second"))
            }
            (only, None) => Ok(only),
        }
    }
}

#[derive(Default)]
pub(super) struct Catalogue<'a> {
    pub definitions: Vec<Definition<'a>>,
    /// Public names and all paths. Parameters have names of their own, apart from events.
    names: [FxHashMap<String, usize>; 2],
    first_file: &'a str,
}

impl<'a> Catalogue<'a> {
    pub fn new(files: impl Iterator<Item = (&'a str, &'a Document<'a>)>) -> Result<Self, Error> {
        let mut catalogue = Self::default();
        for (index, (file, document)) in files.enumerate() {
            if index == 0 {
                catalogue.first_file = file;
            }
            let root = document.root_element();
            if tag(root) != "opsa-mef" {
                let cause =
                    format!("this is not an Open-PSA file: it starts with {}, not `opsa-mef`", quoted(tag(root)));
                return Err(Error::at(line(root), cause).in_file(file));
            }
            catalogue.add_container(root, file, "", false)?;
        }
        Ok(catalogue)
    }

    fn add_container(
        &mut self,
        container: Node<'a, 'a>,
        file: &'a str,
        scope: &str,
        all_private: bool,
    ) -> Result<(), Error> {
        for node in children(container) {
            let error = |cause: String| Error::at(line(node), cause).in_file(file);
            let name = node.attribute("name").map(str::trim).filter(|name| !name.is_empty());
            let kind = tag(node).strip_prefix("define-").and_then(Kind::of_tag);
            if tag(node) == "model-data" {
                self.add_container(node, file, "", false)?;
                continue;
            }
            if kind.is_none() && !matches!(tag(node), "define-fault-tree" | "define-component") {
                let what = match tag(node) {
                    "define-CCF-group" => "; common-cause groups must be written out as events of their own",
                    "include" => "; name all the files together instead",
                    _ => "",
                };
                let name = name.map(|name| format!(" {}", quoted(name))).unwrap_or_default();
                return Err(error(format!(
                    "{}{name} is not supported, and leaving it out could change the answer{what}",
                    quoted(tag(node))
                )));
            }
            let name = name.ok_or_else(|| error(format!("`{}` has no name", tag(node))))?;
            let path = if scope.is_empty() { name.to_owned() } else { format!("{scope}.{name}") };
            if path.len() > LONGEST_PATH {
                return Err(error(format!("a name with those around it can have at most {LONGEST_PATH} bytes")));
            }
            let is_private = node.attribute("role").map_or(all_private, |role| role.trim() == "private");
            let Some(kind) = kind else {
                self.add_container(node, file, &path, is_private)?;
                continue;
            };
            let id = if is_private { path.clone() } else { name.to_owned() };
            for key in [id.clone(), path] {
                let index = self.definitions.len();
                let known = *self.names[usize::from(kind == Kind::Parameter)].entry(key).or_insert(index);
                if let Some(earlier) = self.definitions.get(known) {
                    return Err(error(format!(
                        "{} is already defined, at {}:{}",
                        quoted(&id),
                        earlier.file,
                        line(earlier.node)
                    )));
                }
            }
            self.definitions.push(Definition { kind, id, node, file, scope: scope.to_owned() });
        }
        Ok(())
    }

    /// The definition that an element within `user` refers to, if it is a reference.
    pub fn target(&self, user: &Definition, node: Node) -> Result<Option<usize>, Error> {
        let wanted = match node.tag_name().name() {
            "event" => node.attribute("type").and_then(Kind::of_tag),
            other if Kind::of_tag(other).is_none() => return Ok(None),
            other => Kind::of_tag(other),
        };
        let what = node.tag_name().name().replace('-', " ");
        let name =
            node.attribute("name").ok_or_else(|| user.error_at(node, format!("this {what} has no name")))?.trim();
        let names = &self.names[usize::from(wanted == Some(Kind::Parameter))];
        let scopes =
            std::iter::successors(Some(user.scope.as_str()), |scope| scope.rsplit_once('.').map(|split| split.0));
        let mut within = scopes.map(|scope| names.get(&format!("{scope}.{name}")));
        match within.next().flatten().or_else(|| names.get(name)).or_else(|| within.flatten().next()) {
            Some(&found) if wanted.is_none_or(|kind| kind == self.definitions[found].kind) => Ok(Some(found)),
            Some(_) => Err(user.error_at(node, format!("{} is defined, but not as a {what}", quoted(name)))),
            None => Err(user.error_at(node, format!("the {what} {} is not defined in the files given", quoted(name)))),
        }
    }

    fn uses(&self, index: usize) -> Result<Vec<usize>, Error> {
        let user = &self.definitions[index];
        let elements = children(user.node).flat_map(|body| body.descendants()).filter(Node::is_element);
        elements.filter_map(|node| self.target(user, node).transpose()).collect()
    }

    /// The definitions that `roots` rest on, each after those that it uses.
    pub fn needed_by(&self, roots: impl IntoIterator<Item = usize>) -> Result<Vec<usize>, Error> {
        let mut failure = None;
        let uses = |index: usize| match failure {
            Some(_) => Vec::new().into_iter(),
            None => self.uses(index).map_err(|error| failure = Some(error)).unwrap_or_default().into_iter(),
        };
        let order = graph::dependencies_first(self.definitions.len(), roots, uses);
        failure.map_or(order.map_err(|cycle| self.cycle_error(&cycle)), Err)
    }

    fn cycle_error(&self, cycle: &[usize]) -> Error {
        let steps: Vec<String> =
            cycle.iter().take(8).chain(&cycle[..1]).map(|&index| quoted(&self.definitions[index].id)).collect();
        self.definitions[cycle[0]].error(format!("it depends on itself, in the cycle {}", steps.join(" → ")))
    }

    /// The gate called `name`, or else the only one that no other uses.
    pub fn top(&self, name: Option<&str>) -> Result<usize, Error> {
        let is_gate = |index: &usize| self.definitions[*index].kind == Kind::Gate;
        let gates = || (0..self.definitions.len()).filter(is_gate);
        if let Some(&named) = name.and_then(|name| self.names[0].get(name)).filter(|index| is_gate(index)) {
            return Ok(named);
        }
        let uses =
            (0..self.definitions.len()).map(|index| if is_gate(&index) { self.uses(index) } else { Ok(Vec::new()) });
        let (uses, mut is_used) = (uses.collect::<Result<Vec<_>, _>>()?, vec![false; self.definitions.len()]);
        uses.iter().flatten().for_each(|&used| is_used[used] = true);
        let roots: Vec<usize> = gates().filter(|&gate| !is_used[gate]).collect();
        // Gates in a ring all count as used, and one of them may be the top that was meant.
        let edges = |index: usize| uses[index].iter().copied();
        graph::dependencies_first(uses.len(), gates(), edges).map_err(|cycle| self.cycle_error(&cycle))?;
        let id = |&index: &usize| self.definitions[index].id.as_str();
        let listed = quoted_list(roots.iter().map(id));
        let cause = match (name, roots.as_slice()) {
            (_, []) => "no gate is defined".to_owned(),
            (Some(name), _) => format!("there is no gate {}; at the top of this model stand {listed}", quoted(name)),
            (None, [only]) => return Ok(*only),
            (None, [first, ..]) => {
                format!("there are several top gates ({listed}); choose one, as in `top = \"{}\"`", id(first))
            }
        };
        Err(Error::new(cause).in_file(self.first_file))
    }
}
