//! Shows diagnostics, to people on standard error or to editors on standard output.

use crate::arguments::MessageFormat;
use crate::{Failure, output};
use leveret_source::{Diagnostic, SourceMap, Span};
use serde_json::{Value, json};
use std::io::IsTerminal;

pub fn show(
    diagnostics: &[Diagnostic],
    sources: &SourceMap,
    format: MessageFormat,
) -> Result<(), Failure> {
    for diagnostic in diagnostics {
        match format {
            MessageFormat::Human => {
                let text = diagnostic.render(sources, wants_colour());
                output::to_standard_error(&format!("{}\n\n", text.trim_end()));
            }
            MessageFormat::Json => {
                let line = format!("{}\n", to_json(diagnostic, sources));
                output::to_standard_output(line.as_bytes()).map_err(|error| {
                    Failure::Message(format!("cannot write the diagnostics: {error}"))
                })?;
            }
        }
    }
    Ok(())
}

fn wants_colour() -> bool {
    std::io::stderr().is_terminal()
        && std::env::var_os("NO_COLOR").is_none_or(|text| text.is_empty())
        && std::env::var_os("TERM").is_none_or(|name| name != "dumb")
}

fn to_json(diagnostic: &Diagnostic, sources: &SourceMap) -> Value {
    let placed = |span: Span, message: &str| {
        let (start, end) =
            (sources.location(span), sources.location(Span { start: span.end, ..span }));
        json!({
            "message": message,
            "file": start.file,
            "line": start.line,
            "column": start.column,
            "end_line": end.line,
            "end_column": end.column,
        })
    };
    let mut object = placed(diagnostic.span, &diagnostic.message);
    object["severity"] = if diagnostic.is_error() { "error" } else { "warning" }.into();
    object["labels"] =
        diagnostic.labels.iter().map(|label| placed(label.span, &label.message)).collect();
    object["hints"] = diagnostic.hints.clone().into();
    object["rendered"] = diagnostic.render(sources, false).into();
    object
}
