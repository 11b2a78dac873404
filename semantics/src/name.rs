//! Names, and the identities that tie a tree back to its source.

pub type Name = smol_str::SmolStr;

/// Identifies a term, binder or type within one item. It says nothing of position, so layout never changes it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct NodeId(pub u32);

impl NodeId {
    /// For what the user did not write.
    pub const NONE: NodeId = NodeId(u32::MAX);

    pub fn is_written(self) -> bool {
        self != NodeId::NONE
    }
}

/// A name where it is introduced.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Binder {
    pub name: Name,
    pub id: NodeId,
}

impl Binder {
    pub fn new(name: impl Into<Name>) -> Binder {
        Binder { name: name.into(), id: NodeId::NONE }
    }
}

/// `name` with the fewest further primes, one at least, that make it unused.
pub fn primed(name: &str, is_taken: impl Fn(&Name) -> bool) -> Name {
    let mut text = name.to_owned();
    loop {
        text.push('\'');
        let candidate = Name::new(&text);
        if !is_taken(&candidate) {
            return candidate;
        }
    }
}

/// The type variable at `index` in `X Y Z U V W X1 Y1 …`.
pub fn type_variable(index: usize) -> Name {
    const LETTERS: [&str; 6] = ["X", "Y", "Z", "U", "V", "W"];
    let letter = LETTERS[index % LETTERS.len()];
    match index / LETTERS.len() {
        0 => Name::new_static(letter),
        round => smol_str::format_smolstr!("{letter}{round}"),
    }
}
