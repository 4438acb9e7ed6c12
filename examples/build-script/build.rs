fn main() -> Result<(), siamang::Error> {
    siamang::Config::new("src/Outline.hs").build_script()
}
