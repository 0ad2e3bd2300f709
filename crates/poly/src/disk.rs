//! The room on a disk. The engine needs to know, and this is the only crate with foreign calls.
//! This module is shared among the diagwalk crates, and can change in any release.

use std::ffi::CString;
use std::os::unix::ffi::OsStrExt;
use std::path::Path;

/// The bytes that a user can still write to the file system of this path, if the system tells.
///
/// ```
/// use diagwalk_poly::disk::free_bytes;
///
/// assert!(free_bytes(&std::env::temp_dir()).is_some());
/// assert!(free_bytes("/no/such/place".as_ref()).is_none());
/// ```
pub fn free_bytes(path: &Path) -> Option<f64> {
    let path = CString::new(path.as_os_str().as_bytes()).ok()?;
    // SAFETY: all zeros is a valid `statvfs`, which the call only fills in. The path ends in a
    // null byte, and outlives the call.
    let (status, disk) = unsafe {
        let mut disk: libc::statvfs = std::mem::zeroed();
        (libc::statvfs(path.as_ptr(), &mut disk), disk)
    };
    // Some network file systems give 0 for every figure.
    if status != 0 || disk.f_blocks == 0 {
        return None;
    }
    Some(disk.f_bavail as f64 * disk.f_frsize as f64)
}
