//! Putting the page's parts into one file.

use serde::Serialize;

const BODY: &str = include_str!("assets/body.html");
const STYLE: &str = include_str!("assets/page.css");

/// Each comes after those whose values it uses as it loads.
const SCRIPTS: [&str; 10] = [
    include_str!("assets/data.js"),
    include_str!("assets/dom.js"),
    include_str!("assets/listing.js"),
    include_str!("assets/cost-tree.js"),
    include_str!("assets/code-view.js"),
    include_str!("assets/graph-layout.js"),
    include_str!("assets/flow-view.js"),
    include_str!("assets/player.js"),
    include_str!("assets/memory.js"),
    include_str!("assets/run-view.js"),
];
const MAIN: &str = include_str!("assets/main.js");

/// The browser is told to fetch nothing, whatever the page holds.
const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'";

pub(super) fn document(title: &str, data: &impl Serialize) -> String {
    let title = title.replace('&', "&amp;").replace('<', "&lt;");
    // With no `<` in it, no text of the user's can end the element.
    let data = serde_json::to_string(data)
        .unwrap_or_default()
        .replace('<', "\\u003c");
    // The scripts are modules for the sake of their checkers, and become one by losing their imports.
    let lines = SCRIPTS
        .iter()
        .chain([&MAIN])
        .flat_map(|script| script.split_inclusive('\n'));
    let script: String = lines.filter(|line| !line.starts_with("import ")).collect();
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <meta http-equiv=\"Content-Security-Policy\" content=\"{POLICY}\">\n\
         <title>{title}</title>\n<style>\n{}{STYLE}</style>\n</head>\n<body>\n{BODY}\
         <script type=\"application/json\" id=\"data\">{data}</script>\n\
         <script type=\"module\">\n{script}</script>\n</body>\n</html>\n",
        keiko_typecheck::HTML_STYLE
    )
}
