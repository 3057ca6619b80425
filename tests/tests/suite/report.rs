//! The HTML report, in a real browser.

use crate::command_line::{file, text};
use grammar_tests::outcome;
use std::process::Command;

const HOSTILE: &str = r#"grammar! {
    /// <img src=x onerror="document.title='broken'">
    rule list { item, list "," item }
    rule item { "</script>" "<script>document.title='broken'</script>", "<!--" sum "&amp;" }
    rule sum { sum "<b>" sum, "1" }
}"#;

/// Acts as a reader would, and writes down what it then sees.
const READER: &str = r##"<script>
(async () => {
  const seen = [], pause = () => new Promise((done) => setTimeout(done, 50));
  const shown = () => [...document.querySelectorAll("#rules article")].filter((rule) => rule.offsetHeight).map((rule) => rule.querySelector("a").textContent);
  const box = document.querySelector("#search");
  box.value = "<\/SCRIPT>";
  box.dispatchEvent(new Event("input"));
  seen.push(shown());
  document.querySelector("#rule-1 svg a").dispatchEvent(new MouseEvent("click", { bubbles: true }));
  await pause();
  seen.push(document.querySelector(":target a").textContent, shown());
  document.querySelector(".conflict h3 a").click();
  await pause();
  seen.push(document.querySelector(":target td").textContent, document.querySelectorAll(".conflict .tree").length);
  seen.push(document.querySelectorAll("img, main script, main b:not(summary > b)").length, document.title);
  document.body.replaceChildren(`SEEN ${encodeURIComponent(seen.join(" "))} END`);
})();
</script>"##;

#[test]
fn the_page_needs_nothing_from_elsewhere() {
    let page = text(&["report", "examples/src/lua/syntax.rs"]);
    assert!(!page.contains(" src=") && !page.contains("href=\"http") && !page.contains("url("));
    assert!(page.contains("A file, or any other run of statements."));
}

#[test]
#[ignore = "needs chromium"]
fn links_and_search_work_and_text_stays_text() {
    let page = file("hostile.html", text(&["report", &file("hostile.rs", HOSTILE)]) + READER);
    let mut browser = Command::new("chromium");
    browser.args([
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
    ]);
    browser.args([
        "--disable-component-update",
        "--disable-sync",
        "--virtual-time-budget=5000",
        "--dump-dom",
    ]);
    // Chromium refuses to start as root with its sandbox on.
    browser.args((outcome(Command::new("id").arg("-u")).1.trim() == "0").then_some("--no-sandbox"));
    let dom = outcome(
        browser.arg(format!("--user-data-dir={page}.profile")).arg(format!("file://{page}")),
    )
    .1;
    let seen = dom
        .split("<body>SEEN ")
        .nth(1)
        .and_then(|rest| rest.split(" END").next())
        .unwrap_or_else(|| panic!("the script did not finish: {dom}"));
    assert_eq!(seen, "item%20sum%20list%2Citem%2Csum%20%22%3Cb%3E%22%202%200%20hostile.rs");
}
