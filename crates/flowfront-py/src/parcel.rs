//! A result without its network, to be pickled or sent between machines. Nothing is lost.

use std::convert::identity;

use flowfront::{Activity, ActivityKind, Command, Front, Number, Outcome, Point, Route, Scope};
use flowfront_io::Request;
use flowfront_io::write::{Format, Style};
use pyo3::prelude::*;
use serde::{Deserialize, Serialize};

use crate::answer::{Answer, lock};
use crate::network::Network;
use crate::{from_json, refusal, to_json};

#[derive(Serialize, Deserialize)]
struct Parcel {
    request: Request,
    /// The result's own JSON without the plans, which it holds only beside the network.
    summary: String,
    /// One for each point, if there are any.
    plans: Option<Vec<Plan>>,
    frozen: Vec<Vec<u32>>,
    #[serde(default)]
    warnings: Vec<String>,
    /// With prices or a baseline, which JSON holds only beside the network: all of the result's JSON.
    #[serde(default)]
    whole: Option<String>,
}

#[derive(Serialize, Deserialize)]
enum Plan {
    Changes(Vec<(u32, String)>),
    Route(u32, Vec<u32>),
    Activities(Vec<(u32, String)>, Vec<(PackedActivity, String)>),
}

/// The position of its kind, its index, its product, its period and its origin.
type PackedActivity = (usize, u32, Option<u32>, Option<u32>, Option<u32>);

fn packed_activity(Activity { kind, index, scope, origin, .. }: Activity) -> PackedActivity {
    (kind as usize, index, scope.product, scope.period, origin)
}

fn unpacked_activity((kind, index, product, period, origin): PackedActivity) -> Activity {
    let mut activity = Activity::new(ActivityKind::ALL[kind], index, Scope::new(product, period));
    activity.origin = origin;
    activity
}

fn spelt<K, L>(amounts: &mut Vec<(K, Number)>, key: fn(K) -> L) -> Vec<(L, String)> {
    std::mem::take(amounts).into_iter().map(|(at, amount)| (key(at), format!("{amount:?}"))).collect()
}

fn parsed<K, L>(amounts: Vec<(L, String)>, key: fn(L) -> K) -> flowfront::Result<Vec<(K, Number)>> {
    amounts.into_iter().map(|(at, amount)| Ok((key(at), amount.parse()?))).collect()
}

pub fn pack_plan(mut plan: Vec<(Activity, Number)>) -> PyResult<String> {
    to_json(&spelt(&mut plan, packed_activity))
}

pub fn unpack_plan(text: &str) -> PyResult<Vec<(Activity, Number)>> {
    parsed(from_json(text)?, unpacked_activity).map_err(refusal)
}

impl Plan {
    fn take(point: &mut Point) -> Self {
        let changes = spelt(&mut point.changes, identity);
        match point.route.take() {
            Some(route) => Self::Route(route.source, route.arcs),
            None if point.activities.is_empty() => Self::Changes(changes),
            None => Self::Activities(changes, spelt(&mut point.activities, packed_activity)),
        }
    }

    fn give(self, point: &mut Point) -> flowfront::Result<()> {
        match self {
            Self::Route(origin, arcs) => point.route = Some(Route::new(origin, arcs)),
            Self::Changes(changes) => point.changes = parsed(changes, identity)?,
            Self::Activities(changes, activities) => {
                (point.changes, point.activities) =
                    (parsed(changes, identity)?, parsed(activities, unpacked_activity)?);
            }
        }
        Ok(())
    }
}

fn front_of(outcome: &mut Outcome) -> Option<&mut Front> {
    match outcome {
        Outcome::Complete(front) | Outcome::Approximate(front) | Outcome::Partial(front) => Some(front),
        _ => None,
    }
}

#[pyfunction]
pub fn pack(py: Python<'_>, answer: &Answer) -> PyResult<String> {
    py.detach(|| packed(&answer.inner, lock(&answer.warnings).clone()))
}

#[pyfunction]
pub fn unpack(py: Python<'_>, text: &str, network: Option<&Network>) -> PyResult<Answer> {
    py.detach(|| unpacked(text, network))
}

fn json_of(answer: &flowfront_io::Answer) -> PyResult<String> {
    let mut bytes = Vec::new();
    answer.write(Format::Json, &Style::default(), &mut bytes)?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}

fn packed(answer: &flowfront_io::Answer, warnings: Vec<String>) -> PyResult<String> {
    // Asked as a front, since the JSON of routes to every node always has plans.
    let asked_as = |command| {
        let options = answer.request().options.clone();
        answer.clone().with_request(Request::new(command, Vec::new(), Default::default(), options))
    };
    let mut bare = asked_as(Command::Front).with_network(None);
    let (plans, frozen) = front_of(bare.outcome_mut())
        .map(|front| (front.points.iter_mut().map(Plan::take).collect(), std::mem::take(&mut front.frozen)))
        .unwrap_or_default();
    // With no files to refer to, JSON holds the network itself.
    let whole = || json_of(&asked_as(answer.request().command));
    let has_more = answer.baseline().is_some() || answer.outcome().points().iter().any(|it| it.prices.is_some());
    to_json(&Parcel {
        request: answer.request().clone(),
        summary: json_of(&bare)?,
        plans: answer.network().map(|_| plans),
        frozen,
        warnings,
        whole: (has_more && answer.network().is_some()).then(whole).transpose()?,
    })
}

fn unpacked(text: &str, network: Option<&Network>) -> PyResult<Answer> {
    let Parcel { request, summary, plans, frozen, warnings, whole } = from_json(text)?;
    let network = network.filter(|_| plans.is_some()).map(|network| network.inner.clone());
    let summary = flowfront_io::Answer::from_json(&summary).map_err(refusal)?;
    let whole = whole.as_deref().map(flowfront_io::Answer::from_json).transpose().map_err(refusal)?;
    let mut answer = summary.with_request(request).with_network(network);
    if let Some(baseline) = whole.as_ref().and_then(flowfront_io::Answer::baseline) {
        answer = answer.with_baseline(baseline.clone());
    }
    if let Some(front) = front_of(answer.outcome_mut()) {
        let priced = whole.iter().flat_map(|whole| whole.outcome().points());
        front.points.iter_mut().zip(priced).for_each(|(point, priced)| point.prices.clone_from(&priced.prices));
        front.frozen = frozen;
        let mut planned = plans.into_iter().flatten().zip(&mut front.points);
        planned.try_for_each(|(plan, point)| plan.give(point)).map_err(refusal)?;
    }
    let answer = Answer::from(answer);
    *lock(&answer.warnings) = warnings;
    Ok(answer)
}
