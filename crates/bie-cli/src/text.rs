//! Files, as text in whatever encoding they were saved.

use std::fs::File;
use std::io::{ErrorKind, Read};
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// The bytes of a file of at most `limit` megabytes.
pub fn read(path: &Path, limit: u64) -> Result<Vec<u8>, String> {
    let explain = |error: std::io::Error| match error.kind() {
        ErrorKind::NotFound => "there is no such file: check its name and folder".to_string(),
        _ => format!("cannot read the file: {error}"),
    };
    let (file, mut bytes) = (File::open(path).map_err(explain)?, Vec::new());
    let stated = file.metadata().map_err(explain)?.len();
    if stated > limit << 20
        || file.take((limit << 20) + 1).read_to_end(&mut bytes).map_err(explain)? as u64 > limit << 20
    {
        return Err(format!("the file is larger than the limit of {limit} MB: use a smaller one"));
    }
    Ok(bytes)
}

/// UTF-8, UTF-16 or Windows-1252, with every kind of line end made `\n`.
pub fn decode(bytes: &[u8]) -> Result<String, String> {
    if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xD0\xCF\x11\xE0") {
        return Err("this is a workbook or an archive: export it as CSV or text".into());
    }
    // Without a byte-order mark, UTF-16 shows by the zeros in its ASCII characters.
    let zeros =
        |first: usize| bytes.iter().skip(first).step_by(2).take(200).filter(|&&byte| byte == 0).count();
    let (encoding, mark) =
        Encoding::for_bom(bytes).unwrap_or_else(|| match (zeros(0), zeros(1), bytes.len().min(400) / 4) {
            (_, odd, half) if odd > half => (UTF_16LE, 0),
            (even, _, half) if even > half => (UTF_16BE, 0),
            _ if std::str::from_utf8(bytes).is_ok() => (UTF_8, 0),
            _ => (WINDOWS_1252, 0),
        });
    let text = encoding.decode_without_bom_handling(&bytes[mark..]).0;
    let text = text.trim_end_matches(['\0', '\x1a']);
    if text.contains('\0') {
        return Err("this is not a text file: save it as UTF-8 text".into());
    }
    Ok(text
        .replace("\r\r\n", "\n")
        .replace("\r\n", "\n")
        .replace(['\r', '\u{85}', '\u{2028}'], "\n")
        .replace('\u{feff}', ""))
}
