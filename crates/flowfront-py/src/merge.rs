//! One front of points picked from several. The package chooses them; here their flows become changes again.

use flowfront::{Command, Control, Criterion, Detail, Front, Number, Outcome, Point};
use flowfront_io::Replay;
use pyo3::prelude::*;

use crate::answer::Answer;
use crate::network::Network;
use crate::run::Run;
use crate::{from_json, refusal};

/// What holds of the whole front. Numbers are fractions in texts.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Whole {
    /// A piece, a point of it, and whether that is an open end.
    picks: Vec<(usize, usize, bool)>,
    /// Of a convex front of two criteria: the weights at which each point's region starts, and the last one's ends.
    normals: Vec<Vec<String>>,
    is_complete: bool,
    bounds: Vec<Vec<String>>,
    amount: Option<String>,
}

#[pyfunction]
pub fn merge(
    py: Python<'_>,
    network: &Network,
    options: &str,
    pieces: Vec<PyRef<Answer>>,
    whole: Whole,
) -> PyResult<Answer> {
    let pieces: Vec<&Answer> = pieces.iter().map(|piece| &**piece).collect();
    let (request, first) = (network.request(Command::Front, from_json(options)?), &pieces[0].inner);
    let problem = network.problem(&request.options, Detail::Plans)?;
    Run::default().whole(py, |control| {
        let outcome = whole.outcome(&pieces, control)?;
        Ok(Answer::new(request, &problem, outcome, first.network().is_some()).after(control, None))
    })?
}

fn numbers(texts: &[String]) -> PyResult<Vec<Number>> {
    texts.iter().map(|text| text.parse().map_err(refusal)).collect()
}

impl Whole {
    /// Worth nothing once `control` is stopped.
    fn outcome(&self, pieces: &[&Answer], control: &Control) -> PyResult<Outcome> {
        let (mut front, mut flow, mut activities) = (Front::default(), Replay::default(), Replay::default());
        for &(piece, index, dominated) in self.picks.iter().take_while(|_| !control.is_stopped()) {
            let found = pieces[piece].point(index)?;
            let mut point = Point::new(found.values.clone());
            point.changes = flow.changes_to(pieces[piece].flow_of(index)?);
            point.activities = activities.changes_to(pieces[piece].activities_of(index)?);
            flow.advance(&point.changes);
            activities.advance(&point.activities);
            (point.proven, point.design) = (found.proven, found.design.clone());
            (point.joined, point.dominated) = (found.joined, dominated);
            front.points.push(point);
        }
        front.bounds = self.bounds.iter().map(|bound| numbers(bound)).collect::<PyResult<_>>()?;
        front.amount = numbers(self.amount.as_slice())?.pop();
        if !self.is_complete || control.is_stopped() {
            return Ok(Outcome::Partial(front));
        }
        for (point, ends) in front.points.iter_mut().zip(self.normals.windows(2)) {
            point.region = ends.iter().map(|normal| numbers(normal)).collect::<PyResult<_>>()?;
        }
        // A piece sees only a part of the hull.
        let senses: Vec<_> = pieces[0].inner.criteria().iter().map(Criterion::sense).collect();
        flowfront::classify(&mut front.points, &senses, control);
        Ok(Outcome::Complete(front))
    }
}
