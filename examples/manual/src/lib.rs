//! Every Rust example in the README and docs, as a doc test.

#[cfg(test)]
mod ebnf;
#[cfg(test)]
mod formats;

/// Makes a page's examples doc tests.
#[allow(unused_macros)]
macro_rules! page {
    ($name:ident, $path:literal) => {
        #[cfg(doctest)]
        #[doc = include_str!(concat!("../../../", $path))]
        mod $name {}
    };
}

page!(readme, "README.md");
page!(engines, "docs/engines.md");
page!(trees, "docs/trees.md");
page!(recognizers, "docs/recognizers.md");
page!(fields, "docs/fields.md");
page!(build_scripts, "docs/build-scripts.md");
page!(attributes, "docs/attributes.md");
page!(indentation, "docs/indentation.md");
page!(streams, "docs/streams.md");
page!(toolkit, "docs/toolkit.md");
page!(tutorial, "docs/tutorial.md");
page!(grammar, "docs/grammar.md");
page!(moving, "docs/moving.md");
page!(parsing, "docs/parsing.md");
