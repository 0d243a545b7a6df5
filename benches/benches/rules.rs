//! The four rules on the standard Helmholtz problem at κ = 12.5. The argument `summary` skips criterion's part.

use std::time::Duration;

use benches::{Table, arguments, best_within, is_selected, on_threads, scientific, standard, time};
use criterion::Criterion;
use faer::MatRef;
use faer::linalg::solvers::Solve;
use layer_potentials::Quadrature::{Alpert, KapurRokhlin, Kress, Zeta};
use layer_potentials::curves::Nodes;
use layer_potentials::ndarray::Array1;
use layer_potentials::{Complex64, Helmholtz, Operator, Output, Potential, Quadrature};

const WAVENUMBER: Complex64 = Complex64::new(12.5, 0.0);
const RULES: [Quadrature; 10] = [
    Zeta { order: 6 },
    Zeta { order: 10 },
    Zeta { order: 16 },
    Zeta { order: 42 },
    Kress,
    KapurRokhlin { order: 6 },
    KapurRokhlin { order: 10 },
    Alpert { order: 6 },
    Alpert { order: 10 },
    Alpert { order: 16 },
];
const DIGITS: [i32; 3] = [6, 10, 13];
/// The size at which corrections and assembly are compared.
const NODES: usize = 2000;
/// The search for enough nodes ends here.
const MOST_NODES: usize = 2000;

fn name(rule: Quadrature) -> String {
    match rule {
        Zeta { order } => format!("zeta {order}"),
        KapurRokhlin { order } => format!("Kapur–Rokhlin {order}"),
        Alpert { order } => format!("Alpert {order}"),
        _ => format!("{rule:?}"),
    }
}

fn bandwidth(rule: Quadrature) -> String {
    rule.bandwidth().unwrap().map_or("N".into(), |width| width.to_string())
}

fn operator(rule: Quadrature, nodes: &Nodes) -> Operator<Complex64> {
    let kernel = Helmholtz::new(WAVENUMBER).unwrap();
    Operator::new(kernel, standard::combined_field(WAVENUMBER), nodes, rule).unwrap()
}

/// Samples, assembles, solves by LU and evaluates. Returns the error at the standard targets.
fn solve(rule: Quadrature, count: usize) -> f64 {
    let (kernel, nodes, targets) =
        (Helmholtz::new(WAVENUMBER).unwrap(), standard::nodes(count), standard::targets());
    let mut matrix = operator(rule, &nodes).matrix().unwrap();
    matrix.diag_mut().map_inplace(|entry| *entry += 0.5);
    let data = standard::exact_field(&kernel, nodes.points());
    // Read by columns, our rows are the transpose.
    let factors = MatRef::from_column_major_slice(matrix.as_slice().unwrap(), count, count).partial_piv_lu();
    let density = factors.solve_transpose(MatRef::from_column_major_slice(&data, count, 1));
    let density = Array1::from_iter(density.col(0).iter().copied());
    let exact = standard::exact_field(&kernel, &targets);
    let potential = Potential::new(kernel, standard::combined_field(WAVENUMBER), &nodes, &density).unwrap();
    standard::relative_error(&potential.evaluate(&targets, Output::Value).unwrap().into_records(), &exact)
}

/// For each number of digits, the first size that reaches it and its error, or else the last that was tried.
/// Sizes grow by a tenth, and faster while even the rate h²⁰ would not reach the goal.
fn sizes_for_digits(rule: Quadrature) -> [(usize, f64); 3] {
    let (mut count, mut error) = (80, solve(rule, 80));
    DIGITS.map(|digits| {
        let goal = 10f64.powi(-digits);
        while error > goal && count < MOST_NODES {
            let growth = (error / goal).powf(1.0 / 20.0).clamp(1.1, if count < 400 { 1.1 } else { 2.0 });
            count = ((count as f64 * growth) as usize).next_multiple_of(2).min(MOST_NODES);
            error = solve(rule, count);
        }
        (count, error)
    })
}

fn summarize(sizes: &[[(usize, f64); 3]]) {
    let nodes = standard::nodes(NODES);
    let mut costs = Table::new(
        &format!("N = {NODES}, on 2 threads. Kress corrects all but the diagonal during assembly"),
        &["Rule", "Bandwidth", "Correction", "Correction and assembly"],
    );
    for rule in RULES {
        let correction = best_within(0.05, || operator(rule, &nodes));
        let assembly = best_within(0.3, || operator(rule, &nodes).matrix());
        costs.row([name(rule), bandwidth(rule), time(correction), time(assembly)]);
    }
    costs.print();
    let mut table = Table::new(
        "Time to a number of digits, with dense LU, on 2 threads",
        &["Digits", "Rule", "Error", "N", "Bandwidth", "Time"],
    );
    for (k, digits) in DIGITS.into_iter().enumerate() {
        for (&rule, sizes) in RULES.iter().zip(sizes) {
            let (count, error) = sizes[k];
            let cost = if error <= 10f64.powi(-digits) {
                time(best_within(0.1, || solve(rule, count)))
            } else {
                "not reached".into()
            };
            table.row([
                digits.to_string(),
                name(rule),
                scientific(error),
                count.to_string(),
                bandwidth(rule),
                cost,
            ]);
        }
    }
    table.print();
}

/// Criterion's statistics, for the highest order of each family.
fn sample(sizes: &[[(usize, f64); 3]]) {
    let mut criterion = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(100))
        .measurement_time(Duration::from_millis(700))
        .nresamples(5000)
        .configure_from_args();
    let nodes = standard::nodes(NODES);
    let highest = [Zeta { order: 42 }, Kress, KapurRokhlin { order: 10 }, Alpert { order: 16 }];
    for (&rule, sizes) in RULES.iter().zip(sizes).filter(|pair| highest.contains(pair.0)) {
        let mut group = criterion.benchmark_group(name(rule));
        group.sampling_mode(criterion::SamplingMode::Flat);
        group.bench_function("correction", |bencher| bencher.iter(|| operator(rule, &nodes)));
        group.bench_function("assembly", |bencher| bencher.iter(|| operator(rule, &nodes).matrix()));
        for (digits, &(count, error)) in DIGITS.into_iter().zip(sizes) {
            if error <= 10f64.powi(-digits) {
                group.bench_function(format!("{digits} digits"), |bencher| {
                    bencher.iter(|| solve(rule, count))
                });
            }
        }
    }
}

fn main() {
    on_threads(2, || {
        let sizes = RULES.map(sizes_for_digits);
        if arguments() != ["summary"] {
            sample(&sizes);
        }
        if is_selected("summary") {
            summarize(&sizes);
        }
    });
}
