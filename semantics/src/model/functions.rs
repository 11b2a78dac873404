//! The function model: a closed, simply typed term as a table.

use pfun_language::{Language, Numerals};

use super::interpret::{Valuation, Value, apply, denote, element, is_interpreted, number};
use super::{Refusal, Set, choices, uncurried};
use crate::program::Fuel;
use crate::term::Term;
use crate::types::Type;

pub const MAX_ROWS: u64 = 4_096;

/// The sets that a curried function takes and gives, over one base set.
#[derive(Clone, Debug)]
pub struct Signature {
    pub parameters: Vec<Set>,
    pub result: Set,
}

/// Elements by their numbers.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Row {
    pub arguments: Vec<u64>,
    /// One for each term.
    pub results: Vec<u64>,
}

impl Signature {
    pub fn of(ty: &Type, base: u32) -> Result<Signature, Refusal> {
        Set::of(ty, base)?;
        let (parameters, result) = uncurried(ty);
        let parameters = parameters.into_iter().map(|ty| Set::of(ty, base)).collect::<Result<_, _>>()?;
        Ok(Signature { parameters, result: Set::of(result, base)? })
    }

    /// The set of all lists of arguments.
    pub fn inputs(&self) -> Set {
        Set::product(self.parameters.clone())
    }

    fn sizes(&self) -> Result<Vec<u64>, Refusal> {
        if self.inputs().size() == Some(0) { Ok(vec![0]) } else { self.parameters.iter().map(Set::counted).collect() }
    }

    fn row(&self, functions: &[Value], arguments: Vec<u64>, fuel: &mut Fuel<'_>) -> Result<Row, Refusal> {
        let mut result = |function: &Value| {
            let mut given = self.parameters.iter().zip(&arguments);
            let value =
                given.try_fold(function.clone(), |function, (set, n)| apply(&function, element(set, *n), fuel))?;
            number(&value, &self.result, fuel)
        };
        let results = functions.iter().map(&mut result).collect::<Result<_, _>>()?;
        Ok(Row { arguments, results })
    }
}

/// The terms are closed, with their definitions written out.
fn denotations(language: Language, terms: &[Term], fuel: &mut Fuel<'_>) -> Result<Vec<Value>, Refusal> {
    let is_church = language.spec().numerals == Numerals::Church;
    if let Some(foreign) = terms.iter().flat_map(Term::subterms).find(|term| !is_interpreted(term, is_church)) {
        return Err(Refusal::Term(foreign.clone()));
    }
    terms.iter().map(|term| denote(term, &Valuation::default(), fuel)).collect()
}

/// A row for every list of arguments.
pub fn table(
    language: Language,
    terms: &[Term],
    signature: &Signature,
    fuel: &mut Fuel<'_>,
) -> Result<Vec<Row>, Refusal> {
    let (functions, inputs) = (denotations(language, terms, fuel)?, signature.inputs());
    if inputs.size().is_none_or(|rows| rows > MAX_ROWS) {
        return Err(Refusal::TooManyRows(inputs.size_in_figures()));
    }
    choices(&signature.sizes()?, MAX_ROWS).map(|arguments| signature.row(&functions, arguments, fuel)).collect()
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Search {
    Differ(Row),
    /// On every list of arguments.
    Agree,
    /// On this many scattered lists of arguments, which are not all.
    AgreeOnSome(u64),
}

/// Looks for arguments on which the terms do not all agree.
pub fn search(
    language: Language,
    terms: &[Term],
    signature: &Signature,
    fuel: &mut Fuel<'_>,
) -> Result<Search, Refusal> {
    let functions = denotations(language, terms, fuel)?;
    for arguments in choices(&signature.sizes()?, MAX_ROWS) {
        let row = signature.row(&functions, arguments, fuel)?;
        if row.results.windows(2).any(|pair| pair[0] != pair[1]) {
            return Ok(Search::Differ(row));
        }
    }
    let is_whole = signature.inputs().size().is_some_and(|rows| rows <= MAX_ROWS);
    Ok(if is_whole { Search::Agree } else { Search::AgreeOnSome(MAX_ROWS) })
}
