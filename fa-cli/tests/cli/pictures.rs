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
