//! What a whole solve costs beyond its bare parts: refinement, memory, and accuracy near the boundary.

use std::error::Error;

use benches::{Table, best_within, megabytes, peak_bytes, ratio, scientific, standard, time};
use bie_solve::{DenseLu, Helmholtz, Method, Output, Quadrature};
use layer_potentials::Operator;
use layer_potentials::point_kernels::{self, Points, Strengths};

fn main() -> Result<(), Box<dyn Error>> {
    let mut table = Table::new(
        "The standard Helmholtz problem",
        &["Work", "Ours", "Measure", "Its cost", "Ratio", "Error"],
    );
    let kernel = Helmholtz::new(12.5)?;
    let problem = standard::problem(&kernel, None).tolerance(1e-12);
    let solution = problem.solve()?;
    let (count, rule) = (solution.report().nodes[0], solution.report().quadratures[0]);
    let dense_solve = || -> Result<_, Box<dyn Error>> {
        let nodes = standard::nodes(count);
        let mut matrix =
            Operator::new(kernel.clone(), standard::combined_field(12.5.into()), &nodes, rule)?.matrix()?;
        matrix.diag_mut().mapv_inplace(|entry| entry + 0.5);
        Ok(DenseLu::new(matrix)?
            .solve(&bie_solve::ndarray::Array1::from(standard::exact_field(&kernel, nodes.points())))?)
    };
    let mut add = |work: &str, ours: f64, measure: &str, theirs: f64, error: f64| {
        table.row([
            work.into(),
            time(ours),
            measure.into(),
            time(theirs),
            ratio(ours / theirs),
            scientific(error),
        ]);
    };
    let (ours, theirs) = (best_within(1.0, || problem.solve()), best_within(1.0, dense_solve));
    add(
        "solve to 1e-12",
        ours,
        &format!("one dense solve, N = {count}"),
        theirs,
        standard::solution_error(&kernel, &solution),
    );

    let axis = || (0..1000).map(|k| -2.0 + 4.0 * f64::from(k) / 999.0);
    let grid: Vec<_> = axis().flat_map(|y| axis().map(move |x| [x, y])).collect();
    let samples = solution.evaluate(&grid, Output::Value)?;
    let (outside, found): (Vec<_>, Vec<_>) =
        grid.iter().zip(&samples).filter_map(|(&at, sample)| Some((at, sample.as_ref()?.induced))).unzip();
    let (boundary, targets) = (solution.boundary_values(0)?, Points::new(&outside)?);
    let sources = Points::new(boundary.nodes.points())?.with_normals(boundary.nodes.normals())?;
    let strengths = Strengths::both(&boundary.single_density, &boundary.double_density);
    let ours = best_within(1.0, || solution.evaluate(&grid, Output::Value));
    let theirs =
        best_within(1.0, || point_kernels::sum(&kernel, &targets, &sources, strengths, Output::Value));
    add(
        "1000 × 1000 grid",
        ours,
        "the plain sum",
        theirs,
        standard::relative_error(&found, &standard::exact_field(&kernel, &outside)),
    );

    let large =
        standard::problem(&kernel, Some(2000)).quadrature(Quadrature::Zeta { order: 42 }).method(Method::Lu);
    large.solve()?;
    let ((bytes, solution), matrix) = (peak_bytes(|| large.solve()), 16 * 2000 * 2000);
    let error = scientific(standard::solution_error(&kernel, &solution?));
    table.row([
        "peak memory by LU, N = 2000".into(),
        megabytes(bytes),
        "one matrix".into(),
        megabytes(matrix),
        ratio(bytes as f64 / matrix as f64),
        error,
    ]);
    table.print();
    Ok(())
}
