/// Why a rule or a value could not be made.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message explains its fields")]
pub enum Error {
    #[error("the zeta rule has no order {order}: use an even order from 2 to {max}")]
    ZetaOrder { order: usize, max: usize },
    #[error("the {rule} rule has no order {order}: use one of {available:?}")]
    RivalOrder { rule: &'static str, order: usize, available: &'static [usize] },
    #[error("ζ has a pole at 1, which the argument {argument} meets: use another value")]
    Pole { argument: f64 },
    #[error("{what} is {value:?}: use {allowed}")]
    OutOfRange { what: &'static str, value: f64, allowed: &'static str },
    #[error("{points} points are too few for order {order}: use at least {least}, or a lower order")]
    TooFewPoints { points: usize, order: usize, least: usize },
    #[error("got {found} samples of {what}: give one for each of the {expected} points")]
    Length { what: &'static str, expected: usize, found: usize },
    #[error("sample {index} of {what} is not finite: give the smooth factor, without the singularity")]
    NotFinite { what: &'static str, index: usize },
    #[error("{what} did not converge: ask for a lower order or fewer digits")]
    NoConvergence { what: &'static str },
}

/// The stencil's half-width K = order/2 − 1.
pub(crate) fn half_width(order: usize, max: usize) -> Result<usize, Error> {
    if order == 0 || order % 2 == 1 || order > max {
        return Err(Error::ZetaOrder { order, max });
    }
    Ok(order / 2 - 1)
}

/// The place of `order` among a rule's orders.
pub(crate) fn order_index(
    rule: &'static str,
    available: &'static [usize],
    order: usize,
) -> Result<usize, Error> {
    available.iter().position(|&p| p == order).ok_or(Error::RivalOrder { rule, order, available })
}

#[cfg(feature = "generator")]
pub(crate) fn require(
    holds: bool,
    what: &'static str,
    value: f64,
    allowed: &'static str,
) -> Result<(), Error> {
    if holds { Ok(()) } else { Err(Error::OutOfRange { what, value, allowed }) }
}
