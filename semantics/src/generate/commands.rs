//! Programs of IMP.

use super::introductions::operation;
use super::{Declaration, Generator};
use crate::term::{Kind, Op, Term};
use crate::types::Constructor::{self, *};
use crate::types::Type;

const LOCATIONS: [(&str, Constructor); 4] = [("l", Int), ("l'", Int), ("m", Int), ("b", Bool)];

impl Generator {
    pub(super) fn imperative_program(&mut self, size: usize) -> (Term, Type) {
        for (name, constructor) in LOCATIONS {
            let ty = Type::base(constructor);
            let contents = (!self.random.one_in(10)).then(|| self.introduction(&ty, 0));
            let has_signature = contents.is_none() || self.random.one_in(4);
            let location = self.declare(name.into(), &ty, has_signature, Declaration::Location(contents));
            self.available.push((location, ty));
        }
        for index in 0..self.random.below(3) {
            let (ty, term) = (Type::base(Cmd), self.command(size / 4));
            let name = smol_str::format_smolstr!("c{index}");
            let command = self.declare(name, &ty, false, Declaration::Definition { arity: 0, term });
            self.available.push((command, ty));
        }
        match self.random.below(8) {
            0 => (self.expression(Int, size / 4), Type::base(Int)),
            1 => (self.expression(Bool, size / 4), Type::base(Bool)),
            _ => (self.command(size), Type::base(Cmd)),
        }
    }

    fn expression(&mut self, constructor: Constructor, size: usize) -> Term {
        let ty = Type::base(constructor);
        if size == 0 {
            return self.term(&ty, 0);
        }
        let operators: Vec<_> = Op::ALL.into_iter().filter(|op| op.is_comparison() == (constructor == Bool)).collect();
        operation(self.random.pick(&operators), self.expression(Int, size / 2), self.expression(Int, (size - 1) / 2))
    }

    fn command(&mut self, size: usize) -> Term {
        let (name, constructor) = self.random.pick(&LOCATIONS);
        let location = Term::new(Kind::Global(name.into()));
        let (half, small) = (size / 2, self.random.below(3));
        Term::new(match self.random.below(12) {
            0 if size < 2 => Kind::Skip,
            1 | 2 if size < 2 => return self.available_of(&Type::base(Cmd)).unwrap_or_else(|| Term::new(Kind::Skip)),
            _ if size < 2 => Kind::Assign(location, self.expression(constructor, small)),
            0 if self.random.one_in(3) => Kind::While(self.expression(Bool, small), self.command(half)),
            1 | 2 if constructor == Int => {
                let decrement = Kind::Assign(location.clone(), operation(Op::Sub, location.clone(), Term::int(1)));
                let body = Kind::Seq(self.command(half / 2), Term::new(decrement));
                Kind::While(operation(Op::Gt, location, Term::int(0)), Term::new(body))
            }
            3..6 => Kind::If(self.expression(Bool, small), self.command(half), self.command(half)),
            _ => Kind::Seq(self.command(half), self.command(half)),
        })
    }
}
