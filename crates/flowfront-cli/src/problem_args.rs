//! The arguments that state a problem, shared by the solving commands.

use flowfront_io::Options;

#[derive(clap::Args)]
#[command(next_help_heading = "Problem")]
pub struct ProblemArgs {
    /// Criteria in priority order: cost, max:profit, fixed:toll, reliability:works, bottleneck:hours,
    /// max:amount [default: every numeric column, minimised]
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    criteria: Vec<String>,
    /// The node to start at
    #[arg(long, value_name = "NODE", allow_negative_numbers = true)]
    from: Option<String>,
    /// The node to end at
    #[arg(long, value_name = "NODE", allow_negative_numbers = true)]
    to: Option<String>,
    /// A limit on a criterion or any numeric column, such as 'co2<=500'; repeatable
    #[arg(long, value_name = "LIMIT")]
    limit: Vec<String>,
    /// Let every arc be used either way
    #[arg(long)]
    undirected: bool,
}

impl ProblemArgs {
    pub fn into_options(self) -> Options {
        let mut options = Options::default();
        options.criteria = rejoined(self.criteria);
        options.from = self.from;
        options.to = self.to;
        options.limit = self.limit;
        options.undirected = self.undirected;
        options
    }
}

/// A comma inside brackets, as in `Cost (EUR, net)`, is part of a name.
fn rejoined(pieces: Vec<String>) -> Vec<String> {
    let mut names = Vec::<String>::new();
    for piece in pieces {
        match names.last_mut() {
            Some(name) if name.matches(['(', '[']).count() > name.matches([')', ']']).count() => {
                *name = format!("{name},{piece}");
            }
            _ => names.push(piece),
        }
    }
    names
}

#[derive(clap::Args)]
#[command(next_help_heading = "Problem")]
pub struct FlowArgs {
    #[command(flatten)]
    problem: ProblemArgs,
    /// Ship this much from --from to --to, as much as possible, or however much is best
    #[arg(long, value_name = "N|max|free", allow_negative_numbers = true)]
    amount: Option<String>,
    /// Use whole-number flows
    #[arg(long)]
    integer: bool,
    /// Treat supplies and demands as upper limits, and ship the smaller total
    #[arg(long)]
    unbalanced: bool,
}

impl FlowArgs {
    pub fn into_options(self) -> Options {
        let mut options = self.problem.into_options();
        options.amount = self.amount;
        options.integer = self.integer;
        options.unbalanced = self.unbalanced;
        options
    }
}
