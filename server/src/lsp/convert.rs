//! Positions, edits and diagnostics in the protocol's terms.

use pfun_analysis::{Diagnostic, FileEdit, Severity, TextEdit, TextRange, TextSize};
use tower_lsp::lsp_types as lsp;

use super::snapshot::{Context, Snapshot};
use crate::text::{LineColumn, Text, Unit};

pub fn offset(text: &Text, position: lsp::Position, unit: Unit) -> TextSize {
    text.offset(LineColumn { line: position.line, column: position.character }, unit)
}

pub fn text_range(text: &Text, range: lsp::Range, unit: Unit) -> TextRange {
    TextRange::empty(offset(text, range.start, unit)).cover_offset(offset(text, range.end, unit))
}

pub fn position(text: &Text, offset: TextSize, unit: Unit) -> lsp::Position {
    let LineColumn { line, column } = text.line_column(offset, unit);
    lsp::Position::new(line, column)
}

pub fn range(text: &Text, range: TextRange, unit: Unit) -> lsp::Range {
    lsp::Range::new(position(text, range.start(), unit), position(text, range.end(), unit))
}

pub fn text_edits(text: &Text, edits: Vec<TextEdit>, unit: Unit) -> Vec<lsp::TextEdit> {
    edits.into_iter().map(|edit| lsp::TextEdit::new(range(text, edit.range, unit), edit.text)).collect()
}

pub fn workspace_edit(snapshot: &Snapshot, edits: Vec<FileEdit>) -> lsp::WorkspaceEdit {
    let files = edits.into_iter().filter_map(|edit| {
        let file = snapshot.files.get(&edit.file)?;
        Some((file, text_edits(&file.text, edit.edits, snapshot.client.unit)))
    });
    if !snapshot.client.document_changes {
        return lsp::WorkspaceEdit::new(files.map(|(file, edits)| (file.uri.clone(), edits)).collect());
    }
    let changes = files.map(|(file, edits)| lsp::TextDocumentEdit {
        text_document: lsp::OptionalVersionedTextDocumentIdentifier { uri: file.uri.clone(), version: file.version },
        edits: edits.into_iter().map(lsp::OneOf::Left).collect(),
    });
    lsp::WorkspaceEdit { document_changes: Some(lsp::DocumentChanges::Edits(changes.collect())), ..Default::default() }
}

pub fn diagnostic(context: &Context, diagnostic: &Diagnostic) -> lsp::Diagnostic {
    let client = context.client;
    let related: Vec<_> = (diagnostic.related.iter())
        .filter_map(|related| {
            let location = context.snapshot.location(related.file, related.range)?;
            Some(lsp::DiagnosticRelatedInformation { location, message: related.message.clone() })
        })
        .collect();
    let mut message = diagnostic.message.clone();
    if !client.related_information {
        for lsp::DiagnosticRelatedInformation { location, message: note } in &related {
            let is_here = context.snapshot.files.get(&context.file).is_some_and(|file| file.uri == location.uri);
            let file = location.uri.path().rsplit('/').next().filter(|_| !is_here);
            let of_file = file.map(|name| format!(" of {name}")).unwrap_or_default();
            message += &format!("\nLine {}{of_file}: {note}", location.range.start.line + 1);
        }
    }
    lsp::Diagnostic {
        range: context.range(diagnostic.range),
        severity: Some(match diagnostic.severity {
            Severity::Error => lsp::DiagnosticSeverity::ERROR,
            Severity::Warning => lsp::DiagnosticSeverity::WARNING,
            Severity::Information => lsp::DiagnosticSeverity::INFORMATION,
            Severity::Hint => lsp::DiagnosticSeverity::HINT,
        }),
        code: Some(lsp::NumberOrString::String(diagnostic.code.name().to_owned())),
        source: Some("pfun".to_owned()),
        message,
        related_information: (client.related_information && !related.is_empty()).then_some(related),
        tags: (client.unnecessary_tag && diagnostic.is_unnecessary).then(|| vec![lsp::DiagnosticTag::UNNECESSARY]),
        ..Default::default()
    }
}
