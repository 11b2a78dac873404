//! `pfun repl`.

mod reader;
mod session;

use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};

use clap::builder::PossibleValuesParser;
use pfun_analysis::{Canceller, Evaluate, Language, Settings};
use reader::Reader;
use session::{Session, Submission};

use super::input::Input;
use super::outcome::Outcome;
use super::output::{BOLD, DIM, Output, complain, harmless};
use super::program::Program;
use super::{Evaluation, Status, render};
use crate::worker;

const HELP: &str = "\
Enter an expression to evaluate it, or a definition to keep it. A new definition replaces an earlier one.
An unfinished line continues on the next, and an empty line ends it. Ctrl-C stops an evaluation.

  :type EXPRESSION   Show a type without evaluating
  :load FILE         Start again with a file's language and definitions
  :reload            Load that file again
  :lang [NAME]       Show the languages, or start again in one
  :strategy [NAME]   Show the strategies, or switch to one
  :list              Show the definitions
  :{ ... :}          Enter several lines at once, such as definitions that use each other
  :help, :quit       Short forms: :t :l :r :s :h :q";

#[derive(clap::Args)]
#[command(after_help = HELP)]
pub struct Arguments {
    /// A file to load first
    #[arg(conflicts_with = "lang")]
    file: Option<PathBuf>,
    /// The language to start in
    #[arg(long, value_name = "NAME", value_parser = PossibleValuesParser::new(Language::ALL.map(Language::name)))]
    lang: Option<String>,
    #[command(flatten)]
    evaluation: Evaluation,
}

struct Repl<'a> {
    session: Session,
    settings: Settings,
    loaded: Option<PathBuf>,
    /// What Ctrl-C stops.
    running: Arc<Mutex<Option<Canceller>>>,
    output: &'a mut Output,
}

/// `Err` is a complaint about a command.
type Done = Result<Status, String>;

pub fn run(arguments: &Arguments, output: &mut Output) -> Status {
    arguments.evaluation.memory.enforce("the session");
    let language = arguments.lang.as_deref().and_then(Language::from_name).unwrap_or_default();
    let (session, settings) = (Session::new(language), arguments.evaluation.settings());
    let mut repl = Repl { session, settings, loaded: None, running: Arc::default(), output };
    let mut reader = Reader::new();
    let (running, is_interactive) = (repl.running.clone(), reader.is_interactive());
    // Where no handler can be set, Ctrl-C ends the process as usual.
    let _ = ctrlc::set_handler(move || {
        running.lock().unwrap_or_else(PoisonError::into_inner).iter().for_each(Canceller::cancel);
    });
    if is_interactive {
        repl.output.line(format_args!("pfun {}. Enter :help for help, and :quit to leave.", env!("CARGO_PKG_VERSION")));
    }
    let mut status =
        arguments.file.clone().map_or(Ok(Status::Success), |file| repl.load(file)).unwrap_or_else(complain);
    while !repl.output.is_closed() {
        let entry = match reader.entry(repl.session.language) {
            Ok(Some(entry)) if !matches!(entry.trim(), ":q" | ":quit") => entry,
            Ok(_) => break,
            Err(error) => return complain(format_args!("cannot read the input: {error}")),
        };
        status = status.max(worker::catch_panic(|| repl.enter(&entry)).flatten().unwrap_or_else(complain));
    }
    // A person has seen each error already. A script has only the status.
    if is_interactive { Status::Success } else { status }
}

impl Repl<'_> {
    fn enter(&mut self, entry: &str) -> Done {
        let trimmed = entry.trim();
        let (word, rest) = trimmed.split_once(char::is_whitespace).unwrap_or((trimmed, ""));
        match (word, rest.trim()) {
            (":t" | ":type", "") => Err("`:type` needs an expression, as in `:type fn x. x`".to_owned()),
            (":t" | ":type", expression) => self.show_type(expression),
            (":l" | ":load", "") => Err("`:load` needs a file, as in `:load sheet1.pfun`".to_owned()),
            (":l" | ":load", file) => self.load(file.trim_matches('"').into()),
            (":r" | ":reload", "") => self.load(self.loaded.clone().ok_or("no file has been loaded")?),
            (":lang" | "#lang", name) if !name.contains('\n') => self.switch_language(name),
            (":s" | ":strategy" | "#strategy", name) if !name.contains('\n') => self.switch_strategy(name),
            (":list", "") => self.say(&harmless(&self.session.declarations())),
            (":h" | ":help" | ":?", _) => self.say(HELP),
            _ if word.starts_with(':') => Err(format!("`{trimmed}` is not a command; enter `:help` for the list")),
            _ => self.submit(entry),
        }
    }

    fn say(&mut self, text: &str) -> Done {
        self.output.line(text.trim_end());
        Ok(Status::Success)
    }

    fn examine(&self, name: String, program: &Program, evaluate: Evaluate) -> Result<Outcome, String> {
        let set_running = |canceller| *self.running.lock().unwrap_or_else(PoisonError::into_inner) = canceller;
        set_running(Some(program.analysis.canceller()));
        let outcome = Outcome::of_program(name, program, evaluate);
        set_running(None);
        outcome.map_err(|_| "interrupted".to_owned())
    }

    /// Shows the diagnostics of what was entered, and returns the rest of what there is to say about it.
    fn try_out(&mut self, submission: &Submission, evaluate: Evaluate) -> Result<(Outcome, Outcome), String> {
        let program = Program::new(&self.session.path(), &submission.text, self.settings);
        let whole = self.examine("<input>".to_owned(), &program, evaluate)?;
        let (earlier, entered) = submission.separate(whole);
        self.output.print(&render::diagnostics(&entered));
        Ok((earlier, entered))
    }

    fn submit(&mut self, entry: &str) -> Done {
        let submission = self.session.submit(entry);
        let (earlier, entered) = self.try_out(&submission, Evaluate::From(submission.start))?;
        if entered.status() != Status::Success {
            return Ok(entered.status());
        }
        for item in &entered.items {
            let (ty, result) = (render::item_type(item), render::item_result(item));
            match (&item.name, result) {
                (Some(name), None) => self.output.line(format_args!("{BOLD}{}{BOLD:#}{ty}", harmless(name))),
                (Some(name), Some(result)) => {
                    self.output.line(format_args!("{BOLD}{}{BOLD:#}{ty} {result}", harmless(name)))
                }
                (None, Some(result)) if item.result.as_ref().is_some_and(|result| result.outcome != "value") => {
                    self.output.line(result)
                }
                (None, result) => self.output.line(format_args!("{}{ty}", result.unwrap_or_default())),
            }
        }
        if !entered.claims.is_empty() {
            self.output.line(render::claims(&entered));
        }
        for note in self.session.accept(submission, &earlier) {
            self.output.line(format_args!("{BOLD}note{BOLD:#}: {}", harmless(&note)));
        }
        Ok(Status::Success)
    }

    fn show_type(&mut self, expression: &str) -> Done {
        let language = self.session.language;
        if !language.is_typed() {
            return Err(format!("`{}` has no types", language.name()));
        }
        let (_, entered) = self.try_out(&self.session.submit(expression), Evaluate::ClaimsOnly)?;
        for item in entered.items.iter().filter(|_| entered.status() == Status::Success) {
            let source = item.name.as_deref().unwrap_or(&entered.source.text.as_str()[item.range]);
            self.output.line(format_args!("{}{}", harmless(source), render::item_type(item)));
        }
        Ok(entered.status())
    }

    fn load(&mut self, file: PathBuf) -> Done {
        let input = Input::Named(file.clone());
        let text = input.read().map_err(|error| format!("cannot load {}: {error}", input.name()))?.text;
        let outcome = self.examine(input.name(), &Program::new(&file, &text, self.settings), Evaluate::ClaimsOnly)?;
        self.output.print(&render::diagnostics(&outcome));
        self.output.line(format_args!("{}: {}", render::file_name(&outcome), render::tally(&outcome)));
        self.session = Session::of_file(&file, &outcome);
        self.loaded = Some(file);
        Ok(outcome.status())
    }

    fn switch_language(&mut self, name: &str) -> Done {
        if name.is_empty() {
            let choices = Language::ALL.map(|language| (language.name(), language.spec().summary));
            return self.say(&menu(&choices, self.session.language.name()));
        }
        let language =
            Language::from_name(name).ok_or(format!("there is no language `{name}`; enter `:lang` for the list"))?;
        if language != self.session.language {
            let earlier = std::mem::replace(&mut self.session, Session::new(language));
            if !earlier.declarations().is_empty() {
                return self.say(&format!("The language is now {name}, and the earlier definitions are gone."));
            }
        }
        self.say(&format!("The language is now {name}."))
    }

    fn switch_strategy(&mut self, name: &str) -> Done {
        let language = self.session.language;
        let strategies = language.spec().strategies;
        let first = strategies.first().ok_or(format!("`{}` has no strategies", language.name()))?;
        if name.is_empty() {
            let choices: Vec<_> = strategies.iter().map(|strategy| (strategy.name(), strategy.summary())).collect();
            return self.say(&menu(&choices, self.session.strategy.unwrap_or(*first).name()));
        }
        let strategy = language.strategy_named(name);
        let unknown = format!("`{}` has no strategy `{name}`; enter `:strategy` for the list", language.name());
        self.session.strategy = Some(strategy.ok_or(unknown)?);
        self.say(&format!("The strategy is now {name}."))
    }
}

fn menu(choices: &[(&str, &str)], current: &str) -> String {
    let width = choices.iter().map(|(name, _)| name.len()).max().unwrap_or(0);
    let line = |(name, summary): &(&str, &str)| {
        format!("{} {name:width$}  {DIM}{summary}{DIM:#}\n", if *name == current { '*' } else { ' ' })
    };
    choices.iter().map(line).collect()
}
