//! `keiko check --derive`

use crate::failure::Failure;
use crate::input::Input;
use crate::languages::Reading;
use keiko_source::Outcome;

/// The flags that ask for a derivation.
#[derive(clap::Args)]
#[command(next_help_heading = "Derivations")]
pub(crate) struct Deriving {
    /// Print the typing derivation
    #[arg(long)]
    derive: bool,
}

impl Deriving {
    pub(crate) fn is_wanted(&self) -> bool {
        self.derive
    }

    /// For each input, its derivation as text, even where there are errors too.
    pub(crate) fn derive(
        &self,
        inputs: &[Input],
        reading: &Reading,
    ) -> Result<Vec<Outcome<String>>, Failure> {
        let derive = |Input { source, language }: &Input| match language.derive {
            Some(derive) => Ok(derive(source, reading).map(|derivation| derivation.to_string())),
            None => Err(language.lacks("derivations")),
        };
        inputs.iter().map(derive).collect()
    }
}
