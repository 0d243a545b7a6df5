//! NumPy's array files. The shape is checked against the file's length before anything is allocated.

use super::{MAX_POINTS, too_many};

pub const MAGIC: &[u8] = b"\x93NUMPY";

/// Reals of shape (n, 2) or (2, n), or n complex numbers.
pub fn parse(bytes: &[u8]) -> Result<Vec<[f64; 2]>, String> {
    let damaged = || "the .npy file is damaged or cut short: save it again with numpy.save".to_string();
    let (kind, is_fortran, shape, data) = header(bytes).ok_or_else(damaged)?;
    let (count, is_by_columns) = match (kind.contains('c'), &shape[..]) {
        (true, &[count]) => (count, false),
        (false, &[count, 2]) => (count, is_fortran),
        (false, &[2, count]) => (count, !is_fortran),
        _ => return Err(format!("the array has the shape {shape:?}: save one of shape (n, 2)")),
    };
    let (size, convert): (usize, fn([u8; 8]) -> f64) = match kind.get(1..) {
        Some("f8" | "c16") => (8, f64::from_le_bytes),
        Some("f4" | "c8") => (4, |bytes| f32::from_bits(u64::from_le_bytes(bytes) as u32).into()),
        Some("i8") => (8, |bytes| i64::from_le_bytes(bytes) as f64),
        Some("i4") => (4, |bytes| (i64::from_le_bytes(bytes) as i32).into()),
        _ => {
            return Err(
                "the array does not hold plain floats or integers: save it with `.astype(float)`".into()
            );
        }
    };
    if count > MAX_POINTS {
        return Err(too_many());
    } else if data.len() != 2 * count * size {
        return Err(damaged());
    }
    let entry = |index: usize| {
        let mut bytes = [0; 8];
        bytes[..size].copy_from_slice(&data[index * size..][..size]);
        if kind.starts_with('>') {
            bytes[..size].reverse();
        }
        convert(bytes)
    };
    let point = |row: usize| {
        let point = if is_by_columns { [row, count + row] } else { [2 * row, 2 * row + 1] }.map(entry);
        point
            .iter()
            .all(|x| x.is_finite())
            .then_some(point)
            .ok_or_else(|| format!("row {row} (from 0) is not finite: correct it"))
    };
    (0..count).map(point).collect()
}

/// The type, whether the order is Fortran's, the shape and the data.
fn header(bytes: &[u8]) -> Option<(&str, bool, Vec<usize>, &[u8])> {
    let (length, rest) = bytes.get(8..)?.split_at_checked(if *bytes.get(6)? == 1 { 2 } else { 4 })?;
    let (text, data) =
        rest.split_at_checked(length.iter().rev().fold(0, |sum, &byte| sum << 8 | usize::from(byte)))?;
    let after =
        |key: &str| Some(std::str::from_utf8(text).ok()?.split_once(key)?.1.split_once(':')?.1.trim_start());
    let sizes = after("shape")?
        .strip_prefix('(')?
        .split_once(')')?
        .0
        .split(',')
        .map(str::trim)
        .filter(|size| !size.is_empty());
    let shape = sizes.map(|size| size.parse().ok()).collect::<Option<_>>()?;
    Some((
        after("descr")?.get(1..)?.split(['\'', '"']).next()?,
        after("fortran_order")?.starts_with("True"),
        shape,
        data,
    ))
}
