//! Spares a command the faults on fresh pages of memory, which would be a third of a short solve.

use std::hint::black_box;

/// glibc takes no larger block than 32 MiB from the heap that it keeps.
const BLOCK_BYTES: usize = 30 << 20;

/// Prepares this thread's heap. Under another allocator than glibc's it has no effect.
pub fn prepare_heap() {
    // glibc gives large blocks back to the system at once, until it has freed one. So it keeps the second.
    drop(block(BLOCK_BYTES + (1 << 20)));
    #[cfg(target_os = "linux")]
    if let Some(mut kept) = block(BLOCK_BYTES) {
        ask_for_huge_pages(&mut kept);
    }
}

/// `None` if memory is short.
fn block(bytes: usize) -> Option<Vec<u8>> {
    let mut block = Vec::new();
    block.try_reserve_exact(bytes).ok()?;
    Some(black_box(block))
}

/// Many systems give them only to those who ask. A refusal does no harm.
#[cfg(target_os = "linux")]
#[expect(unsafe_code, reason = "the standard library has no madvise")]
fn ask_for_huge_pages(block: &mut Vec<u8>) {
    const LARGEST_PAGE: usize = 1 << 16;
    let skipped = block.as_ptr().align_offset(LARGEST_PAGE);
    let pages = &mut block.spare_capacity_mut()[skipped..];
    // SAFETY: the pages are the block's own, and this advice changes neither their contents nor who may use them.
    unsafe { libc::madvise(pages.as_mut_ptr().cast(), pages.len(), libc::MADV_HUGEPAGE) };
}
