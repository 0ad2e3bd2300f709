//! A benchmark for each algorithm.
//!
//! `cargo xtask bench --against` compares revisions by these names, so a name keeps its work.

use std::time::Duration;

use criterion::Criterion;
use diagwalk_composed_sums::{composed_product, composed_sum};
use diagwalk_diagonals::{ConstantTerm, Diagonal, MultivariateDiagonal};
use diagwalk_lanes::{Convolver, Decimal, Geometric, Lane, Lanes, Path};
use diagwalk_modular::engine::{Crt, standard_fields};
use diagwalk_parameters::{Family, Parameters};
use diagwalk_poly::field::Field;
use diagwalk_poly::{Control, Fraction};
use diagwalk_residues::residue_polynomial;
use diagwalk_sums::BinomialSum;
use diagwalk_telescoping::{certificate, hermite_reduce, resolvent, telescoper};
use diagwalk_tests::families::{dense, dense_polynomial, integrand, read, walk, walk_integrand};
use diagwalk_tests::several::{APERY_B, QUEEN_3, ROOK_4, THREE_PLANES, fcc};
use diagwalk_walks::{Kind, Method, Result, Series, Walks};

const PRIME: u64 = (1 << 61) - 1;
const SAMPLES: usize = 10;
const WARM_UP: Duration = Duration::from_millis(200);
const MEASUREMENT: Duration = Duration::from_secs(1);

fn main() -> Result<()> {
    let criterion = Criterion::default()
        .sample_size(SAMPLES)
        .warm_up_time(WARM_UP)
        .measurement_time(MEASUREMENT);
    let mut suite = Suite(criterion.configure_from_args());
    let control = Control::new();
    kernels(&mut suite)?;
    algorithms(&mut suite, &control)?;
    diagonals(&mut suite, &control);
    other_series(&mut suite, &control);
    lowest_orders(&mut suite, &control);
    several_variables(&mut suite, &control);
    distant_terms(&mut suite, &control);
    binomial_sums(&mut suite, &control);
    parameters(&mut suite, &control);
    suite.0.final_summary();
    Ok(())
}

struct Suite(Criterion);

impl Suite {
    fn time<T>(&mut self, name: &str, work: impl Fn() -> Result<T>) {
        self.0.bench_function(name, |bencher| {
            bencher.iter(|| work().expect("the benchmark's input is good"))
        });
    }
}

fn random_words(field: &Field, count: usize) -> Vec<u64> {
    let samples = std::iter::repeat_with(field.samples());
    samples.take(count).collect()
}

/// The vector kernels on each path that the processor has, and FLINT's product beside them.
fn kernels(suite: &mut Suite) -> Result<()> {
    let fields: Vec<Field> = standard_fields().take(100).collect();
    let field = &fields[0];
    for path in Path::available() {
        polynomial_kernels(suite, field, path);
        integer_kernels(suite, &fields, path)?;
    }
    let series = random_words(field, 256);
    // A copy keeps FLINT from taking the product for a square.
    let other = series.clone();
    suite.time("kernel/8-products-256/Flint", || {
        Ok([(); 8].map(|()| field.mul_series(&series, &other, 256)))
    });
    Ok(())
}

fn polynomial_kernels(suite: &mut Suite, field: &Field, path: Path) {
    let lanes = Lanes::on(field, path);
    let data = Lane::pack(&random_words(field, 8 * 256), 0);
    let convolver = Convolver::new(&lanes, 256);
    suite.time(&format!("kernel/8-products-256/{path:?}"), || {
        Ok(convolver.product(&data, &data, 256))
    });
    let geometric = Geometric::new(&lanes, 1, 3, 1000).expect("3 has a large order");
    suite.time(&format!("kernel/8-interpolations-1000/{path:?}"), || {
        let mut rows = vec![Lane::words(&data)[..1000].to_vec(); 8];
        geometric.interpolate(&mut rows);
        Ok(rows)
    });
}

fn integer_kernels(suite: &mut Suite, fields: &[Field], path: Path) -> Result<()> {
    let residues: Vec<Vec<u64>> = fields.iter().map(|field| random_words(field, 64)).collect();
    let crt = Crt::on(fields, None, path)?;
    suite.time(&format!("kernel/64-remainders-100/{path:?}"), || {
        Ok(crt.combine(&residues))
    });
    let decimal = Decimal::on(path);
    let integers = crt.combine(&residues);
    suite.time(&format!("kernel/64-decimals-5000/{path:?}"), || {
        let mut text = Vec::new();
        decimal.write(&integers.iter().collect::<Vec<_>>(), &mut text, |_, _| {});
        Ok(text)
    });
    Ok(())
}

/// The algorithms that are called directly, and not through a series.
fn algorithms(suite: &mut Suite, control: &Control) -> Result<()> {
    let text = dense(8).to_string();
    suite.time("parse/dense-8", || text.parse::<Fraction>());

    let dense_4 = integrand(&dense(4));
    let multiple: Fraction = read("y^20/(y - y^2 - x)^21");
    suite.time("residues/simple", || residue_polynomial(&dense_4, control));
    suite.time("residues/multiple", || {
        residue_polynomial(&multiple, control)
    });

    let polynomial = dense_polynomial(3, 7);
    suite.time("composed/sum", || composed_sum(&polynomial, 3, control));
    suite.time("composed/product", || {
        composed_product(&polynomial, 3, control)
    });

    let walk_3 = walk_integrand(3);
    let operator = telescoper(&walk_3, control)?.into_value();
    let other = telescoper(&walk_integrand(2), control)?.into_value();
    suite.time("telescoping/hermite", || hermite_reduce(&multiple, control));
    suite.time("telescoping/dense-4", || telescoper(&dense_4, control));
    let dense_5 = integrand(&dense(5));
    suite.time("telescoping/dense-5", || telescoper(&dense_5, control));
    suite.time("telescoping/walk-8", || {
        telescoper(&walk_integrand(8), control)
    });
    suite.time("telescoping/certificate", || {
        certificate(&operator, &walk_3, control)
    });
    suite.time("telescoping/resolvent", || resolvent(&polynomial, control));
    suite.time("operators/lclm", || operator.lclm(&other, control));
    Ok(())
}

/// Questions about diagonals. A series remembers its answers, so each run makes its own.
fn diagonals(suite: &mut Suite, control: &Control) {
    let diagonal = |d: usize| Diagonal::new(&dense(d))?.series();
    suite.time("diagonal/equation-3", || diagonal(3)?.equation(control));
    suite.time("diagonal/equation-4", || diagonal(4)?.equation(control));
    suite.time("diagonal/equation-4-mod", || {
        diagonal(4)?.equation_mod(PRIME, control)
    });
    suite.time("diagonal/ten-terms-8", || diagonal(8)?.terms(10, control));
    suite.time("diagonal/terms", || diagonal(2)?.terms(2000, control));
    suite.time("diagonal/terms-mod", || {
        diagonal(2)?.terms_mod(100_000, PRIME, control)
    });
    suite.time("diagonal/terms-mod-small", || {
        diagonal(2)?.terms_mod(5000, 599, control)
    });
    suite.time("diagonal/lowest-order", || diagonal(2)?.recurrence(control));
    suite.time("diagonal/asymptotics-4", || {
        diagonal(4)?.asymptotics(20, control)
    });
    suite.time("diagonal/asymptotics-8", || {
        diagonal(8)?.asymptotics(20, control)
    });
    for (name, function) in [
        ("positive", "1/(1 - x - y)"),
        ("signed", "1/(1 - x - y + 3xy)"),
    ] {
        suite.time(&format!("diagonal/asymptotics-slope/{name}"), || {
            let sloped = Diagonal::new(&read(function))?.with_slope(42, 17)?;
            sloped.series()?.asymptotics(20, control)
        });
    }
}

/// Questions about the root of an equation, and about walks.
fn other_series(suite: &mut Suite, control: &Control) {
    let walks = |kind, method| Walks::new(&walk(2)).with_method(method).series(kind);
    let catalan = || Series::root_of(&read("x y^2 - y + 1"), &[1.into()], control);
    suite.time("algebraic/nth", || catalan()?.nth(100_000, control));
    suite.time("algebraic/check", || {
        catalan()?.check(&read("y = 1 + t y^2 + t^300"), control)
    });
    suite.time("algebraic/asymptotics", || {
        let equation = read("x^4 y^4 - x^2 (1 + 2x) y^3 + x (2 + 3x) y^2 - (1 + 2x) y + 1");
        Series::root_of(&equation, &[1.into()], control)?.asymptotics(20, control)
    });
    for kind in [Kind::Bridges, Kind::Excursions, Kind::Meanders] {
        suite.time(&format!("walks/asymptotics-12/{kind:?}"), || {
            Walks::new(&walk(12)).series(kind)?.asymptotics(20, control)
        });
    }
    for method in [Method::Direct, Method::Algebraic, Method::Telescoping] {
        suite.time(&format!("walks/excursions/{method:?}"), || {
            walks(Kind::Excursions, method)?.terms(1000, control)
        });
    }
    suite.time("walks/excursions-4", || {
        let excursions = Walks::new(&walk(4)).series(Kind::Excursions)?;
        excursions.terms(10_000, control)
    });
    let raised = |steps, method| {
        let walks = Walks::new(&read(steps)).with_method(method);
        walks.series_ending_at(Kind::Meanders, 3)
    };
    suite.time("walks/long-steps-end/terms-mod", || {
        let steps = "(1,2), (1,-2), (2,1), (2,-1)";
        raised(steps, Method::Telescoping)?.terms_mod(100_000, PRIME, control)
    });
    suite.time("walks/end/terms-mod-2", || {
        raised("-5..7", Method::Auto)?.terms_mod(20_000, 2, control)
    });
    suite.time("walks/end/equation", || {
        raised("-3..4", Method::Auto)?.equation(control)
    });
    suite.time("walks/meanders-mod", || {
        walks(Kind::Meanders, Method::Telescoping)?.terms_mod(100_000, PRIME, control)
    });
}

/// The search for a lower order, from its kernel to whole answers.
fn lowest_orders(suite: &mut Suite, control: &Control) {
    const SERIES: usize = 32;
    const CONDITIONS: usize = 10_000;
    let field = standard_fields().next().expect("there are primes");
    let words = random_words(&field, SERIES * CONDITIONS);
    let series: Vec<Vec<u64>> = words.chunks(CONDITIONS).map(<[u64]>::to_vec).collect();
    suite.time("search/approximants", || {
        Lanes::new(&field).approximants(&series, CONDITIONS, CONDITIONS / SERIES, control)
    });
    let meanders = || Walks::new(&read("-3, 1, 3:2")).series(Kind::Meanders);
    suite.time("search/meanders-3", || meanders()?.recurrence(control));
    suite.time("search/meanders-3-ode", || meanders()?.ode(control));
    let diagonal = || Diagonal::new(&dense(4))?.series();
    suite.time("search/dense-4", || diagonal()?.recurrence(control));
    suite.time("search/dense-4-certified", || {
        diagonal()?.recurrence(&control.clone().with_certify(true))
    });
    suite.time("search/stride-8", || {
        let excursions = Walks::new(&read("-5, 3")).series(Kind::Excursions)?;
        excursions.stride(8)?.recurrence(control)
    });
}

/// Operators of the lowest order, and direct expansions, in more than two variables.
fn several_variables(suite: &mut Suite, control: &Control) {
    let diagonal = |text: &str| MultivariateDiagonal::new(&read(text))?.series();
    let lattice = |d: usize| ConstantTerm::new(&read(&fcc(d)))?.series();
    for (name, text) in [
        ("apery", APERY_B),
        ("three-planes", THREE_PLANES),
        ("rook-4", ROOK_4),
        ("queen-3", QUEEN_3),
    ] {
        suite.time(&format!("several/{name}"), || diagonal(text)?.ode(control));
    }
    suite.time("several/fcc-6", || lattice(6)?.ode(control));
    suite.time("several/asymptotics-apery", || {
        diagonal("1/((1-x-y)*(1-z-w) - x*y*z*w)")?.asymptotics(20, control)
    });
    suite.time("several/expansion-fcc-4", || {
        lattice(4)?.expansion(10, 20, control)
    });
    suite.time("several/six-terms-rook-4", || {
        diagonal(ROOK_4)?.terms(6, control)
    });
    suite.time("several/ten-terms-fcc-12", || {
        lattice(12)?.terms(10, control)
    });
}

/// Terms that do not need all those before them, and many terms modulo a small prime.
fn distant_terms(suite: &mut Suite, control: &Control) {
    const MANY: usize = 10usize.pow(6);
    const DISTANT: usize = 10usize.pow(10);
    const HUGE: usize = 10usize.pow(18);
    let diagonal = |d: usize| Diagonal::new(&dense(d))?.series();
    let walks = |kind| Walks::new(&read("-2, -1, 1, 2")).series(kind);
    let root = |text: &str| Series::root_of(&read(text), &[1.into()], control);
    suite.time("digits/terms/diagonal", || {
        diagonal(3)?.terms_mod(MANY, 7, control)
    });
    suite.time("digits/terms/meanders", || {
        walks(Kind::Meanders)?.terms_mod(MANY, 3, control)
    });
    suite.time("digits/terms/singular", || {
        root("(1 - 2x - 3x^2) y^2 - 1")?.terms_mod(MANY, 2, control)
    });
    suite.time("digits/nth/diagonal", || {
        diagonal(8)?.nth_mod(HUGE, 199, control)
    });
    suite.time("digits/nth/excursions", || {
        walks(Kind::Excursions)?.nth_mod(HUGE, 199, control)
    });
    suite.time("digits/nth/fcc-4", || {
        ConstantTerm::new(&read(&fcc(4)))?
            .series()?
            .nth_mod(HUGE, 19, control)
    });
    suite.time("giant-steps/bridges", || {
        walks(Kind::Bridges)?.nth_mod(DISTANT, PRIME, control)
    });
    suite.time("giant-steps/past-the-prime", || {
        root("x y^2 - y + 1")?.nth_mod(DISTANT / 100, 10_000_019, control)
    });
    suite.time("halving/residue", || {
        root("(1 - x - x^1000) y - 1")?.nth_mod(HUGE, PRIME, control)
    });
    suite.time("halving/exact", || {
        root("(1 - x)(1 - x^30)(1 - x^1024) y - 1")?.nth(HUGE, control)
    });
    suite.time("splitting/bridges", || {
        walks(Kind::Bridges)?.nth(MANY, control)
    });
}

/// Recurrences of the lowest order by each route, and direct summation.
fn binomial_sums(suite: &mut Suite, control: &Control) {
    const STREHL: &str = "Sum_{k=0..n} C(n,k) C(n+k,k) Sum_{j=0..k} C(k,j)^3";
    let series = |text: &str| BinomialSum::read(text, control).map(|sum| sum.series().clone());
    for (name, text) in [
        ("seventh-powers", "Sum_{k=0..n} C(n,k)^7"),
        ("strehl", STREHL),
        ("cube", "Sum_{i,j,k=0..n} (i+j+k)!/(i! j! k!)"),
        ("product", "(Sum_k C(n,k)^3) (Sum_k C(n,k)^4)"),
    ] {
        suite.time(&format!("sums/{name}"), || {
            series(text)?.recurrence(control)
        });
    }
    suite.time("sums/direct", || {
        series("Sum_{k=0..n} C(n,k)^2/(k+1)^3")?.terms(300, control)
    });
}

/// Excursions with symbolic weights.
fn parameters(suite: &mut Suite, control: &Control) {
    let excursions = |steps: &'static str, names: &[&str]| -> Result<Family> {
        Ok(Family::new(&Parameters::new(names)?, move |values, _| {
            Walks::new(&values.bind(steps).parse()?).series(Kind::Excursions)
        }))
    };
    let five = || excursions("-2:a, -1:b, 0:c, 1:d, 2:e", &["a", "b", "c", "d", "e"]);
    suite.time("parameters/equation", || five()?.equation(control));
    suite.time("parameters/terms", || five()?.terms(20, control));
    suite.time("parameters/triangle", || {
        excursions("-1, 0:u, 1", &["u"])?.terms(150, control)
    });
    suite.time("parameters/recurrence", || {
        excursions("-1:a, 0:b, 1", &["a", "b"])?.recurrence(control)
    });
}
