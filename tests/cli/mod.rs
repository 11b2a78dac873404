mod check;
mod denote;
mod encodings;
mod fmt;
mod repl;
mod run;
mod working;
