//! How unlike a student's intended program a well-typed one looks. Of two edits that both type, the one that leaves
//! the plainer program is the likelier. The scale is that of [`super::Slip::cost`].

use super::Unit;
use crate::types::Type;

pub(super) fn of_term(_unit: &Unit) -> i32 {
    0
}

pub(super) fn of_type(_ty: &Type) -> i32 {
    0
}
