//! What the page asks. `web/src/engine/protocol.ts` is the other side, and gives the form of each reply.

use serde::Deserialize;
use serde_json::Value;

use crate::problem::Problem;
use crate::rules::Rules;

#[derive(Deserialize)]
pub struct Request {
    rules: Rules,
    task: Task,
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum Task {
    Read(Problem),
    Solve(Problem),
    Typeset(Vec<String>),
    List,
    Load,
    Check(usize),
}

impl Request {
    pub fn answer(&self) -> Value {
        let rules = self.rules.load();
        match &self.task {
            Task::Read(problem) => problem.read(rules.set).unwrap_or_default().into(),
            Task::Solve(problem) => problem.solve(rules),
            Task::Typeset(formulas) => rules.typeset(formulas),
            Task::List => rules.list(),
            Task::Load => rules.summary(),
            Task::Check(index) => rules.check(*index),
        }
    }
}
