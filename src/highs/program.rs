//! A good_lp model in the making.

use std::collections::HashMap;
use std::fmt::Arguments;

use good_lp::{Constraint, Expression, ProblemVariables, SolverModel, Variable, variable};

use super::wrapper::{Highs, HighsError};

/// Variables, rows and an objective to minimise.
#[derive(Default)]
pub(crate) struct Program {
    variables: ProblemVariables,
    columns: Columns,
    rows: Vec<Constraint>,
    pub objective: Expression,
    /// A value for every column, or none.
    start: Vec<f64>,
    /// The names of the columns and of the rows. Only a model that is written has them.
    names: Option<[Vec<String>; 2]>,
}

/// Where HiGHS keeps each variable: good_lp passes them on in the order of their creation.
#[derive(Default)]
pub(crate) struct Columns(HashMap<Variable, usize>);

impl Columns {
    pub fn of(&self, variable: Variable) -> usize {
        self.0[&variable]
    }
}

impl Program {
    /// A program that keeps the names of its columns and rows.
    pub fn named() -> Self {
        Self { names: Some(Default::default()), ..Self::default() }
    }

    /// The name of the first column, if names are kept.
    pub fn first_name(&self) -> Option<&str> {
        self.names.as_ref()?[0].first().map(String::as_str)
    }

    pub fn binary(&mut self, name: Arguments) -> Variable {
        self.column(name, variable().binary())
    }

    pub fn continuous(&mut self, name: Arguments, least: f64, most: f64) -> Variable {
        self.column(name, variable().min(least).max(most))
    }

    fn column(&mut self, name: Arguments, definition: good_lp::VariableDefinition) -> Variable {
        if let Some([columns, _]) = &mut self.names {
            columns.push(name.to_string());
        }
        let variable = self.variables.add(definition);
        self.columns.0.insert(variable, self.columns.0.len());
        variable
    }

    pub fn row(&mut self, name: Arguments, row: Constraint) {
        if let Some([_, rows]) = &mut self.names {
            rows.push(name.to_string());
        }
        self.rows.push(row);
    }

    /// Sets a variable's value in the start; the others are 0. Call it after the last variable is made.
    pub fn start_at(&mut self, variable: Variable, value: f64) {
        self.start.resize(self.variables.len(), 0.0);
        self.start[self.columns.of(variable)] = value;
    }

    /// Hands the model over to HiGHS.
    pub fn load(self) -> Result<(Highs, Columns), HighsError> {
        let is_integer = self.variables.iter_variables_with_def().any(|(_, def)| def.is_integer());
        let problem = self.variables.minimise(self.objective).using(good_lp::highs);
        let model = problem.with_all(self.rows).try_into_inner().map_err(HighsError::new)?;
        let mut highs = Highs::new(model, is_integer)?;
        if !self.start.is_empty() {
            highs.start_from(&self.start)?;
        }
        if let Some([columns, rows]) = &self.names {
            highs.name(columns, rows)?;
        }
        Ok((highs, self.columns))
    }
}
