//! Denotations as captioned tables: the function model for simple types, and the dcpo model for PCF.

mod dcpo;
mod functions;
mod subject;
#[cfg(test)]
mod tests;

pub(crate) use functions::difference;
use pfun_language::Construct;
use pfun_semantics::Kind;
use pfun_semantics::model::{MAX_TYPE_SIZE, Refusal};
use pfun_semantics::print::Style;
use pfun_semantics::program::{Exhausted, Fuel, Program};
use pfun_syntax::TextSize;

use self::subject::Subject;
use crate::body::{Body, Claim};
use crate::claims::hindrance;
use crate::queries::db::{Db, FileId};
use crate::queries::outline::{Item, outline};
use crate::queries::resolve::resolved;
use crate::queries::run::with_program;
use crate::text::type_style;
use crate::{Analysis, Cancellable};

/// The most bytes of a term or type in a caption or a cell.
const CELL_BYTES: usize = 200;
const LARGEST_SIZE: u32 = 64;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct DenotationOptions {
    /// How many elements the base set has (2 by default). In PCF, the largest numeral to try (3 by default).
    pub size: Option<u32>,
    /// In PCF, first arguments for the denotation: `por`, `bot` or a numeral.
    pub arguments: Vec<String>,
    /// An offset in another item, to compare this one with.
    pub against: Option<TextSize>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Denotation {
    Tables(Vec<DenotationTable>),
    /// With the reason, as whole sentences.
    Refused(String),
}

/// All plain text. A caption may stand alone, with no header and no rows.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct DenotationTable {
    pub caption: String,
    pub header: Vec<String>,
    pub rows: Vec<Vec<String>>,
}

impl DenotationTable {
    fn note(caption: impl Into<String>) -> DenotationTable {
        DenotationTable { caption: caption.into(), ..DenotationTable::default() }
    }
}

/// `Err` holds the reason for refusing.
type Tables = Result<Vec<DenotationTable>, String>;

impl Analysis {
    /// Of a term or a type; or a comparison, on a claim that two terms are equivalent. `None` outside every item.
    pub fn denotation(
        &self,
        file: FileId,
        offset: TextSize,
        options: &DenotationOptions,
    ) -> Cancellable<Option<Denotation>> {
        self.with_types(file, |db| {
            let (item, _) = outline(db, file).item_at(offset)?;
            Some(denotation(db, item, options, self.settings.budget))
        })
    }
}

pub(crate) fn denotation<'db>(
    db: &'db dyn Db,
    item: Item<'db>,
    options: &DenotationOptions,
    budget: u64,
) -> Denotation {
    let tables =
        with_program(db, item, item.strategy(db), budget, |program, fuel| tables(db, item, program, options, fuel));
    tables.map_or_else(Denotation::Refused, Denotation::Tables)
}

fn tables<'db>(
    db: &'db dyn Db,
    item: Item<'db>,
    program: Program<'_>,
    options: &DenotationOptions,
    fuel: &mut Fuel<'_>,
) -> Tables {
    let (style, is_pcf) = (style(db, item), program.language.has(Construct::Pcf));
    let size = options.size.unwrap_or(if is_pcf { 3 } else { 2 });
    if size > LARGEST_SIZE {
        return Err(format!("The size {size} is too large. The largest is {LARGEST_SIZE}."));
    }
    if !is_pcf && !options.arguments.is_empty() {
        return Err("Only a denotation in `pcf` can be given arguments.".to_owned());
    }
    let mut terms = terms_of(db, item)?;
    if let Some(offset) = options.against {
        let (other, _) = outline(db, item.file(db)).item_at(offset).ok_or("There is no item to compare with.")?;
        let theirs = terms_of(db, other)?;
        if terms.len() != 1 || theirs.len() != 1 {
            return Err("Only a definition or an expression can be compared with another.".to_owned());
        }
        terms.extend(theirs);
    }
    match &resolved(db, item).body {
        Body::Signature { ty, .. } | Body::TypeAbbreviation { ty, .. } if is_pcf => dcpo::of_type(style, ty),
        Body::Signature { ty, .. } | Body::TypeAbbreviation { ty, .. } => {
            functions::of_type(style, ty.prenex().1, size)
        }
        _ => {
            let subject = Subject::of(db, item, program, &terms, fuel)?;
            let legend: Vec<_> = subject.legend.iter().map(DenotationTable::note).collect();
            let tables = match (is_pcf, terms.len()) {
                (true, _) => dcpo::tables(subject, size, &options.arguments, fuel),
                (false, 1) => functions::of_term(&subject, size, fuel),
                (false, _) => functions::comparison(&subject, options.size, fuel),
            };
            Ok([legend, tables?].concat())
        }
    }
}

/// None for an item that holds a type. A definition is known by its name.
fn terms_of<'db>(db: &'db dyn Db, item: Item<'db>) -> Result<Vec<pfun_semantics::Term>, String> {
    if let Some(hindrance) = hindrance(db, item) {
        return Err(format!("There is no denotation: the item {}.", hindrance.reason(db, item)));
    }
    match &resolved(db, item).body {
        _ if item.language(db).has(Construct::Commands) => Err("There is no model of commands.".to_owned()),
        Body::Definition { name, .. } => Ok(vec![pfun_semantics::Term::new(Kind::Global(name.name.clone()))]),
        Body::Expression(term) => Ok(vec![term.clone()]),
        Body::Assert { claim: Claim::Equivalent(_, left, right), .. } => Ok(vec![left.clone(), right.clone()]),
        Body::Signature { .. } | Body::TypeAbbreviation { .. } => Ok(Vec::new()),
        _ => Err("Only a term, a type or a claim of equivalence has a denotation to show.".to_owned()),
    }
}

fn style<'db>(db: &'db dyn Db, item: Item<'db>) -> Style<'db> {
    type_style(db, item).cut_at(CELL_BYTES)
}

fn brackets(style: Style<'_>, text: &str) -> String {
    format!("{}{text}{}", style.charset.pick("⟦", "[["), style.charset.pick("⟧", "]]"))
}

fn explain(style: Style<'_>, refusal: &Refusal, most_rows: u64) -> String {
    const SCOPE: &str = "It covers functions, base types, Booleans, tuples and sums.";
    match refusal {
        Refusal::Term(term) if matches!(term.kind(), Kind::Rec(_) | Kind::Fun(_)) => {
            "The function model has no meaning for recursion. `#lang pcf` has a model that does.".to_owned()
        }
        Refusal::Term(term) => format!("The function model has no meaning for `{}`. {SCOPE}", style.term(term)),
        Refusal::Type(ty) if ty.size() > MAX_TYPE_SIZE => {
            format!("The type is too large for a model: it has more than {MAX_TYPE_SIZE} symbols.")
        }
        Refusal::Type(ty) => format!("The function model has no finite set for the type `{}`. {SCOPE}", style.ty(ty)),
        Refusal::TooManyRows(rows) => {
            format!("The table would have {rows} rows, and the most is {most_rows}. A smaller size gives fewer.")
        }
        Refusal::TooManyElements(size) => {
            format!("An argument or result lies in a set of {size} elements, which is too many to work with.")
        }
        Refusal::Budget(Exhausted::Steps) => "The budget ran out before the table was complete.".to_owned(),
        Refusal::Budget(Exhausted::Memory) => "The term is too large once its definitions are written out.".to_owned(),
    }
}
