//! Kernels against their defining formulas, their derivatives and their equations.

use std::f64::consts::PI;

use point_kernels::ndarray::{Array1, Array2};
use point_kernels::*;

fn cloud(seed: u64, count: usize, shift: f64) -> (Vec<[f64; 2]>, Vec<[f64; 2]>) {
    let mut random = fastrand::Rng::with_seed(seed);
    (0..count)
        .map(|_| ([random.f64() + shift, random.f64()], <[f64; 2]>::from((6.3 * random.f64()).sin_cos())))
        .unzip()
}

fn moved((positions, normals): &(Vec<[f64; 2]>, Vec<[f64; 2]>), step: f64) -> Points {
    let positions: Vec<_> =
        positions.iter().zip(normals).map(|(p, n)| [p[0] + step * n[0], p[1] + step * n[1]]).collect();
    Points::new(&positions).unwrap().with_normals(normals).unwrap()
}

fn derivative<T: Scalar>(at: impl Fn(f64) -> Array2<T>) -> Array2<T> {
    let h = 2e-4;
    ((at(h) - at(-h)) * T::from(8.0) - at(2.0 * h) + at(-2.0 * h)) * T::from(1.0 / (12.0 * h))
}

fn assert_close<'a, T: Scalar>(
    a: impl IntoIterator<Item = &'a T>,
    b: impl IntoIterator<Item = &'a T>,
    tolerance: f64,
) {
    for (&a, &b) in a.into_iter().zip(b) {
        assert!((a - b).modulus() < tolerance, "{a} against {b}");
    }
}

fn check_scalar<T: Scalar>(kernel: &impl Kernel<T>, green: impl Fn(f64) -> T) {
    let (targets, sources) = (cloud(1, 13, 1.3), cloud(2, 21, 0.0));
    let block = |layers, t, s| matrix(kernel, layers, &moved(&targets, t), &moved(&sources, s)).unwrap();
    let exact = Array2::from_shape_fn((13, 21), |(i, j)| {
        green((targets.0[i][0] - sources.0[j][0]).hypot(targets.0[i][1] - sources.0[j][1]))
    });
    let [s, d, a, t] = [Layers::single(), Layers::double(), Layers::adjoint(), Layers::hypersingular()];
    assert_close(&block(s, 0.0, 0.0), &exact, 5e-16);
    assert_close(&block(d, 0.0, 0.0), &derivative(|h| block(s, 0.0, h)), 1e-11);
    assert_close(&block(a, 0.0, 0.0), &derivative(|h| block(s, h, 0.0)), 1e-11);
    assert_close(&block(t, 0.0, 0.0), &derivative(|h| block(d, h, 0.0)), 1e-10);

    let density = Array1::from_shape_fn(21, |j| T::from_complex(Complex64::cis(j as f64)));
    let strengths = Strengths::both(density.as_slice().unwrap(), density.as_slice().unwrap());
    let field =
        |output| sum(kernel, &moved(&targets, 0.0), &moved(&sources, 0.0), strengths, output).unwrap();
    let full = field(Output::Gradient);
    let (gradients, normals) = (full.gradients().unwrap(), &targets.1);
    let normal: Vec<T> = (0..13)
        .map(|i| gradients[[i, 0, 0]] * normals[i][0] + gradients[[i, 1, 0]] * normals[i][1])
        .collect();
    assert_close(field(Output::Value).values(), &block(s + d, 0.0, 0.0).dot(&density), 1e-14);
    assert_close(full.values(), field(Output::Value).values(), 1e-14);
    assert_close(&normal, &block(a + t, 0.0, 0.0).dot(&density), 1e-13);
}

#[test]
fn laplace_and_helmholtz() {
    for level in SimdLevel::available() {
        check_scalar(&Laplace::new().with_simd(level), |r| -r.ln() / (2.0 * PI));
        for k in [Complex64::new(2.5, 0.0), Complex64::new(3.0, 1.0)] {
            let green = |r: f64| complex_bessel::hankel1(0.0, k * r).unwrap() * Complex64::I / 4.0;
            check_scalar(&Helmholtz::new(k).unwrap().with_simd(level), green);
        }
    }
}

#[test]
fn stokes() {
    let (targets, sources) = (cloud(1, 13, 1.3), cloud(2, 21, 0.0));
    let density = Array1::from_shape_fn(42, |j| (j as f64).sin());
    let slice = density.as_slice().unwrap();
    for level in SimdLevel::available() {
        let kernel = Stokes::new(3.0).unwrap().with_simd(level);
        let block = |layers| matrix(&kernel, layers, &moved(&targets, 0.0), &moved(&sources, 0.0)).unwrap();
        let exact = Array2::from_shape_fn((26, 42), |(i, j)| {
            let (r, n) = ([0, 1].map(|k| targets.0[i / 2][k] - sources.0[j / 2][k]), sources.1[j / 2]);
            let r2 = r[0] * r[0] + r[1] * r[1];
            let (outer, log) = (r[i % 2] * r[j % 2] / r2, if i % 2 == j % 2 { -0.5 * r2.ln() } else { 0.0 });
            (log + outer) / (12.0 * PI) + (r[0] * n[0] + r[1] * n[1]) * outer / (PI * r2)
        });
        assert_close(&block(Layers::single() + Layers::double()), &exact, 1e-15);

        let field = |h, strengths, output| {
            sum(&kernel, &moved(&targets, h), &moved(&sources, 0.0), strengths, output).unwrap()
        };
        let both = Strengths::both(slice, slice);
        assert_close(field(0.0, both, Output::Value).values(), &exact.dot(&density), 1e-14);
        let full = field(0.0, both, Output::Gradient);
        let (g, n) = (full.gradients().unwrap(), &targets.1);
        let along = Array2::from_shape_fn((13, 2), |(i, c)| g[[i, 0, c]] * n[i][0] + g[[i, 1, c]] * n[i][1]);
        assert_close(&along, &derivative(|h| field(h, both, Output::Value).values().to_owned()), 1e-10);

        // ∂p/∂n = μ ∂ω/∂(−tangent): pressure and vorticity are conjugate.
        let turned = (targets.0.clone(), n.iter().map(|n| [n[1], -n[0]]).collect());
        let vorticity = derivative(|h| {
            let field =
                sum(&kernel, &moved(&turned, h), &moved(&sources, 0.0), both, Output::Gradient).unwrap();
            let g = field.gradients().unwrap();
            Array2::from_shape_fn((13, 1), |(i, _)| 3.0 * (g[[i, 0, 1]] - g[[i, 1, 0]]))
        });
        let pressure =
            |h| field(h, both, Output::Gradient).pressures().unwrap().to_shape((13, 1)).unwrap().to_owned();
        assert_close(&derivative(pressure), &vorticity, 1e-8);

        let single = field(0.0, Strengths::single(slice), Output::Gradient);
        let (g, p) = (single.gradients().unwrap(), single.pressures().unwrap());
        let stress = |i: usize, a: usize, b: usize| {
            3.0 * (g[[i, a, b]] + g[[i, b, a]]) - if a == b { p[i] } else { 0.0 }
        };
        let traction =
            Array2::from_shape_fn((13, 2), |(i, c)| stress(i, c, 0) * n[i][0] + stress(i, c, 1) * n[i][1]);
        assert_close(&traction, &block(Layers::adjoint()).dot(&density), 1e-14);
    }
}

#[test]
fn the_difference_keeps_its_digits_at_tiny_distances() {
    let kernel = HelmholtzDifference::new(Helmholtz::new(2.0).unwrap(), Helmholtz::new(1.0).unwrap());
    let point = |x| Points::new(&[[x, 0.0]]).unwrap().with_normals(&[[0.0, 1.0]]).unwrap();
    let found = matrix(&kernel, Layers::hypersingular(), &point(1e-9), &point(0.0)).unwrap()[[0, 0]];
    let limit = |k: f64| {
        Complex64::new(0.5 - 0.577_215_664_901_532_9 - (k * 0.5e-9).ln(), PI / 2.0) * k * k / (4.0 * PI)
    };
    assert!((found - limit(2.0) + limit(1.0)).norm() < 5e-15);
}

#[test]
fn low_parts_keep_differences_exact() {
    let points = Points::new(&[[1e9, 0.0]; 2]).unwrap().with_low_parts(&[[0.0; 2], [1e-9, 0.0]]).unwrap();
    let found = matrix(&Laplace::new(), Layers::single(), &points, &points).unwrap();
    assert_close(&found, &[0.0, 1.0, 1.0, 0.0].map(|x| -x * 1e-9f64.ln() / (2.0 * PI)), 1e-15);
}

#[test]
fn bad_input_is_named() {
    assert_eq!(
        Points::new(&[[0.0; 2], [0.0, f64::NAN]]).unwrap_err(),
        Error::NotFinite { what: "point", index: 1 }
    );
    let (points, laplace) = (Points::new(&[[0.0; 2]]).unwrap(), Laplace::new());
    let run = |strengths| sum(&laplace, &points, &points, strengths, Output::Value).unwrap_err();
    assert!(matches!(run(Strengths::single(&[1.0, 2.0])), Error::Length { expected: 1, found: 2, .. }));
    assert!(matches!(run(Strengths::single(&[f64::INFINITY])), Error::NotFinite { .. }));
    assert!(matches!(run(Strengths::double(&[1.0])), Error::MissingNormals { .. }));
    assert!(matches!(
        matrix(&laplace, Layers::adjoint(), &points, &points),
        Err(Error::MissingNormals { .. })
    ));
    assert!(Stokes::new(0.0).is_err());
    let (broken, apart) =
        (LogKernel::new(|_, _| f64::NAN, |_, _| 1.0, |_, _| 0.0), Points::new(&[[1.0; 2]]).unwrap());
    assert!(matches!(
        matrix(&broken, Layers::single(), &points, &apart),
        Err(Error::NotFinite { index: 0, .. })
    ));
    let many = Points::new(&vec![[0.0; 2]; 1_000_000]).unwrap();
    assert!(matches!(matrix(&laplace, Layers::single(), &many, &many), Err(Error::Memory { .. })));
}
