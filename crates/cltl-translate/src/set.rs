//! Small sets as sorted vectors. Their members are drawn from thousands, but a set holds a handful.

use std::ops::Deref;

use smallvec::SmallVec;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Set<T>(SmallVec<[T; 4]>);

impl<T> Default for Set<T> {
    fn default() -> Self {
        Self(SmallVec::new())
    }
}

impl<T> Deref for Set<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.0
    }
}

impl<T: Ord> FromIterator<T> for Set<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        let mut items: SmallVec<_> = items.into_iter().collect();
        items.sort();
        items.dedup();
        Self(items)
    }
}

impl<T: Copy + Ord> Set<T> {
    pub(crate) fn single(item: T) -> Self {
        Self(SmallVec::from_slice(&[item]))
    }

    pub(crate) fn has(&self, item: T) -> bool {
        self.binary_search(&item).is_ok()
    }

    pub(crate) fn insert(&mut self, item: T) {
        if let Err(position) = self.binary_search(&item) {
            self.0.insert(position, item);
        }
    }

    pub(crate) fn retain(&mut self, mut keep: impl FnMut(T) -> bool) {
        self.0.retain(|item| keep(*item));
    }

    pub(crate) fn union(&self, other: &Self) -> Self {
        if other.is_subset(self) { self.clone() } else { self.iter().chain(other.iter()).copied().collect() }
    }

    pub(crate) fn is_subset(&self, other: &Self) -> bool {
        let mut rest = other.iter();
        self.len() <= other.len() && self.iter().all(|item| rest.find(|&found| found >= item) == Some(item))
    }
}
