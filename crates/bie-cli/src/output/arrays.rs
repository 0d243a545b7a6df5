//! `--save`: everything as named columns, in CSV or NPZ.

use std::io::{self, Seek, Write};

use bie_solve::Error;
use zip::write::{SimpleFileOptions, ZipWriter};

use super::FORMAT;
use crate::problem::Kind;
use crate::results::{Cell, Pair, Results};

#[derive(Clone, Copy, PartialEq)]
enum Type {
    Index,
    Real,
    Complex,
    Vector,
}

/// NaN stands for no value.
struct Column {
    name: &'static str,
    entries: Type,
    values: Vec<Pair>,
}

/// Rows of one kind: points, grid, boundary or far field.
struct Group {
    name: &'static str,
    shape: Vec<usize>,
    columns: Vec<Column>,
}

pub struct Arrays {
    groups: Vec<Group>,
    estimated_error: f64,
}

fn reals(name: &'static str, values: impl Iterator<Item = f64>) -> Column {
    Column { name, entries: Type::Real, values: values.map(|value| [value, 0.0]).collect() }
}

fn places(points: &[[f64; 2]], names: [&'static str; 2]) -> [Column; 2] {
    [0, 1].map(|axis| reals(names[axis], points.iter().map(|point| point[axis])))
}

impl Arrays {
    pub fn new(results: &Results<'_>) -> Result<Self, Error> {
        let (request, solved) = (results.request, results.solved);
        let entries = match solved.kind() {
            Kind::Laplace => Type::Real,
            Kind::Helmholtz => Type::Complex,
            Kind::Stokes => Type::Vector,
        };
        let fields = |name, shape, points: &[[f64; 2]], cells: &[Option<Cell>]| {
            let column = |name, entries, read: fn(Cell) -> Pair| Column {
                name,
                entries,
                values: cells.iter().map(|cell| cell.map_or([f64::NAN; 2], read)).collect(),
            };
            let mut columns = Vec::from(places(points, ["x", "y"]));
            columns.extend([
                column("total", entries, |cell| cell.total),
                column("induced", entries, |cell| cell.induced),
            ]);
            if request.wants_gradient {
                columns.extend([
                    column("ddx", entries, |cell| cell.gradient[0]),
                    column("ddy", entries, |cell| cell.gradient[1]),
                ]);
            }
            columns.extend(
                (entries == Type::Vector)
                    .then(|| column("pressure", Type::Real, |cell| [cell.pressure, 0.0])),
            );
            Group { name, shape, columns }
        };
        let mut groups = vec![fields("points", vec![request.points.len()], &request.points, &results.points)];
        if let Some(grid) = request.grid {
            let points = grid.points();
            groups.push(fields("grid", vec![grid.size[1], grid.size[0]], &points, &results.cells(&points)?));
        }

        let curves =
            (0..request.curves.len()).map(|curve| solved.nodes(curve)).collect::<Result<Vec<_>, _>>()?;
        let indices = curves
            .iter()
            .enumerate()
            .flat_map(|(curve, nodes)| std::iter::repeat_n(curve as f64, nodes.len()));
        let mut columns = vec![Column { entries: Type::Index, ..reals("curve", indices) }];
        columns.extend(places(
            &curves.iter().map(|nodes| nodes.points()).collect::<Vec<_>>().concat(),
            ["x", "y"],
        ));
        columns.extend(places(
            &curves.iter().map(|nodes| nodes.normals()).collect::<Vec<_>>().concat(),
            ["nx", "ny"],
        ));
        columns.push(reals("t", curves.iter().flat_map(|nodes| nodes.parameters()).copied()));
        columns.push(reals("weight", curves.iter().flat_map(|nodes| nodes.weights()).copied()));
        let mut traces = ["total", "normal_derivative", "single_density", "double_density"]
            .map(|name| Column { name, entries, values: Vec::new() });
        for curve in 0..curves.len() {
            traces
                .iter_mut()
                .zip(solved.traces(curve)?)
                .for_each(|(column, values)| column.values.extend(values));
        }
        columns.extend(traces);
        groups.push(Group { name: "boundary", shape: vec![columns[0].values.len()], columns });

        if request.far_field.is_some() {
            let value = Column {
                name: "value",
                entries,
                values: results.far_field.iter().map(|u| [u.re, u.im]).collect(),
            };
            groups.push(Group {
                name: "far_field",
                shape: vec![value.values.len()],
                columns: vec![reals("angle", results.angles().iter().copied()), value],
            });
        }
        Ok(Self { groups, estimated_error: solved.report().estimated_error })
    }

    /// One table, whose first column tells the groups apart.
    pub fn write_csv(&self, out: &mut impl Write) -> io::Result<()> {
        let mut header: Vec<(&str, usize, &str)> = Vec::new();
        for column in self.groups.iter().flat_map(|group| &group.columns) {
            let suffixes: &[&str] = match column.entries {
                Type::Complex => &["_re", "_im"],
                Type::Vector => &["_1", "_2"],
                _ => &[""],
            };
            if header.iter().all(|known| known.0 != column.name) {
                header.extend(suffixes.iter().enumerate().map(|(part, suffix)| (column.name, part, *suffix)));
            }
        }
        writeln!(
            out,
            "kind{}",
            header.iter().map(|(name, _, suffix)| format!(",{name}{suffix}")).collect::<String>()
        )?;
        for group in &self.groups {
            let sources: Vec<_> = header
                .iter()
                .map(|&(name, part, _)| (group.columns.iter().find(|column| column.name == name), part))
                .collect();
            for row in 0..group.shape.iter().product() {
                out.write_all(group.name.as_bytes())?;
                for &(column, part) in &sources {
                    match column.map(|column| (column.entries, column.values[row][part])) {
                        Some((Type::Index, index)) => write!(out, ",{index}")?,
                        Some((_, value)) if !value.is_nan() => write!(out, ",{value:?}")?,
                        _ => out.write_all(b",")?,
                    }
                }
                out.write_all(b"\n")?;
            }
        }
        Ok(())
    }

    /// One array `group_column` for each column.
    pub fn write_npz(&self, out: &mut (impl Write + Seek)) -> io::Result<()> {
        let mut npz = ZipWriter::new(out);
        add_array(&mut npz, "format", "<i8", &[], [i64::from(FORMAT).to_le_bytes()])?;
        add_array(&mut npz, "estimated_error", "<f8", &[], [self.estimated_error.to_le_bytes()])?;
        for (group, column) in
            self.groups.iter().flat_map(|group| group.columns.iter().map(move |column| (group, column)))
        {
            let (kind, parts, last_axis): (_, _, &[usize]) = match column.entries {
                Type::Index => ("<i8", 1, &[]),
                Type::Real => ("<f8", 1, &[]),
                Type::Complex => ("<c16", 2, &[]),
                Type::Vector => ("<f8", 2, &[2]),
            };
            let bytes = |&value: &f64| {
                if column.entries == Type::Index { (value as i64).to_le_bytes() } else { value.to_le_bytes() }
            };
            let words = column.values.iter().flat_map(|pair| &pair[..parts]).map(bytes);
            add_array(
                &mut npz,
                &format!("{}_{}", group.name, column.name),
                kind,
                &[&group.shape, last_axis].concat(),
                words,
            )?;
        }
        npz.finish().map(|_| ()).map_err(io::Error::other)
    }
}

/// One `.npy` member, in version 1.0 of that format: the header ends in a newline, at a multiple of 64 bytes.
fn add_array(
    npz: &mut ZipWriter<impl Write + Seek>,
    name: &str,
    kind: &str,
    shape: &[usize],
    words: impl IntoIterator<Item = [u8; 8]>,
) -> io::Result<()> {
    let sizes: String = shape.iter().map(|size| format!("{size},")).collect();
    let header = format!("{{'descr': '{kind}', 'fortran_order': False, 'shape': ({sizes}), }}");
    let length = (header.len() + 11).next_multiple_of(64) - 10;
    npz.start_file(format!("{name}.npy"), SimpleFileOptions::default()).map_err(io::Error::other)?;
    npz.write_all(
        &[
            &b"\x93NUMPY\x01\x00"[..],
            &(length as u16).to_le_bytes(),
            format!("{header:<0$}\n", length - 1).as_bytes(),
        ]
        .concat(),
    )?;
    npz.write_all(words.into_iter().collect::<Vec<_>>().as_flattened())
}
