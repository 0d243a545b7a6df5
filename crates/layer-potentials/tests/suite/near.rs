//! Green's representation at all distances: S ∂u − D u is u on the side away from the source, up to sign.

use std::f64::consts::TAU;

use layer_potentials::curves::*;
use layer_potentials::ndarray::Array1;
use layer_potentials::*;

use crate::common::*;

/// The errors of values, gradients and pressure, each over its largest size.
fn errors<T: Scalar>(
    kernel: impl Kernel<T> + Clone,
    curve: impl Curve + Clone,
    count: usize,
    side: Side,
) -> [f64; 3] {
    let nodes = Nodes::new(curve.clone(), count).unwrap();
    let (source, sign) = if side == Side::Inside { (OUTER_SOURCE, 1.0) } else { ([0.1, 0.2], -1.0) };
    let (u, du) = cauchy_data(&kernel, &nodes, source);
    let potential = Potential::new(kernel.clone(), Layers::single() * T::from(sign), &nodes, &du).unwrap();
    let potential = potential.plus(Layers::double() * T::from(-sign), &nodes, &u).unwrap().limit_from(side);
    let (mut targets, mut random) = (Vec::new(), fastrand::Rng::with_seed(4));
    for distance in (2..=28).map(|k| 10f64.powf(-0.5 * f64::from(k))).chain([0.0, 0.06, 0.2]) {
        for k in 0..36 {
            // Above nodes, above those of the finer grids, and anywhere.
            let place = random.usize(..count) as f64
                + [0.0, 0.25, 0.5, 1.0 / 12.0, random.f64(), random.f64()][k % 6];
            let Jet { position: [x, y], velocity: [vx, vy], .. } = curve.jet(TAU * place / count as f64);
            let step =
                -sign * distance / vx.hypot(vy) * if nodes.is_counter_clockwise() { 1.0 } else { -1.0 };
            targets.push([x + vy * step, y - vx * step]);
        }
    }
    let (found, exact) =
        (potential.evaluate(&targets, Output::Gradient).unwrap(), source_field(&kernel, &targets, source));
    assert!(
        largest(
            &(&potential.evaluate(&targets[..9], Output::Value).unwrap().values()
                - &found.values().slice(ndarray::s![..9, ..]))
        ) < 1e-13
    );
    [
        largest(&(&found.values() - &exact.values())) / largest(&exact.values()),
        largest(&(&found.gradients().unwrap() - &exact.gradients().unwrap()))
            / largest(&exact.gradients().unwrap()),
        exact
            .pressures()
            .map_or(0.0, |exact| largest(&(&found.pressures().unwrap() - &exact)) / largest(&exact)),
    ]
}

#[test]
fn the_star_at_every_distance() {
    for side in [Side::Inside, Side::Outside] {
        let all = [
            errors(Laplace::new(), star(), 800, side),
            errors(Stokes::new(0.7).unwrap(), star(), 801, side),
            errors(Helmholtz::new(12.5).unwrap(), star(), 800, side),
            errors(Helmholtz::new(125.0).unwrap(), star(), 2400, side),
            errors(Helmholtz::new(Complex64::new(12.5, 10.0)).unwrap(), star(), 800, side),
            errors(
                Stokes::new(2.0).unwrap(),
                FourierCurve::from_fn(TAU, |t| [1.2 * t.cos(), -t.sin()]).unwrap(),
                160,
                side,
            ),
        ];
        assert!(
            all.iter()
                .all(|&[value, gradient, pressure]| value < 1e-12 && gradient < 1e-10 && pressure < 1e-10),
            "{side:?}: {all:?}"
        );
    }
}

/// Green's identity for a solution inside `sources`, seen from outside, where it gives zero.
fn between_error<T: Scalar>(
    kernel: impl Kernel<T> + Clone,
    targets: &Nodes,
    sources: &Nodes,
    layers: [Layers<T>; 2],
) -> f64 {
    let (u, du) = cauchy_data(&kernel, sources, [-3.0, 1.0]);
    let [single, double] =
        layers.map(|layers| Operator::between(kernel.clone(), layers, targets, sources).unwrap());
    largest(&(single.apply(&du).unwrap() - double.apply(&u).unwrap()))
}

#[test]
fn curves_that_nearly_touch_need_no_more_nodes() {
    let disc = Nodes::new(Circle::new(1.0).unwrap(), 100).unwrap();
    for gap in [1e-1, 1e-3, 1e-8] {
        let other =
            Nodes::new(Circle::new(0.5).unwrap().translated([1.5 + gap, 0.0]).rotated(0.02), 90).unwrap();
        let errors = [
            between_error(Laplace::new(), &other, &disc, [Layers::single(), Layers::double()]),
            between_error(Stokes::new(0.5).unwrap(), &other, &disc, [Layers::single(), Layers::double()]),
            between_error(Helmholtz::new(2.0).unwrap(), &other, &disc, [Layers::single(), Layers::double()]),
            between_error(
                Helmholtz::new(2.0).unwrap(),
                &other,
                &disc,
                [Layers::adjoint(), Layers::hypersingular()],
            ) / 30.0,
        ];
        assert!(errors.iter().all(|&error| error < 1e-14), "gap {gap}: {errors:?}");
    }
}

#[test]
fn a_thin_body_sees_its_other_wall() {
    let tips = [0.0, 0.5].map(|centre| Feature::new(centre, 1e-3 / TAU));
    let (grading, count) = Grading::resolving(&tips, 16.0, 128.0).unwrap();
    let nodes = Nodes::graded(Ellipse::new(1.0, 1e-3).unwrap(), count, grading).unwrap();
    let double =
        Operator::new(Laplace::new(), Layers::double(), &nodes, Quadrature::Zeta { order: 32 }).unwrap();
    let error = largest(&(double.apply(&Array1::ones(count)).unwrap() + 0.5));
    // The walls are a fiftieth of a spacing apart.
    assert!(count < 600 && error < 1e-11, "{count} nodes: {error:e}");
}

#[test]
fn bad_targets_are_named_and_none_give_nothing() {
    let nodes = Nodes::new(star(), 50).unwrap();
    let potential = Potential::new(Laplace::new(), Layers::single(), &nodes, &Array1::ones(50)).unwrap();
    assert!(
        potential
            .evaluate(&[[0.0; 2], [f64::NAN, 0.0]], Output::Value)
            .unwrap_err()
            .to_string()
            .contains("target 1")
    );
    assert!(potential.evaluate(&[], Output::Gradient).unwrap().values().is_empty());
    assert!(potential.plus(Layers::adjoint(), &nodes, &Array1::ones(50)).is_err());
}
