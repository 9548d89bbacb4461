//! Ctrl-C and SIGTERM: the first asks for the best result so far, and a second ends at once.

use std::io;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use flowbound::Cancel;
use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

const STOPS: [i32; 2] = [SIGINT, SIGTERM];

/// From now on, a signal sets the returned flag instead of ending the process. Call it once, when
/// the input has been read: until then there is nothing to save.
pub fn cancel_on_signals() -> Cancel {
    let stop = Arc::new(AtomicBool::new(false));
    if let Err(error) = register(&stop) {
        super::warn(format_args!("Ctrl-C may lose the result: {error}"));
    }
    stop.into()
}

fn register(stop: &Arc<AtomicBool>) -> io::Result<()> {
    let impatient = set_after_first_signal(stop)?;
    for signal in STOPS {
        flag::register_conditional_default(signal, impatient.clone())?;
        flag::register(signal, stop.clone())?;
    }
    Ok(())
}

/// `timeout` and some schedulers signal a process and then its group. Both arrive within a moment,
/// and must count as one.
#[cfg(unix)]
fn set_after_first_signal(_stop: &Arc<AtomicBool>) -> io::Result<Arc<AtomicBool>> {
    use std::io::Read;
    const MOMENT: std::time::Duration = std::time::Duration::from_millis(100);

    let (mut woken, waker) = std::os::unix::net::UnixStream::pair()?;
    let impatient = Arc::new(AtomicBool::new(false));
    let flag = impatient.clone();
    std::thread::Builder::new().spawn(move || {
        if woken.read_exact(&mut [0]).is_ok() {
            std::thread::sleep(MOMENT);
            flag.store(true, std::sync::atomic::Ordering::SeqCst);
        }
    })?;
    for signal in STOPS {
        signal_hook::low_level::pipe::register(signal, waker.try_clone()?)?;
    }
    Ok(impatient)
}

#[cfg(not(unix))]
fn set_after_first_signal(stop: &Arc<AtomicBool>) -> io::Result<Arc<AtomicBool>> {
    Ok(stop.clone())
}

/// Makes a write past `ulimit -f` an error like a full disk, where it would kill the process.
pub fn survive_file_size_limit() {
    #[cfg(unix)]
    if let Err(error) =
        flag::register(signal_hook::consts::SIGXFSZ, Arc::new(AtomicBool::new(false)))
    {
        log::debug!("cannot handle SIGXFSZ: {error}");
    }
}
