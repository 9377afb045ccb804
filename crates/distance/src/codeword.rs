use champion_field::Field;

/// A non-zero codeword, scaled so that its first non-zero entry is 1. Its weight is an upper bound on
/// the minimum distance. Words are ordered by weight, then by entries.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Codeword {
    weight: usize,
    entries: Vec<u8>,
}

impl Codeword {
    pub(crate) fn normalised(field: Field, mut entries: Vec<u8>) -> Self {
        if let Some(inverse) = entries.iter().find_map(|&entry| field.inverse(entry)) {
            field.scale(&mut entries, inverse);
        }
        Self { weight: Self::weight_of(&entries), entries }
    }

    #[inline]
    pub(crate) fn weight_of(entries: &[u8]) -> usize {
        // Summing in bytes lets the compiler use sixteen lanes.
        let count =
            |chunk: &[u8]| chunk.iter().fold(0u8, |sum, &entry| sum.wrapping_add(u8::from(entry != 0)));
        entries.chunks(240).map(|chunk| usize::from(count(chunk))).sum()
    }

    /// The entries, in the code's own coordinates.
    pub fn entries(&self) -> &[u8] {
        &self.entries
    }

    /// The number of non-zero entries.
    pub fn weight(&self) -> usize {
        self.weight
    }
}
