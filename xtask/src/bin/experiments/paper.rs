//! The experiments of Wu and Martinsson's section 4.

use std::f64::consts::TAU;
use std::fmt::Write;
use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Result, ensure};
use bie_solve::Quadrature::{self, Alpert, KapurRokhlin, Kress, Zeta};
use bie_solve::curves::Star;
use bie_solve::{Boundary, Complex64, Helmholtz, Incident, Method, Problem, Stokes};
use indicatif::ProgressBar;

use crate::chart::{self, Series};
use crate::exact::{Exact, Point, Sources};

const SOURCES: [(Point, f64); 3] = [([0.2, 0.1], 1.0), ([-0.3, 0.25], -0.7), ([0.05, -0.4], 0.4)];
const DAMPED: Complex64 = Complex64::new(12.5, 10.0);
const FEW: [usize; 9] = [70, 100, 140, 200, 280, 400, 560, 800, 1100];
const MANY: [usize; 7] = [500, 700, 900, 1150, 1450, 1800, 2200];
/// The paper's Table 1: the condition number and the iterations, at κ = 12.5 and at 12.5 + 10i.
const TABLE: [(Quadrature, [(f64, usize); 2]); 10] = [
    (KapurRokhlin { order: 6 }, [(30.5, 139), (9.69, 60)]),
    (KapurRokhlin { order: 10 }, [(182.0, 525), (94.0, 470)]),
    (Alpert { order: 6 }, [(5.32, 34), (1.80, 18)]),
    (Alpert { order: 10 }, [(5.38, 34), (1.82, 18)]),
    (Alpert { order: 16 }, [(5.34, 34), (1.81, 18)]),
    (Zeta { order: 6 }, [(5.32, 34), (1.80, 18)]),
    (Zeta { order: 10 }, [(5.32, 34), (1.80, 18)]),
    (Zeta { order: 16 }, [(5.32, 34), (1.80, 18)]),
    (Zeta { order: 42 }, [(5.32, 34), (1.80, 18)]),
    (Kress, [(5.32, 34), (1e6, 45)]),
];

fn targets() -> Vec<Point> {
    (0..8)
        .map(|j| 0.1 + TAU * f64::from(j) / 8.0)
        .map(|angle| [2.0 * angle.cos(), 2.0 * angle.sin()])
        .collect()
}

fn star<E: Exact>(nodes: usize) -> Result<Boundary<E>> {
    Ok(Boundary::new(Star::new(1.0, 0.3, 5)?).nodes(nodes))
}

fn sources(kappa: Complex64) -> Result<Sources<Helmholtz>> {
    Ok(Sources(Helmholtz::new(kappa)?, SOURCES.map(|(at, strength)| (at, strength.into())).into()))
}

fn helmholtz(sources: &Sources<Helmholtz>, nodes: usize) -> Result<Problem<Helmholtz>> {
    Ok(Problem::exterior(sources.0.clone(), star(nodes)?.dirichlet(sources.values())))
}

fn shear(nodes: usize) -> Result<Problem<Stokes>> {
    Ok(Problem::exterior(Stokes::new(1.0)?, star(nodes)?)
        .incident(Incident::linear([0.0; 2], [[0.0; 2], [5.0, 0.0]])))
}

fn totals<E: Exact>(problem: Problem<E>, rule: Quadrature) -> Result<Vec<Complex64>> {
    let solution = problem.quadrature(rule).method(Method::Lu).solve()?;
    targets().into_iter().map(|at| Ok(E::packed(solution.total_at(at)?))).collect()
}

fn convergence<E: Exact>(
    (out, bar): (&Path, &ProgressBar),
    [name, title]: [&str; 2],
    counts: &[usize],
    exact: &[Complex64],
    problem: impl Fn(usize) -> Result<Problem<E>>,
) -> Result<()> {
    bar.set_message(title.to_string());
    let (mut all, mut csv) = (Vec::new(), String::from("rule,order,nodes,relative_error\n"));
    for (rule, _) in TABLE {
        let ((family, order, _), mut errors) = (chart::describe(rule), Vec::new());
        for &count in counts {
            let differences = totals(problem(count)?, rule)?
                .into_iter()
                .zip(exact)
                .map(|(found, exact)| (found - exact).norm());
            let error =
                differences.fold(0.0, f64::max) / exact.iter().map(|value| value.norm()).fold(0.0, f64::max);
            writeln!(csv, "{},{order},{count},{error:.2e}", family.replace('–', "-"))?;
            errors.push((count, error));
        }
        all.push(Series { rule, errors });
        bar.inc(1);
    }
    fs::write(out.join(format!("{name}.csv")), csv)?;
    chart::draw(&out.join(format!("{name}.svg")), title, &all)
}

/// The table as CSV, and whether all of it agrees with the paper.
fn table(bar: &ProgressBar) -> Result<(String, bool)> {
    bar.set_message("Table 1");
    let (mut csv, mut all_agree) = (
        String::from("wavenumber,rule,order,condition,paper_condition,iterations,paper_iterations,agrees\n"),
        true,
    );
    for (column, (label, kappa)) in [("12.5", 12.5.into()), ("12.5+10i", DAMPED)].into_iter().enumerate() {
        for (rule, printed) in TABLE {
            let problem =
                helmholtz(&sources(kappa)?, 1000)?.quadrature(rule).method(Method::Gmres).residual(1e-14);
            let (report, (condition, iterations)) =
                (problem.with_condition_number().solve()?.report().clone(), printed[column]);
            let (found, count) =
                (report.condition_number.unwrap_or(f64::NAN), report.iterations.unwrap_or(0));
            // The damped Kress entry is rounding noise, so only its being far worse can be repeated.
            let agrees = if condition == 1e6 {
                found > 1e3
            } else {
                (found / condition - 1.0).abs() <= 0.01
                    && count.abs_diff(iterations) <= (iterations * 3 / 100).max(2)
            };
            let (family, order, _) = chart::describe(rule);
            writeln!(
                csv,
                "{label},{},{order},{found:.2},{condition},{count},{iterations},{agrees}",
                family.replace('–', "-")
            )?;
            all_agree &= agrees;
            bar.inc(1);
        }
    }
    Ok((csv, all_agree))
}

/// Draws the set-up with the `bie` command that was built beside this program.
fn pictures(out: &Path) -> Result<()> {
    let star = "[[curve]]\nshape = \"star\"\namplitude = 0.3\narms = 5\n";
    let window = "[output]\ngrid = { x = [-2.5, 2.5], y = [-2.5, 2.5], size = [2, 2] }\n";
    let shear = "[[incident]]\nkind = \"linear\"\ngradient = [[0, 5], [0, 0]]\n";
    // With the flux ratio 1 and the same wavenumber, the star lets the sources' own field through.
    let sources = SOURCES
        .map(|(at, strength)| {
            format!("[[incident]]\nkind = \"point-source\"\nat = {at:?}\nstrength = {strength}\n")
        })
        .concat();
    let waves = |kappa| {
        format!(
            "equation = \"helmholtz\"\nwavenumber = \"{kappa}\"\n{star}condition = \"transmission\"\nflux_ratio = 1\n{sources}{window}"
        )
    };
    for (name, text) in [
        ("flow", format!("equation = \"stokes\"\n{star}{shear}{window}")),
        ("waves", waves("12.5")),
        ("damped-waves", waves("12.5+10i")),
    ] {
        let problem = out.join(format!("{name}.toml"));
        fs::write(&problem, text)?;
        let mut bie = Command::new(std::env::current_exe()?.with_file_name("bie"));
        ensure!(
            bie.args(["--quiet", "solve"])
                .arg(&problem)
                .arg("--plot")
                .arg(problem.with_extension("png"))
                .status()?
                .success(),
            "bie failed"
        );
        fs::remove_file(problem)?;
    }
    Ok(())
}

pub fn reproduce(out: &Path) -> Result<()> {
    fs::create_dir_all(out)?;
    let bar = crate::progress_bar(6 * TABLE.len() as u64)?;
    pictures(out)?;
    convergence(
        (out, &bar),
        ["stokes", "Stokes shear flow"],
        &FEW[..8],
        &totals(shear(2000)?, Kress)?,
        shear,
    )?;
    let cases: [(_, Complex64, &[usize]); 3] = [
        (["helmholtz", "Helmholtz, κ = 12.5"], 12.5.into(), &FEW),
        (["helmholtz-high", "Helmholtz, κ = 125"], 125.0.into(), &MANY),
        (["helmholtz-damped", "Helmholtz, κ = 12.5 + 10i"], DAMPED, &FEW),
    ];
    for (names, kappa, counts) in cases {
        let sources = sources(kappa)?;
        let exact: Vec<_> = targets().into_iter().map(|at| sources.at(at)[0]).collect();
        convergence((out, &bar), names, counts, &exact, |nodes| helmholtz(&sources, nodes))?;
    }
    let (csv, agrees) = table(&bar)?;
    bar.finish_and_clear();
    fs::write(out.join("table.csv"), &csv)?;
    println!("{csv}\nThe results are in {}", out.display());
    ensure!(agrees, "Table 1 disagrees with the paper");
    Ok(())
}
