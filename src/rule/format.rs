//! A rule file as RON spells it.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

/// The cases of a mirror by name, each a list such as `F = sin, G = cos, s = 1`.
pub type MirrorRecord = BTreeMap<String, String>;

/// A whole file. `R` is [`RuleRecord`], or raw text where each rule is to be read and located on its own.
#[derive(Clone, Deserialize, Serialize)]
#[serde(deny_unknown_fields, rename = "Rules")]
pub struct FileRecord<R> {
    #[serde(default = "first_version")]
    pub version: u32,
    #[serde(default)]
    pub mirrors: BTreeMap<String, MirrorRecord>,
    #[serde(default)]
    pub abbreviations: Vec<String>,
    #[serde(default)]
    pub functions: Vec<FunctionRecord>,
    pub rules: Vec<R>,
}

/// All that is known of a function. `docs/functions.md` explains the fields.
#[derive(Clone, Deserialize, Serialize)]
#[serde(deny_unknown_fields, rename = "Function")]
pub struct FunctionRecord {
    pub call: String,
    #[serde(default)]
    pub doc: String,
    #[serde(default)]
    pub rank: Rank,
    #[serde(default)]
    pub derivatives: BTreeMap<String, String>,
    #[serde(default)]
    pub value: String,
    #[serde(default)]
    pub odd: String,
    #[serde(default)]
    pub even: String,
    #[serde(default)]
    pub exact: Vec<String>,
    #[serde(default)]
    pub real: String,
    #[serde(default)]
    pub positive: String,
    #[serde(default)]
    pub never_zero: bool,
    #[serde(default)]
    pub cuts: Vec<String>,
    #[serde(default)]
    pub poles: Vec<String>,
    #[serde(default)]
    pub integer_poles: Vec<String>,
    #[serde(default)]
    pub phases: Vec<String>,
    #[serde(default)]
    pub transitions: Vec<String>,
    #[serde(default)]
    pub impulse: bool,
    #[serde(default)]
    pub near: Vec<String>,
    #[serde(default)]
    pub spellings: Vec<String>,
    #[serde(default)]
    pub typeset: String,
}

impl FunctionRecord {
    pub(crate) fn name(&self) -> &str {
        self.call.split('(').next().unwrap_or_default().trim()
    }
}

/// How far a function is from the elementary ones. An answer of lower rank wins, whatever its size.
#[derive(Clone, Copy, Debug, Default, Deserialize, Serialize, PartialEq, Eq)]
pub enum Rank {
    Elementary,
    #[default]
    Special,
    Hypergeometric,
    Appell,
}

fn first_version() -> u32 {
    1
}

#[derive(Clone, Deserialize, Serialize)]
#[serde(deny_unknown_fields, rename = "Rule")]
pub struct RuleRecord {
    pub name: String,
    #[serde(default)]
    pub doc: String,
    #[serde(default)]
    pub formulas: Vec<String>,
    #[serde(default)]
    pub mirror: String,
    #[serde(default)]
    pub stage: Stage,
    #[serde(default)]
    pub decisive: bool,
    pub from: String,
    #[serde(default)]
    pub when: Vec<String>,
    pub to: String,
    #[serde(default)]
    pub examples: Vec<String>,
    #[serde(default)]
    pub method: Method,
    #[serde(default)]
    pub working: Vec<String>,
    #[serde(default)]
    pub via: String,
    #[serde(default)]
    pub back: Vec<String>,
}

/// What a calculus course calls a step. A rule with any method but `Other` is for the textbook mode alone.
#[derive(Clone, Copy, Debug, Default, Deserialize, Serialize, PartialEq, Eq)]
pub enum Method {
    #[default]
    Other,
    Table,
    Linearity,
    Rewrite,
    Substitution,
    Parts,
    TrigIdentity,
    TrigSubstitution,
    HalfAngle,
    CompleteSquare,
    LongDivision,
    PartialFractions,
    Reduction,
    Evaluate,
    Limit,
}

/// When a rule is tried. For an integral, a stage opens only if those before it have not solved it.
#[derive(Clone, Copy, Debug, Default, Deserialize, Serialize, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stage {
    /// Closed forms. For an identity, this default stands for `Simplify`.
    #[default]
    Closed,
    /// Linearity, and bringing an integrand to the form that other rules expect.
    Prepare,
    /// Recurrences, and other steps to a simpler integral of the same kind.
    Reduce,
    /// Splitting an integrand into simpler terms.
    Decompose,
    /// A change of variable.
    Substitute,
    /// Rewriting an integrand in another family's terms.
    Transform,
    /// Integration by parts.
    Parts,
    /// Multiplying out.
    Expand,
    /// Methods that are slow, or give large answers.
    LastResort,
    /// Reductions for what nothing else solves. A partial result follows them.
    LateReduce,
    /// Tried only when preferred.
    OnRequest,
    /// Improves one term of an antiderivative, up to a constant.
    Finish,
    /// Closes the jumps of a finished answer. Each rule is applied once, to the whole.
    Join,
    /// An identity that defines a function, and is applied wherever the function occurs.
    Definition,
    /// An identity for every expression and answer.
    Simplify,
    /// An identity that may lengthen a term, tried on expressions but not on answers.
    Explore,
}
