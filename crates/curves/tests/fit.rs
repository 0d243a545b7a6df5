//! Fits against the curves that the points came from.

use std::f64::consts::TAU;

use curves::*;

fn star_at(parameters: impl Iterator<Item = f64>) -> Vec<[f64; 2]> {
    parameters.map(|t| Star::new(1.0, 0.3, 5).unwrap().point(TAU * t)).collect()
}

fn uneven(count: usize) -> Vec<[f64; 2]> {
    let mut random = fastrand::Rng::with_seed(5);
    star_at((0..count).map(|j| (j as f64 + 0.8 * random.f64()) / count as f64))
}

fn rounded(points: &[[f64; 2]], unit: f64) -> Vec<[f64; 2]> {
    points.iter().map(|p| p.map(|x| (x * unit.recip().round()).round() / unit.recip().round())).collect()
}

/// Checks the reported deviation, and returns the largest distance from the true star.
fn error(points: &[[f64; 2]], smoothing: Option<f64>) -> f64 {
    let fit = fit_outline(points, smoothing).unwrap();
    let regions = Regions::new([fit.curve.shared()]).unwrap();
    let farthest = |points: &[[f64; 2]]| {
        points.iter().map(|&p| regions.nearest(p).unwrap().distance).fold(0.0, f64::max)
    };
    assert!(
        farthest(points) <= fit.deviation + 1e-14
            && fit.deviation <= fit.smoothing
            && fit.rounded_corners.is_empty()
    );
    farthest(&star_at((0..997).map(|j| f64::from(j) / 997.0)))
}

#[test]
fn even_samples_give_the_curve_itself() {
    for count in [20, 90, 1001] {
        let points = star_at((0..count).map(|j| f64::from(j) / f64::from(count)));
        assert!(error(&points, None) < 1e-14);
        assert!(error(&rounded(&points, 1e-6), None) < 1e-6);
    }
}

#[test]
fn uneven_rounded_and_noisy_points() {
    let errors = [
        error(&uneven(400), None),
        error(&rounded(&uneven(300), 1e-6), None),
        error(&rounded(&uneven(20_000), 1e-6), None),
    ];
    assert!(errors[0] < 1e-7 && errors[1] < 1e-5 && errors[2] < 1e-6, "{errors:?}");
    assert!(error(&rounded(&uneven(600), 1e-2), None) < 1e-2);
    assert!(error(&uneven(80), None) < 3e-3);
    let mut random = fastrand::Rng::with_seed(6);
    let noisy: Vec<_> = uneven(1500).iter().map(|p| p.map(|x| x + 4e-3 * (random.f64() - 0.5))).collect();
    assert!(error(&noisy, Some(4e-3)) < 3e-3);
    assert!(fit_outline(&noisy, None).unwrap_err().to_string().contains("smoothing"));
}

#[test]
fn direction_start_and_repeats_make_no_difference() {
    let clean = rounded(&uneven(200), 1e-5);
    let mut messy = clean.clone();
    messy.reverse();
    messy.rotate_left(37);
    messy.insert(80, messy[80]);
    messy.push(messy[0]);
    let [a, b] = [clean, messy].map(|points| fit_outline(&points, None).unwrap().curve.jet(1.0));
    assert_eq!(a, b);
}

#[test]
fn corners_are_named_or_rounded() {
    for count in [1, 3, 25, 2000] {
        let side = |j: i32| 2.0 * f64::from(j) / f64::from(count) - 1.0;
        let square: Vec<_> = (0..4)
            .flat_map(|k| {
                (0..count)
                    .map(move |j| [[1.0, side(j)], [-side(j), 1.0], [-1.0, -side(j)], [side(j), -1.0]][k])
            })
            .collect();
        match fit_outline(&square, None).unwrap_err() {
            Error::Corners { at } => {
                assert!(at.len() == 4 && at.iter().all(|p| p.map(f64::abs) == [1.0; 2]), "{at:?}")
            }
            other => assert_eq!((count, other), (1, Error::TooFewPoints { found: 4, least: 8 })),
        }
        let fit = fit_outline(&square, Some(0.02)).unwrap();
        assert!(fit.deviation <= 0.02 && fit.rounded_corners.len() == 4);
        assert!(Nodes::new(fit.curve, 999).unwrap().curvatures().iter().all(|&k| k > -1e-6), "it rings");
    }
}

#[test]
fn random_points_never_panic() {
    let mut random = fastrand::Rng::with_seed(7);
    for _ in 0..150 {
        let grid = random.i32(1..50);
        let points: Vec<_> =
            (0..random.usize(..30)).map(|_| [(); 2].map(|()| f64::from(random.i32(0..grid)))).collect();
        if let Ok(fit) = fit_outline(&points, random.bool().then(|| random.f64() + 0.1)) {
            assert!(fit.deviation <= fit.smoothing);
        }
    }
}
