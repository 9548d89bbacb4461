mod milp;
mod relaxation;
