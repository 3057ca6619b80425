//! The speeds as bars, three heats to a row.

use crate::Heat;
use std::fmt::Write;

// In pixels.
const PANEL: usize = 370;
const LABELS: usize = 185;
const BARS: f64 = 135.0;
const LINE: usize = 17;

pub fn svg(heats: &[Heat]) -> String {
    let (mut body, mut top) = (String::new(), 8);
    for row in heats.chunks(3) {
        for (column, Heat { title, speeds }) in row.iter().enumerate() {
            let (left, fastest) =
                (column * PANEL + LABELS, speeds.iter().map(|entry| entry.1).fold(0.0, f64::max));
            _ = writeln!(
                body,
                r#"<text x="{}" y="{}" font-weight="bold">{title} (MB/s)</text>"#,
                column * PANEL + 10,
                top + LINE
            );
            for (line, (name, speed)) in speeds.iter().enumerate() {
                let (y, width) =
                    (top + (line + 2) * LINE + 4, (speed / fastest * BARS).ceil() as usize);
                let colour = if name.starts_with("grammar") { "#1a5fb4" } else { "#b4b9c2" };
                _ = write!(
                    body,
                    r#"<text x="{}" y="{y}" text-anchor="end">{name}</text>"#,
                    left - 6
                );
                _ = writeln!(
                    body,
                    r#"<rect x="{left}" y="{}" width="{width}" height="12" fill="{colour}"/><text x="{}" y="{y}">{speed:.0}</text>"#,
                    y - 10,
                    left + width + 4
                );
            }
        }
        top += (row.iter().map(|heat| heat.speeds.len()).max().unwrap_or(0) + 2) * LINE + 8;
    }
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {} {top}\" font-family=\"sans-serif\" font-size=\"11\">\n\
         <rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n{body}</svg>\n",
        3 * PANEL
    )
}
