//! `pfun derive`.

use std::num::NonZero;

use pfun_analysis::{Content, Query, View};

use super::Status;
use super::output::{Output, complain};
use super::working::{self, Common, Form, made};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  pfun derive sheet.pfun:12
  pfun derive sheet.pfun:12 --kind evaluation --latex > tree.tex
  pfun derive sheet.pfun:12 --kind phi
  pfun derive loop.pfun:4 --step 7 --html > step.html")]
pub struct Arguments {
    #[command(flatten)]
    common: Common,
    /// What to derive [default: typing, or in an untyped language evaluation]
    #[arg(long, ignore_case = true, value_parser = ["typing", "evaluation", "closures", "step", "phi", "w"])]
    kind: Option<String>,
    /// Justify this step of the trace
    #[arg(long, value_name = "N")]
    step: Option<NonZero<usize>>,
    /// Show the tree above one premise: `2.1` is the first premise of the second
    #[arg(long, value_name = "N.N", value_delimiter = '.')]
    premise: Vec<NonZero<usize>>,
}

pub fn run(arguments: &Arguments, output: &mut Output) -> Status {
    derive(arguments, output).unwrap_or_else(complain)
}

fn derive(arguments: &Arguments, output: &mut Output) -> Result<Status, String> {
    let (program, item) = arguments.common.open()?;
    let (analysis, file) = (&program.analysis, program.file);
    let view =
        match (arguments.kind.as_ref().and_then(|kind| View::from_id(&kind.to_ascii_lowercase())), arguments.step) {
            (None | Some(View::Step), Some(_)) => View::Step,
            (Some(_), Some(_)) => return Err("`--step` goes only with `--kind step`".to_owned()),
            (Some(view), None) => view,
            (None, None) => {
                let suited =
                    analysis.views(file, item.start()).ok().flatten().map(|found| found.views).unwrap_or_default();
                let mut preferred = [View::Typing, View::Evaluation, View::Step].into_iter();
                preferred.find(|view| suited.contains(view)).unwrap_or(View::Evaluation)
            }
        };
    let query = Query {
        step: arguments.step.map_or(1, NonZero::get),
        path: arguments.premise.iter().map(|number| number.get() - 1).collect(),
        ..arguments.common.query(view)
    };
    let (working, form) = (made(analysis.working(file, item.start(), &query))?, arguments.common.form());
    let status = working::print(&program, &working, form, output)?;
    if form == Form::Text && matches!(&working.content, Content::Tree(tree) if tree.nodes().any(|node| node.is_cut)) {
        output.line("`--limit N` shows N nodes, and `--premise 2.1` the tree above one premise.");
    }
    Ok(status)
}
