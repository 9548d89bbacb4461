//! Seeded random plants, each written in a random layout among tables that do not matter.

use flowbound::{Objective, Value};
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::workbooks::book;
use crate::*;

const STAGES: [&str; 4] = ["Weld", "Grind", "Coat", "Assemble"];
const PRODUCTS: [&str; 3] = ["Gate", "Rail", "Post"];
const IRRELEVANT: [(&str, &str); 5] = [
    ("Stock", "Product,Qty,Reserved\nGate,40,2\nRail,70,9"),
    ("Costs", "Product,Weld,Grind\nGate,1.5,2.5\nRail,3.5,4.5"),
    ("Customers", "Customer,Town,Discount\nAnn,Leeds,5\nBob,York,7"),
    ("Last week", "Job,Stage,Machine,Start,End\nX,Weld,Weld 1,0,5"),
    ("Sheet9", "Ask Ann about the new booth"),
];

struct Plant {
    widths: Vec<usize>,
    /// The minutes of a piece, by product and stage.
    times: Vec<Vec<u32>>,
    /// Each order's product, quantity and due time.
    orders: Vec<(usize, u32, u32)>,
}

impl Plant {
    fn random(rng: &mut ChaCha8Rng) -> Self {
        let widths: Vec<_> = (0..rng.random_range(2..5)).map(|_| rng.random_range(1..4)).collect();
        let times =
            PRODUCTS.map(|_| widths.iter().map(|_| rng.random_range(1..30)).collect()).to_vec();
        let order =
            |_| (rng.random_range(0..3), rng.random_range(1..20), rng.random_range(50..900));
        Self { widths, times, orders: (0..5).map(order).collect() }
    }

    fn machines(&self) -> impl Iterator<Item = (usize, String)> {
        let of_stage =
            |(i, &width): (usize, _)| (1..=width).map(move |k| (i, format!("{} {k}", STAGES[i])));
        self.widths.iter().enumerate().flat_map(of_stage)
    }

    fn instance(&self) -> Instance {
        let mut shop = Instance::builder();
        for (j, &(product, quantity, due)) in self.orders.iter().enumerate() {
            for (i, machine) in self.machines() {
                shop.add(
                    &format!("PO{j}"),
                    STAGES[i],
                    &machine,
                    (self.times[product][i] * quantity).into(),
                )
                .unwrap();
            }
            shop.due(&format!("PO{j}"), Value::from(due as i32)).unwrap();
        }
        shop.objective(Objective::Tardiness);
        shop.build().unwrap()
    }

    fn sheets(&self, rng: &mut ChaCha8Rng) -> Vec<(&'static str, String)> {
        let mut pick = |words: &[&'static str]| *words.choose(rng).unwrap();
        let (product, stage) =
            (pick(&["Product", "sku", "ITEM"]), pick(&["Stage", "operation", "Process"]));
        let (time, machine) = (
            pick(&["Minutes per unit", "time (min/pc)", "run_min_per_piece"]),
            pick(&["Machine", "resource_id"]),
        );
        let mut orders = format!(
            "{}{},{product},{},{}",
            pick(&["", "Week 9\n\n"]),
            pick(&["Order", "order_id", "Job No."]),
            pick(&["Qty", "order_quantity"]),
            pick(&["Due (min)", "deadline_min"])
        );
        for (j, (product, quantity, due)) in self.orders.iter().enumerate() {
            orders += &format!("\nPO{j},{},{quantity},{due}", PRODUCTS[*product]);
        }
        let stages = || STAGES[..self.widths.len()].iter().enumerate();
        let rows = |row: &dyn Fn(&str, &[u32]) -> String| {
            PRODUCTS
                .iter()
                .zip(&self.times)
                .map(|(name, times)| row(name, times))
                .collect::<String>()
        };
        let list = self.machines().fold(format!("{machine},{stage}"), |list, (i, name)| {
            format!("{list}\n{name},{}", STAGES[i])
        });
        let routing = match pick(&["machines", "stages", "wide", "machines alone"]) {
            "machines" => {
                format!("{product},{stage},{machine},{time}")
                    + &rows(&|name, times| {
                        self.machines()
                            .map(|(i, own)| format!("\n{name},{},{own},{}", STAGES[i], times[i]))
                            .collect()
                    })
            }
            "machines alone" => {
                format!("{product},{machine},{time}")
                    + &rows(&|name, times| {
                        self.machines()
                            .map(|(i, own)| format!("\n{name},{own},{}", times[i]))
                            .collect()
                    })
            }
            "stages" => {
                format!("{product},Seq,{stage},{time}")
                    + &rows(&|name, times| {
                        stages()
                            .rev()
                            .map(|(i, own)| format!("\n{name},{}0,{own},{}", i + 1, times[i]))
                            .collect()
                    })
            }
            _ => {
                stages().fold(product.to_string(), |header, (_, own)| {
                    format!("{header},{own} (min/pc)")
                }) + &rows(&|name, times| {
                    times.iter().fold(format!("\n{name}"), |row, time| format!("{row},{time}"))
                })
            }
        };
        vec![
            (pick(&["Orders", "demand", "Sheet1"]), orders),
            (pick(&["Routings", "Times", "Sheet2"]), routing),
            (pick(&["Machines", "Sheet3"]), list),
        ]
    }
}

#[test]
fn a_plant_reads_the_same_in_every_layout() {
    for seed in 0..80 {
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        let plant = Plant::random(rng);
        let own = plant.sheets(rng);
        let mut sheets: Vec<_> = own.iter().map(|(name, table)| (*name, table.as_str())).collect();
        sheets.extend(IRRELEVANT.iter().filter(|_| rng.random_bool(0.5)));
        sheets.shuffle(rng);
        let read =
            parse_instance(&book(&sheets), "plant", &auto().with_objective(Objective::Tardiness));
        let read = read.unwrap_or_else(|error| panic!("seed {seed}: {error}\n{sheets:?}"));
        assert!(
            *read.instance() == plant.instance(),
            "seed {seed}: {}\n{sheets:?}",
            show(read.instance())
        );
    }
}
