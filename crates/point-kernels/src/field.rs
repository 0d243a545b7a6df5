use ndarray::{Array2, ArrayView1, ArrayView2, ArrayView3, s};

use crate::Scalar;

/// What to compute at each target.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Output {
    /// The potential or velocity.
    Value,
    /// The value and its gradient, and for Stokes the pressure.
    Gradient,
}

impl Output {
    /// The length of one target's record: the value's components, their x and y derivatives, the pressure.
    #[doc(hidden)]
    pub fn width(self, components: usize) -> usize {
        match self {
            Self::Value => components,
            Self::Gradient => 4 * components - 1,
        }
    }
}

/// The strength of each source: one number, or two in a row for Stokes.
#[derive(Debug, Clone, Copy, Default)]
#[non_exhaustive]
pub struct Strengths<'a, T> {
    /// Charges or Stokeslets.
    pub single: Option<&'a [T]>,
    /// Dipoles or stresslets, along the sources' normals.
    pub double: Option<&'a [T]>,
}

impl<'a, T> Strengths<'a, T> {
    /// Either kind, or both.
    pub fn new(single: Option<&'a [T]>, double: Option<&'a [T]>) -> Self {
        Self { single, double }
    }

    /// Charges or Stokeslets alone.
    pub fn single(single: &'a [T]) -> Self {
        Self::new(Some(single), None)
    }

    /// Dipoles or stresslets alone.
    pub fn double(double: &'a [T]) -> Self {
        Self::new(None, Some(double))
    }

    /// Both kinds.
    pub fn both(single: &'a [T], double: &'a [T]) -> Self {
        Self::new(Some(single), Some(double))
    }
}

/// A field at a list of targets.
#[derive(Debug, Clone, PartialEq)]
pub struct Field<T> {
    records: Array2<T>,
    components: usize,
}

impl<T: Scalar> Field<T> {
    /// The values, by target and component.
    pub fn values(&self) -> ArrayView2<'_, T> {
        self.records.slice(s![.., ..self.components])
    }

    /// The derivatives, by target, direction (x, y) and component, if they were asked for.
    pub fn gradients(&self) -> Option<ArrayView3<'_, T>> {
        use ndarray::ShapeBuilder;
        let (c, (targets, width)) = (self.components, self.records.dim());
        let records = self.records.as_slice().filter(|_| width > c)?;
        if targets == 0 {
            return ArrayView3::from_shape((0, 2, c), records).ok();
        }
        ArrayView3::from_shape((targets, 2, c).strides((width, c, 1)), &records[c..]).ok()
    }

    /// The Stokes pressure at each target, if gradients were asked for.
    pub fn pressures(&self) -> Option<ArrayView1<'_, T>> {
        (self.records.ncols() == 7).then(|| self.records.column(6))
    }

    #[doc(hidden)]
    pub fn from_records(records: Vec<T>, components: usize, output: Output) -> Self {
        let width = output.width(components);
        let records = Array2::from_shape_vec((records.len() / width, width), records).expect("whole records");
        Self { records, components }
    }

    #[doc(hidden)]
    pub fn into_records(self) -> Vec<T> {
        self.records.into_raw_vec_and_offset().0
    }
}
