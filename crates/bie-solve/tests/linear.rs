//! The linear solvers alone. CI runs these with the `lapack` feature too.

#[path = "suite/common/basics.rs"]
mod basics;

use std::ops::ControlFlow;

use bie_solve::ndarray::{Array1, Array2, ArrayRef1, ShapeBuilder, array, s};
use bie_solve::{Complex64, DenseLu, Error, Gmres, Scalar, Stop, condition_number};

use basics::{c, length};

fn random<T: Scalar>(shape: (usize, usize), seed: u64) -> Array2<T> {
    let mut rng = fastrand::Rng::with_seed(seed);
    Array2::from_shape_simple_fn(shape, || T::from_complex(c(rng.f64() - 0.5, rng.f64() - 0.5)))
}

fn check_lu<T: Scalar>() {
    for n in [1, 2, 17, 230] {
        let (large, solutions) = (random::<T>((2 * n + 1, 2 * n), n as u64), random::<T>((n, 3), 1));
        let mut by_columns = Array2::zeros((n, n).f());
        by_columns.assign(&large.slice(s![..n, ..n]));
        let layouts = [
            large.slice(s![..n, ..n]).to_owned(),
            by_columns,
            large.clone().slice_move(s![1..;2, ..;-2]),
            random((2 * n, n), 5).slice_move(s![n.., ..]),
        ];
        for matrix in layouts {
            let (rights, factors) = (matrix.dot(&solutions), DenseLu::new(matrix).unwrap());
            assert_below!(length(&(factors.solve_many(&rights).unwrap() - &solutions)), 1e-10);
            assert_below!(length(&(factors.solve(&rights.column(1)).unwrap() - solutions.column(1))), 1e-10);
        }
    }
}

#[test]
fn lu_solves_in_every_memory_order() {
    check_lu::<f64>();
    check_lu::<Complex64>();
}

#[test]
fn singular_and_misshapen_matrices_are_refused() {
    let thin = random::<f64>((40, 39), 3);
    for matrix in [Array2::zeros((3, 3)), array![[1.0, 2.0], [2.0, 4.0]], thin.dot(&thin.t())] {
        assert_eq!(DenseLu::new(matrix).unwrap_err(), Error::Singular);
    }
    for matrix in [thin, array![[1.0, f64::NAN], [0.0, 1.0]], Array2::zeros((0, 0))] {
        assert!(matches!(condition_number(&matrix), Err(Error::Kernel(_) | Error::OutOfRange { .. })));
        assert!(matches!(DenseLu::new(matrix), Err(Error::Kernel(_) | Error::OutOfRange { .. })));
    }
    assert!(
        DenseLu::new(array![[1e-90]])
            .unwrap()
            .solve(&array![1.0, 2.0])
            .unwrap_err()
            .to_string()
            .contains("give 1")
    );
    // The singular values of [[1, 1], [0, 1]] are the golden ratio and its inverse.
    assert_below!(
        (condition_number(&array![[c(0.0, 1.0), c(1.0, 0.0)], [c(0.0, 0.0), c(1.0, 0.0)]]).unwrap()
            - 1.5
            - 1.25f64.sqrt())
        .abs(),
        1e-14
    );
}

#[test]
fn gmres_with_each_option() {
    let matrix = random::<Complex64>((80, 80), 7) * c(0.1, 0.0) + Array2::eye(80).mapv(|x: f64| c(x, 0.0));
    let exact = random::<Complex64>((80, 1), 8).column(0).to_owned();
    let (right, factors, gmres) =
        (matrix.dot(&exact), DenseLu::new(matrix.clone()).unwrap(), || Gmres::new().tolerance(1e-13));
    let inverse = factors.inverse();
    let options = [
        gmres(),
        gmres().restart(3),
        gmres().memory_limit(5 * 80 * 16),
        gmres().preconditioner(&inverse),
        gmres().guess(&exact),
    ];
    let results = options.map(|gmres| gmres.solve(&matrix, &right).unwrap());
    for result in &results {
        assert_below!(length(&(&result.solution - &exact)), 1e-12);
        assert_below!(
            (length(&(matrix.dot(&result.solution) - &right)) / length(&right) - result.residual).abs(),
            5e-16
        );
        assert!(result.history.len() == result.iterations && result.history.is_sorted_by(|a, b| a >= b));
    }
    let [full, restarted, cramped, preconditioned, guessed] = results.map(|result| result.iterations);
    assert!(
        full < restarted && restarted == cramped && preconditioned == 1 && guessed == 0,
        "{full} {restarted} {cramped}"
    );
    assert_eq!(gmres().guess(&exact).solve(&matrix, &Array1::zeros(80)).unwrap().solution, Array1::zeros(80));
    let cancelling =
        gmres().progress(
            |iteration, _| if iteration < 3 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) },
        );
    assert_eq!(cancelling.solve(&matrix, &right), Err(Error::Cancelled));
    assert_eq!(gmres().max_iterations(4).attempt(&matrix, &right).unwrap().stop, Stop::IterationLimit);
}

#[test]
fn gmres_never_calls_stagnation_success() {
    let shift = |v: &ArrayRef1<f64>| Array1::from_shape_fn(v.len(), |j| v[(j + 1) % v.len()]);
    let first = Array1::from_shape_fn(10, |j| f64::from(j == 0));
    assert_eq!(Gmres::new().solve(&shift, &first).unwrap().iterations, 10);
    assert!(matches!(
        Gmres::new().restart(5).solve(&shift, &first),
        Err(Error::NoConvergence { residual: 1.0, .. })
    ));
    let singular = Gmres::new().attempt(&array![[1.0, 0.0], [0.0, 0.0]], &array![3.0, 4.0]).unwrap();
    assert!(singular.stop == Stop::Stagnated && (singular.residual - 0.8).abs() < 1e-12, "{singular:?}");
    assert!(Gmres::new().tolerance(1e-20).solve(&random::<f64>((30, 30), 1), &Array1::ones(30)).is_err());
    assert!(Gmres::new().solve(&|v: &ArrayRef1<f64>| v.mapv(|_| f64::NAN), &first).is_err());
    assert!(
        Gmres::new().solve(&Array2::eye(3), &first).is_err()
            && Gmres::new().tolerance(f64::NAN).solve(&shift, &first).is_err()
    );
}
