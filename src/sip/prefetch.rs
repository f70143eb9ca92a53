//! Asks the processor for memory ahead of its use. A message that waited in a queue, or that another core read, is
//! in no near cache, and fetching it piece by piece takes longer than judging it.

/// How far into a message to reach. Each depth finds its addresses in what the one before has fetched.
#[derive(Clone, Copy)]
pub enum Depth {
    Handle,
    Index,
    Text,
}

const CACHE_LINE: usize = 64;
/// The processor follows a longer run by itself.
const MOST: usize = 2048;

#[inline]
pub fn prefetch<T: ?Sized>(item: &T) {
    // The crate takes an address only as an index into a slice, and never reads the slice.
    let origin: &[u8] = &[];
    let start = std::ptr::from_ref(item).addr().wrapping_sub(origin.as_ptr().addr());
    for offset in (0..size_of_val(item).min(MOST) + CACHE_LINE - 1).step_by(CACHE_LINE) {
        prefetch_index::prefetch_index(origin, start.wrapping_add(offset));
    }
}
