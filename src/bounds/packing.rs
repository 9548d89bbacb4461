//! Whether a stage's jobs can be shared among machines that each have a given room.

use super::budget::{Budget, Spent};
use super::{Cost, Prices};
use crate::shop::Tick;

/// A machine that can do a job.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Place {
    /// What the job costs there, beyond its cheapest machine.
    pub excess: Cost,
    pub machine: usize,
    pub time: Tick,
}

/// What a machine can still take.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Room {
    pub time: Tick,
    /// Whether one more job closes it.
    pub single: bool,
}

pub(super) struct Packing<'a> {
    prices: &'a Prices,
    /// Each job with its places by rising excess. Jobs that lose most by a second choice come first.
    jobs: Vec<(usize, Vec<Place>)>,
    /// By depth and machine: the shortest time of that job and those after it.
    shortest: Vec<Vec<Tick>>,
    /// By job: whether it is placed already, and so left out.
    pub placed: Vec<bool>,
    /// By job: its machine, once the jobs have been found to fit.
    pub machines: Vec<usize>,
    pub rooms: Vec<Room>,
}

impl<'a> Packing<'a> {
    pub fn new(
        prices: &'a Prices,
        mut jobs: Vec<(usize, Vec<Place>)>,
        count: usize,
        width: usize,
    ) -> Self {
        jobs.iter_mut().for_each(|(_, places)| places.sort_unstable());
        jobs.sort_by_key(|(j, places)| {
            std::cmp::Reverse((
                places.get(1).map_or(Cost::MAX, |place| place.excess),
                prices.least(*j),
            ))
        });
        let mut shortest = vec![vec![Tick::MAX; width]; jobs.len() + 1];
        for (depth, (_, places)) in jobs.iter().enumerate().rev() {
            shortest[depth] = shortest[depth + 1].clone();
            for place in places {
                shortest[depth][place.machine] = shortest[depth][place.machine].min(place.time);
            }
        }
        let (placed, machines) = (vec![false; count], vec![0; count]);
        Self {
            prices,
            jobs,
            shortest,
            placed,
            machines,
            rooms: vec![Room { time: 0, single: false }; width],
        }
    }

    /// Whether the jobs that are not placed fit in the rooms.
    pub fn fits(&mut self, budget: &mut Budget) -> Result<bool, Spent> {
        budget.spend(self.jobs.len() / 4)?;
        let room: Cost =
            self.rooms.iter().enumerate().map(|(k, room)| self.prices.cost(k, room.time)).sum();
        let left = self.jobs.iter().filter(|&&(j, _)| !self.placed[j]);
        self.place(0, room - left.map(|&(j, _)| self.prices.least(j)).sum::<Cost>(), budget)
    }

    /// `spare` is the price of all rooms, less the least cost of the jobs from `depth` on. It must
    /// pay for each job's excess, and for each room that no job that is left can use.
    fn place(&mut self, mut depth: usize, spare: Cost, budget: &mut Budget) -> Result<bool, Spent> {
        while self.jobs.get(depth).is_some_and(|&(j, _)| self.placed[j]) {
            depth += 1;
        }
        if depth == self.jobs.len() {
            return Ok(true);
        }
        budget.spend(self.rooms.len())?;
        let rooms = self.rooms.iter().zip(&self.shortest[depth]).enumerate();
        let useless = rooms.filter(|(_, (room, shortest))| room.time < **shortest);
        let usable =
            spare - useless.map(|(k, (room, _))| self.prices.cost(k, room.time)).sum::<Cost>();

        // Among places that cost the same, try the roomiest first: it keeps the loads level.
        let (rooms, places) = (&self.rooms, &mut self.jobs[depth].1);
        if places.len() > 1 && places[0].excess == places[1].excess {
            places.sort_unstable_by_key(|place| (place.excess, -rooms[place.machine].time));
        }
        for index in 0..places.len() {
            let Place { excess, machine, time } = self.jobs[depth].1[index];
            let room = self.rooms[machine];
            if excess > usable {
                break;
            } else if time > room.time {
                continue;
            }
            let lost = if room.single { room.time - time } else { 0 };
            self.rooms[machine].time -= time + lost;
            let fits =
                self.place(depth + 1, spare - excess - self.prices.cost(machine, lost), budget);
            self.rooms[machine] = room;
            if fits? {
                self.machines[self.jobs[depth].0] = machine;
                return Ok(true);
            }
        }
        Ok(false)
    }
}
