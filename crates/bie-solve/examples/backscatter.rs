//! The backscattered cross-section of a kite for 360 incident angles, from one factorization. Prints a polar
//! plot: `cargo run --release --example backscatter > backscatter.svg`.

use std::f64::consts::{PI, TAU};

use bie_solve::curves::Kite;
use bie_solve::{Helmholtz, Incident, Method, Problem};

fn main() -> Result<(), bie_solve::Error> {
    let angles: Vec<_> = (0..360).map(|degrees| f64::from(degrees).to_radians()).collect();
    let kite = Problem::exterior(Helmholtz::new(40.0)?, Kite).tolerance(1e-8).method(Method::FastDirect);
    let waves = kite.solve_many(angles.iter().map(|&angle| Incident::plane_wave(angle)))?;

    // The radar sits at angle + π, and measures 2π|u∞|². The plot runs from −10 to 20 dB.
    let mut outline = String::new();
    for (wave, angle) in waves.iter().zip(&angles) {
        let decibels = 10.0 * (TAU * wave.far_field(&[angle + PI])?[0].norm_sqr()).log10();
        let radius = 8.0 * (decibels + 10.0).max(0.0);
        outline += &format!("{:.1},{:.1} ", -radius * angle.cos(), radius * angle.sin());
    }
    println!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="-280 -300 560 580" font-family="sans-serif" font-size="14">"#
    );
    println!(r#"<rect x="-280" y="-300" width="560" height="580" fill="white"/>"#);
    println!(
        r#"<text y="-275" text-anchor="middle">Backscattered cross-section of the kite, κ = 40, by the radar's direction</text>"#
    );
    for decibels in [0, 10, 20] {
        let radius = 8 * (decibels + 10);
        println!(
            r#"<circle r="{radius}" fill="none" stroke="silver"/><text x="4" y="-{}">{decibels} dB</text>"#,
            radius + 4
        );
    }
    println!(
        r#"<text x="246" y="5">0°</text><polygon points="{outline}" fill="none" stroke="steelblue" stroke-width="2"/></svg>"#
    );
    eprintln!(
        "{} unknowns, estimated error {:.0e}",
        waves[0].report().unknowns,
        waves[0].report().estimated_error
    );
    Ok(())
}
