//! Region queries against shapes whose answers are known.

use std::f64::consts::TAU;
use std::sync::Arc;

use curves::*;

fn disc(radius: f64, centre: [f64; 2]) -> Arc<dyn Curve> {
    Circle::new(radius).unwrap().translated(centre).shared()
}

#[test]
fn sides_and_nearest_points_of_the_star() {
    let star = Star::new(1.0, 0.3, 5).unwrap();
    let clockwise = FourierCurve::from_fn(1.0, |t| star.point(-TAU * t)).unwrap();
    let nodes = Nodes::new(star, 997).unwrap();
    for regions in [star.shared(), clockwise.shared()].map(|curve| Regions::new([curve]).unwrap()) {
        for (p, n) in nodes.points().iter().zip(nodes.normals()) {
            assert_eq!(regions.locate(*p).unwrap().on, Some(0));
            for offset in [1e-12, -1e-12, 1e-6, -1e-3, 0.05] {
                let x = [p[0] + offset * n[0], p[1] + offset * n[1]];
                let (location, nearest) = (regions.locate(x).unwrap(), regions.nearest(x).unwrap());
                assert_eq!((location.inside, location.on), ((offset < 0.0).then_some(0), None));
                assert!(
                    (nearest.distance - offset.abs()).abs() < 5e-15 && nearest.is_outside == (offset > 0.0)
                );
                assert!((nearest.point[0] - p[0]).hypot(nearest.point[1] - p[1]) < 1e-8);
            }
        }
        let mut random = fastrand::Rng::with_seed(4);
        for _ in 0..3000 {
            let x =
                [3.0 * random.f64() - 1.5, if random.u8(..10) == 0 { 0.0 } else { 3.0 * random.f64() - 1.5 }];
            let inside = x[0].hypot(x[1]) < 1.0 + 0.3 * (5.0 * x[1].atan2(x[0])).cos();
            assert_eq!(regions.locate(x).unwrap().inside.is_some(), inside);
            let by_nodes =
                nodes.points().iter().map(|p| (p[0] - x[0]).hypot(p[1] - x[1])).fold(9.0, f64::min);
            assert!(
                (0.0..6e-3).contains(&(by_nodes + 1e-14 - regions.nearest(x).unwrap().distance)),
                "{x:?}"
            );
        }
    }
}

#[test]
fn nesting() {
    let regions = Regions::new([
        disc(1.0, [0.0; 2]),
        disc(5.0, [0.0; 2]),
        disc(0.5, [0.2, 0.0]),
        disc(1.0, [3.0, 0.0]),
    ])
    .unwrap();
    assert_eq!([0, 1, 2, 3].map(|curve| regions.parent(curve)), [Some(1), None, Some(0), Some(1)]);
    let inside = [0.0, -0.8, 1.5, 3.0, 6.0, 1.0].map(|x| regions.locate([x, 0.0]).unwrap().inside);
    assert_eq!(inside, [Some(2), Some(0), Some(1), Some(3), None, Some(1)]);
    assert!(regions.locate([f64::NAN, 0.0]).is_err());
}

#[test]
fn gaps_are_measured_and_contacts_refused() {
    for angle in [0.0f64, 0.77, 2.0] {
        let pair = |gap: f64| {
            Regions::new([
                disc(1.0, [0.0; 2]),
                disc(1.0, [(2.0 + gap) * angle.cos(), (2.0 + gap) * angle.sin()]),
            ])
        };
        for gap in [1e-1, 1e-4, 1e-10] {
            let regions = pair(gap).unwrap();
            let found = regions.gaps().iter().min_by(|a, b| a.width.total_cmp(&b.width)).unwrap();
            assert!((found.width / gap - 1.0).abs() < 1e-3);
            assert!((found.features[0].width * TAU / gap.sqrt() - 1.0).abs() < 1e-2);
        }
        for gap in [0.0, -1e-12, -1e-4, -0.5, -2.0] {
            assert!(matches!(pair(gap), Err(Error::Contact { curves: [0, 1], .. })), "{gap} at {angle}");
        }
    }
    for f in [
        |t: f64| [t.cos(), (2.0 * t).sin()],
        |t: f64| [(2.0 * t).cos(), (2.0 * t).sin()],
        |t: f64| [t.cos() + 0.51 * (2.0 * t).cos(), t.sin() + 0.51 * (2.0 * t).sin()],
    ] {
        let result = Regions::new([FourierCurve::from_fn(TAU, f).unwrap().shared()]);
        assert!(matches!(result, Err(Error::SelfContact { curve: 0, .. })));
    }
    let thin = Regions::new([Ellipse::new(1.0, 1e-3).unwrap().shared()]).unwrap();
    assert!(
        thin.bends(0).iter().all(|bend| (bend.width * TAU / 1e-3 - 1.0).abs() < 0.01)
            && thin.bends(0).len() == 2
    );
}
