//! Normalisation by evaluation: a function's body is found by applying it to a fresh variable.
//!
//! The normal form is first listed flat, in preorder, with numbers for its variables. Names can be chosen only once it
//! is known which variables each body uses.

use super::naming::Variables;
use super::{NODE_COST, captured_types, construct, instantiate, read_type, written_type};
use crate::eval::Halt;
use crate::eval::machine::Machine;
use crate::eval::value::{Tag, Value};
use crate::free::Sort;
use crate::name::Binder;
use crate::program::{Exhausted, Fuel};
use crate::stack::deep;
use crate::term::{Kind, MAX_TERM_SIZE, Pattern, Scope, Term};
use crate::types::Type;

enum Node {
    Variable(u32),
    Application,
    /// An application with its function, a variable. A numeral is little else.
    Applied(u32),
    /// The next of the listing's others.
    Other,
}

/// The rarer nodes, kept apart so that the list stays small.
enum Other {
    Leaf(Term),
    /// Only its tag and detail are used, which a collection does not change.
    Data(Value),
    /// The pattern's binders are the variables from `first` on.
    Abstraction {
        pattern: Pattern,
        first: usize,
        annotation: Option<Type>,
    },
    TypeAbstraction(usize),
    TypeApplication(Type),
}

pub fn of(machine: &mut Machine<'_>, value: Value, fuel: &mut Fuel<'_>) -> Result<Term, Halt> {
    machine.held = vec![value];
    let mut listing =
        Listing { machine, nodes: Vec::new(), others: Vec::new(), variables: Variables::default(), size: 0 };
    while let Some(value) = listing.machine.held.pop() {
        let value = listing.machine.force(value, fuel)?;
        listing.add(value, fuel)?;
        listing.variables.close_scopes(listing.machine.held.len(), listing.nodes.len());
    }
    // Only the code is still needed, and the term may want the memory.
    listing.machine.forget_values();
    listing.variables.choose_names(fuel)?;
    listing.build(fuel)
}

struct Listing<'m, 'p> {
    /// Its held values are the subterms still to be listed, the next one last.
    machine: &'m mut Machine<'p>,
    nodes: Vec<Node>,
    others: Vec<Other>,
    variables: Variables,
    size: u64,
}

impl Listing<'_, '_> {
    fn add(&mut self, value: Value, fuel: &mut Fuel<'_>) -> Result<(), Halt> {
        self.grow(1)?;
        fuel.spend(NODE_COST / 2)?;
        let machine = &mut *self.machine;
        let node = match value.tag() {
            Tag::VARIABLE => Node::Variable(self.used(value)),
            Tag::NEUTRAL => self.application(value, fuel)?,
            Tag::CLOSURE | Tag::PARTIAL => {
                let abstraction = self.abstraction(value, fuel)?;
                self.other(abstraction)
            }
            _ if value.is_data() => {
                machine.held.extend(machine.heap.fields(value, &machine.code.entries).iter().rev());
                self.other(Other::Data(value))
            }
            _ => {
                let leaf = machine.literal(value).ok_or(Halt::Unsupported)?;
                self.grow(leaf.size() - 1)?;
                self.other(Other::Leaf(leaf))
            }
        };
        self.nodes.push(node);
        Ok(())
    }

    fn used(&mut self, variable: Value) -> u32 {
        self.variables.note_use(variable.address(), self.nodes.len());
        variable.address() as u32
    }

    fn other(&mut self, other: Other) -> Node {
        self.others.push(other);
        Node::Other
    }

    fn grow(&mut self, size: u32) -> Result<(), Exhausted> {
        self.size += u64::from(size);
        if self.size > u64::from(MAX_TERM_SIZE) { Err(Exhausted::Memory) } else { Ok(()) }
    }

    fn application(&mut self, neutral: Value, fuel: &mut Fuel<'_>) -> Result<Node, Halt> {
        let (function, argument) = (self.machine.heap.field(neutral, 0), self.machine.heap.field(neutral, 1));
        let is_type_variable = argument.is(Tag::VARIABLE) && self.variables.is_type(argument.address());
        if is_type_variable || written_type(self.machine, argument).is_some() {
            let ty = self.noted(read_type(self.machine, argument, fuel)?)?;
            self.machine.held.push(function);
            return Ok(self.other(Other::TypeApplication(ty)));
        }
        if function.is(Tag::VARIABLE) {
            self.grow(1)?;
            fuel.spend(NODE_COST)?;
            self.machine.held.push(argument);
            return Ok(Node::Applied(self.used(function)));
        }
        self.machine.held.extend([argument, function]);
        Ok(Node::Application)
    }

    fn abstraction(&mut self, function: Value, fuel: &mut Fuel<'_>) -> Result<Other, Halt> {
        let machine = &*self.machine;
        let (closure, arguments) = match machine.fields(function) {
            [closure, arguments @ ..] if function.is(Tag::PARTIAL) => (*closure, arguments),
            _ => (function, &[][..]),
        };
        let source = &machine.code.sources[closure.detail()];
        let mut written = if matches!(source.written.kind(), Kind::Int(_)) { &source.body } else { &source.written };
        let mut types = captured_types(machine, closure, fuel)?;
        for argument in arguments {
            written = match written.kind() {
                Kind::Lam(scope) => &scope.body,
                Kind::TyLam(binder, body) => {
                    // The first binding of a name is the one that counts.
                    types.insert(0, (binder.name.clone(), read_type(machine, *argument, fuel)?));
                    body
                }
                _ => return Err(Halt::Unsupported),
            };
        }
        let (written, first) = (written.clone(), self.variables.len());
        let (node, argument) = match written.kind() {
            Kind::Lam(scope) => {
                let Scope { pattern, annotation, .. } = &**scope;
                let instance = annotation.as_ref().map(|ty| instantiate(ty, &types, fuel)).transpose()?;
                let annotation = instance.map(|ty| self.noted(ty)).transpose()?;
                (Other::Abstraction { pattern: pattern.clone(), first, annotation }, self.fresh_argument(pattern))
            }
            Kind::TyLam(binder, _) => (Other::TypeAbstraction(first), self.fresh(Sort::TypeVariable, binder)),
            Kind::Builtin(_) => return Ok(Other::Leaf(written)),
            _ => return Err(Halt::Unsupported),
        };
        // A binder takes as long and as much memory as several other nodes.
        fuel.spend(3 * NODE_COST)?;
        self.grow(1)?;
        let body = self.machine.apply(function, argument, fuel)?;
        self.machine.held.push(body);
        Ok(node)
    }

    fn fresh(&mut self, sort: Sort, binder: &Binder) -> Value {
        let variable = self.variables.open_scope(sort, &binder.name, self.machine.held.len(), self.nodes.len());
        Value::new(Tag::VARIABLE, 0, variable)
    }

    fn fresh_argument(&mut self, pattern: &Pattern) -> Value {
        match pattern {
            Pattern::Wild(_) => Value::UNIT,
            Pattern::Name(binder) => self.fresh(Sort::Variable, binder),
            Pattern::Tuple(_, parts) => {
                let parts: Vec<_> = parts.iter().map(|part| deep(|| self.fresh_argument(part))).collect();
                self.machine.heap.allocate(Tag::TUPLE, parts.len() as u32, &parts)
            }
        }
    }

    fn noted(&mut self, ty: Type) -> Result<Type, Exhausted> {
        self.grow(ty.size())?;
        self.variables.note_uses_in(&ty, self.nodes.len());
        Ok(ty)
    }

    /// From the last node to the first, so each finds its parts finished.
    fn build(self, fuel: &mut Fuel<'_>) -> Result<Term, Halt> {
        let Listing { machine, nodes, mut others, mut variables, .. } = self;
        let mut finished: Vec<Term> = Vec::new();
        for node in nodes.into_iter().rev() {
            fuel.spend(NODE_COST / 2)?;
            let mut part = || finished.pop().unwrap_or_else(Term::unit);
            let term = match node {
                Node::Variable(variable) => variables.term(variable as usize),
                Node::Application => Term::app(part(), part()),
                Node::Applied(function) => Term::app(variables.term(function as usize), part()),
                Node::Other => others.pop().ok_or(Halt::Unsupported)?.build(machine, &variables, part),
            };
            finished.push(term);
        }
        finished.pop().ok_or(Halt::Unsupported)
    }
}

impl Other {
    fn build(self, machine: &Machine<'_>, variables: &Variables, mut part: impl FnMut() -> Term) -> Term {
        Term::new(match self {
            Other::Leaf(term) => return term,
            Other::Data(data) => return construct(machine, data, part),
            Other::Abstraction { mut pattern, mut first, annotation } => {
                pattern.visit_binders_mut(&mut |binder| {
                    binder.name = variables.name(first).clone();
                    first += 1;
                });
                let annotation = annotation.map(|ty| variables.named(&ty));
                Kind::Lam(Box::new(Scope { pattern, annotation, body: part() }))
            }
            Other::TypeAbstraction(variable) => {
                Kind::TyLam(Box::new(Binder::new(variables.name(variable).clone())), part())
            }
            Other::TypeApplication(ty) => Kind::TyApp(part(), variables.named(&ty)),
        })
    }
}
