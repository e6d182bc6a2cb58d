//! The numbers that stand for states and labels.

macro_rules! number {
    ($(#[$doc:meta])* $visibility:vis $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        $visibility struct $name(u32);

        impl $name {
            /// The one at this position. Whoever hands out numbers keeps them below `2^31`.
            #[inline]
            $visibility fn new(index: usize) -> Self {
                debug_assert!(index < 1 << 31);
                Self(index as u32)
            }

            /// Its position.
            #[inline]
            $visibility fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}

number!(
    /// A state of some [`Rows`](crate::Rows). An explorer numbers them breadth-first, from the initial ones.
    pub StateNumber
);
number!(
    /// A position in the table of distinct labels that goes with some [`Rows`](crate::Rows).
    pub LabelNumber
);
number!(
    /// One of the threads that explore. The one that calls the explorer is the first.
    pub(crate) Worker
);
