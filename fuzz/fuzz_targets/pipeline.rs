//! No text makes checking, evaluation, the working or an editor feature panic or hang.
#![no_main]

use pfun_analysis::{Cancellable, Contents, Evaluate, Extent, Format, Host, Query, Settings, TextRange, TextSize};

libfuzzer_sys::fuzz_target!(|text: &str| {
    assert!(exercise(text).is_ok());
});

fn exercise(text: &str) -> Cancellable<()> {
    let mut host = Host::new();
    host.set_settings(Settings { budget: 2_000, ..Settings::default() });
    let file = host.set_file("/a.pfun".as_ref(), Contents::Text(text.into()));
    let analysis = host.snapshot();
    analysis.report(file, Evaluate::From(0.into()))?;
    analysis.type_hints(file, TextRange::up_to(TextSize::of(text)))?;
    analysis.highlights(file)?;
    analysis.folding_ranges(file)?;
    analysis.document_symbols(file)?;
    // The cursor follows from the text, so that a saved input replays exactly.
    let hash = text.bytes().fold(0usize, |hash, byte| hash.wrapping_mul(31).wrapping_add(byte.into()));
    let offset = TextSize::of(&text[..text.floor_char_boundary(hash % (text.len() + 1))]);
    analysis.hover(file, offset)?;
    analysis.completions(file, offset)?;
    analysis.signature_help(file, offset)?;
    analysis.references(file, offset)?;
    analysis.rename(file, offset, "x").map(drop)?;
    let views = analysis.views(file, offset)?.map(|found| found.views).unwrap_or_default();
    if let Some(view) = views.get(hash % views.len().max(1)) {
        let working = analysis.working(file, offset, &Query::new(*view, Extent::Screen))?;
        let format = [Format::Text, Format::Latex, Format::Html, Format::Dot][hash / 16 % 4];
        drop(working.map(|working| working.render(format)));
    }
    let selections = analysis.selection_ranges(file, offset)?;
    selections.into_iter().take(2).try_for_each(|range| analysis.code_actions(file, range).map(drop))
}
