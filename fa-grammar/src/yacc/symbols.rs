//! Looks up the names of a yacc file, and gives each production its precedence.

use super::problem::{Remark, YaccError, YaccProblem};
use super::syntax::{self, File};
use super::tokens::Kind;
use super::{Production, Token, Yacc};
use crate::analysis::productive;
use crate::grammar::{NonterminalId, Precedence, Role, Symbol, TerminalId};
use crate::spelling::nearest;
use std::collections::{HashMap, HashSet};

/// Past this many mistakes no more names are suggested, since each search reads every name.
const MOST_SUGGESTIONS: usize = 20;

pub fn resolve(file: File<'_>, start: Option<&str>, errors: &mut Vec<YaccError>) -> Yacc {
    let yacc = Yacc { is_glr: file.is_glr, remarks: file.remarks.clone(), ..Yacc::default() };
    let (symbols, ends, undefined) = Default::default();
    let mut table = Table { yacc, symbols, ends, undefined, errors };
    table.declare_tokens(&file);
    table.declare_rules(&file);
    table.choose_start(start, file.start);
    file.productions.iter().for_each(|production| table.add(production, file.needs_prec));
    table.drop_final_ends();
    let Table { yacc, errors, .. } = table;
    let (grammar, start) = (&yacc.grammar, yacc.grammar.start);
    if errors.is_empty() && !productive(grammar)[start.index()] {
        let rule = grammar.nonterminal(start);
        let span = yacc.productions[rule.productions[0].index()].span.clone();
        errors.push(YaccProblem::DerivesNothing(rule.name.clone()).at(span));
    }
    yacc
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key<'t> {
    Name(&'t str),
    Character(char),
    Text(&'t str),
}

fn key(symbol: syntax::Symbol<'_>) -> Key<'_> {
    match &symbol.kind {
        Kind::Character(letter) => Key::Character(*letter),
        Kind::Text(text) => Key::Text(text),
        _ if symbol.text == "YYerror" => Key::Name("error"),
        _ => Key::Name(symbol.text),
    }
}

struct Table<'t, 'e> {
    yacc: Yacc,
    symbols: HashMap<Key<'t>, Symbol>,
    /// The tokens that stand for the end of the input.
    ends: HashSet<TerminalId>,
    /// The names that have been reported.
    undefined: HashSet<&'t str>,
    errors: &'e mut Vec<YaccError>,
}

impl<'t> Table<'t, '_> {
    /// The token that is written so, which is added if it is new. Nothing for a rule.
    fn token(&mut self, written: syntax::Symbol<'t>) -> Option<TerminalId> {
        let (Yacc { grammar, tokens, .. }, key) = (&mut self.yacc, key(written));
        let symbol = *self.symbols.entry(key).or_insert_with(|| {
            let mut token = Token { span: written.span.clone(), ..Token::default() };
            match key {
                Key::Name(name) => token.name = Some(name.to_owned()),
                Key::Character(letter) => token.character = Some(letter),
                Key::Text(text) => token.alias = Some(text.to_owned()),
            }
            tokens.push(token);
            Symbol::Terminal(grammar.add_terminal(written.text))
        });
        let Symbol::Terminal(id) = symbol else { return None };
        if key == Key::Name("YYEOF") {
            self.ends.insert(id);
        }
        Some(id)
    }

    fn declare_tokens(&mut self, file: &File<'t>) {
        for declared in &file.tokens {
            let Some(id) = self.token(declared.symbol) else { continue };
            self.yacc.tokens[id.index()].is_declared = true;
            self.ends.extend(declared.is_end.then_some(id));
            if let Some(alias @ Key::Text(text)) = declared.alias.map(key) {
                // As in Bison, a string stays with the first token that it is given to.
                if *self.symbols.entry(alias).or_insert(Symbol::Terminal(id))
                    == Symbol::Terminal(id)
                {
                    self.yacc.tokens[id.index()].alias.get_or_insert(text.to_owned());
                }
            }
        }
        for (level, (associativity, symbols)) in (1..).zip(&file.levels) {
            let precedence = Precedence { level, associativity: *associativity };
            for &symbol in symbols {
                let Some(id) = self.token(symbol) else { continue };
                if self.yacc.grammar.terminals[id.index()].precedence.replace(precedence).is_some()
                {
                    let problem = YaccProblem::RepeatedPrecedence(symbol.text.into());
                    self.errors.push(problem.at(symbol.span.clone()));
                }
            }
        }
    }

    fn declare_rules(&mut self, file: &File<'t>) {
        for left in file.productions.iter().map(|production| production.left) {
            let grammar = &mut self.yacc.grammar;
            let add = || Symbol::Nonterminal(grammar.add_nonterminal(left.text, Role::Rule));
            let symbol = *self.symbols.entry(key(left)).or_insert_with(add);
            let is_token = symbol.nonterminal().is_none() || key(left) == Key::Name("error");
            if is_token && self.undefined.insert(left.text) {
                self.errors.push(YaccProblem::RuleForToken(left.text.into()).at(left.span.clone()));
            }
        }
        // What `%prec` names is a token, declared or not.
        for symbol in file.productions.iter().filter_map(|production| production.ranked_as) {
            if self.token(symbol).is_none() {
                self.errors
                    .push(YaccProblem::NotAToken(symbol.text.into()).at(symbol.span.clone()));
            }
        }
    }

    fn choose_start(&mut self, chosen: Option<&str>, declared: Option<syntax::Symbol<'_>>) {
        let Some(name) = chosen.or(declared.map(|it| it.text)) else { return };
        let problem = match self.symbols.iter().find(|it| *it.0 == Key::Name(name)) {
            Some((_, &Symbol::Nonterminal(start))) => return self.yacc.grammar.start = start,
            Some(_) => YaccProblem::NotARule(name.into()),
            None => self.undefined(name),
        };
        let span = declared.filter(|_| chosen.is_none()).map(|it| it.span.clone());
        self.errors.push(YaccError { span, problem });
    }

    fn undefined(&self, name: &str) -> YaccProblem {
        let Yacc { grammar, tokens, .. } = &self.yacc;
        let rules = grammar.nonterminals.iter().filter(|rule| rule.role == Role::Rule);
        let tokens = tokens.iter().filter_map(|token| token.name.as_deref());
        let known = rules.map(|rule| rule.name.as_str()).chain(tokens);
        let near = (self.errors.len() < MOST_SUGGESTIONS).then(|| nearest(name, known));
        YaccProblem::Undefined(name.into(), near.flatten().map(str::to_owned))
    }

    fn symbol(&mut self, written: syntax::Symbol<'t>, left: NonterminalId) -> Option<Symbol> {
        if matches!(written.kind, Kind::Code | Kind::Predicate) {
            // The parser must know here that it is to run the code, as for an empty rule.
            let grammar = &mut self.yacc.grammar;
            let name = format!("{}_action", grammar.nonterminal(left).name);
            let action = grammar.add_nonterminal(name, Role::Helper);
            grammar.add_production(action, Vec::new());
            self.yacc.productions.push(Production { span: written.span.clone(), ranked_as: None });
            return Some(Symbol::Nonterminal(action));
        }
        match (self.symbols.get(&key(written)), key(written)) {
            (Some(&known), _) => Some(known),
            (None, Key::Name(name)) if !["error", "YYEOF", "YYUNDEF"].contains(&name) => {
                if self.undefined.insert(name) {
                    self.errors.push(self.undefined(name).at(written.span.clone()));
                }
                None
            }
            (None, _) => self.token(written).map(Symbol::Terminal),
        }
    }

    fn add(&mut self, written: &syntax::Production<'t>, needs_prec: bool) {
        let Some(left) = self.symbols[&key(written.left)].nonterminal() else { return };
        let right: Vec<_> = written.right.iter().filter_map(|it| self.symbol(it, left)).collect();
        let ranked_as = written.ranked_as.and_then(|symbol| self.token(symbol));
        // The last token decides, even if it has no precedence and an earlier one has.
        let last = right.iter().rev().find_map(|symbol| match symbol {
            Symbol::Terminal(id) => Some(*id),
            Symbol::Nonterminal(_) => None,
        });
        let grammar = &mut self.yacc.grammar;
        let decider = ranked_as.or(last.filter(|_| !needs_prec));
        let id = grammar.add_production(left, right);
        grammar.productions[id.index()].precedence =
            decider.and_then(|token| grammar.terminals[token.index()].precedence);
        self.yacc.productions.push(Production { span: written.span.clone(), ranked_as });
    }

    /// Takes the end of the input from the ends of the start rule, where it is implied. Anywhere
    /// else it gets a remark.
    fn drop_final_ends(&mut self) {
        let Yacc { grammar, productions, remarks, .. } = &mut self.yacc;
        let start = grammar.start;
        let is_end = |it: &Symbol| matches!(it, Symbol::Terminal(id) if self.ends.contains(id));
        let nests =
            grammar.productions.iter().any(|it| it.right.contains(&Symbol::Nonterminal(start)));
        let mut remark = None;
        for (production, written) in grammar.productions.iter_mut().zip(productions) {
            if production.left == start
                && !nests
                && production.right.pop_if(|it| is_end(it)).is_some()
            {
                production.widths.pop();
            }
            let end = production.right.iter().copied().find(is_end);
            remark = remark.or(end.map(|end| (end, written.span.clone())));
        }
        if let Some((end, span)) = remark {
            remarks.push((Remark::EndOfInput(grammar.name(end).into()), Some(span)));
        }
    }
}
