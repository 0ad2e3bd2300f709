//! Whether this processor can run the FLINT that is linked in.
//!
//! FLINT chooses its instructions when it is built, and never looks at the processor again. A
//! program that is copied to an older machine would die of an illegal instruction, perhaps hours
//! into its work. The build script records the C macros under which FLINT was compiled, and
//! [`check_processor`] compares them with the processor.

use crate::{Error, Result};

/// The names of the C macros that were 1 when FLINT was compiled, separated by spaces.
const FLINT_MACROS: &str = env!("DIAGWALK_FLINT_MACROS");

/// FLINT has its vectorized FFT.
const FFT: &str = "FLINT_HAVE_FFT_SMALL";

/// FLINT has its assembly for x86-64, which `configure` takes whenever the building processor can
/// run it, whatever `CFLAGS` says.
#[cfg(target_arch = "x86_64")]
const ASSEMBLY: &str = "FLINT_HAVE_ASSEMBLY_x86_64_adx";

/// An optional part of the processor's instruction set.
struct Extension {
    name: &'static str,
    /// FLINT can use the extension if it was compiled with any of these macros.
    macros: &'static [&'static str],
    /// Whether this processor has it.
    present: bool,
}

/// Checks that this processor has every instruction set that FLINT was built to use.
///
/// It runs no code of FLINT, so a program calls it before anything else.
///
/// # Errors
/// [`Error::Limit`], with the names of the missing instruction sets.
///
/// ```
/// // A program runs on the machine that built it.
/// assert_eq!(diagwalk_poly::check_processor(), Ok(()));
/// ```
pub fn check_processor() -> Result<()> {
    check_against(FLINT_MACROS, &extensions())
}

/// Whether FLINT was built with its vectorized FFT, without which long products are slower.
///
/// ```
/// // On x86-64 the FFT needs AVX2.
/// #[cfg(target_arch = "x86_64")]
/// assert!(!diagwalk_poly::flint_has_fft() || is_x86_feature_detected!("avx2"));
/// ```
pub fn flint_has_fft() -> bool {
    FLINT_MACROS.split(' ').any(|name| name == FFT)
}

/// Refuses if one of the `macros` asks for an extension that is not present.
fn check_against(macros: &str, extensions: &[Extension]) -> Result<()> {
    let mut missing = Vec::new();
    for extension in extensions {
        if !extension.present && macros.split(' ').any(|m| extension.macros.contains(&m)) {
            missing.push(extension.name.to_uppercase());
        }
    }
    if missing.is_empty() {
        return Ok(());
    }
    Err(Error::Limit(format!(
        "this program was built for a processor with {}, which this one lacks; \
         rebuild it on this machine, in an empty target directory",
        missing.join(", ")
    )))
}

/// The [`Extension`]s with these names and macros, as `$detect` of `std::arch` finds them.
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
macro_rules! detect {
    ($detect:ident; $($name:tt: $macros:expr,)*) => {
        vec![$(Extension {
            name: $name,
            macros: &$macros,
            present: std::arch::$detect!($name),
        }),*]
    };
}

/// The extensions that FLINT's source or a C compiler uses. Others that `-march` implies, such as
/// AES, are left out: a virtual machine can hide them, and no harm follows.
#[cfg(target_arch = "x86_64")]
fn extensions() -> Vec<Extension> {
    detect! {
        is_x86_feature_detected;
        "sse3": ["__SSE3__"],
        "ssse3": ["__SSSE3__"],
        "sse4.1": ["__SSE4_1__"],
        "sse4.2": ["__SSE4_2__"],
        "sse4a": ["__SSE4A__"],
        "popcnt": ["__POPCNT__"],
        "lzcnt": ["__LZCNT__"],
        "movbe": ["__MOVBE__"],
        "bmi1": ["__BMI__"],
        "bmi2": ["__BMI2__", ASSEMBLY],
        "adx": ["__ADX__", ASSEMBLY],
        "tbm": ["__TBM__"],
        "f16c": ["__F16C__"],
        "fma": ["__FMA__", FFT],
        "avx": ["__AVX__", ASSEMBLY, FFT],
        "avx2": ["__AVX2__", ASSEMBLY, FFT],
        "avxvnni": ["__AVXVNNI__"],
        "gfni": ["__GFNI__"],
        "avx512f": ["__AVX512F__"],
        "avx512bitalg": ["__AVX512BITALG__"],
        "avx512bw": ["__AVX512BW__"],
        "avx512cd": ["__AVX512CD__"],
        "avx512dq": ["__AVX512DQ__"],
        "avx512fp16": ["__AVX512FP16__"],
        "avx512ifma": ["__AVX512IFMA__"],
        "avx512vbmi": ["__AVX512VBMI__"],
        "avx512vbmi2": ["__AVX512VBMI2__"],
        "avx512vl": ["__AVX512VL__"],
        "avx512vnni": ["__AVX512VNNI__"],
        "avx512vpopcntdq": ["__AVX512VPOPCNTDQ__"],
    }
}

/// The extensions that a C compiler uses. FLINT's assembly and its FFT need only ARMv8.0.
#[cfg(target_arch = "aarch64")]
fn extensions() -> Vec<Extension> {
    detect! {
        is_aarch64_feature_detected;
        "lse": ["__ARM_FEATURE_ATOMICS"],
        "rdm": ["__ARM_FEATURE_QRDMX"],
        "dotprod": ["__ARM_FEATURE_DOTPROD"],
        "sha3": ["__ARM_FEATURE_SHA3"],
        "sve": ["__ARM_FEATURE_SVE"],
        "sve2": ["__ARM_FEATURE_SVE2"],
    }
}

/// On other architectures FLINT's `configure` asks for no extension.
#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
fn extensions() -> Vec<Extension> {
    Vec::new()
}

#[cfg(all(test, target_arch = "x86_64"))]
mod tests {
    use super::*;

    /// The verdict on a FLINT with these macros, for a processor that lacks just `absent`.
    fn verdict(macros: &str, absent: &[&str]) -> Result<()> {
        let mut extensions = extensions();
        for extension in &mut extensions {
            extension.present = !absent.contains(&extension.name);
        }
        check_against(macros, &extensions)
    }

    #[test]
    fn the_assembly_needs_adx_whatever_the_flags() {
        let message = verdict(ASSEMBLY, &["adx", "avx512f"]).unwrap_err();
        assert_eq!(
            message.to_string(),
            "this program was built for a processor with ADX, which this one lacks; \
             rebuild it on this machine, in an empty target directory"
        );
    }

    #[test]
    fn every_missing_extension_is_named() {
        let message = verdict("__AVX2__ __BMI__ __FMA__", &["avx2", "bmi1", "bmi2"]).unwrap_err();
        assert!(message.to_string().contains("with BMI1, AVX2, which"));
    }

    #[test]
    fn extensions_that_flint_does_not_use_can_be_absent() {
        assert_eq!(verdict("__AVX__ __AES__", &["avx2", "adx"]), Ok(()));
        assert_eq!(verdict("", &["sse3"]), Ok(()));
    }

    #[test]
    fn the_build_script_heard_from_the_compiler() {
        assert!(FLINT_MACROS.split(' ').any(|name| name == "__x86_64__"));
    }

    #[test]
    fn the_building_processor_passes() {
        assert_eq!(check_processor(), Ok(()));
    }
}
