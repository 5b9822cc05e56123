//! Prints a random program: `generate SEED SIZE DIALECT [FEATURE...]`.

use std::error::Error;
use std::io::Write;

use keiko_mupascal::{Feature, generate_with};

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [seed, size, dialect, features @ ..] = &arguments[..] else {
        return Err("expected SEED SIZE DIALECT [FEATURE...]".into());
    };
    let features = features.iter().map(|name| name.parse());
    let features: Vec<Feature> = features.collect::<Result<_, _>>()?;
    let program = generate_with(seed.parse()?, size.parse()?, dialect.parse()?, &features);
    Ok(std::io::stdout().write_all(program.as_bytes())?)
}
