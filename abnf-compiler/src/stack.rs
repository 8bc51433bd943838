//! Room for passes that recurse over expressions.

const STACK_BYTES: usize = 256 << 20;

/// Runs `f` on a thread with a large stack, so that the deepest nesting that a grammar may have
/// fits even in an unoptimised build, whatever thread the caller is on.
///
/// Where the system refuses such a thread, `f` runs on the caller's. A panic in `f` is passed on.
pub fn with_deep_stack<T: Send>(f: impl FnOnce() -> T + Send) -> T {
    // A sanitizer takes far longer to set up such a stack than a fuzzer's small input takes to run.
    if cfg!(fuzzing) {
        return f();
    }
    let mut job = Some(f);
    let mut run = || job.take().expect("the job runs on one thread or the other")();
    let finished = std::thread::scope(|scope| {
        let builder = std::thread::Builder::new().stack_size(STACK_BYTES);
        builder.spawn_scoped(scope, &mut run).map(|thread| thread.join())
    });
    match finished {
        Ok(Ok(value)) => value,
        Ok(Err(panic)) => std::panic::resume_unwind(panic),
        Err(_) => run(),
    }
}
