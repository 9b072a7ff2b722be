//! The arguments that state a problem, shared by the solving commands.

use flowfront_io::Options;

const CRITERIA: &str = "Criteria in priority order: cost, max:profit, fixed:toll, reliability:works, bottleneck:hours, \
    max:amount, or sums such as total=cost+open:rent [default: every numeric column, minimised]";
const TERMS: &str = "\
Commas separate criteria. Each reads [max:][NAME=]TERM+TERM..., and a term may have a factor: 10*cost.
  cost           a column of the arcs, for each unit of flow
  fixed:build    a column of the arcs, once if the arc carries anything
  node:handling  a column of the nodes, for each unit of throughput
  open:rent      a column of the nodes, once if the node has throughput
  short:penalty  a column of the nodes, for each unit of unmet demand";

#[derive(clap::Args)]
#[command(next_help_heading = "Problem")]
pub struct ProblemArgs {
    #[arg(long, value_name = "LIST", help = CRITERIA, long_help = format!("{CRITERIA}\n\n{TERMS}"))]
    criteria: Vec<String>,
    /// The node to start at
    #[arg(long, value_name = "NODE", allow_negative_numbers = true)]
    from: Option<String>,
    /// The node to end at
    #[arg(long, value_name = "NODE", allow_negative_numbers = true)]
    to: Option<String>,
    /// A limit on a criterion, a column or a sum of terms, such as 'co2<=500' or 'open:sites<=3'; repeatable
    #[arg(long, value_name = "LIMIT")]
    limit: Vec<String>,
    /// Let every arc be used either way
    #[arg(long)]
    undirected: bool,
}

impl ProblemArgs {
    pub fn into_options(self) -> Options {
        let mut options = Options::default();
        options.criteria = self.criteria.iter().flat_map(|list| Options::split_criteria(list)).collect();
        options.from = self.from;
        options.to = self.to;
        options.limit = self.limit;
        options.undirected = self.undirected;
        options
    }
}

#[derive(clap::Args)]
#[command(next_help_heading = "Problem")]
pub struct FlowArgs {
    #[command(flatten)]
    problem: ProblemArgs,
    /// Ship this much from --from to --to, as much as possible, or however much is best
    ///
    /// Without --from and --to, max and free are a total over the nodes, whose supplies and demands are then upper
    /// limits.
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

#[derive(clap::Args)]
pub struct BestFlowArgs {
    /// Minimise a weighted sum of the criteria, or of the goals' misses; ties go by priority
    #[arg(long, value_name = "LIST", value_delimiter = ',', allow_hyphen_values = true)]
    weights: Vec<String>,
    /// A soft limit, such as 'co2<=500', whose miss is minimised; repeatable, in priority order
    #[arg(long, value_name = "LIMIT")]
    goal: Vec<String>,
    #[command(flatten)]
    flow: FlowArgs,
}

impl BestFlowArgs {
    pub fn into_options(self) -> Options {
        let mut options = self.flow.into_options();
        options.weights = self.weights;
        options.goal = self.goal;
        options
    }
}
