//! What is due when. Nearly every timer is stopped long before its time, so those that are far off lie unsorted,
//! in slots, and only the ones that still matter are sorted when their slot's turn comes.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};
use std::time::Duration;

use crate::sip::Time;

/// A slot is about an eighth of a second.
const SLOT_BITS: u32 = 27;

pub struct TimerQueue<T> {
    near: BinaryHeap<Reverse<(u64, T)>>,
    /// The first slot that is not in `near`.
    horizon: u64,
    far: BTreeMap<u64, Vec<(u64, T)>>,
    far_count: usize,
    /// How many were left by the latest weeding.
    kept: usize,
}

impl<T: Ord + Copy> TimerQueue<T> {
    pub fn new() -> TimerQueue<T> {
        TimerQueue { near: BinaryHeap::new(), horizon: 0, far: BTreeMap::new(), far_count: 0, kept: 0 }
    }

    pub fn add(&mut self, at: Time, item: T) {
        let at = u64::try_from(at.as_nanos()).unwrap_or(u64::MAX);
        if at >> SLOT_BITS < self.horizon {
            self.near.push(Reverse((at, item)));
        } else {
            self.far.entry(at >> SLOT_BITS).or_default().push((at, item));
            self.far_count += 1;
        }
    }

    /// No item is due before this.
    pub fn deadline(&self) -> Option<Time> {
        let of_far = || self.far.first_key_value().map(|(slot, _)| slot << SLOT_BITS);
        self.near.peek().map(|next| next.0.0).or_else(of_far).map(Duration::from_nanos)
    }

    /// The earliest item that is due. One that no longer `matters` may be left out.
    pub fn pop(&mut self, now: Time, matters: impl Fn(T) -> bool) -> Option<(Time, T)> {
        let now = now.as_nanos() as u64;
        self.horizon = self.horizon.max((now >> SLOT_BITS) + 1);
        while let Some(slot) = self.far.first_entry().filter(|slot| *slot.key() < self.horizon) {
            self.far_count -= slot.get().len();
            self.near.extend(slot.remove().into_iter().filter(|(_, item)| matters(*item)).map(Reverse));
        }
        self.near.peek().filter(|next| next.0.0 <= now)?;
        self.near.pop().map(|Reverse((at, item))| (Duration::from_nanos(at), item))
    }

    /// Drops what is far off and no longer matters, if there are more than `most` items.
    pub fn weed(&mut self, most: usize, matters: impl Fn(T) -> bool) {
        if self.far_count > most.max(2 * self.kept) {
            self.far.retain(|_, slot| {
                slot.retain(|(_, item)| matters(*item));
                slot.shrink_to_fit();
                !slot.is_empty()
            });
            self.far_count = self.far.values().map(Vec::len).sum();
            self.kept = self.far_count;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn items_come_in_order_and_never_early_or_late() {
        let (mut timer_queue, mut rng, mut now) = (TimerQueue::new(), fastrand::Rng::with_seed(1), Time::ZERO);
        let mut expected = std::collections::BTreeSet::new();
        for item in 0..5000 {
            let at = now + Duration::from_millis(rng.u64(..2000));
            timer_queue.add(at, item);
            expected.extend((item % 3 != 0).then_some((at, item)));
            timer_queue.weed(100, |item| item % 3 != 0);
            assert!(expected.first().is_none_or(|(first, _)| timer_queue.deadline().unwrap() <= *first));
            now += Duration::from_millis(rng.u64(..20));
            let due = std::iter::from_fn(|| timer_queue.pop(now, |item| item % 3 != 0));
            due.filter(|(_, item)| item % 3 != 0).for_each(|due| assert_eq!(Some(due), expected.pop_first()));
            assert!(expected.first().is_none_or(|(first, _)| *first > now));
            assert!(timer_queue.deadline().is_none_or(|deadline| deadline > now));
        }
    }
}
