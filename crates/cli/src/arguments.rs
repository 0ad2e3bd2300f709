//! The command line.

use std::path::PathBuf;
use std::sync::LazyLock;

use clap::{Args, Parser, Subcommand, ValueEnum};

use crate::values::{Part, Point, Slope, bytes, modulus, natural, part, point, slope, svg_path};

static VERSION: LazyLock<String> = LazyLock::new(|| {
    let fft = if diagwalk_poly::flint_has_fft() {
        "with"
    } else {
        "without"
    };
    let kernels = diagwalk_lanes::Path::best().name();
    format!(
        "{}\nvector kernels: {kernels}\nFLINT: {fft} its vectorized FFT",
        env!("CARGO_PKG_VERSION")
    )
});

/// Exact terms, equations, recurrences and asymptotics of diagonals and lattice walks.
#[derive(Parser)]
#[command(name = "diagwalk", version = &VERSION[..], after_help = "\
An input is a formula, `-` for standard input, or `@FILE`.
Exit status: 0 done, 1 claim refuted, 2 bad input, 3 over a limit, 4 anything else.

Examples:
  diagwalk diagonal '1/(1-x-y-xy)'
  diagwalk walks -2,-1,1,2 --kind excursions --recurrence --asymptotics
  diagwalk algebraic 'y = 1 + t y^2' --initial 1 --terms 1000 --format bfile")]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    #[command(flatten)]
    pub options: Options,
}

#[derive(Subcommand)]
pub enum Command {
    #[command(flatten)]
    Series(SeriesCommand),
    #[command(flatten)]
    Operation(Operation),
    /// Print the completion script for a shell
    #[command(after_help = "Example:\n  source <(diagwalk completions bash)")]
    Completions { shell: clap_complete::Shell },
}

#[derive(Clone, Subcommand)]
pub enum SeriesCommand {
    /// The diagonal of a rational function of two variables or more
    #[command(after_help = "Examples:
  diagwalk diagonal '1/(1-x-y-xy)' --equation
  diagwalk diagonal '1/(1-x-y)' --slope 2,1 --terms 10 --recurrence
  diagwalk diagonal '1/(1-x-y)' --check 'n a(n) = (4n-2) a(n-1)'
  diagwalk diagonal '1/((1-x-y)(1-z-w) - xyzw)' --ode")]
    Diagonal {
        #[command(flatten)]
        input: Formula,
        /// Take the coefficients of x^(Pn) y^(Qn) ... [default: 1 for each variable]
        #[arg(long, value_name = "P,Q,...", value_parser = slope, allow_hyphen_values = true)]
        slope: Option<Slope>,
        #[command(flatten)]
        questions: Questions,
    },
    /// The constant terms of the powers of a Laurent polynomial
    #[command(after_help = "Examples:
  diagwalk constant-term 'x + 1/x + y + 1/y + z + 1/z' --ode
  diagwalk constant-term 'x + 1/x' --times '1 - x^2' --equation")]
    ConstantTerm {
        #[command(flatten)]
        input: Formula,
        /// Multiply each power by this Laurent polynomial
        #[arg(long, value_name = "H", allow_hyphen_values = true)]
        times: Option<String>,
        #[command(flatten)]
        questions: Questions,
    },
    /// Walks with the given steps, on the line or on a lattice
    #[command(after_help = "Examples:
  diagwalk walks -1,0,1 --kind excursions
  diagwalk walks '-1:1/3, 2:2/3' --kind meanders --terms 100
  diagwalk walks 'U=(1,1), D=(1,-1), H=(2,0)' --kind meanders --end 2 --equation
  diagwalk walks '-1:a, 0:b, 1:1' --kind excursions --parameters a,b --recurrence
  diagwalk walks -2..2 --kind bridges --nth 10^6 --mod 2^61-1
  diagwalk walks '±(1,0,0), ±(0,1,0), ±(0,0,1)' --dimension 3 --kind bridges --ode")]
    Walks {
        /// A list such as -1,0,0,2:1/3, a range, vectors (a,b), or a Laurent polynomial
        #[arg(allow_hyphen_values = true)]
        steps: String,
        /// Which walks to count
        #[arg(long)]
        kind: Kind,
        /// Count the walks that finish at altitude K, or with --dimension at the point K
        #[arg(long, value_name = "K", value_parser = point, allow_hyphen_values = true)]
        end: Option<Point>,
        /// Take the steps as vectors of Z^D, each of length 1
        #[arg(long, value_name = "D", value_parser = natural, allow_hyphen_values = true)]
        dimension: Option<usize>,
        /// How to find terms
        #[arg(long, default_value = "auto")]
        method: Method,
        #[command(flatten)]
        questions: Questions,
    },
    /// The power series that an equation, a system or an expression with radicals defines
    #[command(after_help = "Examples:
  diagwalk algebraic 't y^2 - y + 1' --initial 1 --ode
  diagwalk algebraic 'A(x) = 1 + x A(x)^3' --initial 1 --asymptotics")]
    Algebraic {
        #[command(flatten)]
        input: Formula,
        /// The first terms, where they are needed to select one branch
        #[arg(long, value_name = "A0,A1,...", allow_hyphen_values = true)]
        initial: Option<String>,
        #[command(flatten)]
        questions: Questions,
    },
    /// A sum of products of binomials, in n
    #[command(after_help = "Examples:
  diagwalk sum 'Sum_{k=0..n} binomial(n,k)^2 binomial(n+k,k)^2' --recurrence
  diagwalk sum 'Sum_{k=0..n} C(n,k)^3' --check 'a(n) = Sum_{k=0..n} C(n,k)^2 C(2k,n)'")]
    Sum {
        /// The sum, `-` for standard input, or @FILE
        #[arg(allow_hyphen_values = true)]
        expression: String,
        #[command(flatten)]
        questions: Questions,
    },
    /// The sequence that a linear recurrence or a linear differential equation defines
    #[command(after_help = "Examples:
  diagwalk sequence 'a(n) = n a(n-1) + (-1)^n' --initial 1 --nth 100
  diagwalk sequence \"y'' + y = 0, y(0) = 0, y'(0) = 1\" --terms 10 --recurrence")]
    Sequence {
        /// The relation, `-` for standard input, or @FILE
        #[arg(allow_hyphen_values = true)]
        relation: String,
        /// The first terms, where the relation does not state them
        #[arg(long, value_name = "A0,A1,...", allow_hyphen_values = true)]
        initial: Option<String>,
        #[command(flatten)]
        questions: Questions,
    },
}

#[derive(Clone, Subcommand)]
pub enum Operation {
    /// A polynomial whose roots are the residues of a function in its second variable
    #[command(after_help = "Examples:
  diagwalk residues '1/(y-y^2-x)'
  diagwalk residues '1/(y^4 (y+2))' --at y")]
    Residues {
        #[command(flatten)]
        input: Formula,
        /// Take only the poles at the roots of this factor of the denominator
        #[arg(long, value_name = "FACTOR", allow_hyphen_values = true)]
        at: Option<String>,
    },
    /// A polynomial whose roots are the sums of C roots of a polynomial
    #[command(after_help = "Example:\n  diagwalk composed-sum 'y^4 - 10y^2 + 1' --count 2")]
    ComposedSum(Composed),
    /// A polynomial whose roots are the products of C roots of a polynomial
    #[command(after_help = "Example:\n  diagwalk composed-product 'y^4 - x y - 1' --count 2")]
    ComposedProduct(Composed),
    /// An operator L in the first variable for which L(F) is a sum of derivatives in the others
    #[command(after_help = "Examples:
  diagwalk telescope '1/(y-y^2-x)' --certificate
  diagwalk telescope '1/(xy(1-x-y) - t)'")]
    Telescope {
        #[command(flatten)]
        input: Formula,
        /// Also give the function whose derivative L(F) is, in two variables
        #[arg(long)]
        certificate: bool,
    },
}

#[derive(Clone, Args)]
pub struct Formula {
    /// The formula, `-` for standard input, or @FILE
    #[arg(allow_hyphen_values = true)]
    pub formula: String,
    /// The variables in order [default: inferred from the formula]
    #[arg(long, value_name = "X,Y,...")]
    pub vars: Option<String>,
}

#[derive(Clone, Args)]
pub struct Composed {
    #[command(flatten)]
    pub input: Formula,
    /// How many roots to combine
    #[arg(long, value_name = "C", value_parser = natural, allow_hyphen_values = true)]
    pub count: usize,
}

#[derive(Clone, Args)]
#[command(next_help_heading = "Questions (with none, a summary)")]
pub struct Questions {
    /// a(0), ..., a(N-1)
    #[arg(long, value_name = "N", value_parser = natural, allow_hyphen_values = true)]
    pub terms: Option<usize>,
    /// a(N) alone
    #[arg(long, value_name = "N", value_parser = natural, allow_hyphen_values = true)]
    pub nth: Option<usize>,
    /// The minimal polynomial of the series
    #[arg(long)]
    pub equation: bool,
    /// A linear differential equation
    #[arg(long)]
    pub ode: bool,
    /// A linear recurrence, with its initial terms
    #[arg(long)]
    pub recurrence: bool,
    /// The leading behaviour of a(n)
    #[arg(long)]
    pub asymptotics: bool,
    /// Draw a(n) over its asymptotic formula, and the singularities
    #[arg(long, value_name = "FILE.svg", value_parser = svg_path)]
    pub plot: Option<PathBuf>,
    /// Prove or refute a recurrence, an equation, an expression, a(n) = a sum, or a(n) ~ ...
    #[arg(long, value_name = "CLAIM", allow_hyphen_values = true)]
    pub check: Option<String>,
    /// The claim, or the b-file, calls the first term a(K)
    #[arg(
        long,
        value_name = "K",
        default_value = "0",
        allow_hyphen_values = true,
        help_heading = "Modifiers"
    )]
    pub offset: i64,
    /// With one parameter, give the coefficients of each of the --terms, a row for each
    #[arg(long, help_heading = "Modifiers")]
    pub triangle: bool,
    /// Give the paper's own equations, unreduced
    #[arg(long, help_heading = "Modifiers")]
    pub raw: bool,
    /// Ask about a(0), a(K), a(2K), ...
    #[arg(
        long,
        value_name = "K",
        default_value = "1",
        value_parser = natural,
        allow_hyphen_values = true,
        help_heading = "Modifiers"
    )]
    pub stride: usize,
    /// Give K terms of the asymptotics for each singularity; implies --asymptotics
    #[arg(
        long,
        value_name = "K",
        value_parser = natural,
        allow_hyphen_values = true,
        help_heading = "Modifiers"
    )]
    pub expansion: Option<usize>,
    /// Significant digits in the asymptotics
    #[arg(
        long,
        value_name = "D",
        default_value = "20",
        value_parser = natural,
        help_heading = "Modifiers"
    )]
    pub digits: usize,
}

#[derive(Args)]
#[command(next_help_heading = "Modifiers")]
pub struct Options {
    /// Give the answer modulo the prime P < 2^63
    #[arg(
        long = "mod",
        value_name = "P",
        global = true,
        value_parser = modulus,
        allow_hyphen_values = true
    )]
    pub modulus: Option<u64>,
    /// These names are symbols in the coefficients and weights
    #[arg(long, value_name = "A,B,...", global = true)]
    pub parameters: Option<String>,
    /// Allow no probabilistic or numerical step
    #[arg(long, global = true)]
    pub certify: bool,
    /// How to write the answer
    #[arg(long, global = true, default_value = "text")]
    pub format: Format,
    /// Write to FILE, which is replaced only on success
    #[arg(short, long, value_name = "FILE", global = true)]
    pub output: Option<PathBuf>,
    /// Use N threads [default: all cores]
    #[arg(
        long,
        value_name = "N",
        global = true,
        value_parser = clap::value_parser!(u16).range(1..=1024)
    )]
    pub threads: Option<u16>,
    /// Refuse work predicted to need more, such as 500M or 8G [default: 4/5 of the machine's]
    #[arg(long, value_name = "SIZE", global = true, value_parser = bytes)]
    pub max_memory: Option<u64>,
    /// Keep the images modulo primes in DIR, and go on from what is there
    #[arg(long, value_name = "DIR", global = true)]
    pub work: Option<PathBuf>,
    /// With --work: compute only the Ith of N shares of the images, and print no answer
    #[arg(long, value_name = "I/N", global = true, value_parser = part)]
    pub part: Option<Part>,
    /// Show no progress
    #[arg(long, global = true)]
    pub quiet: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Kind {
    /// They end at altitude 0
    #[value(alias = "bridge")]
    Bridges,
    /// They end at altitude 0, and never go below it
    #[value(alias = "excursion")]
    Excursions,
    /// They never go below altitude 0
    #[value(alias = "meander")]
    Meanders,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Method {
    Auto,
    Direct,
    Algebraic,
    Telescoping,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    Text,
    Json,
    Bfile,
    Latex,
    Sage,
    Maple,
    Mathematica,
    Pari,
}

impl SeriesCommand {
    pub fn questions(&self) -> &Questions {
        match self {
            Self::Diagonal { questions, .. }
            | Self::ConstantTerm { questions, .. }
            | Self::Walks { questions, .. }
            | Self::Algebraic { questions, .. }
            | Self::Sum { questions, .. }
            | Self::Sequence { questions, .. } => questions,
        }
    }
}

impl Questions {
    pub fn goes_beyond_terms(&self) -> bool {
        let has_operator = self.ode || self.recurrence;
        self.equation || has_operator || self.asks_asymptotics() || self.check.is_some()
    }

    pub fn asks_asymptotics(&self) -> bool {
        self.asymptotics || self.expansion.is_some() || self.plot.is_some()
    }

    /// Whether no question is asked.
    pub fn is_summary(&self) -> bool {
        self.terms.is_none() && self.nth.is_none() && !self.goes_beyond_terms()
    }
}

impl From<Kind> for diagwalk_walks::Kind {
    fn from(kind: Kind) -> Self {
        match kind {
            Kind::Bridges => Self::Bridges,
            Kind::Excursions => Self::Excursions,
            Kind::Meanders => Self::Meanders,
        }
    }
}

impl From<Method> for diagwalk_walks::Method {
    fn from(method: Method) -> Self {
        match method {
            Method::Auto => Self::Auto,
            Method::Direct => Self::Direct,
            Method::Algebraic => Self::Algebraic,
            Method::Telescoping => Self::Telescoping,
        }
    }
}

impl From<Format> for diagwalk_formats::Format {
    fn from(format: Format) -> Self {
        match format {
            Format::Text => Self::Text,
            Format::Json => Self::Json,
            Format::Bfile => Self::Bfile,
            Format::Latex => Self::Latex,
            Format::Sage => Self::Sage,
            Format::Maple => Self::Maple,
            Format::Mathematica => Self::Mathematica,
            Format::Pari => Self::Pari,
        }
    }
}
