//! The steps that every solving command shares: read, solve, write.

use std::sync::Arc;

use flowfront::{Command, Front, Network, Outcome, Problem, Scenario};
use flowfront_io::{Answer, Comparison, Options, Request};

use super::decide::{DecideArgs, Today, add_prices, warn_of_idle_changes};
use crate::exit::{Exit, Result, explain, report_stats, say};
use crate::input::InputArgs;
use crate::output::OutputArgs;
use crate::session::{Session, SessionArgs};

#[derive(clap::Args)]
pub struct CommonArgs {
    #[command(flatten)]
    pub input: InputArgs,
    #[command(flatten)]
    decide: DecideArgs,
    #[command(flatten)]
    pub output: OutputArgs,
    #[command(flatten)]
    session: SessionArgs,
    /// End as partial when the solver needs more memory than this [default: a share of what the process may have]
    #[arg(long, value_name = "MB", help_heading = "Run")]
    memory_limit: Option<u64>,
    /// Report the method, its work and the time of each phase, on standard error and in JSON
    #[arg(long, help_heading = "Run")]
    stats: bool,
}

/// All that was read for a question.
pub struct Prepared {
    pub problem: Problem,
    today: Today,
    /// The scenarios, and the network as it was read.
    scenarios: Option<(Vec<Scenario>, Arc<Network>)>,
}

impl CommonArgs {
    pub fn start(&self) -> Session {
        let mut session = self.session.start();
        session.wants_stats = self.stats;
        session
    }

    /// Reads the files and states the problem, unless the run was stopped first.
    pub fn prepare(
        &self,
        command: Command,
        mut options: Options,
        session: &mut Session,
    ) -> Result<(Request, Option<Prepared>)> {
        self.output.check()?;
        options.memory_limit = self.memory_limit;
        let mut request = Request::new(command, Vec::new(), self.input.reading(), options);
        request.reading.baseline.clone_from(&self.decide.baseline);
        request.reading.scenarios.clone_from(&self.decide.scenarios);
        let Some(loaded) = self.input.load(&request.reading, &session.control)? else {
            session.end_reading();
            return Ok((request, None));
        };
        request.files = loaded.files;
        let network = Arc::new(loaded.network);
        self.output.check_network(&network)?;
        let problem = request.options.problem(network.clone(), self.output.plan(&request)?)?;
        request.warnings(&problem).iter().for_each(|warning| say("warning", warning));
        let today = self.decide.today(&request, &problem)?;
        let scenarios = self.decide.scenarios(&request, &network)?.map(|scenarios| (scenarios, network));
        scenarios.iter().for_each(|(scenarios, _)| warn_of_idle_changes(scenarios, &problem));
        session.end_reading();
        Ok((request, Some(Prepared { problem, today, scenarios })))
    }

    pub fn ask(&self, command: Command, options: Options) -> Result<Exit> {
        let mut session = self.start();
        let (request, prepared) = self.prepare(command, options, &mut session)?;
        let control = &session.control;
        let Some(Prepared { problem, today, scenarios }) = prepared else {
            return self.write(&session, Answer::new(request, None, Outcome::Partial(Front::default())));
        };
        if let Some((scenarios, network)) = scenarios {
            let answers = request.compare(&network, scenarios, self.output.plan(&request)?, control)?;
            return self.write_comparison(&session, answers, &today);
        }
        if request.options.all_flows {
            let question = Answer::new(request, Some(&problem), Outcome::Complete(Front::default()));
            let question = today.beside(question, &problem, control)?;
            session.clear_bar();
            let run = |sink: &mut (dyn FnMut(_) + Send)| flowfront::front_streamed(&problem, control, sink);
            let (outcome, stats) = self.output.write_streamed(&question, &session, run)?;
            explain(&outcome);
            self.output.mention_baseline(&question);
            report_stats(stats);
            return Ok(Exit::of(&outcome));
        }
        let mut answer = Answer::new(request, Some(&problem), command.run(&problem, control)?);
        let priced = if self.output.prices { add_prices(&mut answer, &problem, control) } else { Ok(()) };
        // The plan is written even if it has no prices.
        match (self.write(&session, today.beside(answer, &problem, control)?)?, priced) {
            (Exit::Answered, Err(fault)) => Err(fault.into()),
            (exit, priced) => {
                priced.unwrap_or_else(|fault| say("warning", fault));
                Ok(exit)
            }
        }
    }

    /// Writes to standard output and to every file.
    pub fn write(&self, session: &Session, answer: Answer) -> Result<Exit> {
        let stats = session.end_solving();
        explain(answer.outcome());
        self.output.mention_baseline(&answer);
        let exit = Exit::of_answer(&answer);
        self.output.show(&answer.with_stats(stats.clone()), None)?;
        report_stats(stats);
        Ok(exit)
    }

    /// A scenario that has no plan is a result like any other, so the exit code is the base's unless one is partial.
    fn write_comparison(&self, session: &Session, solved: Vec<(Problem, Answer)>, today: &Today) -> Result<Exit> {
        let (mut answers, mut remarks) = (Vec::new(), Vec::new());
        for (problem, mut answer) in solved {
            if self.output.prices
                && let Err(fault) = add_prices(&mut answer, &problem, &session.control)
            {
                remarks.push(format!("{}: {fault}", answer.scenario().unwrap_or_default()));
            }
            answers.push(today.beside(answer, &problem, &session.control)?);
        }
        let stats = session.end_solving();
        remarks.iter().for_each(|remark| say("warning", remark));
        let unfinished = answers.iter().filter(|answer| Exit::of_answer(answer) == Exit::Partial).count();
        let exit = if unfinished > 0 { Exit::Partial } else { Exit::of_answer(&answers[0]) };
        match unfinished {
            0 => explain(answers[0].outcome()),
            _ => say(
                "partial",
                format!("the run was stopped with {unfinished} of {} scenarios unfinished", answers.len()),
            ),
        }
        self.output.mention_baseline(&answers[0]);
        // The last result records the whole run.
        let last = answers.pop().map(|last| last.with_stats(stats.clone()));
        self.output.compare(&Comparison::new(answers.into_iter().chain(last).collect())?)?;
        report_stats(stats);
        Ok(exit)
    }
}
