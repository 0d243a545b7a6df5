//! The paper's problems, against its table and its authors' code.

use bie_solve::{
    Boundary, Complex64, Helmholtz, Incident, Method, Output, Problem, Quadrature, Stokes, Warning,
};

use crate::assert_below;
use crate::common::*;

fn rows(text: &str) -> impl Iterator<Item = Vec<&str>> {
    text.lines().skip(1).map(|line| line.split(',').collect())
}

fn helmholtz(kappa: Complex64, nodes: usize, rule: Quadrature) -> Problem<Helmholtz> {
    table::helmholtz(kappa, nodes).unwrap().quadrature(rule)
}

fn helmholtz_error(kappa: Complex64, nodes: usize, rule: Quadrature) -> f64 {
    let sources = inner_sources(Helmholtz::new(kappa).unwrap());
    error(&helmholtz(kappa, nodes, rule).method(Method::Lu).solve().unwrap(), &ring(2.0, 8), |at| {
        sources.at(at)[0]
    })
}

fn shear(nodes: usize, order: usize) -> Vec<Complex64> {
    let flow = Problem::exterior(Stokes::new(1.0).unwrap(), Boundary::new(star()).nodes(nodes))
        .incident(Incident::linear([0.0; 2], [[0.0; 2], [5.0, 0.0]]))
        .quadrature(Quadrature::Zeta { order })
        .method(Method::Lu);
    let samples = flow.solve().unwrap().evaluate(&ring(2.0, 8), Output::Value).unwrap();
    samples.iter().map(|sample| sample.unwrap().total).map(|[x, y]| c(x, y)).collect()
}

#[test]
fn the_shear_flow_matches_the_reference() {
    let reference = rows(include_str!("../data/stokes-shear.csv"))
        .map(|row| c(row[2].parse().unwrap(), row[3].parse().unwrap()));
    for (found, reference) in shear(600, 32).into_iter().zip(reference) {
        assert_below!((found - reference).norm(), 1e-13);
    }
}

#[test]
fn errors_match_the_reference_within_a_factor_of_two() {
    let (converged, mut misses) = (shear(1000, 32), Vec::new());
    for row in rows(include_str!("../data/convergence.csv")) {
        let (nodes, order, expected): (_, _, f64) =
            (row[2].parse().unwrap(), row[3].parse().unwrap(), row[4].parse().unwrap());
        let error = match row[0] {
            "stokes" => relative(shear(nodes, order).into_iter().zip(converged.clone())),
            _ => helmholtz_error(row[1].parse().unwrap(), nodes, Quadrature::Zeta { order }),
        };
        misses
            .extend((!(error < 2e-14 || (0.5..=2.0).contains(&(error / expected)))).then_some((row, error)));
    }
    assert_eq!(misses, []);
}

#[test]
fn table_one() {
    for (rule, printed) in table::PRINTED {
        for (kappa, printed) in table::WAVENUMBERS.into_iter().zip(printed) {
            let entry = table::recompute(rule, kappa, printed).unwrap();
            assert!(entry.agrees, "{rule}, κ = {kappa}: {entry:?} is not {printed:?}");
        }
    }
}

#[test]
fn kress_stalls_under_damping_where_zeta_goes_on() {
    let warned = helmholtz(c(12.5, 10.0), 100, Quadrature::Kress).solve().unwrap();
    assert!(matches!(warned.report().warnings[..], [Warning::Operator(_)]));
    assert_below!(helmholtz_error(c(12.5, 0.0), 301, Quadrature::Kress), 1e-14);
    assert!([400, 800].iter().all(|&nodes| helmholtz_error(c(12.5, 10.0), nodes, Quadrature::Kress) > 1e-10));
    assert_below!(helmholtz_error(c(12.5, 10.0), 400, Quadrature::Zeta { order: 42 }), 1e-14);
}

#[test]
fn any_number_of_threads_gives_the_same_result() {
    for method in [Method::Lu, Method::Gmres, Method::Fmm, Method::FastDirect] {
        let [one, five] = [1, 5].map(|threads| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            let problem = helmholtz(c(12.5, 0.0), 900, Quadrature::Zeta { order: 32 }).method(method);
            pool.install(|| induced(&problem.solve().unwrap(), &offsets(star(), 20, &[0.0, 0.5])))
        });
        assert_below!(relative(one.into_iter().zip(five)), 3e-14, "{method:?}");
    }
}
