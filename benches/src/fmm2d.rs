//! Runs the peer fmm2d through its Python wheel, in a virtual environment under `target/`.

use std::error::Error;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use layer_potentials::point_kernels::backend::Pde;
use layer_potentials::{Kernel, Scalar};

use crate::sums::{PointSum, TOLERANCE};

/// An installed fmm2d.
pub struct Fmm2d {
    python: PathBuf,
    folder: PathBuf,
}

/// One call of fmm2d.
#[derive(Debug, Clone, Copy)]
pub struct Call {
    /// The time of the call alone, without Python's start or the files.
    pub seconds: f64,
    /// See [`PointSum::error`].
    pub error: f64,
}

fn run(command: &mut Command) -> Result<(), Box<dyn Error>> {
    let output = command.output().map_err(|error| format!("{command:?} did not start: {error}"))?;
    if !output.status.success() {
        return Err(format!("{command:?} failed: {}", String::from_utf8_lossy(&output.stderr)).into());
    }
    Ok(())
}

impl Fmm2d {
    /// Installs the wheel unless it is there. The variable `PYTHON` names an interpreter other than `python3`.
    pub fn install() -> Result<Self, Box<dyn Error>> {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../target/fmm2d-venv");
        let python = folder.join(if cfg!(windows) { "Scripts/python.exe" } else { "bin/python" });
        if run(Command::new(&python).args(["-c", "import fmm2dpy"])).is_err() {
            eprintln!("Installing fmm2dpy in {}", folder.display());
            let base = std::env::var_os("PYTHON").unwrap_or_else(|| "python3".into());
            run(Command::new(base).args(["-m", "venv"]).arg(&folder))?;
            // The wheel fails to import under NumPy 2.
            run(Command::new(&python).args(["-m", "pip", "install", "numpy<2", "fmm2dpy"]))?;
        }
        Ok(Self { python, folder })
    }

    /// The best of `runs` calls on a Laplace or Helmholtz sum.
    pub fn call<T: Scalar, K: Kernel<T> + Clone>(
        &self,
        sum: &PointSum<'_, T, K>,
        runs: usize,
    ) -> Result<Call, Box<dyn Error>> {
        let wavenumber = match sum.kernel.pde() {
            Pde::Laplace => 0.0.into(),
            Pde::Helmholtz { wavenumber } => wavenumber,
            Pde::Stokes { .. } => return Err("the wheel has no Stokes sums".into()),
        };
        let path = self.folder.join(format!("sum-{}.bin", std::process::id()));
        let arrays: [&[u8]; 4] = [
            bytemuck::cast_slice(&sum.cloud.positions),
            bytemuck::cast_slice(&sum.cloud.normals),
            bytemuck::cast_slice(&sum.strengths[0]),
            bytemuck::cast_slice(&sum.strengths[1]),
        ];
        fs::write(&path, arrays.concat())?;
        let numbers = [TOLERANCE, wavenumber.re, wavenumber.im, runs as f64].map(|number| number.to_string());
        let outcome =
            run(Command::new(&self.python).args(["-c", include_str!("fmm2d.py")]).arg(&path).args(numbers));
        let bytes = fs::read(&path)?;
        fs::remove_file(&path)?;
        outcome?;
        let (seconds, values) = bytes.split_at(size_of::<f64>());
        Ok(Call {
            seconds: bytemuck::pod_read_unaligned(seconds),
            error: sum.error(&bytemuck::pod_collect_to_vec(values)),
        })
    }
}
