//! Names one of the plans that a result holds.

use std::borrow::Cow;
use std::fmt;
use std::str::FromStr;

use flowfront::{Error, Flag, Result, message};

use crate::Answer;

/// One of a result's plans. Parses from a point's number, counted from 1, or from `baseline` or `improved`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Plan {
    /// The point at this index.
    Point(usize),
    /// Today's plan.
    Baseline,
    /// The best plan that is no worse than the baseline in any criterion.
    Improved,
}

impl FromStr for Plan {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match (text.trim().to_lowercase().as_str(), text.trim().parse::<usize>()) {
            ("baseline", _) => Ok(Self::Baseline),
            ("improved", _) => Ok(Self::Improved),
            (_, Ok(number @ 1..)) => Ok(Self::Point(number - 1)),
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
            Self::Improved => f.write_str("the improved plan"),
        }
    }
}

impl Answer {
    /// An answer that holds `plan` as a point, and that point's index.
    #[doc(hidden)]
    pub fn plan(&self, plan: Plan) -> Result<(Cow<'_, Self>, usize)> {
        match plan {
            Plan::Point(index) => self.check_point(Some(index)).map(|()| (Cow::Borrowed(self), index)),
            _ => Err(Error::usage("the result has no baseline")
                .with_mend(message!("solve again with {}", Flag::set("baseline", "FILE")))),
        }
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
