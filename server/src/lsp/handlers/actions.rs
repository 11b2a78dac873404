//! Code actions.

use pfun_analysis::{ActionKind, FileEdit};
use tower_lsp::lsp_types::*;

use super::{commands, working};
use crate::lsp::convert;
use crate::lsp::snapshot::{Answer, Context};

pub const KINDS: [CodeActionKind; 5] = [
    CodeActionKind::QUICKFIX,
    CodeActionKind::REFACTOR_REWRITE,
    CodeActionKind::REFACTOR_INLINE,
    CodeActionKind::REFACTOR_EXTRACT,
    CodeActionKind::SOURCE,
];

pub fn code_actions(context: &Context, params: &CodeActionParams) -> Answer<CodeActionResponse> {
    let actions = context.analysis.code_actions(context.file, context.text_range(params.range))?;
    let convert = |action: pfun_analysis::CodeAction| {
        let kind = match action.kind {
            ActionKind::QuickFix => CodeActionKind::QUICKFIX,
            ActionKind::Rewrite => CodeActionKind::REFACTOR_REWRITE,
            ActionKind::Inline => CodeActionKind::REFACTOR_INLINE,
            ActionKind::Extract => CodeActionKind::REFACTOR_EXTRACT,
            ActionKind::Source => CodeActionKind::SOURCE,
        };
        if params.context.only.as_ref().is_some_and(|only| !only.iter().any(|wanted| includes(wanted, &kind))) {
            return None;
        }
        let edit =
            convert::workspace_edit(context.snapshot, vec![FileEdit { file: context.file, edits: action.edits }]);
        if !context.client.action_literals {
            return context.client.apply_edit.then(|| commands::applying(action.title, &edit).into());
        }
        let mended = action.fixes.map(|range| context.range(range));
        let mended: Vec<_> =
            params.context.diagnostics.iter().filter(|shown| Some(shown.range) == mended).cloned().collect();
        let diagnostics = (!mended.is_empty()).then_some(mended);
        Some(
            CodeAction { title: action.title, kind: Some(kind), diagnostics, edit: Some(edit), ..Default::default() }
                .into(),
        )
    };
    let is_wanted = |only: &Vec<CodeActionKind>| only.iter().any(|wanted| includes(wanted, &working::ACTION_KIND));
    let wants_views = params.context.only.as_ref().is_none_or(is_wanted);
    let views = if wants_views { working::code_actions(context, params)? } else { Vec::new() };
    Ok(actions.into_iter().filter_map(convert).chain(views).collect())
}

/// Kinds form a hierarchy: `refactor` includes `refactor.inline`.
fn includes(general: &CodeActionKind, kind: &CodeActionKind) -> bool {
    let rest = kind.as_str().strip_prefix(general.as_str());
    general.as_str().is_empty() || rest.is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
}
