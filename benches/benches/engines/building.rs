//! What each RFC's grammar adds to a debug build.

use fa_benches::inputs::testdata;
use fa_benches::scratch::Scratch;
use std::path::Path;

const GRAMMARS: [(u32, &str); 4] =
    [(3339, "date-time"), (3986, "URI-reference"), (5322, "message"), (8259, "JSON-text")];

pub fn rfcs() {
    let Some(folder) = testdata("the RFCs' build times") else { return };
    let scratch = Scratch::new(Path::new(env!("CARGO_TARGET_TMPDIR")).join("abnf"));
    let empty = scratch.debug_build("fn main() { println!(); }");
    println!("\n| Building, debug | Start rule | Seconds added |\n|---|---|--:|");
    for (number, rule) in GRAMMARS {
        let file = folder.join(format!("abnf/rfc{number}.abnf"));
        let seconds = scratch.debug_build(&format!(
            "fa::grammar! {{ grammar G = abnf({file:?}, {rule:?}); }}
             fn main() {{ println!(\"{{:?}}\", (G::matches(\"\"), G::check(\"\"), G::tree(\"\"))); }}"
        ));
        println!("| RFC {number} | `{rule}` | {:.2} |", seconds - empty);
    }
}
