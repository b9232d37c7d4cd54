//! Binary decision diagrams under construction. An edge may invert its function, so "not" is free.

use super::tables::{Budget, Decision, Halted, Tables};

/// A Boolean function: twice a node's number, plus one to invert it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Function(u32);

impl Function {
    pub const FALSE: Self = Self(0);
    pub const TRUE: Self = Self(1);

    pub fn inverted_if(self, invert: bool) -> Self {
        Self(self.0 ^ u32::from(invert))
    }

    pub fn is_constant(self) -> bool {
        self.0 < 2
    }

    /// Its value when every variable is false, which no stored node's low edge inverts.
    pub fn at_rest(self) -> bool {
        self.0 % 2 == 1
    }
}

impl std::ops::Not for Function {
    type Output = Self;

    fn not(self) -> Self {
        self.inverted_if(true)
    }
}

pub(super) struct Bdd<'w> {
    pub tables: Tables<'w>,
}

impl<'w> Bdd<'w> {
    pub fn new(budget: &'w Budget<'w>) -> Self {
        Self { tables: Tables::new(budget) }
    }

    #[inline]
    pub fn decide(&mut self, level: u32, low: Function, high: Function) -> Result<Function, Halted> {
        if low == high {
            return Ok(low);
        }
        let flip = low.0 & 1;
        Ok(Function(2 * self.tables.intern(Decision { level, low: low.0 ^ flip, high: high.0 ^ flip })? + flip))
    }

    /// Its first variable, and what is left of it when that is false and when it is true.
    #[inline]
    pub fn split(&self, f: Function) -> (u32, Function, Function) {
        let Decision { level, low, high } = self.tables.nodes[f.0 as usize / 2];
        (level, Function(low ^ (f.0 & 1)), Function(high ^ (f.0 & 1)))
    }

    #[inline]
    pub fn and(&mut self, f: Function, g: Function) -> Result<Function, Halted> {
        let (f, g) = if f.0 < g.0 { (f, g) } else { (g, f) };
        match f {
            Function::TRUE => Ok(g),
            _ if f == Function::FALSE || f == !g => Ok(Function::FALSE),
            _ if f == g => Ok(f),
            _ => self.and_by_cases(f, g),
        }
    }

    fn and_by_cases(&mut self, f: Function, g: Function) -> Result<Function, Halted> {
        let ((f_level, f_low, f_high), (g_level, g_low, g_high)) = (self.split(f), self.split(g));
        if let Some(known) = self.tables.recall(f.0, g.0) {
            return Ok(Function(known));
        }
        let level = f_level.min(g_level);
        let f_cases = if f_level == level { (f_low, f_high) } else { (f, f) };
        let g_cases = if g_level == level { (g_low, g_high) } else { (g, g) };
        let cases = (self.and(f_cases.0, g_cases.0)?, self.and(f_cases.1, g_cases.1)?);
        let result = match cases {
            _ if cases == f_cases => f,
            _ if cases == g_cases => g,
            (low, high) => self.decide(level, low, high)?,
        };
        self.tables.remember(f.0, g.0, result.0).map(Function)
    }

    pub fn or(&mut self, f: Function, g: Function) -> Result<Function, Halted> {
        Ok(!self.and(!f, !g)?)
    }

    /// `then` where `condition` holds, and `otherwise` elsewhere.
    pub fn choose(&mut self, condition: Function, then: Function, otherwise: Function) -> Result<Function, Halted> {
        let (level, low, high) = self.split(condition);
        if low.is_constant() && high.is_constant() && level < self.split(then).0.min(self.split(otherwise).0) {
            return if high == Function::TRUE {
                self.decide(level, otherwise, then)
            } else {
                self.decide(level, then, otherwise)
            };
        }
        let (first, second) = (self.and(condition, then)?, self.and(!condition, otherwise)?);
        self.or(first, second)
    }

    /// The function that [`Bdd::export`] gave these nodes for.
    pub fn import(&mut self, nodes: &[Decision], root: u32) -> Result<Function, Halted> {
        let mut functions = vec![Function::FALSE, Function::TRUE];
        for node in &nodes[2..] {
            functions.push(self.decide(node.level, functions[node.low as usize], functions[node.high as usize])?);
        }
        Ok(functions[root as usize])
    }

    /// One function alone, with plain edges: 0 and 1 are false and true, and each node follows those below it.
    pub fn export(&self, root: Function) -> (Vec<Decision>, u32) {
        let mut numbers = vec![0u32; 2 * self.tables.nodes.len()];
        numbers[1] = 1;
        let mut nodes = self.tables.nodes[..2].to_vec();
        let mut waiting = vec![root];
        while let Some(&f) = waiting.last() {
            let (level, low, high) = self.split(f);
            let is_done = |f: Function| f.is_constant() || numbers[f.0 as usize] != 0;
            if is_done(f) {
                waiting.pop();
            } else if let Some(below) = [low, high].into_iter().find(|&below| !is_done(below)) {
                waiting.push(below);
            } else {
                numbers[f.0 as usize] = nodes.len() as u32;
                nodes.push(Decision { level, low: numbers[low.0 as usize], high: numbers[high.0 as usize] });
            }
        }
        (nodes, numbers[root.0 as usize])
    }
}
