//! What hover says of a pure λ-term.

use pfun_semantics::de_bruijn::nameless;
use pfun_semantics::free::Sort;
use pfun_semantics::normal_form::{NormalForm, normal_form};
use pfun_semantics::subst::Substitution;
use pfun_semantics::term::Part;
use pfun_semantics::typing::{Detail, Problem, check_term};
use pfun_semantics::unfold::Unfolder;
use pfun_semantics::{Kind, Name, Term, Type};
use rustc_hash::FxHashMap;

use super::hover::variables;
use crate::queries::db::Db;
use crate::queries::outline::Item;
use crate::queries::run::FileDefinitions;
use crate::text::{Block, type_style};

/// A larger term, with its abbreviations unfolded, is not examined.
const MAX_SIZE: u32 = 20_000;

pub(super) fn describe<'db>(db: &'db dyn Db, item: Item<'db>, term: &Term) -> Vec<Block> {
    let (language, style) = (item.language(db), type_style(db, item));
    let scopes = term
        .subterms()
        .flat_map(Term::parts)
        .filter_map(|part| if let Part::Scope(scope) = part { Some(scope) } else { None });
    let mut blocks =
        vec![variables("Bound", scopes.flat_map(|scope| scope.pattern.binders()).map(|binder| &binder.name))];
    let unfolded = Unfolder::new(language, &FileDefinitions::new(db, item.file(db)), MAX_SIZE).unfold(term);
    let Some(unfolded) =
        unfolded.filter(|term| !term.subterms().any(|part| matches!(part.kind(), Kind::Error(_) | Kind::Hole(_))))
    else {
        return blocks;
    };
    let shown = if matches!(term.kind(), Kind::Int(_)) { &unfolded } else { term };
    blocks.extend([Block::Text("With de Bruijn indices:".to_owned()), Block::Code(style.term(&nameless(shown)))]);
    blocks.push(Block::Text(normal_forms(&unfolded).to_owned()));

    // The checker gives one type to each free variable, so those bound further out are made free. The blank keeps
    // them apart from any that are free already.
    let outer = unfolded
        .free()
        .of_sort(Sort::Variable)
        .map(|name| (name.clone(), Term::new(Kind::Free(format!(" {name}").into()))));
    let open = Substitution::of_terms(outer.collect()).apply(&unfolded);
    let checked = check_term(language, &open, &FxHashMap::<Name, Type>::default(), Detail::Summary);
    match checked.errors.first().map(|error| &error.problem) {
        None => blocks.extend([Block::Text("Principal simple type:".to_owned()), Block::Code(style.ty(&checked.ty))]),
        Some(Problem::TooLarge) => {}
        Some(_) => blocks.push(Block::Text("It has no simple type.".to_owned())),
    }
    blocks
}

fn normal_forms(term: &Term) -> &'static str {
    match normal_form(term) {
        Some(NormalForm::BetaEta) => "In βη-normal form, and so in β-normal, head normal and weak head normal form.",
        Some(NormalForm::Beta) => {
            "In β-normal form, and so in head normal and weak head normal form. It has an η-redex."
        }
        Some(NormalForm::Head) => "In head normal form, and so in weak head normal form. It has a β-redex.",
        Some(NormalForm::WeakHead) => "In weak head normal form only: there is a β-redex at the head of its body.",
        None => "In no normal form: there is a β-redex at its head.",
    }
}
