//! Which monomials each value has, and where each product of coefficients goes. None of that depends
//! on the box, so it is worked out once.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::monomial::{MAX_ORDER, Monomial};
use super::series::Series;
use crate::partials::edges;
use crate::system::System;
use crate::tape::{Instruction, Slot, Tape};

/// What a form costs beside its coefficients, in operations.
const FORM_OPERATIONS: usize = 12;

/// How a form comes from earlier ones.
#[derive(Clone, Debug)]
pub enum Rule {
    /// The centre of the slot's range, plus its radius times the variable's unknown.
    Variable(Slot),
    /// The slot's range.
    Constant(Slot),
    /// The form, less its constant term.
    Offset(usize),
    /// The product, without the terms beyond the order.
    Product(usize, usize),
    /// The slot's instruction as a linear function of these forms of its operands.
    Linear(Slot, Vec<usize>),
    /// The function of the slot, from the powers of its offset.
    Series(Series, Slot, Vec<usize>),
}

/// The shape of one Taylor model.
#[derive(Clone, Debug)]
pub struct Form {
    pub rule: Rule,
    /// Its places in [`Plan::monomials`], and among the coefficients.
    pub cells: Range<usize>,
    /// How many of them are of each degree or less.
    pub ends: [u32; MAX_ORDER + 1],
    /// Where its rule's entries in [`Plan::targets`] begin.
    pub targets: usize,
    /// The slot whose range takes the model's place on a box too wide for it.
    pub fallback: Option<Slot>,
    /// Whether its last monomial stands for its error, which several rows then share.
    pub names_error: bool,
}

#[derive(Debug)]
pub struct Plan {
    pub order: usize,
    pub forms: Vec<Form>,
    /// Form after form, each in order.
    pub monomials: Vec<Monomial>,
    /// For each product of coefficients, in the order of computing, its place in its form.
    pub targets: Vec<u32>,
    /// Whether a higher order would add nothing.
    pub is_exact: bool,
    of_slots: Vec<usize>,
}

impl Plan {
    /// `None` if a box would take more `operations`.
    pub fn new(system: &System, unknowns: usize, order: usize, operations: usize) -> Option<Self> {
        let (forms, monomials, targets, of_slots, powers, reciprocals) = Default::default();
        let plan = Self { order, forms, monomials, targets, is_exact: true, of_slots };
        let mut planner = Planner { plan, operations, powers, reciprocals, drops_terms: false };
        let tape = &system.tape;
        for slot in 0..tape.inputs {
            let form = if slot < unknowns {
                planner.push(Rule::Variable(slot as Slot), vec![Monomial::unknown(slot, 1)?], true)
            } else {
                planner.push(Rule::Constant(slot as Slot), Vec::new(), true)
            };
            planner.plan.of_slots.push(form?);
        }
        for (instruction, users) in tape.instructions.iter().zip(system.users()) {
            planner.lower(instruction, tape, users > 1)?;
        }
        Some(planner.plan)
    }

    pub fn form_of(&self, slot: Slot) -> usize {
        self.of_slots[slot as usize]
    }

    pub fn monomials_of(&self, form: usize) -> &[Monomial] {
        &self.monomials[self.forms[form].cells.clone()]
    }

    /// About how many multiplications and additions a box takes.
    pub fn operations(&self) -> usize {
        self.targets.len() + self.monomials.len() + FORM_OPERATIONS * self.forms.len()
    }
}

struct Planner {
    plan: Plan,
    operations: usize,
    /// For a slot, the powers of its offset from the first on.
    powers: FxHashMap<Slot, Vec<usize>>,
    reciprocals: FxHashMap<Slot, usize>,
    /// Whether the instruction in hand has an error of its own, beyond rounding.
    drops_terms: bool,
}

impl Planner {
    fn lower(&mut self, instruction: &Instruction, tape: &Tape, is_shared: bool) -> Option<()> {
        let slot = self.plan.of_slots.len() as Slot;
        self.drops_terms = false;
        let form = match *instruction {
            Instruction::Constant(_) => self.push(Rule::Constant(slot), Vec::new(), true),
            Instruction::Sum { first, end, .. } => {
                let terms = &tape.terms[first as usize..end as usize];
                self.linear(slot, terms.iter().map(|term| term.slot))
            }
            Instruction::Mul(a, b) => self.product(self.plan.form_of(a), self.plan.form_of(b)),
            Instruction::Div(a, b) => {
                let reciprocal = match self.reciprocals.get(&b) {
                    Some(&known) => known,
                    None => self.series(Series::WholePower(-1), b)?,
                };
                self.reciprocals.insert(b, reciprocal);
                self.drops_terms = true;
                self.product(self.plan.form_of(a), reciprocal)
            }
            _ => match Series::of(instruction, tape) {
                Some((series, argument)) => self.series(series, argument),
                None => {
                    self.drops_terms = true;
                    self.linear(slot, edges(instruction).into_iter().flatten())
                }
            },
        }?;
        self.plan.of_slots.push(form);
        if self.drops_terms {
            self.plan.forms[form].fallback = Some(slot);
            if is_shared {
                self.name_error(slot)?;
            }
        }
        Some(())
    }

    /// Gives the last form an unknown of the highest degree. It sorts last, as its slot is the latest.
    fn name_error(&mut self, slot: Slot) -> Option<()> {
        let Plan { order, forms, monomials, .. } = &mut self.plan;
        monomials.push(Monomial::unknown(slot as usize, *order)?);
        let form = forms.last_mut()?;
        form.cells.end += 1;
        form.ends[*order..].iter_mut().for_each(|end| *end += 1);
        form.names_error = true;
        Some(())
    }

    fn linear(&mut self, slot: Slot, operands: impl Iterator<Item = Slot>) -> Option<usize> {
        let operands: Vec<_> = operands.map(|operand| self.plan.form_of(operand)).collect();
        let terms = self.terms_of(&operands)?;
        self.push(Rule::Linear(slot, operands), terms, true)
    }

    fn series(&mut self, series: Series, argument: Slot) -> Option<usize> {
        let count = series.degree().unwrap_or(usize::MAX).min(self.plan.order);
        let base = self.plan.form_of(argument);
        let mut powers = self.powers.remove(&argument).unwrap_or_default();
        while powers.len() < count {
            powers.push(match powers.first().zip(powers.last()) {
                Some((&offset, &highest)) => self.product(offset, highest),
                None => {
                    self.push(Rule::Offset(base), self.plan.monomials_of(base)[1..].to_vec(), false)
                }
            }?);
        }
        let used = powers[..count].to_vec();
        self.powers.insert(argument, powers);
        let degree = series.degree().map(|degree| degree.saturating_mul(self.degree(base)));
        self.note_degree(degree.unwrap_or(usize::MAX));
        let terms = self.terms_of(&used)?;
        self.push(Rule::Series(series, argument, used), terms, true)
    }

    fn product(&mut self, a: usize, b: usize) -> Option<usize> {
        self.note_degree(self.degree(a) + self.degree(b));
        let (plan, mut terms) = (&self.plan, Vec::new());
        for &left in plan.monomials_of(a) {
            let kept = plan.forms[b].ends[plan.order - left.degree()] as usize;
            terms.extend(plan.monomials_of(b)[..kept].iter().map(|&right| left.times(right)));
            self.affords(terms.len())?;
        }
        self.push(Rule::Product(a, b), terms, false)
    }

    fn degree(&self, form: usize) -> usize {
        self.plan.monomials_of(form).last().map_or(0, |monomial| monomial.degree())
    }

    fn note_degree(&mut self, degree: usize) {
        if degree > self.plan.order {
            (self.drops_terms, self.plan.is_exact) = (true, false);
        }
    }

    fn terms_of(&self, forms: &[usize]) -> Option<Vec<Monomial>> {
        let parts = forms.iter().map(|&form| self.plan.monomials_of(form));
        self.affords(parts.clone().map(<[_]>::len).sum())?;
        Some(parts.flatten().copied().collect())
    }

    fn affords(&self, more: usize) -> Option<()> {
        (self.plan.operations() + more <= self.operations).then_some(())
    }

    /// Adds the form that collects these terms, and a constant if it `needs_one`.
    fn push(&mut self, rule: Rule, terms: Vec<Monomial>, needs_one: bool) -> Option<usize> {
        self.affords(terms.len())?;
        let mut distinct = terms.clone();
        distinct.extend(needs_one.then_some(Monomial::ONE));
        distinct.sort_unstable();
        distinct.dedup();
        let Plan { forms, monomials, targets, .. } = &mut self.plan;
        forms.push(Form {
            rule,
            cells: monomials.len()..monomials.len() + distinct.len(),
            ends: std::array::from_fn(|d| distinct.partition_point(|m| m.degree() <= d) as u32),
            targets: targets.len(),
            fallback: None,
            names_error: false,
        });
        targets.extend(terms.iter().map(|term| distinct.partition_point(|m| m < term) as u32));
        monomials.append(&mut distinct);
        Some(forms.len() - 1)
    }
}
