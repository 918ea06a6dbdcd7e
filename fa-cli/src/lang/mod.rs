//! A language in the form that the user gave it, and the views of it that commands ask for.
//!
//! Imports go one way: this file, `rules`, `lexer`, then `spec`, `diagram` and `spelling`.

pub mod diagram;
mod indentation;
pub mod lexer;
pub mod rules;
pub mod spec;
pub mod spelling;
pub mod yacc;

use fa_automata::collections::CollectVec;
use fa_toolkit::{
    self as toolkit, Automaton, Dfa, Grammar, Moore, NondeterministicTransducer, Pda, Transducer,
    TuringMachine,
};

use crate::context::Context;
use crate::failure::Failure;
use crate::picture::Diagram;
use lexer::Lexer;
use rules::Rules;
use spelling::Spelling;

/// What an automaton without state names was made from.
pub enum Origin {
    /// Other languages.
    Operation,
    /// A regex, in the syntax of the regex crate.
    Regex(String),
    /// The recognizer `name` of a block, whose paths start at `root`.
    Recognizer { block: proc_macro2::TokenStream, name: String, root: std::path::PathBuf },
}

/// A language in the form that the user gave it.
pub enum Language {
    /// A regex or a recognizer: an automaton whose states the user never named.
    Regex(Automaton, Origin),
    /// A recognizer of bytes, each standing as the character of the same number.
    Bytes(Automaton, Origin),
    Finite(Automaton),
    Transducer(Transducer),
    Moore(Moore),
    /// A transducer that has choices.
    Nondeterministic(NondeterministicTransducer),
    Pushdown(Pda),
    Turing(TuringMachine),
    /// Textbook rules of any Chomsky type.
    Grammar(Grammar),
    /// ABNF, EBNF, yacc or `grammar!`.
    Rules(Box<Rules>),
    /// As a language, the texts that are one token.
    Lexer(Box<Lexer>),
}

impl Language {
    pub fn kind(&self) -> &'static str {
        match self {
            Self::Regex(..) => "regex",
            Self::Bytes(..) => "regex over bytes",
            Self::Finite(machine) if machine.has_epsilon() => "ε-NFA",
            Self::Finite(machine) if machine.is_deterministic() => "DFA",
            Self::Finite(_) => "NFA",
            Self::Transducer(machine) if machine.is_mealy() => "Mealy machine",
            Self::Transducer(_) => "transducer",
            Self::Moore(_) => "Moore machine",
            Self::Nondeterministic(_) => "nondeterministic transducer",
            Self::Pushdown(_) => "pushdown automaton",
            Self::Turing(machine) if machine.end_markers().is_some() => "linear bounded automaton",
            Self::Turing(_) => "Turing machine",
            Self::Grammar(_) | Self::Rules(_) => "grammar",
            Self::Lexer(_) => "lexer",
        }
    }

    pub fn is_grammar(&self) -> bool {
        matches!(self, Self::Grammar(_) | Self::Rules(_))
    }

    pub fn is_transducer(&self) -> bool {
        matches!(self, Self::Transducer(_) | Self::Moore(_) | Self::Nondeterministic(_))
    }

    /// Whether nothing can be known of it but what runs and searches find.
    pub fn is_beyond_context_free(&self) -> bool {
        matches!(self, Self::Turing(_))
            || matches!(self, Self::Grammar(it) if !it.is_context_free())
    }

    /// Whether its automaton's letters stand for bytes.
    pub fn reads_bytes(&self) -> bool {
        matches!(self, Self::Bytes(..)) || matches!(self, Self::Lexer(lexer) if lexer.reads_bytes())
    }

    /// A finite automaton, if the language is provably regular.
    pub fn regular(&self, cx: &Context) -> Result<Option<Automaton>, Failure> {
        let machine = match self {
            Self::Regex(machine, _) | Self::Bytes(machine, _) | Self::Finite(machine) => {
                return Ok(Some(machine.clone()));
            }
            Self::Lexer(lexer) => lexer.automaton(),
            Self::Turing(_) => return Ok(None),
            Self::Transducer(_) | Self::Moore(_) | Self::Nondeterministic(_) => {
                return Err(Failure::new(format!(
                    "this is a {}, which translates and has no language",
                    self.kind()
                ))
                .help("run it with `fa translate`, or apply it to a language with `fa op image`"));
            }
            Self::Pushdown(_) | Self::Grammar(_) | Self::Rules(_) => {
                match self.grammar(cx)?.to_automaton(&mut cx.budget()) {
                    Err(toolkit::Error::NotRegular | toolkit::Error::NotContextFree { .. }) => {
                        return Ok(None);
                    }
                    result => result?,
                }
            }
        };
        Ok(Some(cx.over_alphabet(machine)))
    }

    pub fn automaton(&self, cx: &Context) -> Result<Automaton, Failure> {
        self.regular(cx)?.ok_or_else(|| {
            let kind = self.kind();
            if matches!(self, Self::Turing(_)) {
                return Failure::new(format!("this needs a simpler kind of machine than a {kind}"))
                    .help("`fa match`, `translate`, `sample`, `equiv`, `draw` and `convert --to jff` take one");
            }
            Failure::new(format!(
                "this needs a regular language, and the {kind} is not provably regular"
            ))
            .help(
                "fa proves a context-free grammar regular when no variable can \
                     occur inside itself with text on both sides",
            )
        })
    }

    /// The automaton that a textbook starts from: for a regex, Thompson's.
    pub fn textbook_automaton(&self, cx: &Context) -> Result<Automaton, Failure> {
        match self {
            Self::Regex(machine, Origin::Regex(regex)) => {
                Ok(Automaton::thompson(regex, &mut cx.budget())?.with_alphabet(machine.alphabet()))
            }
            _ => self.automaton(cx),
        }
    }

    pub fn minimal_dfa(&self, cx: &Context) -> Result<Dfa, Failure> {
        Ok(self.automaton(cx)?.minimal_dfa(&mut cx.budget())?)
    }

    /// The user's own automaton, or else the minimal DFA without its dead state.
    pub fn readable_automaton(&self, cx: &Context) -> Result<Automaton, Failure> {
        match self {
            Self::Finite(machine) => Ok(machine.clone()),
            _ => self.smallest_automaton(cx),
        }
    }

    /// The minimal DFA without its dead state, and with no gap in its numbers where that was.
    pub fn smallest_automaton(&self, cx: &Context) -> Result<Automaton, Failure> {
        let machine = self.minimal_dfa(cx)?.to_automaton().trim();
        let names: Vec<String> = (0..machine.state_count()).map_vec(|number| format!("q{number}"));
        Ok(renamed(&machine, &names))
    }

    /// A grammar of any Chomsky type.
    pub fn grammar(&self, cx: &Context) -> Result<Grammar, Failure> {
        Ok(match self {
            Self::Grammar(grammar) => grammar.clone(),
            Self::Rules(rules) => rules.textbook(cx)?,
            Self::Pushdown(machine) => machine.to_grammar(&mut cx.budget())?,
            _ => self.readable_automaton(cx)?.to_right_linear(&mut cx.budget())?,
        })
    }

    pub fn context_free(&self, cx: &Context) -> Result<Grammar, Failure> {
        let grammar = self.grammar(cx)?;
        // Any construction for context-free grammars names the rule that is in the way.
        grammar.nullable()?;
        Ok(grammar)
    }

    /// For a grammar over tokens, one with a letter for each token, and how to spell those back.
    pub fn with_tokens_as_letters(&self, cx: &Context) -> (Option<Self>, Spelling) {
        match self {
            Self::Rules(rules) if rules.lexer().is_some() => {
                let (grammar, spelling) = rules.symbolic(cx);
                (Some(Self::Grammar(grammar)), spelling)
            }
            _ => (None, Spelling::default()),
        }
    }

    /// What the runtime's engines can parse with.
    pub fn into_rules(self, cx: &Context) -> Result<Rules, Failure> {
        match self {
            Self::Rules(rules) => Ok(*rules),
            _ => Rules::from_textbook(&self.context_free(cx)?, cx),
        }
    }

    /// The lexer that it is or has.
    pub fn lexer(&self) -> Option<&Lexer> {
        match self {
            Self::Lexer(lexer) => Some(lexer),
            Self::Rules(rules) => rules.lexer(),
            _ => None,
        }
    }

    pub fn pushdown(&self, cx: &Context) -> Result<Pda, Failure> {
        Ok(match self {
            Self::Pushdown(machine) => machine.clone(),
            _ if self.is_grammar() => self.grammar(cx)?.to_pda()?,
            _ => Pda::from(&self.readable_automaton(cx)?),
        })
    }

    pub fn transducer(&self) -> Result<Transducer, Failure> {
        match self {
            Self::Transducer(machine) => Ok(machine.clone()),
            Self::Moore(machine) => Ok(machine.to_transducer()),
            Self::Nondeterministic(_) => {
                Err(Failure::new("this needs a deterministic transducer, and this one has choices"))
            }
            _ => Err(Failure::new(format!(
                "this needs a transducer, and the {} has no output",
                self.kind()
            ))
            .help(
                "give `@FILE` for a `.fa` or `.jff` file with a transducer, \
                     Mealy machine or Moore machine",
            )),
        }
    }

    pub fn any_transducer(&self) -> Result<NondeterministicTransducer, Failure> {
        match self {
            Self::Nondeterministic(machine) => Ok(machine.clone()),
            _ => Ok((&self.transducer()?).into()),
        }
    }

    /// The machine itself, or for a grammar the simplest kind that it has.
    pub fn diagram(&self, cx: &Context) -> Result<Diagram, Failure> {
        Ok(match self {
            Self::Transducer(machine) => diagram::transducer(&machine.into()),
            Self::Nondeterministic(machine) => diagram::transducer(machine),
            Self::Turing(machine) => diagram::turing(machine),
            Self::Moore(machine) => diagram::moore(machine),
            Self::Pushdown(machine) => diagram::pushdown(machine),
            Self::Lexer(lexer) => lexer.diagram(),
            _ if self.is_grammar() && self.regular(cx)?.is_none() => {
                diagram::pushdown(&self.pushdown(cx)?)
            }
            _ => diagram::finite(&self.readable_automaton(cx)?),
        })
    }
}

/// The same DFA with other names for its states.
pub fn renamed(machine: &Automaton, names: &[String]) -> Automaton {
    let mut copy = Automaton::new(&names[0]);
    for name in &names[1..] {
        copy.add_state(name);
    }
    let mut copy = copy.with_alphabet(machine.alphabet());
    copy.set_start(machine.start());
    machine.states().for_each(|state| copy.set_accepting(state, machine.is_accepting(state)));
    for edge in machine.edges() {
        edge.label.iter().for_each(|label| copy.add_edge(edge.from, label.clone(), edge.to));
    }
    copy
}
