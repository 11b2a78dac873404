//! Read-back under the weak strategies: a closure is its source, with what it captured substituted.
//!
//! Nothing runs here, so values stay where they are, and the term can share what the heap shares.

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::{NODE_COST, Shown, captured, captured_types, construct, read_type, written_type};
use crate::eval::Halt;
use crate::eval::compile::Passing;
use crate::eval::machine::Machine;
use crate::eval::value::{Tag, Value};
use crate::free::Sort;
use crate::program::{Exhausted, Fuel};
use crate::subst::Substitution;
use crate::term::{Kind, MAX_TERM_SIZE, Scope, Term};

/// In steps, for each node that a substitution rebuilds.
const SUBSTITUTION_COST: u64 = 40;
/// Data this small is quicker to build again than to remember.
const MAX_UNSHARED: usize = 32;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum View {
    /// Data shows the values of its components. It must have been forced, and be finite.
    Forced,
    /// A thunk shows as it was written.
    Written,
    /// Likewise, and the closure of `rec f. λx. e` shows as that term, not unrolled.
    Rolled,
}

type Object = (Value, View);

enum Task {
    Visit(Object),
    /// Its parts are the finished terms from this index on.
    Build(Object, usize),
}

pub struct Reader<'r, 'f> {
    machine: &'r Machine<'r>,
    fuel: &'r mut Fuel<'f>,
    known: FxHashMap<Object, Term>,
    is_cut: bool,
}

/// Whether showing the weak head normal form `value` needs thunks that this run has not kept.
pub fn needs_thunks(machine: &Machine<'_>, value: Value) -> bool {
    machine.passing == Passing::ByNeed && !value.is_data() && !machine.fields(value).is_empty()
}

impl Reader<'_, '_> {
    pub fn read(machine: &Machine<'_>, value: Value, view: View, fuel: &mut Fuel<'_>) -> Result<Shown, Halt> {
        let mut reader = Reader { machine, fuel, known: FxHashMap::default(), is_cut: false };
        // Each finished term has with it how many of its nodes would be built anew if its object came up again.
        let (mut tasks, mut finished) = (vec![Task::Visit((value, view))], Vec::new());
        while let Some(task) = tasks.pop() {
            reader.fuel.spend(NODE_COST)?;
            match task {
                Task::Visit(object) => {
                    let object = reader.settled(object);
                    if let Some(term) = reader.at_hand(object)? {
                        finished.push((term, 1));
                        continue;
                    }
                    // Each waiting task will add a node.
                    if tasks.len() > MAX_TERM_SIZE as usize {
                        return Err(Exhausted::Memory.into());
                    }
                    tasks.push(Task::Build(object, finished.len()));
                    tasks.extend(reader.parts(object).into_iter().rev().map(Task::Visit));
                }
                Task::Build(object, first) => {
                    let unshared = 1 + finished[first..].iter().map(|(_, nodes)| nodes).sum::<usize>();
                    let term = reader.build(object, finished.drain(first..).map(|(term, _)| term))?;
                    if term.size() > MAX_TERM_SIZE {
                        return Err(Exhausted::Memory.into());
                    }
                    if object.0.is_data() && unshared < MAX_UNSHARED {
                        finished.push((term, unshared));
                    } else {
                        reader.known.insert(object, term.clone());
                        finished.push((term, 1));
                    }
                }
            }
        }
        Ok(Shown { term: finished.pop().ok_or(Halt::Unsupported)?.0, is_cut: reader.is_cut })
    }

    /// Only data and unfinished thunks look different when forced. A stuck component shows as written.
    fn settled(&self, (value, view): Object) -> Object {
        let heap = &self.machine.heap;
        match heap.resolve(value) {
            _ if view != View::Forced => (value, view),
            thunk if thunk.is(Tag::THUNK) && heap.field(thunk, 0) == Value::STUCK => (value, View::Written),
            forced if forced.is(Tag::THUNK) || forced.is_data() => (forced, View::Forced),
            forced => (forced, View::Written),
        }
    }

    fn at_hand(&mut self, object @ (value, view): Object) -> Result<Option<Term>, Halt> {
        Ok(match value.tag() {
            Tag::THUNK if view == View::Forced => {
                self.is_cut = true;
                Some(Term::new(Kind::Elided))
            }
            Tag::CONTINUATION => return Err(Halt::Unsupported),
            Tag::CELL => {
                let number = u32::try_from(self.machine.heap.field(value, 1).as_index());
                Some(Term::new(Kind::Location(number.map_err(|_| Exhausted::Memory)?)))
            }
            _ if needs_thunks(self.machine, value) => return Err(Halt::NeedsThunks),
            _ if value.is_pointer() => self.known.get(&object).cloned(),
            _ => self.machine.literal(value),
        })
    }

    fn is_unrolled(&self, (value, view): Object) -> bool {
        let is_rec = || matches!(self.machine.code.sources[value.detail()].written.kind(), Kind::Rec(_));
        value.is(Tag::CLOSURE) && view == View::Written && is_rec()
    }

    /// The objects whose terms go into that of `object`. Types are not among them.
    fn parts(&self, object @ (value, view): Object) -> SmallVec<[Object; 2]> {
        let machine = self.machine;
        match value.tag() {
            _ if self.is_unrolled(object) => smallvec![(value, View::Rolled)],
            Tag::CLOSURE | Tag::THUNK => {
                let captures = machine.code.sources[value.detail()].captures.iter().zip(captured(machine, value));
                let terms = captures.filter(|(variable, _)| variable.sort == Sort::Variable);
                terms
                    .map(|(variable, value)| (*value, if variable.is_rec { View::Rolled } else { View::Written }))
                    .collect()
            }
            _ => {
                let terms = machine.fields(value).iter().filter(|field| written_type(machine, **field).is_none());
                terms.map(|field| (*field, view)).collect()
            }
        }
    }

    fn build(&mut self, object @ (value, _): Object, mut parts: impl Iterator<Item = Term>) -> Result<Term, Halt> {
        let machine = self.machine;
        let mut part = || parts.next().unwrap_or_else(Term::unit);
        match value.tag() {
            Tag::BIG => machine.literal(value).ok_or(Halt::Unsupported),
            Tag::NEUTRAL => Ok(Term::app(part(), part())),
            _ if self.is_unrolled(object) => self.unroll(part()),
            Tag::CLOSURE | Tag::THUNK => {
                let source = &machine.code.sources[value.detail()];
                if let (Tag::CLOSURE, Kind::Int(n)) = (value.tag(), source.written.kind()) {
                    self.fuel.spend(NODE_COST * u64::from(u32::try_from(n).map_err(|_| Exhausted::Memory)?))?;
                    return Ok(Term::church(n).ok_or(Exhausted::Memory)?);
                }
                let variables = source.captures.iter().filter(|variable| variable.sort == Sort::Variable);
                let terms = variables.map(|variable| (variable.name.clone(), part())).collect();
                let types = captured_types(machine, value, self.fuel)?;
                self.substitute(&Substitution::new(terms, types), &source.written)
            }
            Tag::PARTIAL => machine.fields(value)[1..].iter().try_fold(part(), |function, argument| {
                let function = self.unroll(function)?;
                match function.kind() {
                    Kind::Lam(scope) => self.enter(scope, &part()),
                    Kind::TyLam(binder, body) => {
                        let ty = read_type(machine, *argument, self.fuel)?;
                        self.substitute(&Substitution::of_type(binder.name.clone(), ty), body)
                    }
                    // A defined function waits for all its arguments.
                    _ => Ok(Term::app(function, part())),
                }
            }),
            _ => Ok(construct(machine, value, part)),
        }
    }

    fn unroll(&mut self, term: Term) -> Result<Term, Halt> {
        match term.kind() {
            Kind::Rec(scope) | Kind::Fun(scope) => self.enter(scope, &term),
            _ => Ok(term),
        }
    }

    fn enter(&mut self, scope: &Scope, argument: &Term) -> Result<Term, Halt> {
        let bindings = scope.pattern.matching(argument).ok_or(Halt::Unsupported)?;
        self.substitute(&Substitution::of_terms(bindings), &scope.body)
    }

    fn substitute(&mut self, substitution: &Substitution, term: &Term) -> Result<Term, Halt> {
        if substitution.is_empty() {
            return Ok(term.clone());
        }
        let (result, rebuilt) = substitution.apply_noting(term, &mut Vec::new());
        self.fuel.spend(SUBSTITUTION_COST * rebuilt)?;
        Ok(result)
    }
}
