fn main() -> Result<(), fa_compile::Error> {
    fa_compile::generate("spec.rs")?;
    Ok(())
}
