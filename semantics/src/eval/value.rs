//! Run-time values: one word each.

/// An odd word is a 63-bit integer. An even one is `address (32) | detail (24) | tag (8)`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Value(u64);

/// What a value that is no small integer is. Heap objects have no header: the tag and the detail give their size.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Tag(u8);

impl Tag {
    /// One of the named constants of [`Value`].
    pub const ATOM: Tag = Tag(0);
    /// The state of a thunk or slot that holds no value.
    pub const MARK: Tag = Tag(2);
    /// A variable that normalisation has gone under; the address is its number.
    pub const VARIABLE: Tag = Tag(4);
    /// A name without a value; the address indexes `Code::literals`.
    pub const NAME: Tag = Tag(6);
    /// Left by the collector in an object that it has moved.
    pub const MOVED: Tag = Tag(8);
    /// The address indexes the heap's table of long integers.
    pub const BIG: Tag = Tag(10);
    /// `[head, tail]`. This tag and the later ones point into the heap.
    pub const CONS: Tag = Tag(12);
    /// `[component…]`; the detail counts them.
    pub const TUPLE: Tag = Tag(14);
    /// `[payload]`; the detail indexes `Code::wrappers`, as for the next two.
    pub const INL: Tag = Tag(16);
    pub const INR: Tag = Tag(18);
    pub const FOLD: Tag = Tag(20);
    /// `[contents, number]`.
    pub const CELL: Tag = Tag(22);
    /// `[captured…]`; the detail is the function.
    pub const CLOSURE: Tag = Tag(24);
    /// `[state, captured…]`; the detail is the function. The state is a mark, the value, or a thunk with the same value.
    pub const THUNK: Tag = Tag(26);
    /// `[closure, argument…]`; the detail counts the arguments.
    pub const PARTIAL: Tag = Tag(28);
    /// `[function, argument]`, with a variable or a name at the head.
    pub const NEUTRAL: Tag = Tag(30);
    /// `[length, saved…]`.
    pub const CONTINUATION: Tag = Tag(32);
}

impl Value {
    pub const FALSE: Value = Value::new(Tag::ATOM, 0, 0);
    pub const TRUE: Value = Value::new(Tag::ATOM, 1, 0);
    pub const NIL: Value = Value::new(Tag::ATOM, 2, 0);
    pub const SKIP: Value = Value::new(Tag::ATOM, 3, 0);
    pub const UNIT: Value = Value::new(Tag::TUPLE, 0, 0);

    pub const UNEVALUATED: Value = Value::new(Tag::MARK, 0, 0);
    /// Being evaluated, or given up on.
    pub const RUNNING: Value = Value::new(Tag::MARK, 1, 0);
    pub const STUCK: Value = Value::new(Tag::MARK, 2, 0);

    pub const MAX_DETAIL: usize = (1 << 24) - 1;

    pub const fn new(tag: Tag, detail: u32, address: usize) -> Value {
        Value((address as u64) << 32 | (detail as u64) << 8 | tag.0 as u64)
    }

    pub fn bool(b: bool) -> Value {
        if b { Value::TRUE } else { Value::FALSE }
    }

    /// `None` if `n` needs all 64 bits.
    pub fn int(n: i64) -> Option<Value> {
        n.checked_mul(2).map(|doubled| Value(doubled as u64 | 1))
    }

    /// For the machine's own bookkeeping, which the collector then passes over.
    pub fn index(n: usize) -> Value {
        Value((n as u64) << 1 | 1)
    }

    pub fn as_index(self) -> usize {
        (self.0 >> 1) as usize
    }

    pub fn as_int(self) -> Option<i64> {
        (self.0 & 1 == 1).then_some(self.0 as i64 >> 1)
    }

    /// Of a small integer, this equals no named tag.
    pub fn tag(self) -> Tag {
        Tag(self.0 as u8)
    }

    pub fn is(self, tag: Tag) -> bool {
        self.tag() == tag
    }

    pub fn detail(self) -> usize {
        (self.0 as u32 >> 8) as usize
    }

    pub fn address(self) -> usize {
        (self.0 >> 32) as usize
    }

    pub fn moved_to(self, address: usize) -> Value {
        Value((address as u64) << 32 | u64::from(self.0 as u32))
    }

    /// Whether the value owns memory that the collector manages.
    pub fn is_pointer(self) -> bool {
        self.0 & 1 == 0 && self.tag().0 >= Tag::BIG.0
    }

    pub fn is_integer(self) -> bool {
        self.as_int().is_some() || self.is(Tag::BIG)
    }

    pub fn is_neutral(self) -> bool {
        matches!(self.tag(), Tag::NEUTRAL | Tag::VARIABLE | Tag::NAME)
    }

    /// Whether it is made by a constructor that call by name does not look inside.
    pub fn is_data(self) -> bool {
        matches!(self.tag(), Tag::CONS | Tag::TUPLE | Tag::INL | Tag::INR | Tag::FOLD)
    }
}

/// Arithmetic on small integers. `None` sends every other case, and every overflow, down the general path.
impl Value {
    /// Both words as they are, `2n + 1`, which keeps their order.
    fn both(self, other: Value) -> Option<(i64, i64)> {
        (self.0 & other.0 & 1 == 1).then_some((self.0 as i64, other.0 as i64))
    }

    pub fn small(n: i32) -> Value {
        Value((i64::from(n) * 2 + 1) as u64)
    }

    pub fn add(self, other: Value) -> Option<Value> {
        let (m, n) = self.both(other)?;
        m.checked_add(n - 1).map(|sum| Value(sum as u64))
    }

    pub fn subtract(self, other: Value) -> Option<Value> {
        let (m, n) = self.both(other)?;
        m.checked_sub(n - 1).map(|difference| Value(difference as u64))
    }

    pub fn multiply(self, other: Value) -> Option<Value> {
        let (m, n) = self.both(other)?;
        (m >> 1).checked_mul(n - 1).map(|product| Value(product as u64 | 1))
    }

    /// By a positive divisor only, where rounding down is Euclidean division.
    pub fn divide(self, other: Value) -> Option<Value> {
        let (m, n) = self.both(other).filter(|(_, n)| *n > 1)?;
        Value::int((m >> 1).div_euclid(n >> 1))
    }

    pub fn remainder(self, other: Value) -> Option<Value> {
        let (m, n) = self.both(other).filter(|(_, n)| *n > 1)?;
        Value::int((m >> 1).rem_euclid(n >> 1))
    }

    pub fn compare(self, other: Value) -> Option<std::cmp::Ordering> {
        self.both(other).map(|(m, n)| m.cmp(&n))
    }
}
