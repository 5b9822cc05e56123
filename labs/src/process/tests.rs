use std::time::Duration;

use rstest::rstest;

use super::{Ending, Finished, Job, quote};

fn run(script: &str, seconds: f64) -> Finished {
    let job = Job {
        script: script.into(),
        folder: std::env::temp_dir(),
        environment: Vec::new(),
        timeout: Duration::from_secs_f64(seconds),
        memory: 32 << 20,
        account: None,
    };
    job.run(&Default::default()).unwrap()
}

#[rstest]
#[case("exit 3", Ending::Exited(3))]
#[case("kill -s SEGV $$", Ending::Signalled(11))]
#[case("yes", Ending::Flooded)]
#[case("yes >&2", Ending::Flooded)]
#[case("cat", Ending::Exited(0))]
#[case("kill 0", Ending::Signalled(15))]
fn endings(#[case] script: &str, #[case] ending: Ending) {
    assert_eq!(run(script, 60.0).ending, ending);
}

#[rstest]
#[case("sleep 100")]
#[case("trap '' TERM; exec >&- 2>&-; sleep 100")]
fn a_command_that_hangs_is_stopped(#[case] script: &str) {
    assert_eq!(run(script, 0.1).ending, Ending::TimedOut);
}

#[test]
fn quoted_text_is_one_word() {
    let text = "it's $HOME; `x` \"y\"\n";
    assert_eq!(
        run(&format!("printf %s {}", quote(text)), 60.0).stdout,
        text.as_bytes()
    );
}

#[cfg(target_os = "linux")]
#[test]
fn memory_is_added_up_over_the_family() {
    let eater = "{ head -c 12000000 /dev/zero; sleep 100; } | tail -c 12000000";
    let script = format!("for i in 1 2 3 4; do {eater} & done; wait");
    assert_eq!(run(&script, 60.0).ending, Ending::OutOfMemory);
}

#[cfg(target_os = "linux")]
#[rstest]
#[case("sleep 100 & echo $!")]
#[case("setsid sh -c 'echo $$; exec sleep 100' & sleep 0.3")]
fn children_left_behind_are_ended(#[case] script: &str) {
    let finished = run(script, 60.0);
    assert_eq!(finished.ending, Ending::Exited(0));
    let id: u32 = String::from_utf8(finished.stdout)
        .unwrap()
        .trim()
        .parse()
        .unwrap();
    let status = std::fs::read_to_string(format!("/proc/{id}/status")).unwrap_or_default();
    assert!(!status.contains("VmRSS"), "{status}");
}
