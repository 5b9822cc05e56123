//! Labs whose solutions print LLVM IR. It becomes native code, so it runs in a process of its own.

use std::path::Path;

use super::Failure;
use crate::case::{Case, error_in};
use crate::difference::excerpt;
use crate::error::Error;
use crate::lab::Lab;
use crate::solution::{Host, Solution};

const FILE_NAME: &str = "output.ll";

pub(super) fn judge(solution: &mut Solution, code: &[u8], case: &Case) -> Result<(), Failure> {
    if code.trim_ascii().is_empty() {
        return Err(Failure::Wrong(
            "The solution printed nothing. Its LLVM IR belongs on standard output.".into(),
        ));
    }
    let reply = solution.run_natively(FILE_NAME, code, &case.arguments)?;
    let (output, error) = (
        String::from_utf8_lossy(&reply.stdout),
        error_in(&reply.stderr),
    );
    // Code that LLVM refuses also prints nothing and ends with status 1, as some tests should.
    if reply.status != 0 && error.is_none() && reply.stderr.contains(FILE_NAME) {
        return Err(Failure::Wrong(excerpt(
            "LLVM refused the code",
            &reply.stderr,
            30,
        )));
    }
    let Some(mut complaint) = case.mismatch(&output, error, reply.status) else {
        return Ok(());
    };
    if error.is_none() && !reply.stderr.trim().is_empty() {
        complaint = format!("{complaint}\n{}", excerpt("It said", &reply.stderr, 20));
    }
    Err(Failure::Wrong(complaint))
}

/// Without this, a build that has no LLVM would give every solution nothing.
pub(crate) fn check_available(lab: &Lab, host: &Host) -> Result<(), Error> {
    const TRIAL: &[u8] = b"define i32 @main() {\n  ret i32 42\n}\n";
    let mut nobody = Solution::new(String::new(), Path::new("/"), host);
    let reason = match nobody.run_natively(FILE_NAME, TRIAL, &[]) {
        Ok(reply) if reply.status == 42 => return Ok(()),
        Ok(reply) => reply.stderr.trim_start_matches("error: ").into(),
        Err(failure) => failure.text(),
    };
    Err(Error::new(format!(
        "the lab `{}` runs LLVM IR, which cannot be done here: {}",
        lab.name(),
        reason.trim_end()
    )))
}
