//! Compiles each alternative that has labels to a program that finds them among a node's children.
//! The runtime's `grammar/tree/labels.rs` describes the table and runs it.

use crate::budget::{Budget, OverBudget};
use crate::collections::{CollectVec, Sort};
use crate::context_free::ebnf::{Atom, Ebnf, Item};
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
        let mut starts = vec![0; numbers[numbers.len() - 1]];
        let mut compiler = Compiler { spec, numbers: &numbers, code: Vec::new(), start: 0, budget };
        for (rule, &first) in spec.rules.iter().zip(&numbers) {
            for (children, number) in rule.children.iter().zip(first..) {
                let Some(children) = children else { continue };
                compiler.start = compiler.code.len();
                starts[number] = starts.len() + compiler.start;
                compiler.children(children, &[])?;
                compiler.code.push(Instruction::End);
            }
        }
        let name = |instruction: &Instruction| match instruction {
            Instruction::Label(name) => Some(name.clone()),
            _ => None,
        };
        let mut names = compiler.code.iter().filter_map_vec(name);
        names.order();
        names.dedup();
        let code = compiler.code.iter().map(|instruction| match instruction {
            Instruction::End => 0,
            Instruction::Terminal(number) => number << 3 | 1,
            Instruction::Rule(number) => number << 3 | 2,
            Instruction::Label(name) => names.partition_point(|it| it < name) << 3 | 3,
            Instruction::Fork(offset) => offset << 3 | 4,
            Instruction::Jump(offset) => offset << 3 | 5,
        });
        let table =
            starts.into_iter().chain(code).flat_map(|it| (it as u32).to_le_bytes()).collect_vec();
        Ok(Self { names, table })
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
    fn children(&mut self, children: &Children, labels: &[&str]) -> Result<(), OverBudget> {
        self.budget.spend(20)?;
        match children {
            Children::Item(item) => self.item(*item, labels)?,
            Children::Sequence(parts) => {
                for (label, part) in parts {
                    self.children(part, &[labels, label.as_deref().as_slice()].concat())?;
                }
            }
            Children::Choice(choices) => {
                let Some((last, others)) = choices.split_last() else { return Ok(()) };
                let mut jumps = Vec::new();
                for choice in others {
                    let fork = self.placeholder();
                    self.children(choice, labels)?;
                    jumps.push(self.placeholder());
                    self.code[fork] = Instruction::Fork(self.offset());
                }
                self.children(last, labels)?;
                for jump in jumps {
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

    fn item(&mut self, item: Item, labels: &[&str]) -> Result<(), OverBudget> {
        let one = |atom| Children::Item(Item::One(atom));
        let read = match item {
            Item::One(Atom::Leaf(leaf)) => Instruction::Terminal(leaf.index()),
            Item::One(Atom::Rule(id)) => {
                let (rule, spec) =
                    (&self.spec.ebnf.rules[id.index()], &self.spec.rules[id.index()]);
                if rule.name.is_none() {
                    let choices =
                        rule.alternatives.iter().zip(&spec.alternatives).map(|(it, spec)| {
                            let labels = spec.operands.iter().map(|it| label(it.binding.as_ref()));
                            Children::Sequence(
                                labels
                                    .zip(it.items.iter().copied().map(Children::Item))
                                    .collect_vec(),
                            )
                        });
                    return self.children(&Children::Choice(choices.collect_vec()), labels);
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
        self.code.extend(labels.iter().map(|&name| Instruction::Label(name.to_owned())));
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
