//! Evenly spaced streamlines of a velocity given at pixels (after Jobard and Lefer 1997).

type Point = [f64; 2];

/// In pixels.
const STEP: f64 = 1.0;

struct Tracer<'a> {
    size: [usize; 2],
    velocities: &'a [Option<Point>],
    /// The side of a cell, in which only one line may run.
    spacing: f64,
    owners: Vec<usize>,
}

impl Tracer<'_> {
    fn direction(&self, [x, y]: Point) -> Option<Point> {
        if !(x >= 0.0 && y >= 0.0 && x < (self.size[0] - 1) as f64 && y < (self.size[1] - 1) as f64) {
            return None;
        }
        let (first, mut sum) = (y as usize * self.size[0] + x as usize, [0.0; 2]);
        for (row, column) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
            let weight = (1.0 - column as f64 - x.fract()).abs() * (1.0 - row as f64 - y.fract()).abs();
            let velocity = self.velocities[first + row * self.size[0] + column]?;
            sum = [0, 1].map(|k| sum[k] + weight * velocity[k]);
        }
        let speed = sum[0].hypot(sum[1]);
        (speed > 0.0).then(|| sum.map(|part| part / speed))
    }

    fn cell(&self, [x, y]: Point) -> usize {
        (y / self.spacing) as usize * self.size[0] + (x / self.spacing) as usize
    }

    /// Follows the flow, or goes against it, until the line meets another or closes.
    fn follow(&mut self, seed: Point, sign: f64, line: usize) -> (Vec<Point>, bool) {
        let (mut points, mut at, mut last) = (vec![seed], seed, [0.0; 2]);
        while points.len() < 6 * (self.size[0] + self.size[1]) {
            let moved = |direction: Point, length: f64| [0, 1].map(|k| at[k] + sign * length * direction[k]);
            let Some(direction) =
                self.direction(at).and_then(|first| self.direction(moved(first, 0.5 * STEP)))
            else {
                break;
            };
            at = moved(direction, STEP);
            let cell = self.cell(at);
            if direction[0] * last[0] + direction[1] * last[1] < 0.0
                || self.owners.get(cell).is_none_or(|owner| ![0, line].contains(owner))
            {
                break;
            }
            (self.owners[cell], last) = (line, direction);
            points.push(at);
            if points.len() > 8 && (at[0] - seed[0]).hypot(at[1] - seed[1]) < 1.2 * STEP {
                points.push(seed);
                return (points, true);
            }
        }
        (points, false)
    }
}

/// The segments of the lines and of their arrowheads. Velocities are in pixels, row by row.
pub fn segments(size: [usize; 2], velocities: &[Option<Point>]) -> Vec<[Point; 2]> {
    let spacing = size[0].max(size[1]) as f64 / 90.0;
    let (mut tracer, mut segments) =
        (Tracer { size, velocities, spacing, owners: vec![0; velocities.len()] }, Vec::new());
    let along =
        |axis: usize| (0..(size[axis] as f64 / spacing) as usize).map(move |k| (k as f64 + 0.5) * spacing);
    let mut seeds: Vec<Point> = along(1).flat_map(|y| along(0).map(move |x| [x, y])).collect();
    // Lines from the edges come first, since they are the long ones.
    seeds.sort_by_key(|&[x, y]| x.min(y).min(size[0] as f64 - x).min(size[1] as f64 - y) as usize);
    for (line, seed) in (1..).zip(seeds) {
        let around = [-1.0, 0.0, 1.0]
            .into_iter()
            .flat_map(|dx| [-1.0, 0.0, 1.0].map(|dy| [seed[0] + dx * spacing, seed[1] + dy * spacing]));
        if around
            .into_iter()
            .any(|point| tracer.owners.get(tracer.cell(point)).is_some_and(|&owner| owner != 0))
        {
            continue;
        }
        let (ahead, is_closed) = tracer.follow(seed, 1.0, line);
        let behind = if is_closed { Vec::new() } else { tracer.follow(seed, -1.0, line).0 };
        let points: Vec<_> = behind.into_iter().skip(1).rev().chain(ahead).collect();
        if (points.len() as f64) * STEP < 5.0 * spacing {
            points
                .iter()
                .map(|&point| tracer.cell(point))
                .collect::<Vec<_>>()
                .into_iter()
                .for_each(|cell| tracer.owners[cell] = 0);
            continue;
        }
        segments.extend(points.windows(2).map(|pair| [pair[0], pair[1]]));
        let (tip, before) = (points[points.len() / 2], points[points.len() / 2 - 1]);
        let [dx, dy] = [0, 1].map(|k| (before[k] - tip[k]) * 0.8 * spacing / STEP);
        segments.extend([-0.5, 0.5].map(|side| [tip, [tip[0] + dx + side * dy, tip[1] + dy - side * dx]]));
    }
    segments
}
