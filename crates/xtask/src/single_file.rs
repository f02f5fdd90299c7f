//! The whole site as one HTML file, which opens from a disk or a mail.

use anyhow::{Context, Result};
use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use miniz_oxide::deflate::compress_to_vec_zlib;

use crate::site::Files;

/// In `index.html`, it stands before and after the links to the other files.
const MARK: &str = "<!-- files -->";
const POLICY: &str = "default-src 'none'; script-src 'unsafe-inline' 'wasm-unsafe-eval'; style-src 'unsafe-inline'; img-src data:; worker-src blob:";
const START: &str = r#"
const packed = Uint8Array.from(atob(document.getElementById("wasm").textContent), (letter) => letter.charCodeAt(0));
const unpacked = new Response(new Blob([packed]).stream().pipeThrough(new DecompressionStream("deflate"))).arrayBuffer();
__wbg_init({ module_or_path: unpacked }).catch((error) => document.body.replaceChildren(`Scaletwin could not start: ${error}`));
"#;

pub(crate) fn build(files: &Files) -> Result<String> {
    let bytes = |name: &str| files.get(name).with_context(|| format!("the site has no {name}"));
    let text = |name: &str| Ok::<_, anyhow::Error>(str::from_utf8(bytes(name)?)?);
    let [before, _, after] = text("index.html")?
        .split(MARK)
        .collect::<Vec<_>>()
        .try_into()
        .ok()
        .context("index.html has two marks")?;
    let mut head = vec![
        format!(r#"<meta http-equiv="Content-Security-Policy" content="{POLICY}">"#),
        format!(
            r#"<link rel="icon" href="data:image/svg+xml;base64,{}">"#,
            STANDARD.encode(bytes("icon.svg")?)
        ),
        format!("<style>{}</style>", text("scaletwin.css")?),
        format!(
            r#"<script type="text/plain" id="wasm">{}</script>"#,
            STANDARD.encode(compress_to_vec_zlib(bytes("scaletwin_bg.wasm")?, 6))
        ),
        format!(r#"<script type="module">{}{START}</script>"#, text("scaletwin.js")?),
    ];
    for name in files.keys().filter(|name| name.ends_with(".json")) {
        head.push(format!(
            r#"<script type="application/json" id="{name}">{}</script>"#,
            text(name)?.replace('<', "\\u003c")
        ));
    }
    Ok(format!("{before}{}{after}", head.join("\n")))
}
