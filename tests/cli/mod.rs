mod check;
mod encodings;
mod fmt;
mod repl;
mod run;
mod working;
