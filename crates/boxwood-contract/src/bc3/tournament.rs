//! A priority set over fixed places, with no branch that depends on the keys. A binary heap
//! mispredicts so often that it costs a tenth of a revision.

/// The key of a place that is out of the set. Every other key is larger.
const VACANT: u64 = 0;

/// A complete binary tree whose leaves are the places. Node 1 is the root, and each inner node holds
/// the larger key of its two children.
#[derive(Clone, Debug)]
pub(super) struct Tournament {
    nodes: Box<[u64]>,
}

impl Tournament {
    pub fn new(places: usize) -> Self {
        Self { nodes: vec![VACANT; 2 * places.next_power_of_two()].into() }
    }

    /// The largest key in the set.
    #[inline]
    pub fn winner(&self) -> Option<u64> {
        Some(self.nodes[1]).filter(|&key| key != VACANT)
    }

    /// Gives a place a key, which is not zero.
    #[inline]
    pub fn enter(&mut self, place: u32, mut key: u64) {
        let mut node = self.nodes.len() / 2 + place as usize;
        while node > 1 {
            self.nodes[node] = key;
            key = key.max(self.nodes[node ^ 1]);
            node /= 2;
        }
        self.nodes[1] = key;
    }

    #[inline]
    pub fn vacate(&mut self, place: u32) {
        self.enter(place, VACANT);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn winners_come_in_descending_order() {
        let keys = [3, 5, 1, 4, 2];
        let mut set = Tournament::new(keys.len());
        (0..).zip(keys).for_each(|(place, key)| set.enter(place, key));
        for (place, key) in [(1, 5), (3, 4), (0, 3), (4, 2), (2, 1)] {
            assert_eq!(set.winner(), Some(key));
            set.vacate(place);
        }
        assert_eq!(set.winner(), None);
    }
}
