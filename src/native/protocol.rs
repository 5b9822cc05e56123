//! What `keiko` and `keiko-llvm` say to each other. Both include this file.
//!
//! The standard streams belong to the user's program, so messages are JSON files in a temporary
//! folder. The companion's arguments are that folder and the process id of `keiko`.

use serde::{Deserialize, Serialize};

pub(crate) const REQUEST_FILE: &str = "request.json";
pub(crate) const REPLY_FILE: &str = "reply.json";
pub(crate) const PRODUCT_FILE: &str = "product";

/// `P` is a program, borrowed by the sender and owned by the receiver.
#[derive(Serialize, Deserialize)]
pub(crate) struct Request<P> {
    pub(crate) task: Task,
    pub(crate) program: Option<P>,
    /// The program's source; or, if there is no program, files of LLVM IR.
    pub(crate) files: Vec<Text>,
    pub(crate) optimise: bool,
    pub(crate) checks: bool,
}

#[derive(Serialize, Deserialize)]
pub(crate) enum Task {
    Check,
    Ir,
    Assembly,
    Object,
    /// With these arguments, of which the first is the program's name.
    Run(Vec<Vec<u8>>),
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Text {
    pub(crate) name: String,
    pub(crate) text: String,
}

/// Before it starts a program, the companion removes the folder instead of replying, so that an
/// interrupt leaves nothing behind. A crash with a folder but no reply is LLVM's.
#[derive(Serialize, Deserialize)]
pub(crate) enum Reply {
    Accepted,
    Rejected(Rejection),
    Failed(String),
}

/// The parts of a diagnostic about one of the request's files.
#[derive(Serialize, Deserialize)]
pub(crate) struct Rejection {
    pub(crate) file: usize,
    pub(crate) start: usize,
    pub(crate) end: usize,
    pub(crate) message: String,
    pub(crate) notes: Vec<String>,
    pub(crate) hints: Vec<String>,
}
