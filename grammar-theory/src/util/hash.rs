//! Hash tables that are quick unoptimised, and quick to compile.
//!
//! Keys lie in a vector, in the order in which they came. All that finds them is in [`Chains`], which
//! is not generic: a `HashMap` brings a copy of its algorithm for each type of key. Nothing is removed.

use super::{Id, IdVec};
use std::borrow::Borrow;
use std::hash::{Hash, Hasher};
use std::{iter, slice, vec};

/// One multiplication for each word.
struct WordHasher(u64);

impl Hasher for WordHasher {
    fn write(&mut self, bytes: &[u8]) {
        let (words, rest) = bytes.as_chunks();
        words.iter().for_each(|&word| self.write_u64(u64::from_le_bytes(word)));
        rest.iter().for_each(|&byte| self.write_u64(byte.into()));
    }

    #[inline(always)]
    fn write_u32(&mut self, word: u32) {
        self.write_u64(word as u64);
    }

    #[inline(always)]
    fn write_usize(&mut self, word: usize) {
        self.write_u64(word as u64);
    }

    #[inline(always)]
    fn write_u64(&mut self, word: u64) {
        // Folding the product lets high bits of the input reach the low bits of the hash.
        let product = (self.0 ^ word ^ 0x2545_f491_4f6c_dd1d) as u128 * 0x9e37_79b9_7f4a_7c15;
        self.0 = product as u64 ^ (product >> 64) as u64;
    }

    fn finish(&self) -> u64 {
        self.0
    }
}

/// Ends a chain.
const NONE: u32 = u32::MAX;

/// For each bucket, a linked list of the indices of its keys.
#[derive(Clone, Debug, Default)]
struct Chains {
    /// The last key of each bucket. Their number is zero or a power of two.
    heads: Vec<u32>,
    /// The hash of each key, and the key before it in its bucket.
    links: Vec<(u32, u32)>,
}

impl Chains {
    /// The index of `key` among `keys`, or else its hash.
    fn search<K: Borrow<Q>, Q: Hash + Eq + ?Sized>(
        &self,
        keys: &[K],
        key: &Q,
    ) -> Result<usize, u32> {
        let mut hasher = WordHasher(0);
        key.hash(&mut hasher);
        self.follow(hasher.0 as u32, &|index| keys[index].borrow() == key)
    }

    #[inline]
    fn follow(&self, hash: u32, is_key: &dyn Fn(usize) -> bool) -> Result<usize, u32> {
        let (heads, links) = (self.heads.as_slice(), self.links.as_slice());
        let mut index =
            if heads.is_empty() { NONE } else { heads[hash as usize & (heads.len() - 1)] };
        while index != NONE {
            let (known, before) = links[index as usize];
            if known == hash && is_key(index as usize) {
                return Ok(index as usize);
            }
            index = before;
        }
        Err(hash)
    }

    /// Notes one more key.
    fn push(&mut self, hash: u32) {
        let mut unlinked = self.links.len();
        self.links.push((hash, NONE));
        if 2 * unlinked >= self.heads.len() {
            self.heads = vec![NONE; (2 * self.heads.len()).max(8)];
            unlinked = 0;
        }
        let (heads, links) = (self.heads.as_mut_slice(), self.links.as_mut_slice());
        while unlinked < links.len() {
            let bucket = links[unlinked].0 as usize & (heads.len() - 1);
            links[unlinked].1 = heads[bucket];
            heads[bucket] = unlinked as u32;
            unlinked += 1;
        }
    }
}

/// A set with the methods of `HashSet`.
#[derive(Clone, Debug)]
pub struct FastSet<K> {
    chains: Chains,
    keys: Vec<K>,
}

#[allow(missing_docs, reason = "they are as in the standard library")]
impl<K: Hash + Eq> FastSet<K> {
    pub fn contains<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> bool
    where
        K: Borrow<Q>,
    {
        self.chains.search(&self.keys, key).is_ok()
    }

    pub fn insert(&mut self, key: K) -> bool {
        let Err(hash) = self.chains.search(&self.keys, &key) else { return false };
        self.push(hash, key);
        true
    }

    fn push(&mut self, hash: u32, key: K) {
        self.chains.push(hash);
        self.keys.push(key);
    }

    pub fn is_subset(&self, other: &Self) -> bool {
        self.iter().all(|key| other.contains(key))
    }

    pub fn iter(&self) -> slice::Iter<'_, K> {
        self.keys.iter()
    }

    pub fn len(&self) -> usize {
        self.keys.len()
    }

    pub fn is_empty(&self) -> bool {
        self.keys.is_empty()
    }
}

impl<K> Default for FastSet<K> {
    fn default() -> Self {
        Self { chains: Chains::default(), keys: Vec::new() }
    }
}

impl<K: Hash + Eq> Extend<K> for FastSet<K> {
    fn extend<I: IntoIterator<Item = K>>(&mut self, keys: I) {
        for key in keys {
            self.insert(key);
        }
    }
}

impl<K: Hash + Eq> FromIterator<K> for FastSet<K> {
    fn from_iter<I: IntoIterator<Item = K>>(keys: I) -> Self {
        let mut set = Self::default();
        set.extend(keys);
        set
    }
}

impl<K> IntoIterator for FastSet<K> {
    type Item = K;
    type IntoIter = vec::IntoIter<K>;

    fn into_iter(self) -> Self::IntoIter {
        self.keys.into_iter()
    }
}

/// A map with the methods of `HashMap`.
#[derive(Clone, Debug)]
pub struct FastMap<K, V> {
    keys: FastSet<K>,
    values: Vec<V>,
}

#[allow(missing_docs, reason = "they are as in the standard library")]
impl<K: Hash + Eq, V> FastMap<K, V> {
    fn search<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> Result<usize, u32>
    where
        K: Borrow<Q>,
    {
        self.keys.chains.search(&self.keys.keys, key)
    }

    pub fn get<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> Option<&V>
    where
        K: Borrow<Q>,
    {
        Some(&self.values[self.search(key).ok()?])
    }

    pub fn get_mut<Q: Hash + Eq + ?Sized>(&mut self, key: &Q) -> Option<&mut V>
    where
        K: Borrow<Q>,
    {
        let index = self.search(key).ok()?;
        Some(&mut self.values[index])
    }

    pub fn contains_key<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> bool
    where
        K: Borrow<Q>,
    {
        self.search(key).is_ok()
    }

    pub fn insert(&mut self, key: K, value: V) -> Option<V> {
        match self.search(&key) {
            Ok(index) => return Some(std::mem::replace(&mut self.values[index], value)),
            Err(hash) => self.keys.push(hash, key),
        }
        self.values.push(value);
        None
    }

    pub fn entry(&mut self, key: K) -> MapEntry<'_, K, V> {
        MapEntry { place: self.search(&key), map: self, key }
    }

    pub fn iter(&self) -> iter::Zip<slice::Iter<'_, K>, slice::Iter<'_, V>> {
        self.keys().zip(&self.values)
    }

    pub fn keys(&self) -> slice::Iter<'_, K> {
        self.keys.iter()
    }

    pub fn values(&self) -> slice::Iter<'_, V> {
        self.values.iter()
    }

    pub fn len(&self) -> usize {
        self.values.len()
    }

    pub fn is_empty(&self) -> bool {
        self.values.is_empty()
    }
}

/// The place of one key in a [`FastMap`].
pub struct MapEntry<'a, K, V> {
    map: &'a mut FastMap<K, V>,
    key: K,
    /// The key's index, or else its hash.
    place: Result<usize, u32>,
}

#[allow(missing_docs, reason = "they are as in the standard library")]
impl<'a, K: Hash + Eq, V> MapEntry<'a, K, V> {
    pub fn or_insert(self, value: V) -> &'a mut V {
        let index = self.place.unwrap_or(self.map.values.len());
        if let Err(hash) = self.place {
            self.map.keys.push(hash, self.key);
            self.map.values.push(value);
        }
        &mut self.map.values[index]
    }

    pub fn or_insert_with_key(self, make: impl FnOnce(&K) -> V) -> &'a mut V {
        if let Ok(index) = self.place {
            return &mut self.map.values[index];
        }
        let value = make(&self.key);
        self.or_insert(value)
    }

    pub fn or_insert_with(self, make: impl FnOnce() -> V) -> &'a mut V {
        self.or_insert_with_key(|_| make())
    }

    pub fn or_default(self) -> &'a mut V
    where
        V: Default,
    {
        self.or_insert_with_key(|_| V::default())
    }
}

impl<K, V> Default for FastMap<K, V> {
    fn default() -> Self {
        Self { keys: FastSet::default(), values: Vec::new() }
    }
}

impl<K: Hash + Eq + Borrow<Q>, Q: Hash + Eq + ?Sized, V> std::ops::Index<&Q> for FastMap<K, V> {
    type Output = V;

    fn index(&self, key: &Q) -> &V {
        self.get(key).expect("the map has the key")
    }
}

impl<K: Hash + Eq, V> Extend<(K, V)> for FastMap<K, V> {
    fn extend<I: IntoIterator<Item = (K, V)>>(&mut self, pairs: I) {
        for (key, value) in pairs {
            self.insert(key, value);
        }
    }
}

impl<K: Hash + Eq, V> FromIterator<(K, V)> for FastMap<K, V> {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(pairs: I) -> Self {
        let mut map = Self::default();
        map.extend(pairs);
        map
    }
}

impl<'a, K: Hash + Eq, V> IntoIterator for &'a FastMap<K, V> {
    type Item = (&'a K, &'a V);
    type IntoIter = iter::Zip<slice::Iter<'a, K>, slice::Iter<'a, V>>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<K, V> IntoIterator for FastMap<K, V> {
    type Item = (K, V);
    type IntoIter = iter::Zip<vec::IntoIter<K>, vec::IntoIter<V>>;

    fn into_iter(self) -> Self::IntoIter {
        self.keys.into_iter().zip(self.values)
    }
}

/// Gives each distinct value an id, in order of first sight.
#[derive(Clone, Debug)]
pub struct Interner<I, T> {
    /// The values so far.
    pub values: IdVec<I, T>,
    chains: Chains,
}

impl<I: Id, T: Eq + Hash> Interner<I, T> {
    /// The id of `value`.
    pub fn intern(&mut self, value: T) -> I {
        match self.chains.search(&self.values, &value) {
            Ok(index) => I::new(index),
            Err(hash) => {
                self.chains.push(hash);
                self.values.push(value)
            }
        }
    }
}

impl<I, T> Default for Interner<I, T> {
    fn default() -> Self {
        Self { values: IdVec::default(), chains: Chains::default() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::collections::HashMap;

    #[test]
    fn a_map_agrees_with_the_standard_librarys_as_it_grows() {
        let (mut ours, mut theirs) = (FastMap::default(), HashMap::new());
        for step in 0..5_000_u32 {
            let key = (step * step % 1_009).to_string();
            assert_eq!(ours.get(&*key), theirs.get(&*key));
            if step % 2 == 0 {
                assert_eq!(ours.insert(key.clone(), step), theirs.insert(key, step));
            } else {
                assert_eq!(ours.entry(key.clone()).or_default(), theirs.entry(key).or_default());
            }
        }
        assert_eq!(ours.keys().take(3).collect::<Vec<_>>(), ["0", "1", "4"]);
        assert_eq!(ours.into_iter().collect::<HashMap<_, _>>(), theirs);
    }
}
