//! Renders line plots as SVG.

use anyhow::Result;
use plotters::prelude::*;
use serde::Serialize;

/// Okabe and Ito's colours and a grey, which colour-blind readers can tell apart.
const COLOURS: [RGBColor; 8] = [
    RGBColor(0, 114, 178),
    RGBColor(230, 159, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(213, 94, 0),
    RGBColor(0, 0, 0),
    RGBColor(86, 180, 233),
    RGBColor(153, 153, 153),
];

#[derive(Debug, Default, Serialize)]
pub struct Plot {
    pub title: String,
    /// The label of the horizontal axis.
    pub x: &'static str,
    /// The label of the vertical axis.
    pub y: &'static str,
    pub series: Vec<Series>,
    /// True for an axis with a logarithmic scale. The horizontal axis is first.
    pub logarithmic: [bool; 2],
}

#[derive(Debug, Serialize)]
pub struct Series {
    pub name: String,
    pub points: Vec<(f64, f64)>,
}

impl Series {
    pub fn of_points(name: &str, points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        Self { name: name.into(), points: points.into_iter().collect() }
    }

    pub fn new(name: &str, xs: &[usize], ys: impl IntoIterator<Item = f64>) -> Self {
        Self::of_points(name, xs.iter().map(|&x| x as f64).zip(ys))
    }
}

impl Plot {
    /// Returns each series' name and CSS colour. The page draws the legend below the plot.
    pub(super) fn legend(&self) -> Vec<(String, String)> {
        let colours = COLOURS.iter().cycle().map(|RGBColor(r, g, b)| format!("rgb({r} {g} {b})"));
        self.series.iter().map(|series| series.name.clone()).zip(colours).collect()
    }

    /// Returns a point's chart coordinates, which are base-10 logarithms on a logarithmic axis.
    fn coordinates(&self, &(x, y): &(f64, f64)) -> [f64; 2] {
        [0, 1].map(|axis| if self.logarithmic[axis] { [x, y][axis].log10() } else { [x, y][axis] })
    }

    /// Returns the range of an axis. A logarithmic one spans whole powers of ten. A linear one starts
    /// at 0 if its smallest value is under a third of its largest.
    fn range(&self, axis: usize) -> std::ops::Range<f64> {
        let values = || {
            self.series
                .iter()
                .flat_map(|series| &series.points)
                .map(|point| self.coordinates(point)[axis])
        };
        let (low, high) = (values().fold(f64::MAX, f64::min), values().fold(f64::MIN, f64::max));
        let margin = (0.04 * (high - low)).max(1e-9);
        match self.logarithmic[axis] {
            true => low.floor() - 0.1..high.ceil() + 0.1,
            false => (if low < high / 3.0 { 0.0 } else { low - margin })..high + margin,
        }
    }

    /// Formats a tick label. A logarithmic axis is labelled only at powers of ten.
    fn label(&self, axis: usize, coordinate: f64) -> String {
        let value = if self.logarithmic[axis] { 10_f64.powf(coordinate) } else { coordinate };
        let shown = !self.logarithmic[axis] || (coordinate - coordinate.round()).abs() < 1e-6;
        if shown { format!("{}", (value * 1e6).round() / 1e6) } else { String::new() }
    }

    pub(super) fn svg(&self) -> Result<String> {
        let mut svg = String::new();
        {
            let area = SVGBackend::with_string(&mut svg, (560, 380)).into_drawing_area();
            let mut chart = ChartBuilder::on(&area)
                .margin(12)
                .x_label_area_size(44)
                .y_label_area_size(60)
                .build_cartesian_2d(self.range(0), self.range(1))?;
            chart
                .configure_mesh()
                .max_light_lines(0)
                .bold_line_style(RGBColor(228, 228, 228))
                .label_style(("sans-serif", 16))
                .x_labels(8)
                .x_label_formatter(&|&coordinate| self.label(0, coordinate))
                .y_label_formatter(&|&coordinate| self.label(1, coordinate))
                .x_desc(self.x)
                .y_desc(self.y)
                .draw()?;
            for (series, colour) in self.series.iter().zip(COLOURS.iter().cycle()) {
                let style = colour.filled().stroke_width(2);
                chart.draw_series(
                    LineSeries::new(
                        series.points.iter().map(|point| self.coordinates(point).into()),
                        style,
                    )
                    .point_size(3),
                )?;
            }
            area.present()?;
        }
        Ok(svg)
    }
}
