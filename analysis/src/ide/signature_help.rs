//! Signature help: the type of the function whose argument is being written.

use std::ops::Range;

use pfun_semantics::typing::type_of_builtin;
use pfun_semantics::{Builtin, Constructor, Kind, Term, Type, TypeKind};
use pfun_syntax::TextSize;

use super::comments::documentation_of;
use super::hover::summary;
use super::probe::{Probe, word_at};
use crate::body::Body;
use crate::occurrences::{ancestors, locals_at};
use crate::queries::db::{Db, FileId};
use crate::queries::infer::shown_type;
use crate::queries::outline::Item;
use crate::queries::resolve::predefined;
use crate::queries::scope::scope;
use crate::text::type_style;
use crate::{Analysis, Cancellable};

const MOST_PARAMETERS: usize = 100;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SignatureHelp {
    pub label: String,
    /// Byte ranges of `label`.
    pub parameters: Vec<Range<usize>>,
    pub active: usize,
    pub comment: Option<String>,
}

impl Analysis {
    pub fn signature_help(&self, file: FileId, offset: TextSize) -> Cancellable<Option<SignatureHelp>> {
        self.with_types(file, |db| {
            let number = || {
                super::cursor::Cursor::at(db, file, offset).and_then(|cursor| {
                    let term = cursor.term(db).filter(|term| matches!(term.kind(), Kind::Int(_)))?;
                    Some(cursor.item.range_of(db, term.id()))
                })
            };
            let probe = Probe::new(db, file, word_at(db, file, offset).or_else(number)?)?;
            let ancestors = ancestors(&probe.body, probe.marker()?.id);
            let mut calls = ancestors
                .windows(2)
                .rev()
                .filter(|pair| matches!(pair[0].kind(), Kind::App(_, argument) if argument.is_same_node(pair[1])));
            calls.find_map(|call| help(db, &probe, call[0]))
        })
    }
}

/// `call` ends with the argument that holds the cursor.
fn help<'db>(db: &'db dyn Db, probe: &Probe<'db>, call: &Term) -> Option<SignatureHelp> {
    let ((head, arguments), item) = (call.spine(), probe.item);
    let (Kind::Var(name) | Kind::Global(name)) = head.kind() else { return None };
    let (mut label, mut parameters) = (name.to_string(), Vec::new());
    let mut add = |label: &mut String, parameter: &str| {
        parameters.push(label.len()..label.len() + parameter.len());
        label.push_str(parameter);
    };
    let declared =
        scope(db, item.file(db)).values.get(name).copied().filter(|_| matches!(head.kind(), Kind::Global(_)));
    let builtin = Builtin::from_name(name).filter(|_| {
        declared.is_none() && matches!(head.kind(), Kind::Global(_)) && predefined(item.language(db), name).is_some()
    });
    if item.language(db).is_typed() {
        let local = || {
            locals_at(&probe.body, head.id()).into_iter().find(|binder| binder.name == *name).map(|binder| binder.id)
        };
        let known = declared.and_then(|declared| shown_type(db, declared.item()?)).or(builtin.map(type_of_builtin));
        let ty = known.or_else(|| probe.table.types.get(&local().unwrap_or(head.id())).cloned())?;
        let (style, mut rest) = (type_style(db, item), ty.prenex().1);
        label.push_str(" :: ");
        for _ in 0..MOST_PARAMETERS {
            let Some([from, to]) = rest.arguments_of(Constructor::Arrow) else { break };
            add(&mut label, &bracketed_if_needed(style.ty(from), from));
            label.push_str(style.charset.pick(" → ", " -> "));
            rest = to;
        }
        label.push_str(&style.ty(rest));
    } else {
        for parameter in written_parameters(db, declared?.definition?) {
            label.push(' ');
            add(&mut label, parameter);
        }
    }
    let comment = declared
        .and_then(|declared| documentation_of(db, declared))
        .or(builtin.map(|builtin| summary(builtin).to_owned()));
    (arguments.len() <= parameters.len()).then(|| SignatureHelp {
        label,
        parameters,
        active: arguments.len() - 1,
        comment,
    })
}

fn bracketed_if_needed(printed: String, ty: &Type) -> String {
    let is_open_ended = ty.is(Constructor::Arrow) || matches!(ty.shape(), TypeKind::Bind(..));
    if is_open_ended && printed.contains(' ') { format!("({printed})") } else { printed }
}

fn written_parameters<'db>(db: &'db dyn Db, definition: Item<'db>) -> Vec<&'db str> {
    let Body::Definition { term, .. } = &definition.lowered(db).body else { return Vec::new() };
    let scope_of = |term: &'db Term| if let Kind::Lam(scope) = term.kind() { Some(scope) } else { None };
    let scopes = std::iter::successors(scope_of(term), |scope| scope_of(&scope.body));
    scopes.take(MOST_PARAMETERS).map(|scope| definition.text_of(db, scope.pattern.id())).collect()
}
