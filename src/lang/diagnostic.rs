use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};

use super::{LineIndex, Span};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    Warning,
    /// The text stops in mid-statement: no mistake while typing, but an error on compiling.
    Incomplete,
    Error,
}

/// Something to say about a span of the source.
#[derive(Debug, Clone, PartialEq)]
pub struct Diagnostic {
    pub severity: Severity,
    pub span: Span,
    pub message: String,
}

impl Diagnostic {
    pub fn error(span: &Span, message: impl Into<String>) -> Self {
        Self { severity: Severity::Error, span: span.clone(), message: message.into() }
    }

    pub fn warning(span: &Span, message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(span, message) }
    }

    /// Adds the candidate nearest to `word`, or else what `otherwise` gives.
    #[must_use]
    pub fn suggesting<'a>(
        mut self,
        word: &str,
        candidates: impl IntoIterator<Item = &'a str>,
        otherwise: impl FnOnce() -> String,
    ) -> Self {
        let advice = nearest(word, candidates).map_or_else(otherwise, |near| format!("did you mean `{near}`?"));
        self.message = format!("{}; {advice}", self.message);
        self
    }

    pub fn stops_compiling(&self) -> bool {
        self.severity != Severity::Warning
    }

    /// The message with `file:line:column`, the source line and a caret.
    pub fn render(&self, file: &str, lines: &LineIndex, colour: bool) -> String {
        let level = if self.stops_compiling() { Level::ERROR } else { Level::WARNING };
        // Only the lines concerned are handed over, so that many errors in a long file stay quick.
        let first = lines.line_of(self.span.start);
        let shown = lines.span(first).start..lines.span(lines.line_of(self.span.end)).end;
        // The renderer lets these controls through; their stand-in is as long, so spans still hold.
        let source = lines.text()[shown.clone()].replace(|c| ('\u{80}'..'\u{a0}').contains(&c), "¤");
        let snippet = Snippet::source(&source)
            .line_start(first + 1)
            .path(file)
            .annotation(AnnotationKind::Primary.span(self.span.start - shown.start..self.span.end - shown.start));
        let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
        renderer.render(&[level.primary_title(&self.message).element(snippet)])
    }
}

/// The candidate that `word` is most likely a slip for, if any is near.
pub fn nearest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    const LONGEST: usize = 64;
    const MOST_CANDIDATES: usize = 500;
    let word = word.to_lowercase();
    let allowed = (word.chars().count() + 1) / 3;
    let distance = |candidate: &str| {
        let candidate = candidate.to_lowercase();
        if word.len() >= 3 && candidate.starts_with(&word) { 1 } else { strsim::osa_distance(&word, &candidate) }
    };
    let comparable =
        candidates.into_iter().take(MOST_CANDIDATES).filter(|other| other.len().max(word.len()) <= LONGEST);
    let (distance, best) = comparable.map(|candidate| (distance(candidate), candidate)).min_by_key(|pair| pair.0)?;
    (distance <= allowed.min(3)).then_some(best)
}

/// "`a`, `b` or `c`".
pub fn one_of<T: std::fmt::Display>(choices: impl IntoIterator<Item = T>) -> String {
    let quoted: Vec<String> = choices.into_iter().map(|choice| format!("`{choice}`")).collect();
    match quoted.split_last() {
        Some((last, others)) if !others.is_empty() => format!("{} or {last}", others.join(", ")),
        _ => quoted.concat(),
    }
}
