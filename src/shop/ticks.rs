//! An instance as the solvers see it: indices and whole numbers.

/// A time, counted in the largest step that divides every processing time.
pub(crate) type Tick = i64;

/// Processing times by stage `i`, job `j` and machine `k`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Shop {
    jobs: usize,
    widths: Vec<usize>,
    /// Per stage, a row per job. 0 marks a machine that cannot do the job.
    times: Vec<Vec<Tick>>,
    /// The least time of each operation, at [`Shop::op`]. 0 marks a skipped stage.
    least: Vec<Tick>,
}

impl Shop {
    /// Every stage needs a machine, and `times[i]` holds `jobs` rows of equal length.
    pub fn new(jobs: usize, times: Vec<Vec<Tick>>) -> Self {
        let widths: Vec<usize> = times.iter().map(|stage| stage.len() / jobs).collect();
        let least = (times.iter().zip(&widths))
            .flat_map(|(stage, &width)| stage.chunks(width))
            .map(|row| row.iter().copied().filter(|&p| p > 0).min().unwrap_or(0))
            .collect();
        Self { jobs, widths, times, least }
    }

    pub fn jobs(&self) -> usize {
        self.jobs
    }

    pub fn stages(&self) -> usize {
        self.widths.len()
    }

    /// The number of machines at stage `i`.
    pub fn width(&self, i: usize) -> usize {
        self.widths[i]
    }

    /// The length of an array that is indexed by [`Shop::op`].
    pub fn ops(&self) -> usize {
        self.least.len()
    }

    /// The number of operations that are not skipped.
    pub fn operations(&self) -> usize {
        self.least.iter().filter(|&&time| time > 0).count()
    }

    /// The number of jobs times the number of machines.
    pub fn cells(&self) -> usize {
        self.times.iter().map(Vec::len).sum()
    }

    /// The index of job `j`'s operation at stage `i`, skipped or not.
    pub fn op(&self, i: usize, j: usize) -> usize {
        i * self.jobs + j
    }

    /// Job `j`'s time on each machine of stage `i`; 0 where the machine cannot do it.
    pub fn row(&self, i: usize, j: usize) -> &[Tick] {
        let width = self.widths[i];
        &self.times[i][j * width..(j + 1) * width]
    }

    /// The machines that can do job `j` at stage `i`, each with its time.
    pub fn options(&self, i: usize, j: usize) -> impl Iterator<Item = (usize, Tick)> + Clone {
        (self.row(i, j).iter().copied().enumerate()).filter(|&(_, p)| p > 0)
    }

    /// Job `j`'s least time at stage `i`; 0 if it skips the stage.
    pub fn least(&self, i: usize, j: usize) -> Tick {
        self.least[self.op(i, j)]
    }

    pub fn visits(&self, i: usize, j: usize) -> bool {
        self.least(i, j) > 0
    }

    /// The jobs that do not skip stage `i`.
    pub fn visitors(&self, i: usize) -> impl Iterator<Item = usize> + Clone {
        (0..self.jobs).filter(move |&j| self.visits(i, j))
    }

    /// The total work with every operation on its slowest machine. No schedule without needless
    /// waiting is longer.
    pub fn total_work(&self) -> i128 {
        (self.times.iter().zip(&self.widths))
            .flat_map(|(stage, &width)| stage.chunks(width))
            .map(|row| i128::from(row.iter().copied().max().unwrap_or(0)))
            .sum()
    }

    /// For each machine of stage `i`, the first one with the same time for every job.
    pub fn twins(&self, i: usize) -> Vec<usize> {
        let mut first = std::collections::HashMap::new();
        let column =
            |k: usize| -> Vec<Tick> { (0..self.jobs).map(|j| self.row(i, j)[k]).collect() };
        (0..self.width(i)).map(|k| *first.entry(column(k)).or_insert(k)).collect()
    }
}
