//! Errors and warnings about source, and how they look on a terminal.

use crate::{FileId, SourceMap, Span};
use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Renderer, Snippet};
use std::ops::Range;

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
        group = group.elements(files.into_iter().map(|file| self.snippet(file, sources)));
        let hints = self.hints.iter().map(|hint| Level::HELP.with_name("hint").message(hint));
        let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
        renderer.render(&[group.elements(hints)]) + "\n"
    }

    /// Only the lines from the first mark to the last: the renderer's time grows with its text.
    fn snippet<'a>(&'a self, id: FileId, sources: &'a SourceMap) -> Snippet<'a, Annotation<'a>> {
        let labels = self.labels.iter().map(|label| (label.span, Some(&label.message)));
        let marks = [(self.span, None)].into_iter().chain(labels).filter(|mark| mark.0.file == id);
        let (file, spans) = (sources.file(id), marks.clone().map(|(span, _)| span));
        let (first, last) = (spans.clone().min(), spans.max());
        let [first, last] = [first, last].map(|span| span.unwrap_or(self.span));
        let text = file.text();
        let start = text[..first_line(first, text).start].rfind('\n').map_or(0, |at| at + 1);
        let end = first_line(last, text).start;
        let end = text[end..].find('\n').map_or(text.len(), |at| end + at + 1);

        let annotations = marks.map(|(span, label)| {
            let range = first_line(span, text);
            let range = range.start - start..range.end - start;
            match label {
                None => AnnotationKind::Primary.span(range),
                Some(label) => AnnotationKind::Context.span(range).label(label),
            }
        });
        let line = sources.location(first).line as usize;
        Snippet::source(&text[start..end])
            .line_start(line)
            .path(file.name())
            .annotations(annotations)
    }
}

/// Only so much of a span is marked: a form may run for pages.
fn first_line(span: Span, text: &str) -> Range<usize> {
    let start = text.floor_char_boundary(span.start as usize);
    let end = text.floor_char_boundary(span.end as usize).max(start);
    start..start + text[start..end].find('\n').unwrap_or(end - start)
}
