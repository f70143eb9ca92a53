//! Finds the few dialogs or requests that bear on something without a walk over all that are open.

use std::collections::{BTreeSet, HashMap};
use std::hash::Hash;

/// A key takes no room once its last value is gone.
pub struct Index<K, V>(HashMap<K, BTreeSet<V>>);

impl<K, V> Default for Index<K, V> {
    fn default() -> Self {
        Index(HashMap::new())
    }
}

impl<K: Hash + Eq, V: Ord + Copy> Index<K, V> {
    pub fn insert(&mut self, key: K, value: V) {
        self.0.entry(key).or_default().insert(value);
    }

    pub fn remove(&mut self, key: &K, value: V) {
        if self.0.get_mut(key).is_some_and(|values| values.remove(&value) && values.is_empty()) {
            self.0.remove(key);
        }
    }

    /// In ascending order.
    pub fn get(&self, key: &K) -> Vec<V> {
        self.0.get(key).into_iter().flatten().copied().collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_key_goes_with_its_last_value() {
        let mut index = Index::default();
        [3, 1, 2].into_iter().for_each(|value| index.insert('a', value));
        index.remove(&'a', 2);
        assert_eq!(index.get(&'a'), [1, 3]);
        [1, 3].into_iter().for_each(|value| index.remove(&'a', value));
        assert!(index.0.is_empty());
    }
}
