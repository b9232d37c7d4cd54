//! What the compiler makes of the text, arranged for the editor.

use super::Buffer;
use crate::lang::{Diagnostic, Place, Severity, Span, TokenKind, place_at, tokens};
use crate::program::{Compiled, Program, compile};

#[derive(Debug, Default)]
pub struct Analysis {
    pub(super) revision: Option<u64>,
    /// The text with every carriage return a line end, as `sae run` would read it.
    pub text: String,
    pub compiled: Compiled,
}

/// A line's state, as in 1986.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Marker {
    Blank,
    Valid,
    Unfinished,
    Warning,
    Error,
}

impl Analysis {
    pub(super) fn new(buffer: &Buffer) -> Self {
        let text = buffer.text().replace('\r', "\n");
        Self { revision: Some(buffer.revision()), compiled: compile(&text), text }
    }

    /// The diagnostics that start on a line.
    pub fn diagnostics_on(&self, line: &Span) -> &[Diagnostic] {
        let all = &self.compiled.diagnostics;
        &all[all.partition_point(|diagnostic| diagnostic.span.start < line.start)
            ..all.partition_point(|diagnostic| diagnostic.span.start <= line.end)]
    }

    /// The one that matters most on a line: the first of the gravest.
    pub fn chief_diagnostic(&self, line: &Span) -> Option<&Diagnostic> {
        self.diagnostics_on(line).iter().min_by_key(|diagnostic| std::cmp::Reverse(diagnostic.severity))
    }

    pub fn marker(&self, line: &Span) -> Marker {
        let statements = &self.compiled.statements;
        let mut on_line = statements[statements.partition_point(|(span, _)| span.end <= line.start)..]
            .iter()
            .take_while(|(span, _)| span.start < line.end);
        match self.chief_diagnostic(line).map(|diagnostic| diagnostic.severity) {
            Some(Severity::Error) => Marker::Error,
            _ if on_line.any(|(_, is_whole)| !is_whole) => Marker::Unfinished,
            Some(_) => Marker::Warning,
            None if self.text[line.clone()].trim().is_empty() => Marker::Blank,
            None => Marker::Valid,
        }
    }

    /// Where the statement that holds or precedes an offset starts.
    pub fn statement_start(&self, offset: usize) -> usize {
        let statements = &self.compiled.statements;
        statements[..statements.partition_point(|(span, _)| span.start <= offset)]
            .last()
            .map_or(0, |(span, _)| span.start)
    }

    pub fn place(&self, offset: usize) -> Place<'_> {
        place_at(&self.text[self.statement_start(offset.saturating_sub(1)).min(offset)..offset])
    }

    /// The program that holds an offset, or all of them if none does.
    pub fn programs_at(&self, offset: usize) -> &[Program] {
        let programs = &self.compiled.programs;
        let holder = programs.iter().rfind(|program| (program.span.start..=program.span.end).contains(&offset));
        holder.map_or(programs, std::slice::from_ref)
    }

    /// Everything in the source that bears on a program's result; spacing and comments do not.
    pub fn fingerprint(&self, program: &Program) -> String {
        let statements = self.compiled.statements_for(program).into_iter().flat_map(|span| tokens(&self.text[span]));
        statements.filter(|token| token.kind != TokenKind::Comment).flat_map(|token| [token.text, " "]).collect()
    }
}
