//! The full model and the subproblems as files for a reader or another solver.

use std::fmt::Write;
use std::sync::Arc;

use super::model::{FullModel, Grid, Target, TooLarge, check_size};
use super::relaxation::Multipliers;
use crate::bounds::Prices;
use crate::exact::horizon_for;
use crate::highs::{Program, model_text};
use crate::run::{Method, Variant};
use crate::search::first_plan;
use crate::shop::{Instance, Objective, Rule, Tick};

/// The most characters of a name in a file's legend. Some readers limit the length of a line.
const NAME_LENGTH: usize = 200;

/// A file format for a [`Model`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ModelFormat {
    /// The CPLEX LP format, which reads like the mathematics.
    Lp,
    /// The free MPS format.
    Mps,
}

/// Why a [`Model`] cannot be written.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ModelError {
    /// The shop has no stage of this number.
    #[error("the shop has no stage number {0}, counting from 0")]
    NoSuchStage(usize),
    /// The multipliers are too few, too many or out of range; this says what is expected.
    #[error("multipliers must be {0}")]
    Multipliers(String),
    /// The model would not fit in memory.
    #[error(
        "this shop is too large to write as a model: it would have {size} terms, and the limit is {limit}"
    )]
    #[non_exhaustive]
    TooLarge {
        /// About how many terms it would have.
        size: u64,
        /// The most terms that are written.
        limit: u64,
    },
    /// The model has no rows for one of the shop's rules.
    #[error("{}", match Method::Milp.models(*.rule) {
        true => format!("a subproblem cannot hold {}, which this shop has; the full model can", .rule),
        false => format!("the model cannot hold {}, which this shop has; the methods {} solve such shops", .rule, Method::listed_for(*.rule)),
    })]
    #[non_exhaustive]
    Unsupported {
        /// The rule.
        rule: Rule,
    },
    /// A subproblem is asked of a shop whose goal is not the makespan.
    #[error(
        "a subproblem is for the makespan, and not for {objective}; the full model holds any goal"
    )]
    #[non_exhaustive]
    UnsupportedGoal {
        /// The shop's goal.
        objective: Objective,
    },
    /// HiGHS, which writes the file, failed.
    #[error("{0}")]
    Highs(String),
}

#[derive(Clone, Debug)]
enum Kind {
    Full { tightened: bool },
    Subproblem { stage: usize, variant: Variant, multipliers: Vec<f64> },
}

/// One of the paper's MILPs for an instance, in the user's unit of time.
///
/// ```
/// use flowbound::{Instance, Model, ModelFormat};
///
/// let mut shop = Instance::builder();
/// shop.add("Table", "Cut", "Saw", 12.into())?.add("Chair", "Cut", "Saw", 6.into())?;
/// let text = Model::full(&shop.build()?).to_text(ModelFormat::Lp)?;
/// assert!(text.contains("r5(1,1,2)"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Model<'a> {
    instance: &'a Instance,
    kind: Kind,
}

impl<'a> Model<'a> {
    /// Rows (1)–(9) for the shop's goal, with `M` taken from a quick schedule. Of the rules,
    /// they hold releases and transfers.
    pub fn full(instance: &'a Instance) -> Self {
        Self { instance, kind: Kind::Full { tightened: false } }
    }

    /// The full model with time windows, an `M` per pair, load rows and symmetry breaking.
    pub fn tightened(instance: &'a Instance) -> Self {
        Self { instance, kind: Kind::Full { tightened: true } }
    }

    /// The subproblem of a stage, counted from 0, with the ordering rows (20)–(25).
    ///
    /// The multipliers `u_ij` are from 0 to 1,000: one for all, one for each stage but the last,
    /// or one for each job of each of those stages.
    pub fn subproblem(
        instance: &'a Instance,
        stage: usize,
        variant: Variant,
        multipliers: &[f64],
    ) -> Self {
        Self {
            instance,
            kind: Kind::Subproblem { stage, variant, multipliers: multipliers.into() },
        }
    }

    /// The file's text. Variables and rows are named by numbers, which its first comments explain.
    pub fn to_text(&self, format: ModelFormat) -> Result<String, ModelError> {
        let (extension, comment) = match format {
            ModelFormat::Lp => ("lp", '\\'),
            ModelFormat::Mps => ("mps", '*'),
        };
        let stages = self.instance.shop().stages();
        let covered = match self.kind {
            Kind::Subproblem { stage, .. } if stage >= stages => {
                return Err(ModelError::NoSuchStage(stage));
            }
            Kind::Subproblem { stage, .. } => stage..stage + 1,
            Kind::Full { .. } => 0..stages,
        };
        let method =
            if matches!(self.kind, Kind::Full { .. }) { Method::Milp } else { Method::LrSp };
        if let Some(rule) = method.refusal(self.instance) {
            return Err(ModelError::Unsupported { rule });
        }
        let objective = self.instance.objective();
        if !method.minimises(objective) {
            return Err(ModelError::UnsupportedGoal { objective });
        }
        check_size(self.instance.shop(), covered.clone())
            .map_err(|TooLarge { size, limit }| ModelError::TooLarge { size, limit })?;
        let shop = Arc::new(self.instance.shop().clone());
        // Under these rules, one job after another is always a schedule.
        let first = first_plan(&shop, &Prices::by_stage(&shop), &|| false);
        let worst = || shop.goal.score(&vec![shop.total_time() as Tick; shop.jobs()]);
        let score = first.map_or_else(worst, |plan| plan.score());
        let horizon = horizon_for(&shop, score);
        let grid = Grid::exact(&shop).in_units_of(self.instance.time_of(1));
        let mut program = Program::named();
        let title = match &self.kind {
            &Kind::Full { tightened } => {
                let target = Target::stated(&grid, score, |j| self.instance.weight(j).as_f64());
                FullModel::add(&mut program, &grid, &target, tightened);
                format!("The full model{}", if tightened { ", tightened" } else { "" })
            }
            Kind::Subproblem { stage, variant, multipliers } => {
                let u = self.spread(multipliers)?;
                u.subproblem(&grid, *stage, *variant, horizon).add(&mut program, true);
                format!("The subproblem of stage {}, {variant} variant", stage + 1)
            }
        };
        let rows =
            model_text(program, extension).map_err(|error| ModelError::Highs(error.to_string()))?;
        let title = format!("{title}, with H = {}.", self.instance.time_of(horizon));
        let mut text = String::new();
        for line in std::iter::once(title).chain(self.legend(covered)) {
            // Writing to a string cannot fail.
            let _ = writeln!(text, "{comment} {line}");
        }
        Ok(text + &rows)
    }

    /// A multiplier for each job between each two stages.
    fn spread(&self, given: &[f64]) -> Result<Multipliers, ModelError> {
        let (jobs, gaps) = (self.instance.jobs().len(), self.instance.stages().len() - 1);
        if !given.iter().all(|u| (0.0..=1e3).contains(u)) {
            return Err(ModelError::Multipliers("from 0 to 1000".into()));
        }
        let Some(repeats) = [(1, gaps * jobs), (gaps, jobs), (gaps * jobs, 1)]
            .into_iter()
            .find_map(|(count, repeats)| (count == given.len()).then_some(repeats))
        else {
            return Err(ModelError::Multipliers(format!(
                "one number, or {gaps} (one for each stage but the last), or {} (one for each job there)",
                gaps * jobs
            )));
        };
        Ok(Multipliers(given.iter().flat_map(|&u| std::iter::repeat_n(u, repeats)).collect()))
    }

    fn legend(&self, stages: std::ops::Range<usize>) -> Vec<String> {
        let mut lines = Vec::from(
            [
                "Row r5 is the paper's (5), and so on. i is a stage, j < l are jobs, k is a machine.",
                "C(i,j): when j ends. X(i,j,k): j is on k. W(i,j,l): one machine. Y(i,j,l): l goes first.",
            ]
            .map(String::from),
        );
        let cost = match self.instance.objective() {
            Objective::Makespan => None,
            Objective::Tardiness => Some("T(j): by how much j is late"),
            Objective::LateJobs => Some("U(j): j is late"),
            Objective::MaxTardiness => Some("Tmax: the most by which a job is late"),
            Objective::FlowTime => Some("F(j): the time from j's release to its end"),
        };
        lines
            .extend(cost.map(|cost| format!("The goal is {}. {cost}.", self.instance.objective())));
        if self.instance.shop().rules.has(Rule::Transfers) {
            lines.push(
                "r4(i,j,h,k), closed(i,j,h,k): j's way from machine h to machine k of stage i."
                    .into(),
            );
        }
        let named =
            |what: &str, (index, name)| format!("{what} {}: {}", index + 1_usize, quoted(name));
        lines.extend(self.instance.jobs().enumerate().map(|job| named("job", job)));
        for (i, name) in self.instance.stages().enumerate().filter(|(i, _)| stages.contains(i)) {
            lines.push(named("stage", (i, name)));
            lines.extend(self.instance.machines(i).enumerate().map(|k| named("  machine", k)));
        }
        lines
    }
}

/// A name on one short line, with no character that could end a comment or steer a terminal.
fn quoted(name: &str) -> String {
    let mut text: String = name.chars().flat_map(char::escape_debug).collect();
    if let Some((cut, _)) = text.char_indices().find(|&(at, _)| at >= NAME_LENGTH) {
        text.replace_range(cut.., "...");
    }
    format!("\"{text}\"")
}
