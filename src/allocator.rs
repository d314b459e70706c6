//! The command's allocator: each thread keeps the small blocks that it frees, and hands out the latest first.
//!
//! An integral takes about a thousand blocks that live for microseconds. Reusing them while they are still in the
//! processor's cache is worth a tenth of the time. The first few megabytes of them are cut from one pool, which Linux
//! keeps in huge pages. All else is left to the system's allocator.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::{Cell, UnsafeCell};
use std::ptr;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// The sizes of kept blocks are the multiples of this, which is also their alignment.
const STEP: usize = 16;
const SIZES: usize = 256;
/// A thread keeps no more of the system's blocks than this of each size, so memory stays flat where one thread frees
/// what another took.
const KEPT_BYTES: usize = 16 << 10;
const HUGE_PAGE: usize = 2 << 20;
/// It holds the rules, and what all but the hardest integrals need.
const POOL_BYTES: usize = 3 * HUGE_PAGE;

/// Memory whose blocks never go back to the system. One page more than is used lets it start at a page's edge.
struct Pool {
    bytes: UnsafeCell<[u8; POOL_BYTES + HUGE_PAGE]>,
    taken: AtomicUsize,
}

// SAFETY: `taken` gives each byte to one caller.
unsafe impl Sync for Pool {}

static POOL: Pool = Pool { bytes: UnsafeCell::new([0; _]), taken: AtomicUsize::new(0) };

impl Pool {
    fn start(&self) -> *mut u8 {
        self.bytes.get().cast::<u8>().map_addr(|address| address.next_multiple_of(HUGE_PAGE))
    }

    fn holds(&self, block: *mut u8) -> bool {
        block.addr().wrapping_sub(self.start().addr()) < POOL_BYTES
    }

    /// A new block, while there is room. `size` is a multiple of [`STEP`].
    fn cut(&self, size: usize) -> Option<*mut u8> {
        let offset = self
            .taken
            .try_update(Relaxed, Relaxed, |taken| Some(taken + size).filter(|&end| end <= POOL_BYTES))
            .ok()?;
        #[cfg(target_os = "linux")]
        if offset == 0 {
            // SAFETY: the range is the pool's own, and the advice changes none of its bytes. It may be refused.
            unsafe { libc::madvise(self.start().cast(), POOL_BYTES, libc::MADV_HUGEPAGE) };
        }
        Some(self.start().wrapping_add(offset))
    }
}

/// A stack of free blocks of one size. Each holds the address of the next.
struct FreeList {
    top: Cell<*mut u8>,
    bytes: Cell<usize>,
}

thread_local! {
    // It has no destructor, so it can be used at any time, and takes no memory itself.
    static FREE: [FreeList; SIZES] =
        const { [const { FreeList { top: Cell::new(ptr::null_mut()), bytes: Cell::new(0) } }; SIZES] };
}

pub struct Recycler;

/// The place of a layout's list, if it has one, and what the system is asked for.
#[inline]
fn rounded(layout: Layout) -> Option<(usize, Layout)> {
    let place = layout.size().wrapping_sub(1) / STEP;
    (place < SIZES && layout.align() <= STEP).then_some(())?;
    Some((place, Layout::from_size_align((place + 1) * STEP, STEP).ok()?))
}

/// Unlike the standard way to a thread's value, this is inlined.
#[inline(always)]
fn free_list(place: usize) -> &'static FreeList {
    // SAFETY: the lists live as long as the thread, and a reference to a `Cell` cannot leave the thread.
    let lists = unsafe { &*FREE.with(ptr::from_ref) };
    &lists[place]
}

/// Kept apart, so that the usual way saves no registers.
#[inline(never)]
unsafe fn from_system(layout: Layout) -> *mut u8 {
    unsafe { System.alloc(layout) }
}

#[inline(never)]
unsafe fn new_small_block(layout: Layout) -> *mut u8 {
    POOL.cut(layout.size()).unwrap_or_else(|| unsafe { System.alloc(layout) })
}

// SAFETY: every block comes from the pool or from `System` with the layout that `rounded` gives, which is at least as
// large and as aligned as the one asked for. Only the latter go back, with the same layout. A block on a list belongs to no one else.
unsafe impl GlobalAlloc for Recycler {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let Some((place, whole)) = rounded(layout) else { return unsafe { from_system(layout) } };
        let list = free_list(place);
        let block = list.top.get();
        if block.is_null() {
            return unsafe { new_small_block(whole) };
        }
        list.top.set(unsafe { block.cast::<*mut u8>().read() });
        list.bytes.set(list.bytes.get() - whole.size());
        block
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        let Some((place, whole)) = rounded(layout) else { return unsafe { System.dealloc(block, layout) } };
        let list = free_list(place);
        if list.bytes.get() >= KEPT_BYTES && !POOL.holds(block) {
            return unsafe { System.dealloc(block, whole) };
        }
        unsafe { block.cast::<*mut u8>().write(list.top.replace(block)) };
        list.bytes.set(list.bytes.get() + whole.size());
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller promises a size that is valid with this alignment.
        let new = unsafe { Layout::from_size_align_unchecked(size, layout.align()) };
        match (rounded(layout), rounded(new)) {
            (None, None) => unsafe { System.realloc(block, layout, size) },
            (old, rounded) if old == rounded => block,
            _ => unsafe {
                let moved = self.alloc(new);
                if !moved.is_null() {
                    ptr::copy_nonoverlapping(block, moved, size.min(layout.size()));
                    self.dealloc(block, layout);
                }
                moved
            },
        }
    }
}
