//! The size of what was explored, and how it was explored.

use cltl_explore::Counts;

/// The size of what was explored.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Statistics {
    pub(crate) states: u64,
    pub(crate) transitions: u64,
    pub(crate) deadlocks: u64,
    pub(crate) complete: bool,
    pub(crate) cuts: u64,
    pub(crate) reduced: bool,
    pub(crate) fingerprints: bool,
}

impl Statistics {
    pub(crate) fn of(Counts { states, transitions, deadlocks, cuts }: Counts) -> Self {
        Self { states, transitions, deadlocks, cuts, ..Self::default() }
    }

    /// The reachable states found.
    pub fn states(&self) -> u64 {
        self.states
    }

    /// Their steps, even two with one target. The repeat of a deadlock is not one.
    pub fn transitions(&self) -> u64 {
        self.transitions
    }

    /// The states with no successor, apart from those that only a [cut](Self::cuts) left so.
    pub fn deadlocks(&self) -> u64 {
        self.deadlocks
    }

    /// Whether these are the counts of the whole system. They are not if the answer was certain earlier.
    pub fn is_complete(&self) -> bool {
        self.complete
    }

    /// The states in which the system [left out a step](cltl_system::Steps::cut) at its boundary. If there are any, the
    /// answer is about the system within that boundary.
    pub fn cuts(&self) -> u64 {
        self.cuts
    }

    /// Whether a [smaller system](cltl_system::System::focus) with the same answer was explored. These are its counts.
    pub fn is_reduced(&self) -> bool {
        self.reduced
    }

    /// Whether states were told apart by their [fingerprints](crate::Analysis::fingerprints).
    pub fn used_fingerprints(&self) -> bool {
        self.fingerprints
    }
}

/// The form has four fields, and three more if one of those is set. A format that does not name its fields cannot
/// tell which, so there the top bit of the first says so.
#[cfg(feature = "serde")]
mod serialize {
    use serde::de::{Error, MapAccess, SeqAccess, Visitor, value::MapAccessDeserializer};
    use serde::ser::SerializeStruct;
    use serde::{Deserialize, Deserializer, Serialize, Serializer};

    use super::Statistics;

    const FIELDS: &[&str] =
        &["states", "transitions", "deadlocks", "complete", "cuts", "reduced", "fingerprints"];
    const LONG_FORM: u64 = 1 << 63;

    impl Serialize for Statistics {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            let long = self.cuts > 0 || self.reduced || self.fingerprints;
            let flag = if long && !serializer.is_human_readable() { LONG_FORM } else { 0 };
            let mut form = serializer.serialize_struct("Statistics", if long { 7 } else { 4 })?;
            form.serialize_field("states", &(self.states | flag))?;
            form.serialize_field("transitions", &self.transitions)?;
            form.serialize_field("deadlocks", &self.deadlocks)?;
            form.serialize_field("complete", &self.complete)?;
            if long {
                form.serialize_field("cuts", &self.cuts)?;
                form.serialize_field("reduced", &self.reduced)?;
                form.serialize_field("fingerprints", &self.fingerprints)?;
            }
            form.end()
        }
    }

    #[derive(Deserialize)]
    #[serde(remote = "Statistics")]
    struct Named {
        states: u64,
        transitions: u64,
        deadlocks: u64,
        complete: bool,
        #[serde(default)]
        cuts: u64,
        #[serde(default)]
        reduced: bool,
        #[serde(default)]
        fingerprints: bool,
    }

    struct Reader;

    fn next<'de, T: Deserialize<'de>, A: SeqAccess<'de>>(fields: &mut A) -> Result<T, A::Error> {
        fields.next_element()?.ok_or_else(|| A::Error::custom("the statistics lack a field"))
    }

    impl<'de> Visitor<'de> for Reader {
        type Value = Statistics;

        fn expecting(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
            f.write_str("the statistics of an exploration")
        }

        fn visit_map<A: MapAccess<'de>>(self, fields: A) -> Result<Statistics, A::Error> {
            Named::deserialize(MapAccessDeserializer::new(fields))
        }

        fn visit_seq<A: SeqAccess<'de>>(self, mut fields: A) -> Result<Statistics, A::Error> {
            let fields = &mut fields;
            let mut read = Statistics::default();
            (read.states, read.transitions) = (next(fields)?, next(fields)?);
            (read.deadlocks, read.complete) = (next(fields)?, next(fields)?);
            if read.states & LONG_FORM != 0 {
                (read.cuts, read.reduced, read.fingerprints) = (next(fields)?, next(fields)?, next(fields)?);
            }
            Ok(read)
        }
    }

    impl<'de> Deserialize<'de> for Statistics {
        fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
            let read = deserializer.deserialize_struct("Statistics", FIELDS, Reader)?;
            Ok(Self { states: read.states & !LONG_FORM, ..read })
        }
    }
}
