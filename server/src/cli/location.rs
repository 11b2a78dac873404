//! The `FILE:LINE` argument of a subcommand that is about one item.

use std::num::NonZero;
use std::path::PathBuf;
use std::str::FromStr;

use pfun_analysis::TextRange;

use super::Evaluation;
use super::input::Input;
use super::program::Program;
use crate::text::Text;

#[derive(Clone)]
pub struct Location {
    file: PathBuf,
    line: NonZero<u32>,
}

impl FromStr for Location {
    type Err = &'static str;

    fn from_str(argument: &str) -> Result<Location, Self::Err> {
        let location = argument.rsplit_once(':').and_then(|(file, line)| Some((file.into(), line.parse().ok()?)));
        let (file, line) = location.ok_or("give a file and a line number from 1, as in `sheet1.pfun:12`")?;
        Ok(Location { file, line })
    }
}

impl Location {
    /// The program, and the range of the item that covers the line. `Err` is for [`super::complain`].
    pub(super) fn open(&self, evaluation: &Evaluation) -> Result<(Program, TextRange), String> {
        evaluation.memory.enforce("the file");
        let (input, line) = (Input::new(&self.file), self.line);
        let name = input.name();
        let text = Text::new(input.read().map_err(|error| format!("cannot read {name}: {error}"))?.text);
        let range = text.line(line.get() - 1).ok_or(format!("{name} has no line {line}"))?;
        let layout = pfun_syntax::split(text.as_str());
        if layout.is_too_large() {
            return Err(format!("{name} is too large; `pfun check` says why"));
        }
        let item = layout.items.iter().find(|item| item.range.intersect(range).is_some());
        let item = item.ok_or(format!("there is no item on line {line} of {name}"))?;
        Ok((Program::new(input.path(), text.as_str(), evaluation.settings()), item.range))
    }
}
