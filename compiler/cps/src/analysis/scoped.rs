//! A map for a walk of the dominator tree: leaving a scope undoes what was put in the map within it.

use rustc_hash::FxHashMap;
use std::hash::Hash;

pub struct ScopedMap<K, V> {
    entries: FxHashMap<K, V>,
    undo: Vec<(K, Option<V>)>,
    marks: Vec<usize>,
}

impl<K, V> Default for ScopedMap<K, V> {
    fn default() -> Self {
        ScopedMap { entries: FxHashMap::default(), undo: Vec::new(), marks: Vec::new() }
    }
}

impl<K: Clone + Eq + Hash, V: Copy> ScopedMap<K, V> {
    pub fn get(&self, key: &K) -> Option<V> {
        self.entries.get(key).copied()
    }

    pub fn insert(&mut self, key: K, value: V) {
        let previous = self.entries.insert(key.clone(), value);
        self.undo.push((key, previous));
    }

    pub fn enter(&mut self) {
        self.marks.push(self.undo.len());
    }

    pub fn leave(&mut self) {
        let mark = self.marks.pop().expect("every leaving has its entering");
        for (key, previous) in self.undo.drain(mark..).rev() {
            match previous {
                Some(previous) => self.entries.insert(key, previous),
                None => self.entries.remove(&key),
            };
        }
    }
}
