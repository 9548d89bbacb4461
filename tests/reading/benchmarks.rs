//! The layouts of the published benchmark sets, filled with our own numbers.

use flowbound::formats::{Layout, ReadErrorKind};

use crate::*;

const HYBRID: &str = "S1[M1,M2] S2[M1]; J1 4,4|7; J2 5,5|8; J3 6,6|9";
const FLOW: &str = "S1[M1] S2[M1]; J1 4|7; J2 5|8; J3 6|9";
const TAILLARD: &str =
    "number of jobs, number of machines, initial seed, upper bound and lower bound :\r
  3  2  12345  28  27\r\nprocessing times :\r\n 4 5 6\r\n 7 8 9\r\n";
const ORLIB: &str = " ++++++\n\n instance ours1\n\n ++++++\n Our 3x2 instance, the first\n 3 2\n 0 4 1 7\n 0 5 1 8\n 0 6 1 9\n";

#[test]
fn stages_of_identical_machines() {
    for text in [
        "3\t2\n2\t1\t\n4\t5\t6\t\n7\t8\t9\t\n",
        "3\n2\n2 1\n4 7\n5 8\n6 9",
        "3 2\r2 1\r\r4 7\r5 8\r6 9\r",
        "# ours\n3 2 # jobs, stages\nMachines\n2 1\nTimes\n4 5 6\n7 8 9\nBest known\n24\n",
    ] {
        assert_eq!(read(text), HYBRID, "{text}");
    }
    assert_eq!(read("2 2\n1 2\n1 0\n3 4\n"), "S1[M1] S2[M1,M2]; J1 1|3,3; J2 -|4,4");
}

#[test]
fn a_square_matrix_is_told_by_its_first_lines() {
    let (by_stage, by_job) = ("S1[M1] S2[M1]; J1 4|6; J2 5|7", "S1[M1] S2[M1]; J1 4|5; J2 6|7");
    assert_eq!(read("2 2\n1 1\n4 5\n6 7"), by_stage);
    assert_eq!(read("2\n2\n1 1\n4 5\n6 7"), by_job);
    assert_eq!(read_with("2 2\n1 1\n4 5\n6 7", &auto().with_layout(Layout::Naderi)), by_job);
    assert_eq!(read("2 2 12345 18 17\n4 5\n6 7"), by_stage);
    refused("2 2\n4 5\n6 7", &["--format taillard", "--transpose false"]);
    assert_eq!(read_with("2 2\n4 5\n6 7", &auto().with_layout(Layout::Taillard)), by_stage);
    assert_eq!(read_with("2 2\n4 5\n6 7", &auto().with_transpose(false)), by_job);
}

#[test]
fn plain_flow_shops() {
    for text in [
        TAILLARD,
        &TAILLARD.replace("5 6", "5\n6"),
        ORLIB,
        "3 2\n4 5 6\n7 8 9",
        "3\n2\n4 7\n5 8\n6 9",
        "3 2\n1 4 2 7\n1 5 2 8\n1 6 2 9",
        "3 2\n1 4 0 7\n1 5 0 8\n1 6 0 9",
    ] {
        assert_eq!(read(text), FLOW, "{text}");
    }
    assert_eq!(read_with(TAILLARD, &auto().with_machines([2, 1])), HYBRID);
}

#[test]
fn one_of_several_instances_is_chosen() {
    for first in [TAILLARD, ORLIB, "3 2\n1 1\n4 5 6\n7 8 9\n"] {
        let text = format!("{first}{}", first.replace('9', "10").replace("ours1", "ours2"));
        refused(&text, &["2 instances", "--instance"]);
        assert_eq!(read_with(&text, &auto().with_instance("1")), FLOW);
        assert_eq!(read_with(&text, &auto().with_instance("2")), FLOW.replace('9', "10"));
        refused_with(&text, &auto().with_instance("0"), &["from 1 to 2"]);
    }
    let text = format!(
        "These 2 instances, for 1 test,\nare ours.\n{}{ORLIB} END OF DATA",
        ORLIB.replace("ours1", "other")
    );
    assert!(
        load(text, &auto().with_instance("ours1"))
            .summary()
            .contains("instance 2 of 2 (\"ours1\")")
    );
}

#[test]
fn fjsplib_flow_shops_are_recognised() {
    let shop = "S1[M1,M2] S2[M3]; J1 4,5|7; J2 -,6|8";
    assert_eq!(read("2 3 1.25\n2 2 1 4 2 5 1 3 7\n2 1 2 6 1 3 8\n"), shop);
    assert_eq!(read("2 3 1,25\n2\n2 1 4 2 5\n1 3 7\n2\n1 2 6\n1 3 8\n"), shop);
    assert_eq!(read("1 2\n2 1 0 4 1 1 5"), "S1[M0] S2[M1]; J1 4|5");
    let skipping = "2 4\n2 1 4 1 1 1 2\n3 1 4 3 2 2 4 3 5 1 1 6";
    assert_eq!(read(skipping), "S1[M4] S2[M2,M3] S3[M1]; J1 1|-,-|2; J2 3|4,5|6");
}

#[test]
fn job_shops_are_refused() {
    for text in [
        "2 2\n0 4 1 7\n1 5 0 8",
        "2 2\n2 1 1 4 1 2 5\n2 1 2 6 1 1 7",
        "1 3\n2 2 1 4 2 5 2 2 6 3 7",
        "Nb of jobs, Nb of Machines\n2 2 1 1 9 9\nTimes\n4 5\n6 7\nMachines\n1 2\n2 1",
    ] {
        assert_eq!(refused(text, &["not a flow shop"]), ReadErrorKind::NotFlowShop);
    }
}

#[test]
fn damage_is_located() {
    refused("3 2\n2 1\n4 5 6\n7 8\n", &["line 4", "3 numbers on this line, not 2"]);
    refused("4 3\n2 1 1\n4 5 6 1\n7 8 9 1\n", &["line 1", "4 lines after this one, not 3"]);
    refused("3 2\n2 1\n4 5 6\n7 8O 9\n", &["line 4, column 2", "8O"]);
    refused("3 2\n2 1\n4 5 6\n7 -8 9\n", &["negative"]);
    refused("3 2\n2 0\n4 5 6\n7 8 9\n", &["at least 1 machine"]);
    refused("1 2\n1 1 9 4\n", &["no machine 9"]);
}

#[test]
fn a_row_may_have_a_time_for_each_machine() {
    for sizes in ["3 2", "3\n2"] {
        let shop = read(format!("{sizes}\n2 1\n1 2 3\n3 4 5\n5 6 7"));
        assert_eq!(shop, "S1[M1,M2] S2[M1]; J1 1,2|3; J2 3,4|5; J3 5,6|7");
    }
}
