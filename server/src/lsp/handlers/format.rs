//! Formatting.

use pfun_analysis::{TextRange, TextSize};
use tower_lsp::lsp_types::{DocumentFormattingParams, TextEdit};

use crate::lsp::snapshot::{Answer, Context};

pub fn format(context: &Context, _: &DocumentFormattingParams) -> Answer<Vec<TextEdit>> {
    let (old, new) = (context.text.as_str(), pfun_analysis::format(context.text.as_str()));
    if old == new {
        return Ok(Vec::new());
    }
    // Leaving the unchanged lines at either end alone keeps the user's cursor and marks there.
    let lines = |text| str::split_inclusive(text, '\n');
    let same = |(old, new): (&str, &str)| (old == new).then_some(old.len());
    let start: usize = lines(old).zip(lines(&new)).map_while(same).sum();
    let tail: usize = lines(&old[start..]).rev().zip(lines(&new[start..]).rev()).map_while(same).sum();
    let range = TextRange::at(TextSize::of(&old[..start]), TextSize::of(&old[start..old.len() - tail]));
    Ok(vec![TextEdit::new(context.range(range), new[start..new.len() - tail].to_owned())])
}
