//! What can be wrong with a grammar whose syntax is right.

use std::fmt;

use super::foreign;

/// A mistake, or for the last four the cause of a warning.
pub(super) enum GrammarProblem {
    NoRules,
    UndefinedRule { name: String, nearest: Option<String> },
    ArgumentCount { name: String, wanted: usize, given: usize },
    EntryWithParameters,
    EndlessExpansion,
    LargeArguments(usize),
    ManyInstances(usize),
    RecursiveInline(String),
    RepeatedRule(String),
    EmptyEntry(String),
    ClashingEntry { name: String, function: String },
    NeedsAction(String),
    UnusedSpan,
    VariantWithoutTokens,
    ForeignVariant { tokens: String },
    TextWithTokens { text: String, tokens: String },
    RegexWithTokens,
    AliasWithoutTokens,
    RepeatedAlias,
    OptionOverCharacters,
    AnchorOverCharacters,
    RepeatedPrecedence,
    UndeclaredPrecedence,
    FileWithOptions,
    Unreachable(String),
    Unproductive(String),
    UnusedDeclaration,
    RawLiteral(String),
}

impl fmt::Display for GrammarProblem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const NO_WAY_OUT: &str = "each alternative needs a rule that never ends; add one that does";
        match self {
            Self::NoRules => f.write_str("a grammar needs at least one rule: `name = ..;`"),
            Self::UndefinedRule { name, nearest } => match (foreign::name(name), nearest) {
                (Some(form), _) => write!(f, "there is no rule `{name}`: {form}"),
                (_, Some(nearest)) => {
                    write!(f, "there is no rule `{name}`; did you mean `{nearest}`?")
                }
                _ => write!(
                    f,
                    "there is no rule `{name}`: define it, or write \"{name}\" for the text"
                ),
            },
            Self::ArgumentCount { name, wanted: 0, .. } => {
                write!(f, "`{name}` takes no arguments; {}", foreign::ANGLE_BRACKETS)
            }
            Self::ArgumentCount { name, wanted, given } => {
                let ending = if *wanted == 1 { "" } else { "s" };
                write!(f, "`{name}<..>` takes {wanted} argument{ending}, and is given {given}")
            }
            Self::EntryWithParameters => f.write_str(
                "the first rule and those marked `pub` cannot have parameters: use this one from \
                 a rule that has none",
            ),
            Self::EndlessExpansion => f.write_str(
                "expanding this never ends, as the argument comes back here larger each time: in \
                 a recursion, pass a parameter on as it is",
            ),
            Self::LargeArguments(limit) => write!(
                f,
                "these arguments hold more than {limit} symbols once written out: make one of them a rule"
            ),
            Self::ManyInstances(limit) => {
                write!(
                    f,
                    "the rules with parameters are used with more than {limit} different arguments"
                )
            }
            Self::RecursiveInline(name) => write!(
                f,
                "`{name}` cannot be written out, as it contains itself: take `#[inline]` off it, or \
                 off a rule in between"
            ),
            Self::RawLiteral(literal) => write!(
                f,
                "this is literal text, though lalrpop would read a regex: write `regex({literal})` \
                 for the pattern, or a plain string for the text"
            ),
            Self::RepeatedRule(name) => {
                write!(f, "the rule `{name}` is defined twice: join its alternatives with `|`")
            }
            Self::EmptyEntry(name) => {
                write!(f, "the start rule `{name}` derives nothing: {NO_WAY_OUT}")
            }
            Self::ClashingEntry { name, function } => {
                write!(f, "`pub {name}` would make a second function `{function}`: rename the rule")
            }
            Self::NeedsAction(rule) => write!(
                f,
                "this alternative has no value for `{rule}`: add `=> {{ .. }}`, or name the symbol \
                 whose value it takes"
            ),
            Self::UnusedSpan => f.write_str("only an action can use this span: add `=> { .. }`"),
            Self::VariantWithoutTokens => {
                f.write_str("a variant needs `#[tokens(..)]` on the grammar, naming its enum")
            }
            Self::ForeignVariant { tokens } => {
                write!(f, "this grammar reads `{tokens}`: write `{tokens}::Variant`")
            }
            Self::TextWithTokens { text, tokens } => write!(
                f,
                "this grammar reads `{tokens}`: write a variant, or say which one this stands for \
                 with `#[terminals({text:?} = {tokens}::Variant)]`"
            ),
            Self::RegexWithTokens => {
                f.write_str("a grammar over `#[tokens(..)]` has no patterns: put this on a variant")
            }
            Self::AliasWithoutTokens => {
                f.write_str("a literal can stand for a variant only with `#[tokens(..)]`")
            }
            Self::RepeatedAlias => f.write_str("this literal already stands for a variant"),
            Self::OptionOverCharacters => f.write_str(
                "over characters the only option is `ignore(case)`: the others need `#[lexer(..)]` \
                 on the grammar",
            ),
            Self::AnchorOverCharacters => f.write_str(
                "over characters a regex matches exactly its own stretch of the input: leave out \
                 `^`, `$` and `\\b`",
            ),
            Self::RepeatedPrecedence => f.write_str("this already has a precedence"),
            Self::UndeclaredPrecedence => f.write_str(
                "this has no precedence: list it in `#[left(..)]`, `#[right(..)]` or \
                 `#[nonassoc(..)]` on the grammar",
            ),
            Self::FileWithOptions => f.write_str(
                "a file's grammar is over characters and has no actions: it takes only `engine`, \
                 `limits` and `budget`",
            ),
            Self::Unreachable(name) => write!(
                f,
                "the rule `{name}` cannot be reached from the start rule: use it, mark it `pub`, \
                 or put `#[allow(unused)]` on it"
            ),
            Self::Unproductive(name) => {
                write!(f, "the rule `{name}` derives nothing: {NO_WAY_OUT}")
            }
            Self::UnusedDeclaration => {
                f.write_str("no rule uses this, so listing it has no effect")
            }
        }
    }
}
