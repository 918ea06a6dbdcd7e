//! From the enum to a [`LexerSpec`].

use super::rule::RuleReader;
use super::settings::Settings;
use super::{
    Backend, Dialect, Form, LexerProblem, LexerSpec, Rule, TokenType, Variant, VariantId, lazy,
};
use super::{fields, indentation};
use crate::budget::Budget;
use crate::collections::CollectVec;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::regular::Unit;
use crate::spec::fields::FieldProblem;
use proc_macro2::{Ident, Span, TokenStream};
use quote::ToTokens;
use syn::spanned::Spanned;
use syn::{Attribute, Data, DeriveInput, Fields, Meta};

/// Reads an enum that derives `Lexer`. With errors it is still returned, for the sake of a stub,
/// unless its type cannot be named.
pub fn read(item: TokenStream, diagnostics: &mut Diagnostics) -> Option<LexerSpec> {
    read_in(Dialect::Fa, item, diagnostics)
}

/// The same for either derive.
pub fn read_in(
    dialect: Dialect,
    item: TokenStream,
    diagnostics: &mut Diagnostics,
) -> Option<LexerSpec> {
    let item: DeriveInput = diagnostics.take(syn::parse2(item))?;
    let Data::Enum(data) = &item.data else {
        diagnostics.error(item.ident.span(), LexerProblem::NotAnEnum);
        return None;
    };
    let mut settings = Settings::new(dialect);
    for attribute in &item.attrs {
        match kind(dialect, attribute) {
            Some(Kind::Lexer) => settings
                .read(diagnostics.take(arguments(attribute)).unwrap_or_default(), diagnostics),
            Some(Kind::Rule(_) | Kind::Eof) if dialect == Dialect::Fa => {
                diagnostics.push(misplaced(attribute, "a variant"));
            }
            _ => {}
        }
    }
    let token_type = TokenType::new(&item.ident, &item.generics, &settings, diagnostics);
    let library = settings.library.take().unwrap_or_else(|| dialect.library());
    let modes = settings.modes.take().unwrap_or_default();
    let unit = if settings.utf8 == Some(false) { Unit::Byte } else { Unit::Char };
    let reader = RuleReader {
        dialect,
        unit,
        subpatterns: &settings.subpatterns,
        modes: modes.iter().map_vec(Ident::to_string),
        library: &library,
    };

    let is_extended = dialect == Dialect::Fa
        || !modes.is_empty()
        || settings.indentation.is_some()
        || settings.backend.is_some();
    let mut found = Found::default();
    for (span, tokens) in &settings.skips {
        found.add_rule(reader.read(Form::Regex, None, (*span, tokens.clone()), diagnostics));
    }
    let budget = settings.budget.unwrap_or(Budget::DEFAULT_MILLIONS);
    // By index, since syn's iterator is dear to compile.
    for index in 0..data.variants.len() {
        let variant = &data.variants[index];
        let (known_rules, known_errors) = (found.rules.len(), diagnostics.error_count());
        found.add(variant, &reader, diagnostics);
        if let (Fields::Named(named), rules @ [_, ..]) =
            (&variant.fields, &mut found.rules[known_rules..])
            && diagnostics.error_count() == known_errors
        {
            fields::attach(&variant.ident, named, rules, (unit, budget), diagnostics);
        }
    }
    let mut spec = LexerSpec {
        dialect,
        name: item.ident.clone(),
        visibility: item.vis.clone(),
        token_type: token_type?,
        library: library.to_token_stream(),
        unit,
        backend: settings.backend.unwrap_or(Backend::Auto),
        budget,
        is_extended,
        error_callback: settings.error_callback,
        export_dir: settings.export_dir,
        modes,
        variants: found.variants,
        rules: found.rules,
        eof: found.eof,
        indentation: None,
        allowed: settings.allowed,
    };
    if let Some(option) = settings.indentation {
        spec.indentation = indentation::read(option, &spec, diagnostics);
    }
    lazy::check(&spec, diagnostics);
    Some(spec)
}

#[derive(Default)]
struct Found {
    variants: Vec<Variant>,
    rules: Vec<Rule>,
    eof: Option<VariantId>,
}

impl Found {
    fn add_rule(&mut self, rule: Option<Rule>) {
        if let Some(rule) = rule {
            self.rules.push(rule);
        }
    }

    fn add(&mut self, variant: &syn::Variant, reader: &RuleReader, diagnostics: &mut Diagnostics) {
        let (id, name) = (VariantId::new(self.variants.len()), &variant.ident);
        let has_field =
            matches!(&variant.fields, Fields::Unnamed(fields) if fields.unnamed.len() == 1);
        let is_unit = matches!(variant.fields, Fields::Unit);
        self.variants.push(Variant { name: name.clone(), has_field, is_unit });
        for attribute in &variant.attrs {
            let Some(kind) = kind(reader.dialect, attribute) else { continue };
            if !has_field && matches!(variant.fields, Fields::Unnamed(_)) {
                let problem = LexerProblem::BadShape { variant: name.to_string() };
                return diagnostics.error(variant.fields.span(), problem);
            }
            match kind {
                // logos takes no notice of it here.
                Kind::Lexer if reader.dialect == Dialect::Logos => {}
                Kind::Error => diagnostics.error(place(attribute), LexerProblem::ErrorVariant),
                Kind::Lexer => diagnostics.push(misplaced(attribute, "the enum")),
                Kind::Eof if !matches!(attribute.meta, Meta::Path(_)) => {
                    diagnostics
                        .push(syn::Error::new(place(attribute), "`#[eof]` takes no arguments"));
                }
                Kind::Eof if matches!(variant.fields, Fields::Named(_)) => {
                    diagnostics.error(place(attribute), FieldProblem::AtEnd);
                }
                Kind::Eof if self.eof.is_some() => diagnostics
                    .error(place(attribute), LexerProblem::Repeated { what: "`#[eof]`".into() }),
                Kind::Eof => self.eof = Some(id),
                Kind::Rule(form) => {
                    let Some(tokens) = diagnostics.take(arguments(attribute)) else { continue };
                    self.add_rule(reader.read(
                        form,
                        Some((id, name.clone())),
                        (place(attribute), tokens),
                        diagnostics,
                    ));
                }
            }
        }
    }
}

#[derive(Clone, Copy)]
enum Kind {
    Lexer,
    Rule(Form),
    Eof,
    /// The `#[error]` of logos before 0.13.
    Error,
}

fn kind(dialect: Dialect, attribute: &Attribute) -> Option<Kind> {
    Some(match attribute.path().get_ident()?.to_string().as_str() {
        name if name == dialect.attribute() => Kind::Lexer,
        "token" => Kind::Rule(Form::Token),
        "regex" => Kind::Rule(Form::Regex),
        "eof" => Kind::Eof,
        "error" if dialect == Dialect::Logos && matches!(attribute.meta, Meta::Path(_)) => {
            Kind::Error
        }
        _ => return None,
    })
}

fn place(attribute: &Attribute) -> Span {
    attribute.path().segments[0].ident.span()
}

fn arguments(attribute: &Attribute) -> syn::Result<TokenStream> {
    Ok(attribute.meta.require_list()?.tokens.clone())
}

fn misplaced(attribute: &Attribute, belongs_on: &'static str) -> Diagnostic {
    let name = attribute.path().to_token_stream().to_string();
    Diagnostic::error(place(attribute), LexerProblem::MisplacedAttribute { name, belongs_on })
}
