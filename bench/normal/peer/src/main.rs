//! Reads one of the `.pfun` files beside this crate, reduces its expression in normal order with the `lambda_calculus`
//! crate, and prints the number whose Church numeral results.

use std::collections::HashMap;
use std::error::Error;

use lambda_calculus::{Classic, NOR, Term, parse};

/// The crate recurses over terms, and these are a million deep.
const STACK_BYTES: usize = 4 << 30;

type Failure = Box<dyn Error + Send + Sync>;

fn main() -> Result<(), Failure> {
    let path = std::env::args().nth(1).ok_or("usage: normal-form-peer FILE.pfun")?;
    let source = std::fs::read_to_string(path)?;
    let worker = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(move || normalise(&source))?;
    println!("{}", worker.join().map_err(|_| "the reduction panicked")??);
    Ok(())
}

fn normalise(source: &str) -> Result<usize, Failure> {
    let mut abbreviations = HashMap::new();
    for line in source.lines().filter(|line| !line.starts_with(['-', '#'])) {
        match line.split_once(" = ") {
            Some((name, body)) => drop(abbreviations.insert(name, expand(body, &abbreviations))),
            None => {
                let mut term = parse(&expand(line, &abbreviations), Classic)?;
                term.reduce(NOR, 0);
                return count(&term);
            }
        }
    }
    Err("the file has no expression".into())
}

/// Writes out abbreviations and numerals. No binder in these files hides an abbreviation.
fn expand(text: &str, abbreviations: &HashMap<&str, String>) -> String {
    let spaced = text.replace('(', "( ").replace(')', " )");
    let word = |word: &str| match (abbreviations.get(word), word.parse::<usize>()) {
        (Some(body), _) => format!("({body})"),
        (_, Ok(n)) => format!("(λf.λx.{}x{})", "f (".repeat(n), ")".repeat(n)),
        _ => word.to_owned(),
    };
    spaced.split_whitespace().map(word).collect::<Vec<_>>().join(" ")
}

fn count(numeral: &Term) -> Result<usize, Failure> {
    let body = numeral.unabs_ref()?.unabs_ref()?;
    Ok(std::iter::successors(Some(body), |term| term.rhs_ref().ok()).count() - 1)
}
