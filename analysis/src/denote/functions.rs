//! The function model in words and tables.

use pfun_semantics::model::functions::{MAX_ROWS, Row, Search, Signature, search, table};
use pfun_semantics::model::{Refusal, Set};
use pfun_semantics::print::Style;
use pfun_semantics::program::{Fuel, Program};
use pfun_semantics::{Constructor, Term, Type, TypeKind};

use super::subject::Subject;
use super::{DenotationTable, Tables, brackets, explain};
use crate::queries::db::Db;
use crate::queries::outline::Item;
use crate::text::counted;

/// The sizes of the base set at which a difference is looked for, unless one is chosen.
const SEARCHED_SIZES: [u32; 3] = [2, 3, 4];
const MOST_LISTED: u64 = 256;

/// "Over the base set {0, 1}, ", if the type has any use for one.
fn over(style: Style<'_>, ty: &Type, size: u32) -> String {
    let is_base =
        |kind: &TypeKind| matches!(kind, TypeKind::Var(_) | TypeKind::Opaque(_) | TypeKind::Con(Constructor::Iota, _));
    let elements = match size {
        0..=4 => (0..size).map(|element| element.to_string()).collect::<Vec<_>>().join(", "),
        _ => format!("0, {}, {}", style.charset.pick("…", "..."), size - 1),
    };
    if ty.any(&is_base) { format!("Over the base set {{{elements}}}, ") } else { "In the function model, ".to_owned() }
}

fn size_of(style: Style<'_>, ty: &Type, size: u32) -> Result<(Set, String), String> {
    let set = Set::of(ty, size).map_err(|refusal| explain(style, &refusal, MAX_ROWS))?;
    let elements = counted(set.size_in_figures(), "element");
    Ok((set, format!("{}{} has {elements}.", over(style, ty, size), brackets(style, &style.ty(ty)))))
}

pub(super) fn of_type(style: Style<'_>, ty: &Type, size: u32) -> Tables {
    let (set, caption) = size_of(style, ty, size)?;
    Ok(vec![match set.size().filter(|count| (1..=MOST_LISTED).contains(count)) {
        Some(count) => {
            let rows = (0..count).map(|element| vec![set.show(element, style.charset)]).collect();
            DenotationTable { caption, header: vec!["element".to_owned()], rows }
        }
        None => DenotationTable::note(caption),
    }])
}

fn cells(style: Style<'_>, signature: &Signature, row: &Row) -> Vec<String> {
    let arguments =
        signature.parameters.iter().zip(&row.arguments).map(|(set, element)| set.show(*element, style.charset));
    arguments.chain(row.results.iter().map(|element| signature.result.show(*element, style.charset))).collect()
}

pub(super) fn of_term(subject: &Subject<'_>, size: u32, fuel: &mut Fuel<'_>) -> Tables {
    let style = subject.style;
    let (_, size_note) = size_of(style, subject.own_type(), size)?;
    let refuse = |refusal| match refusal {
        Refusal::TooManyRows(_) => format!("{} {size_note}", explain(style, &refusal, MAX_ROWS)),
        _ => explain(style, &refusal, MAX_ROWS),
    };
    let signature = Signature::of(&subject.ty, size).map_err(refuse)?;
    let rows = table(style.language, &subject.terms, &signature, fuel).map_err(refuse)?;
    let which = if rows.is_empty() { "has no arguments to show" } else { "is this one" };
    let caption = format!("{size_note} {} {which}.{}", brackets(style, &subject.labels[0]), subject.valuation_note());
    let rows = rows.iter().map(|row| cells(style, &signature, row)).collect();
    Ok(vec![DenotationTable { caption, header: subject.header(), rows }])
}

fn searched(subject: &Subject<'_>, size: u32, fuel: &mut Fuel<'_>) -> Result<(Signature, Search), Refusal> {
    let signature = Signature::of(&subject.ty, size)?;
    let found = search(subject.style.language, &subject.terms, &signature, fuel)?;
    Ok((signature, found))
}

pub(super) fn comparison(subject: &Subject<'_>, chosen: Option<u32>, fuel: &mut Fuel<'_>) -> Tables {
    let (style, mut tables) = (subject.style, Vec::new());
    let mut sizes = chosen.map_or(SEARCHED_SIZES.to_vec(), |size| vec![size]);
    sizes.dedup_by_key(|size| over(style, &subject.ty, *size));
    for size in sizes {
        let over = over(style, &subject.ty, size);
        let finding = match searched(subject, size, fuel) {
            Ok((signature, Search::Differ(row))) => {
                let caption = format!("{over}the denotations differ.{}", subject.valuation_note());
                tables.push(DenotationTable {
                    caption,
                    header: subject.header(),
                    rows: vec![cells(style, &signature, &row)],
                });
                return Ok(tables);
            }
            Ok((_, Search::Agree)) => "the denotations are equal".to_owned(),
            Ok((signature, Search::AgreeOnSome(count))) => {
                format!("they agree on {count} tries among {} lists of arguments", signature.inputs().size_in_figures())
            }
            Err(refusal) if tables.is_empty() => return Err(explain(style, &refusal, MAX_ROWS)),
            Err(_) => "the search is too large".to_owned(),
        };
        tables.push(DenotationTable::note(format!("{over}{finding}.")));
    }
    if over(style, &subject.ty, 0) != over(style, &subject.ty, 1) {
        tables.push(DenotationTable::note(
            "That proves nothing about other base sets. If `=be=` holds, they are equal over all.",
        ));
    }
    Ok(tables)
}

/// A sentence on where two simply typed terms differ, if a short search finds a place.
pub(crate) fn difference<'db>(
    db: &'db dyn Db,
    item: Item<'db>,
    program: Program<'_>,
    terms: &[Term],
    fuel: &mut Fuel<'_>,
) -> Option<String> {
    let subject = Subject::of(db, item, program, terms, fuel).ok()?;
    SEARCHED_SIZES.into_iter().find_map(|size| {
        let Ok((signature, Search::Differ(row))) = searched(&subject, size, fuel) else { return None };
        let (cells, inputs) = (cells(subject.style, &signature, &row), subject.inputs());
        let given: Vec<_> = inputs.iter().zip(&cells).map(|(name, cell)| format!("`{name} = {cell}`")).collect();
        let [.., left, right] = &cells[..] else { return None };
        let over = over(subject.style, &subject.ty, size);
        (!given.is_empty())
            .then(|| format!("{over}with {}, the left gives `{left}` and the right `{right}`.", given.join(", ")))
    })
}
