//! A bar chart of ratios, as SVG.

use crate::compare::Ratios;

const LABEL_WIDTH: f64 = 280.0;
const BAR_WIDTH: f64 = 380.0;
const ROW_HEIGHT: usize = 22;

/// A bar for each row's first ratio, with a line at 1 for the `peer`.
pub fn bars(title: &str, peer: &str, rows: &[Ratios]) -> String {
    let scale = BAR_WIDTH / rows.iter().map(|row| row.times[0]).fold(1.0, f64::max);
    let (width, height, level) =
        (LABEL_WIDTH + BAR_WIDTH + 60.0, ROW_HEIGHT * (rows.len() + 3), LABEL_WIDTH + scale);
    let bar = |(index, row): (usize, &Ratios)| {
        let (top, length) = (ROW_HEIGHT * (index + 2) - 10, scale * row.times[0]);
        format!(
            "<text x=\"{}\" y=\"{line}\" text-anchor=\"end\">{}</text>\
             <rect x=\"{LABEL_WIDTH}\" y=\"{top}\" width=\"{length:.0}\" height=\"16\" fill=\"#3b7dd8\"/>\
             <text x=\"{:.0}\" y=\"{line}\">{:.1}×</text>\n",
            LABEL_WIDTH - 8.0,
            row.name,
            LABEL_WIDTH + length.max(scale) + 6.0,
            row.times[0],
            line = top + 13,
        )
    };
    let bars: String = rows.iter().enumerate().map(bar).collect();
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" font-family=\"sans-serif\" font-size=\"13\">\n\
         <rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n\
         <text x=\"{LABEL_WIDTH}\" y=\"20\" font-weight=\"bold\">{title}</text>\n{bars}\
         <path d=\"M{level:.0} 28V{}\" stroke=\"black\" stroke-dasharray=\"3\"/>\n\
         <text x=\"{level:.0}\" y=\"{}\" text-anchor=\"middle\">{peer}</text>\n</svg>\n",
        height - 26,
        height - 10,
    )
}
