//! `grammar!`: read, plan and emit each grammar.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use std::path::Path;

use super::Expansion;
use crate::collections::CollectVec;
use crate::diagnostic::Diagnostics;
use crate::emit::grammar::{self as emit, Interface, OwnLexer};
use crate::plan::parser::{GrammarPlan, contextual, over_budget};
use crate::spec::grammar::{GrammarSpec, Input, Items, conditions, read, resolve};

/// Expands the inside of a `grammar!`. The paths of files start at `root`.
pub fn grammar(input: TokenStream, root: &Path) -> Expansion {
    if let Some(code) = conditions::fork(&input) {
        return Expansion { code, ..Expansion::default() };
    }
    let mut expansion = Expansion::default();
    let Items { library, items, .. } = items(input, &mut expansion);
    for item in items {
        let interface = Interface::new(&item, library.as_ref());
        let spec = resolve(item, root, &mut expansion.files, &mut expansion.diagnostics);
        let mut code = None;
        if let Some(spec) = &spec {
            emit::kinds(spec, &interface).to_tokens(&mut expansion.code);
            code = one_grammar(spec, &interface, root, &mut expansion.diagnostics);
        }
        expansion.code.extend(code.unwrap_or_else(|| interface.stub()));
    }
    expansion
}

/// The grammars inside a `grammar!` that have no error, for running without generated code. The
/// expansion holds only diagnostics and files.
pub fn grammar_specs(input: TokenStream, root: &Path) -> (Vec<GrammarSpec>, Expansion) {
    let mut expansion = Expansion::default();
    let items = items(input, &mut expansion).items.into_iter();
    let Expansion { files, diagnostics, .. } = &mut expansion;
    (items.filter_map_vec(|item| resolve(item, root, files, diagnostics)), expansion)
}

fn items(input: TokenStream, expansion: &mut Expansion) -> Items {
    let items = read(input);
    for errors in &items.errors {
        for error in errors {
            expansion.diagnostics.push(error);
        }
    }
    items
}

fn one_grammar(
    spec: &GrammarSpec,
    interface: &Interface,
    root: &Path,
    diagnostics: &mut Diagnostics,
) -> Option<TokenStream> {
    let mut of_parser = Diagnostics::default();
    let plan = GrammarPlan::new(spec, &mut spec.options.budget(), &mut of_parser);
    let mut of_lexer = Diagnostics::default();
    let lexer = match spec.options.input() {
        Input::OwnLexer => own_lexer(spec, interface, plan.as_ref(), root, &mut of_lexer),
        Input::Characters | Input::Tokens(_) => Some(OwnLexer::default()),
    };
    for diagnostic in of_lexer {
        diagnostics.push(spec.in_own_words(diagnostic));
    }
    for diagnostic in of_parser {
        diagnostics.push(diagnostic);
    }
    let code = emit::grammar(spec, interface, &plan?, &lexer?, &mut spec.options.budget());
    diagnostics.take(code.map_err(|over| over_budget(spec, over)))
}

/// The lexer of the grammar's literals and regexes. A contextual one needs the grammar's plan.
fn own_lexer(
    spec: &GrammarSpec,
    interface: &Interface,
    plan: Option<&GrammarPlan>,
    root: &Path,
    diagnostics: &mut Diagnostics,
) -> Option<OwnLexer> {
    let (item, library) = (spec.lexer_item(), interface.library());
    let mut lexer =
        crate::spec::lexer::read(quote!(#[lexer(crate = #library)] #item), diagnostics)?;
    let rivals = match spec.options.is_contextual {
        true => Some(contextual(spec, &plan?.lowered, &mut lexer, diagnostics)?),
        false => None,
    };
    let code = super::lexer::code(&lexer, Some(root), diagnostics);
    let variants = (0..spec.terminals.len()).filter_map_vec(|leaf| Some(spec.own_token(leaf)?.0));
    let code = quote! { enum __Token { #(#variants),* } #code };
    (!diagnostics.has_errors()).then_some(OwnLexer { code, rivals })
}
