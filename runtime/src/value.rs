//! Scheme values as the runtime sees them.
//!
//! A primitive never collects: the collection that its allocations call for happens after it has
//! returned. So every value that it is given or makes stays valid until then, and nothing is rooted
//! by hand. A value must not be kept longer, except where the collector visits it.

use core::marker::PhantomData;
use leveret_abi::layout::{self, Kind};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(transparent)]
pub struct Value(u64);

impl Value {
    pub const FALSE: Value = Value(layout::FALSE);
    pub const TRUE: Value = Value(layout::TRUE);
    pub const NULL: Value = Value(layout::NULL);

    /// # Safety
    /// If the tag is a pointer's, the word must point to a live object of that sort.
    pub const unsafe fn from_bits(bits: u64) -> Value {
        Value(bits)
    }

    #[inline]
    pub const fn bits(self) -> u64 {
        self.0
    }

    /// The number must fit: see [`layout::fits_fixnum`].
    #[inline]
    pub const fn fixnum(n: i64) -> Value {
        Value(layout::fixnum(n))
    }

    pub const fn boolean(truth: bool) -> Value {
        if truth { Value::TRUE } else { Value::FALSE }
    }

    pub const fn symbol(index: usize) -> Value {
        Value(layout::symbol(index))
    }

    #[inline]
    pub const fn tag(self) -> u64 {
        self.0 & layout::TAG_MASK
    }

    #[inline]
    pub const fn is_pointer(self) -> bool {
        self.0 & 1 == 1
    }

    /// The first word of the object, if the value is a pointer.
    #[inline]
    pub const fn address(self) -> *mut u64 {
        (self.0 & !layout::TAG_MASK) as *mut u64
    }

    /// The object's header, if it has one.
    #[inline]
    pub fn header(self) -> Option<u64> {
        // SAFETY: a pointer value points to a live object.
        (self.is_pointer() && self.tag() != layout::PAIR_TAG).then(|| unsafe { *self.address() })
    }

    #[inline]
    pub fn as_fixnum(self) -> Option<i64> {
        (self.tag() == layout::FIXNUM_TAG).then_some(self.0 as i64 >> layout::TAG_BITS)
    }

    #[inline]
    pub fn as_flonum(self) -> Option<f64> {
        if self.tag() == layout::FLONUM_TAG {
            return Some(layout::decode_flonum(self.0));
        }
        self.as_array::<u64>(Kind::Flonum).map(|words| f64::from_bits(words[0]))
    }

    #[inline]
    pub fn is_boxed_number(self) -> bool {
        let kinds = [Kind::Flonum, Kind::Bignum, Kind::Ratio, Kind::Complex];
        self.header().is_some_and(|header| kinds.iter().any(|&kind| header as u8 == kind as u8))
    }

    #[inline]
    pub fn as_pair(self) -> Option<(Value, Value)> {
        let address = self.address();
        // SAFETY: a pair is two values.
        (self.tag() == layout::PAIR_TAG)
            .then(|| unsafe { (Value(*address), Value(*address.add(1))) })
    }

    /// The contents of an object of this kind.
    #[inline]
    pub fn as_array<T: Element>(self, kind: Kind) -> Option<Array<T>> {
        assert!(T::fills(kind));
        (self.header()? as u8 == kind as u8).then_some(Array(self, PhantomData))
    }
}

/// What an [`Array`] can hold.
pub trait Element: Copy {
    /// Whether the length of an object of this kind counts elements of this type.
    fn fills(kind: Kind) -> bool;
}

/// An element that the collector ignores, so that writing it needs no barrier.
pub trait Plain: Element {}

impl Element for u8 {
    fn fills(kind: Kind) -> bool {
        kind == Kind::Bytevector
    }
}

impl Element for u32 {
    fn fills(kind: Kind) -> bool {
        kind == Kind::String
    }
}

impl Element for u64 {
    fn fills(kind: Kind) -> bool {
        matches!(kind, Kind::Bignum | Kind::Flonum | Kind::Frames)
    }
}

impl Element for Value {
    fn fills(kind: Kind) -> bool {
        kind != Kind::Record && layout::holds_values(kind as u64)
    }
}

impl Plain for u8 {}
impl Plain for u32 {}
impl Plain for u64 {}

/// A heap object seen as a slice. Two may be the same object: a primitive that writes one and reads
/// the other goes through [`Array::copy_from`].
#[repr(transparent)]
pub struct Array<T>(Value, PhantomData<T>);

/// A Scheme string: code points.
pub type Text = Array<u32>;
pub type Bytes = Array<u8>;
pub type Vector = Array<Value>;

impl<T: Element> Array<T> {
    /// # Safety
    /// The value must point to an object whose kind `T` fills.
    pub unsafe fn from_value(value: Value) -> Self {
        Array(value, PhantomData)
    }

    pub fn value(&self) -> Value {
        self.0
    }

    #[inline]
    pub(crate) fn elements(&self) -> *mut T {
        self.0.address().wrapping_add(1).cast()
    }

    #[inline]
    fn length(&self) -> usize {
        // SAFETY: the object starts with a header.
        unsafe { (*self.0.address() >> layout::LENGTH_SHIFT) as usize }
    }
}

impl<T: Plain> Array<T> {
    /// Copies `source[range]` to `self[at..]`. The two may overlap; both ranges must be in bounds.
    pub fn copy_from(&mut self, at: usize, source: &Array<T>, range: core::ops::Range<usize>) {
        assert!(range.start <= range.end && range.end <= source.len());
        assert!(at <= self.len() && range.len() <= self.len() - at);
        // SAFETY: the bounds were just checked, and `copy` allows overlap.
        unsafe {
            core::ptr::copy(
                source.elements().add(range.start),
                self.elements().add(at),
                range.len(),
            )
        }
    }
}

impl<T: Element> core::ops::Deref for Array<T> {
    type Target = [T];
    #[inline]
    fn deref(&self) -> &[T] {
        // SAFETY: the header's length counts the elements that follow it.
        unsafe { core::slice::from_raw_parts(self.elements(), self.length()) }
    }
}

impl<T: Plain> core::ops::DerefMut for Array<T> {
    fn deref_mut(&mut self) -> &mut [T] {
        // SAFETY: as for `deref`; any bits are a valid plain element.
        unsafe { core::slice::from_raw_parts_mut(self.elements(), self.length()) }
    }
}

impl Text {
    pub fn chars(&self) -> impl Iterator<Item = char> {
        self.iter().map(|&code| char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER))
    }
}
