//! Forcing lazy data for display: all of it if that can be done, and otherwise a short prefix.

use super::read_back::{Reader, View, needs_thunks};
use super::{Shown, construct};
use crate::eval::Halt;
use crate::eval::compile::Passing;
use crate::eval::machine::Machine;
use crate::eval::value::Value;
use crate::program::{Exhausted, Fuel};
use crate::term::{Kind, MAX_TERM_SIZE, Term};

/// How many constructors and leaves a prefix shows: a hundred elements of a list.
const PREFIX_NODES: usize = 200;
/// One part in this many of the budget is held back from the whole value, for the prefix.
const RESERVE: u64 = 8;

pub fn show(machine: &mut Machine<'_>, data: Value, fuel: &mut Fuel<'_>) -> Result<Shown, Halt> {
    machine.held = vec![data, data];
    let whole = fuel.within(fuel.left() - fuel.left() / RESERVE, |fuel| {
        force_all(machine, fuel)?;
        Reader::read(machine, machine.held[0], View::Forced, fuel)
    });
    let Err(Halt::Exhausted(_)) = whole else { return whole };
    machine.prover.retire();
    machine.held.truncate(1);
    let mut prefix = Prefix { machine, is_cut: false };
    let (term, _) = prefix.of_last_held(PREFIX_NODES, fuel)?;
    Ok(Shown { term, is_cut: prefix.is_cut })
}

/// The value of a component; `None` if it is stuck or diverges, which its thunk then records.
fn force(machine: &mut Machine<'_>, component: Value, fuel: &mut Fuel<'_>) -> Result<Option<Value>, Halt> {
    match machine.force(component, fuel) {
        Ok(value) if needs_thunks(machine, value) => Err(Halt::NeedsThunks),
        Ok(value) => Ok(Some(value)),
        Err(Halt::Stuck(_)) if machine.passing == Passing::ByNeed => Err(Halt::NeedsThunks),
        Err(Halt::Stuck(_) | Halt::Diverges) => Ok(None),
        Err(halt) => Err(halt),
    }
}

/// Forces every held value but the first, and all their components, left to right.
fn force_all(machine: &mut Machine<'_>, fuel: &mut Fuel<'_>) -> Result<(), Halt> {
    for index in 0..MAX_TERM_SIZE {
        let (2.., Some(component)) = (machine.held.len(), machine.held.last().copied()) else { return Ok(()) };
        machine.held.pop();
        machine.prover.turn_to(index);
        fuel.spend(1)?;
        if let Some(data) = force(machine, component, fuel)?.filter(|value| value.is_data()) {
            machine.held.extend(machine.heap.fields(data, &machine.code.entries).iter().rev());
        }
    }
    Err(Exhausted::Memory.into())
}

struct Prefix<'m, 'p> {
    machine: &'m mut Machine<'p>,
    is_cut: bool,
}

impl Prefix<'_, '_> {
    /// Takes the last held value, and shows about `room` nodes of it. Also says how many it showed.
    fn of_last_held(&mut self, room: usize, fuel: &mut Fuel<'_>) -> Result<(Term, usize), Halt> {
        let last = self.machine.held.len() - 1;
        // Whatever never finishes leaves half of the fuel to its siblings.
        let forced = fuel.within(fuel.left() / 2, |fuel| force(self.machine, self.machine.held[last], fuel));
        let component = self.machine.held.remove(last);
        let leaf = match forced {
            Ok(Some(data)) if data.is_data() && room > 0 => return self.of_data(data, room, fuel),
            Ok(Some(data)) if data.is_data() => Err(Exhausted::Memory.into()),
            Ok(value) => match value.and_then(|value| self.machine.literal(value)) {
                Some(term) => Ok(Shown { term, is_cut: false }),
                None => fuel.within(fuel.left() / 2, |fuel| Reader::read(self.machine, component, View::Forced, fuel)),
            },
            Err(halt) => Err(halt),
        };
        let leaf = match leaf {
            Err(Halt::Exhausted(_)) => Shown { term: Term::new(Kind::Elided), is_cut: true },
            leaf => leaf?,
        };
        self.is_cut |= leaf.is_cut;
        Ok((leaf.term, 1))
    }

    /// Each component may take half of the room that is left, and the last one all of it.
    fn of_data(&mut self, data: Value, room: usize, fuel: &mut Fuel<'_>) -> Result<(Term, usize), Halt> {
        let fields = self.machine.fields(data).to_vec();
        self.machine.held.extend(fields.iter().rev());
        let (mut parts, mut shown) = (Vec::new(), 1);
        for later in (0..fields.len()).rev() {
            let left = room.saturating_sub(shown);
            let (part, nodes) = self.of_last_held(if later == 0 { left } else { left / 2 }, fuel)?;
            parts.push(part);
            shown += nodes;
        }
        let mut parts = parts.into_iter();
        Ok((construct(self.machine, data, || parts.next().unwrap_or_else(Term::unit)), shown))
    }
}
