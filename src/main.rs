//! The `flowbound` command.

mod cli;

fn main() {
    // A panic has printed its own message by the time that it is caught.
    let code = std::panic::catch_unwind(cli::run).unwrap_or(1);
    // A stopped run may leave a HiGHS thread behind, and an ordinary exit would run C++ static
    // destructors under its feet. Nothing is lost: every write is flushed as it is made.
    signal_hook::low_level::exit(code.into())
}
