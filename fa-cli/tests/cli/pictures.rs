//! Pictures: well-formed, uncluttered, and with users' text as text.

use roxmltree::{Document, Node};

use crate::support::Shell;

fn named<'a>(svg: &'a Document<'a>, name: &'static str) -> impl Iterator<Item = Node<'a, 'a>> {
    svg.descendants().filter(move |node| node.tag_name().name() == name)
}

fn texts(svg: &str) -> Vec<String> {
    named(&Document::parse(svg).unwrap(), "text")
        .map(|node| node.text().unwrap_or_default().to_owned())
        .collect()
}

/// Left, top, right and bottom of each state and label.
fn boxes(svg: &Document<'_>) -> Vec<[f64; 4]> {
    let numbers = |node: Node<'_, '_>, names: [&str; 4]| {
        names.map(|name| node.attribute(name).unwrap().parse::<f64>().unwrap())
    };
    let states = named(svg, "ellipse").filter(|node| node.attribute("fill") != Some("none"));
    let states = states
        .map(|node| numbers(node, ["cx", "cy", "rx", "ry"]))
        .map(|[x, y, rx, ry]| [x - rx, y - ry, x + rx, y + ry]);
    let plates =
        named(svg, "rect").skip(1).map(|node| numbers(node, ["x", "y", "width", "height"]));
    states.chain(plates.map(|[x, y, width, height]| [x, y, x + width, y + height])).collect()
}

#[test]
fn nothing_overlaps_or_leaves_the_page() {
    let shell = Shell::new();
    for arguments in [
        "@rounds.fa",
        "@subsets.fa --to dfa",
        "@code.fa",
        "@parity.jff",
        "@zeros.fa",
        "@expr.bnf",
        "@tokens.rs",
        "''",
        "'(a|b)*abbabaabbab'",
        "'(a|b)*abb' --to nfa",
        "@expr.bnf --text '(n+v)*n'",
    ] {
        let text = shell.yes(&format!("fa draw {arguments}"));
        assert!(!text.contains("NaN") && !text.contains("inf"), "{arguments}");
        let svg = Document::parse(&text).unwrap();
        let view: Vec<f64> = svg
            .root_element()
            .attribute("viewBox")
            .unwrap()
            .split(' ')
            .map(|n| n.parse().unwrap())
            .collect();
        let boxes = boxes(&svg);
        assert!(!boxes.is_empty());
        for (index, a) in boxes.iter().enumerate() {
            assert!(
                a[0] >= view[0]
                    && a[1] >= view[1]
                    && a[2] <= view[0] + view[2]
                    && a[3] <= view[1] + view[3],
                "{arguments}"
            );
            let overlaps = |b: &[f64; 4]| a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3];
            assert!(!boxes[..index].iter().any(overlaps), "{arguments}: {a:?}");
        }
    }
}

/// Points along an arrow's curves.
fn points(path: Node<'_, '_>) -> Vec<[f64; 2]> {
    let point = |text: &str| {
        let (x, y) = text.trim_start_matches(['M', 'C']).split_once(',').unwrap();
        [x, y].map(|number| number.parse::<f64>().unwrap())
    };
    let controls: Vec<[f64; 2]> = path.attribute("d").unwrap().split(' ').map(point).collect();
    let at = |c: &[[f64; 2]], t: f64| {
        let weights =
            [(1.0 - t).powi(3), 3.0 * t * (1.0 - t).powi(2), 3.0 * t * t * (1.0 - t), t.powi(3)];
        [0, 1].map(|axis| c.iter().zip(weights).map(|(point, weight)| point[axis] * weight).sum())
    };
    controls
        .windows(4)
        .step_by(3)
        .flat_map(|c| (0..=100).map(move |t| at(c, f64::from(t) / 100.0)))
        .collect()
}

#[test]
fn no_label_covers_another_arrow() {
    let shell = Shell::new();
    for arguments in ["@tokens.rs", "@rounds.fa", "@zeros.fa", "@subsets.fa --to dfa"] {
        let text = shell.yes(&format!("fa draw {arguments}"));
        let svg = Document::parse(&text).unwrap();
        let arrows: Vec<_> = named(&svg, "path").map(points).collect();
        let mut plates = boxes(&svg);
        // Labels come last, in the order of their arrows.
        let plates = plates.split_off(plates.len() + 1 - named(&svg, "rect").count());
        for (own, [left, top, right, bottom]) in plates.into_iter().enumerate() {
            let is_under = |&[x, y]: &[f64; 2]| left < x && x < right && top < y && y < bottom;
            let covered =
                (0..arrows.len()).find(|&it| it != own && arrows[it].iter().any(is_under));
            assert_eq!(covered, None, "{arguments}: the label of arrow {own}");
        }
    }
}

#[test]
fn a_pushdown_automaton_shows_how_it_starts_and_accepts() {
    let shown = texts(&Shell::new().yes("fa draw @zeros.fa"));
    assert_eq!(shown[shown.len() - 2..], ["stack starts with Z", "accepts by empty stack"]);
}

#[test]
fn a_unicode_class_gets_a_short_label() {
    let mut labels = texts(&Shell::empty().yes(r"fa draw '\w[\p{Lo}\p{Cf}][^\n]'"));
    labels.retain(|label| !label.starts_with('q'));
    assert_eq!((&*labels[0], &*labels[2]), (r"\w", r"[^\n]"));
    assert!(labels[1].ends_with("letters]") && labels[1].chars().count() < 36, "{labels:?}");
}

const AWKWARD: &str = r#"automaton
start "</text><script>"
accept "a\"]; b [\\N &amp;"
"</text><script>" "<" -> "a\"]; b [\\N &amp;"
"</text><script>" "\"" -> "`*x*` \u{1b}[2J\nend"
"#;

#[test]
fn names_stay_text_in_svg() {
    let shell = Shell::empty();
    shell.write("m.fa", AWKWARD);
    let shown = texts(&shell.yes("fa draw @m.fa"));
    for name in ["</text><script>", r#"a"]; b [\N &amp;"#, r"`*x*` \u{1b}[2J\nend", "<", "\""] {
        assert!(shown.iter().any(|text| text == name), "{name} is not in {shown:?}");
    }
}

#[test]
fn dot_and_mermaid() {
    let shell = Shell::new();
    shell.write("m.fa", AWKWARD);
    insta::assert_snapshot!(shell.transcript(
        "fa draw @m.fa --format dot
         fa draw @m.fa --format mmd
         fa draw @zeros.fa -o ZEROS.DOT && cat ZEROS.DOT
         fa draw @edges.jff -o edges.mmd && cat edges.mmd
         fa draw @parity.jff --format mmd
         fa draw @nested.jff --text ab --format dot
         fa draw @nested.jff --text ab --format mmd
         fa draw a -o a.png
         fa draw a --to cnf
         fa draw '[ab]*a[ab]{9}'"
    ));
}
