//! `Method::Auto` against each forced method. Sizes are arguments: `-- 1e2 1e3 1e4 1e5`.

use benches::{Table, ratio, sizes_or, standard, time, timed};
use bie_solve::{Boundary, Equation, Helmholtz, Incident, Laplace, Method, Problem, Stokes};

const METHODS: [Method; 5] = [Method::Lu, Method::Gmres, Method::Fmm, Method::FastDirect, Method::Auto];
/// Runs of each method end after this many, or once the best method has had `BUDGET` seconds.
const ROUNDS: u32 = 8;
const BUDGET: f64 = 0.7;

/// Past these sizes and counts of right-hand sides, a method is far behind and is not run.
fn is_hopeless(method: Method, unknowns: usize, count: usize) -> bool {
    match method {
        Method::Lu => unknowns > 3500,
        Method::Gmres => unknowns > 6500 || (count > 1 && unknowns > 2500),
        Method::Fmm => count > 1 && unknowns > 2500,
        _ => false,
    }
}

fn add_rows<E: Equation>(
    table: &mut Table,
    name: &str,
    equation: E,
    nodes: usize,
    incident: impl Fn(f64) -> Incident<E>,
) {
    let problem = Problem::exterior(equation, Boundary::new(standard::star()).nodes(nodes))
        .tolerance(1e-10)
        .best_effort();
    let unknowns = problem.preview().expect("a valid problem").unknowns;
    for count in [1, 32] {
        let (mut least, mut chosen) = ([f64::INFINITY; METHODS.len()], Method::Auto);
        // The methods take turns, so that a slow spell of the machine meets all alike.
        for round in 0..ROUNDS {
            let best = least.into_iter().fold(f64::INFINITY, f64::min);
            for (method, least) in METHODS.into_iter().zip(&mut least) {
                let is_settled = *least > 3.0 * best || f64::from(round) * best > BUDGET;
                if is_hopeless(method, unknowns, count) || (round > 0 && is_settled) {
                    continue;
                }
                let incidents = (0..count).map(|k| incident(k as f64));
                let (seconds, solutions) = timed(|| problem.clone().method(method).solve_many(incidents));
                let used = solutions.expect("a solution")[0].report().method;
                *least = least.min(seconds);
                if method == Method::Auto {
                    chosen = used;
                }
            }
        }
        let [forced @ .., seconds] = least;
        let best = forced.into_iter().fold(f64::INFINITY, f64::min);
        let times = forced.map(|seconds| if seconds.is_finite() { time(seconds) } else { String::new() });
        table.row(
            [name.into(), nodes.to_string(), count.to_string()]
                .into_iter()
                .chain(times)
                .chain([format!("{chosen:?}"), ratio(seconds / best)]),
        );
    }
}

fn main() -> Result<(), bie_solve::Error> {
    let heads =
        ["Problem", "N", "Right sides", "LU", "GMRES", "FMM", "Fast direct", "Auto takes", "Auto over best"];
    let mut table = Table::new("Whole solves outside the star, to 1e-10", &heads);
    for nodes in sizes_or(&[100, 400, 1000, 3000, 10_000]) {
        add_rows(&mut table, "Laplace", Laplace::new(), nodes, |angle| {
            Incident::linear(0.0, [angle.cos(), angle.sin()])
        });
        add_rows(&mut table, "Stokes", Stokes::new(1.0)?, nodes, |rate| {
            Incident::linear([0.0; 2], [[0.0, rate], [1.0, 0.0]])
        });
        for kappa in [2.0, 12.5, 125.0].into_iter().filter(|kappa| 8.0 * kappa <= nodes as f64) {
            add_rows(
                &mut table,
                &format!("κ = {kappa}"),
                Helmholtz::new(kappa)?,
                nodes,
                Incident::plane_wave,
            );
        }
    }
    table.print();
    Ok(())
}
