//! The shape of a file: symbols, folds and selections.
#![expect(deprecated, reason = "symbols have a deprecated field, which must still be given")]

use pfun_analysis::{FileId, Fold, Symbol, TextRange};
use tower_lsp::lsp_types::*;

use crate::lsp::snapshot::{Answer, Context, Snapshot};

pub fn document_symbols(context: &Context, _: &DocumentSymbolParams) -> Answer<DocumentSymbolResponse> {
    let symbols = context.analysis.document_symbols(context.file)?.into_iter();
    let known = context.client.symbol_kinds.as_deref();
    if !context.client.hierarchical_symbols {
        let flat = symbols.filter_map(|symbol| information(context.snapshot, context.file, symbol, known));
        return Ok(DocumentSymbolResponse::Flat(flat.collect()));
    }
    let convert = |symbol: Symbol| DocumentSymbol {
        kind: kind(&symbol, known),
        range: context.range(symbol.range),
        selection_range: context.range(symbol.name_range),
        name: symbol.name,
        detail: symbol.detail,
        tags: None,
        deprecated: None,
        children: None,
    };
    Ok(DocumentSymbolResponse::Nested(symbols.map(convert).collect()))
}

pub fn workspace_symbols(snapshot: &Snapshot, params: &WorkspaceSymbolParams) -> Answer<Vec<SymbolInformation>> {
    let symbols = snapshot.analysis.workspace_symbols(&params.query)?.into_iter();
    let known = snapshot.client.workspace_symbol_kinds.as_deref();
    Ok(symbols.filter_map(|(file, symbol)| information(snapshot, file, symbol, known)).collect())
}

fn information(
    snapshot: &Snapshot,
    file: FileId,
    symbol: Symbol,
    known: Option<&[SymbolKind]>,
) -> Option<SymbolInformation> {
    let (kind, location) = (kind(&symbol, known), snapshot.location(file, symbol.range)?);
    Some(SymbolInformation { name: symbol.name, kind, location, tags: None, deprecated: None, container_name: None })
}

fn kind(symbol: &Symbol, known: Option<&[SymbolKind]>) -> SymbolKind {
    match symbol.kind {
        pfun_analysis::SymbolKind::Function => SymbolKind::FUNCTION,
        pfun_analysis::SymbolKind::Constant => SymbolKind::CONSTANT,
        pfun_analysis::SymbolKind::Assumption => SymbolKind::VARIABLE,
        pfun_analysis::SymbolKind::Type if known.is_some_and(|known| known.contains(&SymbolKind::STRUCT)) => {
            SymbolKind::STRUCT
        }
        pfun_analysis::SymbolKind::Type => SymbolKind::CLASS,
    }
}

pub fn folding_ranges(context: &Context, _: &FoldingRangeParams) -> Answer<Vec<FoldingRange>> {
    let column = |position: Position| (!context.client.line_folding_only).then_some(position.character);
    let convert = |fold: Fold| {
        // The first line stays in sight, since it says what is folded.
        let first_line = context.text.line_around(fold.range.start());
        let Range { start, end } = context.range(TextRange::empty(fold.range.end()).cover_offset(first_line.end()));
        (start.line < end.line).then(|| FoldingRange {
            start_line: start.line,
            start_character: column(start),
            end_line: end.line,
            end_character: column(end),
            kind: fold.is_comment.then_some(FoldingRangeKind::Comment),
            collapsed_text: None,
        })
    };
    let folds = context.analysis.folding_ranges(context.file)?;
    Ok(folds.into_iter().filter_map(convert).take(context.client.most_folds).collect())
}

pub fn selection_ranges(context: &Context, params: &SelectionRangeParams) -> Answer<Vec<SelectionRange>> {
    let around = |position: &Position| {
        let offset = context.offset(*position);
        let ranges = context.analysis.selection_ranges(context.file, offset)?;
        let nested = ranges.into_iter().rfold(None, |parent: Option<SelectionRange>, range| {
            Some(SelectionRange { range: context.range(range), parent: parent.map(Box::new) })
        });
        Ok(nested.unwrap_or(SelectionRange { range: context.range(TextRange::empty(offset)), parent: None }))
    };
    params.positions.iter().map(around).collect()
}
