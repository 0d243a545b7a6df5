//! Errors against the number of nodes, with one colour for each family of rules.

use std::path::Path;

use bie_solve::Quadrature;
use plotters::prelude::*;

pub struct Series {
    pub rule: Quadrature,
    pub errors: Vec<(usize, f64)>,
}

/// The family's name, the order and the family's colour (from Okabe and Ito's palette).
pub fn describe(rule: Quadrature) -> (&'static str, String, RGBColor) {
    match rule {
        Quadrature::KapurRokhlin { order } => ("Kapur–Rokhlin", order.to_string(), RGBColor(230, 159, 0)),
        Quadrature::Alpert { order } => ("Alpert", order.to_string(), RGBColor(0, 158, 115)),
        Quadrature::Zeta { order } => ("zeta", order.to_string(), RGBColor(0, 114, 178)),
        _ => ("Kress", String::new(), BLACK),
    }
}

/// A shape for each order, as a closed path about the origin.
fn marker(order: &str) -> Vec<(i32, i32)> {
    match order {
        "6" => vec![(-5, -4), (5, -4), (0, 5)],
        "10" => vec![(-4, -4), (4, -4), (4, 4), (-4, 4)],
        "16" => vec![(0, -6), (5, 0), (0, 6), (-5, 0)],
        "42" => vec![(-5, 4), (5, 4), (0, -5)],
        _ => vec![(-1, -3), (1, -3), (3, -1), (3, 1), (1, 3), (-1, 3), (-3, 1), (-3, -1)],
    }
}

pub fn draw(path: &Path, title: &str, all: &[Series]) -> anyhow::Result<()> {
    // The layout needs the size of each label.
    let font = plotters::style::register_font("sans-serif", FontStyle::Normal, dejavu::sans::regular());
    anyhow::ensure!(font.is_ok(), "the built-in font is damaged");
    let page = SVGBackend::new(path, (860, 520)).into_drawing_area();
    page.fill(&WHITE)?;
    let (plot, legend) = page.split_horizontally(670);
    let counts: Vec<_> = all[0].errors.iter().map(|point| point.0 as f64).collect();
    let span = (0.95 * counts[0]..1.05 * counts[counts.len() - 1])
        .log_scale()
        .with_key_points(counts.iter().copied().step_by(2).collect());
    let mut chart = ChartBuilder::on(&plot)
        .caption(title, ("sans-serif", 24))
        .margin(12)
        .x_label_area_size(50)
        .y_label_area_size(76)
        .build_cartesian_2d(span, -16..2_i32)?
        .set_secondary_coord((0.95 * counts[0]..1.05 * counts[counts.len() - 1]).log_scale(), -16.0..2.0);
    chart
        .configure_mesh()
        .max_light_lines(0)
        .label_style(("sans-serif", 17))
        .x_label_formatter(&|count| format!("{count:.0}"))
        .y_label_formatter(&|power| format!("1e{power}"))
        .x_desc("number of nodes N")
        .y_desc("relative error at radius 2")
        .draw()?;
    for (row, series) in (0..).zip(all) {
        let (family, order, colour) = describe(series.rule);
        let points =
            || series.errors.iter().map(|&(count, error)| (count as f64, error.log10().clamp(-16.0, 2.0)));
        let mark = || Polygon::new(marker(&order), colour.filled());
        chart.draw_secondary_series([PathElement::new(
            points().collect::<Vec<_>>(),
            colour.stroke_width(2),
        )])?;
        chart.draw_secondary_series(points().map(|point| EmptyElement::at(point) + mark()))?;
        let y = 80 + 28 * row;
        legend.draw(&PathElement::new([(0, y), (30, y)], colour.stroke_width(2)))?;
        legend.draw(&(EmptyElement::at((15, y)) + mark()))?;
        legend.draw(&Text::new(format!("{family} {order}"), (38, y - 6), ("sans-serif", 18)))?;
    }
    Ok(page.present()?)
}
