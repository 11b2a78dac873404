//! Semantic tokens.

use pfun_analysis::{Highlight, HighlightKind, TextRange, TextSize};
use tower_lsp::lsp_types::*;

use crate::lsp::snapshot::{Answer, Context};

const TYPES: [(HighlightKind, SemanticTokenType); 10] = [
    (HighlightKind::Function, SemanticTokenType::FUNCTION),
    (HighlightKind::Variable, SemanticTokenType::VARIABLE),
    (HighlightKind::Parameter, SemanticTokenType::PARAMETER),
    (HighlightKind::Type, SemanticTokenType::TYPE),
    (HighlightKind::TypeParameter, SemanticTokenType::TYPE_PARAMETER),
    (HighlightKind::Keyword, SemanticTokenType::KEYWORD),
    (HighlightKind::Number, SemanticTokenType::NUMBER),
    (HighlightKind::Operator, SemanticTokenType::OPERATOR),
    (HighlightKind::Comment, SemanticTokenType::COMMENT),
    (HighlightKind::Directive, SemanticTokenType::MACRO),
];

pub fn legend() -> SemanticTokensLegend {
    SemanticTokensLegend {
        token_types: TYPES.map(|(_, name)| name).to_vec(),
        token_modifiers: ["declaration", "defaultLibrary", "free"].map(SemanticTokenModifier::new).to_vec(),
    }
}

/// In the order of the legend.
fn modifiers(highlight: &Highlight) -> u32 {
    u32::from(highlight.is_declaration) | u32::from(highlight.is_predefined) << 1 | u32::from(highlight.is_free) << 2
}

pub fn full(context: &Context, _: &SemanticTokensParams) -> Answer<SemanticTokens> {
    tokens(context, TextRange::up_to(TextSize::of(context.text.as_str())))
}

pub fn range(context: &Context, params: &SemanticTokensRangeParams) -> Answer<SemanticTokens> {
    tokens(context, context.text_range(params.range))
}

fn tokens(context: &Context, wanted: TextRange) -> Answer<SemanticTokens> {
    let (mut data, mut last) = (Vec::new(), Position::default());
    for highlight in context.analysis.highlights(context.file)? {
        let Some(token_type) = TYPES.iter().position(|(kind, _)| *kind == highlight.kind) else { continue };
        // Most clients take no token that spans lines.
        let lines = context.text.line_of(highlight.range.start())..=context.text.line_of(highlight.range.end());
        let pieces = lines.filter_map(|line| context.text.line(line)?.intersect(highlight.range));
        for piece in pieces.filter(|piece| piece.intersect(wanted).is_some_and(|common| !common.is_empty())) {
            let Range { start, end } = context.range(piece);
            data.push(SemanticToken {
                delta_line: start.line - last.line,
                delta_start: start.character - if start.line == last.line { last.character } else { 0 },
                length: end.character - start.character,
                token_type: token_type as u32,
                token_modifiers_bitset: modifiers(&highlight),
            });
            last = start;
        }
    }
    Ok(SemanticTokens { result_id: None, data })
}
