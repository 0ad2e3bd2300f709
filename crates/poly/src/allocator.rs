//! How the command gets its memory. A library leaves that to its program. This module is shared
//! among the diagwalk crates, and can change in any release.

use std::alloc::{GlobalAlloc, Layout, System};

/// The alignment that `malloc` gives by itself.
const PLAIN_ALIGNMENT: usize = 16;
/// The alignment of the widest vector register.
const VECTOR_ALIGNMENT: usize = 64;
/// The freed memory that a thread keeps, as a rule and at the least.
const KEPT_BYTES: u64 = 128 << 20;
const LEAST_KEPT_BYTES: u64 = 512 << 10;

/// The system's allocator, with a faster way to blocks that are aligned for vectors.
///
/// The C library splits and merges free blocks for each aligned request. Here a plain request is
/// made for a little more, and the byte before the aligned block says how far that has moved.
///
/// ```
/// #[global_allocator]
/// static ALLOCATOR: diagwalk_poly::allocator::Allocator = diagwalk_poly::allocator::Allocator;
///
/// #[derive(Clone, PartialEq)]
/// #[repr(align(64))]
/// struct Vector(usize);
///
/// fn main() {
///     let mut vectors = Vec::new();
///     for i in 0..100_000 {
///         vectors.push(Vector(i));
///         assert_eq!(vectors.as_ptr().addr() % 64, 0);
///     }
///     vectors.truncate(10);
///     vectors.shrink_to_fit();
///     assert!(vectors.into_iter().eq((0..10).map(Vector)));
/// }
/// ```
#[derive(Debug, Clone, Copy)]
pub struct Allocator;

/// The plain request that has room for this aligned one, or `None` if it is passed on as it is.
#[inline]
fn padded(layout: Layout) -> Option<Layout> {
    if layout.align() != VECTOR_ALIGNMENT {
        return None;
    }
    Layout::from_size_align(layout.size() + VECTOR_ALIGNMENT, PLAIN_ALIGNMENT).ok()
}

// SAFETY: every block comes from the system's allocator, and goes back with the layout and the
// address that it came with, since `padded` depends on the layout alone.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the size is not 0. The distance is from 1 to the padding, so the aligned block
        // and the byte before it are within the padded one.
        unsafe {
            let Some(padded) = padded(layout) else {
                return System.alloc(layout);
            };
            let start = System.alloc(padded);
            if start.is_null() {
                return start;
            }
            let distance = VECTOR_ALIGNMENT - start.addr() % VECTOR_ALIGNMENT;
            start.add(distance - 1).write(distance as u8);
            start.add(distance)
        }
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the block came from `alloc` with this layout, which wrote the distance.
        unsafe {
            match padded(layout) {
                Some(padded) => System.dealloc(block.sub(block.sub(1).read().into()), padded),
                None => System.dealloc(block, layout),
            }
        }
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the size is not 0, and a block that was given has so many bytes.
        unsafe {
            if layout.align() != VECTOR_ALIGNMENT {
                return System.alloc_zeroed(layout);
            }
            let block = self.alloc(layout);
            if !block.is_null() {
                block.write_bytes(0, layout.size());
            }
            block
        }
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller gives a block with this layout, and a size that is valid with its
        // alignment. The two blocks are distinct, and each holds the bytes that are copied.
        unsafe {
            if layout.align() != VECTOR_ALIGNMENT {
                return System.realloc(block, layout, size);
            }
            let moved = self.alloc(Layout::from_size_align_unchecked(size, layout.align()));
            if !moved.is_null() {
                moved.copy_from_nonoverlapping(block, size.min(layout.size()));
                self.dealloc(block, layout);
            }
            moved
        }
    }
}

/// Tells the GNU C library to keep some freed memory, and does nothing with any other.
///
/// The work modulo each prime frees megabytes that the next needs again. Giving them back to the
/// system each time, and having it clear them, took a fifth of the time of a large equation.
///
/// ```
/// diagwalk_poly::allocator::keep_freed_memory();
/// ```
pub fn keep_freed_memory() {
    keep_freed_memory_up_to(KEPT_BYTES);
}

/// The same, with at most so many bytes for each thread. The library keeps them apart by thread,
/// so with many threads they could add up to more than a low memory limit.
///
/// ```
/// diagwalk_poly::allocator::keep_freed_memory_up_to(1 << 20);
/// ```
pub fn keep_freed_memory_up_to(bytes: u64) {
    #[cfg_attr(not(all(target_os = "linux", target_env = "gnu")), allow(unused))]
    let kept = bytes.clamp(LEAST_KEPT_BYTES, KEPT_BYTES) as i32;
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    for (setting, value) in [
        (libc::M_MMAP_THRESHOLD, kept / 4),
        (libc::M_TRIM_THRESHOLD, kept),
        (libc::M_TOP_PAD, kept / 8),
    ] {
        // SAFETY: the call takes no pointer, and refuses a value that it does not accept.
        unsafe { libc::mallopt(setting, value) };
    }
}
