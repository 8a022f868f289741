//! Builds `n` trees of widgets, and measures each at two zoom levels.

use serde_json::{Value, json};
use twins::Random;

enum Widget {
    Text { letters: usize },
    Image { width: usize, height: usize },
    Padding { margin: usize, child: Box<Widget> },
    Row(Vec<Widget>),
    Column(Vec<Widget>),
}

fn widget(seed: usize, depth: u32) -> Widget {
    let roll = Random::new(seed).draw();
    match depth {
        0 if roll.is_multiple_of(2) => Widget::Text { letters: 1 + roll % 31 },
        0 => Widget::Image { width: 10 + roll % 90, height: 10 + roll % 53 },
        _ if roll.is_multiple_of(5) => {
            Widget::Padding { margin: roll % 9, child: Box::new(widget(roll, depth - 1)) }
        }
        _ => {
            let children = (0..2 + roll % 3).map(|i| widget(roll + i, depth - 1)).collect();
            if roll.is_multiple_of(2) { Widget::Row(children) } else { Widget::Column(children) }
        }
    }
}

/// The width and the height.
fn measure(node: &Widget, zoom: usize) -> (usize, usize) {
    let size = |child| measure(child, zoom);
    match node {
        Widget::Text { letters } => (letters * 7 * zoom, 12 * zoom),
        Widget::Image { width, height } => (*width, *height),
        Widget::Padding { margin, child } => {
            let (width, height) = measure(child, zoom);
            (width + 2 * margin, height + 2 * margin)
        }
        Widget::Row(children) => children.iter().map(size).fold((0, 0), |a, b| (a.0 + b.0, a.1.max(b.1))),
        Widget::Column(children) => children.iter().map(size).fold((0, 0), |a, b| (a.0.max(b.0), a.1 + b.1)),
    }
}

pub fn run(n: usize) -> Value {
    let mut random = Random::new(59);
    let (mut widths, mut heights) = (0, 0);
    for _ in 0..n {
        let tree = widget(random.draw(), 6);
        for zoom in [1, 2] {
            let (width, height) = measure(&tree, zoom);
            widths += width;
            heights += height;
        }
    }
    json!({ "width": widths, "height": heights })
}
