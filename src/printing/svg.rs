//! Draws a tree from the top down. Each subtree has a band of the picture to itself.

use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

use super::escape;
use super::tree::{Tree, Visit, walk};
use super::words::shorten;

/// Viewers cannot show more. The rest of a larger tree is one box that says so.
const MOST_NODES: usize = 20_000;
const LONGEST_LABEL: usize = 200;
const CHARACTER_WIDTH: usize = 9;
const PADDING: usize = 14;
const GAP: usize = 10;
const BOX_HEIGHT: usize = 26;
const LEVEL_HEIGHT: usize = 60;
const STYLE: &str = "line{stroke:#777}rect{fill:#e6eefa;stroke:#456}.leaf{fill:#fff4d6}.page{fill:#fff;stroke:none}\
                     text{font:14px monospace;text-anchor:middle;white-space:pre}";

fn box_width(node: &Visit) -> usize {
    node.label.width() * CHARACTER_WIDTH + PADDING
}

fn top(node: &Visit) -> usize {
    GAP + node.depth * LEVEL_HEIGHT
}

pub(crate) fn write_svg(out: &mut dyn Write, root: impl Tree) -> io::Result<()> {
    let shortened = walk(root).map(|node| Visit { label: shorten(&node.label, LONGEST_LABEL), ..node });
    let mut nodes: Vec<Visit> = shortened.take(MOST_NODES + 1).collect();
    if let Some(first_left_out) = nodes.get_mut(MOST_NODES) {
        first_left_out.label = format!("… cut after {MOST_NODES} nodes");
    }
    // Children come after their parent, so going backwards sizes them first.
    let mut children_width = vec![0; nodes.len()];
    let mut band_width = vec![0; nodes.len()];
    for (number, node) in nodes.iter().enumerate().rev() {
        band_width[number] = children_width[number].max(box_width(node) + GAP);
        if let Some(parent) = node.parent {
            children_width[parent] += band_width[number];
        }
    }
    let width = band_width[0] + GAP;
    let height = nodes.iter().map(top).max().unwrap_or(0) + BOX_HEIGHT + GAP;
    writeln!(
        out,
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}">"#
    )?;
    writeln!(out, r#"<style>{STYLE}</style><rect class="page" width="{width}" height="{height}"/>"#)?;

    let mut centre = vec![0; nodes.len()];
    let mut next_child_left = vec![0; nodes.len()];
    for (number, node) in nodes.iter().enumerate() {
        let left = node.parent.map_or(GAP / 2, |parent| next_child_left[parent]);
        centre[number] = left + band_width[number] / 2;
        next_child_left[number] = centre[number] - children_width[number] / 2;
        let (x, y, width) = (centre[number], top(node), box_width(node));
        if let Some(parent) = node.parent {
            next_child_left[parent] += band_width[number];
            let (parent_x, parent_y) = (centre[parent], top(&nodes[parent]) + BOX_HEIGHT);
            write!(out, r#"<line x1="{parent_x}" y1="{parent_y}" x2="{x}" y2="{y}"/>"#)?;
        }
        let class = if children_width[number] == 0 { r#" class="leaf""# } else { "" };
        write!(out, r#"<rect{class} x="{}" y="{y}" width="{width}" height="{BOX_HEIGHT}" rx="6"/>"#, x - width / 2)?;
        writeln!(out, r#"<text x="{x}" y="{}">{}</text>"#, y + BOX_HEIGHT * 7 / 10, escape::xml(&node.label))?;
    }
    writeln!(out, "</svg>")
}
