//! Errors and warnings about source, and how they look on a terminal.

use crate::{SourceMap, Span};
use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Renderer, Snippet};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub severity: Severity,
    pub span: Span,
    pub message: String,
    pub labels: Vec<Label>,
    pub hints: Vec<String>,
}

/// Another place that helps to explain a diagnostic.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Label {
    pub span: Span,
    pub message: String,
}

impl Diagnostic {
    pub fn error(span: Span, message: impl Into<String>) -> Self {
        let message = message.into();
        Self { severity: Severity::Error, span, message, labels: Vec::new(), hints: Vec::new() }
    }

    pub fn warning(span: Span, message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(span, message) }
    }

    pub fn with_hint(mut self, hint: impl Into<String>) -> Self {
        self.hints.push(hint.into());
        self
    }

    pub fn with_label(mut self, span: Span, message: impl Into<String>) -> Self {
        self.labels.push(Label { span, message: message.into() });
        self
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    /// The message, `file:line:column`, the marked lines and the hints, ending in a newline.
    pub fn render(&self, sources: &SourceMap, colour: bool) -> String {
        let level = if self.is_error() { Level::ERROR } else { Level::WARNING };
        let mut group = Group::with_title(level.primary_title(&self.message));
        let mut files = vec![self.span.file];
        for label in &self.labels {
            if !files.contains(&label.span.file) {
                files.push(label.span.file);
            }
        }
        for id in files {
            let file = sources.file(id);
            let mut snippet = Snippet::source(file.text()).path(file.name());
            if id == self.span.file {
                snippet = snippet.annotation(mark(AnnotationKind::Primary, self.span, file.text()));
            }
            let labels = self.labels.iter().filter(|label| label.span.file == id).map(|label| {
                mark(AnnotationKind::Context, label.span, file.text()).label(&label.message)
            });
            group = group.element(snippet.annotations(labels));
        }
        let hints = self.hints.iter().map(|hint| Level::HELP.with_name("hint").message(hint));
        let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
        renderer.render(&[group.elements(hints)]) + "\n"
    }
}

/// Marks only the first line of a span: a form may run for pages.
fn mark<'a>(kind: AnnotationKind, span: Span, text: &str) -> Annotation<'a> {
    let start = text.floor_char_boundary(span.start as usize);
    let end = text.floor_char_boundary(span.end as usize).max(start);
    let length = text[start..end].find('\n').unwrap_or(end - start);
    kind.span(start..start + length)
}
