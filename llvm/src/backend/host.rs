//! The machine that we compile for, which is the one that we run on.

use crate::error::Result;
use inkwell::OptimizationLevel;
use inkwell::module::Module;
use inkwell::passes::PassBuilderOptions;
use inkwell::targets::{
    CodeModel, FileType, InitializationConfig, RelocMode, Target, TargetData, TargetMachine,
};

pub(crate) struct Host {
    machine: TargetMachine,
    level: OptimizationLevel,
}

impl Host {
    pub(super) fn new(optimise: bool) -> Result<Self> {
        Target::initialize_native(&InitializationConfig::default())?;
        let triple = TargetMachine::get_default_triple();
        let level = if optimise {
            OptimizationLevel::Default
        } else {
            OptimizationLevel::None
        };
        // With no processor named, an executable runs on every machine of the host's kind.
        let machine = Target::from_triple(&triple)?
            .create_target_machine(&triple, "", "", level, RelocMode::PIC, CodeModel::Default)
            .ok_or("it cannot generate code for this machine")?;
        if machine.get_target_data().get_pointer_byte_size(None) != 8 {
            return Err("the run-time system needs a 64-bit machine".into());
        }
        Ok(Self { machine, level })
    }

    pub(super) fn level(&self) -> OptimizationLevel {
        self.level
    }

    pub(super) fn layout(&self) -> TargetData {
        self.machine.get_target_data()
    }

    /// Marks a module as meant for this machine, whatever it said before.
    pub(super) fn adopt(&self, module: &Module<'_>) {
        module.set_triple(&self.machine.get_triple());
        module.set_data_layout(&self.layout().get_data_layout());
    }

    pub(super) fn optimise(&self, module: &Module<'_>) -> Result<()> {
        let options = PassBuilderOptions::create();
        // Clang turns these on at -O2; the library leaves it to its caller.
        options.set_loop_vectorization(true);
        options.set_loop_slp_vectorization(true);
        Ok(module.run_passes("default<O2>", &self.machine, options)?)
    }

    pub(super) fn compile(&self, module: &Module<'_>, kind: FileType) -> Result<Vec<u8>> {
        let buffer = self.machine.write_to_memory_buffer(module, kind)?;
        Ok(buffer.as_slice().to_vec())
    }
}
