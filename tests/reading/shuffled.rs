//! Seeded random shops, saved in random ways.

use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::*;

type Table = Vec<Vec<String>>;

/// The machines, as stage and name, and each job's time on each. An empty time is none.
fn random_shop(rng: &mut ChaCha8Rng) -> (Vec<[String; 2]>, Table) {
    let mut machines = Vec::new();
    for stage in 0..rng.random_range(2..5) {
        let width = rng.random_range(1..4);
        machines
            .extend((0..width).map(|k| [format!("Stage {}", 4 * stage + 1), format!("Unit {k}")]));
    }
    let times = (0..rng.random_range(1..7)).map(|j| {
        let time = |k| {
            let is_given = j == 0 || k == 0 || rng.random_bool(0.7);
            let time = f64::from(rng.random_range(1..4000)) / 4.0;
            if is_given { time.to_string() } else { String::new() }
        };
        (0..machines.len()).map(time).collect()
    });
    let times = times.collect();
    (machines, times)
}

fn save(table: &Table, rng: &mut ChaCha8Rng) -> String {
    let (delimiter, mark) =
        *[(",", "."), (";", ","), (";", "."), ("\t", ","), ("\t", ".")].choose(rng).unwrap();
    let quote = *["", "\""].choose(rng).unwrap();
    let ending = *["\n", "\r\n", "\n\n"].choose(rng).unwrap();
    let title = *["", "Plan, week 14\n\n", "\u{feff}"].choose(rng).unwrap();
    let line = |row: &Vec<String>| {
        let cells = row.iter().map(|cell| format!("{quote}{}{quote}", cell.replace('.', mark)));
        cells.collect::<Vec<_>>().join(delimiter) + ending
    };
    title.to_string() + &table.iter().map(line).collect::<String>()
}

#[test]
fn every_layout_gives_the_same_times() {
    for seed in 0..200 {
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        let (machines, times) = random_shop(rng);
        let job = |j: usize| format!("Order {}", j + 1);
        let row = |first: String, rest: Vec<String>| [vec![first], rest].concat();

        let mut long: Table = Vec::new();
        for (j, times) in times.iter().enumerate() {
            let cells = machines.iter().zip(times);
            long.extend(cells.map(|([stage, name], time)| {
                vec![time.clone(), name.clone(), job(j), stage.clone()]
            }));
        }
        long.shuffle(rng);
        long.insert(0, ["Time", "Machine", "Job", "Stage"].map(String::from).to_vec());
        let header = |first: &str, name: fn(&[String; 2]) -> String| {
            row(first.into(), machines.iter().map(name).collect())
        };
        let body = || times.iter().enumerate().map(|(j, times)| row(job(j), times.clone()));
        let slashed: Table =
            [header("", |pair| pair.join("/"))].into_iter().chain(body()).collect();
        let stacked = [header("", |pair| pair[0].clone()), header("", |pair| pair[1].clone())];
        let stacked: Table = stacked.into_iter().chain(body()).collect();
        let flip = |table: &Table| {
            (0..table[0].len()).map(|k| table.iter().map(|row| row[k].clone()).collect()).collect()
        };

        for table in [long, flip(&slashed), flip(&stacked), slashed, stacked] {
            let text = save(&table, rng);
            let shop = load(&text, &auto()).into_instance();
            let mut stages: Vec<_> = machines.iter().map(|pair| pair[0].as_str()).collect();
            stages.dedup();
            assert!(shop.stages().eq(stages) && shop.jobs().len() == times.len(), "{text}");
            for (j, times) in times.iter().enumerate() {
                for ([stage, name], time) in machines.iter().zip(times) {
                    let i = shop.stage_index(stage).unwrap();
                    let (j, k) =
                        (shop.job_index(&job(j)).unwrap(), shop.machine_index(i, name).unwrap());
                    assert_eq!(shop.time(j, i, k), time.parse().ok(), "{text}");
                }
            }
        }
    }
}
