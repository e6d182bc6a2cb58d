//! The three kinds of network, over a list of the numbers of envelopes.
//!
//! The list is sorted by source and destination. Within that, an ordered network keeps the order of sending, and
//! the others sort by message. So equal networks have equal lists, and the order of a list owes nothing to the
//! numbers, which depend on how threads were scheduled.

use std::cmp::Ordering;
use std::hash::Hash;

use stateright::actor::{Envelope, Network};

use super::parts::Parts;
use super::table::Table;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Ordered,
    /// A set, from which a delivery takes nothing.
    Duplicating,
    /// A multiset.
    Unordered,
}

/// Each copy of each envelope in `network`: sorted, but with an ordered channel in its own order.
///
/// Stateright's `iter_all` does not end on an ordered network, and gives a copy too many on a multiset.
pub(super) fn envelopes<M: Hash + Ord>(network: &Network<M>) -> Vec<Envelope<&M>> {
    let mut all: Vec<_> = match network {
        Network::Ordered(channels) => {
            let channels = channels.iter();
            return channels
                .flat_map(|(&(src, dst), all)| all.iter().map(move |msg| Envelope { src, dst, msg }))
                .collect();
        }
        Network::UnorderedDuplicating(set, _) => set.iter().map(borrowed).collect(),
        Network::UnorderedNonDuplicating(counts) => counts
            .iter()
            .flat_map(|(envelope, &count)| std::iter::repeat_n(borrowed(envelope), count))
            .collect(),
    };
    all.sort();
    all
}

#[inline]
pub(super) fn borrowed<M>(&Envelope { src, dst, ref msg }: &Envelope<M>) -> Envelope<&M> {
    Envelope { src, dst, msg }
}

/// Every envelope that has been sent, and the rules of the network.
pub(super) struct Post<M> {
    kind: Kind,
    pub(super) envelopes: Table<Envelope<M>>,
}

impl<M: Clone + Hash + Ord> Post<M> {
    pub(super) fn new(network: &Network<M>) -> Self {
        let kind = match network {
            Network::Ordered(_) => Kind::Ordered,
            Network::UnorderedDuplicating(..) => Kind::Duplicating,
            Network::UnorderedNonDuplicating(_) => Kind::Unordered,
        };
        Self { kind, envelopes: Table::default() }
    }

    /// A network of this kind with nothing in it.
    pub(super) fn empty(&self) -> Network<M> {
        match self.kind {
            Kind::Ordered => Network::new_ordered([]),
            Kind::Duplicating => Network::new_unordered_duplicating([]),
            Kind::Unordered => Network::new_unordered_nonduplicating([]),
        }
    }

    pub(super) fn is_ordered(&self) -> bool {
        self.kind == Kind::Ordered
    }

    #[inline]
    fn compare(&self, left: usize, right: usize) -> Ordering {
        let (one, other) = (&self.envelopes[left], &self.envelopes[right]);
        if self.is_ordered() {
            (one.src, one.dst).cmp(&(other.src, other.dst))
        } else {
            // The numbers decide only if the `Ord` of messages leaves out what their `Eq` does not.
            one.cmp(other).then(left.cmp(&right))
        }
    }

    /// Whether the envelope at `position` can go next: it is the first of its channel, or of its copies.
    #[inline]
    pub(super) fn is_next(&self, mail: &[usize], position: usize) -> bool {
        position == 0
            || mail[position - 1] != mail[position]
                && (!self.is_ordered() || self.compare(mail[position - 1], mail[position]).is_ne())
    }

    #[inline]
    pub(super) fn send(&self, parts: &mut Parts, envelope: usize) {
        if self.kind != Kind::Duplicating || !parts.mail.contains(&envelope) {
            let position = parts.mail.partition_point(|&other| self.compare(other, envelope).is_le());
            parts.mail.insert(position, envelope);
        }
    }

    #[inline]
    pub(super) fn deliver(&self, parts: &mut Parts, position: usize) {
        if self.kind == Kind::Duplicating {
            parts.last = Some(parts.mail[position]);
        } else {
            parts.mail.remove(position);
        }
    }

    /// Gives `parts` this network.
    pub(super) fn pack(&self, network: &Network<M>, parts: &mut Parts) {
        parts.mail.clear();
        parts.mail.extend(envelopes(network).iter().map(|it| self.envelopes.number(&it.to_cloned_msg())));
        parts.mail.sort_by(|&left, &right| self.compare(left, right));
        parts.last = match network {
            Network::UnorderedDuplicating(_, last) => last.as_ref().map(|last| self.envelopes.number(last)),
            _ => None,
        };
    }

    /// Makes `network`, which is that of `old`, into that of `new`. What they share stays where it is.
    pub(super) fn unpack(&self, old: &Parts, new: &Parts, network: &mut Network<M>) {
        let envelope = |number: usize| &self.envelopes[number];
        match network {
            Network::Ordered(channels) => {
                let key = |number: usize| (envelope(number).src, envelope(number).dst);
                let [old, new] = [old, new].map(|parts| parts.mail.chunk_by(move |&a, &b| key(a) == key(b)));
                for channel in changes(old, new, |old, new| key(old[0]).cmp(&key(new[0]))) {
                    match channel {
                        Change::Gone(channel) => _ = channels.remove(&key(channel[0])),
                        Change::Now(channel) => {
                            let messages = channels.entry(key(channel[0])).or_default();
                            messages.clear();
                            messages.extend(channel.iter().map(|&number| envelope(number).msg.clone()));
                        }
                    }
                }
            }
            Network::UnorderedDuplicating(set, last) => {
                for copies in self.changed_copies(old, new) {
                    match copies {
                        Change::Gone(copies) => set.remove(envelope(copies[0])),
                        Change::Now(copies) => set.insert(envelope(copies[0]).clone()),
                    };
                }
                if old.last != new.last {
                    *last = new.last.map(|number| envelope(number).clone());
                }
            }
            Network::UnorderedNonDuplicating(counts) => {
                for copies in self.changed_copies(old, new) {
                    match copies {
                        Change::Gone(copies) => counts.remove(envelope(copies[0])),
                        Change::Now(copies) => counts.insert(envelope(copies[0]).clone(), copies.len()),
                    };
                }
            }
        }
    }

    fn changed_copies<'a>(&self, old: &'a Parts, new: &'a Parts) -> impl Iterator<Item = Change<'a>> {
        let [old, new] = [old, new].map(|parts| parts.mail.chunk_by(|a, b| a == b));
        changes(old, new, |old, new| self.compare(old[0], new[0]))
    }
}

/// What has become of a channel, or of the copies of one envelope.
enum Change<'a> {
    Gone(&'a [usize]),
    Now(&'a [usize]),
}

/// The runs that differ between two lists, in both of which they rise by `compare`.
fn changes<'a, I: Iterator<Item = &'a [usize]>>(
    old: I,
    new: I,
    compare: impl Fn(&[usize], &[usize]) -> Ordering,
) -> impl Iterator<Item = Change<'a>> {
    let (mut old, mut new) = (old.peekable(), new.peekable());
    std::iter::from_fn(move || {
        while old.peek().zip(new.peek()).is_some_and(|(old, new)| old.iter().eq(*new)) {
            old.next();
            new.next();
        }
        let order = match (old.peek(), new.peek()) {
            (Some(old), Some(new)) => compare(old, new),
            (Some(_), None) => Ordering::Less,
            (None, _) => Ordering::Greater,
        };
        let gone = old.next_if(|_| order.is_le());
        if order.is_lt() { gone.map(Change::Gone) } else { new.next().map(Change::Now) }
    })
}
