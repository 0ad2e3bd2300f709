//! Integers in decimal.

use flint3_sys as flint;

use crate::Integer;
use crate::ffi::inspect;

/// Appends the digits of the absolute value.
pub(crate) fn write(value: &Integer, out: &mut Vec<u8>) {
    by_flint(&value.abs(), out);
}

fn by_flint(value: &Integer, out: &mut Vec<u8>) {
    out.reserve(inspect!(flint::fmpz_sizeinbase, &value.0, 10) + 2);
    // SAFETY: the buffer has room for the digits, a sign and the final NUL, and the new length
    // covers just the bytes written before that NUL.
    unsafe {
        let end = out.as_mut_ptr().add(out.len()).cast();
        flint::fmpz_get_str(end, 10, &value.0);
        out.set_len(out.len() + std::ffi::CStr::from_ptr(end).count_bytes());
    }
}
