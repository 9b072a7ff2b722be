//! The weighted-sum problem of a linear program, for the dual Benson method.

use dashu_int::IBig;
use dashu_ratio::RBig;

use super::master::{Plan, big};
use super::relaxation::{Relaxation, merged};
use crate::halt::Halt;
use crate::lp::Entries;
use crate::method::benson::{LazyFlow, Oracle, front_with};
use crate::num::rational::Rational;
use crate::reduce::expansion::{Program, form_of, unit_form};
use crate::reduce::{Flow, Sink, StoredFlow, Summary};
use crate::{Control, Detail};

pub(super) fn front(program: Program, control: &Control, sink: Sink) -> Result<Summary, Halt> {
    let oracle = ProgramOracle {
        relaxation: Relaxation::new(&program, control),
        last: Vec::new(),
        stored: StoredFlow::default(),
    };
    front_with(oracle, &program.question, control, sink)
}

#[derive(Clone)]
struct ProgramOracle<'a> {
    relaxation: Relaxation<'a>,
    /// The last plan that was stored, in both forms.
    last: Entries,
    stored: StoredFlow<RBig>,
}

impl Oracle for ProgramOracle<'_> {
    fn least(&mut self, weights: &[IBig], _: &Control) -> Result<RBig, Halt> {
        let form = form_of(weights);
        self.relaxation.minimise(std::slice::from_ref(&form))?;
        Ok(self.relaxation.plan().value(&form).to_big())
    }

    fn extreme(&mut self, weights: &[IBig], _: &Control) -> Result<(Vec<RBig>, LazyFlow), Halt> {
        // The weighted sum and the other criteria settle the last one that has weight.
        let settled = weights.iter().rposition(|weight| !weight.is_zero());
        let ties = (0..weights.len()).filter(|&index| Some(index) != settled).map(unit_form);
        self.relaxation.minimise(&std::iter::once(form_of(weights)).chain(ties).collect::<Vec<_>>())?;
        let Plan { values, amounts, .. } = self.relaxation.plan();
        if self.relaxation.program.question.detail >= Detail::Plans {
            let before =
                std::mem::replace(&mut self.last, amounts.clone()).into_iter().map(|(at, amount)| (at, -&amount));
            self.stored = self.stored.followed_by(big(&merged(before.chain(amounts).collect())).into_iter().collect());
        }
        let flow = self.stored.clone();
        Ok((
            values[..weights.len()].iter().map(Rational::to_big).collect(),
            Box::new(move || Flow::Fractional(flow.support())),
        ))
    }

    fn fork<'a>(&self) -> Box<dyn Oracle + 'a>
    where
        Self: 'a,
    {
        Box::new(self.clone())
    }
}
