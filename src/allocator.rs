//! The command's allocator: each thread keeps the small blocks that it frees, and hands out the latest first.
//!
//! An integral takes about a thousand blocks that live for microseconds. Reusing them while they are still in the
//! processor's cache is worth a tenth of the time. All else is left to the system's allocator.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::ptr;

/// The sizes of kept blocks are the multiples of this, which is also their alignment.
const STEP: usize = 16;
const SIZES: usize = 256;
/// A thread keeps no more than this of each size, so memory stays flat where one thread frees what another took.
const KEPT_BYTES: usize = 16 << 10;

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

// SAFETY: every block comes from `System` with the layout that `rounded` gives, which is at least as large and as aligned
// as the one asked for, and goes back with the same. A block on a list belongs to no one else.
unsafe impl GlobalAlloc for Recycler {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let Some((place, whole)) = rounded(layout) else { return unsafe { from_system(layout) } };
        let list = free_list(place);
        let block = list.top.get();
        if block.is_null() {
            return unsafe { from_system(whole) };
        }
        list.top.set(unsafe { block.cast::<*mut u8>().read() });
        list.bytes.set(list.bytes.get() - whole.size());
        block
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        let Some((place, whole)) = rounded(layout) else { return unsafe { System.dealloc(block, layout) } };
        let list = free_list(place);
        if list.bytes.get() >= KEPT_BYTES {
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
