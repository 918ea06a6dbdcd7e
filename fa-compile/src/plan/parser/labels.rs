//! Compiles each alternative that has labels to a program that finds them among a node's children.
//! The runtime's `grammar/tree/labels.rs` describes the table and runs it.

use crate::budget::{Budget, OverBudget};
use crate::context_free::ebnf::{Atom, Ebnf, Item};
use crate::plan::grammar::pack::bytes;
use crate::spec::grammar::GrammarSpec;
use crate::spec::grammar::labels::{Children, label};

/// The labels of one grammar.
pub struct Labels {
    /// In sorted order. If there are none, the table is of no use.
    pub names: Vec<String>,
    /// As little-endian words.
    pub table: Vec<u8>,
}

enum Instruction {
    End,
    Terminal(usize),
    Rule(usize),
    Label(String),
    Fork(usize),
    Jump(usize),
}

/// By rule: the number that derivations give to its first alternative. They count the alternatives
/// of the named rules from 1. The last entry is the number after them all.
pub fn first_numbers(ebnf: &Ebnf) -> Vec<usize> {
    let mut numbers = vec![1];
    for rule in &ebnf.rules {
        let count = if rule.name.is_some() { rule.alternatives.len() } else { 0 };
        numbers.push(numbers[numbers.len() - 1] + count);
    }
    numbers
}

impl Labels {
    /// Compiles a grammar's labels.
    ///
    /// # Errors
    ///
    /// Past the budget.
    pub fn new(spec: &GrammarSpec, budget: &mut Budget) -> Result<Self, OverBudget> {
        let numbers = first_numbers(&spec.ebnf);
        let mut words = vec![0; numbers[numbers.len() - 1]];
        let mut compiler = Compiler { spec, numbers: &numbers, code: Vec::new(), start: 0, budget };
        for (index, rule) in spec.rules.iter().enumerate() {
            for (alternative, children) in rule.children.iter().enumerate() {
                let Some(children) = children else { continue };
                compiler.start = compiler.code.len();
                words[numbers[index] + alternative] = (words.len() + compiler.start) as u32;
                compiler.children(children, &[])?;
                compiler.code.push(Instruction::End);
            }
        }
        let mut names = Vec::new();
        for instruction in &compiler.code {
            if let Instruction::Label(name) = instruction
                && let Err(at) = names.binary_search(name)
            {
                names.insert(at, name.clone());
            }
        }
        for instruction in &compiler.code {
            let (operand, operation) = match instruction {
                Instruction::End => (0, 0),
                Instruction::Terminal(number) => (*number, 1),
                Instruction::Rule(number) => (*number, 2),
                Instruction::Label(name) => match names.binary_search(name) {
                    Ok(at) | Err(at) => (at, 3),
                },
                Instruction::Fork(offset) => (*offset, 4),
                Instruction::Jump(offset) => (*offset, 5),
            };
            words.push((operand as u32) << 3 | operation);
        }
        Ok(Self { names, table: bytes(&words) })
    }
}

/// It recurses on the nesting of groups and arguments, which the reader and the resolver bound.
struct Compiler<'a> {
    spec: &'a GrammarSpec,
    numbers: &'a [usize],
    code: Vec<Instruction>,
    /// Where the present program begins.
    start: usize,
    budget: &'a mut Budget,
}

impl Compiler<'_> {
    /// Each of these children gets the `labels`.
    fn children(&mut self, children: &Children, labels: &[String]) -> Result<(), OverBudget> {
        self.budget.spend(20)?;
        match children {
            Children::Item(item) => self.item(*item, labels)?,
            Children::Sequence(parts) => {
                for (label, part) in parts {
                    let mut labels = labels.to_vec();
                    if let Some(label) = label {
                        labels.push(label.clone());
                    }
                    self.children(part, &labels)?;
                }
            }
            Children::Choice(choices) => {
                let [others @ .., last] = &choices[..] else { return Ok(()) };
                let mut jumps = Vec::new();
                for choice in others {
                    let fork = self.placeholder();
                    self.children(choice, labels)?;
                    jumps.push(self.placeholder());
                    self.code[fork] = Instruction::Fork(self.offset());
                }
                self.children(last, labels)?;
                for &jump in &jumps {
                    self.code[jump] = Instruction::Jump(self.offset());
                }
            }
            Children::Optional(inner) => {
                let fork = self.placeholder();
                self.children(inner, labels)?;
                self.code[fork] = Instruction::Fork(self.offset());
            }
            Children::Repeated(parts) => {
                let ([item, separator], again) = (&**parts, self.offset());
                self.children(item, labels)?;
                let fork = self.placeholder();
                self.children(separator, labels)?;
                self.code.push(Instruction::Jump(again));
                self.code[fork] = Instruction::Fork(self.offset());
            }
            Children::Separator(inner) => self.children(inner, &[])?,
        }
        Ok(())
    }

    fn item(&mut self, item: Item, labels: &[String]) -> Result<(), OverBudget> {
        let one = |atom| Children::Item(Item::One(atom));
        let read = match item {
            Item::One(Atom::Leaf(leaf)) => Instruction::Terminal(leaf.index()),
            Item::One(Atom::Rule(id)) => {
                let (rule, spec) =
                    (&self.spec.ebnf.rules[id.index()], &self.spec.rules[id.index()]);
                if rule.name.is_none() {
                    let mut choices = Vec::new();
                    for (way, alternative) in spec.alternatives.iter().enumerate() {
                        let mut parts = Vec::new();
                        for (at, operand) in alternative.operands.iter().enumerate() {
                            let item = Children::Item(rule.alternatives[way].items[at]);
                            parts.push((label(operand.binding.as_ref()), item));
                        }
                        choices.push(Children::Sequence(parts));
                    }
                    return self.children(&Children::Choice(choices), labels);
                }
                // No alternative has the number 0, so it stands for a rule that has none.
                Instruction::Rule(if rule.alternatives.is_empty() {
                    0
                } else {
                    self.numbers[id.index()]
                })
            }
            Item::Optional(atom) => return self.children(&one(atom).optional(), labels),
            Item::Plus(atom, by) => return self.children(&one(atom).repeated(by.map(one)), labels),
            Item::Star(atom, by) => {
                return self.children(&one(atom).repeated(by.map(one)).optional(), labels);
            }
            Item::Counted { .. } => unreachable!("only ABNF has counts, and it has no labels"),
        };
        for name in labels {
            self.code.push(Instruction::Label(name.clone()));
        }
        self.code.push(read);
        Ok(())
    }

    /// Leaves room for a jump whose target is not known yet.
    fn placeholder(&mut self) -> usize {
        self.code.push(Instruction::End);
        self.code.len() - 1
    }

    /// That of the next instruction.
    fn offset(&self) -> usize {
        self.code.len() - self.start
    }
}
