//! Pictures of a running Keiko program: a reversible [`Debugger`], and an explorer [`Page`].
//!
//! Both look at a [`Subject`], which is a linked program with its source. Both run it on the real
//! interpreter, and name the same slots in its frames.
//!
//! ```
//! use keiko::{Buffers, Settings};
//! use keiko_source::Source;
//! use keiko_viewer::{Debugger, Page, Subject};
//!
//! let source = Source::new("six.k", "PROC MAIN 0 0 0\nCONST 6\nCONST 7\nTIMES\nRETURN\nEND\n");
//! let program = keiko::link(keiko::parse(&source).value).expect("it links");
//! let subject = Subject::listing(&program, &source);
//!
//! let mut input = Buffers::default();
//! let mut debugger = Debugger::new(&subject, &Settings::default(), &mut input);
//! assert!(debugger.obey("step 3").unwrap().contains("[42]"));
//! assert!(debugger.obey("back").unwrap().contains("[6, 7]"));
//!
//! let page = Page::new(&source).run(&subject, &Settings::default(), &mut Buffers::default(), 100);
//! assert!(page.to_html().starts_with("<!DOCTYPE html>"));
//! ```

mod debugger;
mod page;
mod state;
mod subject;
mod timeline;
mod walk;

pub use debugger::Debugger;
pub use page::{MAX_STEPS_TO_FAULT, Page};
pub use subject::Subject;
