//! The integer operators, shared by every evaluator and machine.

use dashu_int::IBig;
use dashu_int::ops::{BitTest, DivRem};

use crate::program::Stuck;
use crate::term::Op;

pub enum Answer {
    Int(IBig),
    Bool(bool),
}

pub fn apply(op: Op, m: &IBig, n: &IBig) -> Result<Answer, Stuck> {
    Ok(match op {
        Op::Add => Answer::Int(m + n),
        Op::Sub => Answer::Int(m - n),
        Op::Mul => Answer::Int(m * n),
        Op::Div => Answer::Int(divide_rounding_down(m, n)?.0),
        Op::Mod => Answer::Int(divide_rounding_down(m, n)?.1),
        Op::Eq => Answer::Bool(m == n),
        Op::Ne => Answer::Bool(m != n),
        Op::Lt => Answer::Bool(m < n),
        Op::Le => Answer::Bool(m <= n),
        Op::Gt => Answer::Bool(m > n),
        Op::Ge => Answer::Bool(m >= n),
    })
}

fn divide_rounding_down(m: &IBig, n: &IBig) -> Result<(IBig, IBig), Stuck> {
    if n.is_zero() {
        return Err(Stuck::DivisionByZero);
    }
    let (quotient, remainder) = m.div_rem(n);
    let rounded_up = !remainder.is_zero() && remainder.sign() != n.sign();
    Ok(if rounded_up { (quotient - IBig::ONE, remainder + n) } else { (quotient, remainder) })
}

/// How many 64-bit words hold `n`; one at least.
pub fn words(n: &IBig) -> u64 {
    1 + n.bit_len() as u64 / 64
}

/// The steps to charge before applying `op`. Charging by size stops repeated squaring from escaping the budget.
pub fn cost(op: Op, m: &IBig, n: &IBig) -> u64 {
    let (short, long) = (words(m).min(words(n)), words(m).max(words(n)));
    match op {
        // Long multiplication is subquadratic.
        Op::Mul | Op::Div | Op::Mod => 1 + long.saturating_mul(short.isqrt()),
        _ => 1 + long / 4,
    }
}

impl From<Answer> for crate::Term {
    fn from(answer: Answer) -> crate::Term {
        match answer {
            Answer::Int(n) => crate::Term::int(n),
            Answer::Bool(b) => crate::Term::bool(b),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn division_rounds_down_for_every_sign() {
        for (m, n, quotient, remainder) in
            [(7, 2, 3, 1), (-7, 2, -4, 1), (7, -2, -4, -1), (-7, -2, 3, -1), (6, -2, -3, 0)]
        {
            assert_eq!(divide_rounding_down(&m.into(), &n.into()), Ok((quotient.into(), remainder.into())));
        }
    }
}
