//! Conditions become jumps, with no Boolean in between.

use super::expressions::small;
use super::{Compiler, Target};
use crate::eval::code::{Address, Instruction, Orderings};
use crate::term::{Builtin, Kind, Term};

impl Compiler<'_> {
    pub(super) fn conditional(&mut self, condition: &Term, yes: &Term, no: &Term, target: Target) {
        let is_false = self.jumps_if(false, condition);
        self.either(|this| this.term(yes, target), is_false, |this| this.term(no, target), target);
    }

    pub(super) fn truth_value(&mut self, condition: &Term, target: Target) {
        self.conditional(condition, &Term::bool(true), &Term::bool(false), target);
    }

    /// Two ways to reach `target`: `first` follows on, and `jumps` lead to `second`.
    pub(super) fn either(
        &mut self,
        first: impl FnOnce(&mut Self),
        jumps: impl IntoIterator<Item = Address>,
        second: impl FnOnce(&mut Self),
        target: Target,
    ) {
        self.scoped(first);
        let done = (target != Target::Return).then(|| self.emit(Instruction::Jump { target: 0 }));
        self.land(jumps);
        self.scoped(second);
        self.land(done);
    }

    /// The jumps that are taken if `condition` gives `when`. Otherwise the code follows on.
    pub(super) fn jumps_if(&mut self, when: bool, condition: &Term) -> Vec<Address> {
        let mut jumps = Vec::new();
        self.add_jumps(when, condition, &mut jumps);
        jumps
    }

    fn add_jumps(&mut self, when: bool, condition: &Term, jumps: &mut Vec<Address>) {
        self.scoped(|this| {
            let jump = match condition.kind() {
                Kind::Op(op, left, right) if op.is_comparison() => {
                    let when = Orderings::of(*op, when);
                    if let Some(right) = small(right) {
                        Instruction::JumpIfOrderedSmall { when, left: this.operand(left), right, target: 0 }
                    } else {
                        let (left, right) = this.operands(left, right);
                        Instruction::JumpIfOrdered { when, left, right, target: 0 }
                    }
                }
                Kind::App(function, operand) if *function.kind() == Kind::Builtin(Builtin::Not) => {
                    return this.add_jumps(!when, operand, jumps);
                }
                Kind::App(function, list) if *function.kind() == Kind::Builtin(Builtin::Elist) => {
                    Instruction::JumpIfEmpty { when, list: this.operand(list), target: 0 }
                }
                Kind::If(first, second, no) if *no.kind() == Kind::Bool(false) => {
                    return this.short_circuit(false, when, [first, second], jumps);
                }
                Kind::If(first, yes, second) if *yes.kind() == Kind::Bool(true) => {
                    return this.short_circuit(true, when, [first, second], jumps);
                }
                _ => Instruction::JumpIf { when, condition: this.operand(condition), target: 0 },
            };
            jumps.push(this.emit(jump));
        });
    }

    /// `&&` and `||`: if the first operand gives `decisive`, so does the whole.
    fn short_circuit(&mut self, decisive: bool, when: bool, [first, second]: [&Term; 2], jumps: &mut Vec<Address>) {
        let mut past = Vec::new();
        self.add_jumps(decisive, first, if decisive == when { &mut *jumps } else { &mut past });
        self.add_jumps(when, second, jumps);
        self.land(past);
    }
}
