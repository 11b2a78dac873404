//! Markdown or plain text, from blocks. Nothing that a user wrote is ever read as markup.

use pfun_analysis::Block;
use tower_lsp::lsp_types::{Documentation, MarkupContent, MarkupKind};

pub fn content(blocks: &[Block], markdown: bool) -> MarkupContent {
    let render = |block: &Block| match block {
        Block::Code(text) | Block::Text(text) | Block::Comment(text) if !markdown => text.clone(),
        Block::Code(code) => fenced(code),
        Block::Text(text) => with_code_spans(text),
        Block::Comment(comment) => lines(comment, escaped),
    };
    let kind = if markdown { MarkupKind::Markdown } else { MarkupKind::PlainText };
    MarkupContent { kind, value: blocks.iter().map(render).collect::<Vec<_>>().join("\n\n") }
}

pub fn documentation(comment: String, markdown: bool) -> Documentation {
    if markdown {
        Documentation::MarkupContent(content(&[Block::Comment(comment)], true))
    } else {
        Documentation::String(comment)
    }
}

fn fenced(code: &str) -> String {
    let longest_run = code.split(|character| character != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest_run.max(2) + 1);
    format!("{fence}pfun\n{code}\n{fence}")
}

fn with_code_spans(text: &str) -> String {
    lines(text, |mut rest| {
        let mut line = String::new();
        while let Some((before, after)) = rest.split_once('`')
            && let Some((code, after)) = after.split_once('`')
            && !code.is_empty()
            && !after.starts_with('`')
        {
            line += &format!("{}`{code}`", escaped(before));
            rest = after;
        }
        line + &escaped(rest)
    })
}

/// Keeps line breaks, and drops indentation, which would start a code block.
fn lines(text: &str, render: impl Fn(&str) -> String) -> String {
    let lines: Vec<_> = text.lines().flat_map(|line| line.split('\r')).map(|line| render(line.trim())).collect();
    lines.join("  \n")
}

/// Escapes only what could be markup, since some editors show the backslashes.
fn escaped(text: &str) -> String {
    let marker = text.find(|character: char| !character.is_ascii_digit());
    let mut escaped = String::new();
    for (at, character) in text.char_indices() {
        let opens_block = match character {
            '#' | '+' | '-' | '=' | '>' => at == 0,
            '.' | ')' => at > 0 && Some(at) == marker,
            _ => false,
        };
        if opens_block || "\\`*_[]<&|~$".contains(character) {
            escaped.push('\\');
        }
        escaped.push(character);
    }
    escaped
}

#[cfg(test)]
mod tests {
    use super::*;

    fn markdown(block: Block) -> String {
        content(&[block], true).value
    }

    #[test]
    fn a_comment_is_never_markup() {
        let comment = "# a *b* <img src=x> ![c](d) `e` &amp;\n    1. f\r---";
        let expected = "\\# a \\*b\\* \\<img src=x> !\\[c\\](d) \\`e\\` \\&amp;  \n1\\. f  \n\\---";
        assert_eq!(markdown(Block::Comment(comment.into())), expected);
    }

    #[test]
    fn text_keeps_its_code_spans() {
        assert_eq!(markdown(Block::Text("`x * y` is [X], `*".into())), "`x * y` is \\[X\\], \\`\\*");
    }

    #[test]
    fn code_cannot_close_its_fence() {
        assert_eq!(markdown(Block::Code("```\nx".into())), "````pfun\n```\nx\n````");
    }
}
