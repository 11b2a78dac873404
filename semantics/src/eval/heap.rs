//! The heap, and its copying collector (Cheney's algorithm).

use std::borrow::Cow;

use dashu_int::IBig;

use super::code::Entry;
use super::value::{Tag, Value};
use crate::arithmetic::words;

/// What a long integer takes besides its digits, in words.
const BIG_OVERHEAD: usize = 5;
/// A from-space up to this many words is kept for the next collection, which saves faulting its pages in again.
const MAX_SPARE: usize = 8 << 20;
/// How many words the collector scans between two reports of progress.
const SCAN_BATCH: usize = 1 << 15;

#[derive(Default)]
pub struct Heap {
    pub words: Vec<Value>,
    spare: Vec<Value>,
    bigs: Vec<IBig>,
    big_words: usize,
}

impl Heap {
    /// In words.
    pub fn size(&self) -> usize {
        self.words.len() + self.big_words
    }

    #[inline(always)]
    pub fn allocate(&mut self, tag: Tag, detail: u32, fields: &[Value]) -> Value {
        let object = Value::new(tag, detail, self.words.len());
        self.words.extend_from_slice(fields);
        object
    }

    #[inline(always)]
    pub fn field(&self, object: Value, index: usize) -> Value {
        self.words[object.address() + index]
    }

    #[inline(always)]
    pub fn set_first(&mut self, object: Value, value: Value) {
        self.words[object.address()] = value;
    }

    pub fn fields(&self, object: Value, entries: &[Entry]) -> &[Value] {
        match length(object, &self.words, entries) {
            0 => &[],
            length => &self.words[object.address()..][..length],
        }
    }

    /// Looks through evaluated thunks.
    #[inline(always)]
    pub fn resolve(&self, mut value: Value) -> Value {
        while value.is(Tag::THUNK) {
            match self.field(value, 0) {
                state if state.is(Tag::MARK) => break,
                state => value = state,
            }
        }
        value
    }

    pub fn integer(&mut self, n: IBig) -> Value {
        if let Some(small) = i64::try_from(&n).ok().and_then(Value::int) {
            return small;
        }
        self.big_words += words(&n) as usize + BIG_OVERHEAD;
        self.bigs.push(n);
        Value::new(Tag::BIG, 0, self.bigs.len() - 1)
    }

    pub fn as_integer(&self, value: Value) -> Option<Cow<'_, IBig>> {
        match value.as_int() {
            Some(n) => Some(Cow::Owned(n.into())),
            None => value.is(Tag::BIG).then(|| Cow::Borrowed(&self.bigs[value.address()])),
        }
    }

    /// Keeps what `roots` reach. An evaluated thunk gives way to its value unless `keeps_thunks`.
    /// `progress` hears of the words scanned, a batch at a time.
    pub fn collect(
        &mut self,
        roots: [&mut [Value]; 3],
        entries: &[Entry],
        keeps_thunks: bool,
        mut progress: impl FnMut(usize),
    ) {
        let old = std::mem::take(self);
        let mut collector = Collector {
            new: Heap { words: old.spare, ..Heap::default() },
            moved_bigs: vec![Value::UNEVALUATED; old.bigs.len()],
            old_words: old.words,
            old_bigs: old.bigs,
            entries,
            keeps_thunks,
        };
        for batch in roots.into_iter().flat_map(|roots| roots.chunks_mut(SCAN_BATCH)) {
            batch.iter_mut().filter(|root| root.is_pointer()).for_each(|root| *root = collector.evacuate(*root));
            progress(batch.len());
        }
        let mut scanned = 0;
        while let Some(&value) = collector.new.words.get(scanned) {
            if value.is_pointer() {
                collector.new.words[scanned] = collector.evacuate(value);
            }
            scanned += 1;
            if scanned % SCAN_BATCH == 0 {
                progress(SCAN_BATCH);
            }
        }
        progress(scanned % SCAN_BATCH);
        *self = collector.new;
        if collector.old_words.len() <= MAX_SPARE {
            self.spare = collector.old_words;
            self.spare.clear();
        }
    }
}

#[inline(always)]
fn length(object: Value, words: &[Value], entries: &[Entry]) -> usize {
    match object.tag() {
        Tag::CONS | Tag::CELL | Tag::NEUTRAL => 2,
        Tag::INL | Tag::INR | Tag::FOLD => 1,
        Tag::TUPLE => object.detail(),
        Tag::PARTIAL => 1 + object.detail(),
        Tag::CLOSURE => entries[object.detail()].captures as usize,
        Tag::THUNK => 1 + entries[object.detail()].captures as usize,
        Tag::CONTINUATION => words[object.address()].as_index(),
        _ => 0,
    }
}

struct Collector<'c> {
    new: Heap,
    old_words: Vec<Value>,
    old_bigs: Vec<IBig>,
    moved_bigs: Vec<Value>,
    entries: &'c [Entry],
    keeps_thunks: bool,
}

impl Collector<'_> {
    #[inline(always)]
    fn evacuate(&mut self, mut value: Value) -> Value {
        while value.is(Tag::THUNK) && !self.keeps_thunks {
            match self.old_words[value.address()] {
                state if state.is(Tag::MARK) || state.is(Tag::MOVED) => break,
                state => value = state,
            }
        }
        if value.is(Tag::BIG) {
            return self.evacuate_big(value.address());
        }
        let (address, length) = (value.address(), length(value, &self.old_words, self.entries));
        // A moved continuation has lost its length.
        if length == 0 && !value.is(Tag::CONTINUATION) {
            return value;
        }
        let first = self.old_words[address];
        if first.is(Tag::MOVED) {
            return value.moved_to(first.address());
        }
        let destination = self.new.words.len();
        match self.old_words[address..address + length] {
            [a, b] => self.new.words.extend_from_slice(&[a, b]),
            ref fields => self.new.words.extend_from_slice(fields),
        }
        self.old_words[address] = Value::new(Tag::MOVED, 0, destination);
        value.moved_to(destination)
    }

    fn evacuate_big(&mut self, index: usize) -> Value {
        if self.moved_bigs[index] == Value::UNEVALUATED {
            self.moved_bigs[index] = self.new.integer(std::mem::take(&mut self.old_bigs[index]));
        }
        self.moved_bigs[index]
    }
}
