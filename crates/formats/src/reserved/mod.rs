//! The names that a variable cannot have in each system.

use diagwalk_syntax::letters::split_index;

use crate::format::Format;

/// Letters that are a constant or a function in one system or another. All systems avoid them.
const LETTERS: &str = "C D E I K N O";

/// What our own scripts assign to.
const ASSIGNED: &str = "terms nth equation radicals ode recurrence initial asymptotics constant \
                        recognized holds polynomial telescoper certificate modulus equation0 \
                        constant0 triangle";

/// Python's keywords, and the names that our scripts or Sage's preparser call.
const SAGE: &str = "False None True and as assert async await break class continue def del elif \
                    else except finally for from global if import in is lambda nonlocal not or \
                    pass raise return try while with yield \
                    Integer RealNumber diff function gamma log pi sqrt var";

/// Maple's keywords, the names that it knows at start-up, and its functions and types with a name
/// that a variable might have. Its library protects thousands more.
const MAPLE: &str = "and assuming break by catch description do done elif else end error export \
                     fi finally for from global if implies in intersect local minus mod module \
                     next not od option options or proc quit read return save stop subset then \
                     to try union until use uses while xor \
                     Catalan Digits FAIL NULL Order Pi constants false gamma infinity integrate \
                     lasterror libname printlevel true undefined \
                     Beta Chi Ci Diff Ei GAMMA Im Int Li Product Psi Re Shi Si Sum Zeta abs add \
                     area arg binomial ceil cos degree denom diff erf eval exp factor floor frac \
                     has int is lcm length lhs limit list ln log log10 log2 map max min mul name \
                     norm numer op order point product range rem rhs root round seq series set \
                     sign sin size sort sqrt sum table tan time type value";

/// The functions and constants of PARI/GP 2.15, but for the families below.
const PARI: &str = include_str!("pari.txt");
/// Each starts the names of a large family of its functions.
const PARI_FAMILIES: &str = "alg bnf bnr ell galois hgm hyperell ideal lfun mf nf plot rnf zn";

/// Whether a variable of this name, in ASCII, could be taken for something else.
pub(crate) fn is_reserved(name: &str, format: Format) -> bool {
    let is_in = |list: &str| list.split_whitespace().any(|word| word == name);
    let is_own = match format {
        Format::Sage => is_in(SAGE),
        Format::Maple => is_in(MAPLE),
        Format::Pari => is_in(PARI) || is_in_family(name),
        // Every built-in name is a capital and more letters. Some end in a digit other than 0.
        Format::Mathematica => {
            name.starts_with(char::is_uppercase)
                && split_index(name).0.len() > 1
                && !ends_free(name)
        }
        _ => return false,
    };
    is_own || is_in(LETTERS) || is_in(ASSIGNED)
}

fn is_in_family(name: &str) -> bool {
    let mut families = PARI_FAMILIES.split(' ');
    families.any(|start| name.starts_with(start)) && !ends_free(name)
}

/// Whether the name ends in a 0 that no built-in name has: Mathematica has only `Log10`.
fn ends_free(name: &str) -> bool {
    name.ends_with('0') && name != "Log10"
}

/// The name that a script assigns an answer to. Maple protects the names of its types.
pub(crate) fn assigned(name: &str, format: Format) -> &str {
    match (format, name) {
        (Format::Maple, "equation") => "equation0",
        (Format::Maple, "constant") => "constant0",
        _ => name,
    }
}
