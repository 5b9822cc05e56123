//! Calling generated code, and being called by it. All of the crate's `unsafe` is here.
#![allow(unsafe_code, reason = "generated code cannot be called without it")]

use std::ptr;

use cranelift_jit::JITModule;

use super::context::{Field, Service};
use super::tier::{Stopped, Tier};

/// Generated code that takes `bp`, finds its parameters in the frame, and leaves its result where
/// the interpreter would. It returns 0 unless the run has ended.
#[derive(Clone, Copy)]
pub(super) struct Entry(pub(super) usize);

/// Runs code that this tier's compiler made.
pub(super) fn call(entry: Entry, tier: &mut Tier<'_>, bp: u32) -> Result<(), Stopped> {
    let address = ptr::from_mut(tier).expose_provenance();
    Field::Tier.set(&mut tier.machine, address as u64);
    // SAFETY: an `Entry` is the address of a finished function of this type, which lasts as long as
    // the tier. The function touches only the tier's memory, shadow and tables, none of which move,
    // and it checks every address that the verifier has not shown to be in its frame.
    let status = unsafe {
        let code: *const () = ptr::with_exposed_provenance(entry.0);
        std::mem::transmute::<*const (), extern "C" fn(u64) -> u32>(code)(bp.into())
    };
    if status == 0 { Ok(()) } else { Err(Stopped) }
}

/// The address of the one function that generated code calls back.
pub(super) fn server() -> usize {
    extern "C" fn serve(tier: usize, service: u32, a: u32, b: u32, c: u32) -> u32 {
        // SAFETY: this is the address that `call` was given, and `call` is waiting for the code
        // that called here, so nothing else is using the tier.
        let tier = unsafe { &mut *ptr::with_exposed_provenance_mut::<Tier<'_>>(tier) };
        tier.serve(Service::ALL[service as usize], [a, b, c])
            .is_err()
            .into()
    }
    (serve as *const ()).expose_provenance()
}

/// Generated code, which is freed when this is dropped.
pub(super) struct Code(Option<JITModule>);

impl Code {
    pub(super) fn new(module: JITModule) -> Code {
        Code(Some(module))
    }

    pub(super) fn module(&mut self) -> &mut JITModule {
        self.0.as_mut().expect("only dropping takes the module")
    }
}

impl Drop for Code {
    fn drop(&mut self) {
        if let Some(module) = self.0.take() {
            // SAFETY: the code runs only within `call`, which borrows the tier that owns this.
            unsafe { module.free_memory() }
        }
    }
}
