//! A file system without locks, which a preloaded library imitates.

use std::process::{Child, Command};

use crate::desk::{Desk, parse, wait_until};

/// Every lock fails, as on Lustre mounted without `flock`.
const NO_LOCKS: &str = "
#include <errno.h>
#include <sys/syscall.h>
#include <unistd.h>
enum { GETLK = 5, SETLKW = 7 };
int flock(int file, int operation) { errno = ENOSYS; return -1; }
int fcntl(int file, int command, void *argument) {
    return command >= GETLK && command <= SETLKW ? flock(file, 0) : syscall(SYS_fcntl, file, command, argument);
}
int fcntl64(int file, int command, void *argument) { return fcntl(file, command, argument); }
";

fn desk() -> Desk {
    let desk = Desk::new().with("locks.c", NO_LOCKS);
    let arguments = ["-shared", "-fPIC", "-o", "locks.so", "locks.c"];
    assert!(Command::new("cc").args(arguments).current_dir(desk.path("")).status().unwrap().success());
    desk
}

fn start(desk: &Desk, arguments: &str) -> Child {
    desk.start_under("env LD_PRELOAD=./locks.so", &format!("--json {arguments}"))
}

#[test]
fn every_writer_says_so_once_and_goes_on() {
    let desk = desk().with("later.csv", "q,n,k,d\n7,64,41,13\n");
    for command in [
        "search --family toric --q 5 --k 6 --target 8 --out run",
        "dataset --q 5 --k 6 --count 20 --out codes.csv",
        "classify --q 4 --out census",
        "bounds --import later.csv",
    ] {
        let output = start(&desk, command).wait_with_output().unwrap();
        assert_eq!(String::from_utf8_lossy(&output.stderr).matches("has no locks").count(), 1, "{command}");
        assert!(!parse(output, 0).is_empty());
    }
    let listed = parse(start(&desk, "records --store run").wait_with_output().unwrap(), 0);
    assert!(listed.iter().any(|find| find["d"] == 8));
    assert!(!desk.path("run/lock.lease").exists() && !desk.path("codes.csv.lease").exists());
}

#[test]
fn a_second_writer_is_refused_and_a_reader_is_not() {
    let (desk, hunt) = (desk(), "hunt --q 5 --ignore-catalogue --n 48 --threads 1 --time-limit 2m --out run");
    let mut first = start(&desk, hunt);
    wait_until(&mut first, || desk.run("records --store run").status.success());
    let others = [start(&desk, hunt), desk.start(hunt), start(&desk, "records --store run")];
    let [lockless, locking, reader] = others.map(|other| other.wait_with_output().unwrap());
    first.kill().and_then(|()| first.wait()).unwrap();
    for second in [lockless, locking] {
        assert!(String::from_utf8_lossy(&second.stderr).contains("another search or hunt is using"));
    }
    assert!(reader.status.success());
}
