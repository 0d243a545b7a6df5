use bie_solve::{Complex64, Scalar};

pub fn c(re: f64, im: f64) -> Complex64 {
    Complex64::new(re, im)
}

pub fn length<'a, T: Scalar>(values: impl IntoIterator<Item = &'a T>) -> f64 {
    values.into_iter().map(|value| value.modulus_squared()).sum::<f64>().sqrt()
}

/// Asserts that a number is below a limit, and shows both if it is not.
#[macro_export]
macro_rules! assert_below {
    ($value:expr, $limit:expr $(, $($context:tt)+)?) => {{
        let value: f64 = $value;
        assert!(value < $limit, "{value:e} is not below {:e} {}", $limit, String::new() $(+ &format!($($context)+))?);
    }};
}
