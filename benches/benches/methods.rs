//! `Method::Auto` against each forced method. Sizes are arguments: `-- 1e2 1e3 1e4 1e5`.

use benches::{Table, best_of, ratio, sizes_or, standard, time, timed};
use bie_solve::{Boundary, Equation, Helmholtz, Incident, Laplace, Method, Problem, Stokes};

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
        let run = |method: Method| {
            let solve = || {
                problem
                    .clone()
                    .method(method)
                    .solve_many((0..count).map(|k| incident(k as f64)))
                    .expect("a solution")
            };
            let (first, solutions) = timed(solve);
            (first.min(best_of(((0.2 / first) as usize).min(8), solve)), solutions[0].report().method)
        };
        let forced = [Method::Lu, Method::Gmres, Method::Fmm, Method::FastDirect]
            .map(|method| (!is_hopeless(method, unknowns, count)).then(|| run(method).0));
        let ((seconds, chosen), best) =
            (run(Method::Auto), forced.into_iter().flatten().fold(f64::INFINITY, f64::min));
        let times = forced.map(|seconds| seconds.map(time).unwrap_or_default());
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
