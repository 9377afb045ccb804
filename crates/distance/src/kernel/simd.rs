/// The most lanes of any back end. Tables are padded by this much, so loops need no remainder.
pub(super) const MAX_LANES: usize = 16;

/// Sixty-four field elements.
pub(super) type Block = [u8; 64];

/// An instruction set. A value of an implementing type proves that the processor has it.
pub(super) trait Simd: Copy {
    /// `LANES` integers of 32 bits.
    type Lanes: Copy;
    /// A [`Block`] in registers.
    type Bytes: Copy;
    const LANES: usize;
    const REGISTERS: usize;

    /// Hints that `values[index]` will soon be read. The index may be out of range.
    #[inline(always)]
    fn prefetch(self, _values: &[u32], _index: usize) {}

    fn splat(self, value: u32) -> Self::Lanes;
    /// Reads the first `LANES` values.
    fn load(self, source: &[u32]) -> Self::Lanes;
    /// Writes the first `LANES` values.
    fn store(self, target: &mut [u32], lanes: Self::Lanes);
    fn and(self, a: Self::Lanes, b: Self::Lanes) -> Self::Lanes;
    fn or(self, a: Self::Lanes, b: Self::Lanes) -> Self::Lanes;
    fn xor(self, a: Self::Lanes, b: Self::Lanes) -> Self::Lanes;
    /// a | (b ^ c).
    #[inline(always)]
    fn or_xor(self, a: Self::Lanes, b: Self::Lanes, c: Self::Lanes) -> Self::Lanes {
        self.or(a, self.xor(b, c))
    }
    /// Wrapping.
    fn add(self, a: Self::Lanes, b: Self::Lanes) -> Self::Lanes;
    /// Unsigned.
    fn min(self, a: Self::Lanes, b: Self::Lanes) -> Self::Lanes;
    fn count_ones(self, a: Self::Lanes) -> Self::Lanes;
    /// Bit i is set when lane i of `a` is at most lane i of `b`, unsigned.
    fn at_most(self, a: Self::Lanes, b: Self::Lanes) -> u32;

    fn load_bytes(self, block: &Block) -> Self::Bytes;
    fn store_bytes(self, block: &mut Block, bytes: Self::Bytes);
    /// `table[i]` for each byte i, which must be below 16.
    fn look_up(self, table: &[u8; 16], indices: Self::Bytes) -> Self::Bytes;
    fn xor_bytes(self, a: Self::Bytes, b: Self::Bytes) -> Self::Bytes;
    /// a + b, less `modulus` where the sum reaches it. All three must be below 128.
    fn add_bytes_mod(self, a: Self::Bytes, b: Self::Bytes, modulus: u8) -> Self::Bytes;
    /// Bit i is bit number `bit` of byte i.
    fn bit_plane(self, bytes: Self::Bytes, bit: usize) -> u64;
}

/// A loop with its arguments. `run` and all that it calls must be `#[inline(always)]`, so that it is
/// compiled inside the back end's entry point, with that entry point's instructions. For the same
/// reason vector operations stay out of closures, whose inlining cannot be relied on.
pub(super) trait Kernel {
    type Output;

    fn run<S: Simd>(self, simd: S) -> Self::Output;
}

/// Defines methods of [`Simd`] whose bodies call intrinsics.
#[cfg(any(target_arch = "x86_64", all(target_arch = "aarch64", target_endian = "little")))]
macro_rules! intrinsics {
    ($(fn $name:ident($($argument:ident: $type:ty),*) $(-> $output:ty)? $body:block)*) => {$(
        #[inline(always)]
        fn $name(self, $($argument: $type),*) $(-> $output)? {
            // SAFETY: `self` exists only where its instructions do. Each pointer that is read or written
            // comes from an array, or a slice cut with a bounds check, of the size accessed.
            unsafe { $body }
        }
    )*};
}
#[cfg(any(target_arch = "x86_64", all(target_arch = "aarch64", target_endian = "little")))]
pub(super) use intrinsics;
