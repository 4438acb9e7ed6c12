//! The results as a bar chart: our speed on one thread over each peer's.

use super::results::{Results, Row};
use super::suite::{Build, Group};
use anyhow::Result;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};
use std::path::Path;

const ROW_PIXELS: u32 = 34;
const COLOURS: [RGBColor; 3] = [
    RGBColor(0, 114, 178),
    RGBColor(136, 86, 167),
    RGBColor(230, 159, 0),
];
const FONT: (&str, u32) = ("sans-serif", 15);

pub fn draw(results: &Results, path: &Path) -> Result<()> {
    let rows: Vec<&Row> = (results.rows.iter())
        .filter(|row| row.group != Group::Fragmentation)
        .collect();
    if rows.is_empty() {
        return Ok(());
    }
    // Powers of two, so that a loss shows as large as the same win.
    let bar = |row: &Row, peer| Some(row.lead_over(peer, 1)?.log2());
    let bars = rows
        .iter()
        .flat_map(|row| Build::PEERS.map(|peer| bar(row, peer)));
    let (least, most) =
        (bars.flatten()).fold((-1.0_f64, 1.0_f64), |(a, b), bar| (a.min(bar), b.max(bar)));
    let (least, most, bottom) = (least.floor(), most.ceil(), -(rows.len() as f64));

    let canvas =
        SVGBackend::new(path, (820, 90 + ROW_PIXELS * rows.len() as u32)).into_drawing_area();
    canvas.fill(&WHITE)?;
    let mut chart = ChartBuilder::on(&canvas)
        .caption(
            "Siamang's speed over each peer's, on one thread",
            ("sans-serif", 20),
        )
        .margin(14)
        .x_label_area_size(24)
        .y_label_area_size(140)
        .build_cartesian_2d(least..most, bottom..0.0)?;
    (chart.configure_mesh())
        .disable_y_mesh()
        .disable_y_axis()
        .x_max_light_lines(0)
        .x_labels((most - least) as usize + 1)
        .x_label_formatter(&|power| format!("{}x", (power.exp2() * 100.0).round() / 100.0))
        .label_style(FONT)
        .draw()?;

    let right_aligned = TextStyle::from(FONT).pos(Pos::new(HPos::Right, VPos::Center));
    for (index, row) in rows.iter().enumerate() {
        let (x, y) = chart.backend_coord(&(least, -0.5 - index as f64));
        canvas.draw_text(&row.name, &right_aligned, (x - 6, y))?;
    }
    for (place, (peer, colour)) in Build::PEERS.into_iter().zip(COLOURS).enumerate() {
        let bars = rows.iter().enumerate().filter_map(|(index, row)| {
            let top = -(index as f64 + 0.125 + 0.25 * place as f64);
            Some(Rectangle::new(
                [(0.0, top), (bar(row, peer)?, top - 0.25)],
                colour.filled(),
            ))
        });
        let swatch = move |(x, y)| Rectangle::new([(x, y - 5), (x + 14, y + 5)], colour.filled());
        chart.draw_series(bars)?.label(peer.name()).legend(swatch);
    }
    chart.draw_series([PathElement::new([(0.0, 0.0), (0.0, bottom)], BLACK)])?;
    (chart.configure_series_labels())
        .position(SeriesLabelPosition::LowerRight)
        .background_style(WHITE)
        .label_font(FONT)
        .draw()?;
    Ok(canvas.present()?)
}
