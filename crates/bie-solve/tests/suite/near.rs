//! Accuracy up to the boundary, in narrow gaps and next to sources.

use std::f64::consts::{PI, TAU};

use bie_solve::curves::{Circle, Curve, Ellipse, Regions};
use bie_solve::{
    Boundary, Complex64, Data, Error, Helmholtz, Incident, Laplace, Output, Problem, Shortfall, Stokes,
};

use crate::assert_below;
use crate::common::exact::{Exact, Sources};
use crate::common::*;

/// The errors of values, and of gradients and pressure, at all distances and above nodes.
fn errors_by_the_star<E: Exact>(problem: Problem<E>, sources: &Sources<E>, side: f64) -> [f64; 2] {
    let solution = problem.tolerance(3e-13).best_effort().solve().unwrap();
    let distances: Vec<_> = (1..=14).map(|k| side * 10f64.powi(-k)).chain([0.0]).collect();
    let (nodes, mut targets) = (solution.nodes(0).unwrap(), offsets(star(), 37, &distances));
    for j in (0..nodes.len()).step_by(nodes.len() / 11) {
        targets.extend(
            distances
                .iter()
                .map(|distance| [0, 1].map(|k| nodes.points()[j][k] + distance * nodes.normals()[j][k])),
        );
    }
    let samples = solution.evaluate(&targets, Output::Gradient).unwrap();
    let pairs = || samples.iter().map(|sample| sample.unwrap()).zip(targets.iter().map(|&at| sources.at(at)));
    let slopes = pairs()
        .flat_map(|(sample, exact)| [0, 1].map(|k| (E::packed(sample.gradient.unwrap()[k]), exact[1 + k])));
    let weighted = nodes.points().iter().zip(nodes.weights()).map(|(&at, weight)| sources.at(at)[3] * weight);
    let mean = weighted.sum::<Complex64>() * f64::from(side < 0.0) / nodes.perimeter();
    let pressures = pairs().filter_map(|(sample, exact)| Some((sample.pressure?.into(), exact[3] - mean)));
    [
        relative(pairs().map(|(sample, exact)| (E::packed(sample.total), exact[0]))),
        relative(slopes.chain(pressures)),
    ]
}

fn check_both_sides<E: Exact>(
    equation: E,
    with_net: impl Fn(Problem<E>, Complex64) -> Problem<E>,
    limit: f64,
) {
    let (inner, outer) = (inner_sources(equation.clone()), outer_sources(equation.clone()));
    let outside = with_net(
        Problem::exterior(equation.clone(), Boundary::new(star()).dirichlet(inner.values())),
        -inner.net(),
    );
    let inside = Problem::interior(equation.clone(), Boundary::new(star()).dirichlet(outer.values()));
    for [values, slopes] in
        [errors_by_the_star(outside, &inner, 1.0), errors_by_the_star(inside, &outer, -1.0)]
    {
        assert_below!(values, limit, "{:.40}", format!("{equation:?}"));
        assert_below!(slopes, 100.0 * limit, "{:.40}", format!("{equation:?}"));
    }
}

#[test]
fn the_star_is_right_at_every_distance() {
    check_both_sides(Laplace::new(), |problem, net| problem.net_flux(net.re), 1e-12);
    check_both_sides(Stokes::new(1.0).unwrap(), |problem, net| problem.net_force([net.re, net.im]), 1e-12);
    for (kappa, limit) in [(c(12.5, 0.0), 1e-12), (c(125.0, 0.0), 1e-11), (c(12.5, 10.0), 1e-11)] {
        check_both_sides(Helmholtz::new(kappa).unwrap(), |problem, _| problem, limit);
    }
}

fn two_discs(gap: f64) -> Problem<Laplace> {
    let [right, left] = [1.0, -1.0].map(|sign| {
        Boundary::new(Circle::new(1.0).unwrap().translated([sign * (1.0 + gap / 2.0), 0.0])).dirichlet(sign)
    });
    Problem::exterior(Laplace::new(), right).boundary(left)
}

#[test]
fn two_discs_follow_bipolar_coordinates() {
    for gap in (1..=6).map(|k| 10f64.powi(-k)) {
        let solution = two_discs(gap).tolerance(1e-9).solve().unwrap();
        let half = (1.0 + gap / 2.0) - 1.0;
        let focus = (half * (2.0 + half)).sqrt();
        assert_below!((solution.flux(0).unwrap() * focus.asinh() / -TAU - 1.0).abs(), 1e-9, "gap {gap}");
        let exact =
            |[x, y]: [f64; 2]| c((c(x + focus, y) / c(x - focus, y)).norm().ln() / focus.asinh(), 0.0);
        let targets = [[0.3 * gap, 0.0], [half, 0.0], [-0.4 * gap, focus], [0.1, 0.7], [3.0, 1.0]];
        assert_below!(error(&solution, &targets, exact), 1e-9, "gap {gap}");
        assert!(solution.report().nodes.iter().all(|&count| count <= 2000), "{:?}", solution.report());
    }
}

#[test]
fn an_eccentric_bearing_has_its_torque() {
    let (a, b, e) = (1.0, 2.0, 0.999);
    let spin = Data::from_fn(|p| [-p.normal[1], p.normal[0]]);
    let shaft = Boundary::new(Circle::new(a).unwrap().translated([e, 0.0])).dirichlet(spin);
    let flow = Problem::interior(Stokes::new(1.0).unwrap(), Circle::new(b).unwrap())
        .boundary(shaft)
        .tolerance(1e-9)
        .solve()
        .unwrap();
    // Jeffery (1922), in bipolar coordinates with the circles at ξ = α and β.
    let [alpha, beta] =
        [(b * b - a * a - e * e) / (2.0 * e * a), (b * b - a * a + e * e) / (2.0 * e * b)].map(f64::acosh);
    // The stream function has a vortex B and a Stokeslet D at the focus. No slip gives two equations for them.
    let d = alpha - beta;
    let ([sa, sb], [ca, cb]) = ([alpha, beta].map(f64::sinh), [alpha, beta].map(f64::cosh));
    let d_over_b = (cb * d.sinh() - ca * d.tanh()) / (d * sa - sb * d.sinh());
    let speed_over_b = ca + sa * d.tanh() - cb * d.cosh() + d_over_b * (sa + d * ca - sb * d.cosh());
    let torque = -4.0 * PI * a * a * (sa + d_over_b * ca) / speed_over_b;
    assert_below!((flow.torque(1, [e, 0.0]).unwrap() / torque - 1.0).abs(), 1e-8);
}

#[test]
fn a_thin_ellipse_and_a_close_source_meet_the_tolerance() {
    let needle = Ellipse::new(1.0, 0.01).unwrap();
    let problem = Problem::exterior(Laplace::new(), needle).incident(Incident::linear(0.0, [1.0, 0.0]));
    let focus = (1.0f64 - 1e-4).sqrt();
    let exact = |[x, y]: [f64; 2]| {
        c(-(1.01 / (c(x, y) + (c(x, y) - focus).sqrt() * (c(x, y) + focus).sqrt())).re, 0.0)
    };
    assert_below!(
        error(&problem.solve().unwrap(), &offsets(needle, 301, &[0.0, 1e-8, 1e-3, 0.1]), exact),
        1e-10
    );
    let waves = Sources(Helmholtz::new(5.0).unwrap(), vec![([0.3, 0.0], c(1.0, 0.0))]);
    let hard =
        Problem::exterior(waves.0.clone(), Boundary::new(needle).neumann(waves.data(1.0, c(0.0, 0.0))));
    assert_below!(
        error(&hard.solve().unwrap(), &offsets(needle, 301, &[0.0, 1e-3]), |at| waves.at(at)[0]),
        1e-10
    );

    let close = Sources(Helmholtz::new(12.5).unwrap(), vec![([1.299, 0.0], c(1.0, 0.0))]);
    let targets: Vec<_> = (-50..50).map(|j| star().point(1e-4 * f64::from(j * i32::abs(j)))).collect();
    let by_data = Problem::exterior(close.0.clone(), Boundary::new(star()).dirichlet(close.values()));
    let by_source =
        Problem::exterior(close.0.clone(), star()).incident(Incident::point_source([1.299, 0.0], -1.0));
    for solution in [by_data, by_source].map(|problem| problem.solve().unwrap()) {
        assert_below!(error(&solution, &targets, |at| close.at(at)[0]), 1e-10);
        assert!(solution.report().unknowns < 2000, "{:?}", solution.report());
    }
}

#[test]
fn points_beside_a_concave_stretch_are_on_the_right_side() {
    let solution = Problem::exterior(Laplace::new(), Boundary::new(star()).dirichlet(1.0)).solve().unwrap();
    let regions = Regions::new([star().shared()]).unwrap();
    for t in [PI / 5.0, 0.6, 0.7] {
        let foot = regions.nearest(star().point(t)).unwrap();
        let beside =
            [1e-12, -1e-12].map(|distance| [0, 1].map(|k| foot.point[k] + distance * foot.normal[k]));
        assert_below!((solution.total_at(beside[0]).unwrap() - 1.0).abs(), 1e-10);
        assert_eq!(solution.total_at(beside[1]), Err(Error::OutsideDomain { at: beside[1] }));
    }
}

#[test]
fn a_gap_too_narrow_is_a_missed_tolerance_with_its_place() {
    let problem = two_discs(1e-11);
    let Err(Error::ToleranceMissed { cause: Shortfall::Gap { curves, at, .. }, .. }) = problem.solve() else {
        panic!("{:?}", problem.solve().map(|s| s.report().clone()))
    };
    assert!(curves.contains(&0) && curves.contains(&1) && at[0].hypot(at[1]) < 1e-5);
}

#[test]
fn the_estimate_covers_short_waves_that_the_nodes_only_just_hold() {
    let rim = Boundary::new(Circle::new(1.0).unwrap())
        .dirichlet(Data::from_fn(|p| (45.0 * p.parameter).cos()))
        .nodes(100);
    let solution = Problem::interior(Laplace::new(), rim).solve().unwrap();
    let wrong = error(&solution, &ring(1.0, 50), |[x, y]| c(c(x, y).powi(45).re, 0.0));
    assert!(
        (0.5 * wrong..100.0 * wrong).contains(&solution.report().estimated_error),
        "{wrong:e} {:?}",
        solution.report()
    );
}
