//! Output files, which appear whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::failure::Failure;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Format {
    Png,
    Csv,
    Npz,
}

/// Files that are being written. The lock also keeps an interrupt from coming between two renames.
fn drafts() -> MutexGuard<'static, Vec<PathBuf>> {
    static DRAFTS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());
    DRAFTS.lock().unwrap_or_else(PoisonError::into_inner)
}

fn remove_all(drafts: &mut Vec<PathBuf>) {
    for draft in drafts.drain(..) {
        fs::remove_file(draft).ok();
    }
}

/// Ctrl-C removes unfinished files and ends with the usual status 130.
pub fn stop_cleanly_on_interrupt() {
    let stop = || {
        let mut drafts = drafts();
        remove_all(&mut drafts);
        writeln!(io::stderr(), "\ninterrupted").ok();
        std::process::exit(130);
    };
    ctrlc::set_handler(stop).ok();
}

struct Target {
    given: PathBuf,
    /// With links followed.
    resolved: PathBuf,
    format: Format,
}

impl Target {
    fn start_draft(&self) -> io::Result<File> {
        let mut drafts = drafts();
        let draft = self.resolved.with_file_name(format!(".bie-{}-{}.tmp", std::process::id(), drafts.len()));
        File::create_new(&draft).inspect(|_| drafts.push(draft))
    }
}

pub struct Outputs(Vec<Target>);

impl Outputs {
    /// Checks that each file can be written, and is no input.
    pub fn new(plot: Option<&Path>, saves: &[PathBuf], inputs: &[PathBuf]) -> Result<Self, Failure> {
        let mut outputs = Self(Vec::new());
        let inputs: Vec<_> = inputs.iter().filter_map(|input| input.canonicalize().ok()).collect();
        for (flag, path) in
            plot.map(|path| ("--plot", path)).into_iter().chain(saves.iter().map(|path| ("--save", &**path)))
        {
            let fail = |cause: &str| Failure::input(format!("{flag} {}: {cause}", path.display()));
            let folder =
                path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
            let folder =
                folder.canonicalize().map_err(|_| fail("its folder does not exist: create that first"))?;
            let resolved =
                path.canonicalize().unwrap_or_else(|_| folder.join(path.file_name().unwrap_or_default()));
            let format = match (flag, path.extension().unwrap_or_default().to_ascii_lowercase().to_str()) {
                _ if inputs.contains(&resolved) => {
                    return Err(fail("this is an input of the problem: choose another name"));
                }
                ("--plot", Some("png")) => Format::Png,
                ("--save", Some("csv")) => Format::Csv,
                ("--save", Some("npz")) => Format::Npz,
                ("--plot", _) => return Err(fail("unknown kind of picture: end the name with .png")),
                _ => return Err(fail("unknown kind of file: end the name with .csv or .npz")),
            };
            if resolved.metadata().is_ok_and(|found| !found.is_file() || found.permissions().readonly())
                || path.to_string_lossy().ends_with('/')
            {
                return Err(fail("this is a folder or is read-only: choose another name"));
            } else if outputs.0.iter().any(|other| other.resolved == resolved) {
                return Err(fail("this file is named twice: name it once"));
            }
            let target = Target { given: path.into(), resolved, format };
            target
                .start_draft()
                .map_err(|error| fail(&format!("cannot write there ({error}): choose another folder")))?;
            outputs.0.push(target);
        }
        remove_all(&mut drafts());
        Ok(outputs)
    }

    pub fn paths(&self) -> Vec<&Path> {
        self.0.iter().map(|target| &*target.given).collect()
    }

    /// Fills drafts, and gives them their names once all are complete.
    pub fn write(
        &mut self,
        fill: impl Fn(Format, &mut BufWriter<File>) -> io::Result<()>,
    ) -> Result<(), Failure> {
        let fail = |target: &Target, error| {
            Failure::other(format!("cannot write {}: {error}", target.given.display()))
        };
        for target in &self.0 {
            let write = |file| {
                let mut file = BufWriter::with_capacity(1 << 20, file);
                fill(target.format, &mut file)?;
                file.into_inner()?.sync_all()
            };
            target.start_draft().and_then(write).map_err(|error| fail(target, error))?;
        }
        self.0.iter().zip(&*drafts()).try_for_each(|(target, draft)| {
            fs::rename(draft, &target.resolved).map_err(|error| fail(target, error))
        })
    }
}

impl Drop for Outputs {
    fn drop(&mut self) {
        remove_all(&mut drafts());
    }
}
