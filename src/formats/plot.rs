//! The Gram–Schmidt profile before and after a reduction, as an SVG picture.

use crate::ProfilePoint;

const WIDTH: f64 = 760.0;
const LEFT: f64 = 70.0;
const RIGHT: f64 = WIDTH - 20.0;
const PANEL_HEIGHT: f64 = 190.0;
/// Colour and name of positive, negative and plane vectors. Each has its own shape too.
const KINDS: [(i32, &str, &str); 3] =
    [(1, "#0072b2", "positive"), (-1, "#d55e00", "negative"), (0, "#009e73", "hyperbolic plane")];

/// Two panels, each with its own vertical scale, and with signs and planes marked.
pub fn plot_profiles(title: &str, before: &[ProfilePoint], after: &[ProfilePoint]) -> String {
    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{WIDTH}\" height=\"580\" viewBox=\"0 0 {WIDTH} 580\" font-family=\"sans-serif\" font-size=\"12\">\n\
         <rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n\
         <text x=\"{LEFT}\" y=\"24\" font-size=\"16\">{}</text>\n",
        escaped(title)
    );
    for (place, (sign, _, name)) in KINDS.into_iter().enumerate() {
        let x = LEFT + 5.0 + 100.0 * place as f64;
        svg += &(marker(x, 44.0, 4.0, Some(sign)) + &text(x + 10.0, 48.0, "start", name));
    }
    svg += &(marker(LEFT + 345.0, 44.0, 4.0, None)
        + &text(LEFT + 355.0, 48.0, "start", "isotropic or dependent (no length)"));
    svg += &(panel("before", before, 85.0) + &panel("after", after, 335.0));
    svg + &text((LEFT + RIGHT) / 2.0, 568.0, "middle", "index of the Gram–Schmidt vector") + "</svg>\n"
}

fn escaped(text: &str) -> String {
    let allowed = text.chars().filter(|c| !c.is_control() && !matches!(c, '\u{fffe}' | '\u{ffff}'));
    allowed.take(80).collect::<String>().replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

fn text(x: f64, y: f64, anchor: &str, content: &str) -> String {
    format!("<text x=\"{x:.1}\" y=\"{y:.1}\" text-anchor=\"{anchor}\">{content}</text>\n")
}

fn marker(x: f64, y: f64, radius: f64, sign: Option<i32>) -> String {
    let (left, top, size) = (x - radius, y - radius, 2.0 * radius);
    let colour = KINDS.iter().find(|kind| Some(kind.0) == sign).map_or("#666", |kind| kind.1);
    match sign {
        Some(1) => format!("<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"{radius:.1}\" fill=\"{colour}\"/>\n"),
        Some(-1) => {
            format!("<path d=\"M{left:.1} {top:.1}h{size:.1}l-{radius:.1} {size:.1}z\" fill=\"{colour}\"/>\n")
        }
        Some(_) => format!(
            "<rect x=\"{left:.1}\" y=\"{top:.1}\" width=\"{size:.1}\" height=\"{size:.1}\" fill=\"{colour}\"/>\n"
        ),
        None => format!(
            "<path d=\"M{left:.1} {top:.1}l{size:.1} {size:.1}m0 -{size:.1}l-{size:.1} {size:.1}\" stroke=\"{colour}\"/>\n"
        ),
    }
}

/// 1, 2 or 5 times a power of ten, giving about five ticks.
fn tick_step(range: f64) -> f64 {
    let unit = 10f64.powf((range / 5.0).log10().floor());
    [1.0, 2.0, 5.0]
        .into_iter()
        .map(|factor| factor * unit)
        .find(|step| range / step <= 7.0)
        .unwrap_or(10.0 * unit)
}

fn panel(name: &str, profile: &[ProfilePoint], top: f64) -> String {
    let lengths = || profile.iter().filter_map(|point| point.log2_length);
    let (low, high) = (lengths().reduce(f64::min).unwrap_or(0.0), lengths().reduce(f64::max).unwrap_or(0.0));
    let margin = ((high - low) * 0.08).max(0.5);
    let (low, high, n, bottom) =
        (low - margin, high + margin, profile.len().max(1) as f64, top + PANEL_HEIGHT);
    let x = |index: usize| LEFT + (index as f64 + 0.5) / n * (RIGHT - LEFT);
    let y = |length: f64| bottom - (length - low) / (high - low) * PANEL_HEIGHT;
    let mut svg = text(
        LEFT,
        top - 8.0,
        "start",
        &format!("<tspan font-weight=\"bold\">{name}</tspan>: log₂ of the length"),
    );
    let step = tick_step(high - low);
    for tick in ((low / step).ceil() as i64..=(high / step).floor() as i64).map(|count| count as f64 * step) {
        svg += &format!("<path d=\"M{LEFT} {:.1}H{RIGHT}\" stroke=\"#e4e4e4\"/>\n", y(tick));
        svg += &text(LEFT - 6.0, y(tick) + 4.0, "end", &format!("{tick:.*}", usize::from(step < 1.0)));
    }
    for index in (0..profile.len()).step_by(tick_step(n).max(1.0) as usize) {
        svg += &text(x(index), bottom + 16.0, "middle", &index.to_string());
    }
    svg += &format!(
        "<rect x=\"{LEFT}\" y=\"{top}\" width=\"{}\" height=\"{PANEL_HEIGHT}\" fill=\"none\" stroke=\"#888\"/>\n",
        RIGHT - LEFT
    );
    let line: Vec<String> = profile
        .iter()
        .enumerate()
        .filter_map(|(i, point)| Some(format!("{:.1},{:.1}", x(i), y(point.log2_length?))))
        .collect();
    svg += &format!("<polyline points=\"{}\" fill=\"none\" stroke=\"#bbb\"/>\n", line.join(" "));
    for (i, point) in profile.iter().enumerate() {
        svg += &marker(
            x(i),
            point.log2_length.map_or(bottom - 6.0, y),
            (300.0 / n).clamp(1.2, 4.0),
            point.log2_length.map(|_| point.sign),
        );
    }
    svg
}
