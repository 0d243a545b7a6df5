//! The field as pixels. Each pixel is evaluated, so the picture is right up to the boundary.

use bie_solve::curves::box_tree::Rect;
use bie_solve::{Error, Output};

use super::canvas::{Canvas, Colour};
use super::streamlines;
use crate::problem::{Grid, Kind};
use crate::results::{Pair, Results};

/// The longer side, in pixels, unless a grid asks for more.
const LEAST_PIXELS: usize = 720;
const MOST_PIXELS: usize = 3000;
const BODY: Colour = [178, 178, 178];
const CONTOURS: f64 = 24.0;

pub struct Picture {
    pub window: Grid,
    pub canvas: Canvas,
    pub label: &'static str,
    pub range: [f64; 2],
    /// The colours from the bottom of the range to its top.
    pub palette: Vec<Colour>,
}

fn window(results: &Results<'_>) -> Result<Grid, Error> {
    let request = results.request;
    let (rect, pixels) = match request.grid.filter(|grid| grid.x[0] < grid.x[1] && grid.y[0] < grid.y[1]) {
        Some(grid) => (
            Rect { low: [grid.x[0], grid.y[0]], high: [grid.x[1], grid.y[1]] },
            grid.size[0].max(grid.size[1]),
        ),
        None => {
            let mut rect = Rect::EMPTY;
            for curve in 0..request.curves.len() {
                rect = rect.union(Rect::around(results.solved.nodes(curve)?.points().iter().copied()));
            }
            let margin = rect.diagonal() * if request.is_interior { 0.03 } else { 0.4 };
            let is_near = |source: &[f64; 2]| {
                !request.is_interior && rect.distance_squared(*source) < (8.0 * margin).powi(2)
            };
            (
                rect.grown(margin)
                    .union(Rect::around(request.sources.iter().copied().filter(is_near)).grown(0.5 * margin)),
                0,
            )
        }
    };
    let (pixels, lengths) =
        (pixels.clamp(LEAST_PIXELS, MOST_PIXELS) as f64, [0, 1].map(|k| rect.high[k] - rect.low[k]));
    // Both axes have one scale, unless the window is a thin strip.
    let size =
        lengths.map(|length| (pixels * (length / lengths[0].max(lengths[1])).max(0.2)).round() as usize);
    Ok(Grid { x: [rect.low[0], rect.high[0]], y: [rect.high[1], rect.low[1]], size })
}

/// The extremes, but without the thin tails that a point source makes.
fn range(values: &[Option<f64>]) -> [f64; 2] {
    let mut sample: Vec<_> =
        values.iter().step_by(values.len() / 50_000 * 2 + 1).flatten().copied().collect();
    sample.sort_by(f64::total_cmp);
    let Some(last) = sample.len().checked_sub(1) else { return [0.0, 1.0] };
    let (low, high) = (sample[last / 1000], sample[last - last / 1000]);
    let (least, most) = values
        .iter()
        .flatten()
        .fold((low, high), |(least, most), &value| (value.min(least), value.max(most)));
    let (low, high) = (least.max(low - 0.3 * (high - low)), most.min(high + 0.3 * (high - low)));
    let size = low.abs().max(high.abs());
    if high - low > 1e-9 * size {
        [low, high]
    } else {
        [-0.5, 0.5].map(|side| low + side * if size > 0.0 { size } else { 1.0 })
    }
}

impl Picture {
    pub fn new(results: &Results<'_>) -> Result<Self, Error> {
        let (window, kind) = (window(results)?, results.solved.kind());
        let totals: Vec<_> = results
            .solved
            .cells(&window.points(), Output::Value)?
            .into_iter()
            .map(|cell| Some(cell?.total))
            .collect();
        let shown = |[a, b]: Pair| if kind == Kind::Stokes { a.hypot(b) } else { a };
        let values: Vec<_> = totals.iter().map(|total| total.map(shown)).collect();
        let [low, high] = range(&values);
        let reach = low.abs().max(high.abs());
        let is_signed = kind == Kind::Helmholtz || (kind == Kind::Laplace && (-low).min(high) > 0.2 * reach);
        let (range, label) = (
            if is_signed { [-reach, reach] } else { [low, high] },
            ["total field", "real part of the total field", "speed"][kind as usize],
        );
        let shade = |k: usize| {
            if is_signed {
                colorous::RED_BLUE.eval_rational(255 - k, 256)
            } else {
                colorous::VIRIDIS.eval_rational(k, 256)
            }
        };
        let palette: Vec<_> = (0..256).map(|k| shade(k).into_array()).collect();
        let levels: Vec<_> = values
            .iter()
            .map(|value| value.map(|value| (value - range[0]) / (range[1] - range[0])))
            .collect();
        let pixels = levels
            .iter()
            .map(|level| level.map_or(BODY, |level| palette[((level * 256.0) as usize).min(255)]))
            .collect();
        let mut picture =
            Self { window, canvas: Canvas { size: window.size, pixels }, label, range, palette };
        match kind {
            Kind::Laplace => picture.draw_contours(&levels),
            Kind::Stokes => picture.draw_streamlines(&totals),
            Kind::Helmholtz => {}
        }
        picture.draw_curves(results)?;
        Ok(picture)
    }

    /// Pixels for each unit of length; negative for y.
    fn scales(&self) -> [f64; 2] {
        let Grid { x, y, size } = self.window;
        [(size[0] - 1) as f64 / (x[1] - x[0]), (size[1] - 1) as f64 / (y[1] - y[0])]
    }

    fn draw_contours(&mut self, levels: &[Option<f64>]) {
        let width = self.window.size[0];
        for index in (0..levels.len() - width).filter(|index| index % width + 1 < width) {
            let [Some(here), Some(right), Some(below)] =
                [index, index + 1, index + width].map(|at| levels[at])
            else {
                continue;
            };
            let slope = CONTOURS * (right - here).hypot(below - here);
            let distance = ((here * CONTOURS).rem_euclid(1.0) - 0.5).abs() / slope;
            if distance < 1.0 && slope < 0.4 {
                self.canvas.blend(index, [0; 3], 0.4 * (1.0 - distance));
            }
        }
    }

    fn draw_streamlines(&mut self, totals: &[Option<Pair>]) {
        let scales = self.scales();
        let velocities: Vec<_> =
            totals.iter().map(|total| total.map(|u| [u[0] * scales[0], u[1] * scales[1]])).collect();
        let width = self.window.size[0].max(self.window.size[1]) as f64 / LEAST_PIXELS as f64;
        self.canvas.stroke(streamlines::segments(self.window.size, &velocities), width, [255; 3], 0.75);
    }

    fn draw_curves(&mut self, results: &Results<'_>) -> Result<(), Error> {
        let (scales, mut segments) = (self.scales(), Vec::new());
        for curve in 0..results.request.curves.len() {
            let nodes = results.solved.nodes(curve)?;
            let longest = nodes.weights().iter().copied().fold(0.0, f64::max) * scales[0].max(-scales[1]);
            let fine =
                nodes.resampled((nodes.len() as f64 * longest / 2.0).clamp(16.0, 400_000.0) as usize, 0.0)?;
            let pixel = |j: usize| {
                let [x, y] = fine.points()[j % fine.len()];
                [(x - self.window.x[0]) * scales[0], (y - self.window.y[0]) * scales[1]]
            };
            segments.extend((0..fine.len()).map(|j| [pixel(j), pixel(j + 1)]));
        }
        self.canvas.stroke(segments, 1.5, [20; 3], 1.0);
        Ok(())
    }
}
