//! Names one of the plans that a result holds.

use std::borrow::Cow;
use std::fmt;
use std::str::FromStr;

use flowfront::{Error, Flag, Front, Outcome, Result, message};

use crate::Answer;

/// One of a result's plans. Parses from a point's number, `baseline`, `improved`, or `improved:2` for the second
/// criterion. These numbers count from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Plan {
    /// The point at this index.
    Point(usize),
    /// Today's plan.
    Baseline,
    /// Of the plans that are no worse than the baseline in any criterion, the best in the criterion at this index.
    Improved(usize),
}

impl FromStr for Plan {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let word = text.trim().to_lowercase();
        let number = word.strip_prefix("improved:").unwrap_or(&word);
        match (word.as_str(), number.parse::<usize>()) {
            ("baseline", _) => Ok(Self::Baseline),
            ("improved", _) => Ok(Self::Improved(0)),
            (word, Ok(at @ 1..)) => Ok(if word == number { Self::Point(at - 1) } else { Self::Improved(at - 1) }),
            _ => Err(Error::usage(format!("{text:?} is no plan"))
                .with_mend("give baseline, improved or a whole number; they count from 1")),
        }
    }
}

impl fmt::Display for Plan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Point(index) => write!(f, "point {}", index + 1),
            Self::Baseline => f.write_str("the baseline"),
            Self::Improved(0) => f.write_str("the improved plan"),
            Self::Improved(at) => write!(f, "the plan improved in criterion {}", at + 1),
        }
    }
}

impl Plan {
    /// The text that parses to it.
    pub(crate) fn spelling(self) -> String {
        match self {
            Self::Point(index) => (index + 1).to_string(),
            Self::Baseline => "baseline".into(),
            Self::Improved(0) => "improved".into(),
            Self::Improved(at) => format!("improved:{}", at + 1),
        }
    }
}

impl Answer {
    /// An answer that holds `plan` as a point, and that point's index.
    #[doc(hidden)]
    pub fn plan(&self, plan: Plan) -> Result<(Cow<'_, Self>, usize)> {
        let (point, subject) = match (plan, self.baseline()) {
            (Plan::Point(index), _) => return self.check_point(Some(index)).map(|()| (Cow::Borrowed(self), index)),
            (_, None) => {
                let mend = message!("solve again with {}", Flag::set("baseline", "FILE"));
                return Err(Error::usage("the result has no baseline").with_mend(mend));
            }
            (Plan::Improved(at), _) if at >= self.criteria.len() => {
                return Err(Error::usage(format!("there is no criterion {} to improve", at + 1)));
            }
            (Plan::Improved(at), Some(baseline)) => {
                let none = || Error::usage("no plan was found that is as good as the baseline in every criterion");
                (baseline.gains.get(at).ok_or_else(none)?, format!("The baseline improved in {}", self.titles()[at]))
            }
            (Plan::Baseline, Some(baseline)) => (&baseline.point, "The baseline".into()),
        };
        let mut alone = self.with_outcome(Outcome::Complete(Front::new(vec![point.clone()])));
        (alone.subject, alone.baseline) = (Some(subject), self.baseline.clone());
        alone.check_point(Some(0))?;
        Ok((Cow::Owned(alone), 0))
    }

    pub(crate) fn check_point(&self, point: Option<usize>) -> Result<()> {
        match (point, self.outcome.points().len()) {
            (None, _) => Ok(()),
            (_, 0) => Err(Error::usage(format!("the result is {} and has no points", self.outcome.status()))),
            (Some(index), count) if index >= count => {
                let mend = format!("the result has {count} point{}", if count == 1 { "" } else { "s" });
                Err(Error::usage(format!("there is no point {}", index + 1)).with_mend(mend))
            }
            _ if self.network.is_none() => {
                let mend = message!("solve again without {}", Flag::set("flows", "none"));
                Err(Error::usage("the result holds no plans").with_mend(mend))
            }
            _ => Ok(()),
        }
    }
}
