//! Keeps the memory of one frame for the next.

/// glibc gives a block of over 32 MB back to the system when it is freed. A frame of 2160p is
/// larger, and faulting its pages in anew takes longer than encoding it.
#[allow(unsafe_code, reason = "the allocator's settings have no safe interface")]
pub(crate) fn keep_large_blocks() {
    // SAFETY: these only set two numbers, under the allocator's lock.
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    unsafe {
        libc::mallopt(libc::M_MMAP_MAX, 0);
        libc::mallopt(libc::M_TRIM_THRESHOLD, 256 << 20);
    }
}
