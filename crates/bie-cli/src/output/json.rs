use bie_solve::Preview;
use serde_json::{Map, Value, json};

use super::{FORMAT, method_name};
use crate::problem::{Kind, Request};
use crate::results::{Cell, Pair, Results};

/// An object of the fields that are present.
fn object<const N: usize>(fields: [(&str, Option<Value>); N]) -> Value {
    fields
        .into_iter()
        .filter_map(|(key, value)| Some((key.to_string(), value?)))
        .collect::<Map<_, _>>()
        .into()
}

pub fn json(results: &Results<'_>) -> String {
    let (request, report, kind, integrals) =
        (results.request, results.solved.report(), results.solved.kind(), &results.integrals);
    let value = |pair: Pair| if kind == Kind::Laplace { json!(pair[0]) } else { json!(pair) };
    let point = |(&[x, y], cell): (&[f64; 2], &Option<Cell>)| {
        let field = |read: &dyn Fn(&Cell) -> Value| cell.as_ref().map_or(Value::Null, read);
        object([
            ("x", Some(json!(x))),
            ("y", Some(json!(y))),
            ("total", Some(field(&|cell| value(cell.total)))),
            ("induced", Some(field(&|cell| value(cell.induced)))),
            ("gradient", request.wants_gradient.then(|| field(&|cell| json!(cell.gradient.map(value))))),
            ("pressure", (kind == Kind::Stokes).then(|| field(&|cell| json!(cell.pressure)))),
        ])
    };
    let curve = |curve: usize| {
        object([
            ("flux", integrals.fluxes.get(curve).map(|flux| json!(flux))),
            ("force", integrals.loads.get(curve).map(|load| json!(load.0))),
            ("torque", integrals.loads.get(curve).map(|load| json!(load.1))),
            ("fit_deviation", request.curves[curve].fit.as_ref().map(|fit| json!(fit.1))),
        ])
    };
    let far_field = results
        .angles()
        .iter()
        .zip(&results.far_field)
        .map(|(angle, u)| json!({ "angle": angle, "value": [u.re, u.im] }));
    let [setup, solve, evaluate] = results.seconds();
    let all = object([
        ("format", Some(json!(FORMAT))),
        ("unknowns", Some(json!(report.unknowns))),
        ("nodes", Some(json!(report.nodes))),
        ("method", Some(json!(method_name(report.method)))),
        ("iterations", Some(json!(report.iterations))),
        ("residual", Some(json!(report.residual))),
        ("estimated_error", Some(json!(report.estimated_error))),
        ("condition_number", report.condition_number.map(|number| json!(number))),
        ("seconds", Some(json!({ "setup": setup, "solve": solve, "evaluate": evaluate }))),
        ("warnings", Some(json!(results.warnings))),
        ("points", Some(request.points.iter().zip(&results.points).map(point).collect())),
        ("far_field", request.far_field.is_some().then(|| far_field.collect())),
        ("cross_section", integrals.cross_section.map(|length| json!(length))),
        ("curves", Some((0..request.curves.len()).map(curve).collect())),
        ("at_infinity", integrals.at_infinity.map(value)),
    ]);
    format!("{all}\n")
}

pub fn preview_json(request: &Request, preview: &Preview) -> String {
    let method = method_name(preview.method);
    let all = json!({ "format": FORMAT, "unknowns": preview.unknowns, "nodes": preview.nodes, "method": method, "warnings": request.warnings });
    format!("{all}\n")
}
