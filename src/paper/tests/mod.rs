mod goals;
mod milp;
mod relaxation;
mod second_opinion;
