/// Why a plan could not be made or applied.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message explains its fields")]
pub enum Error {
    #[error("the tolerance is {tolerance:e}: use one from 1e-14 to 1e-3")]
    Tolerance { tolerance: f64 },
    #[error("{points} points are more than the limit of {limit}: split them")]
    TooManyPoints { points: usize, limit: usize },
    #[error(
        "|κ|·diameter is {size:.3e}, past the limit of {limit:e}: lower the frequency or split the points"
    )]
    Frequency { size: f64, limit: f64 },
    #[error(transparent)]
    Kernel(#[from] point_kernels::Error),
}
