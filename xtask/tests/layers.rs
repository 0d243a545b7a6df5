//! Crates depend only downward, and on no copyleft code.

use toml::de::{DeTable, DeValue};

const ALL: [&str; 9] = [
    "zeta-weights",
    "curves",
    "point-kernels",
    "planar-fmm",
    "layer-potentials",
    "bie-solve",
    "bie-cli",
    "xtask",
    "benches",
];
const ALLOWED: [&[&str]; 7] =
    [&[], &[], &[], &["point-kernels"], ALL.split_at(4).0, ALL.split_at(5).0, ALL.split_at(6).0];

/// Of every kind and for every target.
fn dependencies(table: &DeTable<'_>) -> Vec<String> {
    let tables =
        table.iter().filter_map(|(key, value)| Some((key.get_ref(), DeValue::as_table(value.get_ref())?)));
    let names = |(key, inner): (&std::borrow::Cow<'_, str>, &DeTable<'_>)| match key.ends_with("dependencies")
    {
        true => inner.keys().map(|name| name.get_ref().to_string()).collect(),
        false => dependencies(inner),
    };
    tables.flat_map(names).collect()
}

#[test]
fn no_crate_depends_upward() {
    let crates = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).with_file_name("crates");
    assert_eq!(crates.read_dir().unwrap().count(), ALLOWED.len(), "give the new crate its layer here");
    for (name, allowed) in ALL.into_iter().zip(ALLOWED) {
        let manifest = std::fs::read_to_string(crates.join(name).join("Cargo.toml")).unwrap();
        let used = dependencies(DeTable::parse(&manifest).unwrap().get_ref());
        assert!(!used.is_empty());
        for other in used.iter().filter(|other| ALL.contains(&other.as_str()) || *other == "scilib") {
            assert!(allowed.contains(&other.as_str()), "{name} must not depend on {other}");
        }
    }
}
