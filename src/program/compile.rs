//! Source text to programs that are ready to run.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::arguments::{Arguments, Shape, Table};
use super::declarations::{Declarations, Meaning};
use super::{Command, Kind, environment, vocabulary};
use crate::lang::{self, Body, Call, Diagnostic, Owner, Span, Word};

/// One named program, checked.
#[derive(Debug, Clone)]
pub struct Program {
    pub name: String,
    pub kind: &'static Kind,
    /// Its statement in the source.
    pub span: Span,
    pub(super) arguments: Arguments,
    pub(super) shared: Arc<Shared>,
}

/// What all the programs of a source have in common.
#[derive(Debug, Default)]
pub(super) struct Shared {
    pub environment: Arguments,
    environment_span: Option<Span>,
    pub declarations: Declarations,
}

#[derive(Debug, Clone, Default)]
pub struct Compiled {
    pub programs: Vec<Program>,
    /// In order of position.
    pub diagnostics: Vec<Diagnostic>,
    /// Each statement, and whether it is syntactically whole.
    pub statements: Vec<(Span, bool)>,
    shared: Arc<Shared>,
}

/// Checks the whole source in one pass. It reads no file and runs nothing.
pub fn compile(text: &str) -> Compiled {
    let (statements, mut diagnostics) = lang::parse(text, vocabulary::describe);
    let mut shared = Shared { declarations: Declarations::check(&statements, &mut diagnostics), ..Shared::default() };
    for statement in &statements {
        match &statement.body {
            Body::Environment(call) if shared.environment_span.is_some() => {
                diagnostics.push(Diagnostic::error(
                    &call.head.span,
                    "a source has only one `environment`, which holds for all its programs",
                ));
            }
            Body::Environment(call) => {
                shared.environment = Table::ENVIRONMENT.check(&call.items, &mut diagnostics);
                shared.environment_span = Some(statement.span.clone());
            }
            Body::Broken { owner: Some(owner), arguments, .. } => diagnostics.extend(check_fragment(owner, arguments)),
            _ => {}
        }
    }

    let shared = Arc::new(shared);
    let (mut programs, mut names) = (Vec::new(), FxHashSet::default());
    for statement in &statements {
        let Body::Program { name, call } = &statement.body else { continue };
        diagnostics.extend(check_name(name, names.insert(name.text)));
        programs.extend(Program::check(name.text, call, statement.span.clone(), &shared, &mut diagnostics));
    }
    diagnostics.sort_by_key(|diagnostic| diagnostic.span.start);
    let statements = statements
        .into_iter()
        .map(|statement| (statement.span, !matches!(statement.body, Body::Broken { .. })))
        .collect();
    Compiled { programs, diagnostics, statements, shared }
}

fn check_name(name: &Word, is_new: bool) -> Option<Diagnostic> {
    let message = if name.text.is_empty() || name.text.contains(|c: char| c.is_whitespace() || c.is_control()) {
        "invalid file name: a program's name cannot be empty or hold blanks".to_owned()
    } else if is_new {
        return None;
    } else {
        format!("there is already a program named \"{}\"", name.text)
    };
    Some(Diagnostic::error(&name.span, message))
}

/// Mistakes that show in a statement before it is finished.
fn check_fragment(owner: &Owner, arguments: &[Word]) -> Vec<Diagnostic> {
    match vocabulary::table_of(owner) {
        Ok(table) => arguments.iter().filter_map(|name| table.find(name).err()).collect(),
        Err(unknown) => vec![unknown],
    }
}

impl Program {
    fn check(
        name: &str,
        call: &Call,
        span: Span,
        shared: &Arc<Shared>,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Self> {
        let kind = Kind::named(&call.head).map_err(|unknown| diagnostics.push(unknown)).ok()?;
        let before = diagnostics.len();
        let arguments = kind.table().check(&call.items, diagnostics);
        let program = Self { name: name.to_owned(), kind, span, arguments, shared: Arc::clone(shared) };
        // An argument that was refused would otherwise be reported again as missing.
        if !diagnostics[before..].iter().any(Diagnostic::stops_compiling) {
            diagnostics.extend((kind.check)(&program).err().map(|flaw| flaw.at(&program.arguments, &call.head.span)));
        }
        Some(program)
    }

    /// Whether it reads the files that are named when it is run. In a source, a system says which files it rests on.
    pub fn takes_files(&self) -> bool {
        let is_about_system = self.kind.table().arguments().any(|argument| matches!(argument.shape, Shape::System));
        matches!(self.kind.command, Command::WithFiles(_)) && (!is_about_system || self.span.is_empty())
    }

    /// A program with no source, from `(argument, text)` pairs as command-line flags give them.
    /// With it come any warnings.
    pub fn from_flags(kind: &'static Kind, flags: &[(&str, Vec<&str>)]) -> Result<(Self, Vec<String>), String> {
        let is_environment =
            |name: &str| kind.uses_environment && environment::ARGUMENTS.iter().any(|argument| argument.name == name);
        let (environment, own): (Vec<_>, Vec<_>) = flags.iter().cloned().partition(|(name, _)| is_environment(name));
        let mut diagnostics = Vec::new();
        let shared =
            Shared { environment: Table::ENVIRONMENT.check_flags(&environment, &mut diagnostics), ..Shared::default() };
        let arguments = kind.table().check_flags(&own, &mut diagnostics);
        let program = Self { name: kind.name.to_owned(), kind, span: 0..0, arguments, shared: Arc::new(shared) };
        if let Some(error) = diagnostics.iter().find(|diagnostic| diagnostic.stops_compiling()) {
            return Err(error.message.clone());
        }
        (kind.check)(&program).map_err(|flaw| flaw.message)?;
        Ok((program, diagnostics.into_iter().map(|warning| warning.message).collect()))
    }
}

impl Compiled {
    /// The diagnostics that stop it from running, in order of position.
    pub fn errors(&self) -> impl Iterator<Item = &Diagnostic> {
        self.diagnostics.iter().filter(|diagnostic| diagnostic.stops_compiling())
    }

    pub fn error_count(&self) -> usize {
        self.errors().count()
    }

    /// Each declared name, and whether it is a component or a system.
    pub fn declared_names(&self) -> impl Iterator<Item = (&str, &'static str)> {
        self.shared.declarations.all.iter().filter_map(|declaration| match declaration.meaning {
            Meaning::Component(_) => Some((declaration.name.as_str(), "component")),
            Meaning::System(_) => Some((declaration.name.as_str(), "system")),
            Meaning::Broken => None,
        })
    }

    /// The statements that `program` rests on, its own last.
    pub fn statements_for(&self, program: &Program) -> Vec<Span> {
        let environment = program.shared.environment_span.clone().filter(|_| program.kind.uses_environment);
        let naming = program
            .kind
            .table()
            .arguments()
            .filter(|argument| matches!(argument.shape, Shape::System | Shape::NamePairs));
        let names: Vec<String> =
            naming.flat_map(|argument| program.arguments.get::<Vec<String>>(argument).unwrap_or_default()).collect();
        let declarations = &program.shared.declarations;
        let needed = declarations.needed_by(names.iter().map(String::as_str));
        let mut statements: Vec<Span> =
            needed.into_iter().map(|index| declarations.all[index].statement.clone()).chain(environment).collect();
        statements.sort_unstable_by_key(|span| span.start);
        statements.dedup();
        statements.push(program.span.clone());
        statements
    }
}
