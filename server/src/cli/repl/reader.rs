//! Reads whole entries, from a terminal with editing and history, or from a pipe.

use std::env;
use std::fs;
use std::io::{self, BufRead, IsTerminal, Read};
use std::path::PathBuf;

use pfun_analysis::Language;
use pfun_syntax::SyntaxKind;
use rustyline::DefaultEditor;
use rustyline::error::ReadlineError;

use crate::source::MAX_FILE_SIZE;

pub struct Reader {
    editor: Option<DefaultEditor>,
    history: Option<PathBuf>,
}

enum Line {
    Text(String),
    Interrupted,
    End,
}

impl Reader {
    pub fn new() -> Reader {
        let mut editor = io::stdin().is_terminal().then(|| DefaultEditor::new().ok()).flatten();
        let history = history_file().filter(|_| editor.is_some());
        if let (Some(editor), Some(history)) = (&mut editor, &history) {
            // History is a convenience: on the first run there is none, and some homes are read-only.
            let _ = history.parent().map(fs::create_dir_all);
            let _ = editor.load_history(history);
        }
        Reader { editor, history }
    }

    pub fn is_interactive(&self) -> bool {
        self.editor.is_some()
    }

    /// The next entry that is not blank, or nothing at the end of the input.
    pub fn entry(&mut self, language: Language) -> io::Result<Option<String>> {
        let (mut entry, mut in_block) = (String::new(), false);
        loop {
            let mark = if entry.is_empty() && !in_block { '>' } else { '|' };
            match self.line(&format!("{}{mark} ", language.name()))? {
                Line::End if entry.is_empty() => return Ok(None),
                Line::End => break,
                Line::Interrupted => (entry, in_block) = (String::new(), false),
                Line::Text(line) => match line.trim() {
                    ":{" if entry.is_empty() => in_block = true,
                    ":}" if in_block => break,
                    _ if in_block => entry += &format!("{line}\n"),
                    "" if entry.is_empty() => {}
                    "" => break,
                    _ => {
                        // Indented, the line continues the item whatever it starts with.
                        entry += &if entry.is_empty() { line.trim_start().to_owned() } else { format!("\n  {line}") };
                        if !is_unfinished(language, &entry) {
                            break;
                        }
                    }
                },
            }
        }
        if let (Some(editor), Some(history)) = (&mut self.editor, &self.history) {
            let _ = editor.add_history_entry(entry.trim_end());
            let _ = editor.append_history(history);
        }
        Ok(Some(entry))
    }

    fn line(&mut self, prompt: &str) -> io::Result<Line> {
        let Some(editor) = &mut self.editor else {
            let mut bytes = Vec::new();
            if io::stdin().lock().take(MAX_FILE_SIZE as u64 + 1).read_until(b'\n', &mut bytes)? == 0 {
                return Ok(Line::End);
            }
            let line =
                crate::source::read_from(bytes.as_slice()).map_err(|error| io::Error::other(error.to_string()))?;
            return Ok(Line::Text(line.text.trim_end().to_owned()));
        };
        match editor.readline(prompt) {
            Ok(line) => Ok(Line::Text(line)),
            Err(ReadlineError::Interrupted) => Ok(Line::Interrupted),
            Err(ReadlineError::Eof) => Ok(Line::End),
            Err(error) => Err(io::Error::other(error)),
        }
    }
}

fn history_file() -> Option<PathBuf> {
    let chosen = ["XDG_STATE_HOME", "LOCALAPPDATA"].into_iter().filter_map(env::var_os).find(|path| !path.is_empty());
    let state = chosen.map(PathBuf::from).or_else(|| Some(env::home_dir()?.join(".local/state")))?;
    Some(state.join("pfun/history"))
}

/// Whether more lines could complete `entry`.
fn is_unfinished(language: Language, entry: &str) -> bool {
    use SyntaxKind::*;
    let kinds: Vec<_> = pfun_syntax::tokens(language, entry).map(|token| token.kind).collect();
    let count = |wanted: &[SyntaxKind]| kinds.iter().filter(|kind| wanted.contains(kind)).count();
    match kinds.first() {
        None | Some(Colon | LangDirective | StrategyDirective | ImportDirective) => return false,
        Some(StepsDirective) => return true,
        _ => {}
    }
    // By the layout rule, a next line joins an item whose last token cannot end it.
    let items = |text: &str| pfun_syntax::split(&format!("#lang {}\n{text}", language.name())).items.len();
    count(&[LParen, LBracket]) > count(&[RParen, RBracket])
        || count(&[LetKw]) > count(&[InKw])
        || count(&[IfKw]) > count(&[ElseKw])
        || items(&format!("{entry}\n0")) == items(entry)
}
