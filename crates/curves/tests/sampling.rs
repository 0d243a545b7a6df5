//! Sampling against exact geometry.

use std::f64::consts::{PI, TAU};

use curves::num_complex::Complex64;
use curves::*;

fn star() -> Star {
    Star::new(1.0, 0.3, 5).unwrap()
}

fn distance(a: [f64; 2], b: [f64; 2]) -> f64 {
    (a[0] - b[0]).hypot(a[1] - b[1])
}

#[test]
fn areas_perimeters_and_total_curvature() {
    let shapes = [
        (Circle::new(2.0).unwrap().shared(), 4.0),
        (Ellipse::new(2.0, 1.0).unwrap().shared(), 2.0),
        (star().shared(), 1.045),
        (Kite.shared(), 1.5),
    ];
    for (curve, area) in shapes {
        for count in [600, 601] {
            let nodes =
                Nodes::new(curve.clone().scaled(3.0).rotated(1.0).translated([1e9, -5.0]), count).unwrap();
            assert!((nodes.area() / (9.0 * PI * area) - 1.0).abs() < 1e-14);
            let turning: f64 = nodes.curvatures().iter().zip(nodes.weights()).map(|(k, w)| k * w).sum();
            assert!((turning - TAU).abs() < 1e-13);
        }
    }
    let ellipse = Nodes::new(Ellipse::new(2.0, 1.0).unwrap(), 80).unwrap();
    assert!((ellipse.perimeter() - 9.688_448_220_547_675).abs() < 1e-14);
    assert!((ellipse.speeds()[20] - 2.0).abs() < 1e-15);
}

#[test]
fn fourier_forms_of_a_curve_agree_with_it_in_either_direction() {
    let many_modes = Star::new(1.0, 0.01, 70).unwrap();
    for exact in [star(), many_modes] {
        let nodes = Nodes::new(exact, 101).unwrap();
        let samples: Vec<_> = (0..150).map(|j| exact.point(TAU * f64::from(j) / 150.0)).collect();
        let forward = Nodes::new(FourierCurve::from_samples(&samples).unwrap(), 101).unwrap();
        let backward =
            Nodes::new(FourierCurve::from_fn(3.0, |t| exact.point(-t * TAU / 3.0)).unwrap(), 101).unwrap();
        assert!(forward.is_counter_clockwise() && !backward.is_counter_clockwise());
        for j in 0..101 {
            for (other, k) in [(&forward, j), (&backward, (101 - j) % 101)] {
                assert!(distance(other.points()[k], nodes.points()[j]) < 1e-14);
                assert!(distance(other.normals()[k], nodes.normals()[j]) < 2e-13);
                assert!((other.curvatures()[k] - nodes.curvatures()[j]).abs() < 2e-11);
                assert!((other.weights()[k] - nodes.weights()[j]).abs() < 1e-14);
            }
        }
    }
    let ellipse =
        FourierCurve::from_coefficients([(1, Complex64::new(1.5, 0.0)), (-1, 0.5.into()), (0, Complex64::I)])
            .unwrap();
    assert!(distance(ellipse.point(0.7), [2.0 * 0.7f64.cos(), 1.0 + 0.7f64.sin()]) < 1e-15);
}

#[test]
fn differences_keep_their_digits_with_many_nodes_far_away() {
    let n = 300_000;
    let nodes = Nodes::new(Circle::new(1.0).unwrap().translated([1e7, 3e6]), n).unwrap();
    let chord = 2.0 * (PI / n as f64).sin();
    for j in 0..n {
        assert!(
            (distance(nodes.difference((j + 1) % n, j), [0.0; 2]) / chord - 1.0).abs() < 1e-14,
            "node {j}"
        );
    }
}

#[test]
fn graded_nodes_integrate_a_sharp_peak() {
    let gap = 1e-5;
    let (grading, count) = Grading::resolving(&[Feature::new(0.0, gap / TAU)], 8.0, 40.0).unwrap();
    let nodes =
        Nodes::graded(Circle::new(1.0).unwrap(), count, grading).unwrap().resampled(count, 0.4).unwrap();
    let kernel = |t: f64| 1.0 / (gap * gap + 4.0 * (1.0 + gap) * (t / 2.0).sin().powi(2));
    let integral: f64 = nodes.parameters().iter().zip(nodes.weights()).map(|(&t, w)| kernel(t) * w).sum();
    assert!(count < 300 && (integral * gap * (2.0 + gap) / TAU - 1.0).abs() < 1e-10, "{count} {integral}");
    assert!(nodes.curvatures().iter().all(|k| (k - 1.0).abs() < 1e-9));
}

#[test]
fn bad_curves_are_named() {
    let sampled = |f: fn(f64) -> [f64; 2]| Nodes::new(FourierCurve::from_fn(TAU, f)?, 50);
    assert!(matches!(sampled(|t| [t.cos(), t]), Err(Error::NotClosed { .. })));
    assert!(matches!(sampled(|t| [t.cos(), (t - 1.0).sqrt()]), Err(Error::NotFinite { .. })));
    assert!(matches!(
        sampled(|t| [(t + 0.1).cos().powi(3), (t + 0.1).sin().powi(3)]),
        Err(Error::SpeedVanishes { .. })
    ));
    assert!(matches!(sampled(|_| [1.0, 1.0]), Err(Error::SpeedVanishes { .. })));
    let Err(Error::NotSmooth { parameter }) = sampled(|t| [((t - 1.0) / 2.0).sin().abs(), t.sin()]) else {
        panic!()
    };
    assert!((parameter - 1.0).abs() < 1e-3);
    let wrong = ClosureCurve::new(TAU, |t: f64| {
        Jet::new([t.cos(), t.sin()], [-t.sin(), t.cos()], [t.cos(), t.sin()])
    });
    assert!(matches!(Nodes::new(wrong, 50), Err(Error::NotSmooth { .. })));
    assert!(Nodes::new(star().scaled(f64::NAN), 50).is_err() && Nodes::new(star().scaled(0.0), 50).is_err());
    assert!(Nodes::new(star(), 2).is_err() && Nodes::new(star(), usize::MAX).is_err());
    assert!(Star::new(1.0, 1.0, 5).is_err() && Circle::new(-1.0).is_err());
    assert!(matches!(SpaceNodes::from_fn(TAU, 20, |t| [t.cos(), t.sin(), t]), Err(Error::NotClosed { .. })));
}

#[test]
fn samples_that_include_both_ends_of_the_period_are_refused() {
    let closed: Vec<[f64; 2]> =
        (0..=20).map(|j| (f64::from(j) * std::f64::consts::PI / 10.0).sin_cos().into()).collect();
    assert_eq!(curves::FourierCurve::from_samples(&closed).unwrap_err(), curves::Error::RepeatedEnd);
    assert_eq!(curves::SpaceNodes::from_samples(closed).unwrap_err(), curves::Error::RepeatedEnd);
}
